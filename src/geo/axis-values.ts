// The values along one axis of a variable: numbers, times or names.
import { IdlError, orProblem } from '../core/errors.js';
import { paddedTexts } from '../core/fields.js';
import { MAX_AXIS_STEPS } from '../core/limits.js';
import { type TypedArray, isRealType, isTypedArray } from '../core/types.js';
import { textOf } from '../formats/attributes.js';
import { baseName, isAnonymous } from '../formats/names.js';
import type { Calendar } from '../formats/time/calendars.js';
import { clockOf } from '../formats/time/decode.js';
import { parseTime, timeLabels } from '../formats/time/text.js';
import type { Catalog, Entry } from './catalog.js';
import { isSameAxis } from './pairs.js';
import { isTime } from './roles.js';

export interface AxisValues {
  variable: Entry;
  /** With a calendar they are its seconds from 1970, and with `names` the indices. */
  values: Float64Array;
  calendar?: Calendar;
  isMonthly?: boolean;
  isFine?: boolean;
  names?: string[];
}

const TIME_NAME = /^(valid_)?times?$/i;

/** The lengths of its axes, but for that along its texts. */
const shapeOf = ({ type, dims }: Entry): number[] => (type === 'char' ? dims.slice(1) : dims);

/**
 * The times of a CDF's records, of which more may have been written than of the variable's own. A file that names none by
 * DEPEND_0 may have just one list of times that is as long.
 */
export function epochOf(catalog: Catalog, variable: Entry, axis: number): Entry | undefined {
  const [name, length] = [variable.axisNames[axis], variable.dims[axis]];
  if (axis !== variable.dims.length - 1 || name !== textOf(variable, 'DEPEND_0')) return undefined;
  const isEpoch = ({ name: own, dims, timeTexts }: Entry): boolean =>
    dims.length === 1 &&
    (name
      ? own === name && dims[0] >= length
      : Boolean(timeTexts && variable.details?.['recVary']) && dims[0] === length);
  const found = catalog.variables.filter(isEpoch);
  return found.length === 1 ? found[0] : undefined;
}

/** One that is named after the axis; or else a list along it, such as a table's column of times or WRF's Times. */
export function coordinateAlong(catalog: Catalog, variable: Entry, axis: number): Entry | undefined {
  const [name, length] = [variable.axisNames[axis], variable.dims[axis]];
  const isAlong = (other: Entry): boolean =>
    shapeOf(other).join() === String(length) && isSameAxis(other.axisNames.at(-1) as string, name);
  const own = catalog.coordinateOf(variable, axis) ?? epochOf(catalog, variable, axis);
  if (own || name === '') return own;
  const listed = catalog.listed(variable, 'coordinates').filter(isAlong);
  const lists = catalog.variables.filter((other) => other.name !== variable.name && isAlong(other));
  return (
    lists.find((other) => other.type === 'char' && isSameAxis(other.name, name)) ??
    listed.find(isTime) ??
    lists.find((other) => TIME_NAME.test(baseName(other.name))) ??
    lists.find((other) => isTime(other) && (!isAnonymous(name) || other.axisNames[0] === name)) ??
    (listed.length === 1 ? listed[0] : undefined)
  );
}

export async function textsOf(catalog: Catalog, { name, dims }: Entry): Promise<string[]> {
  const { data } = await catalog.dataset.read(name);
  const length = dims[0] || 1;
  const texts = isTypedArray(data) ? paddedTexts(data as Uint8Array, length, data.length / length) : data;
  return texts.map((text) => text.trim());
}

async function valuesOf(catalog: Catalog, variable: Entry): Promise<AxisValues | undefined> {
  if (shapeOf(variable)[0] > MAX_AXIS_STEPS)
    throw new IdlError(
      'LIMIT',
      `${catalog.dataset.name}: the coordinate ${variable.name} has ${shapeOf(variable)[0]} steps, and the limit is ${MAX_AXIS_STEPS}`,
    );
  const clock = await clockOf(variable);
  if (clock) {
    const { secondsOf, ...kind } = clock;
    return { variable, ...kind, values: secondsOf((await catalog.dataset.read(variable.name)).data as TypedArray) };
  }
  if (isRealType(variable.type))
    return { variable, values: (await catalog.coordinates(variable, {}, 'float64')) as Float64Array };
  if (variable.type !== 'char' && variable.type !== 'string') return undefined;
  const names = await textsOf(catalog, variable);
  const times = Float64Array.from(names, (text) =>
    /^\d{4}-\d\d-/.test(text) ? (parseTime(text, 'standard')?.start ?? NaN) : NaN,
  );
  return times.some(Number.isNaN)
    ? { variable, names, values: times.map((_, i) => i) }
    : { variable, values: times, calendar: 'standard' };
}

export async function valuesAlong(catalog: Catalog, variable: Entry, axis: number): Promise<AxisValues | undefined> {
  const coordinate = coordinateAlong(catalog, variable, axis);
  const along = coordinate && (await valuesOf(catalog, coordinate));
  return along && { ...along, values: along.values.subarray(0, variable.dims[axis]) };
}

/** For a caption, which is not worth losing a picture for. */
export async function ifReadable<Result>(read: () => Promise<Result | undefined>): Promise<Result | undefined> {
  const result = await orProblem(read);
  return result instanceof IdlError ? undefined : result;
}

/** As in "1995-07-14 12:00" or "500". */
export function valueTexts(
  { variable, values, calendar, isMonthly, names }: AxisValues,
  indices: readonly number[],
): string[] {
  if (names) return indices.map((index) => names[index]);
  const chosen = indices.map((index) => values[index]);
  if (calendar && !chosen.some(Number.isNaN)) return timeLabels(calendar, chosen, isMonthly);
  return chosen.map((value) => String(Number(value.toPrecision(variable.type === 'float32' ? 7 : 12))));
}

/** The time of a variable that has no axis of times: a coordinate of one value, or what the product says of itself. */
export async function singleTime(
  catalog: Catalog,
  variable: Entry,
): Promise<{ seconds: number; calendar: Calendar } | undefined> {
  const isSingle = (other: Entry): boolean => shapeOf(other).every((length) => length === 1);
  const listed = catalog.listed(variable, 'coordinates').filter(isTime);
  const isReference = (other: Entry): boolean => /reference|^reftime/.test(textOf(other, 'standard_name') + other.name);
  const named = catalog.variables.filter(({ name }) => TIME_NAME.test(baseName(name)));
  for (const other of [...listed, ...named].filter((each) => isSingle(each) && !isReference(each))) {
    const { values, calendar } = (await ifReadable(() => valuesOf(catalog, other))) ?? {};
    if (calendar && values && !Number.isNaN(values[0])) return { seconds: values[0], calendar };
  }
  const inventory = (name: string): string =>
    new RegExp(`RANGEBEGINNING${name}\\s[^"]*"([^"]*)"`).exec(catalog.text('CoreMetadata.0'))?.[1] ?? '';
  const texts = [
    catalog.text('time_coverage_start'),
    `${catalog.text('RangeBeginningDate')} ${catalog.text('RangeBeginningTime')}`,
    `${inventory('DATE')} ${inventory('TIME')}`,
    /StartGranuleDateTime=([^;]*)/.exec(catalog.text('FileHeader'))?.[1] ?? '',
    catalog.text('what/date') + catalog.text('what/time'),
    catalog.text('DATE-OBS'),
  ];
  const [period] = texts.flatMap((text) => (text.length >= 8 && parseTime(text, 'standard')) || []);
  return period?.exists ? { seconds: period.start, calendar: 'standard' } : undefined;
}
