// The HDF_SD routines for data sets and their values.
import { type IdlArray, isIdlArray, product } from '../../../core/array.js';
import { type Values, convertValues, placeValues, toValues } from '../../../core/conversion.js';
import { IdlError, invalid } from '../../../core/errors.js';
import {
  ANYTHING,
  COUNT,
  FLAG,
  type Flag,
  type Rules,
  TEXT,
  check,
  checkOptions,
  either,
  integer,
  listOf,
} from '../../../core/options.js';
import { type Slab, type SlabOptions, reachOf, resolveSlab } from '../../../core/slab.js';
import { type TypedArray, sizeOf } from '../../../core/types.js';
import { CODERS, type Codec, checkWritable } from '../codecs/codec.js';
import { MAX_FILE_BYTES } from '../container.js';
import type { Hdf4File } from '../file.js';
import { LONGEST_NAME, checkName, encodeLatin1 } from '../names.js';
import { fillValueOf } from '../values.js';
import type { Sds } from '../sd-model.js';
import { MAX_SD_RANK, typeFor, typeNamed, typeOfCode } from '../types.js';
import { type HdfTypeOptions, TYPE_RULES, chosenType } from './attributes.js';
import { HdfFile, HdfPart, fileOf } from './handles.js';

/** A scientific data set. */
export class HdfDataSet extends HdfPart {
  /** @internal */
  readonly sds: Sds;

  /** @internal */
  constructor(owner: HdfFile, sds: Sds) {
    super(owner);
    this.sds = sds;
  }
}

/** HDF_SD_FILEINFO: how many data sets, dimension scales included, and global attributes there are. */
export function hdfSdFileinfo(sd: HdfFile): { datasets: number; attributes: number } {
  const { model } = fileOf('hdfSdFileinfo', sd, HdfFile);
  return { datasets: model.dataSets.length, attributes: model.attributes.length };
}

/** The options of `hdfSdCreate`. */
export interface HdfSdCreateOptions extends HdfTypeOptions {
  /** HDF's number for the type, or its name, such as DFNT_INT16. */
  hdfType?: number | string;
}

/** HDF_SD_CREATE: a new data set, of FLOAT by default. A last dimension of 0 is unlimited. */
export function hdfSdCreate(
  sd: HdfFile,
  name: string,
  dims: number | ArrayLike<number>,
  options: HdfSdCreateOptions = {},
): HdfDataSet {
  const routine = 'hdfSdCreate';
  const { editor } = fileOf(routine, sd, HdfFile, true);
  checkOptions(routine, options, { ...TYPE_RULES, hdfType: either(COUNT, TEXT) });
  checkName(routine, 'the name', name, LONGEST_NAME);
  check(routine, 'the dims', dims, either(COUNT, listOf(integer(0, MAX_FILE_BYTES))));
  const lengths = typeof dims === 'number' ? [dims] : Array.from(dims);
  if (lengths.length < 1 || lengths.length > MAX_SD_RANK || lengths.slice(0, -1).includes(0)) {
    throw invalid(routine, 'the dims', `1 to ${MAX_SD_RANK} lengths, of which only the last may be 0`, lengths);
  }
  const { hdfType } = options;
  const named = typeof hdfType === 'string' ? typeNamed(hdfType) : typeOfCode(hdfType ?? 0);
  const type = chosenType(routine, options) ?? named ?? typeFor(routine, 'float32');
  if (hdfType !== undefined && named !== type)
    throw invalid(routine, 'hdfType', 'a type such as DFNT_INT16, with no other type keyword', hdfType);
  if (product(lengths.map((length) => length || 1)) * sizeOf(type.storage) > MAX_FILE_BYTES) {
    throw new IdlError(
      'LIMIT',
      `${routine}: [${lengths.join(', ')}] of ${type.storage} is more than the 2 GiB that HDF4 holds`,
    );
  }
  editor.prepare(2 * lengths.length + 4);
  return new HdfDataSet(
    sd,
    editor.addDataSet(
      name,
      type,
      lengths
        .toReversed()
        .map((length) => editor.addDimension(length))
        .reverse(),
    ),
  );
}

/** HDF_SD_SELECT: the data set with this index. */
export function hdfSdSelect(sd: HdfFile, index: number): HdfDataSet {
  const { dataSets } = fileOf('hdfSdSelect', sd, HdfFile).model;
  if (COUNT[1](index) && index < dataSets.length) return new HdfDataSet(sd, dataSets[index]);
  throw new IdlError(
    'NOT_FOUND',
    `hdfSdSelect: ${sd.name} has ${dataSets.length} data sets, and none with the index ${index}`,
  );
}

/** HDF_SD_ENDACCESS: lets go of a data set. */
export function hdfSdEndaccess(sds: HdfDataSet): void {
  const { queue, data } = fileOf('hdfSdEndaccess', sds, HdfDataSet);
  void queue.change(() => data.settle(sds.sds));
  sds[Symbol.dispose]();
}

/** HDF_SD_NAMETOINDEX: the index of the first data set of this name, or -1. */
export function hdfSdNametoindex(sd: HdfFile, name: string): number {
  return fileOf('hdfSdNametoindex', sd, HdfFile).model.dataSets.findIndex((sds) => sds.name === name);
}

/** HDF_SD_REFTOINDEX: the index of the data set with this reference, or -1. */
export function hdfSdReftoindex(sd: HdfFile, ref: number): number {
  return fileOf('hdfSdReftoindex', sd, HdfFile).model.dataSets.findIndex((sds) => sds.ref === ref);
}

/** HDF_SD_IDTOREF: the reference by which a Vgroup names the data set, under the tag 720. */
export function hdfSdIdtoref(sds: HdfDataSet): number {
  fileOf('hdfSdIdtoref', sds, HdfDataSet);
  return sds.sds.ref;
}

/** HDF_SD_ISCOORDVAR: whether the data set is a dimension's scale. */
export function hdfSdIscoordvar(sds: HdfDataSet): boolean {
  fileOf('hdfSdIscoordvar', sds, HdfDataSet);
  return sds.sds.isScale;
}

/** A part of an HDF4 data set. */
export interface HdfSlabOptions extends SlabOptions {
  /** The lists, and the data's dims, are in the file's order, slowest first. The values keep their order in memory. */
  noreverse?: Flag;
}

const SLAB_RULES: Rules<HdfSlabOptions> = { start: ANYTHING, count: ANYTHING, stride: ANYTHING, noreverse: FLAG };

function slabOptions(routine: string, options: HdfSlabOptions): SlabOptions {
  checkOptions(routine, options, SLAB_RULES);
  const [start, count, stride] = (['start', 'count', 'stride'] as const).map((name) => {
    const list = typeof options[name] === 'number' ? [options[name]] : options[name];
    if (list === undefined) return undefined;
    check(routine, name, list, listOf(COUNT));
    return options.noreverse ? Array.from(list).reverse() : Array.from(list);
  });
  return { start, count, stride: stride?.map((step) => step || 1) };
}

/** HDF_SD_GETDATA: reads a data set, or a slab of it. */
export async function hdfSdGetdata(handle: HdfDataSet, options: HdfSlabOptions = {}): Promise<IdlArray> {
  const { queue, data, name } = fileOf('hdfSdGetdata', handle, HdfDataSet);
  const { sds, owner } = handle;
  if (sds.problem) throw sds.problem;
  const slab = resolveSlab(`${name}: data set ${sds.name}`, sds.dims, slabOptions('hdfSdGetdata', options));
  return {
    data: owner.present(await queue.run(() => data.read(sds, slab))),
    dims: options.noreverse ? slab.count.toReversed() : slab.count,
  };
}

/** Checks a write and gives the step that does it, so that a call with several parts can check them all first. */
export function planWrite(
  { queue, data, editor, objects, name }: Hdf4File,
  sds: Sds,
  slab: Slab,
  values: TypedArray,
): () => Promise<void> {
  const context = `${name}: data set ${sds.name}`;
  if (sds.problem) throw sds.problem;
  editor.prepare(1);
  checkWritable(context, sds.codec);
  if (values.length === 0) return async () => undefined;
  const dims = sds.dims.map((length, axis) => Math.max(length, reachOf(slab)[axis]));
  const growth = (product(dims) - (sds.data ? product(sds.dims) : 0)) * sizeOf(sds.type.storage);
  if (sds.data && growth > 0 && (sds.codec || sds.chunkDims))
    throw new IdlError('UNSUPPORTED', `${context}: a compressed or chunked data set cannot grow`);
  objects.container.needRoom(sds.codec ? 0 : growth);
  const converted = convertValues(context, values, sds.type.storage);
  const own = converted.buffer === values.buffer ? converted.slice() : converted;
  return () => {
    const fill = fillValueOf(sds);
    editor.makeRoom(sds, dims);
    return queue.change(() => data.write(sds, dims, fill, slab, own));
  };
}

/** HDF_SD_ADDDATA: writes values, converted to the data set's type. Data larger than `count` gives its lower left corner. */
export async function hdfSdAdddata(
  handle: HdfDataSet,
  values: Values | string,
  options: HdfSlabOptions = {},
): Promise<void> {
  const routine = 'hdfSdAdddata';
  const file = fileOf(routine, handle, HdfDataSet, true);
  const { sds } = handle;
  if (sds.problem) throw sds.problem;
  const array = toValues(
    routine,
    'the data',
    typeof values === 'string' ? encodeLatin1(routine, 'the text', values) : values,
  );
  checkOptions(routine, options, SLAB_RULES);
  if (options.noreverse && isIdlArray(values)) array.dims.reverse();
  const growing = sds.dimensions.map(({ isUnlimited }, axis) => isUnlimited && axis === sds.dims.length - 1);
  const { slab, data } = placeValues(
    `${file.name}: data set ${sds.name}`,
    sds.dims,
    growing,
    array,
    slabOptions(routine, options),
  );
  await planWrite(file, sds, slab, data)();
}

/** HDF_SD_SETCOMPRESS: 0 for none, 1 for RLE or 4 for deflate, whose `effort` is from 1 to 9 (5). */
export function hdfSdSetcompress(handle: HdfDataSet, type: number, options: { effort?: number } = {}): void {
  const routine = 'hdfSdSetcompress';
  const { queue, data, editor, name: fileName } = fileOf(routine, handle, HdfDataSet, true);
  checkOptions(routine, options, { effort: integer(1, 9) });
  check(routine, 'the type', type, integer(0, CODERS.length - 1));
  const { sds } = handle;
  const context = `${fileName}: data set ${sds.name}`;
  const codec = type === 0 ? undefined : ({ name: CODERS[type], level: options.effort ?? 5 } as Codec);
  checkWritable(context, codec);
  if (sds.problem) throw sds.problem;
  editor.prepare(2);
  if (!codec && !sds.codec) return;
  if (sds.chunkDims || sds.dimensions.at(-1)?.isUnlimited)
    throw new IdlError('UNSUPPORTED', `${context}: the compression of a chunked or unlimited data set cannot be set`);
  sds.codec = codec;
  if (sds.data) void queue.change(() => data.draft(sds, fillValueOf(sds)));
}
