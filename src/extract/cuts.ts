// The indices that a selection and a limit take along each axis of a variable.
import { product } from '../core/array.js';
import { IdlError } from '../core/errors.js';
import type { Entry } from '../geo/catalog.js';
import { type Placed, cellPlaces } from '../geo/cell-places.js';
import type { Location } from '../geo/location.js';
import type { Locator } from '../geo/locator.js';
import { axisTitle, overSeam, picksOf } from '../geo/select.js';
import type { SubsetOptions } from './options.js';

/** By axis. One that is absent is taken whole. */
export type Cuts = Map<number, number[]>;

/** In degrees: a centre in single precision that is meant to lie on the limit. */
const SLACK = 2e-5;
const BATCH_CELLS = 2 ** 16;

export function placesOf(locator: Locator, variable: Entry): Location | undefined {
  const location = locator.locate(variable);
  return location instanceof IdlError || location.lack ? undefined : location;
}

/** Rows and columns must stay neighbours, but a list need not. */
export function joined(first: number[], second: number[], isRun: boolean): number[] {
  if (first.length === 0 || first.join() === second.join()) return second;
  const all = [...new Set([...first, ...second])].sort((a, b) => a - b);
  return isRun ? Array.from({ length: all[all.length - 1] - all[0] + 1 }, (_, i) => all[0] + i) : all;
}

function cutsWithin(geometry: Placed, limit: ArrayLike<number>): Cuts {
  const [south, west, north, east] = Array.from(limit);
  const width = east < west ? east - west + 360 : east - west;
  const eastOf = (lon: number): number => (((lon - west + SLACK) % 360) + 360) % 360;
  const [isAcross, isUp] = [
    (lon: number) => eastOf(lon) <= width + 2 * SLACK,
    (lat: number) => lat >= south - SLACK && lat <= north + SLACK,
  ];
  const { axes, dims } = geometry;
  if (geometry.kind === 'grid' && !geometry.projection) {
    const [lon, lat] = [geometry.x.centers, geometry.y.centers];
    const inside = [...lon.keys()].filter((i) => isAcross(lon[i]));
    const columns = inside.length < lon.length ? overSeam(lon, inside, eastOf) : inside;
    return new Map([
      [axes[0], columns],
      [axes[1], [...lat.keys()].filter((i) => isUp(lat[i]))],
    ]);
  }
  const [total, isTaken] = [product(dims), dims.map((length) => new Uint8Array(length))];
  const steps = dims.map((_, side) => product(dims.slice(0, side)));
  for (let first = 0; first < total; first += BATCH_CELLS) {
    const indexAt = (cell: number, side: number): number => Math.floor((first + cell) / steps[side]) % dims[side];
    const [lon, lat] = cellPlaces(geometry, Math.min(BATCH_CELLS, total - first), (cell, axis) =>
      indexAt(cell, axes.indexOf(axis)),
    );
    for (let cell = 0; cell < lon.length; cell++)
      if (isAcross(lon[cell]) && isUp(lat[cell])) isTaken.forEach((taken, side) => (taken[indexAt(cell, side)] = 1));
  }
  if (axes.length > 1)
    for (const taken of isTaken.filter((each) => each.includes(1)))
      taken.fill(1, taken.indexOf(1), taken.lastIndexOf(1));
  return new Map(axes.map((axis, side) => [axis, [...isTaken[side].keys()].filter((i) => isTaken[side][i])]));
}

/** A variable that has no places is not cut by the limit. What was taken is added to `notes`. */
export async function cutsOf(
  locator: Locator,
  variable: Entry,
  { select, limit }: SubsetOptions,
  notes: Set<string>,
): Promise<Cuts> {
  const picks = await picksOf(locator.catalog, variable, select, true);
  const cuts: Cuts = new Map([...picks].map(([axis, { indices }]) => [axis, indices]));
  for (const { note } of picks.values()) notes.add(note);
  const location = limit && placesOf(locator, variable);
  if (!limit || !location) return cuts;
  // Places that move are taken wherever they are within the limit at some step.
  const [start, within] = [variable.dims.map((_, axis) => cuts.get(axis)?.[0] ?? 0), new Map<number, number[]>()];
  const moving = location.follows?.findLast((axis) => variable.dims[axis] > 1);
  for (const step of moving === undefined ? [0] : (cuts.get(moving) ?? Array(variable.dims[moving]).keys())) {
    const geometry = await location.load(moving === undefined ? start : start.with(moving, step), () => undefined);
    for (const [axis, inside] of cutsWithin(geometry as Placed, limit))
      within.set(axis, joined(within.get(axis) ?? [], inside, location.axes.length > 1));
  }
  for (const [axis, inside] of within) {
    const picked = cuts.has(axis) ? new Set(cuts.get(axis)) : undefined;
    const indices = picked ? inside.filter((index) => picked.has(index)) : inside;
    if (indices.length === 0)
      throw new IdlError(
        'NOT_FOUND',
        `${locator.catalog.dataset.name}: variable ${variable.name} has no cell with its centre within the limit`,
      );
    cuts.set(axis, indices);
    notes.add(`${indices.length} of ${variable.dims[axis]} along ${axisTitle(variable, axis) || `axis ${axis}`}`);
  }
  return cuts;
}
