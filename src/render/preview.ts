import { type Points, Transform, transformPoints } from '../../bindings/projection.js';
import { IdlError, invalid } from '../core/errors.js';
import { Handle } from '../core/handle.js';
import { type FloatArray, allocate, bytesOf } from '../core/types.js';
import { Dataset, withDataset } from '../formats/dataset.js';
import { isoTime } from '../formats/time/text.js';
import { drawableVariables, supportOf } from '../geo/choose-variable.js';
import { type Locator, locatorOf } from '../geo/locator.js';
import { frozen, renderCache } from './cache.js';
import { type Composed, compose } from './compose.js';
import { rasterize } from './encode/rasterize.js';
import { fillTrueColor } from './encode/true-color.js';
import type { AxisScale, Chart, Subject } from './field/field.js';
import { hasColorWishes } from './field/own-colors.js';
import { subjectOf } from './field/subject.js';
import { unitsText } from './field/wording.js';
import { type RenderOptions, checkRenderCall } from './options.js';
import { type Raster, warpValues } from './paint/paint.js';
import { plotted } from './view/image-frame.js';

/** What `Preview.draw` gives. */
export interface PreviewPicture {
  width: number;
  height: number;
  /** As `ImageData` takes it: the top row first. */
  rgba: Uint8ClampedArray<ArrayBuffer>;
  /** The values at the ends of the colour table. */
  min: number;
  max: number;
  /** As the file has them, and as the picture writes them. */
  units: string;
  unitsText: string;
  /** The texts of the legend, where the values are classes. */
  classes?: string[];
  /** False for a plain image, which has no coordinates. */
  isMap: boolean;
  kind: 'map' | 'image' | 'lines' | 'spectrogram';
  /** [left, top, right, bottom] of the map or the plot, in pixels from the top left. */
  window: number[];
  /** The place in the middle of the picture, if that is on the map. */
  center?: { lon: number; lat: number };
  /** The variable's other axes, in the order of the option `index`. */
  extraAxes: { name: string; length: number }[];
  /** The place along each of them that was drawn. */
  index: number[];
}

/** What lies at a pixel. */
export interface PreviewValue {
  /** NaN if it is missing. On a line plot, that of the first line at the nearest step. */
  value: number;
  lon?: number;
  lat?: number;
  /** Off a map: the coordinates along the axes. A time is ISO 8601. */
  x?: number | string;
  y?: number | string;
  /** That of a class. */
  meaning?: string;
  lines?: { label: string; value: number }[];
}

/** The options of `Preview.draw`. */
export interface PreviewOptions extends Omit<RenderOptions, 'animate' | 'mosaic' | 'format'> {
  /** The `rgba` of an earlier picture. If the size is the same it is written over, which is faster than a new one. */
  out?: PreviewPicture['rgba'];
}

/** The options on which it depends what is read. */
const CHOICES = [
  'variable',
  'lon',
  'lat',
  'crs',
  'index',
  'select',
  'plot',
  'raw',
  'contour',
  'vectors',
  'vectorsAlong',
] as const;

async function toRgba(picture: Raster, out: PreviewOptions['out']): Promise<PreviewPicture['rgba']> {
  const length = 4 * picture.width * picture.height;
  const fits = out?.length === length && length === out.buffer.byteLength;
  return new Uint8ClampedArray(
    (await fillTrueColor(picture, fits ? bytesOf(out) : allocate('render', 'uint8', length))).buffer as ArrayBuffer,
  );
}

function coordinateAt(scale: AxisScale, place: number): number | string {
  return scale === 'linear' ? place : scale === 'log' ? 10 ** place : isoTime(scale, place, 3);
}

function valuesOnLines({ x, lines }: Chart, place: number): PreviewValue {
  const along = plotted(x);
  const isNearer = (value: number, other: number): boolean =>
    Number.isNaN(other) || Math.abs(value - place) < Math.abs(other - place);
  const nearest = along.reduce((best, value, i) => (isNearer(value, along[best]) ? i : best), 0);
  const found = lines.map(({ label, values }) => ({ label, value: values[nearest] }));
  return {
    value: found[0].value,
    x: Number.isNaN(along[nearest]) ? NaN : coordinateAt(x.scale, along[nearest]),
    lines: found,
  };
}

/** Draws the variables of a data set for a screen. Closing it leaves the data set open. */
export class Preview extends Handle {
  readonly #dataset: Dataset;
  readonly #cache = renderCache();
  readonly #lease = this.#cache.lease(false);
  readonly #locator: Locator;
  /** A variable is read only once, however often it is drawn. */
  #held: { key: string; places: unknown; subject: Subject } | undefined;
  /** The last picture that succeeded. `values` are those under its pixels. */
  #last: (Composed & { subject: Subject; values?: FloatArray }) | undefined;

  /** @internal */
  constructor(dataset: Dataset, locator: Locator) {
    super(dataset.name);
    this.#dataset = dataset;
    this.#locator = locator;
  }

  /** The names of the variables that go on a map. Others are drawn as images or plots. */
  get grids(): string[] {
    const { catalog } = this.#locator;
    const isOnMap = (location: ReturnType<Locator['locate']>): boolean =>
      !(location instanceof IdlError || location.lack);
    return catalog.variables
      .filter((each) => !catalog.memo(supportOf).has(each) && isOnMap(this.#locator.locate(each)))
      .map(({ name }) => name);
  }

  /** The name of the variable that is drawn unless another is named. */
  get likeliest(): string | undefined {
    return drawableVariables(this.#locator)[0]?.variable.name;
  }

  /** One frame, with the options of `render`. What has not changed since the last call is not worked out again. */
  draw(given: PreviewOptions = {}): Promise<PreviewPicture> {
    return this.enqueue(async () => {
      const { out, ...options } = given ?? {};
      if (out !== undefined && !(out instanceof Uint8ClampedArray))
        throw invalid('draw', 'out', 'a Uint8ClampedArray', out);
      checkRenderCall(null, { ...options, format: 'png' });
      const places = options.geolocation ?? this.#dataset;
      const setsColorsAside = hasColorWishes(options) && this.#dataset.format === 'hdf4';
      const choice = frozen(...CHOICES.map((name) => options[name]), setsColorsAside);
      if (this.#held?.key !== choice || this.#held.places !== places) {
        const fresh = await withDataset(places, (open) => subjectOf(this.#dataset, options, open));
        if (this.#held?.subject !== this.#last?.subject) this.#held?.subject.dispose();
        this.#held = { key: choice, places, subject: fresh };
      }
      const { subject } = this.#held;
      const kind =
        subject.kind === 'chart'
          ? 'lines'
          : subject.kind === 'spectrum'
            ? 'spectrogram'
            : subject.geometry.kind === 'none'
              ? 'image'
              : 'map';
      // A screen keeps its choice of map from one variable to the next.
      const wishes =
        kind === 'map' ? options : { ...options, projection: undefined, center: undefined, limit: undefined };
      const composed = await compose(subject, wishes, this.#lease);
      if (this.#last?.subject !== subject) this.#last?.subject.dispose();
      this.#last = { ...composed, subject };
      const [{ page, view, key }, { units, extraAxes, index: drawn = [] }] = [composed, subject];
      const {
        width,
        height,
        window: [left, bottom, right, top],
      } = view.layout;
      return {
        width,
        height,
        rgba: await toRgba(rasterize(page), out),
        min: key.min,
        max: key.max,
        units,
        extraAxes,
        classes: composed.classes?.map(({ text }) => text),
        ...{ index: drawn.slice(0, extraAxes.length), unitsText: unitsText(units) },
        kind,
        isMap: kind === 'map',
        window: [left, height - top, right, height - bottom],
        center: view.choice?.middle,
      };
    });
  }

  /** What lies at a pixel of the last picture, counted from its top left; nothing off the map or the plot. */
  valueAt(x: number, y: number): Promise<PreviewValue | undefined> {
    return this.enqueue(async () => {
      if (!this.#last) return undefined;
      const { subject, view, classes } = this.#last;
      const { choice, frame, layout, pixels } = view;
      const [column, row] = [Math.floor(x) - layout.window[0], layout.height - 1 - Math.floor(y) - layout.window[1]];
      if (!(column >= 0 && column < pixels.width && row >= 0 && row < pixels.height)) return undefined;
      const [u, v] = [pixels.u0 + column * pixels.du, pixels.v0 + row * pixels.dv];
      if (subject.kind === 'chart') return valuesOnLines(subject, u);
      const point: Points = [Float64Array.of(u), Float64Array.of(v)];
      const [[lon], [lat]] = choice ? transformPoints(choice.map, Transform.Inverse, point) : point;
      if (Number.isNaN(lon)) return undefined;
      const values = (this.#last.values ??= await warpValues(subject, view, { resample: 'nearest' }, this.#lease));
      const value = values[row * pixels.width + column];
      const meaning = classes?.find((each) => each.value === value)?.text;
      const place = frame ? { x: coordinateAt(frame.scales[0], u), y: coordinateAt(frame.scales[1], v) } : { lon, lat };
      return { value, ...place, ...(meaning && { meaning }) };
    });
  }

  protected async release(): Promise<void> {
    for (const each of [this.#held, this.#last]) each?.subject.dispose();
    this.#lease.dispose();
    this.#cache.dispose();
  }
}

export async function openPreview(dataset: Dataset): Promise<Preview> {
  if (dataset instanceof Dataset) return new Preview(dataset, await locatorOf(dataset, {}, dataset, true));
  throw invalid('openPreview', 'the data set', 'one from openDataset', dataset);
}
