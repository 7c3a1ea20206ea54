// HDF_OPEN and HDF_SD_START give the same kind of handle, and every routine takes either.
import { platform } from '#platform';
import { IdlError, invalid } from '../../../core/errors.js';
import { Handle } from '../../../core/handle.js';
import { FLAG, type Flag, type Rules, checkOptions, integer } from '../../../core/options.js';
import { isPath } from '../../../io/sink.js';
import type { Reader } from '../../../io/reader.js';
import { type Source, openSource } from '../../../io/source.js';
import { createStore, updateStore } from '../../../io/store.js';
import { type TypedArray, bytesOf, typeOf } from '../../../core/types.js';
import type { Hdf4File } from '../file.js';

/** The options of `hdfOpen`. */
export interface HdfOpenOptions {
  /** The default. */
  read?: Flag;
  /** Updates a file that exists. The changes take effect together, when it is closed. */
  rdwr?: Flag;
  /** Starts a new file, which takes the place of any old one when it is closed. */
  create?: Flag;
  /** Each updates the file if it exists, and otherwise creates it. */
  write?: Flag;
  all?: Flag;
  /** The slots in a new file's first block of descriptors; 16 by default. */
  numDd?: number;
  /** Gives signed bytes as IDL's BYTE, which is unsigned. */
  idlTypes?: Flag;
}

const RULES: Rules<HdfOpenOptions> = {
  read: FLAG,
  rdwr: FLAG,
  create: FLAG,
  write: FLAG,
  all: FLAG,
  numDd: integer(1, 32767),
  idlTypes: FLAG,
};

/** A file that is open for writing. Programs often open one twice, for SD and for Vdata, and both must see one state. */
interface Shared {
  file: Promise<Hdf4File>;
  users: number;
}

const writers = new Map<string, Shared>();

/** An open HDF4 file. One that was made on `null` or updated from bytes gives its bytes when it is closed. */
export class HdfFile extends Handle<Uint8Array | undefined> {
  readonly #file: Hdf4File;
  readonly #options: HdfOpenOptions & { isWritable: boolean };
  readonly #end: () => Promise<Uint8Array | undefined>;

  /** @internal */
  constructor(
    file: Hdf4File,
    options: HdfOpenOptions & { isWritable: boolean },
    end: () => Promise<Uint8Array | undefined>,
  ) {
    super(file.name);
    this.#file = file;
    this.#options = options;
    this.#end = end;
  }

  /** @internal */
  use(routine: string, isWriting = false): Hdf4File {
    this.checkOpen();
    if (isWriting && !this.#options.isWritable)
      throw new IdlError('INVALID_ARGUMENT', `${routine}: ${this.name} is open read-only; open it with rdwr`);
    return this.#file;
  }

  /** @internal */
  present(data: TypedArray): TypedArray {
    return this.#options.idlTypes && typeOf(data) === 'int8' ? bytesOf(data) : data;
  }

  protected release(): Promise<Uint8Array | undefined> {
    return this.#end();
  }
}

/** Something within an open file. `using` lets go of it. */
export abstract class HdfPart implements Disposable {
  /** @internal */
  readonly owner: HdfFile;
  readonly #isWritable: boolean;
  #isEnded = false;

  /** @internal */
  constructor(owner: HdfFile, isWritable = true) {
    this.owner = owner;
    this.#isWritable = isWritable;
  }

  /** @internal */
  use(routine: string, isWriting = false): Hdf4File {
    if (this.#isEnded)
      throw new IdlError('CLOSED', `${routine}: access to this part of ${this.owner.name} has been ended`);
    const file = this.owner.use(routine, isWriting);
    if (isWriting && !this.#isWritable)
      throw new IdlError('INVALID_ARGUMENT', `${routine}: it is attached read-only; attach it with write`);
    return file;
  }

  [Symbol.dispose](): void {
    this.#isEnded = true;
  }
}

type ClassOf<Instance> = { prototype: Instance; name: string } & (abstract new (...args: never[]) => unknown);

/** The state of the file behind a handle that must be of this class. */
export function fileOf<Kind extends HdfFile | HdfPart>(
  routine: string,
  handle: Kind,
  kind: ClassOf<Kind>,
  isWriting = false,
): Hdf4File {
  if (handle instanceof kind) return handle.use(routine, isWriting);
  throw invalid(routine, 'the handle', `an ${kind.name.replace(/^_/, '')}`, handle);
}

/** The code for files is fetched when the first is opened. */
const files = async (): Promise<typeof Hdf4File> => (await import('../file.js')).Hdf4File;

async function readClosing(reader: Reader, isForUpdate: boolean): Promise<Hdf4File> {
  try {
    return await (await files()).read(reader, isForUpdate);
  } catch (error) {
    await reader.close();
    throw error;
  }
}

async function open(routine: string, source: Source | null, options: HdfOpenOptions): Promise<HdfFile> {
  checkOptions(routine, options, RULES);
  const { create, rdwr, write, all, numDd = 16 } = options;
  const isWritable = Boolean(create || rdwr || write || all);
  const place = isPath(source) ? platform.placeOf(source) : undefined;
  let shared = writers.get(place ?? '');
  if (shared && create) throw new IdlError('EXISTS', `${routine}: ${source} is open for writing already`);
  if (!shared && !isWritable) {
    const reader = await openSource(routine, source as Source);
    const file = await readClosing(reader, false);
    return new HdfFile(file, { ...options, isWritable }, () => file.queue.run(async () => void (await reader.close())));
  }
  const isNew = create || (!rdwr && (source === null || (isPath(source) && !platform.statFile(source))));
  const start = async (): Promise<Hdf4File> =>
    isNew
      ? (await files()).create(await createStore(routine, source as string, { format: { title: 'HDF4' } }), numDd)
      : readClosing(await updateStore(routine, source as Source), true);
  const own = (shared ??= { file: start(), users: 0 });
  if (place) writers.set(place, own);
  own.users++;
  const leave = (): boolean => --own.users === 0 && (writers.delete(place ?? ''), true);
  const file = await own.file.catch((error: unknown) => (leave(), Promise.reject(error)));
  return new HdfFile(file, { ...options, isWritable }, () =>
    leave() ? file.commit() : file.queue.run(async () => undefined),
  );
}

/** HDF_OPEN: opens a file for reading, updates it, or with `create` makes one, perhaps on `null` to get its bytes. */
export function hdfOpen(source: Source | null, options: HdfOpenOptions = {}): Promise<HdfFile> {
  return open('hdfOpen', source, options);
}

/**
 * HDF_SD_START: the same as `hdfOpen`.
 *
 * @example
 * ```ts
 * await using granule = await hdfSdStart('granule.hdf');
 * const zenith = await hdfSdGetdata(hdfSdSelect(granule, hdfSdNametoindex(granule, 'SolarZenith_1')));
 * ```
 */
export function hdfSdStart(source: Source | null, options: HdfOpenOptions = {}): Promise<HdfFile> {
  return open('hdfSdStart', source, options);
}

/** HDF_CLOSE and HDF_SD_END: closes the handle. The changes are written when the last handle on a file is closed. */
export async function hdfClose(file: HdfFile): Promise<Uint8Array | undefined> {
  if (!(file instanceof HdfFile)) throw invalid('hdfClose', 'the handle', 'an HdfFile', file);
  return file.close();
}
