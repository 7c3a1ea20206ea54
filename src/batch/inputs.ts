// From paths, folders and globs to the files that they stand for.
import { isWebAddress } from '../io/remote-source.js';
import { namesIn } from '../node/file-names.js';
import { statFile } from '../node/file-status.js';
import { dirname, join, parse } from '../node/paths.js';
import { attempt } from '../node/system-errors.js';
import { STANDARD_STREAM } from './sources.js';

export interface Input {
  /** A path, a URL or -. */
  name: string;
  /** Unset for one that a directory or a glob brought. */
  isNamed: boolean;
  /** For one that was found among subfolders: the folder at which the search began. */
  top?: string;
  /** Set for a folder that could not be listed. */
  problem?: unknown;
}

export type Suits = (name: string) => boolean;

const WILDCARD = /[*?[{]/;

/** Hidden names, pipes and devices are passed over. `above` has the folders that led here, so that a link cannot lead round. */
function* filesIn(folder: string, suits: Suits, above?: (string | undefined)[]): Generator<Omit<Input, 'isNamed'>> {
  let names: string[];
  try {
    names = attempt(folder, 'list', () => namesIn(folder));
  } catch (problem) {
    return yield { name: folder, problem };
  }
  const trail = above && [...above, statFile(folder)?.identity];
  for (const name of names.filter((each) => each[0] !== '.').sort()) {
    const [path, status] = [join(folder, name), statFile(join(folder, name))];
    if (status?.isFolder && trail && !trail.includes(status.identity)) yield* filesIn(path, suits, trail);
    else if (status?.isRegular !== false && suits(name)) yield { name: path };
  }
}

/** A glob that matches nothing stays as it is, and is then reported as a file that is not there. */
async function expanded(operand: string, isRecursive: boolean, suits: Suits): Promise<Input[]> {
  const status = operand === STANDARD_STREAM ? undefined : statFile(operand);
  if (status?.isFolder) {
    const top = isRecursive ? operand : undefined;
    return [...filesIn(operand, suits, isRecursive ? [] : undefined)].map((found) => ({
      ...found,
      isNamed: false,
      top,
    }));
  }
  const isGlob = !status && !isWebAddress(operand) && WILDCARD.test(operand);
  const paths = isGlob ? (await import('../node/glob.js')).matching(operand, parse(operand).root !== '') : [];
  if (paths.length === 0) return [{ name: operand, isNamed: true }];
  const spansFolders = WILDCARD.test(dirname(operand)) || operand.includes('**');
  const top = spansFolders ? dirname(`${operand.slice(0, operand.search(WILDCARD))}x`) : undefined;
  return paths.sort().map((name) => ({ name, isNamed: false, top }));
}

/** `suits` picks among the files of a folder. */
export async function expandInputs(
  names: readonly string[],
  isRecursive: boolean,
  suits: Suits = () => true,
): Promise<Input[]> {
  const groups: Input[][] = [];
  for (const name of names) groups.push(await expanded(name, isRecursive, suits));
  return groups.flat();
}
