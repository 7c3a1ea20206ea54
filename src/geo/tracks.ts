// Joins the samples of tracks, but never across a gap.
import { RADIANS } from '../../bindings/projection.js';
import { product } from '../core/array.js';
import { IdlError, orProblem } from '../core/errors.js';
import { type FloatArray, isRealType } from '../core/types.js';
import { chord, directionOf } from '../map/directions.js';
import type { PointsGeometry } from './geometry.js';
import type { Search } from './location.js';
import { closeness } from '../formats/names.js';
import { matchAxes } from './pairs.js';
import { instancesAlong } from './ragged.js';
import { readAlong } from './read-along.js';
import { isTime } from './roles.js';

const LONGEST_STEP = 5 * RADIANS;
/** A step is a gap if it takes this many times as long as the usual one. Without times, its length tells, less surely. */
const MOST_DELAY = 5;
const MOST_STRETCH = 10;

export function median(values: ArrayLike<number>): number {
  const sorted = Float64Array.from(values).filter(Number.isFinite).sort();
  return sorted[sorted.length >> 1] ?? NaN;
}

async function timesOf(
  { catalog, variable }: Search,
  { axes, dims }: PointsGeometry,
  along: number,
  start: number[],
): Promise<FloatArray | undefined> {
  const [times] = catalog.variables
    .filter((each) => isRealType(each.type) && (isTime(each) || /(^|_)(time|epoch)$/.test(each.key)))
    .flatMap((each) => matchAxes(each, variable, false) ?? [])
    .filter((each) => each.axes.includes(axes[along]) && each.axes.every((axis) => axis < 0 || axes.includes(axis)))
    .sort(
      (a, b) =>
        b.axes.length - a.axes.length ||
        closeness(b.variable.key, variable.key) - closeness(a.variable.key, variable.key),
    );
  const read = times && (await orProblem(() => readAlong(catalog, times, { axes, dims, start }, 'float64')));
  return read instanceof IdlError ? undefined : read;
}

/** The sample after each along one of the geometry's axes, or -1. */
export async function linkTracks(
  search: Search,
  points: PointsGeometry,
  along: number,
  start: number[],
): Promise<Int32Array> {
  const { axes, dims, lon, lat } = points;
  const step = product(dims.slice(0, along));
  const next = new Int32Array(lon.length).map((_, i) =>
    Math.floor(i / step) % dims[along] === dims[along] - 1 ? -1 : i + step,
  );
  const owners = axes.length === 1 ? await instancesAlong(search, axes[0])?.read() : undefined;
  if (owners) {
    const later = new Map<number, number>();
    for (let i = next.length - 1; i >= 0; later.set(owners[i], i--)) next[i] = later.get(owners[i]) ?? -1;
  }
  const times = await timesOf(search, points, along, start);
  const lengths = Float64Array.from(next, (to, i) => chord(directionOf(lon[i], lat[i]), directionOf(lon[to], lat[to])));
  const delays = times && Float64Array.from(next, (to, i) => Math.abs(times[to] - times[i]));
  const usualDelay = delays ? median(delays) : NaN;
  const [steps, most] =
    delays && usualDelay > 0
      ? [delays, MOST_DELAY * usualDelay]
      : [lengths, MOST_STRETCH * median(lengths.filter(Boolean))];
  return next.map((to, i) => (lengths[i] <= LONGEST_STEP && steps[i] <= most ? to : -1));
}
