// From a grid's coordinates to the axes that the warp looks pixels up on.
import type { SourceAxis } from '../../bindings/warp.js';
import { IdlError } from '../core/errors.js';
import { shortWay } from '../map/directions.js';
import { type AxisOptions, evenAxis, listedAxis } from '../map/warp/source-axis.js';
import type { GridAxis, GridGeometry } from './geometry.js';

/** It rises: a field whose coordinates fall is reversed to suit it. */
export interface RisingAxis {
  source: SourceAxis;
  isReversed: boolean;
  /** The ground that the cells cover. */
  ends: [low: number, high: number];
}

/** In cells. Centres this close to even spacing are taken as even, which absorbs single-precision rounding. */
const EVEN_TOLERANCE = 1e-3;

/** In cells. It lets the seam of an uneven axis be wider than its last step, but not by a whole missing column. */
const WIDEST_SEAM = 1.5;

/** A step this many times as long as those beside it is a gap between two blocks. */
const LEAST_GAP = 5;

/** In cells. Bounds this close to each other meet, and this close to the middle between centres say nothing new. */
const BOUNDS_TOLERANCE = 0.01;

export function isMonotonic(values: Float64Array): boolean {
  const sign = Math.sign(values[1] - values[0]);
  return values.every((value, i) => Number.isFinite(value) && (i === 0 || sign * (value - values[i - 1]) > 0));
}

/** Takes out the jumps of longitudes such as 170, 180, -170. */
export function inOneRun(axis: GridAxis): GridAxis {
  const centers = axis.centers.slice();
  for (let i = isMonotonic(centers) ? Infinity : 1; i < centers.length; i++)
    centers[i] -= 360 * Math.round((centers[i] - centers[i - 1]) / 360);
  const bounds = axis.bounds?.map((bound, i) => centers[i >> 1] + shortWay(bound - centers[i >> 1]));
  return { centers, ...(bounds && { bounds }) };
}

/** Two edges for each cell, which reaches halfway to its neighbours, and as far into a gap or past an end. */
export function impliedEdges(centers: Float64Array): Float64Array {
  const steps = centers.subarray(1).map((center, i) => center - centers[i]);
  const beside = (i: number): number => Math.max(steps[i - 1] ?? 0, steps[i + 1] ?? 0) || steps[i];
  const isJoined = (i: number): boolean => steps[i] <= LEAST_GAP * beside(i);
  return new Float64Array(2 * centers.length).map((_, edge) => {
    const [i, sign] = [edge >> 1, edge & 1 ? 1 : -1];
    const [own, other] = edge & 1 ? [i, i - 1] : [i - 1, i];
    if (isJoined(own)) return (centers[own] + centers[own + 1]) / 2;
    return centers[i] + (sign * (isJoined(other) ? steps[other] : beside(own in steps ? own : other))) / 2;
  });
}

/** The file's bounds in rising order, unless they are what the centres imply, overlap, or miss their centres. */
function givenEdges(
  centers: Float64Array,
  implied: Float64Array,
  bounds: Float64Array,
  most: number,
): Float64Array | undefined {
  const edges = bounds.map((_, edge) => (edge & 1 ? Math.max : Math.min)(bounds[edge & ~1], bounds[edge | 1]));
  const slackAt = (edge: number): number => BOUNDS_TOLERANCE * (edges[edge | 1] - edges[edge & ~1]);
  const held = (value: number): number => Math.max(-most, Math.min(most, value));
  if (edges.every((value, edge) => Math.abs(held(value) - held(implied[edge])) <= slackAt(edge))) return undefined;
  for (let edge = 2; edge < edges.length; edge += 2)
    if (Math.abs(edges[edge] - edges[edge - 1]) <= slackAt(edge)) edges[edge] = edges[edge - 1];
  const isSound = (center: number, i: number): boolean =>
    edges[2 * i] <= center && center <= edges[2 * i + 1] && slackAt(2 * i) > 0 && !(edges[2 * i] < edges[2 * i - 1]);
  return centers.every(isSound) ? edges : undefined;
}

function risingAxis(axis: GridAxis, options: AxisOptions, isNearest: boolean): RisingAxis {
  const isReversed = axis.centers[0] > axis.centers[1];
  const [centers, bounds] = [axis.centers, axis.bounds].map((values) =>
    isReversed ? values?.toReversed() : values,
  ) as [Float64Array, Float64Array?];
  const count = centers.length;
  const even = evenAxis(centers[0], centers[count - 1], count, options);
  const hasOddSeam = even.lastIndex > count - 1 && Math.abs(even.period - count) > EVEN_TOLERANCE;
  const isEven =
    !hasOddSeam && centers.every((center, i) => Math.abs(center * even.scale + even.offset - i) <= EVEN_TOLERANCE);
  const implied = isEven && !bounds ? new Float64Array(0) : impliedEdges(centers);
  const given = bounds && givenEdges(centers, implied, bounds, options.reachesPoles ? 90 : Infinity);
  const edges = given ?? implied;
  const source =
    isEven && !given
      ? even
      : listedAxis(centers, given ? { ...options, reachesPoles: false } : options, {
          edges,
          areExact: isNearest && Boolean(given),
        });
  const [low, high] = [source.low, source.high].map(
    (position) => Math.round(((position - source.offset) / source.scale) * 1e9) / 1e9,
  );
  // Round the globe, the ground starts after the widest gap.
  let [ends, widest]: [RisingAxis['ends'], number] = [[low, high], Math.max(0, 360 - (high - low))];
  for (let edge = 2; options.isCyclic && edge < edges.length; edge += 2)
    if (edges[edge] - edges[edge - 1] > widest)
      [ends, widest] = [[edges[edge], edges[edge - 1] + 360], edges[edge] - edges[edge - 1]];
  return { source, isReversed, ends };
}

/** For x and y. `context` starts each message. With `isNearest`, a cell is exactly what its bounds hold. */
export function gridAxes(context: string, { x: givenX, y, projection }: GridGeometry, isNearest = false): RisingAxis[] {
  const refuse = (problem: string): never => {
    throw new IdlError('UNSUPPORTED', `${context}: ${problem}`);
  };
  if (givenX.centers.length < 2 || y.centers.length < 2)
    refuse(`a map needs at least 2 by 2 values, found ${givenX.centers.length} by ${y.centers.length}`);
  const x = projection ? givenX : inOneRun(givenX);
  const names = projection ? ['x coordinates', 'y coordinates'] : ['longitudes', 'latitudes'];
  for (const [side, { centers }] of [x, y].entries())
    if (!isMonotonic(centers)) refuse(`the ${names[side]} must rise or fall throughout, with none missing`);
  // A rotated pole's plane is in degrees too.
  if (projection && projection.index !== 8) return [x, y].map((axis) => risingAxis(axis, {}, isNearest));
  const [first, last] = [y.centers[0], y.centers[y.centers.length - 1]].sort((a, b) => a - b);
  if (first < -90.001 || last > 90.001)
    refuse(
      `the latitudes must be from -90 to 90, found ${first} to ${last}; if they are on a projection, give it with --crs`,
    );
  const span = Math.abs(x.centers[x.centers.length - 1] - x.centers[0]);
  if (span > 720) refuse(`the longitudes must be in degrees, but they span ${span}`);
  return [
    risingAxis(x, { isCyclic: true, widestSeam: WIDEST_SEAM }, isNearest),
    risingAxis(y, { reachesPoles: true }, isNearest),
  ];
}
