// A part of a whole file: every variable is cut alike along the dimensions that they share.
import { IdlError, orProblem } from '../core/errors.js';
import type { FloatArray } from '../core/types.js';
import { attributeOf } from '../formats/attributes.js';
import type { StoredVariable } from '../formats/contents.js';
import type { Dataset } from '../formats/dataset.js';
import { coordinateAlong, epochOf } from '../geo/axis-values.js';
import type { Catalog, Entry } from '../geo/catalog.js';
import { type Placed, cellPlaces } from '../geo/cell-places.js';
import { supportOf } from '../geo/choose-variable.js';
import { type Locator, locatorOf } from '../geo/locator.js';
import { matchAxes } from '../geo/pairs.js';
import { geographicRole } from '../geo/roles.js';
import { checkAxisNames, tellTaken } from '../geo/select.js';
import { chord, directionOf } from '../map/directions.js';
import { type Cuts, cutsOf, joined, placesOf } from './cuts.js';
import type { SubsetOptions } from './options.js';
import { cutVariable, viewOf } from './view.js';

/** In radii of the Earth: some tens of metres. */
const SAME_PLACE = 1e-5;

const dimensionOf = ({ axisNames, dims }: Entry, axis: number): string => `${axisNames[axis]}\0${dims[axis]}`;

/** A variable of a CDF that has fewer records than its times is cut as if it had them all. */
function withAllRecords(catalog: Catalog, variable: Entry): Entry {
  const epoch = epochOf(catalog, variable, variable.dims.length - 1);
  return epoch ? { ...variable, dims: variable.dims.with(-1, epoch.dims[0]) } : variable;
}

/** With what gives their coordinates and their places. */
function withSupport(locator: Locator, chosen: Entry[]): Entry[] {
  const { catalog } = locator;
  const all = new Set(chosen);
  for (const variable of all) {
    const named = [
      'coordinates',
      'bounds',
      'grid_mapping',
      'mesh',
      'LABL_PTR_1',
      'LABL_PTR_2',
      'DEPEND_1',
      'DEPEND_2',
    ].flatMap((name) => catalog.listed(variable, name));
    const along = variable.dims.flatMap((_, axis) => coordinateAlong(catalog, variable, axis) ?? []);
    for (const other of [
      ...named,
      ...along,
      ...(chosen.includes(variable) ? (placesOf(locator, variable)?.uses ?? []) : []),
    ])
      all.add(other);
  }
  return catalog.variables.filter((variable) => all.has(variable));
}

/** By dimension. Staggered grids that share one get all that either needs. */
async function sharedCuts(
  locator: Locator,
  models: Entry[],
  options: SubsetOptions,
  notes: Set<string>,
): Promise<Map<string, number[]>> {
  const shared = new Map<string, number[]>();
  const add = (variable: Entry, axis: number, indices: number[]): void => {
    if (variable.axisNames[axis] === '' && !epochOf(locator.catalog, variable, axis))
      throw new IdlError(
        'UNSUPPORTED',
        `${locator.catalog.dataset.name}: the dimensions of ${variable.name} have no names, so others cannot be cut like it; dump takes a part of one variable`,
      );
    shared.set(dimensionOf(variable, axis), joined(shared.get(dimensionOf(variable, axis)) ?? [], indices, false));
  };
  for (const variable of models.map((each) => withAllRecords(locator.catalog, each))) {
    const cuts = await cutsOf(locator, variable, options, notes);
    for (const [axis, indices] of cuts) add(variable, axis, indices);
    // HDF4 and HDF5 may give each variable dimensions of its own.
    for (const coordinate of placesOf(locator, variable)?.uses ?? [])
      for (const [own, axis] of (matchAxes(coordinate, variable, false)?.axes ?? []).entries())
        if (cuts.has(axis)) add(coordinate, own, cuts.get(axis) as number[]);
  }
  return shared;
}

/** Longitudes that were cut over the file's seam are moved by a turn, so that they run on. So are their bounds. */
async function withoutSeam(
  catalog: Catalog,
  variable: Entry,
  cut: StoredVariable,
  cutsFor: (variable: Entry) => Cuts,
): Promise<StoredVariable> {
  const owner =
    variable.dims.length === 1
      ? variable
      : catalog.variables.find((each) => each.dims.length === 1 && catalog.listed(each, 'bounds').includes(variable));
  const indices = owner && geographicRole(owner, 0) > 0 ? cutsFor(owner).get(0) : undefined;
  const seam = indices?.findIndex((index, i) => index < indices[i - 1]) ?? -1;
  if (
    !owner ||
    !indices ||
    seam < 0 ||
    !/^(float|int16|int32)/.test(variable.type) ||
    attributeOf(variable, 'scale_factor')
  )
    return cut;
  const lon = await catalog.coordinates(owner);
  const turn = 360 * Math.round((lon[indices[seam - 1]] - lon[indices[seam]]) / 360);
  const movesFirst =
    Math.abs(lon[indices[0]] - turn) < Math.abs(lon[indices[indices.length - 1]] + turn) &&
    Math.abs(lon[indices[0]]) > 180;
  const axis = variable.dims.length - 1;
  const read: StoredVariable['read'] = async (slab) => {
    const values = await cut.read(slab);
    const [data, perCell] = [values.data as FloatArray, values.data.length / slab.count[axis]];
    for (let i = 0; i < data.length; i++) {
      const isFirst = slab.start[axis] + Math.floor(i / perCell) * slab.stride[axis] < seam;
      if (isFirst === movesFirst) data[i] += movesFirst ? -turn : turn;
    }
    return values;
  };
  return {
    ...cut,
    read,
    attributes: Object.fromEntries(
      Object.entries(cut.attributes).filter(([name]) => !/^(valid|actual)_(min|max|range)$/.test(name)),
    ),
  };
}

/** Some products keep their places in metadata or in tables of indices, which a cut would leave wrong. */
async function checkPlaces(whole: Locator, part: Locator, variable: Entry, cuts: Cuts): Promise<void> {
  const location = placesOf(whole, variable);
  if (
    !location ||
    location.axes.every((axis) => (cuts.get(axis)?.length ?? variable.dims[axis]) === variable.dims[axis])
  )
    return;
  const own = part.catalog.named(variable.name);
  const quiet = (): void => undefined;
  const before = (await location.load(
    own.dims.map((_, axis) => cuts.get(axis)?.[0] ?? 0),
    quiet,
  )) as Placed;
  const after = await orProblem(async () =>
    placesOf(part, own)?.load(
      own.dims.map(() => 0),
      quiet,
    ),
  );
  const isLine = location.uses.length > 0 && location.axes.some((axis) => own.dims[axis] === 1);
  let isKept = isLine && (!after || after instanceof IdlError);
  if (after && !(after instanceof IdlError) && !(before.kind === 'mesh' && before.faces)) {
    const indexOf = (cell: number, axis: number): number => Math.round((cell * (own.dims[axis] - 1)) / 2);
    const [found, wanted] = [
      cellPlaces(after as Placed, 3, indexOf),
      cellPlaces(before, 3, (cell, axis) => cuts.get(axis)?.[indexOf(cell, axis)] ?? indexOf(cell, axis)),
    ];
    isKept = [0, 1, 2].every(
      (i) =>
        Number.isNaN(wanted[0][i] + wanted[1][i]) ||
        chord(directionOf(found[0][i], found[1][i]), directionOf(wanted[0][i], wanted[1][i])) < SAME_PLACE,
    );
  }
  if (!isKept)
    throw new IdlError(
      'UNSUPPORTED',
      `${whole.catalog.dataset.name}: a part of ${variable.name} would lose its places, since it is ${location.description}; dump --coordinates, or render to .tif, takes a part with them`,
    );
}

export async function subsetOf(
  dataset: Dataset,
  options: SubsetOptions & { variables?: readonly string[] },
): Promise<Dataset> {
  const locator = await locatorOf(dataset);
  const { catalog } = locator;
  const chosen = options.variables?.map((name) => catalog.named(dataset.stored(name).name));
  const data = chosen ?? catalog.variables.filter((variable) => !catalog.memo(supportOf).has(variable));
  const kept = chosen ? withSupport(locator, chosen) : catalog.variables;
  checkAxisNames(catalog, kept, Object.keys(options.select ?? {}), 'select');
  // Variables with the same dimensions and places are cut alike, so one of them is asked.
  const kindOf = (variable: Entry): string =>
    JSON.stringify([variable.axisNames, variable.dims, placesOf(locator, variable)?.description]);
  const models = [...new Map(data.map((variable) => [kindOf(variable), variable])).values()];
  if (options.limit && !models.some((variable) => placesOf(locator, variable)))
    throw new IdlError('NOT_FOUND', `${dataset.name}: no variable has places for the limit to cut`);
  const notes = new Set<string>();
  const shared = await sharedCuts(locator, models, options, notes);
  for (const [dimension, indices] of await sharedCuts(
    locator,
    kept.filter(({ dims }) => dims.length === 1),
    { select: options.select },
    notes,
  ))
    if (!shared.has(dimension)) shared.set(dimension, indices);
  const cutsFor = (variable: Entry): Cuts => {
    const cuts = variable.dims.map((length, axis) =>
      shared.get(dimensionOf(withAllRecords(catalog, variable), axis))?.filter((index) => index < length),
    );
    return new Map(cuts.flatMap((indices, axis) => (indices ? [[axis, indices] as const] : [])));
  };
  const variables: StoredVariable[] = [];
  for (const { name } of chosen ? kept : dataset.variables) {
    const variable = catalog.named(name);
    variables.push(await withoutSeam(catalog, variable, cutVariable(dataset, name, cutsFor(variable)), cutsFor));
  }
  const view = viewOf(dataset, variables);
  const ofView = await locatorOf(view);
  for (const variable of models) await checkPlaces(locator, ofView, variable, cutsFor(variable));
  tellTaken(catalog, notes, options.onNote);
  return view;
}
