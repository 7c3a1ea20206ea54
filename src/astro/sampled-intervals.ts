// From sampled times to intervals and back.
import { countEdges } from '../../bindings/locate.js';
import { type InKind, type NumericInput, toFloat64, toRealArray } from '../core/array.js';
import { IdlError } from '../core/errors.js';
import { BOUND, FINITE, FLAG, type Flag, POSITIVE, checkOptions } from '../core/options.js';
import { allocate } from '../core/types.js';
import { LENGTH, asGti, edgesOf, enlarged } from './intervals.js';

/** `indices` are the first and the last sample of each interval, in turn. */
export interface Segmented<Input> {
  gti: InKind<Input, Float64Array>;
  indices: Int32Array;
}

function sortedTimes(routine: string, given: NumericInput): Float64Array {
  const times = toFloat64(toRealArray(routine, 'the times', given).data);
  const wrong = times.findIndex((time, i) => !(time >= times[Math.max(0, i - 1)]));
  if (wrong < 0) return times;
  throw new IdlError('INVALID_ARGUMENT', `${routine}: the times must rise, but time ${wrong} is ${times[wrong]}`);
}

/** The first and last index of each run of samples that are kept and not parted from the one before. */
function runsOf(count: number, isKept: (i: number) => boolean, isParted: (i: number) => boolean): number[] {
  const indices: number[] = [];
  for (let i = 0; i < count; i++) {
    if (!isKept(i)) continue;
    if (indices[indices.length - 1] === i - 1 && !isParted(i)) indices[indices.length - 1] = i;
    else indices.push(i, i);
  }
  return indices;
}

/** The options of `mask2gti`. */
export interface Mask2gtiOptions {
  /** A sample is good if it equals `good`, 1 by default, or if only `bad` is given differs from that. */
  good?: number;
  bad?: number;
  /** The length of a sample, by default the first step; and where in it the time stands, from 0 (the default) to 1. */
  timedel?: number;
  timepixr?: number;
  /** As for `gtienlarge`. */
  pre?: number;
  post?: number;
}

/** MASK2GTI: the intervals of the runs of good samples. */
export function mask2gti<Input extends NumericInput>(
  time: Input,
  mask: NumericInput,
  options: Mask2gtiOptions = {},
): Segmented<Input> {
  checkOptions('mask2gti', options, {
    good: BOUND,
    bad: BOUND,
    timedel: POSITIVE,
    timepixr: FINITE,
    pre: FINITE,
    post: FINITE,
  });
  const [times, { data }] = [sortedTimes('mask2gti', time), toRealArray('mask2gti', 'the mask', mask)];
  if (data.length !== times.length)
    throw new IdlError(
      'INVALID_ARGUMENT',
      `mask2gti: there are ${times.length} times, but the mask has ${data.length} values`,
    );
  const { good, bad, timedel = times[1] - times[0], timepixr = 0, pre = 0, post = 0 } = options;
  if (times.length === 1 && !timedel) throw new IdlError('INVALID_ARGUMENT', 'mask2gti: one time alone needs timedel');
  const isGood = (value: number): boolean =>
    good === undefined && bad !== undefined ? value !== bad && !Number.isNaN(value) : value === (good ?? 1);
  const indices = runsOf(
    times.length,
    (i) => isGood(Number(data[i])),
    () => false,
  );
  const edges = indices.map((index, i) => times[index] + (i % 2) * timedel - timepixr * timedel);
  if (!pre && !post) return { gti: asGti(time, edges), indices: Int32Array.from(indices) };
  // Among the negated times, those at or below an edge are the ones that do not come before it.
  const [moved, negated] = [enlarged(edges, pre, post), times.map((each) => -each).reverse()];
  const before = allocate('mask2gti', 'int32', moved.length);
  countEdges(
    negated,
    Float64Array.from(moved, (edge) => -edge),
    before,
    times.length,
    -1,
  );
  return { gti: asGti(time, moved), indices: before.map((count, i) => count - (i % 2)) };
}

/** GTISEG: the intervals in which sorted times have no step above `maxgap`, by default the first. Each ends one least step after its last time. */
export function gtiseg<Input extends NumericInput>(
  time: Input,
  options: { maxgap?: number; mingti?: number } = {},
): Segmented<Input> {
  checkOptions('gtiseg', options, { maxgap: LENGTH, mingti: BOUND });
  const times = sortedTimes('gtiseg', time);
  const { maxgap = times[1] - times[0], mingti = 0 } = options;
  const least =
    times.length < 2
      ? 0
      : times.reduce((step, each, i) => (i > 0 ? Math.min(step, each - times[i - 1]) : step), Infinity);
  const runs = runsOf(
    times.length,
    () => true,
    (i) => times[i] - times[i - 1] > maxgap,
  );
  const indices = runs.filter((_, i) => times[runs[i | 1]] + least - times[runs[i & ~1]] >= mingti);
  return {
    gti: asGti(
      time,
      indices.map((index, i) => times[index] + (i % 2) * least),
    ),
    indices: Int32Array.from(indices),
  };
}

/** The options of `gtiwhere`. */
export interface GtiwhereOptions {
  /** Counts a time at a stop as inside. */
  include?: Flag;
  /** Gives the times outside, and numbers the gaps from 0, which is before the first interval. */
  invert?: Flag;
}

/** GTIWHERE: the indices of the times that lie in good intervals, and the interval of each. NaN is in none, and in no gap. */
export function gtiwhere(
  time: NumericInput,
  gti: NumericInput,
  options: GtiwhereOptions = {},
): { indices: Int32Array; intervals: Int32Array } {
  checkOptions('gtiwhere', options, { include: FLAG, invert: FLAG });
  const [times, edges] = [toFloat64(toRealArray('gtiwhere', 'the times', time).data), edgesOf('gtiwhere', gti)];
  const [intervals, indices] = [
    allocate('gtiwhere', 'int32', times.length),
    allocate('gtiwhere', 'int32', times.length),
  ];
  countEdges(edges, times, intervals, 0, 1);
  const [wanted, include] = [options.invert ? 0 : 1, Boolean(options.include)];
  let found = 0;
  for (let i = 0; i < times.length; i++) {
    let count = intervals[i];
    if (include && count > 0 && count % 2 === 0 && edges[count - 1] === times[i]) count--;
    if (count < 0 || count % 2 !== wanted) continue;
    indices[found] = i;
    intervals[found++] = count >> 1;
  }
  return { indices: indices.slice(0, found), intervals: intervals.slice(0, found) };
}
