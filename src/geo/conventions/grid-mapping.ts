// Coordinates on a projection's plane, or about a rotated pole: CF's grid_mapping, and what GDAL and rioxarray write.
import { Transform, transformPoints } from '../../../bindings/projection.js';
import { IdlError } from '../../core/errors.js';
import { numbersOf } from '../../formats/attributes.js';
import { chord, directionOf } from '../../map/directions.js';
import { compiledMap } from '../../map/routines/map-proj-init.js';
import { samplePlaces } from '../cross-check.js';
import { type Crs, isAngular, isGeographic, titleOf } from '../crs/crs.js';
import { centersFrom, gridOnPlane, meshOnPlane } from '../crs/plane.js';
import type { Geometry } from '../geometry.js';
import type { Convention, Location, Search } from '../location.js';
import { baseName } from '../../formats/names.js';
import { PLANAR, type Pair, findPair, isCrossed, namesOf, pairOf } from '../pairs.js';
import { locationOfPair } from '../places.js';
import { geographicRole, hasGeographicUnits, isOnPlane, isTimeAxis } from '../roles.js';
import { median } from '../tracks.js';
import { type Mapping, mappingOf } from './mapping.js';

/** In cells. It allows for arrays that give corners, and for a sphere in place of the ellipsoid on a coarse grid. */
const MOST_DISAGREEMENT = 0.75;

const EARTH_KILOMETRES = 6371;

/** With no other clue, the coordinates of the two fastest axes. */
function pairByPosition({ catalog, variable, lon, lat }: Search): Pair | undefined {
  const [x, y] = [0, 1].map((axis) =>
    axis >= variable.dims.length || isTimeAxis(catalog, variable, axis)
      ? undefined
      : catalog.coordinateOf(variable, axis),
  );
  return x && y && !lon && !lat ? pairOf(x, y, variable, false) : undefined;
}

/** Whether the pair is longitude and latitude in spite of the mapping. */
function isTrue({ lon }: Search, pair: Pair, { crs, isLoose }: Mapping): boolean {
  if (crs.isGiven || pair.some(({ variable }) => isOnPlane(variable) || /^s?rl(on|at)/i.test(baseName(variable.name))))
    return false;
  const isNamed = pair.every(({ variable }, side) => geographicRole(variable, side ? 1 : 0) > 0);
  if (!isCrossed(pair) || isLoose) return isNamed || (Boolean(lon) && !isCrossed(pair));
  return !isAngular(crs) && hasGeographicUnits(pair[0].variable, 0);
}

/** GDAL's six numbers: the outer corner, and the steps along a row and down a column. */
function byGeoTransform({ variable }: Search, crs: Crs, numbers: number[]): Location {
  const [x0, dx, xByRow, y0, yByColumn, dy] = numbers.map(
    (value) => value * (isAngular(crs) ? 1 : (crs.values['to_meter'] ?? 1)),
  );
  const [axes, dims] = [[0, 1], variable.dims.slice(0, 2)];
  const pointAt = (column: number, row: number): number[] => [
    x0 + (column + 0.5) * dx + (row + 0.5) * xByRow,
    y0 + (column + 0.5) * yByColumn + (row + 0.5) * dy,
  ];
  return {
    description: `a grid ${titleOf(crs)}, by its GeoTransform`,
    axes,
    uses: [],
    load: () =>
      xByRow || yByColumn
        ? meshOnPlane(crs, axes, dims, pointAt)
        : gridOnPlane(crs, axes, centersFrom(x0, dx, dims[0]), centersFrom(y0, dy, dims[1])),
  };
}

/** How far the arrays typically are from the grid, in cells and in kilometres. NaN if they cannot be compared. */
async function disagreement(search: Search, arrays: Pair, geometry: Geometry, start: number[]): Promise<number[]> {
  const { columns, rows, places } = await samplePlaces(search, arrays, geometry.axes, start);
  const placesAt = (step: number): ArrayLike<number>[] => {
    const [xs, ys] = [columns, rows].map((all, side) =>
      all.map((index) => (index + step < geometry.dims[side] ? index + step : index - step)),
    );
    if (geometry.kind === 'mesh' && !geometry.sampledAt)
      return [geometry.lon, geometry.lat].map((all) => xs.map((x, i) => all[x + ys[i] * geometry.dims[0]]));
    if (geometry.kind !== 'grid' || !geometry.projection) return [[], []];
    const map = compiledMap('locate', 'the projection', geometry.projection);
    return transformPoints(map, Transform.Inverse, [
      xs.map((x) => geometry.x.centers[x]),
      ys.map((y) => geometry.y.centers[y]),
    ]);
  };
  const [own, beside] = [placesAt(0), placesAt(1)];
  const from = ([lon, lat]: ArrayLike<number>[]): number =>
    median(columns.map((_, i) => chord(directionOf(own[0][i], own[1][i]), directionOf(lon[i], lat[i]))));
  // Arrays that are all one value were never filled in.
  const apart = new Set(places[1]).size > 1 ? from(places) : NaN;
  return [apart / (from(beside) / Math.SQRT2), apart * EARTH_KILOMETRES];
}

/** What the parameters leave open, where no arrays settle it. */
function doubtOf({ proj, values, isGiven }: Crs): string | undefined {
  if (isGiven) return undefined;
  if (proj === 'ob_tran' && values['o_lat_p'] === 90 && values['lon_0'] === 180 && !values['o_lon_p'])
    return 'its pole at latitude 90, longitude 0 turns it by 180 degrees; if no rotation was meant, use --crs EPSG:4326';
  return proj === 'omerc' && values['gamma'] === 0
    ? 'its oblique Mercator plane is taken to run along the central line; if it runs north, give the projection with --crs'
    : undefined;
}

function checked(search: Search, location: Location, crs: Crs): Location {
  const isArrays = (pair: Pair): boolean =>
    pair.every(
      ({ variable, axes }) => !location.uses.includes(variable) && location.axes.every((axis) => axes.includes(axis)),
    );
  const arrays =
    crs.isGiven || location.axes.length !== 2
      ? undefined
      : findPair({ ...search, lon: undefined, lat: undefined }, undefined, isArrays);
  return {
    ...location,
    async load(start, warn) {
      const geometry = await location.load(start, warn);
      const [cells, kilometres] = arrays ? await disagreement(search, arrays, geometry, start) : [NaN];
      const doubt = Number.isNaN(cells) && doubtOf(crs);
      if (doubt) warn(doubt);
      if (!arrays || !(cells > MOST_DISAGREEMENT)) return geometry;
      warn(
        `its projection puts it ${Number(kilometres.toPrecision(2))} km from ${namesOf(arrays)}, which are followed`,
      );
      return locationOfPair(search, arrays).load(start, warn);
    },
  };
}

export const gridMapping: Convention = {
  locate(search) {
    const planar = findPair(search, PLANAR);
    const pair = planar ?? pairByPosition(search);
    const mapping: Mapping | undefined = search.crs ? { crs: search.crs } : mappingOf(search, pair?.[0].variable);
    if (!mapping) return undefined;
    const { crs, holder, isLoose } = mapping;
    if (
      (isGeographic(crs) && !crs.isGiven && !crs.values['pm'] && findPair(search)) ||
      (pair && isTrue(search, pair, mapping))
    )
      return undefined;
    const numbers = numbersOf(holder ?? search.variable, 'GeoTransform');
    const hasTransform = numbers.length === 6 && search.variable.dims.length >= 2 && !isLoose && !search.lon;
    const location =
      hasTransform && (!pair || numbers[2] || numbers[4])
        ? byGeoTransform(search, crs, numbers)
        : pair && (planar || !isLoose) && locationOfPair(search, pair, crs);
    if (location) return checked(search, { ...location, uses: [...location.uses, ...(holder ? [holder] : [])] }, crs);
    if (isLoose) return undefined;
    throw new IdlError('UNSUPPORTED', `it is ${titleOf(crs)}, but no variables give its x and y`);
  },
};
