import type { GeoBox } from '../../../bindings/projection.js';
import { type KnownIndices, type Resampled, resampleImage } from '../../../bindings/resample.js';
import { resampleOnThreads } from '../../../bindings/threaded-warp.js';
import type { WarpPlan } from '../../../bindings/warp.js';
import { type AnyArray, type IdlArray, toRealArray } from '../../core/array.js';
import { IdlError, invalid } from '../../core/errors.js';
import { MAX_PICTURE_SIDE } from '../../core/limits.js';
import {
  ANYTHING,
  FINITE,
  FLAG,
  type Flag,
  type Rules,
  check,
  checkOptions,
  integer,
  listOf,
} from '../../core/options.js';
import { THREADS, defaultThreads } from '../../io/threads.js';
import { type TypedArray, isBigArray } from '../../core/types.js';
import type { CompiledMap } from '../compile.js';
import { type UvBox, extentOf } from '../extent.js';
import { eastOf } from '../geo-box.js';
import { MAP_STRUCTURE, type MapStructure, compiledMap } from './map-proj-init.js';
import { gridThroughCenters, onMap } from '../warp/pixel-grid.js';
import { projectedExtent } from '../projected-extent.js';
import { SAMPLING_RULES, type SamplingOptions, resampleSettings, toSourceImage } from '../warp/sampling.js';
import { evenAxis } from '../warp/source-axis.js';

/** The source column or row of each pixel, and -1 off the map: whole for nearest sampling, fractional for bilinear. */
export type WarpIndices = IdlArray<Int32Array | Float64Array>;

/** The options of `mapProjImage`. */
export interface MapProjImageOptions extends SamplingOptions {
  /** The projection of the result. It is needed unless `xindex` and `yindex` are given. */
  mapStructure?: MapStructure;
  /** The projection that the image is in already. The range is then [umin, vmin, umax, vmax]. */
  imageStructure?: MapStructure;
  /** [width, height] of the result; by default those of the image. */
  dimensions?: ArrayLike<number>;
  /** Also returns `xindex` and `yindex`. */
  indices?: Flag;
  /** The indices of an earlier call, which then take the place of the range and the projections. */
  xindex?: WarpIndices;
  yindex?: WarpIndices;
}

/** What `mapProjImage` gives. */
export interface MapProjImageResult<Data extends TypedArray = TypedArray> {
  image: IdlArray<Data>;
  /** 1 where the pixel is good, 0 where it holds the missing value. */
  mask: IdlArray<Uint8Array>;
  /** [umin, vmin, umax, vmax] of the outer pixels' centres. It is absent when indices were passed in. */
  uvrange?: UvBox;
  xindex?: WarpIndices;
  yindex?: WarpIndices;
}

const ROUTINE = 'mapProjImage';
const RULES: Rules<MapProjImageOptions> = {
  ...SAMPLING_RULES,
  mapStructure: MAP_STRUCTURE,
  imageStructure: MAP_STRUCTURE,
  dimensions: listOf(integer(2, MAX_PICTURE_SIDE), 2),
  indices: FLAG,
  xindex: ANYTHING,
  yindex: ANYTHING,
};

/** What IDL gives when no part of the image is on the map. */
const EMPTY_RANGE: UvBox = [0, 0, 1, 1];

/** A batch warps many images over one range, so each map remembers its last extent. */
const lastExtents = new WeakMap<CompiledMap, { key: string; box: UvBox }>();

function rememberedExtent(map: CompiledMap, region: GeoBox): UvBox {
  const key = Object.values(region).join();
  let last = lastExtents.get(map);
  if (last?.key !== key) lastExtents.set(map, (last = { key, box: extentOf(map, region) ?? EMPTY_RANGE }));
  return [...last.box];
}

type Placement = Pick<WarpPlan, 'xAxis' | 'yAxis' | 'source'> & { uvrange: UvBox };

function placeGeographic(map: CompiledMap, [columns, rows]: number[], range: number[]): Placement {
  const [west, first, , last] = range;
  if (Math.max(Math.abs(first), Math.abs(last)) > 90.00001 || first === last) {
    throw invalid(ROUTINE, 'the range', '[lonmin, latmin, lonmax, latmax] with two latitudes from -90 to 90', range);
  }
  const east = eastOf(west, range[2]);
  const [south, north] = [Math.max(-90, Math.min(first, last)), Math.min(90, Math.max(first, last))];
  return {
    xAxis: evenAxis(west, east, columns, { isCyclic: true }),
    yAxis: evenAxis(first, last, rows),
    uvrange: rememberedExtent(map, { west, south, east: Math.min(east, west + 360), north }),
  };
}

function placeProjected(map: CompiledMap, source: CompiledMap, [columns, rows]: number[], range: number[]): Placement {
  const [u0, v0, u1, v1] = range;
  if (u0 === u1 || v0 === v1) throw invalid(ROUTINE, 'the range', '[umin, vmin, umax, vmax] with some area', range);
  const box: UvBox = [Math.min(u0, u1), Math.min(v0, v1), Math.max(u0, u1), Math.max(v0, v1)];
  return {
    source,
    xAxis: evenAxis(u0, u1, columns),
    yAxis: evenAxis(v0, v1, rows),
    uvrange: projectedExtent(map, source, box) ?? [...EMPTY_RANGE],
  };
}

function planWarp(
  dims: number[],
  range: ArrayLike<number> | undefined,
  options: MapProjImageOptions,
): WarpPlan & Placement {
  const map = compiledMap(ROUTINE, 'mapStructure', options.mapStructure);
  const source = options.imageStructure && compiledMap(ROUTINE, 'imageStructure', options.imageStructure);
  if (range !== undefined || source) check(ROUTINE, 'the range', range, listOf(FINITE, 4));
  const bounds = Array.from(range ?? [-180, -90, 180, 90]);
  const placement = source ? placeProjected(map, source, dims, bounds) : placeGeographic(map, dims, bounds);
  const [width, height] = Array.from(options.dimensions ?? dims);
  return { ...onMap(map, gridThroughCenters(placement.uvrange, width, height), source), ...placement };
}

function knownIndices({ xindex, yindex, dimensions }: MapProjImageOptions): KnownIndices {
  const [x, y] = [toRealArray(ROUTINE, 'xindex', xindex), toRealArray(ROUTINE, 'yindex', yindex)];
  const shapes = [x.dims, y.dims, ...(dimensions ? [Array.from(dimensions)] : [])].map(
    (dims) => `[${dims.join(', ')}]`,
  );
  if (
    x.dims.length !== 2 ||
    x.data.length === 0 ||
    new Set(shapes).size > 1 ||
    isBigArray(x.data) ||
    isBigArray(y.data)
  ) {
    const problem = 'xindex and yindex must be as an earlier call gave them, with the dimensions of the result';
    throw new IdlError('INVALID_ARGUMENT', `${ROUTINE}: ${problem}, found ${shapes.join(' and ')}`);
  }
  return { grid: { width: x.dims[0], height: x.dims[1] }, indices: [x.data, y.data] };
}

function publicIndices(
  [x, y]: [Float64Array, Float64Array],
  sourceDims: number[],
  isBilinear: boolean,
): WarpIndices['data'][] {
  for (let i = 0; i < x.length; i++) if (!(x[i] >= 0 && y[i] >= 0)) x[i] = y[i] = -1;
  if (isBilinear) return [x, y];
  return [x, y].map((fractional, axis) => {
    const whole = new Int32Array(fractional.length);
    for (let i = 0; i < whole.length; i++) whole[i] = Math.floor(fractional[i] + 0.5) % sourceDims[axis];
    return whole;
  });
}

type Arguments<Options> = [options: Options] | [range: ArrayLike<number> | undefined, options: Options];

/** The arguments of the resampling, and what makes the result of it. */
function prepare<Data extends TypedArray>(
  image: AnyArray,
  range: ArrayLike<number> | undefined,
  options: MapProjImageOptions,
): [Required<Parameters<typeof resampleImage>>, (resampled: Resampled) => MapProjImageResult<Data>] {
  const source = toSourceImage(ROUTINE, image);
  const settings = resampleSettings(ROUTINE, source, options);
  const isReused = options.xindex !== undefined || options.yindex !== undefined;
  const where = isReused ? knownIndices(options) : planWarp(source.dims, range, options);
  const shaped = <Values extends TypedArray>(values: Values): IdlArray<Values> => ({
    data: values,
    dims: [where.grid.width, where.grid.height],
  });
  const finish = ({ data, mask, indices }: Resampled): MapProjImageResult<Data> => {
    const result: MapProjImageResult<Data> = { image: shaped(data as Data), mask: shaped(mask) };
    if ('uvrange' in where) result.uvrange = where.uvrange;
    if (indices)
      [result.xindex, result.yindex] = publicIndices(indices, source.dims, Boolean(options.bilinear)).map(shaped);
    return result;
  };
  return [[ROUTINE, source, where, settings, Boolean(options.indices)], finish];
}

/**
 * MAP_PROJ_IMAGE: warps an image onto a map. `range` is [lonmin, latmin, lonmax, latmax] of the centres of its outer
 * pixels, by default [-180, -90, 180, 90]. Row 0 is the bottom one, in the image and in the result.
 */
export function mapProjImage<Data extends TypedArray = TypedArray>(
  image: IdlArray<Data | string[]>,
  ...args: Arguments<MapProjImageOptions>
): MapProjImageResult<Data> {
  const [range, options] = args.length === 2 ? args : [undefined, args[0]];
  checkOptions(ROUTINE, options, RULES);
  const [work, finish] = prepare<Data>(image, range, options);
  return finish(resampleImage(...work));
}

/** `mapProjImage` on several threads, by default one for each core up to 8. The result is the same. A browser uses one. */
export async function mapProjImageAsync<Data extends TypedArray = TypedArray>(
  image: IdlArray<Data | string[]>,
  ...args: Arguments<MapProjImageOptions & { threads?: number }>
): Promise<MapProjImageResult<Data>> {
  const [range, options] = args.length === 2 ? args : [undefined, args[0]];
  checkOptions(ROUTINE, options, { ...RULES, threads: THREADS });
  const [work, finish] = prepare<Data>(image, range, options);
  return finish(await resampleOnThreads(...work, options.threads ?? defaultThreads()));
}
