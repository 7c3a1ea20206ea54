// The CDF routines for files.
import { platform } from '#platform';
import { MAX_BYTES_RULE } from '../../../compress/in-memory.js';
import { chosenSwitch } from '../../../core/conversion.js';
import { IdlError, invalid, listNames } from '../../../core/errors.js';
import { encodeUtf8 } from '../../../core/fields.js';
import { Handle } from '../../../core/handle.js';
import {
  ANYTHING,
  FLAG,
  type Flag,
  check,
  checkOptions,
  flagRules,
  integer,
  listOf,
  oneOf,
} from '../../../core/options.js';
import type { Target } from '../../../io/sink.js';
import type { Reader } from '../../../io/reader.js';
import { type Source, openSource } from '../../../io/source.js';
import type { Store } from '../../../io/platform.js';
import { createStore, refuseExisting, replacementStore } from '../../../io/store.js';
import { type TypedArray, typeOf, viewAs } from '../../../core/types.js';
import type { CdfFile } from '../file.js';
import {
  type Compression,
  ENCODINGS,
  MAX_CDF_RANK,
  METHOD,
  NAME_BYTES,
  type Variable,
  variablesOf,
  vaxFormOf,
} from '../model.js';
import { newModel } from '../new-model.js';

/** The code for files is fetched when the first is opened. */
const files = async (): Promise<typeof CdfFile> => (await import('../file.js')).CdfFile;

/** The options of `cdfOpen`. */
export interface CdfOpenOptions {
  /** Refuses changes. Without it, a file is written again only if something is changed. */
  readonly?: Flag;
  /** Gives values as the first versions of IDL did: signed bytes as BYTE, and CDF_UINT2 and CDF_UINT4 as signed. */
  idlTypes?: Flag;
  /** The most that a file which is compressed as a whole may hold; 2 GiB by default. */
  maxBytes?: number;
}

const IDL_TYPES = { int8: 'uint8', uint16: 'int16', uint32: 'int32' } as const;

/** An open CDF. One that was made on `null` or changed from bytes gives its bytes when it is closed. */
export class Cdf extends Handle<Uint8Array | undefined> {
  readonly #file: CdfFile;
  readonly #options: CdfOpenOptions;
  readonly #held: Reader | undefined;

  /** @internal */
  constructor(file: CdfFile, options: CdfOpenOptions, held?: Reader) {
    super(file.name);
    this.#file = file;
    this.#options = options;
    this.#held = held;
  }

  /** @internal */
  use(routine: string, isWriting: boolean): CdfFile {
    this.checkOpen();
    if (isWriting && this.#options.readonly)
      throw new IdlError('INVALID_ARGUMENT', `${routine}: ${this.name} is open read-only`);
    return this.#file;
  }

  /** @internal */
  present(data: TypedArray): TypedArray {
    const wrapped = this.#options.idlTypes ? IDL_TYPES[typeOf(data) as keyof typeof IDL_TYPES] : undefined;
    return wrapped ? viewAs(wrapped, data.buffer, data.byteOffset, data.length) : data;
  }

  protected async release(): Promise<Uint8Array | undefined> {
    const file = this.#file;
    try {
      return await file.queue.change(() => file.finish());
    } finally {
      await file.abort();
      await this.#held?.close();
    }
  }
}

export function fileOf(routine: string, id: Cdf, isWriting = false): CdfFile {
  if (!(id instanceof Cdf)) throw invalid(routine, 'the id', 'an open CDF', id);
  const file = id.use(routine, isWriting);
  if (isWriting && vaxFormOf(file.model))
    throw new IdlError(
      'UNSUPPORTED',
      `${routine}: ${file.name} has VAX floating point, which is only read; convert makes a copy that can be changed`,
    );
  return file;
}

export interface ZvariableOption {
  /** A variable that is given by number is an rVariable unless this is set. */
  zvariable?: Flag;
}

/** A name may be given without the blanks that end it. */
export function named<Item extends { name: string }>(items: Item[], name: unknown): Item | undefined {
  return items.find((item) => item.name === name) ?? items.find((item) => item.name.trimEnd() === name);
}

export function variableOf(
  routine: string,
  { model }: CdfFile,
  which: number | string,
  { zvariable }: ZvariableOption,
): Variable {
  const found =
    typeof which === 'number' ? variablesOf(model, Boolean(zvariable))[which] : named(model.variables, which);
  if (found) return found;
  const kind = typeof which === 'number' ? (zvariable ? 'zVariable' : 'rVariable') : 'variable';
  throw new IdlError(
    'NOT_FOUND',
    `${routine}: there is no ${kind} ${which}; the variables are ${listNames(model.variables.map(({ name }) => name))}`,
  );
}

export function checkNewName(routine: string, name: string, others: { name: string }[]): void {
  if (typeof name !== 'string' || !/^[^\0]+$/.test(name) || encodeUtf8(name).length >= NAME_BYTES)
    throw invalid(routine, 'the name', `1 to ${NAME_BYTES - 1} bytes with no NUL`, name);
  if (others.some((other) => other.name.trimEnd() === name.trimEnd()))
    throw new IdlError('EXISTS', `${routine}: the name ${name} is in use`);
}

export function checkedDims(routine: string, dims: number | ArrayLike<number>): number[] {
  const list = typeof dims === 'number' ? [dims] : dims;
  check(routine, 'the dimensions', list, listOf(integer(1, 2 ** 31 - 1), ...Array(MAX_CDF_RANK + 1).keys()));
  return Array.from(list);
}

/**
 * CDF_OPEN: opens a CDF of version 2 or 3. As in IDL, a path may leave out its `.cdf`.
 *
 * @example
 * ```ts
 * await using mag = await cdfOpen('mag.cdf');
 * const field = await cdfVarget(mag, 'Magnitude', { recCount: 24 });
 * ```
 */
export async function cdfOpen(given: Source, options: CdfOpenOptions = {}): Promise<Cdf> {
  checkOptions('cdfOpen', options, { readonly: FLAG, idlTypes: FLAG, maxBytes: MAX_BYTES_RULE });
  const source =
    typeof given === 'string' && !platform.statFile(given) && platform.statFile(`${given}.cdf`)
      ? `${given}.cdf`
      : given;
  const reader = await openSource('cdfOpen', source);
  try {
    const { model, records } = await (await import('../read-model.js')).readModel(reader, options.maxBytes);
    return new Cdf(
      new (await files())(reader.name, model, records, () => replacementStore('cdfOpen', source)),
      options,
      reader,
    );
  } catch (error) {
    await reader.close();
    throw error;
  }
}

const ENCODING_SWITCHES = {
  networkEncoding: 1,
  sunEncoding: 2,
  decstationEncoding: 4,
  sgiEncoding: 5,
  ibmpcEncoding: 6,
  ibmrsEncoding: 7,
  macEncoding: 9,
  hpEncoding: 11,
  nextEncoding: 12,
  alphaosf1Encoding: 13,
  hostEncoding: 6,
};
const CREATE_SWITCHES = {
  ...ENCODING_SWITCHES,
  clobber: 0,
  rowMajor: 0,
  colMajor: 0,
  singleFile: 0,
  multiFile: 0,
  idlTypes: 0,
};

/** By default the file is column-major, in network encoding. `clobber` allows an existing file to be replaced. */
export type CdfCreateOptions = Partial<Record<keyof typeof CREATE_SWITCHES, Flag>>;

/** CDF_CREATE: a new CDF, whose rVariables have these dimensions. It appears under its name when it is closed. */
export async function cdfCreate(
  given: Target,
  ...args: [dims?: number | ArrayLike<number>, options?: CdfCreateOptions] | [options: CdfCreateOptions]
): Promise<Cdf> {
  const routine = 'cdfCreate';
  const isOptions = typeof args[0] === 'object' && args[0] !== null && !('length' in args[0]);
  const [dims = [], options = {}] = (isOptions ? [[], args[0]] : args) as [ArrayLike<number>?, CdfCreateOptions?];
  checkOptions(routine, options, flagRules(CREATE_SWITCHES));
  if (options.multiFile) throw new IdlError('UNSUPPORTED', `${routine}: multiFile is not offered`);
  const target = typeof given === 'string' && !/(^|[/\\]|\.[^./\\]+)$/.test(given) ? `${given}.cdf` : given;
  const model = newModel(
    checkedDims(routine, dims),
    chosenSwitch(routine, options, { rowMajor: true, colMajor: false }) ?? false,
    chosenSwitch(routine, options, ENCODING_SWITCHES) ?? 1,
  );
  if (!options.clobber) refuseExisting(target, 'clobber');
  // The first store is made now, so that a path which cannot be written fails here.
  const first = await createStore(routine, target);
  const spares = [first];
  const newStore = async (): Promise<Store> => spares.pop() ?? createStore(routine, target);
  return new Cdf(new (await files())(first.name, model, undefined, newStore), { idlTypes: options.idlTypes }, first);
}

/** CDF_CLOSE: writes any changes, as a whole new file of version 3, and closes it. */
export async function cdfClose(id: Cdf): Promise<Uint8Array | undefined> {
  if (!(id instanceof Cdf)) throw invalid('cdfClose', 'the id', 'an open CDF', id);
  return id.close();
}

/** What `cdfInquire` says of a file. */
export interface CdfInfo {
  /** These three concern the rVariables. */
  ndims: number;
  dim: number[];
  maxrec: number;
  encoding: string;
  decoding: string;
  majority: 'ROW_MAJOR' | 'COL_MAJOR';
  nvars: number;
  nzvars: number;
  natts: number;
}

/** CDF_INQUIRE: what describes a CDF. */
export function cdfInquire(id: Cdf): CdfInfo {
  const { model } = fileOf('cdfInquire', id);
  const [r, z] = [variablesOf(model, false), variablesOf(model, true)];
  return {
    ...{
      ndims: model.rDims.length,
      dim: [...model.rDims],
      maxrec: r.reduce((most, { records }) => Math.max(most, records), 0) - 1,
    },
    encoding: `${ENCODINGS[model.encoding]?.[0]}_ENCODING`,
    decoding: 'HOST_DECODING',
    majority: model.isRowMajor ? 'ROW_MAJOR' : 'COL_MAJOR',
    ...{ nvars: r.length, nzvars: z.length, natts: model.attributes.length },
  };
}

/** CDF_DOC: the version of the library that made the file, and its notice. */
export function cdfDoc(id: Cdf): { version: number; release: number; increment: number; copyright: string } {
  const { version, notice } = fileOf('cdfDoc', id).model;
  return { version: version[0], release: version[1], increment: version[2], copyright: notice };
}

/** The options of `cdfCompression`. */
export interface CdfCompressionOptions extends ZvariableOption {
  /** Of the whole file: 0 for none, or 5 for gzip, which a level from 1 to 9 also sets. */
  setCompression?: number;
  setGzipLevel?: number;
  /** The same for `variable`, before it has records. */
  setVarCompression?: number;
  setVarGzipLevel?: number;
  variable?: number | string;
}

function chosenCompression(
  method: number | undefined,
  level: number | undefined,
  old: Compression | undefined,
): Compression | undefined {
  if (method === undefined && level === undefined) return old;
  if (method && method !== METHOD.gzip)
    throw new IdlError(
      'UNSUPPORTED',
      'cdfCompression: RLE and the Huffman codings are read-only; 5, gzip, can be written',
    );
  return method === METHOD.none ? undefined : { method: METHOD.gzip, level: level ?? 5 };
}

/** CDF_COMPRESSION: sets, and gives, the method (0 none, 1 RLE, 2 Huffman, 3 adaptive Huffman, 5 gzip) and the level. */
export function cdfCompression(
  id: Cdf,
  options: CdfCompressionOptions = {},
): { compression: number; gzipLevel: number; varCompression?: number; varGzipLevel?: number } {
  const routine = 'cdfCompression';
  const [method, level] = [oneOf(...Object.values(METHOD)), integer(1, 9)];
  checkOptions(routine, options, {
    setCompression: method,
    setGzipLevel: level,
    setVarCompression: method,
    setVarGzipLevel: level,
    variable: ANYTHING,
    zvariable: FLAG,
  });
  const { setCompression, setGzipLevel, setVarCompression, setVarGzipLevel } = options;
  const [setsFile, setsVariable] = [
    (setCompression ?? setGzipLevel) !== undefined,
    (setVarCompression ?? setVarGzipLevel) !== undefined,
  ];
  const file = fileOf(routine, id, setsFile || setsVariable);
  const variable =
    options.variable !== undefined || setsVariable
      ? variableOf(routine, file, options.variable as string, options)
      : undefined;
  if (setsVariable && variable?.records)
    throw new IdlError('UNSUPPORTED', `${routine}: variable ${variable.name} has records, so its compression is fixed`);
  const [whole, own] = [
    chosenCompression(setCompression, setGzipLevel, file.model.compression),
    chosenCompression(setVarCompression, setVarGzipLevel, variable?.compression),
  ];
  file.model.compression = whole;
  if (variable) variable.compression = own;
  file.isChanged ||= setsFile || setsVariable;
  return {
    compression: whole?.method ?? 0,
    gzipLevel: whole?.level ?? 0,
    ...(variable && { varCompression: own?.method ?? 0, varGzipLevel: own?.level ?? 0 }),
  };
}
