// The values that RESTORE gives and SAVE takes.
import { type IdlArray, product } from '../../core/array.js';
import { invalid } from '../../core/errors.js';
import type { TypedArray } from '../../core/types.js';
import { setField } from '../../core/unique-names.js';

/** An array of strings, with its dimensions. */
export interface IdlStrings extends IdlArray<string[]> {
  /** The indices of the strings that were stored as Latin-1 and not as UTF-8. SAVE stores them so again. */
  latin1?: number[];
}

/** A structure, or an array of them. Each tag holds its values for all the elements: its own `dims`, then these. */
export interface IdlStructure {
  tags: Record<string, SaveValue>;
  /** A single structure has none. */
  dims: number[];
  /** Absent if it is anonymous. */
  name?: string;
  /** Set for a class: each of its superclasses, with the names of the tags that come from it. */
  superclasses?: IdlSuperclass[];
}

/** A class that a structure or an object inherits from. */
export interface IdlSuperclass {
  name: string;
  tags: string[];
  superclasses: IdlSuperclass[];
}

/** What each pointer points to: null for a null pointer, and undefined if there is no value. Sharing is by identity. */
export interface IdlPointers {
  pointers: (SaveValue | null | undefined)[];
  dims: number[];
}

/** Each object's data, or null. */
export interface IdlObjects {
  objects: (IdlStructure | IdlHash | IdlList | null)[];
  dims: number[];
}

/** In a HASH, a LIST or a row, a scalar is a plain value, and a complex one a pair. */
export type PlainValue = number | bigint | string | null | undefined | SaveValue | PlainValue[] | IdlRow;
/** IDL's HASH, or one of its kin. */
export type IdlHash = Map<PlainValue, PlainValue>;
/** IDL's LIST. */
export type IdlList = PlainValue[];
/** One element of a structure array: its values by their tags. */
export interface IdlRow {
  [tag: string]: PlainValue;
}

/** Anything that a SAVE file can hold. */
export type SaveValue = IdlArray | IdlStrings | IdlStructure | IdlPointers | IdlObjects | IdlHash | IdlList;

function has<Shape>(value: unknown, key: string): value is Shape {
  return typeof value === 'object' && value !== null && key in value && 'dims' in value;
}

export const isStructure = (value: unknown): value is IdlStructure => has(value, 'tags');
export const isPointers = (value: unknown): value is IdlPointers => has(value, 'pointers');
export const isObjects = (value: unknown): value is IdlObjects => has(value, 'objects');

export function plainScalar(value: SaveValue | null | undefined): PlainValue {
  if (!has<IdlArray<TypedArray | string[]>>(value, 'data') || value.dims.length > 0) return value;
  return value.complex ? [value.data[0], value.data[1]] : value.data[0];
}

/** Gives the part of a tag's values that belongs to each element of a structure with `rank` dimensions. */
function partGetter(value: SaveValue, rank: number): (index: number) => PlainValue {
  if (value instanceof Map || Array.isArray(value)) return () => value;
  const dims = value.dims.slice(0, value.dims.length - rank);
  const count = product(dims);
  const part = <List extends { slice(start: number, end: number): List }>(
    list: List,
    i: number,
    length = count,
  ): List => list.slice(i * length, (i + 1) * length);
  if (isStructure(value)) {
    const rows = structRows(value);
    return (i) => (dims.length === 0 ? rows[i] : part(rows, i));
  }
  if (isPointers(value))
    return (i) => (dims.length === 0 ? plainScalar(value.pointers[i]) : { pointers: part(value.pointers, i), dims });
  if (isObjects(value))
    return (i) => (dims.length === 0 ? value.objects[i] : { objects: part(value.objects, i), dims });
  const { data, complex } = value as IdlArray<Float64Array>;
  if (dims.length === 0) return complex ? (i) => [data[2 * i], data[2 * i + 1]] : (i) => data[i];
  return (i) => ({ data: part(data, i, complex ? 2 * count : count), dims, ...(complex && { complex }) });
}

/**
 * A structure array as one plain object an element. Nested structures become rows too, and a single pointer is followed.
 *
 * @example
 * ```ts
 * import { type IdlStructure, restore, structRows } from 'idlkit';
 *
 * const { CATALOG } = await restore('catalog.sav');
 * const [first] = structRows(CATALOG as IdlStructure);
 * ```
 */
export function structRows(structure: IdlStructure): IdlRow[] {
  if (!isStructure(structure)) throw invalid('structRows', 'the value', 'a structure from restore', structure);
  const rows = Array.from({ length: product(structure.dims) }, (): IdlRow => ({}));
  for (const [name, value] of Object.entries(structure.tags)) {
    const partAt = partGetter(value, structure.dims.length);
    rows.forEach((row, i) => setField(row, name, partAt(i)));
  }
  return rows;
}
