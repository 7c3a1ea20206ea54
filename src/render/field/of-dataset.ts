// One variable of a data set as a field.
import { FloatRoom } from '../../../bindings/float-room.js';
import { returnBytes } from '../../core/spare-bytes.js';
import { type RealType, type TypedArray, typeOf } from '../../core/types.js';
import { attributeOf, numbersOf, textOf } from '../../formats/attributes.js';
import type { StoredVariable } from '../../formats/contents.js';
import type { Dataset } from '../../formats/dataset.js';
import { withProductPacking } from '../../formats/meaning.js';
import { isPlainInteger, unpacker, withoutPacking } from '../../formats/unpack.js';
import type { Catalog, Entry } from '../../geo/catalog.js';
import { type Located, checkSides } from '../../geo/choose-variable.js';
import type { Frames } from '../../geo/frames.js';
import type { Geometry } from '../../geo/geometry.js';
import type { Warn } from '../../geo/location.js';
import { onceEach } from '../../io/warnings.js';
import { type Captions, type Field, type FieldChoice, type Meaning, type Parts, keepingLast } from './field.js';
import { ownColorsOf } from './own-colors.js';
import { type Stamps, stampsOf } from './stamps.js';
import { titleOf, wordsText } from './wording.js';

/** MODIS land products store the reciprocal of the scale, such as 10000 for a reflectance. */
const LEAST_ODD_SCALE = 100;

/** The places last read from each data set, which the variable's other frames mostly share. */
const lastRead = new WeakMap<Dataset, { key: string; geometry: Geometry; warnings: string[] }>();

async function geometryOf(
  dataset: Dataset,
  { variable, location }: Located,
  start: number[],
  crs: string | undefined,
  warn: Warn,
): Promise<Geometry> {
  const { description, axes, follows = [] } = location;
  const key = JSON.stringify([
    variable.name,
    variable.dims,
    variable.axisNames,
    description,
    axes,
    follows.map((axis) => [axis, start[axis]]),
    crs,
  ]);
  let last = lastRead.get(dataset);
  if (last?.key !== key) {
    const warnings: string[] = [];
    lastRead.set(
      dataset,
      (last = { key, geometry: await location.load(start, (message) => warnings.push(message)), warnings }),
    );
  }
  last.warnings.forEach(warn);
  return last.geometry;
}

/** The readers of netCDF and HDF5 keep no hold on what they give, so the next frame can have its memory. */
function recycle({ format }: Dataset, stored: TypedArray): void {
  if (format.startsWith('netcdf')) returnBytes(stored);
}

function partsOf(
  dataset: Dataset,
  variable: StoredVariable,
  givenAxes: number[],
  startOf: (frame: number) => number[],
  threads: number | undefined,
): Parts {
  const axes = givenAxes.toSorted((a, b) => a - b);
  const { type, fill } = unpacker(variable, variable.type as RealType);
  let stored: TypedArray | undefined;
  return {
    type,
    chunkDims: axes.map((axis) => variable.chunkDims?.[axis] ?? 1),
    async read(frame, box) {
      const [start, count] = [[...startOf(frame)], variable.dims.map(() => 1)];
      for (const [side, axis] of axes.entries()) [start[axis], count[axis]] = [box[side], box[side + 2] - box[side]];
      if (stored) recycle(dataset, stored);
      stored = undefined;
      const piece = (stored = (await dataset.read(variable.name, { start, count, threads })).data as TypedArray);
      return (row, values) => fill(piece.subarray(row * count[axes[0]], row * count[axes[0]] + values.length), values);
    },
  };
}

function meaningsOf(variable: Entry): Meaning[] | undefined {
  const [values, masks, given] = [
    numbersOf(variable, 'flag_values'),
    numbersOf(variable, 'flag_masks'),
    attributeOf(variable, 'flag_meanings'),
  ];
  const words = [given ?? []].flat().join(' ').trim();
  const texts = [words.split(/[\s,]+/), words.split(/[,;]/), [given].flat().map(String)].find(
    ({ length }) => length === values.length,
  );
  if (!words || !texts || (numbersOf(variable, 'scale_factor')[0] ?? 1) !== 1) return undefined;
  const isUnsigned = /^true$/i.test(textOf(variable, '_Unsigned')) || variable.type.startsWith('u');
  const asRead = (value: number): number =>
    isUnsigned && value < 0 ? value + 2 ** Number(variable.type.replace(/\D/g, '')) : value;
  return texts.map((text, i) => ({ text: wordsText(text.trim()), value: asRead(values[i]), mask: masks[i] }));
}

/** With the packing that its values are drawn by. */
export function asDrawn(catalog: Catalog, variable: Entry, { raw }: FieldChoice): Entry {
  const described = withProductPacking(variable, catalog.attributes);
  return raw ? withoutPacking(described) : described;
}

export function captionsOf(catalog: Catalog, variable: Entry, frames: Frames): Captions {
  let stamps: Promise<Stamps> | undefined;
  return {
    context: `${catalog.dataset.name}: variable ${variable.name}`,
    name: variable.name,
    title: titleOf(variable),
    units: textOf(variable, 'units'),
    frameCount: frames.count,
    extraAxes: frames.extraAxes.map((axis) => ({ name: variable.axisNames[axis], length: variable.dims[axis] })),
    index: frames.extraAxes.map((axis) => frames.start(0)[axis]),
    stamps: () => (stamps ??= stampsOf(catalog, variable, frames)),
    dispose() {},
  };
}

export async function fieldOf(
  catalog: Catalog,
  located: Located,
  frames: Frames,
  choice: FieldChoice,
  geolocation: Dataset,
): Promise<Field> {
  const [{ dataset }, { location }, variable] = [catalog, located, asDrawn(catalog, located.variable, choice)];
  const captions = captionsOf(catalog, variable, frames);
  const { context } = captions;
  const warn = onceEach((message) => choice.onWarning?.(`${context}: ${message}`));
  if (variable.problem) {
    // The frame may be whole in a cut file. If it is not, that is said before its axes take any memory.
    const last = frames.start(0).map((first, axis) => (location.axes.includes(axis) ? variable.dims[axis] - 1 : first));
    await dataset.read(variable.name, { start: last, count: last.map(() => 1) });
  }
  checkSides(context, located);
  const [scale] = numbersOf(variable, 'scale_factor');
  if (variable.subtractsOffset && scale >= LEAST_ODD_SCALE)
    warn(
      `its values are multiplied by the scale_factor of ${scale}, as HDF4 defines; if the product means a divisor, use raw`,
    );
  const geometryAt = keepingLast((frame) => geometryOf(geolocation, located, frames.start(frame), choice.crs, warn));
  const moves = frames.count > 1 && location.follows?.some((axis) => frames.start(1)[axis] !== frames.start(0)[axis]);
  const count = variable.dims.map((length, axis) => (location.axes.includes(axis) ? length : 1));
  const width = variable.dims[Math.min(...location.axes)] ?? 1;
  const room = new FloatRoom();
  return {
    ...captions,
    kind: 'field',
    meanings: meaningsOf(variable),
    geometry: await geometryAt(0),
    ...(moves && { geometryAt }),
    isDiscrete: isPlainInteger(variable) || numbersOf(variable, 'flag_values').length > 0,
    read: keepingLast(async (frame) => {
      const { data } = await dataset.read(variable.name, { start: frames.start(frame), count });
      const { type, fill } = unpacker(variable, typeOf(data as TypedArray));
      const values = room.array(type, data.length);
      fill(data as TypedArray, values);
      recycle(dataset, data as TypedArray);
      return { data: values, dims: [width, data.length / width] };
    }),
    dispose: () => room.dispose(),
    ...(location.axes.length === 2 && {
      parts: partsOf(dataset, variable, location.axes, frames.start, choice.threads),
    }),
    ...(await ownColorsOf(dataset, located, choice, room)),
  };
}
