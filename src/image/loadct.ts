import { COLOR_STEPS, COLOR_TABLES } from '../../bindings/color-tables.js';
import { IdlError, describe, listNames } from '../core/errors.js';
import type { ColorTable } from './color-table.js';

const FIRST_BREWER_NUMBER = 41;
const BREWER =
  'accent dark2 paired pastel1 pastel2 set1 set2 set3 blues bugn bupu gnbu greens greys oranges orrd pubu pubugn purd purples rdpu reds ylgn ylgnbu ylorbr brbg piyg prgn puor rdbu rdgy rdylbu rdylgn spectral';

/** The names that `loadct` takes. Each can be followed by `_r`, for the same colours in reverse. */
export function colorTableNames(): string[] {
  return Object.keys(COLOR_TABLES).filter((name) => !/^\d/.test(name));
}

/**
 * LOADCT: a table of 256 colours, by name in any letter case, or by IDL's number: 0 to 5, 13, 33, 34, 39, and 41 to 74.
 *
 * @example
 * ```ts
 * await writePng('rings.png', bytscl(dist(200)), loadct(39));
 * ```
 */
export function loadct(table: string | number): ColorTable {
  const given = String(table).toLowerCase();
  const plain = given.replace(/^cb-|_r$/g, '').replace(/^(0|grey|b-w linear)$/, 'gray');
  const name = BREWER.split(' ')[Number(plain) - FIRST_BREWER_NUMBER] ?? plain;
  if (!Object.hasOwn(COLOR_TABLES, name)) {
    throw new IdlError(
      'NOT_FOUND',
      `there is no colour table ${describe(table)}; the tables are 0 to 5, 13, 33, 34, 39, 41 to 74, ${listNames(colorTableNames())}`,
    );
  }
  // See wasm-build/color-tables.ts for the form.
  const steps = Array.from(COLOR_TABLES[name], (word) => COLOR_STEPS[word.charCodeAt(0) - 40]).join('');
  let value = 0;
  const all = Uint8Array.from(steps, (step) => (value += step.charCodeAt(0) - 80));
  const [r, g, b] = [0, 256, 512].map((start) => all.slice(start, start + 256));
  if (given.endsWith('_r')) for (const channel of [r, g, b]) channel.reverse();
  return { r, g, b };
}
