import { reverseAxis } from '../../core/reverse.js';
import type { IdlArray } from '../../core/array.js';
import { IdlError, invalid } from '../../core/errors.js';
import { MAX_RANK } from '../../core/limits.js';
import {
  ANYTHING,
  COUNT,
  FLAG,
  type Flag,
  type Rule,
  type Rules,
  TEXT,
  check,
  checkOptions,
  either,
  listOf,
} from '../../core/options.js';
import { type Reader, checkRange } from '../../io/reader.js';
import { type NumericType, type TypeSpecifier, isComplexType, resolveType } from '../../core/types.js';
import { type Expression, parseExpression } from './expression.js';
import { ENDIAN, type Endian, byteLengthOf, readField } from './field.js';

/** A whole number, or arithmetic on earlier scalar fields such as `'4 * (nx + 1)'`. */
export type TemplateSize = number | string;

/** One field of a template for `readBinary`. */
export interface TemplateField {
  name: string;
  /** An IDL type code or a type's name. */
  type: TypeSpecifier;
  /** Fastest first. A field with none is a scalar. */
  dims?: readonly TemplateSize[];
  /** The bytes from where the read began. By default a field follows the one before. */
  offset?: TemplateSize;
  /** The bytes from the end of the field before; it may be negative. */
  skip?: TemplateSize;
  /** Which axes to reverse: a flag for each. */
  reverse?: readonly Flag[];
  /** The byte order of this field alone. */
  endian?: Endian;
  /** Leaves the field out of the result. Later fields can still name it. */
  omit?: Flag;
}

/** The layout of a binary file: the plain-data counterpart of what BINARY_TEMPLATE makes. */
export interface BinaryTemplate {
  endian?: Endian;
  fields: readonly TemplateField[];
}

type FieldValue = IdlArray | number | bigint;
type ValueOf<Field extends TemplateField> = TemplateField extends Field
  ? FieldValue
  : Field extends { dims: readonly [unknown, ...unknown[]] } | { type: 6 | 9 | 'complex64' | 'complex128' }
    ? IdlArray
    : Field extends { dims: unknown }
      ? FieldValue
      : Field['type'] extends 14 | 15 | 'int64' | 'uint64'
        ? bigint
        : number;

/** The fields by name. A real scalar is a plain number or bigint. */
export type TemplateResult<Template extends BinaryTemplate> = {
  [Field in Template['fields'][number] as Field extends { omit: true | 1 } ? never : Field['name']]: ValueOf<Field>;
};

const SIZE = either(COUNT, TEXT);
const SIGNED_SIZE: Rule = either(['a whole number', Number.isSafeInteger], TEXT);
const TEMPLATE_RULES: Rules<BinaryTemplate> = { endian: ENDIAN, fields: ANYTHING };
const FIELD_RULES: Rules<TemplateField> = {
  name: TEXT,
  type: ANYTHING,
  dims: listOf(SIZE),
  offset: SIZE,
  skip: SIGNED_SIZE,
  reverse: listOf(FLAG),
  endian: ENDIAN,
  omit: FLAG,
};

/** A field that has been checked, with its expressions parsed. */
export interface PlannedField extends Pick<TemplateField, 'name' | 'reverse' | 'endian' | 'omit'> {
  type: NumericType;
  dims: Expression[];
  position: Expression;
  isAbsolute: boolean;
}

/** Checks the whole template, so that a mistake in it shows before anything is read. */
export function planTemplate(template: BinaryTemplate): PlannedField[] {
  checkOptions('readBinary: template', template, TEMPLATE_RULES);
  const { fields } = template;
  check('readBinary', 'template.fields', fields, [
    'a list of one field or more',
    (list) => Array.isArray(list) && list.length > 0,
  ]);
  const names = new Set<string>();
  const scalars = new Set<string>();
  return fields.map((field, i) => {
    checkOptions(`readBinary: template field ${i}`, field, FIELD_RULES);
    const { name, dims = [], offset, skip, reverse, endian = template.endian, omit } = field;
    if (!name || names.has(name)) throw invalid('readBinary', `the name of field ${i}`, 'a new name', name);
    const context = `readBinary: field ${name}`;
    const type = resolveType(context, 'type', field.type);
    if (dims.length > MAX_RANK) throw invalid(context, 'dims', `at most ${MAX_RANK} long`, dims);
    if (reverse && reverse.length !== dims.length) throw invalid(context, 'reverse', 'a flag for each axis', reverse);
    if (offset !== undefined && skip !== undefined) {
      throw new IdlError('INVALID_ARGUMENT', `${context}: give offset or skip, not both`);
    }
    const parse = (size: TemplateSize): Expression =>
      typeof size === 'number' ? () => size : parseExpression(context, size, scalars);
    const sizes = { dims: Array.from(dims, parse), position: parse(offset ?? skip ?? 0) };
    names.add(name);
    if (dims.length === 0 && !isComplexType(type)) scalars.add(name);
    return { name, type, reverse, endian, omit, ...sizes, isAbsolute: offset !== undefined };
  });
}

/** Reads the fields from `start` on. `end` is where the last one ends. */
export async function readTemplate(
  reader: Reader,
  fields: readonly PlannedField[],
  start: number,
): Promise<{ value: Record<string, FieldValue>; end: number }> {
  const values = new Map<string, FieldValue>();
  const valueOf = (name: string): number => Number(values.get(name));
  let end = start;
  for (const { name, type, endian, omit, reverse, ...planned } of fields) {
    const offset = (planned.isAbsolute ? start : end) + planned.position(valueOf);
    const dims = planned.dims.map((length) => length(valueOf));
    if (![offset, ...dims].every(COUNT[1])) {
      const place = `field ${name} comes out at offset ${offset} with dims [${dims.join(', ')}]`;
      throw new IdlError('CORRUPT', `${reader.name}: ${place}; check the template's types and byte order`);
    }
    const field = { offset, type, dims, endian };
    checkRange(reader, offset, byteLengthOf(field), `field ${name}`);
    end = offset + byteLengthOf(field);
    if (omit && dims.length > 0) continue;
    const array = await readField(reader, field, `field ${name}`);
    for (const axis of dims.keys()) if (reverse?.[axis]) reverseAxis(array, axis);
    values.set(name, dims.length === 0 && !array.complex ? array.data[0] : array);
  }
  const kept = fields.filter(({ omit }) => !omit);
  return { value: Object.fromEntries(kept.map(({ name }) => [name, values.get(name) as FieldValue])), end };
}
