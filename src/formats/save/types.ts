// The types of a SAVE file, and how their values lie in it.
import { product } from '../../core/array.js';
import { paddedTo4 } from '../../core/fields.js';
import type { NumericType, TypedArray } from '../../core/types.js';

export const RECORD = {
  commonBlock: 1,
  variable: 2,
  systemVariable: 3,
  end: 6,
  timeStamp: 10,
  routine: 12,
  identification: 13,
  version: 14,
  heapIndex: 15,
  heapValue: 16,
  wideOffsets: 17,
  description: 20,
};

export const FLAG = { systemVariable: 0x02, array: 0x04, structure: 0x20 };
export const STRUCTURE_FLAG = { isKnown: 0x01, isClass: 0x06 };
/** The words that start a descriptor, and the values after one. */
export const MARK = { values: 7, array: 8, structure: 9, largeArray: 18 };

/** The name of a type in a SAVE file. */
export type SaveType = NumericType | 'undefined' | 'string' | 'structure' | 'pointer' | 'object';

/** By IDL's type code. */
export const TYPES: readonly SaveType[] = [
  ...(['undefined', 'uint8', 'int16', 'int32', 'float32', 'float64', 'complex64', 'string', 'structure'] as const),
  ...(['complex128', 'pointer', 'object', 'uint16', 'uint32', 'int64', 'uint64'] as const),
];

export interface Descriptor {
  type: SaveType;
  /** A scalar has none, and neither has a single structure. */
  dims: number[];
  structure?: Structure;
}

export interface Structure {
  name: string;
  tags: (Descriptor & { name: string })[];
  /** Set for a class. */
  superclasses?: Structure[];
  /** The bytes of one element, with every string empty. */
  leastBytes: number;
  depth: number;
  hasStrings: boolean;
  hasReferences: boolean;
}

/** Strings, with the indices of those that are stored as Latin-1. */
export type Texts = string[] & { latin1?: number[] };

/** The values of a descriptor for all the elements that enclose it. References are heap ids, and a structure has a column for each tag. */
export type Column = TypedArray | Texts | { columns: Column[] };

export function isReference({ type }: Descriptor): boolean {
  return type === 'pointer' || type === 'object';
}

export function hasReferences(descriptor: Descriptor): boolean {
  return descriptor.structure?.hasReferences ?? isReference(descriptor);
}

export function hasStrings({ type, structure }: Descriptor): boolean {
  return structure?.hasStrings ?? type === 'string';
}

/** The words that one value takes. Integers of 16 bits take one each. */
export function wordsOf(type: SaveType): number {
  return type === 'complex128' ? 4 : type.endsWith('64') ? 2 : 1;
}

export function leastBytesOf({ type, dims, structure }: Descriptor): number {
  if (type === 'uint8') return 4 + paddedTo4(product(dims));
  return type === 'undefined' ? 0 : product(dims) * (structure?.leastBytes ?? 4 * wordsOf(type));
}

export function newStructure(name: string, tags: Structure['tags'], superclasses?: Structure[]): Structure {
  const inner = [...tags.map((tag) => tag.structure), ...(superclasses ?? [])];
  return {
    name,
    tags,
    superclasses,
    leastBytes: tags.reduce((total, tag) => total + leastBytesOf(tag), 0),
    depth: 1 + inner.reduce((most, structure) => Math.max(most, structure?.depth ?? 0), 0),
    hasStrings: tags.some(hasStrings),
    hasReferences: tags.some(hasReferences),
  };
}

export function columnsOf(column: Column): Column[] {
  return (column as { columns: Column[] }).columns;
}
