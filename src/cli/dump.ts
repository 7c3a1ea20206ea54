import type { Input } from '../batch/inputs.js';
import { outputNamed } from '../batch/output-names.js';
import { planPairs } from '../batch/plan.js';
import { STANDARD_STREAM } from '../batch/sources.js';
import { resolveSlab } from '../core/slab.js';
import { type DumpOptions, dump, dumpParts, formatFor } from '../extract/dump.js';
import { makeFolderFor } from '../node/file-status.js';
import { exitOnSignals } from '../node/stopping.js';
import { BATCH_FLAGS, outputFlag, runBatch } from './batch/run.js';
import { type Call, type Command, UsageError, asUsage, numbersIn } from './command.js';
import { INPUT_FLAGS, maxBytesIn, opener } from './inputs/flags.js';
import { hasInputs, listInputs } from './inputs/list.js';
import { forEachFile, print, report, warn } from './output.js';
import { SUBSET_FLAGS, subsetIn } from './select-flag.js';

/** In this process, to one file or else to standard output. */
function dumpHere(call: Call, inputs: Input[], name: string, options: DumpOptions, output?: string): Promise<number> {
  const [open, format, isTerminal] = [opener(call), formatFor(output, options), Boolean(process.stdout.isTTY)];
  if (output === undefined && format === 'npy' && isTerminal)
    throw new UsageError('.npy is binary: give -o OUT, or redirect it');
  const { start, count, stride } = options;
  return forEachFile(inputs, (file) =>
    open(file, async (dataset) => {
      const { dims } = dataset.stored(name);
      // Among many files, a slab that does not fit is the fault of one.
      if (inputs.length === 1 && !options.select && !options.limit)
        asUsage(() => resolveSlab(`${dataset.name}: variable ${name}`, dims, { start, count, stride }));
      if (output === undefined) {
        for await (const part of await dumpParts(dataset, name, format, { ...options, onNote: report }, isTerminal))
          await print(part);
        return;
      }
      exitOnSignals();
      makeFolderFor(output);
      await dump(dataset, name, output, { ...options, onWarning: warn, onNote: report });
    }),
  );
}

export const command: Command = {
  usage: 'dump FILE... VAR',
  flags: {
    start: { value: 'I,J,...', help: 'The first index along each dimension, fastest first' },
    count: { value: 'N,M,...', help: 'How many values to take along each' },
    stride: { value: 'N,M,...', help: 'The step along each' },
    ...SUBSET_FLAGS,
    unpack: { help: 'Gives physical values, with NaN for the missing ones, and times as ISO 8601' },
    coordinates: { help: 'Gives CSV a header, and each value a line with its coordinates' },
    format: { value: 'csv|json|npy', help: "By default OUT's ending, or else csv" },
    raw: { help: 'Prints times as their stored numbers' },
    output: outputFlag('Writes to a file'),
    ...INPUT_FLAGS,
    ...BATCH_FLAGS,
  },
  async run(call) {
    const [files, variable] = [call.operands.slice(0, -1), call.operands.at(-1)];
    if (variable === undefined || !hasInputs(call, files)) throw new UsageError('name a file and one of its variables');
    const { output: pattern = STANDARD_STREAM } = call.flags;
    const [start, count, stride] = ['start', 'count', 'stride'].map((flag) => numbersIn(call, flag));
    const format = call.flags['format']?.toLowerCase() as DumpOptions['format'];
    const options: DumpOptions = {
      start,
      count,
      stride,
      format,
      ...subsetIn(call),
      raw: 'raw' in call.flags,
      unpack: 'unpack' in call.flags,
      coordinates: 'coordinates' in call.flags,
    };
    asUsage(() => formatFor(pattern, options));
    const batchFlag = Object.keys(BATCH_FLAGS).find((flag) => flag in call.flags);
    if (pattern === STANDARD_STREAM && batchFlag) throw new UsageError(`--${batchFlag} goes with -o OUT`);
    const inputs = await listInputs(call, files);
    if (pattern === STANDARD_STREAM) return dumpHere(call, inputs, variable, options);
    const pairs = planPairs(inputs, outputNamed(pattern, inputs, warn, { variableOf: () => variable }));
    if (inputs.length === 1 && !batchFlag) return dumpHere(call, inputs, variable, options, pairs[0].output);
    return runBatch(call, 'dump', pairs, { ...options, variable, maxBytes: maxBytesIn(call) });
  },
};
