// What `gzip` and `gunzip` share: files to files, or anything to standard output.
import { createReadStream } from 'node:fs';
import type { Input } from '../batch/inputs.js';
import { outputNamed } from '../batch/output-names.js';
import { planPairs } from '../batch/plan.js';
import { STANDARD_STREAM, shownName } from '../batch/sources.js';
import { isWebAddress } from '../io/remote-source.js';
import { type Sink, openSink } from '../io/sink.js';
import { refuseExisting } from '../io/store.js';
import { STANDARD_INPUT } from '../node/file-source.js';
import { systemName } from '../node/file-names.js';
import { statFile } from '../node/file-status.js';
import { exitOnSignals } from '../node/stopping.js';
import { systemFailure } from '../node/system-errors.js';
import { BATCH_FLAGS, runBatch, workerCount } from './batch/run.js';
import { type Call, type Command, UsageError, asUsage } from './command.js';
import { LIST_FLAGS } from './inputs/flags.js';
import { hasInputs, listInputs } from './inputs/list.js';
import { forEachFile, print, warn } from './output.js';

export const FILTER_FLAGS: Command['flags'] = {
  output: { value: 'OUT', short: 'o', help: 'The output; takes {name} and {dir}, and - is standard output' },
  stdout: { short: 'c', help: 'Writes to standard output, as when there is no FILE or it is -' },
  delete: { help: 'Removes each input once its output is safely on the disk' },
  keep: { short: 'k', help: 'Keeps each input, as is the default' },
  force: { short: 'f', help: 'Replaces an output that exists' },
  verbose: { short: 'v', help: 'Prints the saving for each file' },
  ...LIST_FLAGS,
  ...BATCH_FLAGS,
};

export interface Filter {
  /** Wraps the output in the work. */
  wrap(sink: Sink, name: string): Sink;
  command: 'gzip' | 'gunzip';
  /** The default output. */
  rename(file: string): string;
  options: object;
}

const STANDARD_OUTPUT: Sink = {
  name: 'standard output',
  // The stream may keep the bytes for later, so it gets a copy.
  write: (bytes) => print(Buffer.from(bytes)),
  finish: async () => undefined,
  async abort() {},
};

/** A piece at a time, since a pipe may bring more than memory holds. */
async function pipe(file: string, output: Sink, filter: Filter): Promise<void> {
  const sink = filter.wrap(output, shownName(file));
  try {
    const input =
      file === STANDARD_STREAM ? process.stdin : createReadStream(systemName(file), { highWaterMark: 2 ** 19 });
    for await (const chunk of input) await sink.write(chunk as Uint8Array);
    await sink.finish();
  } catch (error) {
    await output.abort();
    throw systemFailure(shownName(file), 'read', error);
  }
}

async function outputFile({ flags }: Call, name: string): Promise<Sink> {
  if (!('force' in flags)) refuseExisting(name, 'overwrite');
  exitOnSignals();
  return openSink('-o', name, { inputs: [statFile(STANDARD_INPUT)?.identity] });
}

export async function runFilter(call: Call, filter: Filter): Promise<number> {
  const { operands, flags } = call;
  const { output } = flags;
  if ('keep' in flags && 'delete' in flags) throw new UsageError('--keep and --delete contradict each other');
  if (!hasInputs(call, operands) && process.stdin.isTTY) throw new UsageError('name a file');
  const suits = (name: string): boolean => /\.t?gz$/i.test(name) === (filter.command === 'gunzip');
  const inputs = await listInputs(call, hasInputs(call, operands) ? operands : [STANDARD_STREAM], suits);
  if (inputs.some(({ name }) => isWebAddress(name))) throw new UsageError(`${filter.command} takes no URL`);
  if ('stdout' in flags || output === STANDARD_STREAM || inputs.some(({ name }) => name === STANDARD_STREAM)) {
    const isToFile = output !== undefined && output !== STANDARD_STREAM;
    if ('delete' in flags || (isToFile && ('stdout' in flags || inputs.length > 1)))
      throw new UsageError('-o and --delete need a FILE, and no --stdout');
    if (!isToFile && filter.command === 'gzip' && process.stdout.isTTY)
      throw new UsageError('compressed data is binary: redirect it');
    return forEachFile(inputs, async (file) =>
      pipe(file, isToFile ? await outputFile(call, output) : STANDARD_OUTPUT, filter),
    );
  }
  const renamed = ({ name }: Input): string => asUsage(() => filter.rename(name));
  const pairs = planPairs(
    inputs,
    output === undefined ? renamed : outputNamed(output, inputs, warn, { wrapper: /\.gz$/i }),
  );
  const options = { delete: 'delete' in flags, overwrite: 'force' in flags, verbose: 'verbose' in flags };
  // Files that run side by side have the cores already.
  const sharing = filter.command === 'gzip' && pairs.length > 1 && workerCount(call) > 1 && { threads: 1 };
  return runBatch(call, filter.command, pairs, { ...options, ...sharing, ...filter.options });
}
