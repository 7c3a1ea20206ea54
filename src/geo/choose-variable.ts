// Picks the variable that a user most likely wants to see.
import { product } from '../core/array.js';
import { IdlError, listNames } from '../core/errors.js';
import { MAX_GRID_POINTS, MAX_GRID_SIDE } from '../core/limits.js';
import { isFloatType } from '../core/types.js';
import { attributeOf, textOf } from '../formats/attributes.js';
import type { Catalog, Entry } from './catalog.js';
import { isMeshTable } from './conventions/mesh-tables.js';
import type { Location, Warn } from './location.js';
import type { Locator } from './locator.js';
import { baseName } from '../formats/names.js';
import { GEOGRAPHIC, isSameAxis } from './pairs.js';
import { isPalette, isTime, isTimeAxis } from './roles.js';

export interface Located {
  variable: Entry;
  location: Location;
}

const NAMES_COORDINATES = /^(coordinates|bounds|climatology|.*_coordinates|.*_connectivity|depend_\d)$/i;
const NAMES_HELPERS = /^(ancillary_variables|cell_measures|formula_terms)$/i;
const HELPER_WORDS =
  /(^|_)(flags?|qual(ity)?|qc|qa|dqf|.*mask|err(or)?s?|uncertainty|precision|status|convergence|counts?|ids?|index|num(ber)?|no|angle|zenith|azimuth|area|weights?|bias|std(ev)?|d?time|elev|alt(itude)?)(_|$)/;
const MOST_NAMES = 12;

function namedBy(catalog: Catalog, pattern: RegExp): Set<Entry> {
  return new Set(
    catalog.variables.flatMap((variable) =>
      Object.keys(variable.attributes).flatMap((name) => (pattern.test(name) ? catalog.listed(variable, name) : [])),
    ),
  );
}

/** Coordinates, bounds and tables. */
export function supportOf(catalog: Catalog): Set<Entry> {
  const isSupport = (variable: Entry): boolean =>
    (variable.dims.length === 1 && (isSameAxis(variable.name, variable.axisNames[0]) || isTime(variable))) ||
    /^(grid|projection)_[xyl]/.test(textOf(variable, 'standard_name')) ||
    Boolean(variable.isGeolocation || textOf(variable, 'cf_role')) ||
    isPalette(variable) ||
    isMeshTable(catalog, variable);
  // A name alone, as in mean_lat, does not make a coordinate of the only thing there is to draw.
  const [lons, lats] = catalog.memo(GEOGRAPHIC).map((all) => [...all.keys()]);
  const isPaired = (others: Entry[]) => (each: Entry) => others.some(({ dims }) => dims.join() === each.dims.join());
  return new Set([
    ...namedBy(catalog, NAMES_COORDINATES),
    ...lons.filter(isPaired(lats)),
    ...lats.filter(isPaired(lons)),
    ...catalog.variables.filter(isSupport),
  ]);
}

function likelihood(catalog: Catalog, { variable, location }: Located, helpers: Set<Entry>): number {
  const has = (name: string): number => Number(attributeOf(variable, name) !== undefined);
  const words = baseName(variable.name)
    .replace(/([a-z])([A-Z])/g, '$1_$2')
    .toLowerCase();
  const isHelper =
    helpers.has(variable) ||
    HELPER_WORDS.test(words) ||
    isTime(variable) ||
    /support|metadata/.test(textOf(variable, 'VAR_TYPE'));
  const changes = variable.dims.some((_, axis) => !location.axes.includes(axis) && isTimeAxis(catalog, variable, axis));
  // A list comes after any image, unless ISTP's attributes call it data.
  const listPenalty =
    location.lack && location.axes.length === 1 ? (textOf(variable, 'VAR_TYPE') === 'data' ? 4 : 16) : 0;
  const cells = product(location.axes.map((axis) => variable.dims[axis]));
  return (
    3 * Math.min(2, location.axes.length) +
    Math.round(Math.log10(cells)) +
    2 * Number(changes) +
    has('standard_name') +
    has('units') +
    Number(isFloatType(variable.type) || has('scale_factor')) -
    8 * Number(isHelper) -
    2 * has('flag_meanings') -
    listPenalty -
    20 * Number(Boolean(variable.problem))
  );
}

/** The likeliest first. Images count only in a file where nothing has a place. */
export function drawableVariables(locator: Locator): Located[] {
  const { catalog } = locator;
  const support = catalog.memo(supportOf);
  const all = catalog.variables.flatMap((variable) => {
    const location = support.has(variable) ? undefined : locator.locate(variable);
    return !location || location instanceof IdlError ? [] : [{ variable, location }];
  });
  const used = new Set(all.flatMap(({ location }) => location.uses));
  const data = all.filter(({ variable }) => !used.has(variable));
  const placed = data.filter(({ location }) => !location.lack);
  const helpers = namedBy(catalog, NAMES_HELPERS);
  return (placed.length > 0 ? placed : data)
    .map((each) => ({ each, weight: likelihood(catalog, each, helpers) }))
    .sort((a, b) => b.weight - a.weight)
    .map(({ each }) => each);
}

/** The one that is named, or else the likeliest. */
export function chooseVariable(locator: Locator, name: string | undefined, warn?: Warn): Located {
  const { catalog } = locator;
  const file = catalog.dataset.name;
  const namesOf = (some: Located[], most?: number): string =>
    listNames(
      some.map(({ variable }) => variable.name),
      most,
    );
  if (name !== undefined) {
    const variable = catalog.named(name);
    if (variable.problem && variable.dims.length === 0) throw variable.problem;
    const location = locator.locate(variable);
    if (!(location instanceof IdlError)) return { variable, location };
    const others = drawableVariables(locator);
    throw new IdlError(
      location.code,
      `${file}: variable ${variable.name} cannot be drawn: ${location.message}${others.length > 0 ? `; the grids are ${namesOf(others)}` : ''}`,
    );
  }
  const [first, ...others] = drawableVariables(locator);
  if (others.length > 0)
    warn?.(`${file}: drawing ${first.variable.name}; --var picks another: ${namesOf(others, MOST_NAMES)}`);
  if (first) return first;
  const [largest] = catalog.variables
    .filter((each) => !catalog.memo(supportOf).has(each))
    .sort((a, b) => product(b.dims) - product(a.dims));
  const problem = largest && locator.locate(largest);
  const reason = problem instanceof IdlError ? problem : undefined;
  throw new IdlError(
    reason?.code ?? 'NOT_FOUND',
    `${file}: no variable is a grid or an image of numbers${reason ? `; the largest is ${largest.name}, but ${reason.message}` : ''}`,
  );
}

/** A header can promise any size, so that is checked before places are read. */
export function checkSides(context: string, { variable, location }: Located): void {
  const lengths = location.axes.map((axis) => variable.dims[axis]);
  const most = lengths.length > 1 ? MAX_GRID_SIDE : MAX_GRID_POINTS;
  if (Math.max(...lengths) > most)
    throw new IdlError('LIMIT', `${context}: its grid is ${lengths.join(' by ')}, and the limit for a side is ${most}`);
}
