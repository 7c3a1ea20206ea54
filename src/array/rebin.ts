import {
  type DataOf,
  type DimsAndOptions,
  type IdlArray,
  type NumericInput,
  product,
  splitDimsAndOptions,
  toRealArray,
} from '../core/array.js';
import { IdlError } from '../core/errors.js';
import { FLAG, type Flag, type Rules, checkOptions } from '../core/options.js';
import { type TypedArray, allocate, isBigArray, typeOf } from '../core/types.js';

/** The options of `rebin`. */
export interface RebinOptions {
  /** Takes the nearest earlier element in place of interpolating or averaging. */
  sample?: Flag;
}

const RULES: Rules<RebinOptions> = { sample: FLAG };

/** Storing a result into an integer array truncates it, as IDL's integer arithmetic does. */
interface Arithmetic {
  mean(first: number, stride: number, count: number): number | bigint;
  /** The value `step / steps` of the way between two elements. */
  between(from: number, to: number, step: number, steps: number): number | bigint;
}

function arithmeticOf(data: TypedArray): Arithmetic {
  if (isBigArray(data)) {
    return {
      mean(first, stride, count) {
        let sum = 0n;
        for (let i = 0; i < count; i++) sum += data[first + i * stride];
        return sum / BigInt(count);
      },
      between: (from, to, step, steps) => (data[from] * BigInt(steps - step) + data[to] * BigInt(step)) / BigInt(steps),
    };
  }
  return {
    mean(first, stride, count) {
      let sum = 0;
      for (let i = 0; i < count; i++) sum += data[first + i * stride];
      return sum / count;
    },
    between: (from, to, step, steps) => (data[from] * (steps - step) + data[to] * step) / steps,
  };
}

function resizeAxis({ data, dims }: IdlArray, axis: number, length: number, sample: boolean): IdlArray {
  const oldLength = dims[axis];
  const newDims = dims.with(axis, length);
  const result = allocate('rebin', typeOf(data), product(newDims));
  const stride = product(dims.slice(0, axis));
  const { mean, between } = arithmeticOf(data);
  const shrinks = length < oldLength;
  const factor = shrinks ? oldLength / length : length / oldLength;
  for (let at = 0, block = 0; at < result.length; block += oldLength * stride) {
    for (let i = 0; i < length; i++) {
      const index = shrinks ? i * factor : Math.floor(i / factor);
      // Nothing is extrapolated: past the last element, its value is repeated.
      const step = index === oldLength - 1 ? 0 : i % factor;
      for (let from = block + index * stride, end = from + stride; from < end; from++, at++) {
        if (sample || (!shrinks && step === 0)) result[at] = data[from];
        else result[at] = shrinks ? mean(from, stride, factor) : between(from, from + stride, step, factor);
      }
    }
  }
  return { data: result, dims: newDims };
}

/** REBIN: resizes each axis by a whole factor, averaging to shrink and interpolating to grow. The type is kept. */
export function rebin<Input extends NumericInput>(
  array: Input,
  ...args: DimsAndOptions<RebinOptions>
): IdlArray<DataOf<Input>> {
  const [dims, options] = splitDimsAndOptions('rebin', args);
  checkOptions('rebin', options, RULES);
  const input = toRealArray('rebin', 'the array', array);
  const rank = Math.max(dims.length, input.dims.length);
  const [from, to] = [input.dims, dims].map((list) => Array.from({ length: rank }, (_, axis) => list[axis] ?? 1));
  if (from.some((length, axis) => length === 0 || Math.max(length, to[axis]) % Math.min(length, to[axis]) !== 0)) {
    const problem = `each new dimension must be a whole multiple or factor of the old one`;
    throw new IdlError('INVALID_ARGUMENT', `rebin: ${problem}, found [${from.join(', ')}] to [${to.join(', ')}]`);
  }
  // Shrinking comes first, so that no step holds more values than the input or the result.
  const axes = [...to.keys()];
  const order = [...axes.filter((axis) => to[axis] < from[axis]), ...axes.filter((axis) => to[axis] > from[axis])];
  const start: IdlArray = { data: order.length > 0 ? input.data : input.data.slice(), dims: from };
  const { data } = order.reduce((current, axis) => resizeAxis(current, axis, to[axis], Boolean(options.sample)), start);
  return { data: data as DataOf<Input>, dims };
}
