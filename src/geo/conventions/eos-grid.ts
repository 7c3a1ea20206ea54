// The grids of HDF-EOS 2 and 5, on the projections of GCTP.
import { Transform, transformPoints } from '../../../bindings/projection.js';
import { IdlError, describe } from '../../core/errors.js';
import { type MapStructure, compiledMap } from '../../map/routines/map-proj-init.js';
import { centersFrom, gridOnPlane } from '../crs/plane.js';
import { unclippedMap } from '../crs/structure.js';
import { type EosStructure, type Settings, eosAxisName } from '../eos-metadata.js';
import type { GridAxis } from '../geometry.js';
import type { Convention, Location, Search } from '../location.js';
import { keyOf } from '../../formats/names.js';
import { findPair, isCrossed } from '../pairs.js';

/** GCTP's names, with IDL's index and the keywords in places 2 to 5 of the parameters. */
const PROJECTIONS: Record<string, [index: number, ...keywords: string[]] | undefined> = {
  UTM: [101],
  ALBERS: [103, 'standardPar1', 'standardPar2', 'centerLongitude', 'centerLatitude'],
  LAMCC: [104, 'standardPar1', 'standardPar2', 'centerLongitude', 'centerLatitude'],
  MERCAT: [105, '', '', 'centerLongitude', 'trueScaleLatitude'],
  PS: [106, '', '', 'centerLongitude', 'trueScaleLatitude'],
  POLYC: [107, '', '', 'centerLongitude', 'centerLatitude'],
  TM: [109, 'mercatorScale', '', 'centerLongitude', 'centerLatitude'],
  LAMAZ: [111, '', '', 'centerLongitude', 'centerLatitude'],
  SNSOID: [116, '', '', 'centerLongitude'],
  GOOD: [124],
  ISINUS: [131, '', '', 'centerLongitude'],
  ISINUS1: [131, '', '', 'centerLongitude'],
  CEA: [132, '', '', 'centerLongitude', 'trueScaleLatitude'],
  BCEA: [132, '', '', 'centerLongitude', 'trueScaleLatitude'],
};
const ON_SPHERE = [111, 116, 124, 131];
const SPHERE_CODE = 19;
const EASE_RADIUS = 6371228;

/** From GCTP's DDDMMMSSS.SS. */
function unpackDegrees(packed: number): number {
  const size = Math.abs(packed);
  return Math.sign(packed) * (Math.floor(size / 1e6) + Math.floor((size % 1e6) / 1e3) / 60 + (size % 1e3) / 3600);
}

function listIn(text = ''): number[] {
  return text.split(',').map((part) => (part.trim() === '' ? NaN : Number(part)));
}

function projectionOf(name: string, settings: Settings): MapStructure {
  const [index, ...keywords] = (Object.hasOwn(PROJECTIONS, name) && PROJECTIONS[name]) || [];
  if (index === undefined) throw new IdlError('UNSUPPORTED', `its HDF-EOS projection ${describe(name)} is unknown`);
  const values = listIn(settings.get('ProjParams')).map((value) => value || 0);
  const [given = 0, minor = 0] = index === 101 ? [] : values;
  const major = given || (name === 'BCEA' ? EASE_RADIUS : 0);
  // The second is the other axis, the eccentricity squared, or 0 for a sphere.
  const semiminorAxis = Math.abs(minor) > 1 ? minor : major * Math.sqrt(1 - Math.abs(minor));
  const code = Number(settings.get('SphereCode') ?? 0);
  const figure =
    major <= 0
      ? { ellipsoid: ON_SPHERE.includes(index) && code <= 0 ? SPHERE_CODE : Math.max(0, code) }
      : index !== 111 && ON_SPHERE.includes(index)
        ? { sphereRadius: major }
        : { semimajorAxis: major, semiminorAxis };
  if (index === 101) return unclippedMap(index, { ...figure, zone: Number(settings.get('ZoneCode')) });
  const angles = keywords.flatMap((keyword, i) =>
    keyword ? [[keyword, keyword === 'mercatorScale' ? values[i + 2] : unpackDegrees(values[i + 2] ?? 0)]] : [],
  );
  return unclippedMap(index, {
    ...figure,
    ...Object.fromEntries(angles),
    falseEasting: values[6] ?? 0,
    falseNorthing: values[7] ?? 0,
    ...(index === 131 && { isZones: values[8], isJustify: values[10] }),
  });
}

/** Left, top, right and bottom. */
function cornersOf(name: string, settings: Settings, projection: MapStructure | undefined): number[] {
  const given = [...listIn(settings.get('UpperLeftPointMtrs')), ...listIn(settings.get('LowerRightMtrs'))];
  if (name !== 'GEO' && name !== 'BCEA') return given;
  if (settings.get('UpperLeftPointMtrs') === 'DEFAULT') return [-180, 90, 180, -90];
  // Some producers give plain degrees, which as packed ones would span under a minute of arc.
  const [left, top, right, bottom] = given.some((value) => Math.abs(value) > 360) ? given.map(unpackDegrees) : given;
  if (!projection) return [left, top, right <= left ? right + 360 : right, bottom];
  const map = compiledMap('locate', 'the projection', projection);
  const [x, y] = transformPoints(map, Transform.Forward, [
    Float64Array.of(left + 1e-9, right - 1e-9),
    Float64Array.of(top, bottom),
  ]);
  return [x[0], y[0], x[1], y[1]];
}

function locationOn(search: Search, { name: title, settings }: EosStructure, axes: number[]): Location | undefined {
  const name = (settings.get('Projection') ?? '').replace(/^(HE5_)?GCTP_/, '');
  if (name === 'GEO' && findPair(search, undefined, isCrossed)) return undefined;
  const projection = name === 'GEO' || search.crs ? undefined : projectionOf(name, settings);
  const corners = cornersOf(name, settings, projection);
  if (corners.length !== 4 || !corners.every(Number.isFinite))
    throw new IdlError('UNSUPPORTED', `its HDF-EOS grid ${title} has no corners`);
  const [left, top, right, bottom] = corners;
  const [origin, dims] = [settings.get('GridOrigin') ?? 'UL', axes.map((axis) => search.variable.dims[axis])];
  const ends = [
    origin.endsWith('R') ? [right, left] : [left, right],
    origin.at(-2) === 'L' ? [bottom, top] : [top, bottom],
  ];
  const axisOf = (side: number): GridAxis => {
    const step = (ends[side][1] - ends[side][0]) / dims[side];
    return centersFrom(
      ends[side][0] - (settings.get('PixelRegistration')?.endsWith('CORNER') ? step / 2 : 0),
      step,
      dims[side],
    );
  };
  return {
    description: `the HDF-EOS grid ${title}, ${projection ? `on the ${projection.name} projection` : 'of longitude and latitude'}`,
    axes,
    uses: [],
    load: async () =>
      search.crs
        ? gridOnPlane(search.crs, axes, axisOf(0), axisOf(1))
        : { kind: 'grid', axes, dims, x: axisOf(0), y: axisOf(1), ...(projection && { projection }) },
  };
}

export const eosGrid: Convention = {
  locate(search) {
    const { catalog, variable } = search;
    for (const structure of search.lon || search.lat ? [] : catalog.eos.filter(({ isGrid }) => isGrid)) {
      const axes = ['XDim', 'YDim'].map((name) =>
        variable.axisNames.findIndex(
          (each, axis) =>
            variable.dims[axis] === structure.sizes.get(name) && keyOf(each) === keyOf(eosAxisName(structure, name)),
        ),
      );
      if (!axes.includes(-1)) return locationOn(search, structure, axes);
    }
    return undefined;
  },
};
