// Puts jobs on a queue and follows them. It asks for their state, since events would be lost while Redis restarts.
import { IdlError } from '../core/errors.js';
import { isWebAddress } from '../io/remote-source.js';
import { portablePath } from '../node/confinement.js';
import { onStop } from '../node/stopping.js';
import { type Executor, type Job, failed } from './job.js';
import { cancelJobs } from './queue-control.js';
import { KEEP_SECONDS, type JobQueue, type Report, cancellation, connect, isCancelled } from './redis.js';

/** Jobs are taken in order, so only the first that are unfinished are asked about: more of them while many finish. */
const WATCHED_JOBS = { least: 64, most: 2000 };
const ADDED_AT_ONCE = 500;
const POLL_MILLISECONDS = 200;
const WORKER_CHECK_MILLISECONDS = 2000;
const KEEP = { age: KEEP_SECONDS };

/** Headers stay out of Redis, and what is not given stays out of the job, which an older worker can then take too. */
function portable({ command, input, others, output, options, timeout }: Job, root: string | undefined): Job {
  const place = (name: string): string => (isWebAddress(name) ? name : portablePath(name, root));
  const { geolocation } = options as { geolocation?: string };
  const moved = geolocation === undefined ? options : { ...options, geolocation: place(geolocation) };
  return { command, options: moved, input: place(input), others: others?.map(place), output: place(output), timeout };
}

/** Says so whenever the last worker has gone. Gives a way to stop. */
function watchWorkers(queue: JobQueue, report: Report): () => void {
  let hadNone = false;
  const note = (count: number): void => {
    if (count === 0 && !hadNone) report('warning: no worker is taking jobs; start one with idlkit worker');
    hadNone = count === 0;
  };
  // A server may refuse to list its clients, which is no reason to stop.
  const timer = setInterval(() => void queue.getWorkersCount().then(note, () => undefined), WORKER_CHECK_MILLISECONDS);
  return () => clearInterval(timer);
}

function firstOf(indices: Set<number>, count: number): number[] {
  const first: number[] = [];
  for (const index of indices) if (first.push(index) === count) break;
  return first;
}

/** With `root`, paths go relative to it, so that workers may have it mounted anywhere. */
export function onQueue(url: URL, root: string | undefined, report: Report): Executor {
  return async (jobs, settle, signal) => {
    const { queue, onError } = await connect(url, report);
    const batch = crypto.randomUUID();
    const add = (indices: number[]): Promise<unknown> =>
      queue.addBulk(
        indices.map((index) => ({
          name: jobs[index].command,
          data: portable(jobs[index], root),
          opts: { jobId: `${batch}-${index}`, removeOnComplete: KEEP, removeOnFail: KEEP },
        })),
      );
    const pending = new Set(jobs.keys());
    const forgetStop = onStop(() =>
      report(`${pending.size} jobs stay in the queue; idlkit queue cancel ${batch} removes them`),
    );
    const follow = async (index: number): Promise<void> => {
      const job = await queue.getJob(`${batch}-${index}`);
      // Redis may lose its last second. An id is added only once, so adding again is safe.
      if (!job && !(await isCancelled(queue, `${batch}-${index}`))) return void (await add([index]));
      if (job && !job.finishedOn) return;
      pending.delete(index);
      settle(
        index,
        job?.returnvalue ?? failed(job ? new IdlError('IO', job.failedReason) : cancellation(), jobs[index].input),
      );
      await job?.remove();
    };
    const stopWatching = watchWorkers(queue, report);
    try {
      for (let first = 0; first < jobs.length; first += ADDED_AT_ONCE)
        await add(jobs.slice(first, first + ADDED_AT_ONCE).map((_, i) => first + i)).catch(onError);
      for (let watched = WATCHED_JOBS.least; pending.size > 0 && !signal?.aborted;) {
        await new Promise((resolve) => setTimeout(resolve, POLL_MILLISECONDS));
        const before = pending.size;
        await Promise.all(firstOf(pending, watched).map((index) => follow(index).catch(onError)));
        watched = Math.min(WATCHED_JOBS.least + 4 * (before - pending.size), WATCHED_JOBS.most);
      }
      await cancelJobs(
        queue,
        [...pending].map((index) => ({ id: `${batch}-${index}` })),
      );
    } finally {
      forgetStop();
      stopWatching();
      await queue.close();
    }
  };
}
