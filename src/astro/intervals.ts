// Good time intervals (GTIs) as [start0, stop0, start1, stop1, ...]. An interval holds its start but not its stop.
import { type InKind, type NumericInput, inKind, isIdlArray, toFloat64, toRealArray } from '../core/array.js';
import { chosenSwitch } from '../core/conversion.js';
import { IdlError, invalid } from '../core/errors.js';
import { MAX_GRID_POINTS } from '../core/limits.js';
import { BOUND, FINITE, FLAG, type Flag, POSITIVE, type Rule, checkOptions } from '../core/options.js';

export const LENGTH: Rule = ['a number from 0', (value) => typeof value === 'number' && value >= 0];

/** As in IDL, the scalar 0 is an empty GTI. */
function pairsOf(routine: string, gti: NumericInput): Float64Array {
  const { data, dims } = toRealArray(routine, 'the GTI', gti === 0 ? [] : gti);
  if (data.length % 2 !== 0 || (isIdlArray(gti) && dims.length > 1 && dims[0] !== 2))
    throw invalid(routine, 'the GTI', 'pairs of a start and a stop, or 0', gti);
  const edges = toFloat64(data);
  for (let i = 0; i < edges.length; i += 2)
    if (!(edges[i] <= edges[i + 1]))
      throw new IdlError(
        'INVALID_ARGUMENT',
        `${routine}: interval ${i / 2} runs from ${edges[i]} to ${edges[i + 1]}; gtitrim needs a start and then a stop too`,
      );
  return edges;
}

export function edgesOf(routine: string, gti: NumericInput): Float64Array {
  const edges = pairsOf(routine, gti);
  for (let i = 2; i < edges.length; i += 2) {
    if (edges[i] >= edges[i - 1]) continue;
    const problem = `interval ${i / 2} starts at ${edges[i]}, before the one before it stops at ${edges[i - 1]}`;
    throw new IdlError('INVALID_ARGUMENT', `${routine}: ${problem}; gtitrim (GTITRIM) sorts and joins intervals`);
  }
  return edges;
}

export function asGti<Input>(like: Input, edges: number[]): InKind<Input, Float64Array> {
  return inKind(like, Float64Array.from(edges), [2, edges.length / 2]);
}

function* intervalsOf(edges: ArrayLike<number>): Generator<[start: number, stop: number]> {
  for (let i = 0; i < edges.length; i += 2) yield [edges[i], edges[i + 1]];
}

/** Sorts, and joins across gaps of up to `gap`. */
function joined(intervals: Iterable<[number, number]>, gap: number): number[] {
  const edges: number[] = [];
  for (const [start, stop] of [...intervals].sort(([a], [b]) => (a < b ? -1 : Number(a > b)))) {
    const last = edges.length - 1;
    if (start <= edges[last] || start - edges[last] <= gap) edges[last] = Math.max(edges[last], stop);
    else edges.push(start, stop);
  }
  return edges;
}

export function enlarged(edges: ArrayLike<number>, pre: number, post: number): number[] {
  const moved = Array.from(intervalsOf(edges), ([start, stop]): [number, number] => [start - pre, stop + post]);
  return joined(
    moved.filter(([start, stop]) => stop > start),
    0,
  );
}

/** The options of `gtitrim`. */
export interface GtitrimOptions {
  /** Gaps up to this are closed; 0 by default. */
  maxgap?: number;
  /** Then shorter intervals are dropped. */
  mingti?: number;
  /** Then longer ones are cut into pieces. */
  maxgti?: number;
}

/** GTITRIM: sorts intervals and joins those that overlap or touch. */
export function gtitrim<Input extends NumericInput>(
  gti: Input,
  options: GtitrimOptions = {},
): InKind<Input, Float64Array> {
  checkOptions('gtitrim', options, { maxgap: LENGTH, mingti: BOUND, maxgti: POSITIVE });
  const { maxgap = 0, mingti = 0, maxgti } = options;
  const edges: number[] = [];
  for (const [start, stop] of intervalsOf(joined(intervalsOf(pairsOf('gtitrim', gti)), maxgap))) {
    if (stop - start < mingti) continue;
    if (maxgti && edges.length + (2 * (stop - start)) / maxgti > MAX_GRID_POINTS / 32)
      throw new IdlError('LIMIT', `gtitrim: maxgti would make more than ${MAX_GRID_POINTS / 64} intervals`);
    edges.push(start);
    for (let i = 1; maxgti && start + i * maxgti < stop; i++) edges.push(start + i * maxgti, start + i * maxgti);
    edges.push(stop);
  }
  return asGti(gti, edges);
}

/** GTIENLARGE: moves starts back by `pre` and stops on by `post`, drops what is then empty and joins what touches. */
export function gtienlarge<Input extends NumericInput>(
  gti: Input,
  options: { pre?: number; post?: number } = {},
): InKind<Input, Float64Array> {
  checkOptions('gtienlarge', options, { pre: FINITE, post: FINITE });
  return asGti(gti, enlarged(edgesOf('gtienlarge', gti), options.pre ?? 0, options.post ?? 0));
}

/** The options of `gtimerge`. */
export interface GtimergeOptions {
  /** Exactly one of these two must be set. */
  union?: Flag;
  intersect?: Flag;
  /** Takes the gaps of that GTI, from the first to the last edge of both. */
  invert1?: Flag;
  invert2?: Flag;
  /** Edges that lie within this of each other count as one. */
  ttolerance?: number;
}

/** GTIMERGE: the union or the intersection of two GTIs. */
export function gtimerge<Input extends NumericInput>(
  gti1: Input,
  gti2: NumericInput,
  options: GtimergeOptions,
): InKind<Input, Float64Array> {
  checkOptions('gtimerge', options ?? {}, {
    union: FLAG,
    intersect: FLAG,
    invert1: FLAG,
    invert2: FLAG,
    ttolerance: LENGTH,
  });
  const needed = chosenSwitch('gtimerge', options ?? {}, { union: 1, intersect: 2 });
  if (!needed) throw new IdlError('INVALID_ARGUMENT', 'gtimerge: set union or intersect');
  const [first, second] = [edgesOf('gtimerge', gti1), edgesOf('gtimerge', gti2)];
  const all =
    first.length + second.length > 0 ? Float64Array.from([...first, ...second]).sort() : [-Infinity, Infinity];
  const { invert1, invert2, ttolerance = 0 } = options;
  const pieces: [number, number][] = [];
  for (let k = 1, i = 0, j = 0; k < all.length; k++) {
    while (first[i] <= all[k - 1]) i++;
    while (second[j] <= all[k - 1]) j++;
    const inside = ((i + Number(invert1 ?? 0)) % 2) + ((j + Number(invert2 ?? 0)) % 2);
    if (inside >= needed && all[k] > all[k - 1]) pieces.push([all[k - 1], all[k]]);
  }
  return asGti(
    gti1,
    [...intervalsOf(joined(pieces, ttolerance))].filter(([start, stop]) => stop - start > ttolerance).flat(),
  );
}
