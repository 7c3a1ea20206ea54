// Picks along the axes of a variable by the values of their coordinates.
import { IdlError, describe, listNames } from '../core/errors.js';
import { textOf } from '../formats/attributes.js';
import { baseName } from '../formats/names.js';
import { parseTime } from '../formats/time/text.js';
import { type AxisValues, coordinateAlong, valueTexts, valuesAlong } from './axis-values.js';
import type { Catalog, Entry } from './catalog.js';
import { geographicRole, isTime, isTimeAxis, isVertical } from './roles.js';
import type { Selection, Wish } from './selection.js';

export interface AxisPick {
  indices: number[];
  /** What was taken, for the user. */
  note: string;
}

/** HDF-EOS adds its structure's name to that of a dimension. */
export function axisTitle(variable: Entry, axis: number): string {
  return variable.axisNames[axis].split(':')[0];
}

export function axisNamed(catalog: Catalog, variable: Entry, given: string): number | undefined {
  const [key, axes] = [given.toLowerCase(), [...variable.dims.keys()]];
  const isKey = (name: string | undefined): boolean => name?.toLowerCase() === key;
  const named = axes.find((axis) =>
    [variable.axisNames[axis], axisTitle(variable, axis), variable.dimNames[axis]].some(isKey),
  );
  const suits = (axis: number): boolean => {
    const coordinate = coordinateAlong(catalog, variable, axis);
    if (key === 'time' && coordinate && isTime(coordinate)) return true;
    // An axis such as unit_time, along the parts of a date, only has the word in its name.
    if (key === 'time')
      return isTimeAxis(catalog, variable, axis) && !(coordinate?.type === 'string' && /_time$/i.test(coordinate.name));
    if (!coordinate) return false;
    const side = [/^lon(gitude)?$/, /^lat(itude)?$/].findIndex((pattern) => pattern.test(key));
    if (side >= 0) return geographicRole(coordinate, side as 0 | 1) > 0;
    return isKey(baseName(coordinate.name)) || (key === 'level' && isVertical(coordinate));
  };
  return named ?? axes.findLast(suits);
}

/** Throws unless each key names an axis of one of the variables. */
export function checkAxisNames(catalog: Catalog, variables: readonly Entry[], keys: string[], verb: string): void {
  const unknown = keys.find((key) => variables.every((variable) => axisNamed(catalog, variable, key) === undefined));
  if (unknown === undefined) return;
  const axes = listNames([
    ...new Set(variables.flatMap((each) => each.dims.map((length, axis) => `${axisTitle(each, axis)} (${length})`))),
  ]);
  throw new IdlError(
    'INVALID_ARGUMENT',
    `${catalog.dataset.name}: there is no axis ${unknown} to ${verb}; the axes are ${axes}`,
  );
}

/** The file has none of the times that were asked for, which among many files is no fault. */
export class NoSuchTime extends IdlError {}

type Refuse = (problem: string, Kind?: typeof IdlError) => never;

/** The values that a wish stands for: a whole day for a date, and for a number what its stored type cannot tell from it. */
function spanOf({ calendar }: AxisValues, end: number | string, refuse: Refuse): [number, number] {
  if (!calendar) {
    const value = Number(end);
    if (!Number.isFinite(value)) refuse(`holds numbers, and ${describe(end)} is none`);
    return [value - Math.abs(value) * 1e-7, value + Math.abs(value) * 1e-7];
  }
  const period = parseTime(String(end), calendar);
  if (!period) return refuse(`holds times, and ${describe(end)} is no date such as 2020-01-05 or 2020-01-05T12:00`);
  if (!period.exists) refuse(`is in the calendar ${calendar}, which has no ${end}`);
  // Times that are stored as fractions of a day fall a little short.
  const slack = Math.min(0.5, (period.end - period.start) / 1000);
  return [period.start - slack, period.end - 2 * slack];
}

/** Longitudes in the order in which they follow each other over the file's seam. One that it has at both ends is taken once. */
export function overSeam(lon: Float64Array, indices: number[], eastOf: (lon: number) => number): number[] {
  const way = lon[1] < lon[0] && lon[0] - lon[1] < 180 ? -1 : 1;
  const sorted = indices.toSorted((a, b) => way * (eastOf(lon[a]) - eastOf(lon[b])));
  return sorted.filter((index, i) => !(Math.abs(Math.abs(lon[index] - lon[sorted[i - 1]]) - 360) < 1e-4));
}

function indicesFor(along: AxisValues, wish: Wish, takesPeriods: boolean, refuse: Refuse): number[] {
  const { values, names, variable } = along;
  const all = [...values.keys()].filter((index) => !Number.isNaN(values[index]));
  const ends = typeof wish === 'object' ? wish : [wish];
  if (names) {
    const [first, last = first] = ends.map((end) =>
      names.includes(String(end))
        ? names.indexOf(String(end))
        : refuse(`has no ${describe(end)}, but ${listNames(names, 20)}`),
    );
    return all.slice(Math.min(first, last), Math.max(first, last) + 1);
  }
  const spans = ends.map((end) => spanOf(along, end, refuse));
  const isCyclic = !along.calendar && geographicRole(variable, 0) > 0;
  // Longitudes go eastward from the first end, over any seam.
  const low = isCyclic ? spans[0][0] : Math.min(...spans.flat());
  const past = (value: number): number => (isCyclic ? (((value - low) % 360) + 360) % 360 : value - low);
  const width = (isCyclic ? (spans.at(-1) as number[])[1] : Math.max(...spans.flat())) - low;
  const inside = all.filter(
    (index) => past(values[index]) >= 0 && past(values[index]) <= (width < 0 ? width + 360 : width),
  );
  if (isCyclic && ends.length === 2 && inside.length > 0 && inside.length < all.length)
    return overSeam(values, inside, past);
  if (inside.length > 0) return ends.length === 2 || (takesPeriods && along.calendar) ? inside : [inside[0]];

  const distance = (index: number): number =>
    Math.min(Math.abs(past(values[index])), isCyclic ? 360 - past(values[index]) : Infinity);
  const sorted = all.sort((a, b) => values[a] - values[b]);
  const nearest = sorted.reduce((best, index) => (distance(index) < distance(best) ? index : best), sorted[0]);
  const place = sorted.indexOf(nearest);
  // Past an end, the last value serves for half a step.
  const reach = Math.max(...[-1, 1].map((side) => Math.abs(values[sorted[place + side]] - values[nearest]) || 0)) / 2;
  if (ends.length === 1 && distance(nearest) <= reach * (1 + 1e-6)) return [nearest];
  if (sorted.length === 0) return refuse('has no values');
  const extent = [...new Set(valueTexts(along, [sorted[0], sorted[sorted.length - 1]]))].join(' to ');
  return refuse(
    `has nothing ${ends.length === 2 ? `from ${ends[0]} to ${ends[1]}` : `near ${wish}`}: it holds ${extent}${unitsAfter(along)}`,
    along.calendar && NoSuchTime,
  );
}

function unitsAfter({ calendar, variable }: AxisValues): string {
  return calendar ? '' : ` ${textOf(variable, 'units')}`.trimEnd();
}

/** By axis. A key that names no axis of this variable is passed over. With `takesPeriods`, a date stands for all its steps, and else for the first. */
export async function picksOf(
  catalog: Catalog,
  variable: Entry,
  selection: Selection = {},
  takesPeriods = false,
): Promise<Map<number, AxisPick>> {
  const picks = new Map<number, AxisPick>();
  for (const [key, wish] of Object.entries(selection)) {
    const axis = axisNamed(catalog, variable, key);
    if (axis === undefined) continue;
    const name = axisTitle(variable, axis) || key;
    const refuse: Refuse = (problem, Kind = IdlError) => {
      throw new Kind('INVALID_ARGUMENT', `${catalog.dataset.name}: the axis ${name} ${problem}`);
    };
    if (picks.has(axis)) refuse('is selected twice');
    const along =
      (await valuesAlong(catalog, variable, axis)) ?? refuse('has no coordinate to select by; go by its indices');
    const indices = indicesFor(along, wish, takesPeriods, refuse);
    const [first, last] = valueTexts(along, [indices[0], indices[indices.length - 1]]);
    const note =
      indices.length > 1
        ? `${name} ${first} to ${last}${unitsAfter(along)} (${indices.length} of ${variable.dims[axis]})`
        : `${name} ${first}${unitsAfter(along)} (index ${indices[0]})`;
    picks.set(axis, { indices, note });
  }
  return picks;
}

/** Says on one line what the picks took, if there were any. */
export function tellTaken({ dataset }: Catalog, notes: Set<string>, onNote?: (message: string) => void): void {
  if (notes.size > 0) onNote?.(`${dataset.name}: took ${[...notes].join(', ')}`);
}
