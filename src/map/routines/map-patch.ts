import type { Places } from '../../../bindings/mesh-canvas.js';
import { type Mesh, meshLookup } from '../../../bindings/mesh-lookup.js';
import { paintValues } from '../../../bindings/painter.js';
import type { Points } from '../../../bindings/projection.js';
import { Sampling } from '../../../bindings/resample.js';
import { type IdlArray, type NumericInput, toFloat64, toRealArray } from '../../core/array.js';
import { invalid } from '../../core/errors.js';
import {
  BOUND,
  FINITE,
  FLAG,
  type Flag,
  POSITIVE,
  type Rules,
  SCALAR,
  check,
  checkOptions,
} from '../../core/options.js';
import { type TypedArray, allocate, isBigArray, isFloatType, scalarOfType, typeOf } from '../../core/types.js';
import { checkPixelCount } from '../../image/pixels.js';
import { eastOf, regionAround } from '../geo-box.js';
import { MAP_VIEW, type MapView, Viewport, unitsPerPixel } from '../view.js';
import { onMap } from '../warp/pixel-grid.js';
import { resampleSettings } from '../warp/sampling.js';
import { triangulate } from '../warp/triangulate.js';
import { boxFor } from './image-window.js';

/** The options of `mapPatch`. */
export interface MapPatchOptions {
  /** Without `lats`: those of the first and last rows; by default -90 and 90. */
  lat0?: number;
  lat1?: number;
  /** Without `lons`: those of the first and last columns; by default -180, and one step short of 180. */
  lon0?: number;
  lon1?: number;
  /** Values at or above this are missing. NaN always is. */
  maxValue?: number | bigint;
  /** The value for pixels that are off the data or on missing values; 0 by default. */
  missing?: number | bigint;
  /** Takes the places as scattered, and fills the triangles between them. A list of values needs it. */
  triangulate?: Flag;
  /** The result's pixels for a device unit; 0.02 by default for a scalable view. */
  scale?: number;
}

/** What `mapPatch` gives. */
export interface MapPatchResult<Data extends TypedArray = TypedArray> {
  image: IdlArray<Data>;
  /** 1 where the pixel is good, 0 where it holds the missing value. */
  mask: IdlArray<Uint8Array>;
  /** Where the image's lower left corner belongs, and the room that it takes, in device units. */
  xstart: number;
  ystart: number;
  xsize: number;
  ysize: number;
}

const ROUTINE = 'mapPatch';
const RULES: Rules<MapPatchOptions> = {
  lat0: FINITE,
  lat1: FINITE,
  lon0: FINITE,
  lon1: FINITE,
  maxValue: BOUND,
  missing: SCALAR,
  triangulate: FLAG,
  scale: POSITIVE,
};

/** A place for each value. */
function placesOf([width, height]: number[], given: (NumericInput | undefined)[], options: MapPatchOptions): Points {
  const { lat0 = -90, lat1 = 90, lon0 = -180, lon1 = 180 - 360 / width } = options;
  const ends = [
    [lon0, eastOf(lon0, lon1)],
    [lat0, lat1],
  ];
  return ['lons', 'lats'].map((name, side) => {
    const [length, [first, last], own] = [side ? height : width, ends[side], given[side]];
    const list =
      own === undefined
        ? new Float64Array(length).map((_, i) => first + ((last - first) * i) / (length - 1))
        : toFloat64(toRealArray(ROUTINE, name, own).data);
    if (list.length !== length && list.length !== width * height)
      throw invalid(ROUTINE, `the length of ${name}`, `${length} or ${width * height}`, list.length);
    const odd = list.find((value) => Math.abs(value) > (side ? 90 : 720));
    if (odd !== undefined) throw invalid(ROUTINE, name, side ? 'from -90 to 90' : 'in degrees', odd);
    return list.length === width * height
      ? list
      : new Float64Array(width * height).map((_, i) => list[side ? Math.floor(i / width) : i % width]);
  }) as Points;
}

function meshOf(places: Places, dims: number[], isScattered: boolean): Mesh {
  return { net: isScattered ? { places, sides: 3, table: triangulate(places).table } : { places, dims } };
}

/** The part of the window that the cells can reach. It leaves room for the outer halves of the outer ones. */
function windowFor(viewport: Viewport, places: Points, [width, height]: number[]): number[] {
  const region = regionAround(places, [false, false]);
  if (!region) return viewport.window;
  const margin =
    Math.max(region.east - region.west, region.north - region.south) /
    Math.max(1, height > 1 ? Math.min(width, height) - 1 : 8);
  const [south, north] = [Math.max(-90, region.south - margin), Math.min(90, region.north + margin)];
  return boxFor(viewport, { west: region.west - margin, south, east: region.east + margin, north });
}

/**
 * MAP_PATCH: warps an image onto the pixels of a view, interpolating between the places of its values. `lons` and
 * `lats` have one for each column and row, or one for each value. Row 0 of the result is the bottom one.
 */
export function mapPatch<Data extends TypedArray = TypedArray>(
  view: MapView,
  image: IdlArray<Data | string[]> | Data | number[],
  lons?: NumericInput,
  lats?: NumericInput,
  options: MapPatchOptions = {},
): MapPatchResult<Data> {
  check(ROUTINE, 'the view', view, MAP_VIEW);
  checkOptions(ROUTINE, options, RULES);
  const source = toRealArray(ROUTINE, 'the image', image);
  const [columns = 1, rows = 1, ...others] = source.dims;
  if (others.some((length) => length !== 1) || columns < 2 || (rows < 2 && !(options.triangulate && lons && lats)))
    throw invalid(
      ROUTINE,
      "the image's dims",
      '[width, height], each at least 2, or a list with lons, lats and triangulate',
      source.dims,
    );
  const places = placesOf([columns, rows], [lons, lats], options);
  const { missing, maxValue = NaN } = resampleSettings(ROUTINE, source, options);
  const values = toFloat64(source.data).map((value) => (value >= maxValue || !Number.isFinite(value) ? NaN : value));

  const { scale = view.scalable ? 0.02 : 1 } = options;
  const [viewport, density] = [new Viewport(ROUTINE, view), scale * unitsPerPixel(view)];
  const [left, bottom, right, top] = windowFor(viewport, places, [columns, rows]).map((edge) =>
    Math.round(edge * density),
  );
  const [width, height] = [Math.max(1, right - left), Math.max(1, top - bottom)];
  checkPixelCount(ROUTINE, width * height);
  const [u, v] = viewport.toPlane(
    [left, bottom].map((edge) => Float64Array.of((edge + 0.5) / density, (edge + 1.5) / density)) as Points,
  );
  const pixels = onMap(viewport.map, { width, height, u0: u[0], v0: v[0], du: u[1] - u[0], dv: v[1] - v[0] });
  const lookup = meshLookup(
    pixels,
    meshOf(places, [columns, rows], Boolean(options.triangulate)),
    Sampling.BilinearOverGood,
  );
  try {
    const [warped, type] = [paintValues(lookup, { data: values, dims: [columns, rows] }).values, typeOf(source.data)];
    const [data, mask] = [allocate(ROUTINE, type, warped.length), allocate(ROUTINE, 'uint8', warped.length)];
    data.fill(scalarOfType(type, missing)[0] as never);
    for (let i = 0; i < warped.length; i++) {
      if (Number.isNaN(warped[i])) continue;
      mask[i] = 1;
      data[i] = isFloatType(type)
        ? warped[i]
        : isBigArray(data)
          ? BigInt(Math.round(warped[i]))
          : Math.round(warped[i]);
    }
    return {
      image: { data: data as Data, dims: [width, height] },
      mask: { data: mask, dims: [width, height] },
      ...{ xstart: left / scale, ystart: bottom / scale, xsize: width / scale, ysize: height / scale },
    };
  } finally {
    lookup.dispose();
  }
}
