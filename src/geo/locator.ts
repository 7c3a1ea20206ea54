// Asks the conventions in turn where a variable lies.
import { IdlError } from '../core/errors.js';
import { isRealType } from '../core/types.js';
import { textOf } from '../formats/attributes.js';
import type { Dataset } from '../formats/dataset.js';
import { type Catalog, type Entry, catalogOf } from './catalog.js';
import { CONVENTIONS } from './conventions/table.js';
import type { Crs } from './crs/crs.js';
import { parseCrs } from './crs/parse.js';
import { imageLocation, lackOf, listLocation } from './image.js';
import type { Location, Search } from './location.js';

export interface PlaceOptions {
  /** The variables that hold the longitudes and latitudes, or the x and y, where they are not found. */
  lon?: string;
  lat?: string;
  /** The projection of x and y, in place of the file's: a PROJ string, well-known text, or a code such as EPSG:3413. */
  crs?: string;
}

export function givenCrs(text: string): Crs {
  try {
    return { ...parseCrs(text), isGiven: true };
  } catch (error) {
    throw error instanceof IdlError ? new IdlError('INVALID_ARGUMENT', `crs: ${error.message}`) : error;
  }
}

/** A rotated pole that is not understood leaves axes that look like true ones. */
function couldBeRotated({ catalog, variable }: Search, { uses, axes }: Location): boolean {
  const isRotated = catalog
    .listed(variable, 'grid_mapping')
    .some((holder) => /rotat/i.test(holder.name + textOf(holder, 'grid_mapping_name')));
  return isRotated && axes.length === 2 && uses[0]?.dims.length === 1;
}

function locationOf(search: Search, takesLists: boolean): Location | IdlError {
  let problem: IdlError | undefined;
  for (const convention of CONVENTIONS) {
    try {
      const found = convention.locate(search);
      if (found && !(problem && couldBeRotated(search, found))) return found;
    } catch (error) {
      if (!(error instanceof IdlError)) throw error;
      problem ??= error;
    }
  }
  const { catalog, isForeign, lon, lat, crs } = search;
  const advice = crs
    ? 'name them with --lon and --lat'
    : 'give the projection with --crs, or the places with --lat and --lon or --geolocation';
  const lack = problem && `${problem.message}; ${advice}`;
  // What was asked for by hand is never answered with a plain image.
  if (!(lon || lat || crs || isForeign)) {
    const reason = lack ?? lackOf(search);
    const list = takesLists ? listLocation(search, reason) : undefined;
    return imageLocation(search, reason) ?? list ?? new IdlError('NOT_FOUND', `it is no image, and ${reason}`);
  }
  const refusal =
    lack ??
    (lon || lat
      ? 'it is not along the latitudes and longitudes that were named'
      : `in ${catalog.dataset.name}, ${lackOf(search)}`);
  return new IdlError(problem ? 'UNSUPPORTED' : 'NOT_FOUND', refusal);
}

/** Locates the variables of one file, with what the user said of their places. */
export interface Locator {
  catalog: Catalog;
  /** For a variable that cannot be drawn, the reason. */
  locate(variable: Entry): Location | IdlError;
}

/** With `takesLists`, a variable along one axis counts as something to draw even if it has no places. */
export async function locatorOf(
  dataset: Dataset,
  options: PlaceOptions = {},
  geolocation = dataset,
  takesLists = false,
): Promise<Locator> {
  const [catalog, places] = [await catalogOf(dataset), await catalogOf(geolocation)];
  const [lon, lat] = [options.lon, options.lat].map((name) => (name === undefined ? undefined : places.named(name)));
  for (const each of [lon, lat])
    if (each && !isRealType(each.type))
      throw new IdlError(
        'UNSUPPORTED',
        `${geolocation.name}: a coordinate must be numbers, but ${each.name} is ${each.type}`,
      );
  const given = {
    catalog: places,
    isForeign: places !== catalog,
    lon,
    lat,
    crs: options.crs === undefined ? undefined : givenCrs(options.crs),
  };
  return {
    catalog,
    locate: (variable) =>
      isRealType(variable.type) && !variable.dims.includes(0) && variable.dims.length > 0
        ? locationOf({ ...given, variable }, takesLists)
        : new IdlError('NOT_FOUND', `it is ${variable.type} [${variable.dims.join(', ')}]`),
  };
}
