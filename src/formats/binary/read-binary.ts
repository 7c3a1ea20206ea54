import { type IdlArray, toDims } from '../../core/array.js';
import { IdlError } from '../../core/errors.js';
import { ANYTHING, COUNT, type Rules, checkOptions } from '../../core/options.js';
import type { Reader } from '../../io/reader.js';
import type { Source } from '../../io/source.js';
import { type NumericType, type TypeSpecifier, resolveType, sizeOf } from '../../core/types.js';
import { InputUnit } from '../../io/units.js';
import { ENDIAN, type Endian, byteLengthOf, readField } from './field.js';
import { OPENR_RULES, type OpenrOptions, openInput } from './open-units.js';
import { type BinaryTemplate, type TemplateResult, planTemplate, readTemplate } from './template.js';

/** The options of `readBinary`. */
export interface ReadBinaryOptions extends OpenrOptions {
  /** The bytes to pass over first, from the start of a source or from a unit's position. */
  dataStart?: number;
  /** An IDL type code or a type's name; bytes by default. */
  dataType?: TypeSpecifier;
  /** The dimensions, fastest first. 0 reads a scalar; -1, the default, reads to the end of the file. */
  dataDims?: number | ArrayLike<number>;
  endian?: Endian;
}

/** The options of `readBinary` with a template. */
export interface ReadTemplateOptions<Template extends BinaryTemplate = BinaryTemplate> extends OpenrOptions {
  template: Template;
}

type AllOptions = ReadBinaryOptions & Partial<ReadTemplateOptions>;

const RULES: Rules<AllOptions> = {
  ...OPENR_RULES,
  dataStart: COUNT,
  dataType: ANYTHING,
  dataDims: ANYTHING,
  endian: ENDIAN,
  template: ANYTHING,
};

/** A read that has been checked. It begins at `start`, and tells where it ended. */
type Plan = (reader: Reader, start: number) => Promise<{ value: unknown; end: number }>;

/** The dimensions meant by DATA_DIMS; undefined for "to the end". */
function requestedDims(dataDims: number | ArrayLike<number>): number[] | undefined {
  const only = typeof dataDims === 'object' && dataDims?.length === 1 ? dataDims[0] : dataDims;
  if (only === -1) return undefined;
  return only === 0 ? [] : toDims('readBinary', [dataDims]);
}

function countToEnd({ name, size }: Reader, offset: number, type: NumericType): number {
  if (offset > size)
    throw new IdlError('TRUNCATED', `${name}: the data starts at ${offset}, but the file ends at ${size}`);
  const count = (size - offset) / sizeOf(type);
  if (Number.isInteger(count)) return count;
  const problem = `the ${size - offset} bytes from offset ${offset} are not a whole number of ${type} values`;
  throw new IdlError('TRUNCATED', `${name}: ${problem}; check dataType and dataStart, or give dataDims`);
}

function planRead(options: AllOptions): Plan {
  const { template, dataStart = 0, dataType = 1, dataDims = -1, endian } = options;
  if (template !== undefined) {
    const clash = (['dataStart', 'dataType', 'dataDims', 'endian'] as const).find(
      (name) => options[name] !== undefined,
    );
    if (clash) throw new IdlError('INVALID_ARGUMENT', `readBinary: template cannot be combined with ${clash}`);
    const fields = planTemplate(template);
    return (reader, start) => readTemplate(reader, fields, start);
  }
  const type = resolveType('readBinary', 'dataType', dataType);
  const dims = requestedDims(dataDims);
  return async (reader, start) => {
    const offset = start + dataStart;
    const field = { offset, type, endian, dims: dims ?? [countToEnd(reader, offset, type)] };
    return { value: await readField(reader, field, 'the data'), end: offset + byteLengthOf(field) };
  };
}

/**
 * READ_BINARY: reads one array from a source, or from a unit's position, which then moves past it.
 *
 * @example
 * ```ts
 * const words = await readBinary('scan.dat', { dataType: 3, endian: 'big' });
 * ```
 */
export function readBinary(source: Source | InputUnit, options?: ReadBinaryOptions): Promise<IdlArray>;
/** READ_BINARY: reads the fields that a template describes. */
export function readBinary<const Template extends BinaryTemplate>(
  source: Source | InputUnit,
  options: ReadTemplateOptions<Template>,
): Promise<TemplateResult<Template>>;
export async function readBinary(source: Source | InputUnit, options: AllOptions = {}): Promise<unknown> {
  checkOptions('readBinary', options, RULES);
  const read = planRead(options);
  if (!(source instanceof InputUnit)) {
    const reader = await openInput('readBinary', source, options);
    return read(reader, 0)
      .then(({ value }) => value)
      .finally(() => reader.close());
  }
  if (options.compress) throw new IdlError('INVALID_ARGUMENT', 'readBinary: for a unit, give compress to openr');
  return source.enqueue(async () => {
    const { value, end } = await read(source.reader, source.position);
    source.position = end;
    return value;
  });
}
