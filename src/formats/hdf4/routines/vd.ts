// The HDF_VD routines for Vdatas and their attributes.
import { type Values, chosenSwitch } from '../../../core/conversion.js';
import { IdlError, invalid, listNames } from '../../../core/errors.js';
import { COUNT, FLAG, type Flag, TEXT, check, checkOptions, integer } from '../../../core/options.js';
import { TAG } from '../container.js';
import { LONGEST_VDATA_NAME, checkName } from '../names.js';
import type { Attribute, Objects } from '../objects.js';
import { typeFor } from '../types.js';
import { ATTRIBUTE_CLASS, MAX_RECORD_BYTES, type Vdata, type VdataField, fieldBytes, recordBytes } from '../vdata.js';
import { refsOf } from '../vgroup.js';
import {
  type CountAndType,
  type HdfAttributeInfo,
  type HdfTypeOptions,
  TYPE_RULES,
  attributeInfo,
  chosenType,
  makeAttribute,
  splitCount,
} from './attributes.js';
import { HdfFile, HdfPart, fileOf } from './handles.js';

/** An attached Vdata. */
export class HdfVdata extends HdfPart {
  /** @internal */
  readonly vdata: Vdata;
  /** @internal The fields that have been defined, of which the first write picks some. */
  readonly defined = new Map<string, Omit<VdataField, 'offset'>>();
  /** @internal The next record to be read or written. */
  position = 0;

  /** @internal */
  constructor(owner: HdfFile, vdata: Vdata, isWritable: boolean) {
    super(owner, isWritable);
    this.vdata = vdata;
  }
}

export interface HdfAttachOptions {
  read?: Flag;
  write?: Flag;
}

/** The object with this reference, or for -1 a new one. */
export function attached<Item>(
  routine: string,
  file: HdfFile,
  ref: number,
  options: HdfAttachOptions,
  find: (objects: Objects) => Item | IdlError | undefined,
  add: (objects: Objects) => Item,
): Item {
  checkOptions(routine, options, { read: FLAG, write: FLAG });
  const { objects } = fileOf(routine, file, HdfFile, Boolean(options.write));
  if (ref === -1 && options.write) return add(objects);
  const found =
    find(objects) ??
    new IdlError(
      'NOT_FOUND',
      `${routine}: ${file.name} has none with the reference ${ref}${ref === -1 ? '; a new one needs write' : ''}`,
    );
  if (found instanceof IdlError) throw found;
  return found;
}

/** The least of the references that is above `ref`, or -1. */
export function nextRef(all: Map<number, unknown>, ref: number): number {
  const next = [...all.keys()].reduce((least, other) => (other > ref ? Math.min(least, other) : least), Infinity);
  return next === Infinity ? -1 : next;
}

/** The references that no Vgroup lists. */
export function loneRefs(routine: string, file: HdfFile, tag: number, options: { maxsize?: number }): number[] {
  checkOptions(routine, options, { maxsize: COUNT });
  const { vdatas, vgroups } = fileOf(routine, file, HdfFile).objects;
  const listed = new Set([...vgroups.values()].flatMap((group) => refsOf(group, tag)));
  return [...(tag === TAG.vdata ? vdatas : vgroups).keys()].filter((ref) => !listed.has(ref)).slice(0, options.maxsize);
}

/** HDF_VD_ATTACH: a Vdata by its reference. -1 with `write` makes a new one. */
export function hdfVdAttach(file: HdfFile, ref: number, options: HdfAttachOptions = {}): HdfVdata {
  const vdata = attached(
    'hdfVdAttach',
    file,
    ref,
    options,
    ({ vdatas, problems }) => vdatas.get(ref) ?? problems.get(`vdata/#${ref}`),
    (objects) => objects.addVdata('', ''),
  );
  return new HdfVdata(file, vdata, Boolean(options.write));
}

/** HDF_VD_DETACH: lets go of a Vdata. */
export function hdfVdDetach(vd: HdfVdata): void {
  fileOf('hdfVdDetach', vd, HdfVdata);
  vd[Symbol.dispose]();
}

/** HDF_VD_FIND: the reference of the first Vdata of this name, or 0. */
export function hdfVdFind(file: HdfFile, name: string): number {
  return [...fileOf('hdfVdFind', file, HdfFile).objects.vdatas.values()].find((vdata) => vdata.name === name)?.ref ?? 0;
}

/** HDF_VD_GETID: the reference after `ref`. -1 gives the first, and comes after the last. */
export function hdfVdGetid(file: HdfFile, ref: number): number {
  return nextRef(fileOf('hdfVdGetid', file, HdfFile).objects.vdatas, ref);
}

/** HDF_VD_LONE: the references of the Vdatas that are in no Vgroup. */
export function hdfVdLone(file: HdfFile, options: { maxsize?: number } = {}): number[] {
  return loneRefs('hdfVdLone', file, TAG.vdata, options);
}

const LONGEST_FIELD_NAME = 128;

/** HDF_VD_FDEFINE: defines a field of `order` values, of FLOAT by default, for the first write to name. */
export function hdfVdFdefine(
  vd: HdfVdata,
  name: string,
  options: HdfTypeOptions & { order?: number; dlong?: Flag; dulong?: Flag } = {},
): void {
  const routine = 'hdfVdFdefine';
  fileOf(routine, vd, HdfVdata, true);
  checkOptions(routine, options, { ...TYPE_RULES, order: integer(1, MAX_RECORD_BYTES), dlong: FLAG, dulong: FLAG });
  checkName(routine, "the field's name", name, LONGEST_FIELD_NAME);
  if (name.includes(',') || name !== name.trim())
    throw invalid(routine, "the field's name", 'free of commas and of blanks at its ends', name);
  if (vd.vdata.fields.length > 0)
    throw new IdlError('INVALID_ARGUMENT', `${routine}: the fields of a Vdata are fixed by its first write`);
  const wide = chosenSwitch(routine, options, { dlong: 'int64', dulong: 'uint64' } as const);
  const type = wide ? typeFor(routine, wide) : (chosenType(routine, options) ?? typeFor(routine, 'float32'));
  vd.defined.set(name, { name, type, isBigEndian: true, order: options.order ?? 1 });
}

/** A list of names, or one string with commas between them. */
export function fieldNames(routine: string, fields: string | readonly string[]): string[] {
  const list = typeof fields === 'string' ? fields.split(',').map((name) => name.trim()) : fields;
  if (Array.isArray(list) && list.length > 0 && list.every(TEXT[1])) return list;
  throw invalid(routine, 'the fields', 'names with commas between them', fields);
}

/** HDF_VD_FEXIST: whether the Vdata has all these fields. */
export function hdfVdFexist(vd: HdfVdata, fields: string | readonly string[]): boolean {
  fileOf('hdfVdFexist', vd, HdfVdata);
  return fieldNames('hdfVdFexist', fields).every((name) => vd.vdata.fields.some((field) => field.name === name));
}

/** What `hdfVdGet` says of a Vdata. */
export interface HdfVdataInfo {
  name: string;
  class: string;
  /** The records, and the bytes in each. */
  count: number;
  size: number;
  /** The names, with commas between them. */
  fields: string;
  nfields: number;
  interlace: 'FULL_INTERLACE' | 'NO_INTERLACE';
  ref: number;
  tag: number;
}

/** HDF_VD_GET: what describes a Vdata. */
export function hdfVdGet(vd: HdfVdata): HdfVdataInfo {
  fileOf('hdfVdGet', vd, HdfVdata);
  const { name, className, records, fields, interlace, ref, tag } = vd.vdata;
  return {
    ...{ name, class: className, count: records, size: recordBytes(vd.vdata), ref, tag },
    fields: fields.map((field) => field.name).join(),
    nfields: fields.length,
    interlace: interlace === 0 ? 'FULL_INTERLACE' : 'NO_INTERLACE',
  };
}

/** The index of a field that is given by index or name. */
export function fieldIndex(routine: string, { fields, name }: Vdata, field: number | string): number {
  const index = typeof field === 'number' ? field : fields.findIndex((other) => other.name === field);
  if (fields[index]) return index;
  throw new IdlError(
    'NOT_FOUND',
    `${routine}: Vdata ${name} has no field ${field}; its fields are ${listNames(fields.map((other) => other.name))}`,
  );
}

/** HDF_VD_GETINFO: what describes one field. */
export function hdfVdGetinfo(
  vd: HdfVdata,
  field: number | string,
): { name: string; order: number; size: number; type: string; hdfType: string } {
  fileOf('hdfVdGetinfo', vd, HdfVdata);
  const found = vd.vdata.fields[fieldIndex('hdfVdGetinfo', vd.vdata, field)];
  return {
    name: found.name,
    order: found.order,
    size: fieldBytes(found),
    type: found.type.idlType,
    hdfType: found.type.hdfType,
  };
}

export interface HdfInterlaceOptions {
  /** Record after record, which is the default, or field after field. */
  fullInterlace?: Flag;
  noInterlace?: Flag;
}

export const INTERLACE_RULES = { fullInterlace: FLAG, noInterlace: FLAG };

export function chosenInterlace(routine: string, options: HdfInterlaceOptions): number | undefined {
  return chosenSwitch(routine, options, { fullInterlace: 0, noInterlace: 1 });
}

/** HDF_VD_SETINFO: sets the name or class, or before the first write how the file is to hold the records. */
export function hdfVdSetinfo(vd: HdfVdata, options: HdfInterlaceOptions & { name?: string; class?: string }): void {
  const routine = 'hdfVdSetinfo';
  const { objects } = fileOf(routine, vd, HdfVdata, true);
  checkOptions(routine, options, { ...INTERLACE_RULES, name: TEXT, class: TEXT });
  const { vdata } = vd;
  for (const key of ['name', 'class'] as const) checkName(routine, key, options[key] ?? '', LONGEST_VDATA_NAME, 0);
  const interlace = chosenInterlace(routine, options) ?? vdata.interlace;
  if (interlace !== vdata.interlace && vdata.records > 0)
    throw new IdlError('INVALID_ARGUMENT', `${routine}: a Vdata with records keeps its interlace`);
  Object.assign(objects.touch(vdata), {
    name: options.name ?? vdata.name,
    className: options.class ?? vdata.className,
    interlace,
  });
}

function attributesOf(
  routine: string,
  vd: HdfVdata,
  field: number | string,
): { index: number; refs: number[]; attributes: Attribute[] } {
  const { objects } = fileOf(routine, vd, HdfVdata);
  const index = field === -1 ? field : fieldIndex(routine, vd.vdata, field);
  const refs = vd.vdata.attributes.filter((attribute) => attribute.field === index).map(({ ref }) => ref);
  return { index, refs, attributes: objects.attributes(refs) };
}

/** HDF_VD_ATTRSET: sets an attribute of a field, by index or name, or with -1 of the Vdata. One that exists keeps its type and count. */
export function hdfVdAttrset(
  vd: HdfVdata,
  field: number | string,
  name: string,
  values: Values | string,
  ...args: CountAndType
): void {
  const routine = 'hdfVdAttrset';
  const { objects } = fileOf(routine, vd, HdfVdata, true);
  const [count, options] = splitCount(args);
  checkOptions(routine, options, TYPE_RULES);
  const { index, refs, attributes } = attributesOf(routine, vd, field);
  const attribute = makeAttribute(routine, name, values, chosenType(routine, options), count);
  const old = attributes.find((other) => other.name === name);
  if (old && (old.type !== attribute.type || old.values.length !== attribute.values.length)) {
    const [was, now] = [old, attribute].map(({ type, values }) => `${values.length} of ${type.hdfType}`);
    throw new IdlError('EXISTS', `${routine}: attribute ${name} holds ${was}, and cannot change to ${now}`);
  }
  let table = refs.map((ref) => objects.vdatas.get(ref)).find((other) => other?.name === name);
  if (!table)
    objects
      .touch(vd.vdata)
      .attributes.push({ field: index, ref: (table = objects.addVdata(name, ATTRIBUTE_CLASS)).ref });
  objects.setValues(table, 'VALUES', attribute.type, attribute.values, attribute.values.length);
}

/** HDF_VD_ATTRINFO: an attribute, by its index within the field or by its name. */
export function hdfVdAttrinfo(vd: HdfVdata, field: number | string, attribute: number | string): HdfAttributeInfo {
  const { attributes } = attributesOf('hdfVdAttrinfo', vd, field);
  return attributeInfo('hdfVdAttrinfo', vd.owner, attributes, attribute);
}

/** HDF_VD_ATTRFIND: the index of an attribute within its field, or -1. */
export function hdfVdAttrfind(vd: HdfVdata, field: number | string, name: string): number {
  check('hdfVdAttrfind', 'the name', name, TEXT);
  return attributesOf('hdfVdAttrfind', vd, field).attributes.findIndex((attribute) => attribute.name === name);
}

/** HDF_VD_NATTRS: how many attributes a field has, or with -1 the Vdata itself. */
export function hdfVdNattrs(vd: HdfVdata, field: number | string): number {
  return attributesOf('hdfVdNattrs', vd, field).attributes.length;
}

/** HDF_VD_ISATTR: whether the Vdata holds an attribute. */
export function hdfVdIsattr(vd: HdfVdata): boolean {
  fileOf('hdfVdIsattr', vd, HdfVdata);
  return vd.vdata.className === ATTRIBUTE_CLASS;
}
