// The ground that a geometry covers, for fitting a view to it.
import { type GeoBox, type Points, Transform, transformPoints } from '../../bindings/projection.js';
import { IdlError } from '../core/errors.js';
import { sameData } from '../core/same-data.js';
import { shortWay } from '../map/directions.js';
import type { UvBox } from '../map/extent.js';
import { regionAround } from '../map/geo-box.js';
import { type MapStructure, compiledMap } from '../map/routines/map-proj-init.js';
import type { GridGeometry, MeshGeometry, PointsGeometry } from './geometry.js';
import { gridAxes } from './grid-axes.js';

export interface Footprint {
  region: GeoBox;
  /** The map that the data was laid out on, and for a grid the outer edges of its cells there. */
  projection?: MapStructure;
  box?: UvBox;
  /** Of a mesh or of points: enough places to show their outline, and the share of their span to add all round. */
  places?: Points;
  margin?: number;
}

const LATTICE = 128;
const MOST_SAMPLES = 2 ** 15;
const POINTS_MARGIN = 0.04;
/** In degrees: data with no wider gap between its longitudes goes round the globe. */
const WIDEST_RING_GAP = 30;
/** In degrees: the view of a single place. */
const LEAST_SPAN = 1;

function onPlane(context: string, projection: MapStructure, box: UvBox): Footprint {
  const map = compiledMap(context, 'the projection', projection);
  const along = (side: number, step: number): number =>
    box[side] + ((box[side + 2] - box[side]) * step) / (LATTICE - 1);
  const lattice = new Float64Array(LATTICE ** 2);
  const places = transformPoints(map, Transform.Inverse, [
    lattice.map((_, i) => along(0, i % LATTICE)),
    lattice.map((_, i) => along(1, Math.floor(i / LATTICE))),
  ]);
  const [u, v] = transformPoints(map, Transform.Forward, [Float64Array.of(0, 0), Float64Array.of(-90, 90)]);
  const region = regionAround(
    places,
    [0, 1].map((i) => u[i] >= box[0] && u[i] <= box[2] && v[i] >= box[1] && v[i] <= box[3]),
  );
  if (!region) throw new IdlError('UNSUPPORTED', `${context}: its grid lies off the globe`);
  return { region, projection, box };
}

function ofGrid(context: string, grid: GridGeometry): Footprint {
  const [[west, east], [south, north]] = gridAxes(context, grid).map(({ ends }) => ends);
  const isRing = east - west > 360 - 1e-6;
  if (grid.projection)
    return onPlane(
      context,
      grid.projection,
      isRing && grid.projection.index === 8 ? [-180, south, 180, north] : [west, south, east, north],
    );
  return {
    region: {
      ...(isRing ? { west: -180, east: 180 } : { west, east }),
      south: Math.max(-90, south),
      north: Math.min(90, north),
    },
  };
}

function samplesOf(geometry: MeshGeometry | PointsGeometry): Points {
  const { lon, lat } = (geometry.kind === 'mesh' && geometry.corners) || geometry;
  const [width, height = 1] =
    geometry.kind === 'mesh' && !geometry.corners
      ? (geometry.sampledAt?.map(({ length }) => length) ?? geometry.dims)
      : [lon.length];
  const samples: number[][] = [[], []];
  const take = (cell: number): void => {
    if (Number.isFinite(lon[cell] + lat[cell])) samples.forEach((list, side) => list.push((side ? lat : lon)[cell]));
  };
  // A step that is no whole number keeps the samples from lining up with the rows.
  const step = geometry.kind === 'points' || lon.length <= MOST_SAMPLES ? 1 : lon.length / MOST_SAMPLES + 0.381966;
  for (let cell = 0; cell < lon.length; cell += step) take(Math.floor(cell));
  if (step > 1 && height > 1) {
    for (let column = 0; column < width; column++) [column, lon.length - width + column].forEach(take);
    for (let first = 0; first < lon.length; first += width) [first, first + width - 1].forEach(take);
  }
  return [Float64Array.from(samples[0]), Float64Array.from(samples[1])];
}

/** The longitudes start after their widest gap. */
function regionOf([lons, lats]: Points, margin: number): GeoBox {
  const [lon, lat] = [lons.map(shortWay).sort(), lats.toSorted()];
  let [west, east] = [lon[0], lon[lon.length - 1]];
  for (let i = 1; i < lon.length; i++)
    if (lon[i] - lon[i - 1] > 360 - (east - west)) [west, east] = [lon[i], lon[i - 1] + 360];
  const [south, north] = [lat[0], lat[lat.length - 1]];
  const span = Math.max(east - west, north - south) || LEAST_SPAN / margin;
  const [across, up] = [east - west, north - south].map((own) => margin * (own > span / 8 ? own : span));
  const isRing = east - west + 2 * across > 360 - WIDEST_RING_GAP;
  return {
    ...(isRing ? { west: -180, east: 180 } : { west: west - across, east: east + across }),
    south: Math.max(-90, south - up),
    north: Math.min(90, north + up),
  };
}

/** A mesh that goes round the globe covers a pole that is within a cell or so of its places. */
function reachingPoles(region: GeoBox, count: number): GeoBox {
  const { west, south, east, north } = region;
  const spacing = east - west >= 360 ? Math.sqrt((360 * (north - south)) / count) : 0;
  return { ...region, south: south - spacing < -90 ? -90 : south, north: north + spacing > 90 ? 90 : north };
}

export function footprintOf(context: string, geometry: GridGeometry | MeshGeometry | PointsGeometry): Footprint {
  if (geometry.kind === 'grid') return ofGrid(context, geometry);
  const places = samplesOf(geometry);
  if (places[0].length === 0)
    throw new IdlError(
      'UNSUPPORTED',
      `${context}: all its longitudes and latitudes are missing, or are no degrees; if they are on a projection, give it with --crs`,
    );
  const margin =
    geometry.kind === 'points'
      ? POINTS_MARGIN
      : geometry.corners || geometry.faces || geometry.sampledAt
        ? 0.005
        : Math.max(0.005, 0.6 / Math.sqrt(places[0].length));
  const region = regionOf(places, margin);
  return {
    region: geometry.kind === 'mesh' ? reachingPoles(region, geometry.lon.length) : region,
    places,
    margin,
    ...(geometry.kind === 'mesh' && geometry.projection && { projection: geometry.projection }),
  };
}

/** For frames that move, and the pieces of a mosaic. Tiles of one plane stay on it. */
export function unionOf(context: string, footprints: Footprint[]): Footprint {
  const [first] = footprints;
  if (footprints.every(({ region, box }) => sameData([region, box], [first.region, first.box]))) return first;
  if (first.projection && footprints.every(({ projection, box }) => box && sameData(projection, first.projection))) {
    const edge = (side: number): number =>
      footprints.map(({ box = [] }) => box[side]).reduce((a, b) => (side < 2 ? Math.min(a, b) : Math.max(a, b)));
    return onPlane(context, first.projection, [edge(0), edge(1), edge(2), edge(3)]);
  }
  const [lon, lat] = [new Float64Array(64 * footprints.length), new Float64Array(64 * footprints.length)];
  for (let i = 0; i < lon.length; i++) {
    const { west, south, east, north } = footprints[i >> 6].region;
    [lon[i], lat[i]] = [west + ((east - west) * (i % 32)) / 31, i & 32 ? north : south];
  }
  return { region: regionOf([lon, lat], 0) };
}
