// The NCDF routines for files.
import { chosenSwitch } from '../../../core/conversion.js';
import { IdlError, invalid } from '../../../core/errors.js';
import { Handle } from '../../../core/handle.js';
import { type Flag, checkOptions, flagRules } from '../../../core/options.js';
import type { Target } from '../../../io/sink.js';
import { type Source, withSource } from '../../../io/source.js';
import { refuseExisting } from '../../../io/store.js';
import { WorkQueue } from '../../../core/work-queue.js';
import type { Group, Storage } from '../model.js';

/** The code for files is fetched when the first is opened. */
const files = (): Promise<typeof import('../open.js')> => import('../open.js');

/** The state of an open file. */
export interface Session {
  name: string;
  storage: Storage;
  queue: WorkQueue;
  isWritable: boolean;
  isDefining: boolean;
  /** Whether the definitions have changed since they were stored. */
  isChanged: boolean;
  isAborted?: boolean;
  idlTypes: boolean;
}

/** Queues the storing of the definitions. */
export function storeDefinitions(session: Session): Promise<void> | undefined {
  if (!session.isChanged) return undefined;
  const work = session.storage.define();
  session.isChanged = false;
  return session.queue.change(work);
}

/** An open netCDF file. One that was made on `null` or updated from bytes gives its bytes when it is closed. */
export class NcdfFile extends Handle<Uint8Array | undefined> {
  readonly #session: Session;

  /** @internal */
  constructor(session: Session) {
    super(session.name);
    this.#session = session;
  }

  /** @internal */
  get session(): Session {
    this.checkOpen();
    return this.#session;
  }

  protected async release(): Promise<Uint8Array | undefined> {
    const { storage, queue, isWritable, isAborted } = this.#session;
    if (!isWritable || isAborted) return queue.run(async () => undefined).finally(() => storage.abort());
    try {
      await storeDefinitions(this.#session);
      await queue.change(storage.sync());
      return await storage.finish();
    } catch (error) {
      await storage.abort();
      throw error;
    }
  }
}

/** A group of a netCDF-4 file. */
export class NcdfGroup {
  /** @internal */
  readonly file: NcdfFile;
  /** @internal */
  readonly group: Group;

  /** @internal */
  constructor(file: NcdfFile, group: Group) {
    this.file = file;
    this.group = group;
  }
}

/** A file stands for its root group. */
export type NcdfId = NcdfFile | NcdfGroup;

export type Access = 'read' | 'write' | 'define';

export function use(
  routine: string,
  id: NcdfId,
  access: Access = 'read',
): Session & { session: Session; file: NcdfFile; group: Group } {
  const file = id instanceof NcdfGroup ? id.file : id;
  if (!(file instanceof NcdfFile)) throw invalid(routine, 'the id', 'a netCDF file or group', id);
  const { session } = file;
  if (access !== 'read' && !session.isWritable)
    throw new IdlError('INVALID_ARGUMENT', `${routine}: ${file.name} is open read-only; open it with write`);
  if (access === 'define' && !session.isDefining)
    throw new IdlError(
      'INVALID_ARGUMENT',
      `${routine}: ${file.name} is not in define mode; call ncdfControl with redef`,
    );
  return { ...session, session, file, group: id instanceof NcdfGroup ? id.group : session.storage.root };
}

const KINDS = { netcdf3Format: 1, netcdf364bit: 2, cdf5: 5, netcdf4Format: 4 } as const;
const CREATE_SWITCHES = { ...KINDS, clobber: true, noclobber: false, idlTypes: true };

/** The kind is CDF-1 by default. `clobber` allows an existing file to be replaced, and `idlTypes` is as for `ncdfOpen`. */
export type NcdfCreateOptions = Partial<Record<keyof typeof CREATE_SWITCHES, Flag>>;

export const CREATE_RULES = /* @__PURE__ */ flagRules(CREATE_SWITCHES);

/** NCDF_CREATE: a new file, in define mode. It appears under its name when it is closed, or for a classic file synced. */
export async function ncdfCreate(target: Target, options: NcdfCreateOptions = {}): Promise<NcdfFile> {
  checkOptions('ncdfCreate', options, CREATE_RULES);
  const kind = chosenSwitch('ncdfCreate', options, KINDS) ?? 1;
  if (!chosenSwitch('ncdfCreate', options, { clobber: true, noclobber: false })) refuseExisting(target, 'clobber');
  const made = await (await files()).createStorage('ncdfCreate', target, kind);
  return new NcdfFile({
    ...made,
    queue: new WorkQueue(),
    isWritable: true,
    isDefining: true,
    isChanged: true,
    idlTypes: Boolean(options.idlTypes),
  });
}

/** The options of `ncdfOpen`. */
export interface NcdfOpenOptions {
  write?: Flag;
  /** The default. */
  nowrite?: Flag;
  /** Gives BYTE as unsigned, and a CHAR attribute as bytes, as IDL does. */
  idlTypes?: Flag;
}

/**
 * NCDF_OPEN: opens a file of any kind, in data mode.
 *
 * @example
 * ```ts
 * await using file = await ncdfOpen('air.nc');
 * const first = await ncdfVarget(file, 'TS', { count: [128, 64, 1] });
 * ```
 */
export async function ncdfOpen(source: Source, options: NcdfOpenOptions = {}): Promise<NcdfFile> {
  checkOptions('ncdfOpen', options, flagRules({ write: 0, nowrite: 0, idlTypes: 0 }));
  const isWritable = chosenSwitch('ncdfOpen', options, { write: true, nowrite: false }) ?? false;
  const opened = await (await files()).openStorage('ncdfOpen', source, isWritable);
  return new NcdfFile({
    ...opened,
    queue: new WorkQueue(),
    isWritable,
    isDefining: false,
    isChanged: false,
    idlTypes: Boolean(options.idlTypes),
  });
}

/** NCDF_CLOSE: ends define mode if need be, writes all that is pending, and closes the file. */
export async function ncdfClose(file: NcdfFile): Promise<Uint8Array | undefined> {
  if (!(file instanceof NcdfFile)) throw invalid('ncdfClose', 'the id', 'a netCDF file', file);
  return file.close();
}

const CONTROL_SWITCHES = { endef: 0, redef: 0, sync: 0, abort: 0, fill: 0, nofill: 0, verbose: 0, noverbose: 0 };

/** `abort` closes the file without the definitions and records since the last `sync`. The last two have no effect. */
export type NcdfControlOptions = Partial<Record<keyof typeof CONTROL_SWITCHES, Flag>>;

/** NCDF_CONTROL: changes the mode, which takes effect at once. `oldfill` is the fill mode before the call. */
export async function ncdfControl(id: NcdfId, options: NcdfControlOptions): Promise<{ oldfill: boolean }> {
  const routine = 'ncdfControl';
  checkOptions(routine, options, flagRules(CONTROL_SWITCHES));
  const action = chosenSwitch(routine, options, {
    endef: 'endef',
    redef: 'redef',
    sync: 'sync',
    abort: 'abort',
  } as const);
  const { session, storage, queue, file, isWritable } = use(
    routine,
    id,
    action === 'redef' ? 'write' : action === 'endef' ? 'define' : 'read',
  );
  const oldfill = storage.fills;
  if (session.isDefining && (action === 'redef' || (action === 'sync' && storage.kind !== 4)))
    throw new IdlError('INVALID_ARGUMENT', `${routine}: ${file.name} is in define mode`);
  storage.fills = chosenSwitch(routine, options, { fill: true, nofill: false }) ?? oldfill;
  const storing = action === 'endef' || action === 'sync' ? storeDefinitions(session) : undefined;
  if (action === 'endef' || action === 'redef') session.isDefining = action === 'redef';
  if (action === 'sync' && isWritable) {
    const work = storage.sync();
    await queue.change(() => work().then(() => storage.publish()));
  }
  session.isAborted = action === 'abort';
  await (session.isAborted ? file.close() : storing);
  return { oldfill };
}

/** NCDF_INQUIRE: the counts of a file or group, and the id of its unlimited dimension or -1. */
export function ncdfInquire(id: NcdfId): { ndims: number; nvars: number; ngatts: number; recdim: number } {
  const { dimensions, variables, attributes } = use('ncdfInquire', id).group;
  return {
    ndims: dimensions.length,
    nvars: variables.length,
    ngatts: attributes.length,
    recdim: dimensions.find(({ isUnlimited }) => isUnlimited)?.id ?? -1,
  };
}

/** NCDF_EXISTS: netCDF is always there. */
export function ncdfExists(): true {
  return true;
}

/** NCDF_IS_NCDF: whether the source starts as a netCDF file does. */
export function ncdfIsNcdf(source: Source): Promise<boolean> {
  return withSource('ncdfIsNcdf', source, async (reader) => (await (await files()).kindIn(reader)) !== undefined);
}
