// Runs a command over many files, and reports on each in the order of the inputs.
import { availableParallelism } from 'node:os';
import type { Job } from '../../batch/job.js';
import type { Pair } from '../../batch/plan.js';
import { onThisMachine } from '../../batch/pool.js';
import { queueAddress } from '../../batch/redis.js';
import { knownOutcomes, runPairs } from '../../batch/run.js';
import { STANDARD_STREAM, shownName } from '../../batch/sources.js';
import { SECONDS, integer } from '../../core/options.js';
import { exitOnSignals, onStop } from '../../node/stopping.js';
import { printable } from '../../terminal/plain-text.js';
import { type Call, type Command, type FlagSpec, UsageError, numberIn } from '../command.js';
import { httpOptions } from '../inputs/flags.js';
import { outliveReader, report } from '../output.js';
import { Progress } from './progress.js';

export const JOBS_FLAGS: Command['flags'] = {
  jobs: { value: 'N', short: 'j', help: 'How many files to work on at once; by default one for each core' },
  timeout: { value: 'SECONDS', help: 'The time limit for each file, or 0 for none (600, and 1 more a megabyte)' },
};

export const BATCH_FLAGS: Command['flags'] = {
  ...JOBS_FLAGS,
  'skip-existing': { help: 'Leaves out the files whose output is there, to resume a run' },
  json: { help: 'Prints a line of JSON for each file' },
};

export const QUEUE_FLAG: Command['flags'] = {
  queue: { value: 'URL', help: 'The Redis server, as redis://HOST:PORT' },
};

export function outputFlag(what: string): FlagSpec {
  return { value: 'OUT', short: 'o', help: `${what}; takes {name}, {dir} and {var}, and - is standard output` };
}

export function workerCount(call: Call): number {
  return numberIn(call, 'jobs', integer(1, 1024)) ?? availableParallelism();
}

/** What all the jobs of a call have in common. */
export function jobSettings(call: Call): Pick<Job, 'http' | 'timeout'> {
  return { http: httpOptions(call), timeout: numberIn(call, 'timeout', SECONDS) };
}

export function checkedAddress(address: string | undefined): URL {
  const url = queueAddress(address);
  if (url) return url;
  throw new UsageError('--queue needs an address such as redis://HOST:PORT');
}

/** Gives the exit status. */
export async function runBatch(
  call: Call,
  command: Job['command'],
  pairs: Pair[],
  options: object,
  execute = onThisMachine(workerCount(call)),
  namesOutputs = false,
): Promise<number> {
  const start = performance.now();
  const batch = { command, pairs, options, skipsExisting: 'skip-existing' in call.flags, ...jobSettings(call) };
  if (pairs.some(({ output }) => output === STANDARD_STREAM)) {
    if ('json' in call.flags) throw new UsageError('--json and -o - would both write to standard output');
    if (process.stdout.isTTY) throw new UsageError('the output is binary: redirect it');
  }
  exitOnSignals();
  outliveReader();
  const outcomes = knownOutcomes(batch);
  const counts = { done: 0, failed: 0, skipped: 0 };
  for (const outcome of outcomes) if (outcome) counts[outcome.status]++;
  const progress = new Progress(pairs.length - counts.skipped);
  onStop(() => progress.clear());
  let reported = 0;
  const reportSettled = (): void => {
    for (let outcome; (outcome = outcomes[reported]); reported++) {
      const { input, others, output } = pairs[reported];
      const lines = [
        ...outcome.warnings.map((warning) => `warning: ${warning}`),
        ...(outcome.notes ?? []),
        ...(outcome.error ? [outcome.error] : []),
        ...(namesOutputs && outcome.status === 'done' ? [`wrote ${output}`] : []),
      ];
      if (lines.length > 0 || ('json' in call.flags && process.stdout.isTTY)) progress.clear();
      lines.forEach(report);
      const line = { input: shownName(input), others: others?.map(shownName), output, ...outcome };
      if ('json' in call.flags && process.stdout.writable) process.stdout.write(`${printable(JSON.stringify(line))}\n`);
    }
    progress.show(counts.done + counts.failed, counts.failed);
  };
  reportSettled();
  try {
    await runPairs(batch, outcomes, execute, (_, { status }) => {
      counts[status]++;
      reportSettled();
    });
  } finally {
    progress.clear();
  }
  const seconds = ((performance.now() - start) / 1000).toFixed(1);
  if (pairs.length === 0) report('there are no files to work on');
  if (pairs.length > 1)
    report(
      `${counts.done} done, ${counts.failed} failed${counts.skipped > 0 ? `, ${counts.skipped} skipped` : ''}, in ${seconds} s`,
    );
  return Number(counts.failed > 0 || pairs.length === 0);
}
