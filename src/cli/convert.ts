import { outputNamed } from '../batch/output-names.js';
import { planPairs } from '../batch/plan.js';
import { type ConvertOptions, outputFor } from '../extract/convert.js';
import { BATCH_FLAGS, outputFlag, runBatch } from './batch/run.js';
import { type Command, UsageError, asUsage } from './command.js';
import { INPUT_FLAGS, maxBytesIn } from './inputs/flags.js';
import { hasInputs, listInputs } from './inputs/list.js';
import { warn } from './output.js';
import { SUBSET_FLAGS, subsetIn } from './select-flag.js';

export const command: Command = {
  usage: 'convert IN OUT, or convert FILE... -o OUT',
  flags: {
    output: outputFlag('The new file'),
    format: {
      value: 'NAME',
      help: "netcdf3, netcdf4, hdf4, cdf or sav; by default OUT's ending (.nc, .nc4, .hdf, .cdf, .sav)",
    },
    var: { value: 'A,B,...', help: 'Takes only these variables' },
    ...SUBSET_FLAGS,
    compress: { help: 'Compresses the variables, where the format can' },
    force: { short: 'f', help: 'Replaces an output that exists' },
    ...INPUT_FLAGS,
    ...BATCH_FLAGS,
  },
  async run(call) {
    const { operands, flags } = call;
    // Past two operands, the last could be an input that a glob of the shell brought, so it must show that it is not.
    const endsInOutput =
      flags['output'] === undefined && (operands.length === 2 || operands.at(-1)?.includes('{name}'));
    const [files, pattern] = endsInOutput ? [operands.slice(0, -1), operands.at(-1)] : [operands, flags['output']];
    if (!hasInputs(call, files) || !pattern)
      throw new UsageError('name an input and an output, or several inputs and -o OUT');
    const options: ConvertOptions = {
      format: flags['format'] as ConvertOptions['format'],
      variables: flags['var']?.split(','),
      ...subsetIn(call),
      compress: 'compress' in flags,
      overwrite: 'force' in flags,
      maxBytes: maxBytesIn(call),
    };
    asUsage(() => outputFor(pattern, options));
    const [inputs, variables] = [await listInputs(call, files), options.variables?.join('_')];
    const outputOf = outputNamed(pattern, inputs, warn, variables ? { variableOf: () => variables } : {});
    return runBatch(call, 'convert', planPairs(inputs, outputOf), options);
  },
};
