// Well-known text, in the first edition as GDAL and Esri write it, and in the second.
import { describe } from '../../core/errors.js';
import { MAX_NESTING } from '../../core/limits.js';
import { keyOf } from '../../formats/names.js';
import { type Crs, crsOfProjString, semiminorAxis, unknownCrs } from './crs.js';

interface Node {
  keyword: string;
  texts: string[];
  children: Node[];
}

/** The first pattern that fits a method's name gives PROJ's. */
const METHODS: [RegExp, string][] = [
  [/south_orient|west_orient|modified(?!_azimuthal)|michigan|belgium|near_conformal/, ''],
  [/^(transverse_mercator|gauss_kruger)$/, 'tmerc'],
  [/^lambert_(conformal_conic|conic_conformal)/, 'lcc'],
  [/^albers/, 'aea'],
  [/^(oblique|double)_stereographic$/, 'sterea'],
  [/^(polar_)?stereographic/, 'stere'],
  [/^lambert_azimuthal/, 'laea'],
  [/pseudo_mercator|mercator_auxiliary/, 'webmerc'],
  [/^mercator/, 'merc'],
  [/oblique_mercator|^rectified_skew/, 'omerc'],
  [/cylindrical_equal_area|^behrmann/, 'cea'],
  [/^(equirectangular|equidistant_cylindrical|plate_carree)/, 'eqc'],
  [/^equidistant_conic/, 'eqdc'],
  [/azimuthal_equidistant/, 'aeqd'],
  [/^sinusoidal/, 'sinu'],
  [/^geostationary/, 'geos'],
  [/^(orthographic|local$)/, 'ortho'],
  [/^vertical_(near_side_)?perspective/, 'nsper'],
  [/^gnomonic/, 'gnom'],
  [/^mollweide/, 'moll'],
  [/^robinson/, 'robin'],
  [/^equal_earth/, 'eqearth'],
  [/polyconic/, 'poly'],
  [/^miller/, 'mill'],
  [/^cassini/, 'cass'],
  [/^new_zealand_map_grid/, 'nzmg'],
  [/^(proj_ob_tran_o_proj_l|pole_rotation_netcdf)/, 'ob_tran'],
];

const PARAMETERS: [RegExp, string][] = [
  [/^(false_easting|easting_at)/, 'x_0'],
  [/^(false_northing|northing_at)/, 'y_0'],
  [/^(standard_parallel_1|latitude_of_(1st_)?standard_parallel)$/, 'lat_1'],
  [/^(standard_parallel_2|latitude_of_2nd)/, 'lat_2'],
  [/^latitude_of/, 'lat_0'],
  [/^(central_meridian|longitude_of|lon_0)/, 'lon_0'],
  [/^scale_factor/, 'k_0'],
  [/^azimuth/, 'alpha'],
  [/^(rectified_grid_angle|angle_from_rectified|xy_plane_rotation)/, 'gamma'],
  [/^(satellite_|viewpoint_)?height$/, 'h'],
  [/^(o_lat_p|grid_north_pole_latitude)/, 'o_lat_p'],
  [/^(o_lon_p|north_pole_grid_longitude)/, 'o_lon_p'],
  [/^grid_north_pole_longitude/, 'pole_lon'],
];

const DEGREE = Math.PI / 180;

function parse(text: string): Node {
  const open: Node[] = [{ keyword: '', texts: [], children: [] }];
  for (const [, quoted, keyword, closing, bare] of text.matchAll(
    /"((?:[^"]|"")*)"|([a-z]\w*)\s*[[(]|([\])])|([^\s,"[\]()]+)/gi,
  )) {
    const parent = open[open.length - 1];
    if (keyword)
      open.push(parent.children[parent.children.push({ keyword: keyword.toUpperCase(), texts: [], children: [] }) - 1]);
    else if (closing) open.pop();
    else parent.texts.push(quoted ?? bare);
    if (open.length === 0 || open.length > MAX_NESTING) break;
  }
  return open.length === 1 ? open[0] : unknownCrs('its well-known text has brackets that do not match');
}

/** The outermost first. A bound system's target and its transformation are passed over. */
function findAll({ children }: Node, keyword: RegExp): Node[] {
  const own = children.filter((child) => !/^(TARGETCRS|ABRIDGED|VERT)/.test(child.keyword));
  return [...own.filter((child) => keyword.test(child.keyword)), ...own.flatMap((child) => findAll(child, keyword))];
}

/** The size of the unit that is given right inside a node. */
function unitOf(node: Node | undefined): number | undefined {
  const unit = node?.children.find(({ keyword }) => keyword.endsWith('UNIT'));
  return unit && Number(unit.texts[1]);
}

function parametersOf(root: Node, angleUnit: number, lengthUnit: number): Crs['values'] {
  const values: Crs['values'] = {};
  for (const node of findAll(root, /^PARAMETER$/)) {
    const name = PARAMETERS.find(([pattern]) => pattern.test(keyOf(node.texts[0] ?? '')))?.[1];
    if (!name) continue;
    const isLength = /^([xy]_0|h)$/.test(name);
    const unit = name === 'k_0' ? 1 : isLength ? (unitOf(node) ?? lengthUnit) : (unitOf(node) ?? angleUnit) / DEGREE;
    values[name] = Number(node.texts[1]) * (Math.abs(unit - 1) < 1e-9 ? 1 : unit);
  }
  return values;
}

/** Where one word has different meanings in different methods. */
function inProjTerms(proj: string, method: string, given: Crs['values']): Crs['values'] {
  const { lat_0, lat_1, lon_0, alpha, gamma = alpha, pole_lon } = given;
  if (proj === 'stere' && /pol(ar|e)/.test(method)) {
    const trueScale = lat_1 ?? lat_0 ?? 90;
    return { ...given, lat_0: trueScale < 0 ? -90 : 90, lat_ts: trueScale, lat_1: undefined };
  }
  if (/^(merc|cea|eqc)$/.test(proj)) return { ...given, lat_ts: lat_1, lat_1: undefined };
  if (proj === 'lcc') return { ...given, lat_1: lat_1 ?? lat_0 };
  if (proj === 'omerc')
    return { ...given, lonc: lon_0, lon_0: undefined, gamma, no_uoff: /center|variant_b/.test(method) ? undefined : 1 };
  return pole_lon === undefined ? given : { ...given, lon_0: pole_lon + 180 };
}

export function crsOfWkt(text: string): Crs {
  const root = parse(text);
  const first = (keyword: RegExp): Node | undefined => findAll(root, keyword)[0];
  const extension = findAll(root, /^EXTENSION$/).find(({ texts }) => texts[0] === 'PROJ4');
  if (extension) return crsOfProjString(extension.texts[1] ?? '');
  const figure = first(/^(SPHEROID|ELLIPSOID)$/) ?? unknownCrs('its well-known text has no ellipsoid');
  const a = Number(figure.texts[1]) * (unitOf(figure) ?? 1);
  const [b, meridian] = [semiminorAxis(a, Number(figure.texts[2])), first(/^PRIMEM/)];
  const pm = (Number(meridian?.texts[1] ?? 0) * (unitOf(meridian) ?? DEGREE)) / DEGREE || undefined;
  const title = first(/^(PROJECTION|METHOD)$/)?.texts[0];
  if (title === undefined) return { proj: 'longlat', a, b, values: { pm } };
  const method = keyOf(title);
  const proj =
    METHODS.find(([pattern]) => pattern.test(method))?.[1] ||
    unknownCrs(`the projection ${describe(title)} is unknown`);
  const system = first(/^PROJ(CS|CRS|ECTEDCRS)$/);
  const to_meter = system && (unitOf(system) ?? unitOf(findAll(system, /^AXIS$/)[0]) ?? 1);
  const values = {
    ...inProjTerms(proj, method, parametersOf(root, unitOf(first(/^GEOGCS$/)) ?? DEGREE, to_meter ?? 1)),
    pm,
    to_meter,
  };
  if (proj === 'webmerc') return { proj: 'merc', a, b: a, values };
  return { proj, a, b: method.endsWith('spherical') ? a : b, values, sweepsX: method.endsWith('sweep_x') };
}
