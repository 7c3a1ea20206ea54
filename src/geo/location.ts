// What a convention is asked, and what it answers.
import type { Catalog, Entry } from './catalog.js';
import type { Crs } from './crs/crs.js';
import type { Geometry } from './geometry.js';

export type Warn = (message: string) => void;

export interface Search {
  variable: Entry;
  /** Where to look for its places: in its own file, or in a second one. */
  catalog: Catalog;
  /** Set for a second file, whose dimensions may have other names. */
  isForeign: boolean;
  /** What the user gave. */
  lon?: Entry;
  lat?: Entry;
  crs?: Crs;
}

/** How a variable is located. It is known from the header alone. */
export interface Location {
  /** Such as "a grid of longitude and latitude, by lon and lat". */
  description: string;
  /** The variable's axes that run over the ground. */
  axes: number[];
  /** Its other axes along which the places may change. */
  follows?: number[];
  /** The variables that place it. */
  uses: Entry[];
  /** Set for an image with no place: why it has none. */
  lack?: string;
  /** `start` has an index for each of the variable's axes. */
  load(start: number[], warn: Warn): Promise<Geometry>;
}

export interface Convention {
  /** Undefined if the variable does not follow it. An `IdlError` says what was found but not understood. */
  locate(search: Search): Location | undefined;
}
