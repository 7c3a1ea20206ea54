// From the operands and --files-from to the inputs, the same for every command.
import { type Input, type Suits, expandInputs } from '../../batch/inputs.js';
import { STANDARD_STREAM, sourceOf } from '../../batch/sources.js';
import { decodeMarked, wideEncodingOf } from '../../core/fields.js';
import { readWhole } from '../../io/source.js';
import { nameOf } from '../../node/file-names.js';
import { type Call, UsageError } from '../command.js';
import { httpOptions } from './flags.js';

/** One name a line, or names that each end in a NUL, as `find -print0` writes them. */
async function listedIn(call: Call, list: string): Promise<string[]> {
  const { bytes } = await readWhole('--files-from', sourceOf(list, httpOptions(call)));
  const hasMark = bytes[0] === 0xef && bytes[1] === 0xbb && bytes[2] === 0xbf;
  const text = wideEncodingOf(bytes) ? decodeMarked(bytes) : nameOf(Buffer.from(bytes.subarray(hasMark ? 3 : 0)));
  return text.split(text.includes('\0') ? '\0' : /\r\n?|\n/).filter((line) => line.trim() !== '');
}

export function hasInputs({ lists }: Call, operands: string[]): boolean {
  return operands.length > 0 || 'files-from' in lists;
}

export async function listInputs(call: Call, operands: string[], suits?: Suits): Promise<Input[]> {
  const lists = call.lists['files-from'] ?? [];
  if ([...operands, ...lists].filter((name) => name === STANDARD_STREAM).length > 1)
    throw new UsageError('standard input can be read only once');
  let names = operands;
  for (const list of lists) names = names.concat(await listedIn(call, list));
  return expandInputs(names, 'recursive' in call.flags, suits);
}
