// A coordinate system as GeoTIFF's keys.
import { toProjString } from '../../../geo/crs/crs.js';
import { WGS_84 } from '../../../map/ellipsoids.js';
import type { System } from './system.js';

/** A code, a real number in a list, or a text. */
export type GeoKeys = [key: number, value: number | [number] | string][];

const KEY = {
  ...{ modelType: 1024, rasterType: 1025, geographicType: 2048, datum: 2050, angularUnits: 2054, ellipsoid: 2056 },
  semimajor: 2057,
  semiminor: 2058,
  projectedType: 3072,
  citation: 3073,
  projection: 3074,
  method: 3075,
  linearUnits: 3076,
  ...{ parallel1: 3078, parallel2: 3079, scale: 3092, poleLongitude: 3095 },
};
const CODE = {
  projected: 1,
  geographic: 2,
  pixelIsArea: 1,
  wgs84: 4326,
  metre: 9001,
  degree: 9102,
  userDefined: 32767,
};

/** The keys of an origin's longitude, latitude, easting and northing. */
const [NATURAL, FALSE, CENTER] = [
  [3080, 3081, 3082, 3083],
  [3084, 3085, 3086, 3087],
  [3088, 3089, 3082, 3083],
];

const METHODS: Record<string, [code: number, origin: number[]] | undefined> = {
  ...{ tmerc: [1, NATURAL], merc: [7, NATURAL], lcc: [8, FALSE], laea: [10, CENTER], aea: [11, NATURAL] },
  ...{ aeqd: [12, CENTER], eqdc: [13, NATURAL], stere: [14, CENTER], polar: [15, NATURAL.with(0, KEY.poleLongitude)] },
  ...{ eqc: [17, CENTER], gnom: [19, CENTER], mill: [20, CENTER], ortho: [21, CENTER], poly: [22, NATURAL] },
  ...{ robin: [23, CENTER], sinu: [24, CENTER], vandg: [25, CENTER], cea: [28, NATURAL] },
};

/** For a projection that GeoTIFF has no code for: the form in which GDAL itself writes one. */
function wellKnownText(system: System): string {
  const { a, b, inner, sweepsX } = system;
  const text = `${toProjString(system).replace(/ \+rf=\S+/, '')}${inner ? ` +o_proj=${inner}` : ''}${sweepsX ? ' +sweep=x' : ''} +units=m +no_defs`;
  const figure = `DATUM["unknown",SPHEROID["unknown",${a},${a === b ? 0 : a / (a - b)}]],PRIMEM["Greenwich",0],UNIT["degree",0.0174532925199433]`;
  return `ESRI PE String = PROJCS["unknown",GEOGCS["unknown",${figure}],PROJECTION["custom_proj4"],UNIT["metre",1],EXTENSION["PROJ4","${text}"]]`;
}

export function geoKeysOf(system: System): GeoKeys {
  const { proj, a, b, values } = system;
  const { lon_0 = 0, lat_0 = 0, lat_ts, lat_1 = lat_ts, lat_2, x_0 = 0, y_0 = 0, k_0 } = values;
  const isPolar = proj === 'stere' && lat_ts !== undefined;
  const method = METHODS[isPolar ? 'polar' : proj];
  const figure: GeoKeys =
    Math.abs(a - WGS_84[0]) + Math.abs(b - WGS_84[1]) < 1e-3
      ? [[KEY.geographicType, CODE.wgs84]]
      : [
          ...[KEY.geographicType, KEY.datum, KEY.ellipsoid].map((key): GeoKeys[0] => [key, CODE.userDefined]),
          [KEY.semimajor, [a]],
          [KEY.semiminor, [b]],
        ];
  const keys: GeoKeys = [[KEY.rasterType, CODE.pixelIsArea], [KEY.angularUnits, CODE.degree], ...figure];
  if (proj === 'longlat') return [...keys, [KEY.modelType, CODE.geographic]];
  if (!method) return [...keys, [KEY.modelType, CODE.userDefined], [KEY.citation, wellKnownText(system)]];
  const [code, origin] = method;
  const reals = [
    ...[lon_0, isPolar ? lat_ts : lat_0, x_0, y_0].map((value, i) => [origin[i], value]),
    ...[
      [KEY.parallel1, isPolar ? undefined : lat_1],
      [KEY.parallel2, lat_2],
      [KEY.scale, proj === 'stere' ? 1 : k_0],
    ],
  ];
  return [
    ...keys,
    ...([
      [KEY.modelType, CODE.projected],
      [KEY.projectedType, CODE.userDefined],
      [KEY.projection, CODE.userDefined],
    ] as GeoKeys),
    ...([
      [KEY.method, code],
      [KEY.linearUnits, CODE.metre],
    ] as GeoKeys),
    ...(reals.flatMap(([key, value]) => (value === undefined ? [] : [[key, [value]]])) as GeoKeys),
  ];
}
