import { RECORD, type Rule } from '../core/options.js';

export type Wish = number | string | readonly [from: number | string, to: number | string];

/**
 * For each axis by its name: a value of its coordinate, a date such as "2020-01-05", or a range of either with both ends
 * in it. `time`, `level`, `lat` and `lon` also find such an axis under another name.
 */
export type Selection = Readonly<Record<string, Wish>>;

const isEnd = (value: unknown): boolean => Number.isFinite(value) || (typeof value === 'string' && value !== '');

export const SELECTION: Rule = [
  'an object with a number, a date or a list of two for each axis',
  (value) =>
    RECORD[1](value) &&
    Object.values(value as object).every((wish) =>
      Array.isArray(wish) ? wish.length === 2 && wish.every(isEnd) : isEnd(wish),
    ),
];
