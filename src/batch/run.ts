// Runs one command over pairs of an input and an output.
import { statFile } from '../node/file-status.js';
import { removeLeftovers } from '../node/temporary-files.js';
import type { Executor, Job, Outcome } from './job.js';
import type { Pair } from './plan.js';
import { STANDARD_STREAM } from './sources.js';

export interface Batch extends Pick<Job, 'command' | 'options' | 'http' | 'timeout'> {
  pairs: Pair[];
  skipsExisting: boolean;
}

/** An empty file is what a loss of power may leave of one that was not on the disk yet. */
function isMade(output: string): boolean {
  const status = output === STANDARD_STREAM ? undefined : statFile(output);
  return status !== undefined && status.isRegular && status.size > 0;
}

/** For each pair, its outcome if that needs no job. */
export function knownOutcomes({ pairs, skipsExisting }: Batch): (Outcome | undefined)[] {
  return pairs.map(
    ({ output, outcome }) =>
      outcome ?? (skipsExisting && isMade(output) ? { status: 'skipped', warnings: [], seconds: 0 } : undefined),
  );
}

/** Fills in the outcomes that are not known, and tells of each by its index. */
export async function runPairs(
  { pairs, skipsExisting, options, ...settings }: Batch,
  outcomes: (Outcome | undefined)[],
  execute: Executor,
  settle: (index: number, outcome: Outcome) => void,
  signal?: AbortSignal,
): Promise<void> {
  if (skipsExisting || pairs.length > 1)
    removeLeftovers(pairs.flatMap(({ output, outcome }) => (outcome ? [] : output)));
  const wanted = [...pairs.keys()].filter((index) => !outcomes[index]);
  const jobFor = ({ input, others, output }: Pair): Job => {
    const replaces = skipsExisting && 'overwrite' in options && statFile(output)?.size === 0;
    return {
      ...settings,
      input,
      others,
      output,
      options: replaces ? { ...options, overwrite: true } : options,
      sharesWork: wanted.length > 1,
    };
  };
  const jobs = wanted.map((index) => jobFor(pairs[index]));
  await execute(jobs, (job, outcome) => settle(wanted[job], (outcomes[wanted[job]] = outcome)), signal);
}
