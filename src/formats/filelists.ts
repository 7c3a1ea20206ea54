import { platform } from '#platform';
import { invalid } from '../core/errors.js';
import { ANYTHING, COUNT, TEXT, check, checkOptions, either, listOf } from '../core/options.js';
import { isPath } from '../io/sink.js';

/** The `len` characters of a name from `start`, or fewer at its end, must equal the match. There are no wildcards. */
export interface NameFilter<Match = string> {
  start: number;
  len: number;
  match: Match;
}

/** The options of `filelists`. */
export interface FilelistsOptions {
  /** Keeps only the names that match. */
  prefilter?: NameFilter;
  /** Gives a list for each match. */
  filter: NameFilter<string | readonly string[]>;
}

function checkFilter(name: string, filter: NameFilter<unknown>): void {
  if (typeof filter !== 'object' || filter === null) throw invalid('filelists', name, '{ start, len, match }', filter);
  const rules = { start: COUNT, len: COUNT, match: name === 'filter' ? either(TEXT, listOf(TEXT)) : TEXT };
  checkOptions(`filelists: ${name}`, filter, rules);
  for (const [key, rule] of Object.entries(rules))
    check('filelists', `${name}.${key}`, filter[key as keyof NameFilter], rule);
}

/** FILELISTS: the names in a directory, without those that start with a dot, split into sorted lists by a part of each. */
export async function filelists(directory: string | URL, options: FilelistsOptions): Promise<string[][]> {
  if (!isPath(directory)) throw invalid('filelists', 'the directory', 'a path', directory);
  checkOptions('filelists', options, { prefilter: ANYTHING, filter: ANYTHING });
  const { prefilter = { start: 0, len: 0, match: '' }, filter } = options;
  checkFilter('prefilter', prefilter);
  checkFilter('filter', filter);
  const partOf = (name: string, { start, len }: NameFilter<unknown>): string => name.slice(start, start + len);
  const matches = [filter.match].flat();
  const lists = new Map(matches.map((match) => [match, [] as string[]]));
  for (const name of await platform.listDirectory(directory))
    if (name[0] !== '.' && partOf(name, prefilter) === prefilter.match) lists.get(partOf(name, filter))?.push(name);
  return matches.map((match) => (lists.get(match) as string[]).toSorted());
}
