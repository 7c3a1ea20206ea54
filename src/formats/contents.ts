// What a format gives to `openDataset`.
import type { AnyArray } from '../core/array.js';
import type { IdlError } from '../core/errors.js';
import type { Target } from '../io/sink.js';
import type { Slab } from '../core/slab.js';
import type { NumericType, TypedArray } from '../core/types.js';

/** Text, or numbers in their stored type. A single number is an array of one. */
export type AttributeValue = string | string[] | TypedArray;
/** A global attribute of a CDF is a list of entries. */
export type Attributes = Record<string, AttributeValue | AttributeValue[]>;

/** `char` is read as bytes, with the length of each text as its first dimension. */
export type VariableType = NumericType | 'char' | 'string';

/** What the header of a file says of one variable. */
export interface Variable {
  name: string;
  type: VariableType;
  /** Fastest first, as in IDL. A scalar has none. */
  dims: number[];
  dimNames: string[];
  attributes: Attributes;
  /** Set where the header alone shows that the variable cannot be read whole, as in a file that was cut short. */
  problem?: IdlError;
  /** What only this format has to say, such as the stored types of the attributes. */
  details?: Record<string, unknown>;
}

/** The values of a variable or of a slab, with their dimensions. */
export type VariableData = AnyArray;

export interface StoredVariable extends Variable {
  unlimitedAxes?: number[];
  /** The box that is decoded for any value in it. Absent where a slab costs only its own size. */
  chunkDims?: number[];
  /** Whether a string that has been read was stored as Latin-1, and not as UTF-8. */
  isLatin1?(text: string): boolean;
  /** For a variable of a time type: its values as ISO 8601. */
  timeTexts?(data: TypedArray): string[];
  /** Set where the offset comes off before the scale is applied, as in HDF4. */
  subtractsOffset?: boolean;
  /** What a value that was never written reads as, unless an attribute says otherwise. */
  defaultFill?: number | bigint;
  read(slab: Slab, threads?: number): Promise<VariableData>;
}

export interface Contents {
  format: string;
  attributes: Attributes;
  variables: StoredVariable[];
  /** What the file holds that the view leaves out, such as "annotations". */
  omitted?: string[];
  /** What is odd about the file but does not stop its reading. */
  warnings?: string[];
  /** Frees what the format holds besides the reader. */
  close?(): void;
  details?: Record<string, unknown>;
}

/** A variable to be written: it has a type that the target can hold, and a name for each dimension. */
export interface PlannedVariable extends Variable {
  unlimitedAxes: number[];
  /** The bytes of the longest of a `string` variable's values. */
  longestText?: number;
}

export interface Plan {
  attributes: Attributes;
  variables: PlannedVariable[];
  details: Record<string, unknown>;
  compress: boolean;
  /** Told of each thing that the target cannot hold as it is. */
  warn(message: string): void;
}

/** A file in the making. Each variable is written in order, in whole pieces. */
export interface DatasetWriter {
  write(index: number, slab: Slab, data: VariableData['data']): Promise<void>;
  finish(): Promise<Uint8Array | undefined>;
  abort(): Promise<void>;
}

/** One row of the table of formats that `convert` writes. */
export interface OutputFormat {
  /** The types that it lacks, of variables and of attributes. */
  lacks: readonly VariableType[];
  /** Whether a piece must hold whole steps of the slowest axis. */
  needsWholeRecords?: boolean;
  /** Whether it has CDF's time types. */
  keepsTimes?: boolean;
  create(target: Target, plan: Plan): Promise<DatasetWriter>;
}

/** What stands for a variable whose own header cannot be read. */
export function damagedVariable(name: string, problem: IdlError): StoredVariable {
  return { name, type: 'uint8', dims: [], dimNames: [], attributes: {}, problem, read: () => Promise.reject(problem) };
}
