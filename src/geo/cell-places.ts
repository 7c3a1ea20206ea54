// The longitudes and latitudes of single cells, whatever the geometry.
import { type Points, Transform, transformPoints } from '../../bindings/projection.js';
import { product } from '../core/array.js';
import { between, directionOf, placeOf } from '../map/directions.js';
import { compiledMap } from '../map/routines/map-proj-init.js';
import type { GridGeometry, MeshGeometry, PointsGeometry } from './geometry.js';

export type Placed = GridGeometry | MeshGeometry | PointsGeometry;

/** The sample before an index, and how far it is to the next. Past the ends, the last two go on. */
function amongSamples(at: Float64Array, index: number): [number, number] {
  let before = Math.floor(((index - at[0]) * (at.length - 1)) / (at[at.length - 1] - at[0])) || 0;
  before = Math.max(0, Math.min(at.length - 2, before));
  while (before > 0 && at[before] > index) before--;
  while (before < at.length - 2 && at[before + 1] < index) before++;
  return [before, (index - at[before]) / (at[before + 1] - at[before])];
}

/** `indexOf` gives the index of each of `count` cells along an axis of the variable. */
export function cellPlaces(geometry: Placed, count: number, indexOf: (cell: number, axis: number) => number): Points {
  const { axes, dims } = geometry;
  const each = (valueOf: (cell: number) => number): Float64Array =>
    new Float64Array(count).map((_, cell) => valueOf(cell));
  if (geometry.kind === 'grid') {
    const points = [geometry.x, geometry.y].map(({ centers }, side) =>
      each((cell) => centers[indexOf(cell, axes[side])]),
    ) as Points;
    return geometry.projection
      ? transformPoints(compiledMap('locate', 'the projection', geometry.projection), Transform.Inverse, points)
      : points;
  }
  const { lon, lat } = geometry;
  if (geometry.kind === 'points' || !geometry.sampledAt) {
    const steps = dims.map((_, side) => product(dims.slice(0, side)));
    const numbers = each((cell) => axes.reduce((sum, axis, side) => sum + steps[side] * indexOf(cell, axis), 0));
    return [numbers.map((number) => lon[number]), numbers.map((number) => lat[number])];
  }
  const [[columns, rows], places] = [geometry.sampledAt, [new Float64Array(count), new Float64Array(count)] as Points];
  for (let cell = 0; cell < count; cell++) {
    const [[column, across], [row, up]] = [
      amongSamples(columns, indexOf(cell, axes[0])),
      amongSamples(rows, indexOf(cell, axes[1])),
    ];
    const [below, above] = [row, row + 1].map((line) => {
      const first = line * columns.length + column;
      return between(directionOf(lon[first], lat[first]), directionOf(lon[first + 1], lat[first + 1]), across);
    });
    [places[0][cell], places[1][cell]] = placeOf(between(below, above, up));
  }
  return places;
}
