// From a projection's row and parameters to what the kernels take.
import { type Affine, type Clip, type GeoBox, type ProjectionSpec, RADIANS } from '../../bindings/projection.js';
import { invalid } from '../core/errors.js';
import { WGS_84, ellipsoidAxes } from './ellipsoids.js';
import { Figure, onSphere } from './figure.js';
import type { ProjectionParameters } from './parameters.js';
import { DEFAULT_RADIUS, type Definition, FIRST_EXTRA_INDEX, type ProjectionRow } from './projections/definition.js';

/** The series between latitudes keep their precision up to here. Saturn's is 0.1. */
const MOST_FLATTENING = 0.2;

export interface CompiledMap extends ProjectionSpec {
  /** The x of the central meridian, if the map is its own mirror image about it. */
  mirrorX?: number;
}

/** Exact at the multiples of 90 degrees, so that polar and upright maps are exactly so. */
export function sineAndCosine(degrees: number): [sine: number, cosine: number] {
  const exact = (value: number): number => (degrees % 90 === 0 ? Math.round(value) + 0 : value);
  return [exact(Math.sin(degrees * RADIANS)), exact(Math.cos(degrees * RADIANS))];
}

/** Its rows are the own frame's axes: the centre, then east and north there, turned by the azimuth. */
function turnMatrix(latitude: number, azimuth: number): number[] | undefined {
  if (latitude === 0 && azimuth === 0) return undefined;
  const [sinLat, cosLat] = sineAndCosine(latitude);
  const [sinAz, cosAz] = sineAndCosine(azimuth);
  return [
    [cosLat, 0, sinLat],
    [sinAz * sinLat, cosAz, -sinAz * cosLat],
    [-cosAz * sinLat, sinAz, cosAz * cosLat],
  ].flat();
}

export function axesOf(
  row: ProjectionRow,
  { sphereRadius, semimajorAxis, semiminorAxis }: ProjectionParameters,
): number[] {
  if (sphereRadius !== undefined) return [sphereRadius, sphereRadius];
  if (semimajorAxis === undefined || semiminorAxis === undefined) {
    if (row.index >= FIRST_EXTRA_INDEX) return WGS_84;
    return row.takes.includes('semimajorAxis') ? ellipsoidAxes(0) : [DEFAULT_RADIUS, DEFAULT_RADIUS];
  }
  if (semiminorAxis <= semimajorAxis && semiminorAxis >= semimajorAxis * (1 - MOST_FLATTENING))
    return [semimajorAxis, semiminorAxis];
  throw invalid('mapProjInit', 'semiminorAxis', `from ${1 - MOST_FLATTENING} to 1 times semimajorAxis`, semiminorAxis);
}

/** The default clip gives way to one that is asked for and, on an upright map, to the limit's latitudes. */
function clipOf(definition: Definition, parameters: ProjectionParameters, limit?: GeoBox): Clip {
  const { clip = {}, widestClip, sphere } = definition;
  if (!widestClip) return clip;
  if (widestClip.radius) return { radius: Math.min(parameters.clipRadius ?? clip.radius ?? 0, widestClip.radius) };
  const usual = definition.latitude || definition.azimuth || !limit ? clip : limit;
  const south = Math.max(parameters.clipSouth ?? usual.south ?? -90, widestClip.south ?? -90);
  const north = Math.min(parameters.clipNorth ?? usual.north ?? 90, widestClip.north ?? 90);
  if (south >= north)
    throw invalid('mapProjInit', 'the latitudes to draw', 'a span that the map can show', [south, north]);
  return { south: onSphere(south, sphere), north: onSphere(north, sphere) };
}

export function compileMap(row: ProjectionRow, parameters: ProjectionParameters, limit?: GeoBox): CompiledMap {
  const [major, minor] = axesOf(row, parameters);
  const definition = row.define(parameters, new Figure(1 - (minor / major) ** 2));
  const { core, constants = [], sphere, lobes, xScale = 1, yScale = 1, origin = [0, 0] } = definition;
  const { longitude = parameters.centerLongitude ?? 0, latitude = 0, azimuth = 0, radius = major } = definition;
  const { rotation = 0, falseEasting = 0, falseNorthing = 0 } = { ...parameters, ...definition.falseOrigin };
  const [sine, cosine] = sineAndCosine(rotation + (definition.rotation ?? 0));
  const [xx, xy, yx, yy] = [xScale * cosine, yScale * sine, -xScale * sine, yScale * cosine].map(
    (part) => part * radius,
  );
  const [x0, y0] = [falseEasting - xx * origin[0] - xy * origin[1], falseNorthing - yx * origin[0] - yy * origin[1]];
  const toPlane: Affine = [xx, xy, x0, yx, yy, y0];
  const isLimitEven = !limit || limit.east - limit.west >= 360 || (limit.west + limit.east) / 2 === longitude;
  const { isSymmetric = azimuth === 0 && !lobes } = definition;
  return {
    ...{ core, constants, sphere, lobes, toPlane, limit },
    centerLongitude: longitude,
    turn: turnMatrix(latitude, azimuth),
    clip: clipOf(definition, parameters, limit),
    mirrorX: isSymmetric && rotation % 180 === 0 && isLimitEven ? falseEasting : undefined,
  };
}
