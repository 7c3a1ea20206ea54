// The CDF routines for variables. Lists of dimensions are in the order of their declaration, as in the file. Arrays are in
// the order of storage, so those of a row-major file have their dimensions reversed.
import { type IdlArray, isIdlArray } from '../../../core/array.js';
import type { VariableData } from '../../contents.js';
import { chosenSwitch, placeValues } from '../../../core/conversion.js';
import { IdlError, invalid } from '../../../core/errors.js';
import { decodeEither } from '../../../core/fields.js';
import {
  ANYTHING,
  COUNT,
  FLAG,
  type Flag,
  type Rules,
  check,
  checkOptions,
  either,
  flagRules,
  integer,
  listOf,
  oneOf,
} from '../../../core/options.js';
import { type SlabOptions, reachOf, resolveSlab } from '../../../core/slab.js';
import type { TypedArray } from '../../../core/types.js';
import type { CdfFile } from '../file.js';
import { SPARSE, type Variable, padOf, partsOf, recordDims, storedAxes, variablesOf } from '../model.js';
import { textBytes } from '../new-model.js';
import { type CdfType, cdfTypeNamed, isPair, isText } from '../types.js';
import { toTexts, withAxesReversed } from '../values.js';
import { type CdfTypeOptions, type CdfValues, TYPE_SWITCHES, numbersFor } from './attributes.js';
import { type Cdf, type ZvariableOption, checkNewName, checkedDims, fileOf, named, variableOf } from './handles.js';

type Which = number | string;
type Variance = Flag | 'VARY' | 'NOVARY';

const MOST_RECORDS = 2 ** 31 - 1;
const SPARSE_NAMES = ['NO_SPARSERECORDS', 'PAD_SPARSERECORDS', 'PREV_SPARSERECORDS'];

/** The options of `cdfVarcreate`. */
export interface CdfVarcreateOptions extends CdfTypeOptions, ZvariableOption {
  /** Makes a zVariable of these dimensions. With `zvariable` alone it has none. */
  dimensions?: number | ArrayLike<number>;
  /** The length of a text. */
  numelem?: number;
  recVary?: Flag;
  recNovary?: Flag;
  /** Accepted, and without effect: room is never set aside. */
  allocaterecs?: number;
}

/** CDF_VARCREATE: a new variable, of CDF_FLOAT by default, that varies along each dimension unless told. Gives its number. */
export function cdfVarcreate(
  id: Cdf,
  name: string,
  ...args: [dimVary?: ArrayLike<Variance>, options?: CdfVarcreateOptions] | [options: CdfVarcreateOptions]
): number {
  const routine = 'cdfVarcreate';
  const file = fileOf(routine, id, true);
  const isOptions = typeof args[0] === 'object' && args[0] !== null && !('length' in args[0]);
  const [dimVary, options = {}] = (isOptions ? [undefined, args[0]] : args) as [
    ArrayLike<Variance>?,
    CdfVarcreateOptions?,
  ];
  checkOptions(routine, options, {
    ...flagRules({ ...TYPE_SWITCHES, zvariable: 0, recVary: 0, recNovary: 0 }),
    dimensions: ANYTHING,
    numelem: integer(1, 2 ** 24),
    allocaterecs: COUNT,
  });
  checkNewName(routine, name, file.model.variables);
  const type = cdfTypeNamed(chosenSwitch(routine, options, TYPE_SWITCHES) ?? 'CDF_FLOAT') as CdfType;
  const { dimensions, numelem: elements = 1 } = options;
  const isZ = dimensions !== undefined || Boolean(options.zvariable);
  const dims = isZ ? checkedDims(routine, dimensions ?? []) : file.model.rDims;
  if (dimVary !== undefined)
    check(routine, 'the variances', dimVary, listOf(either(FLAG, oneOf('VARY', 'NOVARY')), dims.length));
  if (elements > 1 && !isText(type)) throw invalid(routine, 'numelem', '1, except for text', elements);
  const varies = dims.map((_, axis) => dimVary?.[axis] !== 'NOVARY' && Boolean(dimVary?.[axis] ?? true));
  const recordVaries = chosenSwitch(routine, options, { recVary: true, recNovary: false }) ?? true;
  file.model.variables.push({
    name,
    isZ,
    type,
    elements,
    dims,
    varies,
    recordVaries,
    records: 0,
    sparseness: SPARSE.none,
    entries: new Map(),
    indexOffset: 0,
    blocks: [],
  });
  file.isChanged = true;
  return variablesOf(file.model, isZ).length - 1;
}

/** What `cdfVarinq` says of a variable. */
export interface CdfVariableInfo {
  isZvar: boolean;
  name: string;
  datatype: string;
  numelem: number;
  recvar: 'VARY' | 'NOVARY';
  dimvar: boolean[];
  dim: number[];
  /** The last record that is written, or -1. */
  maxrec: number;
  sparse: string;
  padvalue: TypedArray;
}

/** CDF_VARINQ: what describes a variable, with what IDL leaves to CDF_CONTROL's GET_VAR_INFO. */
export function cdfVarinq(id: Cdf, which: Which, options: ZvariableOption = {}): CdfVariableInfo {
  checkOptions('cdfVarinq', options, { zvariable: FLAG });
  const variable = variableOf('cdfVarinq', fileOf('cdfVarinq', id), which, options);
  const { isZ, name, type, elements, recordVaries, varies, dims, records, sparseness } = variable;
  return {
    ...{
      isZvar: isZ,
      name,
      datatype: type.name,
      numelem: elements,
      dimvar: [...varies],
      dim: [...dims],
      maxrec: records - 1,
    },
    recvar: recordVaries ? 'VARY' : 'NOVARY',
    sparse: SPARSE_NAMES[sparseness],
    padvalue: id.present(padOf(variable).slice()),
  };
}

/** CDF_VARNUM: a variable's number among the r- or the zVariables, or -1. */
export function cdfVarnum(id: Cdf, name: string): number {
  const { model } = fileOf('cdfVarnum', id);
  const variable = named(model.variables, name);
  return variable ? variablesOf(model, variable.isZ).indexOf(variable) : -1;
}

/** CDF_VARRENAME. */
export function cdfVarrename(id: Cdf, which: Which, name: string, options: ZvariableOption = {}): void {
  const file = fileOf('cdfVarrename', id, true);
  checkOptions('cdfVarrename', options, { zvariable: FLAG });
  const variable = variableOf('cdfVarrename', file, which, options);
  checkNewName(
    'cdfVarrename',
    name,
    file.model.variables.filter((other) => other !== variable),
  );
  variable.name = name;
  file.isChanged = true;
}

/** CDF_VARDELETE: removes a variable and its entries. Later variables of its kind move down by one. */
export function cdfVardelete(id: Cdf, which: Which, options: ZvariableOption = {}): void {
  const file = fileOf('cdfVardelete', id, true);
  checkOptions('cdfVardelete', options, { zvariable: FLAG });
  const variable = variableOf('cdfVardelete', file, which, options);
  file.model.variables = file.model.variables.filter((other) => other !== variable);
  file.isChanged = true;
}

/** The values with their parts as the first axis. */
function partsFor(routine: string, variable: Variable, given: unknown): IdlArray {
  const list: unknown = isIdlArray(given) ? given.data : typeof given === 'string' ? [given] : given;
  if (isText(variable.type) && Array.isArray(list) && typeof list[0] === 'string') {
    return {
      data: textBytes(routine, list, variable.elements),
      dims: [variable.elements, ...(isIdlArray(given) ? given.dims : [list.length])],
    };
  }
  const { data, dims } = numbersFor(routine, variable.type, given);
  const parts = partsOf(variable);
  if (data.length % parts !== 0) throw invalid(routine, 'the value', `whole texts of ${parts} bytes`, given);
  return { data, dims: dims.length <= 1 ? [parts, data.length / parts] : parts === 1 ? [1, ...dims] : dims };
}

/** CDF_CONTROL: sets a variable's pad value or kind of sparse records, before it has any. */
export function cdfControl(
  id: Cdf,
  options: ZvariableOption & { variable: Which; setPadvalue?: CdfValues; setSparseRecords?: string },
): void {
  const routine = 'cdfControl';
  const file = fileOf(routine, id, true);
  checkOptions(routine, options, {
    variable: ANYTHING,
    zvariable: FLAG,
    setPadvalue: ANYTHING,
    setSparseRecords: oneOf(...SPARSE_NAMES),
  });
  const variable = variableOf(routine, file, options.variable, options);
  if (variable.records > 0)
    throw new IdlError('UNSUPPORTED', `${routine}: variable ${variable.name} has records, so its padding is fixed`);
  const pad =
    options.setPadvalue === undefined ? variable.pad : partsFor(routine, variable, options.setPadvalue).data.slice();
  if (pad && pad.length !== partsOf(variable)) throw invalid(routine, 'setPadvalue', 'one value', options.setPadvalue);
  variable.pad = pad;
  if (options.setSparseRecords) variable.sparseness = SPARSE_NAMES.indexOf(options.setSparseRecords);
  file.isChanged = true;
}

/** Which records of a CDF variable, and which part of each. */
export interface CdfSlabOptions extends ZvariableOption {
  /** The first record, 0 by default, and the step between records. */
  recStart?: number;
  recInterval?: number;
  /** Within a record: a value for each declared dimension. */
  offset?: number | ArrayLike<number>;
  count?: number | ArrayLike<number>;
  interval?: number | ArrayLike<number>;
}

const LIST = either(COUNT, listOf(COUNT));
const SLAB_RULES: Rules<CdfSlabOptions> = {
  zvariable: FLAG,
  recStart: COUNT,
  recInterval: integer(1, MOST_RECORDS),
  offset: LIST,
  count: LIST,
  interval: LIST,
};

/** The slab in the order of storage, with the parts of a value first and the records last. */
function storedSlab(
  routine: string,
  { model }: CdfFile,
  variable: Variable,
  options: CdfSlabOptions,
  records: number,
): SlabOptions {
  const axes = storedAxes(model, variable);
  const [start, count, stride] = (['offset', 'count', 'interval'] as const).map((name) => {
    const list = typeof options[name] === 'number' ? [options[name]] : options[name];
    if (list && list.length !== variable.dims.length && variable.dims.length > 0)
      throw invalid(routine, name, `${variable.dims.length} values`, Array.from(list));
    return list && axes.map((axis) => list[axis]);
  });
  const [first, step] = [start ?? axes.map(() => 0), stride ?? axes.map(() => 1)];
  const rest = axes.map((axis, i) => Math.max(0, Math.ceil((variable.dims[axis] - first[i]) / step[i])));
  const { recStart = 0, recInterval = 1 } = options;
  return {
    start: [0, ...first, recStart],
    count: [partsOf(variable), ...(count ?? rest), records],
    stride: [1, ...step, recInterval],
  };
}

/** The options of `cdfVarget`. */
export interface CdfVargetOptions extends CdfSlabOptions {
  /** 1 by default, in which case the result has no dimension for the records. */
  recCount?: number;
  /** Gives text as strings, and not as bytes with their length as the first dimension. */
  string?: Flag;
  /** Gives the dimensions of a row-major file in the order of their declaration. */
  toColumnMajor?: Flag;
}

/** CDF_VARGET: reads records, or a slab of each. Dimensions that do not vary are left out. */
export async function cdfVarget(id: Cdf, which: Which, options: CdfVargetOptions = {}): Promise<VariableData> {
  const routine = 'cdfVarget';
  const file = fileOf(routine, id);
  checkOptions(routine, options, { ...SLAB_RULES, recCount: COUNT, string: FLAG, toColumnMajor: FLAG });
  const variable = variableOf(routine, file, which, options);
  const wanted = storedSlab(
    routine,
    file,
    variable,
    variable.recordVaries ? options : { ...options, recStart: 0 },
    variable.recordVaries ? (options.recCount ?? 1) : 1,
  );
  const slab = resolveSlab(
    `${file.name}: variable ${variable.name}`,
    [...recordDims(file.model, variable), variable.records],
    wanted,
  );
  const values = await file.queue.run(() => file.read(variable, slab));
  const isTurned = options.toColumnMajor && file.model.isRowMajor;
  const [data, inner, records] = [
    isTurned ? withAxesReversed(values, slab.count) : values,
    slab.count.slice(1, -1),
    slab.count[slab.count.length - 1],
  ];
  const dims = [...(isTurned ? inner.reverse() : inner), ...(records === 1 ? [] : [records])];
  if (!isText(variable.type)) return { data: id.present(data), dims, ...(isPair(variable.type) && { complex: true }) };
  return options.string
    ? { data: toTexts(data, variable.elements, decodeEither), dims }
    : { data, dims: [variable.elements, ...dims] };
}

/** CDF_VARPUT: writes as many records as the value holds, converted to the variable's type. */
export async function cdfVarput(id: Cdf, which: Which, value: CdfValues, options: CdfSlabOptions = {}): Promise<void> {
  const routine = 'cdfVarput';
  const file = fileOf(routine, id, true);
  checkOptions(routine, options, SLAB_RULES);
  const variable = variableOf(routine, file, which, options);
  const context = `${file.name}: variable ${variable.name}`;
  const array = partsFor(routine, variable, value);
  const dims = [...recordDims(file.model, variable), variable.recordVaries ? MOST_RECORDS : 1];
  const { start, count = [], stride } = storedSlab(routine, file, variable, options, 1);
  const records = array.data.length / Array.from(count).reduce((total, length) => total * length);
  // A flat list fills whole records; an array with the axes of a record may be a part of one.
  const isFlat = array.dims.length <= 2 && Number.isInteger(records);
  const wanted =
    isFlat || options.count !== undefined ? Array.from(count).with(-1, Math.max(1, Math.floor(records))) : undefined;
  const { slab, data } = placeValues(context, dims, [], isFlat ? { ...array, dims: [array.data.length] } : array, {
    start,
    count: wanted,
    stride,
  });
  if (data.length === 0) return;
  const [own, stored] = [data.slice(), variable.records];
  variable.records = Math.max(stored, reachOf(slab)[dims.length - 1]);
  file.isChanged = true;
  await file.queue.change(() => file.prepare(variable, stored).then(() => file.write(variable, slab, own)));
}
