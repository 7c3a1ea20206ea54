// Lists and cancels the jobs on a queue, whoever put them there.
import { inParallel } from '../core/in-parallel.js';
import { type JobQueue, markCancelled } from './redis.js';
import { shownName } from './sources.js';

export interface QueuedJob {
  /** That of its batch, a hyphen and its number. */
  id: string;
  state: 'active' | 'waiting';
  input: string;
  output: string;
}

const LANES = 64;

/** The unfinished jobs: those in hand, and then the others in their order. */
export async function listJobs(queue: JobQueue): Promise<QueuedJob[]> {
  const listed = new Map<string, QueuedJob>();
  // In this order, one that a worker takes meanwhile is not missed.
  for (const state of ['waiting', 'active'] as const)
    for (const { id = '', data } of (await queue.getJobs([state], 0, -1, true)).filter(Boolean))
      listed.set(id, { id, state, input: shownName(String(data?.input)), output: String(data?.output) });
  return [...listed.values()].sort((a, b) => a.state.localeCompare(b.state));
}

/** A job that is in hand cannot be removed, but its worker sees the mark and ends it. */
export async function cancelJobs(queue: JobQueue, jobs: Pick<QueuedJob, 'id'>[]): Promise<void> {
  // The waiting ones go first, or a worker that is freed would take them.
  await inParallel(jobs.toReversed(), LANES, async ({ id }) => {
    await markCancelled(queue, id);
    await queue.remove(id);
  });
}
