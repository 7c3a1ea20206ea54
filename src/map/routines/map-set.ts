import { type Points, Transform, transformPoints } from '../../../bindings/projection.js';
import { IdlError, invalid } from '../../core/errors.js';
import {
  FINITE,
  FLAG,
  type Flag,
  POSITIVE,
  type Rules,
  check,
  checkOptions,
  either,
  integer,
  listOf,
} from '../../core/options.js';
import { DECORATION_RULES, type MapDecorations } from '../decoration-options.js';
import { extentOf } from '../extent.js';
import { boxOfLimit } from '../geo-box.js';
import { MAP_STRUCTURE, type MapStructure, compiledMap } from './map-proj-init.js';
import { type MapSetProjection, PROJECTION_RULES, defaultFrame, projectionOf } from './map-set-projection.js';
import { type MapView, SCREEN_PIXELS_PER_CM, unitsPerPixel } from '../view.js';

/** The options of `mapSet`. */
export interface MapSetOptions extends MapSetProjection, MapDecorations {
  /** [width, height] of the picture: 640 by 512 pixels, or 17780 by 12700 if it is scalable. */
  size?: ArrayLike<number>;
  /** Device coordinates are thousandths of a centimetre, as on IDL's PostScript device. */
  scalable?: Flag;
  /** For `scale` and for box axes; by default 96 pixels an inch. */
  pixelsPerCm?: number;
  /** A map from `mapProjInit`, in place of the centre and the projection's keywords. */
  mapStructure?: MapStructure;
  /** [latmin, lonmin, latmax, lonmax], or the latitude and longitude of a point on the left, top, right and bottom edge. */
  limit?: ArrayLike<number>;
  /** The same scale across and up. */
  isotropic?: Flag;
  /** Makes an isotropic map of 1 to this, about the centre. It overrides `limit`. */
  scale?: number;
  /** [left, bottom, right, top] of the window, from 0 to 1. */
  position?: ArrayLike<number>;
  /** In characters, one for both sides or two; [1, 1] and [1, 2] by default. */
  xmargin?: number | ArrayLike<number>;
  ymargin?: number | ArrayLike<number>;
  /** 1 flips x, 2 flips y and 3 both. */
  reverse?: number;
}

const MARGIN = either(FINITE, listOf(FINITE, 1, 2));

const RULES: Rules<MapSetOptions> = {
  ...PROJECTION_RULES,
  ...DECORATION_RULES,
  size: listOf(integer(1, 2 ** 24), 2),
  scalable: FLAG,
  pixelsPerCm: POSITIVE,
  mapStructure: MAP_STRUCTURE,
  limit: listOf(FINITE, 4, 8),
  isotropic: FLAG,
  scale: POSITIVE,
  position: listOf(FINITE, 4),
  xmargin: MARGIN,
  ymargin: MARGIN,
  reverse: integer(0, 3),
};

/** A character's cell in pixels, for margins. */
const CHARACTER = [7, 13];
const EARTH_RADIUS = 6378206.4;
const BORDER_PADDING = 0.01;

function windowOf(
  size: number[],
  unit: number,
  { position, xmargin = 1, ymargin = [1, 2], charsize = 1 }: MapSetOptions,
): number[] {
  const sides = [xmargin, ymargin].map((margin, axis) => {
    const [low, high = low] = typeof margin === 'number' ? [margin] : Array.from(margin);
    const character = CHARACTER[axis] * charsize * unit;
    return position
      ? [position[axis] * size[axis], position[axis + 2] * size[axis]]
      : [low * character, size[axis] - high * character];
  });
  if (sides.every(([low, high]) => low < high)) return [sides[0][0], sides[1][0], sides[0][1], sides[1][1]];
  throw new IdlError(
    'INVALID_ARGUMENT',
    `mapSet: the ${position ? 'position leaves' : 'margins leave'} no room for the map`,
  );
}

function frameOfLimit(structure: MapStructure, limit: number[]): readonly number[] {
  const map = compiledMap('mapSet', 'mapStructure', structure);
  let frame: number[] | undefined;
  if (limit.length === 4) frame = extentOf(map, boxOfLimit('mapSet', limit));
  else {
    const places = [1, 0].map((first) => Float64Array.from(limit.filter((_, i) => i % 2 === first))) as Points;
    const [u, v] = transformPoints(map, Transform.Forward, places);
    frame = [u[0], v[3], u[2], v[1]];
  }
  if (frame && frame[0] < frame[2] && frame[1] < frame[3]) return frame;
  const expected =
    limit.length === 4 ? 'a region that the map shows' : 'four points on the map: left, top, right and bottom';
  throw invalid('mapSet', 'limit', expected, limit);
}

function frameOfScale(structure: MapStructure, center: number[], window: number[], metresPerUnit: number): number[] {
  const map = compiledMap('mapSet', 'mapStructure', structure);
  const [[u], [v]] = transformPoints(map, Transform.Forward, [Float64Array.of(center[1]), Float64Array.of(center[0])]);
  const step = structure.parameters.sphereRadius === 1 ? metresPerUnit / EARTH_RADIUS : metresPerUnit;
  const [across, up] = [0, 1].map((axis) => ((window[axis + 2] - window[axis]) * step) / 2);
  if (Number.isNaN(u)) throw invalid('mapSet', 'the centre', 'on the map when scale is given', center);
  return [u - across, v - up, u + across, v + up];
}

function scaledAboutMiddle(box: readonly number[], factors: number[]): number[] {
  return box.map((value, i) => value + ((value - box[i ^ 2]) * (factors[i % 2] - 1)) / 2);
}

/** MAP_SET: a map in a window, as a value for `mapImage`, `mapGrid` and `mapContinents`. The latitude comes first. */
export function mapSet(
  ...args:
    | [p0lat?: number, p0lon?: number, rot?: number, options?: MapSetOptions]
    | [p0lat: number, p0lon: number, options: MapSetOptions]
    | [p0lat: number, options: MapSetOptions]
    | [options: MapSetOptions]
): MapView {
  const hasOptions = typeof args.at(-1) === 'object';
  const options = (hasOptions ? args.at(-1) : {}) as MapSetOptions;
  const [p0lat = 0, p0lon = 0, rot = 0] = (hasOptions ? args.slice(0, -1) : args) as number[];
  check('mapSet', 'the centre and rotation', [p0lat, p0lon, rot], listOf(FINITE));
  checkOptions('mapSet', options, RULES);
  const { scale, reverse = 0 } = options;
  const limit = options.limit && scale === undefined ? Array.from(options.limit) : undefined;
  const region = limit?.length === 4 ? boxOfLimit('mapSet', limit) : undefined;
  const mapStructure =
    options.mapStructure ?? projectionOf([p0lat, p0lon, rot], options, region && [region.south, region.north]);
  const { centerLatitude = 0, centerLongitude = 0 } = mapStructure.parameters;
  const center = options.mapStructure && args.length === 1 ? [centerLatitude, centerLongitude] : [p0lat, p0lon];

  const scalable = Boolean(options.scalable);
  const { pixelsPerCm = scalable ? 1000 : SCREEN_PIXELS_PER_CM } = options;
  const size = Array.from(options.size ?? (scalable ? [17780, 12700] : [640, 512]));
  let window = windowOf(size, unitsPerPixel({ scalable, pixelsPerCm }), options);
  let frame: readonly number[] = limit
    ? frameOfLimit(mapStructure, limit)
    : options.mapStructure
      ? mapStructure.uvBox
      : defaultFrame(mapStructure);
  if (scale !== undefined) frame = frameOfScale(mapStructure, center, window, scale / pixelsPerCm / 100);
  else if (!options.noborder) frame = scaledAboutMiddle(frame, [1 + 2 * BORDER_PADDING, 1 + 2 * BORDER_PADDING]);
  if (options.isotropic) {
    const scales = [0, 1].map((axis) => (window[axis + 2] - window[axis]) / (frame[axis + 2] - frame[axis]));
    window = scaledAboutMiddle(
      window,
      scales.map((own) => Math.min(...scales) / own),
    );
  }
  const uvBox = frame.map((_, i) => frame[reverse & (1 << (i % 2)) ? i ^ 2 : i]);
  const decorations = Object.fromEntries(Object.entries(options).filter(([name]) => name in DECORATION_RULES));
  const gridLimit = region ? limit : mapStructure.limit;
  return {
    mapStructure,
    size,
    window,
    uvBox,
    center,
    ...(gridLimit && { limit: gridLimit }),
    pixelsPerCm,
    scalable,
    decorations,
  };
}
