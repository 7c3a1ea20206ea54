// The CDF routines for attributes. An entry of a global attribute goes by its number, and any other by its variable.
import { isIdlArray } from '../../../core/array.js';
import type { AttributeValue } from '../../contents.js';
import { type Values, chosenSwitch, convertValues, naturalType, toValues } from '../../../core/conversion.js';
import { IdlError, invalid, listNames } from '../../../core/errors.js';
import { encodeUtf8 } from '../../../core/fields.js';
import { FLAG, type Flag, type Rules, check, checkOptions, flagRules, integer } from '../../../core/options.js';
import type { CdfFile } from '../file.js';
import { type Attribute, type Entry, entryCount, variablesOf } from '../model.js';
import { CDF_TYPES, type CdfType, STRING_SEPARATOR, cdfTypeNamed, isPair, isText } from '../types.js';
import { entryValue } from '../values.js';
import { type Cdf, type ZvariableOption, checkNewName, fileOf, named, variableOf } from './handles.js';

export const TYPE_SWITCHES = {
  cdfByte: 'CDF_BYTE',
  cdfChar: 'CDF_CHAR',
  cdfUchar: 'CDF_UCHAR',
  cdfInt1: 'CDF_INT1',
  cdfInt2: 'CDF_INT2',
  cdfInt4: 'CDF_INT4',
  cdfInt8: 'CDF_INT8',
  cdfUint1: 'CDF_UINT1',
  cdfUint2: 'CDF_UINT2',
  cdfUint4: 'CDF_UINT4',
  cdfReal4: 'CDF_REAL4',
  cdfFloat: 'CDF_FLOAT',
  cdfReal8: 'CDF_REAL8',
  cdfDouble: 'CDF_DOUBLE',
  cdfEpoch: 'CDF_EPOCH',
  cdfEpoch16: 'CDF_EPOCH16',
  cdfLongEpoch: 'CDF_EPOCH16',
  cdfTimeTt2000: 'CDF_TIME_TT2000',
};

/** At most one may be set. */
export type CdfTypeOptions = Partial<Record<keyof typeof TYPE_SWITCHES, Flag>>;

/** What can be stored in a variable or an attribute of a CDF. */
export type CdfValues = Values | string | readonly string[];

type Which = number | string;

const Z_RULES: Rules<ZvariableOption> = { zvariable: FLAG };

/** EPOCH16 values are a complex array, or numbers in pairs. */
export function numbersFor(routine: string, type: CdfType, given: unknown): ReturnType<typeof toValues> {
  const isComplex = isIdlArray(given) && given.complex && isPair(type);
  const { data, dims } = toValues(
    routine,
    'the value',
    isComplex ? { data: given.data, dims: [2, ...given.dims] } : given,
  );
  if (isPair(type) && data.length % 2 !== 0)
    throw invalid(routine, 'the value', 'pairs of seconds and picoseconds', given);
  return { data: convertValues(routine, data, type.storage), dims };
}

function attributeOf(routine: string, { model: { attributes } }: CdfFile, which: Which): Attribute {
  const found = typeof which === 'number' ? attributes[which] : named(attributes, which);
  if (found) return found;
  throw new IdlError(
    'NOT_FOUND',
    `${routine}: there is no attribute ${which}; they are ${listNames(attributes.map(({ name }) => name))}`,
  );
}

/** The map that holds an entry, and its key there. */
function slotOf(
  routine: string,
  file: CdfFile,
  attribute: Attribute,
  entry: Which,
  options: ZvariableOption,
): [Map<unknown, Entry>, unknown] {
  if (!attribute.isGlobal) return [variableOf(routine, file, entry, options).entries, attribute];
  check(routine, `the entry of the global attribute ${attribute.name}`, entry, integer(0, 2 ** 31 - 1));
  return [attribute.entries, entry];
}

/** CDF_ATTCREATE: a new attribute, global unless `variableScope` is set. Gives its number. */
export function cdfAttcreate(
  id: Cdf,
  name: string,
  options: { globalScope?: Flag; variableScope?: Flag } = {},
): number {
  const file = fileOf('cdfAttcreate', id, true);
  checkOptions('cdfAttcreate', options, { globalScope: FLAG, variableScope: FLAG });
  checkNewName('cdfAttcreate', name, file.model.attributes);
  const isGlobal = chosenSwitch('cdfAttcreate', options, { globalScope: true, variableScope: false }) ?? true;
  file.isChanged = true;
  return file.model.attributes.push({ name, isGlobal, entries: new Map() }) - 1;
}

/** CDF_ATTPUT: sets an entry. With no type keyword it has the value's type. */
export function cdfAttput(
  id: Cdf,
  attribute: Which,
  entry: Which,
  value: CdfValues,
  options: CdfTypeOptions & ZvariableOption = {},
): void {
  const routine = 'cdfAttput';
  const file = fileOf(routine, id, true);
  checkOptions(routine, options, { ...flagRules(TYPE_SWITCHES), ...Z_RULES });
  const [entries, key] = slotOf(routine, file, attributeOf(routine, file, attribute), entry, options);
  const isStrings = [value].flat().every((each) => typeof each === 'string');
  const natural = (): CdfType | undefined => {
    if (isStrings || (isIdlArray(value) && value.complex)) return cdfTypeNamed(isStrings ? 'CDF_CHAR' : 'CDF_EPOCH16');
    const storage = naturalType(value, toValues(routine, 'the value', value));
    return CDF_TYPES.find((type) => type.storage === (storage === 'uint64' ? 'int64' : storage));
  };
  const type = (cdfTypeNamed(chosenSwitch(routine, options, TYPE_SWITCHES)) ?? natural()) as CdfType;
  const values =
    isStrings && isText(type)
      ? encodeUtf8([value].flat().join(STRING_SEPARATOR) || '\0')
      : numbersFor(routine, type, value).data.slice();
  if (values.length === 0) throw invalid(routine, 'the value', 'at least one', value);
  entries.set(key, { type, values });
  file.isChanged = true;
}

/** CDF_ATTGET: an entry's value, which is text or an array even of one number, with its type and count. */
export function cdfAttget(
  id: Cdf,
  attribute: Which,
  entry: Which,
  options: ZvariableOption = {},
): { value: AttributeValue; cdfType: string; count: number } {
  const file = fileOf('cdfAttget', id);
  checkOptions('cdfAttget', options, Z_RULES);
  const owner = attributeOf('cdfAttget', file, attribute);
  const [entries, key] = slotOf('cdfAttget', file, owner, entry, options);
  const found = entries.get(key);
  const others = owner.isGlobal
    ? `; its entries are ${listNames([...owner.entries.keys()].sort((a, b) => a - b).map(String))}`
    : '';
  if (!found) throw new IdlError('NOT_FOUND', `cdfAttget: attribute ${owner.name} has no entry ${entry}${others}`);
  return {
    value: entryValue({ ...found, values: id.present(found.values) }),
    cdfType: found.type.name,
    count: entryCount(found),
  };
}

/** CDF_ATTEXISTS: whether there is such an attribute, or such an entry of it. */
export function cdfAttexists(id: Cdf, attribute: Which, entry?: Which, options: ZvariableOption = {}): boolean {
  const file = fileOf('cdfAttexists', id);
  checkOptions('cdfAttexists', options, Z_RULES);
  try {
    const owner = attributeOf('cdfAttexists', file, attribute);
    if (entry === undefined) return true;
    if (owner.isGlobal) return owner.entries.has(entry as number);
    return variableOf('cdfAttexists', file, entry, options).entries.has(owner);
  } catch (error) {
    if (error instanceof IdlError && error.code === 'NOT_FOUND') return false;
    throw error;
  }
}

/** CDF_ATTINQ: the name and scope, and the highest number of a global or rVariable entry and of a zVariable entry, or -1. */
export function cdfAttinq(
  id: Cdf,
  attribute: Which,
): { name: string; scope: 'GLOBAL_SCOPE' | 'VARIABLE_SCOPE'; maxentry: number; maxzentry: number } {
  const file = fileOf('cdfAttinq', id);
  const found = attributeOf('cdfAttinq', file, attribute);
  const [r, maxzentry] = [false, true].map((isZ) =>
    variablesOf(file.model, isZ).findLastIndex(({ entries }) => entries.has(found)),
  );
  return {
    name: found.name,
    scope: found.isGlobal ? 'GLOBAL_SCOPE' : 'VARIABLE_SCOPE',
    maxentry: [...found.entries.keys()].reduce((a, b) => Math.max(a, b), r),
    maxzentry,
  };
}

/** CDF_ATTNUM: an attribute's number, or -1. */
export function cdfAttnum(id: Cdf, name: string): number {
  const { attributes } = fileOf('cdfAttnum', id).model;
  return attributes.indexOf(named(attributes, name) as Attribute);
}

/** CDF_ATTRENAME. */
export function cdfAttrename(id: Cdf, attribute: Which, name: string): void {
  const file = fileOf('cdfAttrename', id, true);
  const found = attributeOf('cdfAttrename', file, attribute);
  checkNewName(
    'cdfAttrename',
    name,
    file.model.attributes.filter((other) => other !== found),
  );
  found.name = name;
  file.isChanged = true;
}

/** CDF_ATTDELETE: removes an entry, or the whole attribute. */
export function cdfAttdelete(id: Cdf, attribute: Which, entry?: Which, options: ZvariableOption = {}): void {
  const file = fileOf('cdfAttdelete', id, true);
  checkOptions('cdfAttdelete', options, Z_RULES);
  const found = attributeOf('cdfAttdelete', file, attribute);
  if (entry === undefined) file.model.attributes = file.model.attributes.filter((other) => other !== found);
  else {
    const [entries, key] = slotOf('cdfAttdelete', file, found, entry, options);
    if (!entries.delete(key))
      throw new IdlError('NOT_FOUND', `cdfAttdelete: attribute ${found.name} has no entry ${entry}`);
  }
  file.isChanged = true;
}
