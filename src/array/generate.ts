import { type DimsAndOptions, type IdlArray, product, splitDimsAndOptions, toDims } from '../core/array.js';
import { FINITE, type Rules, checkOptions } from '../core/options.js';
import { allocate } from '../core/types.js';

/** The options of `findgen`. */
export interface FindgenOptions {
  /** The first value; 0 by default. */
  start?: number;
  /** The step; 1 by default. */
  increment?: number;
}

const RULES: Rules<FindgenOptions> = { start: FINITE, increment: FINITE };

/** FINDGEN: a float32 array in which each element holds its own index. */
export function findgen(...args: DimsAndOptions<FindgenOptions>): IdlArray<Float32Array> {
  const [dims, options] = splitDimsAndOptions('findgen', args);
  checkOptions('findgen', options, RULES);
  const { start = 0, increment = 1 } = options;
  const data = allocate('findgen', 'float32', product(dims));
  for (let i = 0; i < data.length; i++) data[i] = start + i * increment;
  return { data, dims };
}

/** DIST: each element holds its distance from the nearest corner, counted as a Fourier transform orders frequencies. */
export function dist(columns: number, rows: number = columns): IdlArray<Float32Array> {
  const dims = toDims('dist', [columns, rows]);
  const data = allocate('dist', 'float32', product(dims));
  for (let row = 0; row < rows; row++) {
    const y = Math.min(row, rows - row);
    for (let column = 0; column < columns; column++) {
      const x = Math.min(column, columns - column);
      data[row * columns + column] = Math.sqrt(x * x + y * y);
    }
  }
  return { data, dims };
}
