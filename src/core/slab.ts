import { product } from './array.js';
import { IdlError } from './errors.js';
import { COUNT, type Rule, type Rules, checkOptions, listOf } from './options.js';

/** A regular part of an array. Each list has a value for every axis, fastest first. */
export interface SlabOptions {
  /** The first index; 0 by default. */
  start?: ArrayLike<number>;
  /** How many values to take; by default, all to the end. */
  count?: ArrayLike<number>;
  /** The step between them; 1 by default. */
  stride?: ArrayLike<number>;
}

export interface Slab {
  start: number[];
  count: number[];
  stride: number[];
}

const STEP: Rule = ['a whole number from 1', (value) => COUNT[1](value) && value !== 0];
const RULES: Rules<SlabOptions> = { start: listOf(COUNT), count: listOf(COUNT), stride: listOf(STEP) };

/** Fills in the defaults, and throws unless the slab lies within `dims`. `context` starts each message. */
export function resolveSlab(context: string, dims: readonly number[], options: SlabOptions): Slab {
  checkOptions(context, options, RULES);
  const refuse = (problem: string): never => {
    throw new IdlError('INVALID_ARGUMENT', `${context}: ${problem}; the dims are [${dims.join(', ')}], fastest first`);
  };
  const list = (name: keyof SlabOptions, otherwise: (length: number, axis: number) => number): number[] => {
    const given = options[name];
    if (given && given.length !== dims.length) refuse(`${name} has ${given.length} values for ${dims.length} axes`);
    return given ? Array.from(given) : dims.map(otherwise);
  };
  const start = list('start', () => 0);
  const stride = list('stride', () => 1);
  const count = list('count', (length, axis) => Math.max(0, Math.ceil((length - start[axis]) / stride[axis])));
  for (const [axis, length] of dims.entries()) {
    const last = start[axis] + Math.max(0, count[axis] - 1) * stride[axis];
    const isEmptyAtEnd = last === length && count[axis] === 0 && (length === 0 || options.count !== undefined);
    if (last >= length && !isEmptyAtEnd) refuse(`index ${last} is past the end of axis ${axis}`);
  }
  return { start, count, stride };
}

/** Slabs of up to `most` values that follow one another in storage order. The first `wholeAxes` axes are never divided. */
export function* splitSlab(slab: Slab, most: number, wholeAxes = 0, axis = slab.count.length - 1): Generator<Slab> {
  // A run of length 0, such as an empty text, still counts as one thing.
  const sizes = slab.count.map((length, other) => (other < wholeAxes ? length || 1 : length));
  if (axis < wholeAxes || product(sizes) <= most) return yield slab;
  const step = Math.max(1, Math.floor(most / product(sizes.slice(0, axis))));
  for (let done = 0; done < slab.count[axis]; done += step) {
    const start = slab.start.with(axis, slab.start[axis] + done * slab.stride[axis]);
    const count = slab.count.with(axis, Math.min(step, slab.count[axis] - done));
    yield* splitSlab({ start, count, stride: slab.stride }, most, wholeAxes, axis - 1);
  }
}

/** One past the last index along each axis. */
export function reachOf({ start, count, stride }: Slab): number[] {
  return count.map((length, axis) => (length === 0 ? 0 : start[axis] + (length - 1) * stride[axis] + 1));
}

export function wholeSlab(dims: readonly number[]): Slab {
  return { start: dims.map(() => 0), count: [...dims], stride: dims.map(() => 1) };
}

/** The least slab without strides that holds the listed indices of each axis. No list may be empty. */
export function slabAround(lists: number[][]): Slab {
  const start = lists.map((list) => list.reduce((a, b) => Math.min(a, b)));
  return {
    start,
    count: lists.map((list, axis) => list.reduce((a, b) => Math.max(a, b)) - start[axis] + 1),
    stride: start.map(() => 1),
  };
}
