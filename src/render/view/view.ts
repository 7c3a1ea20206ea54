// The second step: what part of which map the picture shows, and where on the page.
import type { PixelGrid } from '../../../bindings/warp.js';
import { IdlError } from '../../core/errors.js';
import type { NoGeometry } from '../../geo/geometry.js';
import { checkPixelCount } from '../../image/pixels.js';
import type { UvBox } from '../../map/extent.js';
import { gridFilling } from '../../map/warp/pixel-grid.js';
import { type Lease, frozen } from '../cache.js';
import { footprintOfField } from '../field/extent.js';
import type { Captions, Collection, Field, Surface } from '../field/field.js';
import { SECTION } from '../field/form.js';
import { type ImageFrame, frameOfImage, frameOfSpectrum } from './image-frame.js';
import { type Keys, type Layout, type LayoutOptions, layOut } from './layout.js';
import { type MapChoice, type MapOptions, chooseMap } from './map-choice.js';

export interface ViewOptions extends MapOptions, LayoutOptions {
  /** Zooms in on [left, bottom, right, top] of the map or the plot, as shares of it from 0 to 1. */
  crop?: ArrayLike<number>;
  /** Refuses a picture with more pixels; 2^28 by default. */
  maxPixels?: number;
  onWarning?: (message: string) => void;
}

/** It has a map, or else the axes of an image or a plot. */
export type View = {
  layout: Layout;
  /** The pixels of the layout's window, in the map's plane or on the axes. */
  pixels: PixelGrid;
} & ({ choice: MapChoice; frame?: undefined } | { frame: ImageFrame; choice?: undefined });

export function cropped(box: Readonly<UvBox>, { crop }: ViewOptions): UvBox {
  return box.map((edge, side) =>
    crop ? box[side % 2] + crop[side] * (box[2 + (side % 2)] - box[side % 2]) : edge,
  ) as UvBox;
}

function placed(box: Readonly<UvBox>, layout: Layout, options: ViewOptions): Pick<View, 'layout' | 'pixels'> {
  checkPixelCount('render', layout.width * layout.height, options.maxPixels);
  const [left, bottom, right, top] = layout.window;
  return { layout, pixels: gridFilling(box, right - left, top - bottom) };
}

function refuseMap({ context }: Captions, { projection, limit, center }: ViewOptions, reason: string): void {
  if (projection !== undefined || limit || center)
    throw new IdlError('UNSUPPORTED', `${context}: it cannot go on the map that was asked for: ${reason}`);
}

/** The frame has been cropped. */
export function plotView(subject: Captions, frame: ImageFrame, options: ViewOptions, keys: Keys): View {
  refuseMap(subject, options, 'it is a plot along an axis');
  return { frame, ...placed(frame.box, layOut([0, 0, frame.aspect, 1], 'plot', options, keys), options) };
}

function imageView(subject: Field | Collection, image: NoGeometry, options: ViewOptions, keys: Keys): View {
  refuseMap(subject, options, image.reason);
  const hasOwnColors = subject.kind === 'field' && subject.colorOf;
  const whole = frameOfImage(image, Boolean(options.bare));
  if (image.reason === SECTION)
    return plotView(subject, { ...whole, aspect: 2, box: cropped(whole.box, options) }, options, keys);
  if (!hasOwnColors && !keys.legend)
    options.onWarning?.(`${subject.context}: it is drawn as a plain image, on its own axes: ${image.reason}`);
  const frame = { ...whole, box: cropped(whole.box, options) };
  const layout = layOut(
    cropped([0, 0, frame.aspect, 1], options),
    'image',
    hasOwnColors ? { ...options, colorBar: false } : options,
    keys,
  );
  return { frame, ...placed(frame.box, layout, options) };
}

export async function chooseView(subject: Surface, options: ViewOptions, lease: Lease, keys: Keys = {}): Promise<View> {
  if (subject.kind === 'spectrum') {
    const frame = frameOfSpectrum(subject);
    return plotView(subject, { ...frame, box: cropped(frame.box, options) }, options, keys);
  }
  const { context, geometry } = subject;
  if (geometry.kind === 'none') return imageView(subject, geometry, options, keys);
  const { projection, parameters, center, limit, crop, size, bare, colorBar, maxPixels } = options;
  const wishes = frozen(projection, parameters, center, limit, crop, size, bare, colorBar, maxPixels, keys);
  const footprint = limit
    ? undefined
    : subject.kind === 'collection'
      ? subject.footprint
      : await footprintOfField(subject, lease);
  const own = footprint || geometry.kind === 'points' ? footprint?.projection : geometry.projection;
  // Whoever asks for the bare pixels of a grid, at a size, expects its rows and columns.
  const isRigid = geometry.kind === 'grid' && Boolean(bare && size);
  return lease.keep('view', [wishes, footprint, own, isRigid], () => {
    const whole = chooseMap(context, own, footprint, options, isRigid);
    const choice = { ...whole, uvBox: cropped(whole.uvBox, options) };
    return {
      choice,
      ...placed(choice.uvBox, layOut(choice.uvBox, choice.isPolar ? 'polar' : 'map', options, keys), options),
    };
  });
}
