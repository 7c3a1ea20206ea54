// The HDF_VD routines that move records. Fields of one type come as an array of it, and mixed ones as packed bytes.
import { copySwapped } from '../../../../bindings/byte-swap.js';
import type { IdlArray } from '../../../core/array.js';
import { withInnerAxis } from '../../../core/blocks.js';
import { type Values, convertValues, toValues } from '../../../core/conversion.js';
import { IdlError, invalid } from '../../../core/errors.js';
import { ANYTHING, COUNT, check, checkOptions, integer } from '../../../core/options.js';
import { type RealType, allocate, bytesOf, sizeOf, typeOf, viewAs } from '../../../core/types.js';
import { TAG } from '../container.js';
import { encodeLatin1 } from '../names.js';
import { MAX_RECORD_BYTES, type VdataField, fieldBytes, packedFields, recordBytes } from '../vdata.js';
import { fileOf } from './handles.js';
import { type HdfInterlaceOptions, HdfVdata, INTERLACE_RULES, chosenInterlace, fieldIndex, fieldNames } from './vd.js';

const MOST_FIELDS = 256;

/** How many records of a Vdata, and in what order. */
export interface HdfRecordOptions extends HdfInterlaceOptions {
  /** By default all that remain, or all that the data holds. */
  nrecords?: number;
}

/** Records in a buffer. */
interface Table {
  bytes: Uint8Array;
  fields: VdataField[];
  records: number;
  interlace: number;
}

function commonType(fields: VdataField[]): RealType | undefined {
  return new Set(fields.map(({ type }) => type.storage)).size === 1 ? fields[0].type.storage : undefined;
}

/** Moves one field between a table and a buffer of that field alone. */
function moveField(table: Table, field: VdataField, direction: 'to' | 'from', column: Uint8Array): void {
  const size = fieldBytes(field);
  const isPacked = table.interlace === 1 || table.fields.length === 1;
  const [first, stride] = isPacked ? [field.offset * table.records, size] : [field.offset, recordBytes(table)];
  if (isPacked)
    return direction === 'to'
      ? column.set(table.bytes.subarray(first, first + column.length))
      : table.bytes.set(column, first);
  for (let at = first, done = 0; done < column.length; at += stride) {
    for (let i = 0; i < size; i++, done++) {
      if (direction === 'to') column[done] = table.bytes[at + i];
      else table.bytes[at + i] = column[done];
    }
  }
}

/** HDF_VD_SEEK: sets the next record to be read or written. The count of records is the place to append. */
export function hdfVdSeek(vd: HdfVdata, record: number): void {
  fileOf('hdfVdSeek', vd, HdfVdata);
  check('hdfVdSeek', 'the record', record, integer(0, vd.vdata.records));
  vd.position = record;
}

/** HDF_VD_READ: the next records, as [values in a record, records], or [records] if there is one value in each. */
export async function hdfVdRead(
  vd: HdfVdata,
  options: HdfRecordOptions & { fields?: string | readonly string[] } = {},
): Promise<IdlArray> {
  const routine = 'hdfVdRead';
  const { objects, queue } = fileOf(routine, vd, HdfVdata);
  const { vdata, position } = vd;
  checkOptions(routine, options, {
    ...INTERLACE_RULES,
    fields: ANYTHING,
    nrecords: integer(0, vdata.records - position),
  });
  const stored =
    options.fields === undefined
      ? vdata.fields
      : fieldNames(routine, options.fields).map((name) => vdata.fields[fieldIndex(routine, vdata, name)]);
  const { nrecords: records = vdata.records - position } = options;
  const [fields, interlace, header] = [packedFields(stored), chosenInterlace(routine, options) ?? 0, { ...vdata }];
  vd.position += records;
  const columns = await queue.run(async () => {
    const all = [];
    for (const field of stored)
      all.push(
        await objects.readField(
          header,
          field,
          withInnerAxis({ start: [position], count: [records], stride: [1] }, field.order),
        ),
      );
    return all;
  });
  const table = { bytes: allocate(routine, 'uint8', records * recordBytes({ fields })), fields, records, interlace };
  for (const [i, field] of fields.entries()) moveField(table, field, 'from', bytesOf(columns[i]));
  const type = commonType(fields) ?? 'uint8';
  const width = recordBytes(table) / sizeOf(type);
  const dims = width === 1 ? [records] : interlace === 0 ? [width, records] : [records, width];
  return { data: vd.owner.present(viewAs(type, table.bytes.buffer, 0, width * records)), dims };
}

/** The fields in the order of the caller's data. Those of the first write become the Vdata's. */
function writtenFields(routine: string, { vdata, defined }: HdfVdata, names: string[]): VdataField[] {
  const known = vdata.fields.length > 0 ? new Map(vdata.fields.map((field) => [field.name, field])) : defined;
  const unknown = names.find((name) => !known.has(name));
  if (unknown !== undefined)
    throw new IdlError(
      'NOT_FOUND',
      `${routine}: there is no field ${unknown}; a new Vdata's are defined by hdfVdFdefine`,
    );
  if (new Set(names).size !== names.length || names.length < vdata.fields.length)
    throw invalid(routine, 'the fields', 'all those of the Vdata, each once', names);
  const fields = packedFields(names.map((name) => known.get(name) as VdataField));
  if (recordBytes({ fields }) <= MAX_RECORD_BYTES && fields.length <= MOST_FIELDS) return fields;
  throw new IdlError('LIMIT', `${routine}: a record holds at most ${MOST_FIELDS} fields and ${MAX_RECORD_BYTES} bytes`);
}

/** HDF_VD_WRITE: writes records at the current one. Mixed types are given as packed little-endian bytes. */
export async function hdfVdWrite(
  vd: HdfVdata,
  fieldList: string | readonly string[],
  values: Values | string,
  options: HdfRecordOptions = {},
): Promise<void> {
  const routine = 'hdfVdWrite';
  const { objects, queue } = fileOf(routine, vd, HdfVdata, true);
  checkOptions(routine, options, { ...INTERLACE_RULES, nrecords: COUNT });
  const { vdata, position } = vd;
  if (vdata.values)
    throw new IdlError(
      'INVALID_ARGUMENT',
      `${routine}: Vdata ${vdata.name} holds an attribute or a length, which has its own routine`,
    );
  if (vdata.interlace === 1 && vdata.records > 0)
    throw new IdlError('UNSUPPORTED', `${routine}: a Vdata with no interlace is written once, whole`);
  const fields = writtenFields(routine, vd, fieldNames(routine, fieldList));
  const { data } = toValues(
    routine,
    'the data',
    typeof values === 'string' ? encodeLatin1(routine, 'the text', values) : values,
  );
  const type = commonType(fields);
  if (!type && typeOf(data) !== 'uint8')
    throw invalid(routine, 'the data of fields of several types', 'packed bytes', data);
  const bytes = bytesOf(type ? convertValues(routine, data, type) : data);
  const size = recordBytes({ fields });
  const { nrecords: records = bytes.length / size } = options;
  if (!Number.isInteger(records) || records * size > bytes.length) {
    throw new IdlError(
      'INVALID_ARGUMENT',
      `${routine}: the data's ${bytes.length} bytes are not ${options.nrecords ?? 'a whole number of'} records of ${size}`,
    );
  }
  objects.container.needRoom(records * size);

  const given = { bytes, fields, records, interlace: chosenInterlace(routine, options) ?? 0 };
  const table = {
    bytes: allocate(routine, 'uint8', records * size),
    fields: vdata.fields.length > 0 ? vdata.fields : fields,
    records,
    interlace: vdata.interlace,
  };
  for (const field of table.fields) {
    const column = new Uint8Array(records * fieldBytes(field));
    moveField(given, fields.find(({ name }) => name === field.name) as VdataField, 'to', column);
    copySwapped(column, column, field.isBigEndian ? sizeOf(field.type.storage) : 1);
    moveField(table, field, 'from', column);
  }
  vd.position += records;
  Object.assign(objects.touch(vdata), { fields: table.fields, records: Math.max(vdata.records, vd.position) });
  await queue.change(async () =>
    (await objects.elements.writable(TAG.records, vdata.ref, `Vdata ${vdata.name}`)).write(
      table.bytes,
      position * size,
    ),
  );
}
