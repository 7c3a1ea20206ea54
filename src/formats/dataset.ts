// One read-only view over every format.
import { MAX_BYTES_RULE, gunzipReader } from '../compress/in-memory.js';
import type { Attributes, Contents, StoredVariable, Variable, VariableData } from './contents.js';
import { afterUserBlock } from './hdf5/signature.js';
import { IdlError, listNames } from '../core/errors.js';
import { Handle } from '../core/handle.js';
import { ANYTHING, FLAG, type Flag, type Rules, TEXT, check, checkOptions } from '../core/options.js';
import { type SlabOptions, resolveSlab, wholeSlab } from '../core/slab.js';
import { type Reader, readBytes } from '../io/reader.js';
import { SIGNATURES, SIGNATURE_BYTES, WRAPPER_SIGNATURES, recognize } from '../io/signatures.js';
import { type Source, openSource } from '../io/source.js';
import { THREADS } from '../io/threads.js';
import { type TypedArray, bytesOf, isTypedArray, typeOf } from '../core/types.js';

interface Format {
  open(reader: Reader, maxBytes?: number): Promise<Contents>;
}

async function hdf5At(base: number): Promise<Format> {
  const { open } = await import('./netcdf/netcdf4-contents.js');
  return { open: (reader) => open(reader, base) };
}

/** A format's code is fetched when the first file of it is opened. */
const FORMATS: Record<keyof typeof SIGNATURES, () => Promise<Format>> = {
  netCDF: () => import('./netcdf/contents.js'),
  HDF5: () => hdf5At(0),
  HDF4: () => import('./hdf4/contents.js'),
  'NASA CDF': () => import('./cdf/contents.js'),
  'IDL SAVE': () => import('./save/contents.js'),
  FITS: () => import('./fits/contents.js'),
};

/** The options of `openDataset`. */
export interface OpenDatasetOptions {
  /** Gives signed bytes as IDL's BYTE, which is unsigned: -56 reads as 200. */
  idlTypes?: Flag;
  /** The most that a file that is compressed as a whole may hold; 2 GiB by default. */
  maxBytes?: number;
}

const RULES: Rules<OpenDatasetOptions> = { idlTypes: FLAG, maxBytes: MAX_BYTES_RULE };

/** What `Dataset.read` reads, and how. */
export interface ReadOptions extends SlabOptions {
  /** Gives physical values, as float32 or float64: scaled, and with NaN for the missing ones. */
  unpack?: Flag;
  /** Decodes the deflated chunks of HDF5 and HDF4, or blocks of CDF, on so many threads in Node; 1 by default. */
  threads?: number;
}

/** An open data file of any format. */
export class Dataset extends Handle {
  /** `netcdf3` (CDF-1, CDF-2 and CDF-5), `netcdf4` (any HDF5), `hdf4`, `cdf`, `sav` or `fits`. */
  readonly format: string;
  readonly attributes: Attributes;
  /** In the order of the file. */
  readonly variables: readonly Variable[];
  /** What only this format has to say, such as the Vdatas and Vgroups of an HDF4 file. */
  readonly details: Record<string, unknown>;
  /** What the file holds that this view leaves out, such as "annotations". */
  readonly omitted: readonly string[];
  /** What is odd about the file but does not stop its reading, such as a missing end marker. */
  readonly warnings: readonly string[];
  /** @internal That of its file, which no output may replace. */
  readonly identity: string | undefined;
  readonly #close: Contents['close'];
  readonly #reader: Reader;
  readonly #stored: Map<string, StoredVariable>;

  /** @internal */
  constructor(
    reader: Reader,
    { format, attributes, variables, details = {}, omitted = [], warnings = [], close }: Contents,
    identity?: string,
  ) {
    super(reader.name);
    this.identity = identity;
    this.omitted = omitted;
    this.warnings = warnings;
    this.#close = close;
    this.details = details;
    this.#reader = reader;
    this.#stored = new Map(variables.map((variable) => [variable.name, variable]));
    this.format = format;
    this.attributes = attributes;
    this.variables = variables.map(({ name, type, dims, dimNames, attributes, problem, details }) => ({
      name,
      type,
      dims: [...dims],
      dimNames,
      attributes,
      ...(problem && { problem }),
      ...(details && { details }),
    }));
  }

  /** @internal */
  stored(name: string): StoredVariable {
    check(this.name, "the variable's name", name, TEXT);
    const variable = this.#stored.get(name);
    if (variable) return variable;
    const names = listNames([...this.#stored.keys()]);
    throw new IdlError('NOT_FOUND', `${this.name}: there is no variable named ${name}; the variables are ${names}`);
  }

  /** Reads a variable, or a slab of it, as it is stored: nothing is scaled or masked without `unpack`. */
  async read(name: string, options: ReadOptions = {}): Promise<VariableData> {
    const [variable, context] = [this.stored(name), `${this.name}: variable ${name}`];
    checkOptions(context, options, {
      start: ANYTHING,
      count: ANYTHING,
      stride: ANYTHING,
      threads: THREADS,
      unpack: FLAG,
    });
    const { threads, unpack, ...part } = options;
    const slab = resolveSlab(context, variable.dims, part);
    if (!unpack) return this.enqueue(() => variable.read(slab, threads));
    return this.enqueue(async () => {
      // This call has the turn, so what it reads besides must not wait for one.
      const read = (other: string): Promise<VariableData> =>
        this.stored(other).read(wholeSlab(this.stored(other).dims));
      const { physicalValues } = await import('./meaning.js');
      const physical = await physicalValues({ ...this, read, stored: (other) => this.stored(other) }, name);
      const { data, dims } = await variable.read(slab, threads);
      return { data: physical(data as TypedArray), dims };
    });
  }

  protected async release(): Promise<void> {
    this.#close?.();
    await this.#reader.close();
  }
}

function withIdlTypes({ attributes, variables, ...rest }: Contents): Contents {
  const wrap = <Value extends Attributes[string]>(value: Value): Value | Uint8Array =>
    isTypedArray(value) && typeOf(value) === 'int8' ? bytesOf(value) : value;
  const wrapAll = (all: Attributes): Attributes =>
    Object.fromEntries(Object.entries(all).map(([name, value]) => [name, wrap(value)]));
  return {
    ...rest,
    attributes: wrapAll(attributes),
    variables: variables.map((variable) => ({
      ...variable,
      type: variable.type === 'int8' ? 'uint8' : variable.type,
      attributes: wrapAll(variable.attributes),
      read: (slab, threads) => variable.read(slab, threads).then((array) => ({ ...array, data: wrap(array.data) })),
    })),
  };
}

function headOf(reader: Reader): Promise<Uint8Array> {
  return readBytes(reader, 0, Math.min(SIGNATURE_BYTES, reader.size), 'the signature');
}

/** A file that is compressed as a whole cannot be read in parts, so its contents take its place. */
async function unwrapped(reader: Reader, head: Uint8Array, maxBytes?: number): Promise<Reader | undefined> {
  const wrapper = recognize(WRAPPER_SIGNATURES, head);
  if (wrapper === 'gzip') return gunzipReader(reader, maxBytes);
  return wrapper && (await import('../compress/unwrap.js')).unwrapReader(reader, wrapper, maxBytes);
}

async function loadFormat(reader: Reader, head: Uint8Array): Promise<Format> {
  const title = recognize(SIGNATURES, head);
  if (title) return FORMATS[title]();
  const base = await afterUserBlock(reader);
  if (base) return hdf5At(base);
  throw await (await import('./strangers.js')).refusalOf(reader, `idlkit reads ${listNames(Object.keys(FORMATS))}`);
}

/**
 * Opens a data file, finding its format by content. Only the header is read, unless the file is compressed as a whole.
 *
 * @example
 * ```ts
 * await using file = await openDataset('era5.nc');
 * const { data, dims } = await file.read('u', { count: [480, 241, 1, 1], unpack: true });
 * ```
 */
export async function openDataset(source: Source, options: OpenDatasetOptions = {}): Promise<Dataset> {
  checkOptions('openDataset', options, RULES);
  let reader = await openSource('openDataset', source);
  const { identity } = reader;
  try {
    let head = await headOf(reader);
    const inner = await unwrapped(reader, head, options.maxBytes);
    if (inner) head = await headOf((reader = inner));
    const contents = await (await loadFormat(reader, head)).open(reader, options.maxBytes);
    return new Dataset(reader, options.idlTypes ? withIdlTypes(contents) : contents, identity);
  } catch (error) {
    await reader.close();
    throw error;
  }
}

/** Opens a source for the time of `use`. A data set that is open already stays open. */
export async function withDataset<Result>(
  source: Source | Dataset,
  use: (dataset: Dataset) => Promise<Result>,
  maxBytes?: number,
): Promise<Result> {
  const dataset = source instanceof Dataset ? source : await openDataset(source, { maxBytes });
  try {
    return await use(dataset);
  } finally {
    if (dataset !== source) await dataset.close();
  }
}
