// A field as a view shows it. A small one is read whole and looked up; a large or averaged one is gathered in pieces.
import { valueRange } from '../../../bindings/bytscl.js';
import { Cover, type Means } from '../../../bindings/cover.js';
import type { Lookup } from '../../../bindings/lookup.js';
import { type Shading, paintLevels, paintMeans, paintValues } from '../../../bindings/painter.js';
import { Sampling } from '../../../bindings/resample.js';
import { product } from '../../core/array.js';
import type { FloatArray } from '../../core/types.js';
import type { GridGeometry, NoGeometry } from '../../geo/geometry.js';
import type { Lease } from '../cache.js';
import { type Field, keepingLast } from '../field/field.js';
import type { View } from '../view/view.js';
import { placingOf, planLookup } from './lookups.js';
import { gatherFrame } from './pieces.js';
import { type SamplingChoice, chooseSampling } from './sampling.js';

/** The values of frames, as far as a view shows them. */
export interface Sampled {
  /** Of the cells, or with a limit of those that show. With no good value, the least is above the greatest. */
  range(frame: number): Promise<[number, number]>;
  /** Hands over the same values, or for a large grid those under the pixels. */
  survey(frame: number, take: (values: FloatArray) => void): Promise<void>;
}

/** Pixels are from the bottom row up. */
export interface Warped extends Sampled {
  /** The physical value at each pixel; NaN where there is none. */
  means(frame: number): Promise<Means>;
  levels(frame: number, shading: Shading): Promise<Uint8Array>;
}

export interface WarpOptions extends SamplingChoice {
  limit?: ArrayLike<number>;
  /** Blends even classes and loose cells, as contours need. */
  isSmooth?: boolean;
  /** Which cells `range` must see: all of them, those that are read for the picture anyway, or none. */
  ranging: 'all' | 'shown' | 'none';
}

/** A frame of more cells is not held whole, unless the picture has as many pixels. A draft is drawn again and again, so it may hold more. */
const MOST_WHOLE_CELLS = { usual: 2 ** 21, draft: 2 ** 26 };

export const rangeOf = (values: FloatArray): [number, number] =>
  valueRange(values, true).map(Number) as [number, number];

export async function warpField(field: Field, view: View, options: WarpOptions, lease: Lease): Promise<Warped> {
  const { context, geometry: first } = field;
  const sampling = chooseSampling(field, view, options, lease);
  const geometryAt = async (frame: number): Promise<Field['geometry']> => (await field.geometryAt?.(frame)) ?? first;
  const inputsOf = (how: Sampling, geometry: Field['geometry']): unknown => [
    how,
    view.pixels,
    view.choice?.structure,
    geometry,
  ];
  const lookupOf = async (frame: number): Promise<Lookup> => {
    const geometry = await geometryAt(frame);
    return lease.keep('lookup', inputsOf(sampling, geometry), () =>
      planLookup(context, geometry, view, sampling, lease.isShared),
    );
  };
  const coverOf = async (frame: number, how: Sampling): Promise<Cover> => {
    const geometry = (await geometryAt(frame)) as GridGeometry | NoGeometry;
    return lease.keep(
      `cover ${how}`,
      inputsOf(how, geometry),
      () => new Cover(placingOf(context, geometry, view, how === Sampling.Nearest), how),
    );
  };

  const isInRows = first.kind === 'grid' || first.kind === 'none';
  const most = Math.max(
    MOST_WHOLE_CELLS[options.resolution === 'draft' ? 'draft' : 'usual'],
    view.pixels.width * view.pixels.height,
  );
  const parts = isInRows && product(first.dims) > most ? field.parts : undefined;
  const isGathered = parts !== undefined || sampling === Sampling.Average;
  const dims = first.axes[1] < first.axes[0] ? first.dims.toReversed() : first.dims;
  const gathered = keepingLast(async (frame) =>
    gatherFrame(field, parts, dims, frame, {
      cover: isGathered ? await coverOf(frame, sampling) : undefined,
      shown: options.ranging !== 'none' && options.limit ? await coverOf(frame, Sampling.Average) : undefined,
      needsAll: options.ranging === 'all' && !options.limit,
    }),
  );
  // What is wrong with the places is said before any value is read.
  await (isGathered ? coverOf(0, sampling) : lookupOf(0));
  const means: Warped['means'] = isGathered
    ? async (frame) => (await gathered(frame)).means as Means
    : keepingLast(async (frame) => paintValues(await lookupOf(frame), await field.read(frame)));
  return {
    means,
    levels: async (frame, shading) =>
      isGathered
        ? paintMeans(await means(frame), shading)
        : paintLevels(await lookupOf(frame), await field.read(frame), shading),
    async range(frame) {
      if (isGathered || (isInRows && options.limit)) return (await gathered(frame)).range;
      return rangeOf(options.limit ? (await means(frame)).values : (await field.read(frame)).data);
    },
    async survey(frame, take) {
      if (!parts && !options.limit) return take((await field.read(frame)).data);
      const nearest = await warpField(field, view, { resample: 'nearest', ranging: 'none' }, lease);
      take((await nearest.means(frame)).values);
    },
  };
}
