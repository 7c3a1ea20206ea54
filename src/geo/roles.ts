// What a variable is, by its attributes and its name. Each test gives a strength, or 0 for not at all.
import { isRealType } from '../core/types.js';
import { textOf } from '../formats/attributes.js';
import type { Catalog, Entry } from './catalog.js';
import { metresIn } from './crs/crs.js';
import { baseName } from '../formats/names.js';

/** For x and y. */
export type Side = 0 | 1;

const WORDS = ['longitude', 'latitude'];
const UNITS = [/^deg(ree)?s?[ _]?e(ast)?$/i, /^deg(ree)?s?[ _]?n(orth)?$/i];
/** A word of a name, as in XLONG_M, lat2d, lonCell, clat and NEMO's glamt. */
const NAME_WORDS = [
  /^([xgtuvce]|geo|g[cd]|sc|sat)?(lons?|long|longitudes?)(\d+d?|[cuvt])?$|^glam[tuvf]$/,
  /^([xygtuvce]|geo|g[cd]|sc|sat)?(lats?|latitudes?)(\d+d?|[cuvt])?$|^gphi[tuvf]$/,
];
const PLANE_NAMES = [
  /^(x(c|grid|dim|_?\d+)?|n[xi]|.*_x|rlon.*|srlon|grid_longitude.*|eastings?)$/i,
  /^(y(c|grid|dim|_?\d+)?|n[yj]|.*_y|rlat.*|srlat|grid_latitude.*|northings?)$/i,
];
const PLANE_STANDARD_NAMES = [/^(projection_x_|grid_longitude)/, /^(projection_y_|grid_latitude)/];

/** Angles that are called latitude and longitude, and are not places on the ground. */
const OTHER_FRAMES =
  /(?<![a-z])((geo)?mag(netic)?|invariant|aacgm|gs[em]|(sub)?solar|ecliptic|galactic|helio[a-z]*|carrington|rotated)(?![a-z])/i;
const CORNER_WORDS = /(?<![a-z])(bo?u?nds|corners?|vertices)(?![a-z])/i;

function wordsOf({ name }: Entry): string[] {
  return baseName(name)
    .replace(/([a-z])([A-Z])/g, '$1_$2')
    .toLowerCase()
    .split(/[^a-z\d]+/);
}

/** What a longitude's name shares with that of its latitude. */
export function stemOf(variable: Entry): string {
  return wordsOf(variable)
    .join('_')
    .replace(/longitudes?|latitudes?|lons|long|lats|lon|lat|lam|phi|(?<![a-z])[xy]/g, '');
}

/** Whether it is one of a projection's coordinates or a rotated pole's, whatever it is called. */
export function isOnPlane(variable: Entry): boolean {
  return (
    /^(grid|projection)_/i.test(textOf(variable, 'standard_name')) || metresIn(textOf(variable, 'units')) !== undefined
  );
}

export function hasGeographicUnits(variable: Entry, side: Side): boolean {
  return UNITS[side].test(textOf(variable, 'units'));
}

export function isCornerList({ name }: Entry): boolean {
  return CORNER_WORDS.test(baseName(name));
}

export function geographicRole(variable: Entry, side: Side): number {
  if (!isRealType(variable.type)) return 0;
  const [words, hasUnits] = [wordsOf(variable), hasGeographicUnits(variable, side)];
  const titles = ['standard_name', 'long_name'].map((name) => textOf(variable, name).toLowerCase());
  const at = words.findLastIndex((word) => NAME_WORDS[side].test(word));
  const isTitled = titles.includes(WORDS[side]) || /^(geo(detic|graphic) )(.*)/.exec(titles[1])?.[3] === WORDS[side];
  if (!(hasUnits || isTitled || at >= 0) || isOnPlane(variable) || hasGeographicUnits(variable, side ? 0 : 1)) return 0;
  // Such as long_wave_flux.
  const isNamed =
    at >= 0 &&
    (/^\d*$/.test(words.slice(at + 1).join('')) || /^(|1|none|(deg|rad|°).*)$/i.test(textOf(variable, 'units')));
  const isSure = titles[0] === WORDS[side] || (hasUnits && variable.dims.length > 1);
  if (!isSure && OTHER_FRAMES.test(`${words.join(' ')} ${titles[1]}`)) return 0;
  return 2 * Number(hasUnits) + Number(isNamed || isTitled);
}

export function planeRole(variable: Entry, side: Side): number {
  if (!isRealType(variable.type)) return 0;
  if (PLANE_STANDARD_NAMES[side].test(textOf(variable, 'standard_name'))) return 3;
  if (variable.dims.length > 1 && geographicRole(variable, side) > 0) return 0;
  const marks = ['axis', '_CoordinateAxisType', 'cartesian_axis'].map((name) => textOf(variable, name).toLowerCase());
  if (marks.some((mark) => mark.replace(/^geo/, '') === 'xy'[side])) return 2;
  return Number(PLANE_NAMES[side].test(baseName(variable.name)) || geographicRole(variable, side) > 0);
}

export function isTime(variable: Entry): boolean {
  return (
    Boolean(variable.timeTexts || textOf(variable, 'CDF_TYPE')) ||
    textOf(variable, 'axis') === 'T' ||
    / since /i.test(textOf(variable, 'units'))
  );
}

export function isTimeAxis(catalog: Catalog, variable: Entry, axis: number): boolean {
  const coordinate = catalog.coordinateOf(variable, axis);
  return (
    (coordinate && isTime(coordinate)) || /time|^epoch|^t$|^(date|day|month|year)s?$/i.test(variable.axisNames[axis])
  );
}

export function isPressure(variable: Entry): boolean {
  return /^(h?Pa|m(illi)?b(ar)?s?|dbar)$/i.test(textOf(variable, 'units'));
}

export function isVertical(variable: Entry): boolean {
  return (
    textOf(variable, 'axis') === 'Z' ||
    textOf(variable, 'positive') !== '' ||
    isPressure(variable) ||
    /lev|depth|height|isobaric|^z$/i.test(baseName(variable.name))
  );
}

export function isPalette(variable: Entry): boolean {
  return (
    textOf(variable, 'CLASS') === 'PALETTE' ||
    (/pal(ette)?$|colou?r_?(map|table)/i.test(variable.name) && variable.dims.includes(3))
  );
}
