// Finds the two variables that give another's x and y, and which of its axes theirs are.
import type { Catalog, Entry } from './catalog.js';
import type { Search } from './location.js';
import { baseName, closeness, isAnonymous, keyOf } from '../formats/names.js';
import { type Side, geographicRole, isCornerList, planeRole, stemOf } from './roles.js';

export interface Coordinate {
  variable: Entry;
  /** For each of its axes, that of the located variable; -1 for one of length 1 that the latter lacks. */
  axes: number[];
}

export type Pair = [x: Coordinate, y: Coordinate];

export function isSameAxis(a: string, b: string): boolean {
  return a === b || keyOf(baseName(a)) === keyOf(baseName(b));
}

/** Axes are matched by name, and by length where one has no name or `byLength` is set. The axis `taken` is the last choice. */
export function matchAxes(
  coordinate: Entry,
  { dims, axisNames }: Entry,
  byLength: boolean,
  taken = -1,
): Coordinate | undefined {
  const axes: number[] = [];
  for (const [i, length] of coordinate.dims.entries()) {
    const name = coordinate.axisNames[i];
    const free = [...dims.keys()].filter((axis) => dims[axis] === length && !axes.includes(axis));
    const named = isAnonymous(name) ? undefined : free.find((axis) => isSameAxis(axisNames[axis], name));
    const others = free.filter((axis) => byLength || isAnonymous(name) || isAnonymous(axisNames[axis]));
    const axis = named ?? others.find((each) => each !== taken && each > (axes.at(-1) ?? -1)) ?? others[0];
    if (axis === undefined && length !== 1) return undefined;
    axes.push(axis ?? -1);
  }
  return { variable: coordinate, axes };
}

export function pairOf(x: Entry, y: Entry, variable: Entry, byLength: boolean): Pair | undefined {
  const first = matchAxes(x, variable, byLength);
  const isSharing = x.dims.length !== 1 || (!isAnonymous(x.axisNames[0]) && x.axisNames[0] === y.axisNames[0]);
  const second = first && matchAxes(y, variable, byLength, isSharing ? -1 : first.axes[0]);
  return first && second && [first, second];
}

/** For x and for y, the variables that could be it, with their strengths. */
type Candidates = Map<Entry, number>[];

function surveyBy(role: (variable: Entry, side: Side) => number): (catalog: Catalog) => Candidates {
  return ({ variables }) =>
    ([0, 1] as const).map(
      (side) =>
        new Map(
          variables.map((variable) => [variable, role(variable, side)] as const).filter(([, strength]) => strength > 0),
        ),
    );
}

export const GEOGRAPHIC = surveyBy(geographicRole);
export const PLANAR = surveyBy(planeRole);

/** The likeliest pair. One that the user named is the only candidate for its side. */
export function findPair(
  search: Search,
  survey = GEOGRAPHIC,
  accepts: (pair: Pair) => boolean = () => true,
): Pair | undefined {
  const { catalog, variable, isForeign } = search;
  const [listed, byHand] = [catalog.listed(variable, 'coordinates'), [search.lon, search.lat]];
  const isMeant = (each: Entry): boolean => listed.includes(each) || byHand.includes(each);
  const fits = (each: Entry): boolean =>
    // A single place is often that of a satellite or a domain's corner, so it counts only for a station's own series.
    (each.dims.some((length) => length > 1) || byHand.includes(each) || isOwnPlace(each)) &&
    matchAxes(each, variable, isForeign || isMeant(each)) !== undefined;
  const isOwnPlace = (each: Entry): boolean =>
    variable.axisNames.some((name) => !isAnonymous(name) && name === each.axisNames[0]) ||
    (listed.includes(each) && variable.dims.filter((length) => length > 1).length < 2);
  const [xs, ys] = catalog.memo(survey).map((all, side) => {
    const given = byHand[side];
    return (given ? [[given, 1] as const] : [...all]).filter(([each]) => fits(each));
  });
  const weightOf = (each: Entry, strength: number): number =>
    strength +
    16 * Number(listed.includes(each)) +
    4 * Number(each.dims.length === 1 && isSameAxis(each.name, each.axisNames[0])) +
    2 *
      Number(
        each.dims.length > 0 && each.axisNames.every((name) => !isAnonymous(name) && variable.axisNames.includes(name)),
      ) +
    3 *
      closeness(each.key, variable.key) *
      Number(each.dims.length > 1 || isAnonymous(each.axisNames[0] ?? '') || each.name.includes('/')) +
    each.dims.filter((length) => length > 1).length / 2 -
    8 * Number(isCornerList(each)) -
    stemOf(each).length / 100;
  let best: { pair: Pair; weight: number } | undefined;
  for (const [x, xStrength] of xs) {
    for (const [y, yStrength] of ys) {
      const pair = x === y ? undefined : pairOf(x, y, variable, isForeign || isMeant(x) || isMeant(y));
      const weight = weightOf(x, xStrength) + weightOf(y, yStrength) + 3 * Number(stemOf(x) === stemOf(y));
      if (pair && !(best && best.weight >= weight) && accepts(pair)) best = { pair, weight };
    }
  }
  return best?.pair;
}

/** Whether each runs along an axis that the other does not. */
export function isCrossed(pair: Pair): boolean {
  return pair.every(
    ({ axes }, side) => axes.filter((axis) => axis >= 0 && !pair[1 - side].axes.includes(axis)).length === 1,
  );
}

export function namesOf(pair: Pair): string {
  return pair.map(({ variable }) => variable.name).join(' and ');
}
