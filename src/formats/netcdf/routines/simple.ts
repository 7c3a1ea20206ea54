// NCDF_GET, NCDF_PUT and NCDF_LIST, which each do a whole job in one call.
import { platform } from '#platform';
import { isIdlArray } from '../../../core/array.js';
import type { AttributeValue, VariableData } from '../../contents.js';
import { IdlError, invalid } from '../../../core/errors.js';
import { ANYTHING, FLAG, type Flag, RECORD, TEXT, checkOptions, listOf } from '../../../core/options.js';
import { type Target, isPath } from '../../../io/sink.js';
import type { Source } from '../../../io/source.js';
import { type Attributed, attributeValue, dimsOf } from '../model.js';
import { type NcdfValues, defaultType, ncdfAttput } from './attributes.js';
import { TYPE_SWITCHES, ncdfDimdef, ncdfDimid, ncdfDiminq, ncdfVardef, ncdfVarid, variableIn } from './definitions.js';
import {
  CREATE_RULES,
  type NcdfCreateOptions,
  type NcdfFile,
  ncdfControl,
  ncdfCreate,
  ncdfOpen,
  use,
} from './handles.js';
import { ncdfVarget, ncdfVarput } from './values.js';

/** A variable, as `ncdfGet` gives it. */
export interface NcdfEntry<Value = VariableData, AttributeKind = AttributeValue> {
  value: Value;
  /** Fastest first. */
  dimNames: string[];
  attributes: Record<string, AttributeKind>;
}

function attributesOf({ attributes }: Attributed): Record<string, AttributeValue> {
  return Object.fromEntries(attributes.map((attribute) => [attribute.name, attributeValue(attribute)]));
}

async function reading<Result>(source: Source, work: (file: NcdfFile) => Promise<Result>): Promise<Result> {
  const file = await ncdfOpen(source);
  return work(file).finally(() => file.close());
}

/** NCDF_GET: the named variables of the root group, or all of them, with the global attributes. */
export function ncdfGet(
  source: Source,
  names?: string | readonly string[],
): Promise<{ variables: Record<string, NcdfEntry>; attributes: Record<string, AttributeValue> }> {
  return reading(source, async (file) => {
    const { group } = use('ncdfGet', file);
    const entries: [string, NcdfEntry][] = [];
    for (const variable of names === undefined
      ? group.variables
      : [names].flat().map((name) => variableIn('ncdfGet', group, name))) {
      const value = await ncdfVarget(file, variable.name);
      entries.push([
        variable.name,
        { value, dimNames: variable.dimensions.map(({ name }) => name), attributes: attributesOf(variable) },
      ]);
    }
    return { variables: Object.fromEntries(entries), attributes: attributesOf(group) };
  });
}

/** What `ncdfList` says of a file. */
export interface NcdfListing {
  dimensions: { name: string; size: number; unlimited: boolean }[];
  variables: ({ name: string; datatype: string; dims: number[] } & Omit<NcdfEntry, 'value'>)[];
  attributes: Record<string, AttributeValue>;
}

/** NCDF_LIST: what the root group holds, as data. `idlkit info` prints it. */
export function ncdfList(source: Source): Promise<NcdfListing> {
  return reading(source, async (file) => {
    const { group } = use('ncdfList', file);
    return {
      dimensions: group.dimensions.map(({ name, length, isUnlimited }) => ({
        name,
        size: length,
        unlimited: isUnlimited,
      })),
      variables: group.variables.map((variable) => ({
        name: variable.name,
        datatype: variable.type.datatype,
        dims: dimsOf(variable),
        dimNames: variable.dimensions.map(({ name }) => name),
        attributes: attributesOf(variable),
      })),
      attributes: attributesOf(group),
    };
  });
}

type NewEntry = Partial<NcdfEntry<NcdfValues, NcdfValues>>;

function define(file: NcdfFile, name: string, entry: NewEntry): void {
  checkOptions(`ncdfPut: variable ${name}`, entry, { value: ANYTHING, dimNames: listOf(TEXT), attributes: RECORD });
  const { value, dimNames = [], attributes = {} } = entry;
  if (ncdfVarid(file, name) < 0) {
    if (value === undefined) throw new IdlError('INVALID_ARGUMENT', `ncdfPut: the new variable ${name} needs a value`);
    const type = defaultType('ncdfPut', use('ncdfPut', file).storage, value as NcdfValues);
    const dims = isIdlArray(value)
      ? value.dims
      : typeof value === 'object'
        ? [value.length]
        : type === 'char'
          ? [new TextEncoder().encode(value as string).length]
          : [];
    if (entry.dimNames && dimNames.length !== dims.length)
      throw invalid('ncdfPut', `the dimNames of ${name}`, `${dims.length} names`, dimNames);
    const ids = dims.map((length, axis) => {
      const dimension = dimNames[axis] ?? `${name}_${axis}`;
      const id = ncdfDimid(file, dimension);
      const isUnlimited = use('ncdfPut', file).group.dimensions.some((other) => other.id === id && other.isUnlimited);
      if (id >= 0 && !isUnlimited && ncdfDiminq(file, id).size !== length)
        throw invalid('ncdfPut', `${name}'s length along ${dimension}`, String(ncdfDiminq(file, id).size), length);
      return id >= 0 ? id : ncdfDimdef(file, dimension, length, { unlimited: length === 0 });
    });
    ncdfVardef(file, name, ids, {
      [Object.entries(TYPE_SWITCHES).find(([, meaning]) => meaning === type)?.[0] as string]: true,
    });
  }
  for (const [key, attribute] of Object.entries(attributes)) ncdfAttput(file, name, key, attribute);
}

/** NCDF_PUT: adds variables and attributes to a file, or replaces their values. The file is made if it is not there, or with `new`. */
export async function ncdfPut(
  target: Target,
  contents: { variables?: Record<string, NewEntry>; attributes?: Record<string, NcdfValues> },
  given: NcdfCreateOptions & { new?: Flag } = {},
): Promise<Uint8Array | undefined> {
  checkOptions('ncdfPut: the contents', contents, { variables: RECORD, attributes: RECORD });
  checkOptions('ncdfPut', given, { ...CREATE_RULES, new: FLAG });
  const [{ variables = {}, attributes = {} }, { new: isNew, ...options }] = [contents, given];
  const isUpdate = !isNew && isPath(target) && platform.statFile(target) !== undefined;
  const file = isUpdate ? await ncdfOpen(target, { write: true }) : await ncdfCreate(target, options);
  try {
    if (isUpdate) await ncdfControl(file, { redef: true });
    for (const [name, entry] of Object.entries(variables)) define(file, name, entry);
    for (const [name, value] of Object.entries(attributes)) ncdfAttput(file, name, value, { global: true });
    await ncdfControl(file, { endef: true });
    for (const [name, { value }] of Object.entries(variables))
      if (value !== undefined) await ncdfVarput(file, name, value);
  } catch (error) {
    await ncdfControl(file, { abort: true }).catch(() => undefined);
    throw error;
  }
  return file.close();
}
