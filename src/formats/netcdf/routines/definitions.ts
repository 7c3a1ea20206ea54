// The NCDF routines for dimensions, variables and groups.
import { product } from '../../../core/array.js';
import { chosenSwitch } from '../../../core/conversion.js';
import { IdlError, invalid, listNames } from '../../../core/errors.js';
import {
  COUNT,
  FLAG,
  type Flag,
  TEXT,
  check,
  checkOptions,
  either,
  flagRules,
  integer,
  listOf,
} from '../../../core/options.js';
import { sizeOf } from '../../../core/types.js';
import {
  type Dimension,
  type Group,
  type Storage,
  type Variable,
  allGroups,
  newGroup,
  prefixOf,
  visibleDimensions,
} from '../model.js';
import { checkedName } from '../names.js';
import { type UserTypeInfo, userTypeInfo } from '../netcdf4-types.js';
import { type NetcdfType, holds, netcdfType } from '../types.js';
import { NcdfGroup, type NcdfId, use } from './handles.js';

export const TYPE_SWITCHES = {
  byte: 'int8',
  char: 'char',
  short: 'int16',
  long: 'int32',
  float: 'float32',
  double: 'float64',
  ubyte: 'uint8',
  ushort: 'uint16',
  ulong: 'uint32',
  int64: 'int64',
  uint64: 'uint64',
  string: 'string',
} as const;

/** At most one may be set. Those from `ubyte` on need CDF-5 or netCDF-4, and `string` the second. */
export type NcdfTypeOptions = Partial<Record<keyof typeof TYPE_SWITCHES, Flag>>;

export function storableType(routine: string, { kind }: Storage, name: NetcdfType['name']): NetcdfType {
  if (holds(kind, netcdfType(name))) return netcdfType(name);
  throw new IdlError(
    'UNSUPPORTED',
    `${routine}: a CDF-${kind} file has no ${name}; choose another type, or create the file with netcdf4Format`,
  );
}

export function refuseTaken(routine: string, name: string, others: readonly { name: string }[]): void {
  if (others.some((other) => other.name === name))
    throw new IdlError('EXISTS', `${routine}: the name ${name} is in use`);
}

function refuseFixed(routine: string, storage: Storage, item: Variable | Dimension): void {
  if (storage.isFixed(item))
    throw new IdlError(
      'UNSUPPORTED',
      `${routine}: ${item.name} is in a netCDF-4 file already, and h5wasm cannot rename it`,
    );
}

export function variableIn(routine: string, { variables }: Group, which: number | string): Variable {
  const found =
    typeof which === 'number'
      ? variables[which]
      : variables.find(({ name }) => name === which || name === String(which).normalize());
  if (found) return found;
  throw new IdlError(
    'NOT_FOUND',
    `${routine}: there is no variable ${which}; they are ${listNames(variables.map(({ name }) => name))}`,
  );
}

function dimensionIn(routine: string, group: Group, which: number | string): Dimension {
  const visible = visibleDimensions(group);
  const found = visible.find(({ id, name }) => id === which || name === which);
  if (found) return found;
  throw new IdlError(
    'NOT_FOUND',
    `${routine}: there is no dimension ${which}; they are ${listNames(visible.map(({ name }) => name))}`,
  );
}

/** NCDF_DIMDEF: defines a dimension of a length, or `{ unlimited: true }`, and gives its id. */
export function ncdfDimdef(
  id: NcdfId,
  given: string,
  ...args: [size: number | undefined, options?: { unlimited?: Flag }] | [options: { unlimited: Flag }]
): number {
  const routine = 'ncdfDimdef';
  const { session, storage, group } = use(routine, id, 'define');
  const [size, options = {}] = typeof args[0] === 'object' ? [undefined, args[0]] : args;
  checkOptions(routine, options, { unlimited: FLAG });
  const [name, isUnlimited] = [checkedName(routine, given), Boolean(options.unlimited)];
  if (!isUnlimited)
    check(routine, 'the size', size, integer(1, storage.kind >= 4 ? Number.MAX_SAFE_INTEGER : 2 ** 31 - 1));
  refuseTaken(routine, name, [
    ...group.dimensions,
    ...group.groups,
    ...group.variables.filter((variable) => storage.isFixed(variable)),
  ]);
  if (isUnlimited && storage.kind !== 4 && group.dimensions.some((other) => other.isUnlimited)) {
    throw new IdlError('UNSUPPORTED', `${routine}: a classic file has only one unlimited dimension`);
  }
  const dimension = {
    id: allGroups(storage.root).flatMap(({ dimensions }) => dimensions).length,
    name,
    length: isUnlimited ? 0 : (size as number),
    isUnlimited,
  };
  group.dimensions.push(dimension);
  session.isChanged = true;
  return dimension.id;
}

/** NCDF_DIMID: the id of a dimension of the group or of its ancestors, or -1. */
export function ncdfDimid(id: NcdfId, name: string): number {
  return visibleDimensions(use('ncdfDimid', id).group).find((dimension) => dimension.name === name)?.id ?? -1;
}

/** NCDF_DIMINQ: a dimension's name and present size. */
export function ncdfDiminq(id: NcdfId, dimid: number | string): { name: string; size: number } {
  const { name, length } = dimensionIn('ncdfDiminq', use('ncdfDiminq', id).group, dimid);
  return { name, size: length };
}

/** In data mode, a name may only get shorter. */
export function renaming(
  routine: string,
  id: NcdfId,
  item: { name: string },
  name: string,
  others: readonly { name: string }[],
): void {
  const { session } = use(
    routine,
    id,
    new TextEncoder().encode(name).length > new TextEncoder().encode(item.name).length ? 'define' : 'write',
  );
  refuseTaken(routine, name, others);
  session.isChanged = true;
}

/** NCDF_DIMRENAME. */
export function ncdfDimrename(id: NcdfId, dimid: number | string, name: string): void {
  const routine = 'ncdfDimrename';
  const { storage, group } = use(routine, id, 'write');
  const dimension = dimensionIn(routine, group, dimid);
  const owner = allGroups(storage.root).find(({ dimensions }) => dimensions.includes(dimension)) as Group;
  refuseFixed(routine, storage, dimension);
  renaming(routine, id, dimension, checkedName(routine, name), [
    ...owner.dimensions,
    ...owner.groups,
    ...owner.variables.filter((variable) => storage.isFixed(variable)),
  ]);
  dimension.name = name.normalize();
}

/** NCDF_DIMIDSINQ: the ids of a group's dimensions, and with `includeParents` of its ancestors'. */
export function ncdfDimidsinq(id: NcdfId, options: { includeParents?: Flag } = {}): number[] {
  checkOptions('ncdfDimidsinq', options, { includeParents: FLAG });
  const { group } = use('ncdfDimidsinq', id);
  return (options.includeParents ? visibleDimensions(group) : group.dimensions)
    .map((dimension) => dimension.id)
    .sort((a, b) => a - b);
}

/** NCDF_UNLIMDIMSINQ: the ids of a group's unlimited dimensions. */
export function ncdfUnlimdimsinq(id: NcdfId): number[] {
  return use('ncdfUnlimdimsinq', id).group.dimensions.flatMap((dimension) =>
    dimension.isUnlimited ? [dimension.id] : [],
  );
}

/** The options of `ncdfVardef`. */
export interface NcdfVardefOptions extends NcdfTypeOptions {
  /** For netCDF-4: the level of compression, and the size of a chunk, fastest first. */
  gzip?: number;
  chunkDimensions?: ArrayLike<number>;
  /** h5wasm cannot offer these two, so they are refused. */
  shuffle?: Flag;
  contiguous?: Flag;
}

const MOST_DIMENSIONS = 32;
const MOST_CHUNK_BYTES = 2 ** 30;

type DimensionList = number | string | ArrayLike<number | string>;

/** NCDF_VARDEF: defines a variable, of FLOAT by default, on dimensions given fastest first. Gives its id. */
export function ncdfVardef(
  id: NcdfId,
  given: string,
  ...args: [dims?: DimensionList, options?: NcdfVardefOptions] | [options: NcdfVardefOptions]
): number {
  const routine = 'ncdfVardef';
  const { session, storage, group } = use(routine, id, 'define');
  const isOptions = typeof args[0] === 'object' && args[0] !== null && !('length' in args[0]);
  const [list = [], options = {}] = (isOptions ? [[], args[0]] : args) as [DimensionList?, NcdfVardefOptions?];
  checkOptions(routine, options, {
    ...flagRules(TYPE_SWITCHES),
    gzip: integer(0, 9),
    chunkDimensions: listOf(integer(1, 2 ** 30)),
    shuffle: FLAG,
    contiguous: FLAG,
  });
  const ids = typeof list === 'object' ? list : [list];
  check(routine, 'the dimensions', ids, listOf(either(COUNT, TEXT)));
  const [name, dimensions] = [
    checkedName(routine, given),
    Array.from(ids, (which) => dimensionIn(routine, group, which)),
  ];
  const type = storableType(routine, storage, chosenSwitch(routine, options, TYPE_SWITCHES) ?? 'float32');
  refuseTaken(routine, name, [
    ...group.variables,
    ...group.groups,
    ...storage.skipped.map((path) => ({ name: path.replace(prefixOf(group), '') })),
  ]);
  if (dimensions.length > MOST_DIMENSIONS) throw invalid(routine, 'the dimensions', `at most ${MOST_DIMENSIONS}`, ids);
  if (storage.kind !== 4 && dimensions.slice(0, -1).some(({ isUnlimited }) => isUnlimited))
    throw invalid(routine, 'the dimensions', 'such that the unlimited one is the last', ids);
  const { gzip, shuffle, contiguous } = options;
  const chunks = options.chunkDimensions && Array.from(options.chunkDimensions);
  if (storage.kind !== 4 && (gzip || chunks || shuffle))
    throw new IdlError('UNSUPPORTED', `${routine}: gzip, shuffle and chunkDimensions need netCDF-4`);
  if (storage.kind === 4 && (shuffle || contiguous || (gzip && type.name === 'string'))) {
    throw new IdlError(
      'UNSUPPORTED',
      `${routine}: h5wasm offers no ${shuffle ? 'shuffle' : contiguous ? 'contiguous storage' : 'gzip for strings'}`,
    );
  }
  const fits =
    chunks?.length === dimensions.length &&
    dimensions.every(({ length, isUnlimited }, axis) => isUnlimited || chunks[axis] <= length);
  if (chunks && (!fits || product(chunks) * sizeOf(type.storage) > MOST_CHUNK_BYTES))
    throw invalid(routine, 'chunkDimensions', 'a length within each dimension, up to 1 GiB in all', chunks);
  session.isChanged = true;
  return group.variables.push({ name, type, dimensions, attributes: [], gzip, chunks }) - 1;
}

/** NCDF_VARID: the id of a variable, or -1. */
export function ncdfVarid(id: NcdfId, name: string): number {
  return use('ncdfVarid', id).group.variables.findIndex((variable) => variable.name === name);
}

/** NCDF_VARINQ: what describes a variable. `dim` holds the ids of its dimensions, fastest first. A COMPOUND has `members`, and an ENUM `labels`. */
export function ncdfVarinq(
  id: NcdfId,
  varid: number | string,
): { name: string; datatype: string; ndims: number; natts: number; dim: number[] } & UserTypeInfo {
  const { name, type, dimensions, attributes, userType } = variableIn('ncdfVarinq', use('ncdfVarinq', id).group, varid);
  return {
    name,
    datatype: type.datatype,
    ndims: dimensions.length,
    natts: attributes.length,
    dim: dimensions.map((dimension) => dimension.id),
    ...(userType && userTypeInfo(userType)),
  };
}

/** NCDF_VARRENAME. */
export function ncdfVarrename(id: NcdfId, varid: number | string, name: string): void {
  const routine = 'ncdfVarrename';
  const { storage, group } = use(routine, id, 'write');
  const variable = variableIn(routine, group, varid);
  refuseFixed(routine, storage, variable);
  renaming(routine, id, variable, checkedName(routine, name), [...group.variables, ...group.groups]);
  variable.name = name.normalize();
}

/** NCDF_VARIDSINQ: the ids of a group's variables. */
export function ncdfVaridsinq(id: NcdfId): number[] {
  return [...use('ncdfVaridsinq', id).group.variables.keys()];
}

/** NCDF_GROUPDEF: defines a group in a netCDF-4 file. */
export function ncdfGroupdef(id: NcdfId, given: string): NcdfGroup {
  const { session, storage, file, group } = use('ncdfGroupdef', id, 'define');
  if (storage.kind !== 4)
    throw new IdlError('UNSUPPORTED', 'ncdfGroupdef: a classic file has no groups; create the file with netcdf4Format');
  const child = newGroup(checkedName('ncdfGroupdef', given), group);
  refuseTaken('ncdfGroupdef', child.name, [...group.groups, ...group.variables, ...group.dimensions]);
  group.groups.push(child);
  session.isChanged = true;
  return new NcdfGroup(file, child);
}

/** NCDF_GROUPSINQ: the groups within a file or group. */
export function ncdfGroupsinq(id: NcdfId): NcdfGroup[] {
  const { file, group } = use('ncdfGroupsinq', id);
  return group.groups.map((child) => new NcdfGroup(file, child));
}

/** NCDF_NCIDINQ: the group of this name within a file or group, if there is one. */
export function ncdfNcidinq(id: NcdfId, name: string): NcdfGroup | undefined {
  return ncdfGroupsinq(id).find(({ group }) => group.name === name);
}

/** NCDF_GROUPNAME: the root's is "/". */
export function ncdfGroupname(id: NcdfId): string {
  return use('ncdfGroupname', id).group.name || '/';
}

/** NCDF_FULLGROUPNAME: the path from the root. */
export function ncdfFullgroupname(id: NcdfId): string {
  return `/${prefixOf(use('ncdfFullgroupname', id).group).slice(0, -1)}`;
}

/** NCDF_GROUPPARENT: the group or file that holds this one; undefined for the root. */
export function ncdfGroupparent(id: NcdfId): NcdfId | undefined {
  const { file, group } = use('ncdfGroupparent', id);
  return group.parent && (group.parent.parent ? new NcdfGroup(file, group.parent) : file);
}
