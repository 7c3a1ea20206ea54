// What FILE_GZIP and FILE_GUNZIP share: their arguments, and the checks that no output takes an input's place.
import { platform } from '#platform';
import { IdlError, invalid } from '../core/errors.js';
import { FLAG, type Flag, type Rules } from '../core/options.js';
import type { FileStatus } from '../io/platform.js';
import { isPath } from '../io/sink.js';
import type { Source } from '../io/source.js';
import { printable } from '../terminal/plain-text.js';

export type Path = string | URL;

export interface FileOptions {
  /** Gives the output as `buffer` and writes no file. */
  buffer?: Flag;
  /** Removes each input once its output is safely on the disk. */
  delete?: Flag;
  /** Set to false to refuse an output that exists. */
  overwrite?: Flag;
  /** Prints a line for each file. */
  verbose?: Flag;
}

export const FILE_RULES: Rules<FileOptions> = { buffer: FLAG, delete: FLAG, overwrite: FLAG, verbose: FLAG };

/** What became of one file that was compressed or decompressed. */
export interface FileResult<Count = number> {
  /** The uncompressed bytes that this call dealt with; for a list of files, a list. */
  count: Count;
  buffer?: Uint8Array;
}

export interface FilePair {
  input: Source;
  /** Null for a buffer. */
  output: Path | null;
}

export function statusOf(source: Source | null): FileStatus | undefined {
  return isPath(source) ? platform.statFile(source) : undefined;
}

export function refuse(routine: string, problem: string): never {
  throw new IdlError('INVALID_ARGUMENT', `${routine}: ${problem}`);
}

/** Checks the whole call before any file is touched. `rename` gives the default output for an input's name. */
export function pairFiles(
  routine: string,
  file: Source | readonly Source[],
  fileOut: Path | readonly Path[] | null | undefined,
  options: FileOptions,
  rename: (name: string) => string,
): FilePair[] {
  const inputs = [file].flat() as Source[];
  if (options.buffer || fileOut === null) {
    if (fileOut) refuse(routine, 'buffer cannot be combined with an output file');
    if (inputs.length !== 1) refuse(routine, `buffer takes one file, found ${inputs.length}`);
    if (options.delete) refuse(routine, 'delete needs an output file, since a buffer is not on the disk');
    return [{ input: inputs[0], output: null }];
  }
  const defaultFor = (input: Source): Path => {
    if (!isPath(input)) refuse(routine, 'a source that is not a path needs an output file, or buffer');
    return typeof input === 'string' ? rename(input) : new URL(rename(input.pathname), input);
  };
  const outputs = fileOut === undefined ? inputs.map(defaultFor) : ([fileOut].flat() as Path[]);
  if (outputs.length !== inputs.length)
    refuse(routine, `there are ${inputs.length} files but ${outputs.length} outputs`);
  const identities = new Set(inputs.map(statusOf).flatMap((status) => (status?.isRegular ? status.identity : [])));
  const taken = new Set<string>();
  for (const output of outputs) {
    if (!isPath(output)) throw invalid(routine, 'each output', 'a path', output);
    if (identities.has(statusOf(output)?.identity ?? '')) refuse(routine, `the output ${output} is also an input`);
    const place = platform.placeOf(output);
    if (taken.has(place)) refuse(routine, `two files would be written to ${output}`);
    taken.add(place);
  }
  return inputs.map((input, i) => ({ input, output: outputs[i] }));
}

/** Runs `work` on each pair in turn, and answers with one count or a list as the call had one file or a list. */
export async function forEachPair(
  file: unknown,
  pairs: FilePair[],
  work: (pair: FilePair) => Promise<FileResult>,
): Promise<FileResult<number | number[]>> {
  const results: FileResult[] = [];
  for (const pair of pairs) results.push(await work(pair));
  return Array.isArray(file) ? { ...results[0], count: results.map(({ count }) => count) } : results[0];
}

/** Lets the options stand in place of the optional output. */
export function splitOutputAndOptions<Options extends object>(
  second: Path | readonly Path[] | Options | null | undefined,
  third: Options | undefined,
): [fileOut: Path | readonly Path[] | null | undefined, options: Partial<Options>] {
  const isOptions = typeof second === 'object' && second !== null && !Array.isArray(second) && !(second instanceof URL);
  return isOptions && third === undefined ? [undefined, second as Options] : [second as Path, third ?? {}];
}

/** VERBOSE's line, with the share of the size that compression saves. */
export function reportSaving(action: string, name: string, compressed: number, plain: number): void {
  const saving = plain === 0 ? 0 : 100 * (1 - compressed / plain);
  platform.log(`% ${action} ${printable(name)}  ${saving.toFixed(1)}%`);
}
