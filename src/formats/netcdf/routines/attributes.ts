// The NCDF routines for attributes. Each takes a variable, by id or name, or leaves it out and sets `global`.
import type { AttributeValue } from '../../contents.js';
import { type Values, chosenSwitch, convertValues, naturalType, toValues } from '../../../core/conversion.js';
import { IdlError, invalid, listNames } from '../../../core/errors.js';
import { encodeUtf8, paddedTo4 } from '../../../core/fields.js';
import { COUNT, FLAG, type Flag, type Rules, check, checkOptions, flagRules, integer } from '../../../core/options.js';
import { type TypedArray, bytesOf } from '../../../core/types.js';
import { type Attribute, type Group, type Storage, type Variable, attributeValue } from '../model.js';
import { BOOKKEEPING, checkedAttributeName } from '../names.js';
import { type NetcdfType, holds, netcdfType } from '../types.js';
import { type NcdfTypeOptions, TYPE_SWITCHES, renaming, storableType, variableIn } from './definitions.js';
import { type NcdfId, use } from './handles.js';

type Varid = number | string;
type Owner = Group | Variable;

/** The arguments `Rest`, after a variable or before `{ global: true }`. */
type Owned<Rest extends unknown[], Options = object> =
  | [varid: Varid, ...Rest, options?: Options & { global?: false | 0 }]
  | [...Rest, options: Options & { global: true | 1 }];

function ownerOf<Rest extends unknown[], Options extends object>(
  routine: string,
  id: NcdfId,
  args: unknown[],
  count: Rest['length'],
  rules?: Rules<Options>,
): [Owner, Rest, Options] {
  const { group } = use(routine, id);
  const isGlobal = Boolean((args[count] as { global?: Flag } | undefined)?.global);
  const options = (args[isGlobal ? count : count + 1] ?? {}) as Options & { global?: Flag };
  checkOptions(routine, options, { ...rules, global: FLAG } as Rules<typeof options>);
  if (options.global && !isGlobal)
    throw new IdlError('INVALID_ARGUMENT', `${routine}: with global, leave out the variable`);
  return [
    isGlobal ? group : variableIn(routine, group, args[0] as Varid),
    args.slice(isGlobal ? 0 : 1) as Rest,
    options,
  ];
}

function attributeOf(routine: string, { attributes, name: ownerName }: Owner, name: string): Attribute {
  const found = attributes.find((attribute) => attribute.name === name);
  if (found) return found;
  throw new IdlError(
    'NOT_FOUND',
    `${routine}: ${ownerName || 'the file'} has no attribute ${name}; they are ${listNames(attributes.map((attribute) => attribute.name))}`,
  );
}

function roomOf({ values }: Attribute): number {
  return paddedTo4(Array.isArray(values) ? encodeUtf8(values.join('\0')).length : values.byteLength);
}

function refuseSpecial(routine: string, storage: Storage, owner: Owner, name: string): void {
  if (storage.kind === 4 && BOOKKEEPING.includes(name))
    throw invalid(routine, "the attribute's name", 'one that netCDF-4 does not reserve', name);
  if (name === '_FillValue' && 'type' in owner && storage.isFixed(owner)) {
    throw new IdlError(
      'UNSUPPORTED',
      `${routine}: in netCDF-4, the _FillValue of ${owner.name} can be changed only before its definition ends`,
    );
  }
}

/** One that is new, or needs more room than before, needs define mode. */
function put(routine: string, id: NcdfId, owner: Owner, attribute: Attribute): void {
  const index = owner.attributes.findIndex(({ name }) => name === attribute.name);
  const { session, storage } = use(
    routine,
    id,
    index >= 0 && roomOf(attribute) <= roomOf(owner.attributes[index]) ? 'write' : 'define',
  );
  refuseSpecial(routine, storage, owner, attribute.name);
  storableType(routine, storage, attribute.type.name);
  if (
    attribute.name === '_FillValue' &&
    'type' in owner &&
    (attribute.type !== owner.type || attribute.values.length !== 1)
  ) {
    throw invalid(routine, '_FillValue', `one value of the variable's type, ${owner.type.name}`, attribute.values);
  }
  owner.attributes = index < 0 ? [...owner.attributes, attribute] : owner.attributes.with(index, attribute);
  session.isChanged = true;
}

/** What can be stored in a variable or an attribute of a netCDF file. */
export type NcdfValues = Values | string | readonly string[];

/** The type that values have with no keyword. A classic file takes bytes as BYTE, and a string as CHAR. */
export function defaultType(routine: string, { kind }: Storage, given: NcdfValues): NetcdfType['name'] {
  const list: unknown = typeof given === 'object' && 'data' in given ? given.data : given;
  if (typeof given === 'string') return kind === 4 ? 'string' : 'char';
  if (Array.isArray(list) && typeof list[0] === 'string') return 'string';
  const natural = naturalType(given, toValues(routine, 'the value', given));
  return natural === 'uint8' && !holds(kind, netcdfType(natural)) ? 'int8' : natural;
}

export function toStrings(routine: string, given: unknown): string[] {
  const list: unknown =
    typeof given === 'string'
      ? [given]
      : typeof given === 'object' && given !== null && 'data' in given
        ? given.data
        : given;
  if (Array.isArray(list) && list.every((text) => typeof text === 'string' && !text.includes('\0'))) return [...list];
  throw invalid(routine, 'the value', 'strings with no NUL', given);
}

/** The options of `ncdfAttput`. */
export interface NcdfAttputOptions extends NcdfTypeOptions {
  /** Takes only so many of the values. */
  length?: number;
}

/** NCDF_ATTPUT: sets an attribute. With no type keyword it has the value's type, but a `_FillValue` its variable's. */
export function ncdfAttput(id: NcdfId, ...args: Owned<[name: string, value: NcdfValues], NcdfAttputOptions>): void {
  const routine = 'ncdfAttput';
  const [owner, [given, value], options] = ownerOf<[string, NcdfValues], NcdfAttputOptions>(routine, id, args, 2, {
    ...flagRules(TYPE_SWITCHES),
    length: COUNT,
  });
  const { storage } = use(routine, id, 'write');
  const name = checkedAttributeName(routine, given);
  let typeName =
    chosenSwitch(routine, options, TYPE_SWITCHES) ??
    (name === '_FillValue' && 'type' in owner ? owner.type.name : defaultType(routine, storage, value));
  if (typeName === 'string' && typeof value === 'string' && storage.kind !== 4) typeName = 'char';
  const type = storableType(routine, storage, typeName);
  const isBytes = typeof value === 'string' && /char|int8/.test(typeName);
  const all =
    typeName === 'string'
      ? toStrings(routine, value)
      : toValues(routine, 'the value', isBytes ? encodeUtf8(value) : value).data;
  check(routine, 'length', options.length ?? 0, integer(0, all.length));
  const values = all.slice(0, options.length);
  put(routine, id, owner, {
    name,
    type,
    values: Array.isArray(values) ? values : convertValues(routine, values, type.storage),
  });
}

/** NCDF_ATTGET: text, or an array even of one number. */
export function ncdfAttget(id: NcdfId, ...args: Owned<[name: string]>): AttributeValue {
  const [owner, [name]] = ownerOf<[string], object>('ncdfAttget', id, args, 1);
  const attribute = attributeOf('ncdfAttget', owner, name);
  const isBytes = use('ncdfAttget', id).idlTypes && /char|int8/.test(attribute.type.name);
  return isBytes ? bytesOf(attribute.values as TypedArray).slice() : attributeValue(attribute);
}

/** NCDF_ATTINQ: the stored type and length. For an attribute that is not there, UNKNOWN and 0. */
export function ncdfAttinq(id: NcdfId, ...args: Owned<[name: string]>): { datatype: string; length: number } {
  const [owner, [name]] = ownerOf<[string], object>('ncdfAttinq', id, args, 1);
  const found = owner.attributes.find((attribute) => attribute.name === name);
  return { datatype: found?.type.datatype ?? 'UNKNOWN', length: found?.values.length ?? 0 };
}

/** NCDF_ATTNAME: the name of the attribute with this number, or an empty string. */
export function ncdfAttname(id: NcdfId, ...args: Owned<[attnum: number]>): string {
  const [owner, [index]] = ownerOf<[number], object>('ncdfAttname', id, args, 1);
  check('ncdfAttname', 'the number', index, COUNT);
  return owner.attributes[index]?.name ?? '';
}

/** NCDF_ATTRENAME. */
export function ncdfAttrename(id: NcdfId, ...args: Owned<[oldname: string, newname: string]>): void {
  const routine = 'ncdfAttrename';
  const [owner, [oldName, given]] = ownerOf<[string, string], object>(routine, id, args, 2);
  const [old, name] = [attributeOf(routine, owner, oldName), checkedAttributeName(routine, given)];
  for (const each of [oldName, name]) refuseSpecial(routine, use(routine, id).storage, owner, each);
  renaming(routine, id, old, name, owner.attributes);
  owner.attributes = owner.attributes.map((attribute) => (attribute === old ? { ...old, name } : attribute));
}

/** NCDF_ATTDEL. */
export function ncdfAttdel(id: NcdfId, ...args: Owned<[name: string]>): void {
  const [owner, [name]] = ownerOf<[string], object>('ncdfAttdel', id, args, 1);
  const { session, storage } = use('ncdfAttdel', id, 'define');
  const old = attributeOf('ncdfAttdel', owner, name);
  refuseSpecial('ncdfAttdel', storage, owner, name);
  owner.attributes = owner.attributes.filter((attribute) => attribute !== old);
  session.isChanged = true;
}

type CopyOptions = { inGlobal?: Flag; outGlobal?: Flag };

/** NCDF_ATTCOPY: `(in, [invar,] name, out, [outvar,] options)`. Gives the id of the variable copied to, or -1 for global. */
export function ncdfAttcopy(from: NcdfId, ...args: (Varid | NcdfId | CopyOptions)[]): number {
  const routine = 'ncdfAttcopy';
  const at = args.findIndex((arg) => typeof arg === 'object');
  const [to, last] = [args[at] as NcdfId, args.at(-1)];
  const options = (args.length > at + 1 && typeof last === 'object' ? last : {}) as CopyOptions;
  checkOptions(routine, options, { inGlobal: FLAG, outGlobal: FLAG });
  check(
    routine,
    'the count of arguments before the output',
    at,
    integer(options.inGlobal ? 1 : 2, options.inGlobal ? 1 : 2),
  );
  const [source, target] = [use(routine, from).group, use(routine, to).group];
  const attribute = attributeOf(
    routine,
    options.inGlobal ? source : variableIn(routine, source, args[0] as Varid),
    args[at - 1] as string,
  );
  const owner = options.outGlobal ? target : variableIn(routine, target, args[at + 1] as Varid);
  put(routine, to, owner, { ...attribute });
  return target.variables.indexOf(owner as Variable);
}
