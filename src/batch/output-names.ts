// Fills in {name}, {dir} and {var} in the name of an output.
import { basename, dirname, parse, posix, relative } from '../node/paths.js';
import { STANDARD_STREAM } from './sources.js';
import { isWebAddress } from '../io/remote-source.js';
import { WRAPPER_ENDING } from '../io/signatures.js';
import { absolutePath } from '../node/file-names.js';
import type { Input } from './inputs.js';
import { UsageError } from './job.js';

/** Text from a file or a URL cannot lead into another folder. */
function oneName(text: string): string {
  return text.replace(/[/\\\p{Cc}]/gu, '_').replace(/^\.+$/, '_');
}

/** The names of its folder and of itself. */
function namesOf(input: string): [folder: string, file: string] {
  if (input === STANDARD_STREAM) return ['', 'stdin'];
  if (!isWebAddress(input)) return [basename(dirname(absolutePath(input))), basename(input)];
  const path = URL.canParse(input) ? new URL(input).pathname : '';
  const decoded = (part: string): string =>
    oneName(part.replace(/(%[\da-f]{2})+/gi, (run) => Buffer.from(run.replaceAll('%', ''), 'hex').toString()));
  return [decoded(posix.basename(posix.dirname(path))), decoded(posix.basename(path))];
}

export interface Naming {
  /** What an input's name loses before its last ending. */
  wrapper?: RegExp;
  /** Absent where {var} has no meaning. */
  variableOf?(input: Input): string;
}

export function outputNamed(
  pattern: string,
  inputs: Input[],
  warn: (message: string) => void,
  { wrapper = WRAPPER_ENDING, variableOf }: Naming = {},
): (input: Input) => string {
  if (isWebAddress(pattern)) throw new UsageError('an output cannot be a URL');
  // The subfolders of several searches are told apart by the folders at which those began.
  const hasManyTops = new Set(inputs.flatMap(({ top }) => top ?? [])).size > 1;
  const fillers: Record<string, ((input: Input) => string) | undefined> = {
    '{name}': ({ name }) => parse(namesOf(name)[1].replace(wrapper, '')).name.replace(/^\.+$/, '_'),
    '{dir}': ({ name, top }) =>
      top === undefined
        ? namesOf(name)[0]
        : relative(hasManyTops ? dirname(absolutePath(top)) : absolutePath(top), dirname(absolutePath(name))),
    '{var}': variableOf && ((input) => oneName(variableOf(input))),
  };
  const known = Object.keys(fillers).filter((key) => fillers[key]);
  for (const unknown of new Set(pattern.match(/\{\w+\}/g)))
    if (!fillers[unknown]) warn(`${unknown} stays in the output's name as it is; here it takes ${known.join(', ')}`);
  return (input) =>
    pattern.replace(/(\{\w+\})([/\\_-]?)/g, (_, key: string, separator: string) => {
      const text = fillers[key]?.(input) ?? key;
      return text === '' && key === '{dir}' ? '' : text + separator;
    });
}
