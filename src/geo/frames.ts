// Chooses the place along each axis of a variable that a picture does not show.
import { IdlError, listNames } from '../core/errors.js';
import type { Rule } from '../core/options.js';
import type { Catalog, Entry } from './catalog.js';
import { isTimeAxis } from './roles.js';
import { type AxisPick, axisNamed } from './select.js';

/** One number for the time axis, one for each extra axis (fastest first), or numbers by the axes' names. -1 is the last. */
export type FrameIndex = number | readonly number[] | Readonly<Record<string, number>>;

export const FRAME_INDEX: Rule = [
  'a whole number, or a list or an object of them',
  (value) =>
    Number.isSafeInteger(value) ||
    (typeof value === 'object' && value !== null && Object.values(value).every(Number.isSafeInteger)),
];

export interface Frames {
  count: number;
  extraAxes: number[];
  /** The index along every axis at which a frame starts. */
  start(frame: number): number[];
}

export interface FrameWishes {
  index?: FrameIndex;
  picks?: Map<number, AxisPick>;
  animate?: boolean;
  /** Set if other files bring the frames that this one lacks. */
  isOneOfMany?: boolean;
}

/** `shown` are the axes that the picture runs along. */
export function chooseFrames(
  catalog: Catalog,
  variable: Entry,
  shown: readonly number[],
  { index = {}, picks = new Map(), animate, isOneOfMany }: FrameWishes,
): Frames {
  const { name, dims, axisNames: dimNames } = variable;
  const extraAxes = [...dims.keys()].filter((axis) => !shown.includes(axis));
  const refuse = (problem: string): never => {
    const axes = listNames(extraAxes.map((axis) => `${dimNames[axis]} (${dims[axis]})`));
    throw new IdlError(
      'INVALID_ARGUMENT',
      `${catalog.dataset.name}: ${problem}; the extra axes of ${name} are ${axes}`,
    );
  };
  const isTime = (axis: number): boolean => isTimeAxis(catalog, variable, axis);
  /** Time if it has several steps, else the slowest axis that has. */
  const steppingAxis = (axes: number[]): number | undefined => {
    const long = axes.filter((axis) => dims[axis] > 1);
    return long.findLast(isTime) ?? long.at(-1);
  };

  const given = new Map<number, number>();
  const [list, unpicked] = [typeof index === 'number' ? [index] : index, extraAxes.filter((axis) => !picks.has(axis))];
  if (!Array.isArray(list)) {
    for (const [key, value] of Object.entries(list)) {
      const axis = extraAxes.find((each) => each === axisNamed(catalog, variable, key));
      if (axis !== undefined && picks.has(axis)) refuse(`${key} has both an index and a selection`);
      given.set(axis ?? refuse(`there is no axis ${key} to index`), value);
    }
  } else if (list.length === unpicked.length) unpicked.forEach((axis, i) => given.set(axis, list[i]));
  else if (list.length === 1 && unpicked.length > 0) given.set(steppingAxis(unpicked) ?? unpicked[0], list[0]);
  else if (list.some((value) => value > 0 || value < -1)) refuse(`the index has ${list.length} values`);

  const start = dims.map((length, axis) => {
    const wanted = given.get(axis) ?? (shown.includes(axis) ? 0 : (picks.get(axis)?.indices[0] ?? 0));
    if (given.has(axis) && (wanted >= length || wanted < -length)) refuse(`${dimNames[axis]} has no index ${wanted}`);
    return wanted < 0 ? length + wanted : wanted;
  });
  const ranges = extraAxes.filter((axis) => (picks.get(axis)?.indices.length ?? 0) > 1);
  if (ranges.length > Number(Boolean(animate)))
    refuse(
      `the selection has several steps of ${dimNames[ranges[0]]}, and only an animation runs through them, along one axis`,
    );
  const still = { count: 1, extraAxes, start: () => start };
  if (!animate) return still;
  const free = unpicked.filter((candidate) => !given.has(candidate));
  const axis = ranges[0] ?? steppingAxis(isOneOfMany ? free.filter(isTime) : free);
  if (axis === undefined && !isOneOfMany && picks.size === 0 && steppingAxis(extraAxes) !== undefined)
    refuse('the index leaves no axis to animate');
  if (axis === undefined) return still;
  const steps = picks.get(axis)?.indices;
  return { count: steps?.length ?? dims[axis], extraAxes, start: (frame) => start.with(axis, steps?.[frame] ?? frame) };
}
