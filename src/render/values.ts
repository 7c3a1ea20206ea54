// The warped values themselves, in place of a picture of them.
import type { PixelGrid } from '../../bindings/warp.js';
import { product } from '../core/array.js';
import { IdlError } from '../core/errors.js';
import { type FloatArray, allocate, bytesOf } from '../core/types.js';
import { npyHeader } from '../formats/npy-header.js';
import type { GridAxis, GridGeometry } from '../geo/geometry.js';
import { inOneRun } from '../geo/grid-axes.js';
import type { Lease } from './cache.js';
import { geotiffParts } from './encode/geotiff/geotiff.js';
import { type System, systemOf } from './encode/geotiff/system.js';
import type { Subject, Surface } from './field/field.js';
import type { RenderOptions } from './options.js';
import { warpValues } from './paint/paint.js';
import type { MapChoice } from './view/map-choice.js';
import { chooseView } from './view/view.js';

/** A grid of up to so many cells keeps its own size. */
const MOST_OWN_CELLS = 2 ** 25;

/** In cells: centres this close to even spacing are even. */
const EVEN_TOLERANCE = 0.01;

/** The least centre and the step, if that is even. */
function evenSteps({ centers }: GridAxis): [least: number, step: number] | undefined {
  const [first, last] = [centers[0], centers[centers.length - 1]];
  const step = (last - first) / (centers.length - 1);
  const isEven = centers.every((center, i) => Math.abs((center - first) / step - i) <= EVEN_TOLERANCE);
  return isEven ? [Math.min(first, last), Math.abs(step)] : undefined;
}

/** A pixel for each cell of an even grid. One that goes round the globe starts at the date line. */
function cellsAsPixels(grid: GridGeometry, { proj, fromPlane: [xx, , x0, , yy, y0] }: System): PixelGrid | undefined {
  const [x, y, [width, height]] = [
    evenSteps(grid.projection ? grid.x : inOneRun(grid.x)),
    evenSteps(grid.y),
    grid.dims,
  ];
  if (!x || !y) return undefined;
  if (grid.projection) return { width, height, u0: x[0], du: x[1], v0: y[0], dv: y[1] };
  if (proj !== 'longlat' || (width - 1) * x[1] > 360 + 1e-6) return undefined;
  const isRing = width * x[1] > 360 - x[1] / 2;
  const middle = x[0] + ((width - 1) * x[1]) / 2;
  const west = isRing
    ? x[0] - x[1] * Math.floor((x[0] + 180) / x[1] + 1e-6)
    : x[0] - 360 * Math.round((middle - x0) / 360);
  return { width, height, u0: (west - x0) / xx, du: x[1] / xx, v0: (y[0] - y0) / yy, dv: y[1] / yy };
}

/** A hair smaller, so that a centre on a pole or on the date line is not off the map. */
function drawnIn({ width, height, u0, v0, du, dv }: PixelGrid): PixelGrid {
  return {
    width,
    height,
    u0: u0 + 1e-6 * du,
    v0: v0 + 1e-6 * dv,
    du: du * (1 - 2e-6 / (width - 1)),
    dv: dv * (1 - 2e-6 / (height - 1)),
  };
}

function topFirst(values: FloatArray, width: number): Float32Array {
  const flipped = allocate('render', 'float32', values.length);
  for (let first = 0; first < values.length; first += width)
    flipped.set(values.subarray(first, first + width), values.length - width - first);
  return flipped;
}

/** Unless a map is asked for, it is the data's own where other programs know that, and a grid keeps its own cells. */
async function geotiffOf(surface: Surface, given: RenderOptions, lease: Lease): Promise<Uint8Array[]> {
  const geometry = surface.kind === 'spectrum' ? undefined : surface.geometry;
  if (!geometry || geometry.kind === 'none')
    throw new IdlError(
      'UNSUPPORTED',
      `${surface.context}: a GeoTIFF needs a place on the Earth, but ${geometry?.reason ?? 'it is a spectrogram'}; .npy holds the values`,
    );
  const own = geometry.kind === 'points' ? undefined : geometry.projection;
  const losesOwn = own && (systemOf(own)?.proj ?? 'ob_tran') === 'ob_tran';
  const isFree =
    [given.projection, given.center, given.limit, given.crop, given.size].every((wish) => wish === undefined) &&
    Object.keys(given.parameters ?? {}).length === 0;
  const grid =
    isFree &&
    !losesOwn &&
    surface.kind === 'field' &&
    geometry.kind === 'grid' &&
    product(geometry.dims) <= MOST_OWN_CELLS
      ? geometry
      : undefined;
  const options = {
    ...given,
    bare: true,
    projection: given.projection ?? (losesOwn ? 'Cylindrical' : undefined),
    size: given.size ?? grid?.dims,
  };
  const view = await chooseView(surface, options, lease);
  const { structure } = view.choice as MapChoice;
  const system = systemOf(structure);
  if (!system)
    throw new IdlError(
      'UNSUPPORTED',
      `render: a GeoTIFF cannot describe this ${structure.name} map; choose another projection`,
    );
  const cells = grid && cellsAsPixels(grid, system);
  const values = await (cells
    ? warpValues(surface, { ...view, pixels: drawnIn(cells) }, { resample: 'nearest' }, lease)
    : warpValues(surface, view, options, lease));
  return geotiffParts(topFirst(values, view.pixels.width), cells ?? view.pixels, system, surface);
}

/** The parts of a file of float32, top row first. */
export async function valueParts(
  subject: Subject,
  format: 'npy' | 'tiff',
  given: RenderOptions,
  lease: Lease,
): Promise<Uint8Array[]> {
  if (subject.kind === 'chart')
    throw new IdlError(
      'UNSUPPORTED',
      `${subject.context}: it makes a line plot, which has no warped values; dump writes its own`,
    );
  // The values' pixels must be known from the limit alone.
  const options = given.limit && given.projection === undefined ? { ...given, projection: 'Cylindrical' } : given;
  if (format === 'tiff') return geotiffOf(subject, options, lease);
  const view = await chooseView(subject, options, lease);
  const { width, height } = view.pixels;
  return [npyHeader('<f4', [width, height]), bytesOf(topFirst(await warpValues(subject, view, options, lease), width))];
}
