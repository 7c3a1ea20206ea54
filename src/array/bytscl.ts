import { type Bound, scaleToBytes, valueRange } from '../../bindings/bytscl.js';
import { type IdlArray, type InKind, type NumericInput, inKind, isIdlArray, toArray } from '../core/array.js';
import { invalid } from '../core/errors.js';
import { ANYTHING, BOUND, COUNT, FLAG, type Flag, type Rules, checkOptions } from '../core/options.js';
import { type TypedArray, allocate, isTypedArray, scalarOfType, typeOf } from '../core/types.js';

/** The options of `bytscl`. */
export interface BytsclOptions {
  /** The value that gives 0; by default the least. It is converted to the array's type, as in IDL. */
  min?: number | bigint;
  /** The value that gives `top`; by default the greatest. */
  max?: number | bigint;
  /** The highest result. The default is 255, which is also the most. */
  top?: number;
  /** Treats infinities as missing, as NaN always is: they give 0 and stay out of the search for the range. */
  nan?: Flag;
  /** Receives the result. */
  out?: Uint8Array | IdlArray<Uint8Array>;
}

const RULES: Rules<BytsclOptions> = { min: BOUND, max: BOUND, top: COUNT, nan: FLAG, out: ANYTHING };

function realParts(pairs: TypedArray): TypedArray {
  const parts = allocate('bytscl', typeOf(pairs), pairs.length / 2);
  for (let i = 0; i < parts.length; i++) parts[i] = pairs[2 * i];
  return parts;
}

function outputFor(length: number, out: unknown): Uint8Array {
  if (out === undefined) return allocate('bytscl', 'uint8', length);
  const data = isIdlArray(out) ? out.data : out;
  if (isTypedArray(data) && typeOf(data) === 'uint8' && data.length === length) return data as Uint8Array;
  throw invalid('bytscl', 'out', `a Uint8Array of ${length}`, data);
}

/**
 * BYTSCL: scales values from `min` to `max` onto bytes from 0 to `top`. Of complex values it takes the real part.
 *
 * @example
 * ```ts
 * const levels = bytscl([0, 0.5, 1], { top: 100 }); // 0, 50 and 100
 * ```
 */
export function bytscl<Input extends NumericInput>(
  array: Input,
  options: BytsclOptions = {},
): InKind<Input, Uint8Array> {
  checkOptions('bytscl', options, RULES);
  const input = toArray('bytscl', 'the array', array);
  const data = input.complex ? realParts(input.data) : input.data;
  const out = outputFor(data.length, options.out);
  const finiteOnly = Boolean(options.nan);
  const found = options.min === undefined || options.max === undefined ? valueRange(data, finiteOnly) : [];
  const limit = (given: Bound | undefined, otherwise: Bound): Bound =>
    given === undefined ? otherwise : scalarOfType(typeOf(data), given)[0];
  const top = Math.min(options.top ?? 255, 255);
  scaleToBytes(data, out, { min: limit(options.min, found[0]), max: limit(options.max, found[1]), top, finiteOnly });
  return inKind(array, out, input.dims);
}
