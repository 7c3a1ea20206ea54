// A map as the coordinate system that other programs know it by, in PROJ's words.
import { type Affine, RADIANS } from '../../../../bindings/projection.js';
import type { Crs } from '../../../geo/crs/crs.js';
import { axesOf, sineAndCosine } from '../../../map/compile.js';
import { WGS_84 } from '../../../map/ellipsoids.js';
import type { ProjectionParameters } from '../../../map/parameters.js';
import { findProjection } from '../../../map/projections/find.js';
import { type MapStructure, compiledMap } from '../../../map/routines/map-proj-init.js';

export interface System extends Crs {
  /** What `ob_tran` turns the globe for. */
  inner?: string;
  /** From the map's plane to the system's. */
  fromPlane: Affine;
}

/** With the indices of the projections that each one is. */
const NAMES: Record<string, number[]> = {
  ...{ stere: [1, 106, 110], ortho: [2, 114], lcc: [3, 18, 104], laea: [4, 111], gnom: [5, 113], aeqd: [6, 112] },
  ...{ nsper: [7, 115], eqc: [8, 100, 117], merc: [9, 105], moll: [10, 125], sinu: [11, 116], aitoff: [12] },
  ...{ hammer: [13, 127], aea: [14, 103], tmerc: [15, 101, 109], mill: [16, 118], robin: [17, 121], igh: [19, 124] },
  poly: [107],
  eqdc: [108, 208],
  vandg: [119],
  omerc: [220],
  wag4: [128],
  cea: [132],
  eqearth: [300],
  geos: [301],
};
/** These have the centre's latitude as a parameter. For the others it turns the globe. */
const CENTERED = /stere|ortho|lcc|laea|gnom|aeqd|nsper|aea|tmerc|poly|eqdc|omerc/;
/** GCTP draws Robinson's map this much larger. */
const GCTP_ROBINSON = 0.9858 / 0.8487;

function valuesOf(proj: string, index: number, given: ProjectionParameters, radius: number): Crs['values'] {
  const {
    centerLatitude = 0,
    standardParallel = 0,
    standardPar1 = standardParallel,
    standardPar2 = standardParallel,
  } = given;
  const { trueScaleLatitude = index === 106 ? centerLatitude : 0, mercatorScale, height } = given;
  if (index === 106) return { lat_0: trueScaleLatitude < 0 ? -90 : 90, lat_ts: trueScaleLatitude };
  return {
    ...(CENTERED.test(proj) && { lat_0: index === 101 ? 0 : centerLatitude }),
    ...(/lcc|aea|eqdc/.test(proj) && proj !== 'laea' && { lat_1: standardPar1, lat_2: standardPar2 }),
    ...(/^(eqc|merc|cea)$/.test(proj) && { lat_ts: proj === 'cea' ? standardParallel : trueScaleLatitude }),
    ...(proj === 'tmerc' && { k_0: mercatorScale ?? 0.9996 }),
    ...(proj === 'omerc' && {
      k_0: mercatorScale ?? 1,
      lonc: given.homAzimLongitude ?? 0,
      alpha: given.homAzimAngle ?? 0,
    }),
    ...(proj === 'nsper' && { h: height ?? radius }),
    ...(proj === 'geos' && { h: height ?? 35786023 }),
  };
}

/** Undefined for a map that PROJ lacks, or cannot invert. */
export function systemOf(structure: MapStructure): System | undefined {
  const [{ index, parameters }, map] = [structure, compiledMap('render', 'projection', structure)];
  const proj = Object.keys(NAMES).find((name) => NAMES[name].includes(index));
  if (!proj || parameters.satTilt || (proj === 'nsper' && parameters.centerAzimuth)) return undefined;
  const { centerLongitude: lon_0, turn, toPlane } = map;
  const [isTurned, { rotation = 0 }] = [turn && !CENTERED.test(proj), parameters];
  if (proj === 'eqc' && !isTurned && !rotation) {
    const [[a, b], [across, , x0, , up, y0]] = [WGS_84, toPlane.map((part, i) => (i % 3 < 2 ? part * RADIANS : part))];
    return { proj: 'longlat', a, b, values: {}, fromPlane: [1 / across, 0, lon_0 - x0 / across, 0, 1 / up, -y0 / up] };
  }
  const [a, b] = axesOf(findProjection(index, false, parameters), parameters).map((axis) =>
    index === 121 ? axis * GCTP_ROBINSON : axis,
  );
  const [sine, cosine] = sineAndCosine(rotation);
  const [x_0, y_0] =
    index === 101 ? [toPlane[2], toPlane[5]] : [parameters.falseEasting ?? 0, parameters.falseNorthing ?? 0];
  const system: System = {
    ...{ proj, a, b, sweepsX: Boolean(parameters.sweepX), fromPlane: [cosine, -sine, 0, sine, cosine, 0] },
    values: { ...valuesOf(proj, index, parameters, a), ...(proj !== 'omerc' && { lon_0 }), x_0, y_0 },
  };
  if (!turn || !isTurned) return system;
  // The rows of the turn are the own frame's axes, and the last is its pole.
  const pole = { o_lat_p: Math.asin(turn[8]) / RADIANS, o_lon_p: Math.atan2(turn[5], turn[2]) / RADIANS };
  const values = { ...system.values, ...pole, lon_0: lon_0 + 180 + Math.atan2(turn[7], turn[6]) / RADIANS };
  return { ...system, proj: 'ob_tran', inner: proj, values };
}
