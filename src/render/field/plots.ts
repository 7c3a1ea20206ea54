// A variable as lines or as a spectrogram, by ISTP's attributes where it has them.
import { product } from '../../core/array.js';
import { IdlError } from '../../core/errors.js';
import { MAX_AXIS_STEPS, MAX_PLOT_VALUES } from '../../core/limits.js';
import { slabAround } from '../../core/slab.js';
import { type TypedArray, allocate, isRealType } from '../../core/types.js';
import { textOf } from '../../formats/attributes.js';
import { isAnonymous } from '../../formats/names.js';
import { unpack } from '../../formats/unpack.js';
import { type AxisValues, ifReadable, textsOf, valueTexts, valuesAlong } from '../../geo/axis-values.js';
import type { Catalog, Entry } from '../../geo/catalog.js';
import type { Frames } from '../../geo/frames.js';
import { isSameAxis } from '../../geo/pairs.js';
import { isPressure } from '../../geo/roles.js';
import { type AxisPick, axisTitle } from '../../geo/select.js';
import type { Captions, Chart, PlotAxis, Spectrum } from './field.js';
import { istpPointer } from './form.js';
import { captionsOf } from './of-dataset.js';
import { unitsText, withUnits, wordsText } from './wording.js';

/** What a plot shows of a variable: for each of its axes, the indices that are taken. */
export interface Slice {
  catalog: Catalog;
  variable: Entry;
  frames: Frames;
  axes: number[];
  picks: Map<number, AxisPick>;
}

/** Bins that grow by this much from the first to the last get a logarithmic axis, unless SCALETYP says otherwise. */
const LEAST_LOG_RATIO = 100;

const isLog = (variable: Entry): boolean => /^log/i.test(textOf(variable, 'SCALETYP'));

function indicesAlong({ variable, picks }: Slice, axis: number): number[] {
  return picks.get(axis)?.indices ?? Array.from({ length: variable.dims[axis] }, (_, i) => i);
}

/**
 * The physical values of `source`, whose axes are those of the slice's variable that `own` lists. The slice's second axis
 * runs fastest, and an axis that the source lacks is left out.
 */
async function readSlice(slice: Slice, source: Entry, own: number[]): Promise<Float64Array> {
  const [across, up] = slice.axes.map((axis) => (own.includes(axis) ? indicesAlong(slice, axis) : [0]));
  const taken = own.map((axis) => [across, up][slice.axes.indexOf(axis)] ?? [slice.frames.start(0)[axis]]);
  if (source.dims.includes(0)) return new Float64Array(0);
  const { start, count } = slabAround(taken);
  const { data } = await slice.catalog.dataset.read(source.name, { start, count });
  const read = unpack(source, data as TypedArray, 'float64');
  const [records, bins = [0]] = slice.axes.map((axis) => {
    const i = own.indexOf(axis);
    const step = product(count.slice(0, i));
    return i < 0 ? [0] : taken[i].map((index) => (index - start[i]) * step);
  });
  const values = allocate('render', 'float64', records.length * bins.length);
  for (let record = 0, at = 0; record < records.length; record++)
    for (let bin = 0; bin < bins.length; bin++) values[at++] = read[records[record] + bins[bin]];
  return values;
}

function labelOf(coordinate: Entry): string {
  const name = wordsText(textOf(coordinate, 'LABLAXIS')) || coordinate.name;
  return withUnits(name, unitsText(textOf(coordinate, 'units')));
}

/** A coordinate is plotted against its indices, and so is a variable whose coordinate is all missing. */
export async function valuesFor({ catalog, variable }: Slice, axis: number): Promise<AxisValues | undefined> {
  const along = await valuesAlong(catalog, variable, axis);
  return along && along.variable.name !== variable.name && !along.values.every(Number.isNaN) ? along : undefined;
}

async function plotAxis(slice: Slice, axis: number): Promise<PlotAxis & { coordinate?: Entry }> {
  const [along, indices] = [await valuesFor(slice, axis), indicesAlong(slice, axis)];
  if (!along || along.names)
    return {
      label: withUnits(isAnonymous(slice.variable.axisNames[axis]) ? '' : axisTitle(slice.variable, axis), 'index'),
      scale: 'linear',
      values: Float64Array.from(indices),
    };
  const { variable: coordinate, calendar } = along;
  const values = Float64Array.from(indices, (index) => along.values[index]);
  if (calendar) return { label: '', scale: calendar, values, coordinate };
  return {
    label: labelOf(coordinate),
    scale: isLog(coordinate) && values.some((value) => value > 0) ? 'log' : 'linear',
    values,
    coordinate,
  };
}

async function lineLabels(slice: Slice, axis: number): Promise<string[]> {
  const [{ catalog, variable }, indices] = [slice, indicesAlong(slice, axis)];
  const pointer = istpPointer(catalog, variable, 'LABL_PTR', axis);
  const labels = pointer && !isRealType(pointer.type) ? await ifReadable(() => textsOf(catalog, pointer)) : undefined;
  if (labels && labels.length >= variable.dims[axis]) return indices.map((index) => wordsText(labels[index]));
  const along = await ifReadable(() => valuesFor(slice, axis));
  if (!along) return indices.map((index) => `${axisTitle(variable, axis) || 'index'} ${index}`);
  const [name, units] =
    along.names || along.calendar ? ['', ''] : [along.variable.name, unitsText(textOf(along.variable, 'units'))];
  return valueTexts(along, indices).map((text) => `${name} ${text} ${units}`.trim());
}

/** A header can promise any size, so that is checked before anything is made of it. */
function checkSize({ catalog, variable, axes, picks }: Slice): void {
  if (variable.problem) throw variable.problem;
  const lengths = axes.map((axis) => picks.get(axis)?.indices.length ?? variable.dims[axis]);
  if (Math.max(...lengths) > MAX_AXIS_STEPS || product(lengths) > MAX_PLOT_VALUES)
    throw new IdlError(
      'LIMIT',
      `${catalog.dataset.name}: variable ${variable.name}: its plot would have ${lengths.join(' by ')} values, and the limits are ${MAX_AXIS_STEPS} along an axis and ${MAX_PLOT_VALUES} in all`,
    );
}

function plotCaptions({ catalog, variable, frames }: Slice): Captions {
  const [captions, quantity] = [captionsOf(catalog, variable, frames), wordsText(textOf(variable, 'LABLAXIS'))];
  return { ...captions, prefersLog: isLog(variable), quantity: quantity === captions.title ? '' : quantity };
}

export async function chartOf(slice: Slice): Promise<Chart> {
  checkSize(slice);
  const { variable, axes } = slice;
  const x = await plotAxis(slice, axes[0]);
  const labels = axes.length > 1 ? await lineLabels(slice, axes[1]) : [''];
  const values = await readSlice(slice, variable, [...variable.dims.keys()]);
  return {
    ...plotCaptions(slice),
    ...{ kind: 'chart', x },
    lines: labels.map((label, line) => ({ label, values: x.values.map((_, i) => values[i * labels.length + line]) })),
  };
}

/** The energies of an instrument may change with time, or with the direction that it looks in. */
async function changingBins(slice: Slice): Promise<(PlotAxis & { coordinate: Entry }) | undefined> {
  const { catalog, variable, axes } = slice;
  const coordinate = istpPointer(catalog, variable, 'DEPEND', axes[1]);
  if (!coordinate || coordinate.dims.length < 2 || !isRealType(coordinate.type)) return undefined;
  const own: number[] = [];
  for (const [i, length] of coordinate.dims.entries()) {
    const fitting = [...variable.dims.keys()].filter((axis) => variable.dims[axis] === length && !own.includes(axis));
    own.push(fitting.find((axis) => isSameAxis(variable.axisNames[axis], coordinate.axisNames[i])) ?? fitting[0]);
  }
  if (!own.includes(axes[1]) || own.some((axis) => axis === undefined)) return undefined;
  const values = await readSlice(slice, coordinate, own);
  return values.every(Number.isNaN) ? undefined : { label: labelOf(coordinate), scale: 'linear', values, coordinate };
}

export async function spectrumOf(slice: Slice): Promise<Spectrum> {
  checkSize(slice);
  const { variable, axes } = slice;
  const { coordinate, ...y } = (await changingBins(slice)) ?? (await plotAxis(slice, axes[1]));
  const known = y.values.filter((value) => value > 0).sort();
  const runsDown =
    coordinate !== undefined && (/^down$/i.test(textOf(coordinate, 'positive')) || isPressure(coordinate));
  const [least, middle, most] = [known[0], known[known.length >> 1], known[known.length - 1]];
  const isGeometric =
    most > LEAST_LOG_RATIO * least && middle < most / 4 && !runsDown && !y.values.some((value) => value <= 0);
  const takesLog = coordinate && (textOf(coordinate, 'SCALETYP') ? isLog(coordinate) && known.length > 0 : isGeometric);
  return {
    ...plotCaptions(slice),
    ...{ kind: 'spectrum', x: await plotAxis(slice, axes[0]) },
    y: { ...y, runsDown, ...(takesLog && y.scale === 'linear' && { scale: 'log' }) },
    values: await readSlice(slice, variable, [...variable.dims.keys()]),
  };
}

/** An instrument may never see its first pitch angle or direction, so the first that has any values is taken. */
export async function firstFilledSpectrum(slice: Slice): Promise<Spectrum> {
  const { variable, frames, picks } = slice;
  const axis = frames.extraAxes.findLast((each) => variable.dims[each] > 1 && !picks.has(each));
  const first = await spectrumOf(slice);
  for (let [index, spectrum] = [0, first]; axis !== undefined && index < variable.dims[axis]; index++) {
    const start = frames.start(0).with(axis, index);
    if (index > 0) spectrum = await spectrumOf({ ...slice, frames: { ...frames, start: () => start } });
    if (!spectrum.values.every(Number.isNaN)) return spectrum;
  }
  return first;
}
