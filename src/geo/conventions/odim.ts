// The OPERA model for weather radars, ODIM: its packing, and its polar scans. Its composites are in corners.ts.
import { RADIANS } from '../../../bindings/projection.js';
import { numbersIn } from '../../formats/attributes.js';
import { compassAt, directionOf } from '../../map/directions.js';
import { WGS_84 } from '../../map/ellipsoids.js';
import { unclippedMap } from '../crs/structure.js';
import type { MeshGeometry } from '../geometry.js';
import type { Convention } from '../location.js';

/** The air bends a beam as if it were straight over a globe this large. */
const EFFECTIVE_RADIUS = (4 / 3) * 6371000;
/** The mesh has a place for every so many bins, and at least so many round the circle. */
const BINS_A_STEP = 4;
const LEAST_BEARINGS = 360;

function groundRange(range: number, elevation: number): number {
  return EFFECTIVE_RADIUS * Math.atan2(range * Math.cos(elevation), EFFECTIVE_RADIUS + range * Math.sin(elevation));
}

/** The places at these bearings and distances, each along the circle that fits the ellipsoid in its direction. */
function placesAround(
  lon: number,
  lat: number,
  bearings: Float64Array,
  distances: Float64Array,
): Pick<MeshGeometry, 'lon' | 'lat'> {
  const [[a, b], up, [east, north]] = [WGS_84, directionOf(lon, lat), compassAt(lon, lat)];
  const squash = (b / a) ** 2;
  const across = a / Math.sqrt(1 - (1 - squash) * up[2] ** 2);
  const along = (across ** 3 * squash) / a ** 2;
  const site = [across * up[0], across * up[1], across * squash * up[2]];
  const places = {
    lon: new Float64Array(bearings.length * distances.length),
    lat: new Float64Array(bearings.length * distances.length),
  };
  for (const [row, bearing] of bearings.entries()) {
    const [sine, cosine] = [Math.sin(bearing), Math.cos(bearing)];
    const radius = 1 / (cosine ** 2 / along + sine ** 2 / across);
    for (const [column, distance] of distances.entries()) {
      const [out, down] = [radius * Math.sin(distance / radius), radius * (1 - Math.cos(distance / radius))];
      const [x, y, z] = site.map((part, i) => part + out * (sine * east[i] + cosine * north[i]) - down * up[i]);
      places.lon[row * distances.length + column] = Math.atan2(y, x) / RADIANS;
      places.lat[row * distances.length + column] = Math.atan2(z, squash * Math.sqrt(x * x + y * y)) / RADIANS;
    }
  }
  return places;
}

/** `steps` + 1 indices, from the near edge of the first cell to the far edge of the last. */
function edgesOf(count: number, steps: number): Float64Array {
  return new Float64Array(steps + 1).map((_, i) => (i * count) / steps - 0.5);
}

export const odim: Convention = {
  locate({ catalog, variable, lon: byHand }) {
    const [lon, lat, elevation, step, first = 0, turn = 0] = [
      'where/lon',
      'where/lat',
      'where/elangle',
      'where/rscale',
      'where/rstart',
      'how/astart',
    ].map((name) => numbersIn(catalog.nearest(variable, name)).at(0));
    if (
      byHand ||
      variable.dims.length !== 2 ||
      lon === undefined ||
      lat === undefined ||
      elevation === undefined ||
      !step ||
      Math.abs(lat) > 90
    )
      return undefined;
    // The start is in kilometres before version 2.4, and in metres from then on.
    const [, major, minor] = /V(\d+)_(\d+)/.exec(catalog.text('Conventions'))?.map(Number) ?? [];
    const start = major > 2 || (major === 2 && minor >= 4) ? first : 1000 * first;
    const [bins, rays] = variable.dims;
    return {
      description: `an ODIM radar scan, from ${lat}, ${lon} at an elevation of ${Number(elevation.toFixed(3))} degrees`,
      axes: [0, 1],
      uses: [],
      async load() {
        const [columns, rows] = [
          edgesOf(bins, Math.ceil(bins / BINS_A_STEP)),
          edgesOf(rays, rays * Math.ceil(LEAST_BEARINGS / rays)),
        ];
        const bearings = rows.map((row) => (turn + (360 * (row + 0.5)) / rays) * RADIANS);
        const distances = columns.map((column) => groundRange(start + (column + 0.5) * step, elevation * RADIANS));
        const projection = unclippedMap(112, { centerLongitude: lon, centerLatitude: lat });
        return {
          kind: 'mesh',
          axes: [0, 1],
          dims: [bins, rays],
          ...placesAround(lon, lat, bearings, distances),
          sampledAt: [columns, rows],
          projection,
        };
      },
    };
  },
};
