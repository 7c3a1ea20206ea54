// A variable with no place on the Earth, on its own axes.
import { IdlError, listNames, orProblem } from '../core/errors.js';
import { isRealType } from '../core/types.js';
import { textOf } from '../formats/attributes.js';
import type { Catalog, Entry } from './catalog.js';
import type { ImageAxis } from './geometry.js';
import { isMonotonic } from './grid-axes.js';
import type { Location, Search } from './location.js';
import { isAnonymous } from '../formats/names.js';
import { GEOGRAPHIC, PLANAR, findPair, isCrossed, namesOf } from './pairs.js';
import { isOnPlane, isPressure } from './roles.js';

/** What the file has of a place, and the flag that would complete it. */
export function lackOf(search: Search): string {
  const { catalog, variable } = search;
  const damaged = catalog.variables.find(({ problem, dims }) => problem && dims.length === 0);
  if (damaged) return `its places may be in ${damaged.name}, which cannot be read: ${damaged.problem?.message}`;
  const planar = findPair(search, PLANAR);
  const absent = ['grid_mapping', 'mesh']
    .map((name) => textOf(variable, name))
    .find((name) => name && !catalog.find(name, variable));
  if (planar?.some((each) => isOnPlane(each.variable)))
    return `${namesOf(planar)} are on a projection that ${absent ? `is not in the file, ${absent}` : 'the file does not name'}; give it with --crs`;
  const [lons, lats] = catalog
    .memo(GEOGRAPHIC)
    .map((all) => [...all.keys()].filter(({ dims }) => dims.some((length) => length > 1)));
  const shapeOf = ({ name, dims }: Entry): string => `${name} [${dims.join(', ')}]`;
  if (lons.length > 0 && lats.length > 0)
    return `the places in ${listNames([lons[0], lats[0]].map(shapeOf))} are not along the axes of ${shapeOf(variable)}; name others with --lat and --lon, or their file with --geolocation`;
  const missing =
    absent ??
    textOf(variable, 'coordinates')
      .split(/\s+/)
      .filter((name) => name && !catalog.find(name, variable))
      .join(' and ');
  if (missing)
    return `it refers to ${missing}, which the file lacks; name the file that has the places with --geolocation`;
  return 'no longitudes and latitudes were found; name them with --lat and --lon, their file with --geolocation, or the projection of the axes with --crs';
}

async function axisOf(catalog: Catalog, variable: Entry, axis: number): Promise<ImageAxis> {
  const [coordinate, length, name] = [
    catalog.coordinateOf(variable, axis),
    variable.dims[axis],
    variable.axisNames[axis],
  ];
  const centers = coordinate && (await orProblem(() => catalog.coordinates(coordinate, {}, 'float64')));
  if (!coordinate || !(centers instanceof Float64Array) || !isMonotonic(centers))
    return {
      centers: new Float64Array(length).map((_, i) => i),
      label: isAnonymous(name) ? '' : name,
      runsDown: textOf(variable, 'CLASS') === 'IMAGE',
    };
  const units = textOf(coordinate, 'units');
  const runsDown = textOf(coordinate, 'positive').toLowerCase() === 'down' || isPressure(coordinate);
  return { centers, label: `${coordinate.name}${units && ` (${units})`}`, runsDown };
}

/** Its two longest axes make the image, unless two others are marked as x and y. */
export function imageLocation(search: Search, lack: string): Location | undefined {
  const { catalog, variable } = search;
  const { dims, type } = variable;
  const longest = [...dims.keys()]
    .filter((axis) => dims[axis] > 1)
    .sort((a, b) => dims[b] - dims[a])
    .slice(0, 2)
    .sort((a, b) => a - b);
  if (longest.length < 2 || !isRealType(type) || dims.includes(0)) return undefined;
  const marked = findPair(
    search,
    PLANAR,
    (pair) => isCrossed(pair) && pair.every(({ axes }) => axes.length === 1 && dims[axes[0]] > 1),
  );
  const axes = marked?.map((each) => each.axes[0]) ?? longest;
  return {
    description: `none: ${lack}`,
    ...{ axes, lack, uses: [] },
    load: async () => ({
      ...{ kind: 'none', axes, dims: axes.map((axis) => dims[axis]), reason: lack },
      x: await axisOf(catalog, variable, axes[0]),
      y: await axisOf(catalog, variable, axes[1]),
    }),
  };
}

/** A variable along one axis can be plotted, but has no geometry. */
export function listLocation({ catalog, variable }: Search, lack: string): Location | undefined {
  const axes = [...variable.dims.keys()].filter((axis) => variable.dims[axis] > 1);
  const load = (): Promise<never> =>
    Promise.reject(
      new IdlError('NOT_FOUND', `${catalog.dataset.name}: variable ${variable.name} is no image, and ${lack}`),
    );
  return axes.length === 1 ? { description: `none: ${lack}`, axes, lack, uses: [], load } : undefined;
}
