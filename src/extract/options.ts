import { CALLBACK, FINITE, type Rule, type Rules, listOf } from '../core/options.js';
import { SELECTION, type Selection } from '../geo/selection.js';

/** A part of a file, by its coordinates. */
export interface SubsetOptions {
  /** Picks along axes by the values of their coordinates. A date stands for all its steps. */
  select?: Selection;
  /** `[latmin, lonmin, latmax, lonmax]`: takes the cells whose centres lie there, or the rows and columns that have any. */
  limit?: ArrayLike<number>;
  /** Told what `select` and `limit` took. */
  onNote?: (message: string) => void;
}

const LIMIT: Rule = [
  'south, west, north and east in degrees, with south not above north',
  (value) => {
    const [south, , north] = listOf(FINITE, 4)[1](value) ? Array.from(value as number[]) : [];
    return -90 <= south && south <= north && north <= 90;
  },
];

export const SUBSET_RULES: Rules<SubsetOptions> = { select: SELECTION, limit: LIMIT, onNote: CALLBACK };

export const isSubset = ({ select, limit }: SubsetOptions): boolean => select !== undefined || limit !== undefined;
