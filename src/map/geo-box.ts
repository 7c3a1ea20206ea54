import type { GeoBox, Points } from '../../bindings/projection.js';
import { invalid } from '../core/errors.js';

/** Far above rounding error, far below any pixel. */
const TOLERANCE_DEGREES = 1e-9;

/** The eastern bound of a span that starts at `west`: one that is not above it gains whole turns. */
export function eastOf(west: number, east: number): number {
  return east > west ? east : east + 360 * (Math.floor((west - east) / 360) + 1);
}

/** The region meant by a LIMIT of [latmin, lonmin, latmax, lonmax]. */
export function boxOfLimit(routine: string, limit: ArrayLike<number>): GeoBox {
  const [south, west, north, east] = Array.from(limit);
  if (!(south >= -90 && south < north && north <= 90)) {
    const expected = '[latmin, lonmin, latmax, lonmax] with -90 <= latmin < latmax <= 90';
    throw invalid(routine, 'limit', expected, Array.from(limit));
  }
  return { west, south, east: Math.min(eastOf(west, east), west + 360), north };
}

export function boxContains(box: GeoBox, lon: number, lat: number, tolerance = TOLERANCE_DEGREES): boolean {
  const fromWest = lon - box.west + tolerance;
  const isBetween = fromWest - 360 * Math.floor(fromWest / 360) <= box.east - box.west + 2 * tolerance;
  return isBetween && lat >= box.south - tolerance && lat <= box.north + tolerance;
}

export function isWholeGlobe({ west, south, east, north }: GeoBox): boolean {
  return east - west >= 360 && south <= -90 && north >= 90;
}

/** What two regions share; undefined if nothing. Of two separate parts, it gives the wider. */
export function intersection(a: GeoBox, b: GeoBox): GeoBox | undefined {
  const turns = 360 * Math.round((a.west + a.east - b.west - b.east) / 720);
  const narrower = a.east - a.west >= 360 ? b : b.east - b.west >= 360 ? a : undefined;
  const { west, east } = narrower ?? { west: Math.max(a.west, b.west + turns), east: Math.min(a.east, b.east + turns) };
  const [south, north] = [Math.max(a.south, b.south), Math.min(a.north, b.north)];
  return west < east && south < north ? { west, south, east, north } : undefined;
}

/** The bounds of a mesh of places, some of which may be NaN. `hasPoles` says whether it surrounds the south and the north one. */
export function regionAround(places: Points, hasPoles: boolean[]): GeoBox | undefined {
  const [lon, lat] = places;
  const known: number[] = [];
  for (let i = 0; i < lon.length; i++) if (Number.isFinite(lon[i])) known.push(i);
  if (known.length === 0) return undefined;
  const middle = lon[known[known.length >> 1]];
  let [west, east, south, north] = [Infinity, -Infinity, hasPoles[0] ? -90 : Infinity, hasPoles[1] ? 90 : -Infinity];
  for (const i of known) {
    const near = middle + (lon[i] - middle - 360 * Math.round((lon[i] - middle) / 360));
    west = Math.min(west, near);
    east = Math.max(east, near);
    south = Math.min(south, lat[i]);
    north = Math.max(north, lat[i]);
  }
  return east - west > 330 || hasPoles.includes(true)
    ? { west: -180, south, east: 180, north }
    : { west, south, east, north };
}
