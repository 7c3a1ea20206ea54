import { describe } from '../core/errors.js';
import type { Selection } from '../geo/selection.js';
import { type Call, type Command, UsageError, numbersIn } from './command.js';

export const SELECT_FLAG: Command['flags'] = {
  select: { value: 'AXIS=X,...', help: 'Picks by coordinate, as time=2020-01-05,level=500; FROM..TO is a range' },
};

export const SUBSET_FLAGS: Command['flags'] = {
  ...SELECT_FLAG,
  limit: { value: 'S,W,N,E', help: 'Takes only the cells in this region, or the rows and columns that reach it' },
};

export function subsetIn(call: Call): { select?: Selection; limit?: number[] } {
  return { select: selectionIn(call), limit: numbersIn(call, 'limit', 4) };
}

/** The values stay text: only the file says whether 2020 is a year. */
export function selectionIn({ lists }: Call): Selection | undefined {
  const pairs = lists['select']
    ?.join()
    .split(',')
    .map((pair) => {
      const [, axis, wish] = /^\s*([^=]+?)\s*=\s*(.+?)\s*$/.exec(pair) ?? [];
      const ends = wish?.split('..');
      if (!axis || ends.length > 2 || ends.includes(''))
        throw new UsageError(
          `--select needs pairs such as time=2020-01-05,level=500 or lat=30..60, found ${describe(pair)}`,
        );
      return [axis, ends.length === 2 ? ends : wish];
    });
  const twice = pairs?.find(([axis], i) => pairs.findIndex(([other]) => other === axis) < i);
  if (twice) throw new UsageError(`--select names ${twice[0]} twice; FROM..TO is a range`);
  return pairs && (Object.fromEntries(pairs) as Selection);
}
