// The type keywords, and attributes as the routines take and give them.
import { isIdlArray } from '../../../core/array.js';
import { type Values, chosenSwitch, convertValues, naturalType, toValues } from '../../../core/conversion.js';
import type { AttributeValue } from '../../contents.js';
import { IdlError, invalid, listNames } from '../../../core/errors.js';
import { type Flag, type Rules, check, flagRules, integer } from '../../../core/options.js';
import { LONGEST_VDATA_NAME, checkName, encodeLatin1 } from '../names.js';
import type { Attribute } from '../objects.js';
import { attributeValue } from '../values.js';
import { CODE, type HdfType, isText, typeFor, typeOfCode } from '../types.js';
import { MAX_RECORD_BYTES } from '../vdata.js';
import type { HdfFile } from './handles.js';

const TYPE_SWITCHES = {
  byte: CODE.uint8,
  int: CODE.int16,
  short: CODE.int16,
  uint: CODE.uint16,
  long: CODE.int32,
  ulong: CODE.uint32,
  float: CODE.float32,
  double: CODE.float64,
  string: CODE.char8,
  dfntChar: CODE.char8,
  dfntChar8: CODE.char8,
  dfntUchar8: CODE.uchar8,
  dfntInt8: CODE.int8,
  dfntInt16: CODE.int16,
  dfntInt32: CODE.int32,
  dfntUint8: CODE.uint8,
  dfntUint16: CODE.uint16,
  dfntUint32: CODE.uint32,
  dfntFloat32: CODE.float32,
  dfntFloat64: CODE.float64,
};

/** At most one may be set. */
export type HdfTypeOptions = Partial<Record<keyof typeof TYPE_SWITCHES, Flag>>;

export const TYPE_RULES: Rules<HdfTypeOptions> = /* @__PURE__ */ flagRules(TYPE_SWITCHES);

export function chosenType(routine: string, options: HdfTypeOptions): HdfType | undefined {
  return typeOfCode(chosenSwitch(routine, options, TYPE_SWITCHES) ?? 0);
}

/** The count is optional. */
export type CountAndType = [count?: number, options?: HdfTypeOptions] | [options: HdfTypeOptions];

export function splitCount(args: CountAndType): [number | undefined, HdfTypeOptions] {
  return typeof args[0] === 'object' ? [undefined, args[0]] : [args[0], args[1] ?? {}];
}

/** An empty string is stored as one NUL, since an attribute cannot be empty. */
export function makeAttribute(
  routine: string,
  name: string,
  given: Values | string,
  chosen?: HdfType,
  count?: number,
): Attribute {
  checkName(routine, "the attribute's name", name, LONGEST_VDATA_NAME);
  const isString = typeof given === 'string';
  const array = isString
    ? { data: encodeLatin1(routine, 'the text', given || '\0'), dims: [] }
    : toValues(routine, 'the values', given);
  const type = chosen ?? typeFor(routine, isString ? 'char' : naturalType(given, array));
  if (isString && type.storage !== 'uint8' && type.storage !== 'int8')
    throw invalid(routine, `the values of ${type.hdfType}`, 'numbers', given);
  if (isText(type) && isIdlArray(given) && given.dims.length > 1)
    throw invalid(routine, "the text's dims", 'those of a list', given.dims);
  check(routine, 'the count', count ?? array.data.length, integer(1, Math.max(1, array.data.length)));
  const values = convertValues(routine, array.data.subarray(0, count), type.storage);
  if (values.byteLength > MAX_RECORD_BYTES)
    throw new IdlError(
      'LIMIT',
      `${routine}: an attribute holds at most ${MAX_RECORD_BYTES} bytes, found ${values.byteLength}`,
    );
  return { name, type, values };
}

/** An attribute of an HDF4 object, with its type and its values. */
export interface HdfAttributeInfo {
  name: string;
  /** Text, or an array even of one number. */
  data: AttributeValue;
  count: number;
  /** IDL's word, such as INT, and HDF's, such as DFNT_INT16. */
  type: string;
  hdfType: string;
}

export function attributeInfo(
  routine: string,
  owner: HdfFile,
  attributes: Attribute[],
  which: number | string,
): HdfAttributeInfo {
  const attribute = typeof which === 'number' ? attributes[which] : attributes.find(({ name }) => name === which);
  if (!attribute)
    throw new IdlError(
      'NOT_FOUND',
      `${routine}: there is no attribute ${which}; they are ${listNames(attributes.map(({ name }) => name))}`,
    );
  const { name, type, values } = attribute;
  return {
    name,
    data: attributeValue({ ...attribute, values: owner.present(values) }),
    count: values.length,
    type: type.idlType,
    hdfType: type.hdfType,
  };
}
