import { defaultPattern, planPictures } from '../batch/render-plan.js';
import { STANDARD_STREAM } from '../batch/sources.js';
import { exitOnSignals } from '../node/stopping.js';
import { checkRenderCall } from '../render/options.js';
import { BATCH_FLAGS, checkedAddress, jobSettings, outputFlag, runBatch, workerCount } from './batch/run.js';
import { type Call, type Command, UsageError, asUsage } from './command.js';
import { INPUT_FLAGS } from './inputs/flags.js';
import { hasInputs, listInputs } from './inputs/list.js';
import { report, warn } from './output.js';
import { RENDER_FLAGS, renderOptions } from './render-flags.js';

function checkQueueCall({ flags, operands }: Call): void {
  if (flags['queue'] === undefined) {
    if (flags['root'] !== undefined) throw new UsageError('--root goes with --queue');
    return;
  }
  if ([...operands, flags['output']].includes(STANDARD_STREAM))
    throw new UsageError('the workers of --queue cannot reach -');
  const flag = ['header', 'http-timeout'].find((name) => name in flags);
  if (flag) throw new UsageError(`--${flag} does not go through the queue: give it to the workers`);
}

export const command: Command = {
  usage: 'render FILE... [-o OUT]',
  flags: {
    output: outputFlag('Ends in .png, .gif, .jpg, .svg, .pdf, or for values .tif or .npy (a new NAME.png)'),
    ...RENDER_FLAGS,
    ...INPUT_FLAGS,
    ...BATCH_FLAGS,
    queue: { value: 'URL', help: 'Hands the files to workers through Redis, as redis://HOST:PORT' },
    root: { value: 'DIR', help: "With --queue: where the workers' root is on this machine" },
  },
  async run(call) {
    const pattern = call.flags['output'];
    if (!hasInputs(call, call.operands)) throw new UsageError('name a file to draw');
    if (pattern === '') throw new UsageError('name the picture with -o OUT, or leave -o out');
    const options = renderOptions(call);
    if (pattern === STANDARD_STREAM) options.format ??= options.animate ? 'gif' : 'png';
    asUsage(() => checkRenderCall(pattern ?? defaultPattern(options), options));
    checkQueueCall(call);
    const { queue, root } = call.flags;
    const executor =
      queue === undefined
        ? undefined
        : (await import('../batch/submit.js')).onQueue(checkedAddress(queue), root, report);
    const inputs = await listInputs(call, call.operands);
    exitOnSignals();
    const planning = {
      ...jobSettings(call),
      workers: workerCount(call),
      skipsExisting: 'skip-existing' in call.flags,
      warn,
    };
    const pairs = await planPictures(inputs, pattern, options, planning);
    return runBatch(call, 'render', pairs, options, executor, pattern === undefined);
  },
};
