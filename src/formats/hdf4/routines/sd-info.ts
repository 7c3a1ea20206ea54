// The HDF_SD routines for attributes, and for what the predefined ones say about data sets and dimensions.
import { type Values, naturalType, toValues } from '../../../core/conversion.js';
import { IdlError, invalid } from '../../../core/errors.js';
import {
  ANYTHING,
  FINITE,
  FLAG,
  type Flag,
  type Rules,
  SCALAR,
  TEXT,
  check,
  checkOptions,
  integer,
  listOf,
} from '../../../core/options.js';
import { resolveSlab } from '../../../core/slab.js';
import type { TypedArray } from '../../../core/types.js';
import type { Hdf4File } from '../file.js';
import { LONGEST_NAME, checkName } from '../names.js';
import type { Attribute } from '../objects.js';
import { attributeValues } from '../values.js';
import type { Dimension, Sds } from '../sd-model.js';
import { typeFor } from '../types.js';
import {
  type CountAndType,
  type HdfAttributeInfo,
  TYPE_RULES,
  attributeInfo,
  chosenType,
  makeAttribute,
  splitCount,
} from './attributes.js';
import { HdfFile, HdfPart, fileOf } from './handles.js';
import { HdfDataSet, planWrite } from './sd.js';

/** One dimension of a data set. */
export class HdfDimension extends HdfPart {
  /** @internal */
  readonly place: readonly [sds: Sds, axis: number];

  /** @internal */
  constructor(owner: HdfFile, place: readonly [Sds, number]) {
    super(owner);
    this.place = place;
  }
}

export type HdfSdHandle = HdfFile | HdfDataSet | HdfDimension;

const dimensionOf = ({ place: [sds, axis] }: HdfDimension): Dimension => sds.dimensions[axis];

/** A dimension's attributes are those of its scale, which is made if need be. */
function scaleFor({ editor }: Hdf4File, dimension: Dimension): Sds {
  return editor.scaleOf(dimension) ?? editor.addDataSet(dimension.name, typeFor('', 'float32'), [dimension], true);
}

function use(
  routine: string,
  id: HdfSdHandle,
  isWriting = false,
): { file: Hdf4File; owner: HdfFile; attributes: Attribute[] } {
  if (!(id instanceof HdfDataSet || id instanceof HdfDimension)) {
    const file = fileOf(routine, id, HdfFile, isWriting);
    return { file, owner: id, attributes: file.model.attributes };
  }
  const file = id.use(routine, isWriting);
  const sds = id instanceof HdfDataSet ? id.sds : file.editor.scaleOf(dimensionOf(id));
  if (sds?.problem && (isWriting || !sds.group)) throw sds.problem;
  return { file, owner: id.owner, attributes: sds?.attributes ?? [] };
}

/** HDF_SD_ATTRSET: sets an attribute of a file, a data set or a dimension. By default it has the type of the values. */
export function hdfSdAttrset(id: HdfSdHandle, name: string, values: Values | string, ...args: CountAndType): void {
  const routine = 'hdfSdAttrset';
  const { file } = use(routine, id, true);
  const [count, options] = splitCount(args);
  checkOptions(routine, options, TYPE_RULES);
  // libdf reads a fill value as the data set's own type, whatever it is stored as.
  const type = name === '_FillValue' && id instanceof HdfDataSet ? id.sds.type : chosenType(routine, options);
  const attribute = makeAttribute(routine, name, values, type, count);
  file.editor.prepare(5);
  file.editor.setAttribute(
    id instanceof HdfFile ? undefined : id instanceof HdfDataSet ? id.sds : scaleFor(file, dimensionOf(id)),
    attribute,
  );
}

/** HDF_SD_ATTRFIND: the index of an attribute, or -1. */
export function hdfSdAttrfind(id: HdfSdHandle, name: string): number {
  return use('hdfSdAttrfind', id).attributes.findIndex((attribute) => attribute.name === name);
}

/** HDF_SD_ATTRINFO: an attribute, by its index or name. */
export function hdfSdAttrinfo(id: HdfSdHandle, attribute: number | string): HdfAttributeInfo {
  const { owner, attributes } = use('hdfSdAttrinfo', id);
  return attributeInfo('hdfSdAttrinfo', owner, attributes, attribute);
}

/** A stored value x stands for `cal * (x - offset)`. */
export interface HdfCalibration {
  cal: number;
  calErr: number;
  offset: number;
  offsetErr: number;
  numType: number;
}

interface Texts {
  label: string;
  unit: string;
  format: string;
}

const TEXT_NAMES = { label: 'long_name', unit: 'units', format: 'format', coordsys: 'coordsys' };
const CALIBRATION_NAMES = {
  cal: 'scale_factor',
  calErr: 'scale_factor_err',
  offset: 'add_offset',
  offsetErr: 'add_offset_err',
  numType: 'calibrated_nt',
};
const TEXT_RULES = { label: TEXT, unit: TEXT, format: TEXT };

function textsOf(attributes: Attribute[]): Texts & { coordsys: string } {
  const values = attributeValues(attributes);
  const [label, unit, format, coordsys] = Object.values(TEXT_NAMES).map((name) =>
    typeof values[name] === 'string' ? values[name] : '',
  );
  return { label, unit, format, coordsys };
}

function textAttributes(routine: string, options: Partial<Record<keyof typeof TEXT_NAMES, string>>): Attribute[] {
  return (Object.keys(TEXT_NAMES) as (keyof typeof TEXT_NAMES)[]).flatMap((key) =>
    options[key] === undefined ? [] : [makeAttribute(routine, TEXT_NAMES[key], options[key])],
  );
}

/** What `hdfSdGetinfo` says of a data set. */
export interface HdfSdInfo extends Texts {
  name: string;
  dims: number[];
  ndims: number;
  natts: number;
  type: string;
  hdfType: string;
  coordsys: string;
  /** These three are undefined if they are not set. */
  fill: number | undefined;
  range: [min: number, max: number] | undefined;
  caldata: HdfCalibration | undefined;
}

/** HDF_SD_GETINFO: all that describes a data set. With `noreverse`, the dims are slowest first. */
export function hdfSdGetinfo(handle: HdfDataSet, options: { noreverse?: Flag } = {}): HdfSdInfo {
  fileOf('hdfSdGetinfo', handle, HdfDataSet);
  checkOptions('hdfSdGetinfo', options, { noreverse: FLAG });
  const { owner, attributes } = use('hdfSdGetinfo', handle);
  const { name, dims, type } = handle.sds;
  const numbers = (wanted: string): number[] =>
    attributes
      .filter((attribute) => attribute.name === wanted)
      .flatMap(({ values }) => Array.from<number | bigint, number>(owner.present(values), Number));
  const range = [...numbers('valid_range'), ...numbers('valid_min'), ...numbers('valid_max')];
  const [cal, calErr = 0, offset = 0, offsetErr = 0, numType = 0] = Object.values(CALIBRATION_NAMES).map(
    (key) => numbers(key)[0],
  );
  return {
    ...{
      name,
      dims: options.noreverse ? dims.toReversed() : [...dims],
      ndims: dims.length,
      natts: attributes.length,
      type: type.idlType,
      hdfType: type.hdfType,
    },
    ...textsOf(attributes),
    fill: numbers('_FillValue')[0],
    range: range.length >= 2 ? [range[0], range[1]] : undefined,
    caldata: cal === undefined ? undefined : { cal, calErr, offset, offsetErr, numType },
  };
}

/** The options of `hdfSdSetinfo`. */
export interface HdfSdSetinfoOptions extends Partial<Texts> {
  coordsys?: string;
  /** What values that are not written read as. Set it before the first write. */
  fill?: number;
  /** The two ends, in either order. */
  range?: ArrayLike<number>;
  caldata?: Partial<HdfCalibration>;
}

const SETINFO_RULES: Rules<HdfSdSetinfoOptions> = {
  ...TEXT_RULES,
  coordsys: TEXT,
  fill: SCALAR,
  range: listOf(FINITE, 2),
  caldata: ANYTHING,
};

/** HDF_SD_SETINFO: sets the predefined attributes. */
export function hdfSdSetinfo(handle: HdfDataSet, options: HdfSdSetinfoOptions): void {
  const routine = 'hdfSdSetinfo';
  fileOf(routine, handle, HdfDataSet);
  const { editor } = use(routine, handle, true).file;
  checkOptions(routine, options, SETINFO_RULES);
  const { sds } = handle;
  const { fill, range, caldata } = options;
  const attributes = textAttributes(routine, options);
  if (fill !== undefined) attributes.push(makeAttribute(routine, '_FillValue', fill, sds.type));
  if (range) attributes.push(makeAttribute(routine, 'valid_range', Float64Array.from(range).sort(), sds.type));
  if (caldata !== undefined) {
    checkOptions(`${routine}: caldata`, caldata, {
      cal: FINITE,
      calErr: FINITE,
      offset: FINITE,
      offsetErr: FINITE,
      numType: FINITE,
    });
    const defaults = { cal: 1, calErr: 0, offset: 0, offsetErr: 0, numType: sds.type.code };
    for (const key of Object.keys(defaults) as (keyof HdfCalibration)[]) {
      attributes.push(
        makeAttribute(
          routine,
          CALIBRATION_NAMES[key],
          caldata[key] ?? defaults[key],
          typeFor(routine, key === 'numType' ? 'int32' : 'float64'),
        ),
      );
    }
  }
  editor.prepare(attributes.length);
  for (const attribute of attributes) editor.setAttribute(sds, attribute);
}

/** HDF_SD_DIMGETID: a dimension, counted from the fastest. */
export function hdfSdDimgetid(handle: HdfDataSet, axis: number): HdfDimension {
  fileOf('hdfSdDimgetid', handle, HdfDataSet);
  check('hdfSdDimgetid', 'the dimension', axis, integer(0, handle.sds.dims.length - 1));
  return new HdfDimension(handle.owner, [handle.sds, axis]);
}

/** What `hdfSdDimget` says of a dimension. */
export interface HdfDimensionInfo extends Texts {
  name: string;
  /** The length; 0 if it is unlimited. */
  count: number;
  nattr: number;
  /** Whether the form that HDF 4.0 reads is stored too. */
  compatibility: boolean;
  /** Of the scale, if it has values. */
  type: string | undefined;
}

/** HDF_SD_DIMGET with SCALE, which reads data and so gives a promise. */
export function hdfSdDimget(
  handle: HdfDimension,
  options: { scale: true | 1 },
): Promise<HdfDimensionInfo & { scale: TypedArray | undefined }>;
/** HDF_SD_DIMGET: what describes a dimension. */
export function hdfSdDimget(handle: HdfDimension, options?: { scale?: false | 0 }): HdfDimensionInfo;
export function hdfSdDimget(handle: HdfDimension, options: { scale?: Flag } = {}): unknown {
  const { editor, queue, data } = fileOf('hdfSdDimget', handle, HdfDimension);
  checkOptions('hdfSdDimget', options, { scale: FLAG });
  const dimension = dimensionOf(handle);
  const scale = editor.scaleOf(dimension);
  const { label, unit, format } = textsOf(scale?.attributes ?? []);
  const info: HdfDimensionInfo = {
    ...{ name: dimension.name, count: dimension.isUnlimited ? 0 : dimension.length, label, unit, format },
    nattr: scale?.attributes.length ?? 0,
    compatibility: editor.hasOldForm(dimension),
    type: scale?.data && scale.type.idlType,
  };
  if (!options.scale) return info;
  const slab = resolveSlab('', scale?.dims ?? [], {});
  return queue.run(async () => ({ ...info, scale: scale?.data && handle.owner.present(await data.read(scale, slab)) }));
}

/** The options of `hdfSdDimset`. */
export interface HdfSdDimsetOptions extends Partial<Texts> {
  /** Dimensions of one name are one dimension, and share a scale. */
  name?: string;
  scale?: Values;
  /** Leaves out the form of the length that HDF 4.0 reads. */
  bwIncomp?: Flag;
}

/** HDF_SD_DIMSET: names a dimension, or gives it a scale or labels. A failure to write the scale shows at the close. */
export function hdfSdDimset(handle: HdfDimension, options: HdfSdDimsetOptions): void {
  const routine = 'hdfSdDimset';
  const file = fileOf(routine, handle, HdfDimension, true);
  checkOptions(routine, options, { ...TEXT_RULES, name: TEXT, scale: ANYTHING, bwIncomp: FLAG });
  const { editor } = file;
  const own = dimensionOf(handle);
  const { name = own.name } = options;
  checkName(routine, 'name', name, LONGEST_NAME);
  const attributes = textAttributes(routine, options);
  editor.prepare(10);
  const stored = editor.scaleOf((name !== own.name && editor.namesake(own, name)) || own);
  if (stored?.problem) throw stored.problem;
  const scale = options.scale === undefined ? undefined : toValues(routine, 'scale', options.scale);
  const type = scale && typeFor(routine, naturalType(options.scale, scale));
  const slab = { start: [0], count: [scale?.data.length ?? 0], stride: [1] };
  if (scale && !own.isUnlimited && scale.data.length !== own.length)
    throw invalid(routine, 'scale', `${own.length} values long`, scale.data);
  if (scale && stored?.data) {
    if (stored.type !== type && typeof options.scale === 'object' && !Array.isArray(options.scale)) {
      throw new IdlError(
        'UNSUPPORTED',
        `${routine}: the scale of ${name} is ${stored.type.storage}, and cannot change its type`,
      );
    }
    planWrite(file, stored, slab, scale.data);
  }

  const dimension = name === own.name ? own : editor.rename(own, name);
  editor.setOldForm(dimension, !options.bwIncomp);
  for (const attribute of attributes) editor.setAttribute(scaleFor(file, dimension), attribute);
  if (!scale || !type) return;
  const sds = scaleFor(file, dimension);
  if (!sds.data) editor.setType(sds, type);
  void planWrite(file, sds, slab, scale.data)();
}
