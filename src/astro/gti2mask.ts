import { countEdges, markIntervals } from '../../bindings/locate.js';
import {
  type IdlArray,
  type InKind,
  type NumericInput,
  inKind,
  isIdlArray,
  toFloat64,
  toRealArray,
} from '../core/array.js';
import { toStoredArray } from '../core/conversion.js';
import { IdlError, invalid } from '../core/errors.js';
import { MAX_GRID_POINTS } from '../core/limits.js';
import { ANYTHING, FINITE, FLAG, type Flag, POSITIVE, type Rules, checkOptions, listOf } from '../core/options.js';
import { type TypedArray, allocate, typeOf } from '../core/types.js';
import { edgesOf } from './intervals.js';

/** The options of `gti2mask`. */
export interface Gti2maskOptions {
  /** The grid, used if there are no times or with `fill`. By default it spans the GTI in steps of 1. */
  tlimits?: ArrayLike<number>;
  timedel?: number;
  fill?: Flag;
  /** The values of the mask, 1 and 0 by default. It is of bytes if they fit. */
  good?: number;
  bad?: number;
  invert?: Flag;
  /** Takes each time as the start of a bin of `timedel`, which is good if more than `minfracexp` of it is. */
  overlap?: Flag;
  minfracexp?: number;
  /** Accepted, and without effect, as in the original. */
  timepixr?: number;
  /** Takes the mask. */
  out?: Uint8Array;
}

/** What `gti2mask` gives. */
export interface Gti2maskResult<Input = Float64Array> {
  mask: InKind<Input, TypedArray>;
  time: InKind<Input, Float64Array>;
  /** With `overlap`: the good time in each bin. */
  exposure?: InKind<Input, Float64Array>;
}

const ROUTINE = 'gti2mask';
const NUMBER = ['a number', (value: unknown) => typeof value === 'number'] as const;
const RULES: Rules<Gti2maskOptions> = {
  tlimits: listOf(FINITE, 2),
  timedel: POSITIVE,
  fill: FLAG,
  good: NUMBER,
  bad: NUMBER,
  invert: FLAG,
  overlap: FLAG,
  minfracexp: FINITE,
  timepixr: FINITE,
  out: ANYTHING,
};

function gridFor(edges: Float64Array, { tlimits, timedel = 1 }: Gti2maskOptions): IdlArray {
  if (!tlimits && edges.length === 0)
    throw new IdlError('INVALID_ARGUMENT', `${ROUTINE}: an empty GTI needs times or tlimits`);
  const [first, last] = tlimits ? Array.from(tlimits) : [edges[0], edges[edges.length - 1]];
  if (last < first) throw invalid(ROUTINE, 'tlimits', 'a start and then a stop', [first, last]);
  const count = Math.trunc((last - first) / timedel);
  if (!(count <= MAX_GRID_POINTS))
    throw new IdlError('LIMIT', `${ROUTINE}: a grid of ${count} times is more than ${MAX_GRID_POINTS}`);
  const data = allocate(ROUTINE, 'float64', count);
  for (let i = 0; i < count; i++) data[i] = first + i * timedel;
  return { data, dims: [count] };
}

function exposuresOf(edges: Float64Array, times: Float64Array, counts: Int32Array, width: number): Float64Array {
  return times.map((start, i) => {
    const stop = start + width;
    if (counts[i] < 0) return NaN;
    if (counts[i] % 2 === 1 && edges[counts[i]] >= stop) return width;
    let sum = 0;
    for (let k = counts[i] & ~1; edges[k] < stop; k += 2)
      sum += Math.min(stop, edges[k + 1]) - Math.max(start, edges[k]);
    return sum;
  });
}

/** GTI2MASK: whether each time, given or on a grid, lies in a good interval. NaN is bad, also with `invert`. */
export function gti2mask(gti: NumericInput, options?: Gti2maskOptions): Gti2maskResult;
export function gti2mask<Input extends NumericInput | undefined>(
  gti: NumericInput,
  time: Input,
  options?: Gti2maskOptions,
): Gti2maskResult<Input>;
export function gti2mask(
  gti: NumericInput,
  second?: NumericInput | Gti2maskOptions,
  third?: Gti2maskOptions,
): Gti2maskResult {
  const isOptions = typeof second === 'object' && second !== null && !('length' in second) && !isIdlArray(second);
  const [given, options = {}] = isOptions ? [undefined, second] : [second, third];
  checkOptions(ROUTINE, options, RULES);
  const { good = 1, bad = 0, invert, overlap, timedel, minfracexp = 0, out } = options;
  if (overlap && timedel === undefined) throw new IdlError('INVALID_ARGUMENT', `${ROUTINE}: overlap needs timedel`);
  const edges = edgesOf(ROUTINE, gti);
  const { data, dims } =
    given === undefined || options.fill ? gridFor(edges, options) : toRealArray(ROUTINE, 'the times', given);
  const times = toFloat64(data);
  const areBytes = [good, bad].every((value) => value === (value & 255));
  if (out !== undefined && !(out instanceof Uint8Array && out.length === times.length && areBytes))
    throw invalid(ROUTINE, 'out', `a Uint8Array of ${times.length}, with good and bad from 0 to 255`, out);
  const bytes = out ?? allocate(ROUTINE, 'uint8', times.length);
  const [yes, no] = areBytes ? [good, bad] : [1, 0];
  const [outside, inside] = invert ? [yes, no] : [no, yes];
  let exposure;
  if (overlap && timedel) {
    const counts = allocate(ROUTINE, 'int32', times.length);
    countEdges(edges, times, counts, 0, 1);
    exposure = exposuresOf(edges, times, counts, timedel);
    exposure.forEach((time, i) => (bytes[i] = counts[i] < 0 ? no : time > minfracexp * timedel ? inside : outside));
  } else markIntervals(edges, times, bytes, [outside, inside, no]);
  const values = toStoredArray(ROUTINE, 'good and bad', [bad, good]);
  const mask = areBytes
    ? bytes
    : (allocate(ROUTINE, typeOf(values), bytes.length) as Float64Array).map((_, i) => values[bytes[i]] as number);
  const answer = <Data extends TypedArray>(array: Data): Data => inKind(given, array, dims) as Data;
  return { mask: answer(mask), time: answer(times), ...(exposure && { exposure: answer(exposure) }) };
}
