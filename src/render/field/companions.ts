// The variables that are drawn over a field, as contours and arrows.
import { IdlError } from '../../core/errors.js';
import type { FloatArray } from '../../core/types.js';
import { textOf } from '../../formats/attributes.js';
import { valueTexts, valuesAlong } from '../../geo/axis-values.js';
import type { Catalog, Entry } from '../../geo/catalog.js';
import type { Located } from '../../geo/choose-variable.js';
import type { Frames } from '../../geo/frames.js';
import type { Geometry } from '../../geo/geometry.js';
import { isSameAxis } from '../../geo/pairs.js';
import { isTimeAxis } from '../../geo/roles.js';
import { type Field, type FieldChoice, keepingLast } from './field.js';

/** In seconds. */
const SAME_TIME = 1;

/** For each frame of `leader`, the index along an axis of times of another name. */
async function sameTimes(
  catalog: Catalog,
  leader: Entry,
  frames: Frames,
  variable: Entry,
  axis: number,
): Promise<number[] | undefined> {
  const lead = frames.extraAxes.findLast((each) => isTimeAxis(catalog, leader, each));
  if (lead === undefined || !isTimeAxis(catalog, variable, axis)) return undefined;
  const [wanted, own] = [await valuesAlong(catalog, leader, lead), await valuesAlong(catalog, variable, axis)];
  if (!wanted || !own) return undefined;
  return Array.from({ length: frames.count }, (_, frame) => {
    const step = frames.start(frame)[lead];
    const found = own.values.findIndex(
      (time) => Math.abs(time - wanted.values[step]) < (own.calendar ? SAME_TIME : 1e-9),
    );
    if (found >= 0) return found;
    throw new IdlError(
      'NOT_FOUND',
      `${catalog.dataset.name}: variable ${variable.name} has no step at ${valueTexts(wanted, [step])[0]}`,
    );
  });
}

/** A companion keeps step with the leader along the axes that they share. `own` has its place along the others. */
export async function framesFollowing(
  catalog: Catalog,
  leader: Entry,
  frames: Frames,
  { variable }: Located,
  own: Frames,
): Promise<Frames> {
  const followed = new Map<number, (frame: number) => number>();
  for (const axis of own.extraAxes) {
    const shared = frames.extraAxes.find(
      (each) =>
        leader.dims[each] === variable.dims[axis] && isSameAxis(leader.axisNames[each], variable.axisNames[axis]),
    );
    const steps = shared === undefined ? await sameTimes(catalog, leader, frames, variable, axis) : undefined;
    if (steps) followed.set(axis, (frame) => steps[frame]);
    else if (shared !== undefined) followed.set(axis, (frame) => frames.start(frame)[shared]);
  }
  return {
    ...own,
    count: frames.count,
    start: (frame) => own.start(0).map((index, axis) => followed.get(axis)?.(frame) ?? index),
  };
}

/** Whether a vector's first part runs along the grid's x. Where nothing says, a model's own grid is likelier than east. */
export function isAlongGrid(
  catalog: Catalog,
  u: Entry,
  geometry: Geometry,
  { vectorsAlong, onWarning }: FieldChoice,
): boolean {
  if (geometry.kind === 'none') return true;
  const hasOwnAxes =
    geometry.kind === 'grid'
      ? geometry.projection
      : geometry.kind === 'mesh' && geometry.dims.length === 2 && !geometry.sampledAt;
  if (!hasOwnAxes && vectorsAlong === 'grid' && geometry.kind !== 'grid')
    throw new IdlError(
      'UNSUPPORTED',
      `${catalog.dataset.name}: variable ${u.name} is in no rows and columns for vectors to run along`,
    );
  if (!hasOwnAxes || vectorsAlong) return Boolean(hasOwnAxes) && vectorsAlong === 'grid';
  for (const words of ['standard_name', 'long_name', 'description'].map((name) => textOf(u, name))) {
    if (/grid[ _-]|(^|[ _])[xi]([ _-]|$)|\bxi\b|^u-momentum/i.test(words)) return true;
    if (/east|zonal|earth/i.test(words)) return false;
  }
  const isWrf = catalog.numbers('MAP_PROJ').length > 0;
  const guess = isWrf || geometry.kind === 'grid';
  if (!isWrf)
    onWarning?.(
      `${catalog.dataset.name}: variable ${u.name} does not say which way it points, and is taken to run ${guess ? "along the grid's x" : 'east'}; --vectors-along ${guess ? 'earth' : 'grid'} changes that`,
    );
  return guess;
}

/** The length of a vector whose parts have the same cells. */
export function speedOf(u: Field, v: Field): Field {
  const read: Field['read'] = async (frame) => {
    const [{ data: across, dims }, { data: up }] = [await u.read(frame), await v.read(frame)];
    return { data: (across as Float64Array).map((value, i) => Math.hypot(value, up[i])) as FloatArray, dims };
  };
  const title = /wind/i.test(u.title) ? 'Wind speed' : `Magnitude of ${u.name} and ${v.name}`;
  return {
    ...u,
    name: undefined,
    title,
    isDiscrete: false,
    meanings: undefined,
    parts: undefined,
    read: keepingLast(read),
  };
}
