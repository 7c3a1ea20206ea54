// A field's vectors at a lattice of the view's pixels, turned to the way that they point there.
import { type Points, Transform, transformPoints } from '../../../bindings/projection.js';
import { product } from '../../core/array.js';
import type { GridGeometry, MeshGeometry, PointsGeometry } from '../../geo/geometry.js';
import { type Direction, compassAt, directionOf, placeOf, stepBetween } from '../../map/directions.js';
import { compiledMap } from '../../map/routines/map-proj-init.js';
import type { Lease } from '../cache.js';
import type { Field, Vectors } from '../field/field.js';
import type { View } from '../view/view.js';
import { warpField } from './warped.js';

/** In pixels from the window's corner. `across` and `up` are the parts of a step of length 1. */
export interface Arrow {
  x: number;
  y: number;
  across: number;
  up: number;
  speed: number;
}

/** In radians: a few metres on the ground. */
const STEP = 1e-6;

const unit = (way: Direction): Direction => way.map((part) => part / Math.hypot(...way)) as Direction;

function directionsOf([lon, lat]: Points): Direction[] {
  return Array.from(lon, (_, i) => directionOf(lon[i], lat[i]));
}

function gridWays({ projection }: GridGeometry, places: Points, side: number): Direction[] {
  const map = compiledMap('render', 'the projection', projection as NonNullable<typeof projection>);
  const plane = transformPoints(map, Transform.Forward, places);
  const step = STEP * Math.hypot(map.toPlane[0], map.toPlane[1]);
  const [before, after] = [-step, step].map((by) =>
    directionsOf(
      transformPoints(
        map,
        Transform.Inverse,
        plane.map((values, axis) => values.map((value) => value + (axis === side ? by : 0))) as Points,
      ),
    ),
  );
  return before.map((from, i) => unit(stepBetween(from, after[i])));
}

function meshWay({ lon, lat, dims: [width] }: MeshGeometry, cell: number, side: number): Direction {
  const [stride, place, length] = side
    ? [width, Math.floor(cell / width), lon.length / width]
    : [1, cell % width, width];
  const [before, after] = [place > 0 ? cell - stride : cell, place < length - 1 ? cell + stride : cell].map((other) =>
    Number.isNaN(lon[other] + lat[other]) ? directionOf(lon[cell], lat[cell]) : directionOf(lon[other], lat[other]),
  );
  return unit(stepBetween(before, after));
}

/** On the map, a step may fall over a seam or the horizon one way, but hardly both. */
function pointedOnMap({ choice, pixels }: View, places: Points, ways: Direction[]): number[][] {
  const [map, from] = [(choice as NonNullable<View['choice']>).map, directionsOf(places)];
  const [here, ...steps] = [0, STEP, -STEP].map((by) => {
    const moved = from.map((direction, i) =>
      placeOf(direction.map((part, axis) => part + by * unit(ways[i])[axis] || part)),
    );
    return transformPoints(
      map,
      Transform.Forward,
      [0, 1].map((side) => Float64Array.from(moved, (place) => place[side])) as Points,
    );
  });
  return from.map((_, i) => {
    const [ahead, behind] = steps.map(([u, v], back) =>
      [(u[i] - here[0][i]) / pixels.du, (v[i] - here[1][i]) / pixels.dv].map((part) => (back ? -part : part)),
    );
    return Math.hypot(...behind) < Math.hypot(...ahead) / 2 || Number.isNaN(ahead[0]) ? behind : ahead;
  });
}

interface Samples {
  /** The number of each one's square of the lattice. */
  squares: number[];
  /** In the map's plane. */
  points: Points;
  parts: ArrayLike<number>[];
}

/** Stations keep their own places, and the first in each square of the lattice stands for it. */
async function atStations(
  { parts }: Vectors,
  frame: number,
  { lon, lat }: PointsGeometry,
  { choice, pixels }: View,
): Promise<Samples> {
  const [u, v] = [(await parts[0].read(frame)).data, (await parts[1].read(frame)).data];
  const plane = transformPoints((choice as NonNullable<typeof choice>).map, Transform.ForwardClipped, [
    Float64Array.from(lon),
    Float64Array.from(lat),
  ]);
  const first = new Map<number, number>();
  for (let i = 0; i < lon.length; i++) {
    const [column, row] = [
      Math.round((plane[0][i] - pixels.u0) / pixels.du),
      Math.round((plane[1][i] - pixels.v0) / pixels.dv),
    ];
    const isShown =
      column >= 0 && column < pixels.width && row >= 0 && row < pixels.height && !Number.isNaN(u[i] + v[i]);
    if (isShown && !first.has(row * pixels.width + column)) first.set(row * pixels.width + column, i);
  }
  const taken = (values: ArrayLike<number>): Float64Array => Float64Array.from(first.values(), (i) => values[i]);
  return { squares: [...first.keys()], points: plane.map(taken) as Points, parts: [u, v].map(taken) };
}

/** By the squares of a lattice that are about `spacing` pixels wide. */
export async function arrowsOf(
  vectors: Vectors,
  frame: number,
  view: View,
  spacing: number,
  lease: Lease,
): Promise<Map<number, Arrow>> {
  const { pixels, choice } = view;
  const [width, height] = [pixels.width, pixels.height].map((length) => Math.max(1, Math.round(length / spacing)));
  const [du, dv] = [(pixels.du * pixels.width) / width, (pixels.dv * pixels.height) / height];
  const lattice = {
    ...view,
    pixels: { width, height, du, dv, u0: pixels.u0 + (du - pixels.du) / 2, v0: pixels.v0 + (dv - pixels.dv) / 2 },
  };
  const sample = async (field: Field, resample: 'nearest' | 'bilinear'): Promise<ArrayLike<number>> =>
    (await (await warpField(field, lattice, { resample, ranging: 'none' }, lease)).means(frame)).values;
  const geometryOf = async (field: Field): Promise<Field['geometry']> =>
    (await field.geometryAt?.(frame)) ?? field.geometry;
  const [all, first] = [Float64Array.from({ length: width * height }, (_, i) => i), await geometryOf(vectors.parts[0])];
  // A mesh's own axes may turn sharply from one cell to the next, as at a fold.
  const how = first.kind === 'grid' || first.kind === 'none' ? 'bilinear' : 'nearest';
  const { squares, points, parts }: Samples =
    first.kind === 'points'
      ? await atStations(vectors, frame, first, lattice)
      : {
          squares: Array.from(all),
          points: [
            all.map((i) => lattice.pixels.u0 + (i % width) * du),
            all.map((i) => lattice.pixels.v0 + Math.floor(i / width) * dv),
          ],
          parts: [await sample(vectors.parts[0], how), await sample(vectors.parts[1], how)],
        };

  let pointed = squares.map((_, i) => [parts[0][i] * Math.sign(du), parts[1][i] * Math.sign(dv)]);
  if (choice) {
    const places = transformPoints(choice.map, Transform.Inverse, points);
    const waysOf = async (side: number): Promise<Direction[]> => {
      const [field, geometry] = [vectors.parts[side], await geometryOf(vectors.parts[side])];
      if (vectors.areAlongGrid && geometry.kind === 'grid' && geometry.projection)
        return gridWays(geometry, places, side);
      if (!vectors.areAlongGrid || geometry.kind !== 'mesh')
        return squares.map((_, i) => compassAt(places[0][i], places[1][i])[side]);
      const numbers = { data: new Float64Array(product(geometry.dims)).map((_, cell) => cell), dims: geometry.dims };
      const cells = await sample({ ...field, parts: undefined, read: async () => numbers }, 'nearest');
      return squares.map((_, i) => meshWay(geometry, cells[i], side));
    };
    const [x, y] = [await waysOf(0), await waysOf(1)];
    pointed = pointedOnMap(
      view,
      places,
      x.map((way, i) => way.map((part, axis) => part * parts[0][i] + y[i][axis] * parts[1][i]) as Direction),
    );
  }
  const arrows = new Map<number, Arrow>();
  for (const [i, [across, up]] of pointed.entries()) {
    const [length, speed] = [Math.hypot(across, up), Math.hypot(parts[0][i], parts[1][i])];
    const [x, y] = [(points[0][i] - pixels.u0) / pixels.du + 0.5, (points[1][i] - pixels.v0) / pixels.dv + 0.5];
    if (length > 0 && speed > 0) arrows.set(squares[i], { x, y, across: across / length, up: up / length, speed });
  }
  return arrows;
}
