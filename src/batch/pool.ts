// Gives jobs to processes, keeps each to its time, and tries again where a process dies.
import { IdlError } from '../core/errors.js';
import { inParallel } from '../core/in-parallel.js';
import { DEFAULT_MOST_THREADS } from '../core/limits.js';
import { isWebAddress } from '../io/remote-source.js';
import { statFile } from '../node/file-status.js';
import { publish } from '../node/publishing.js';
import { onStop } from '../node/stopping.js';
import { removeLeftovers } from '../node/temporary-files.js';
import { JobProcess } from './job-process.js';
import { type Executor, type Job, type Outcome, type Reply, failed } from './job.js';
import { isStream } from './sources.js';

const LEAST_SECONDS = 600;
const BYTES_A_SECOND = 1e6;
/** For an input whose size is not known. */
const STREAM_SECONDS = 3600;
const MOST_TRIES = 3;

function secondsFor({ input, others = [], timeout }: Job): number {
  if (timeout !== undefined) return timeout;
  const secondsOf = (name: string): number =>
    isWebAddress(name) || isStream(name)
      ? STREAM_SECONDS - LEAST_SECONDS
      : (statFile(name)?.size ?? 0) / BYTES_A_SECOND;
  return Math.round([input, ...others].reduce((total, name) => total + secondsOf(name), LEAST_SECONDS + others.length));
}

/** It counts ticks, so that time for which the whole batch was suspended is not held against a job. Gives a way to cancel it. */
function after(seconds: number, act: () => void): () => void {
  let ticks = Math.ceil(seconds);
  const timer = ticks > 0 ? setInterval(() => --ticks === 0 && act(), (1000 * seconds) / ticks) : undefined;
  return () => clearInterval(timer);
}

const NEVER = new Promise<never>(() => undefined);

export class Pool {
  readonly #busy = new Map<JobProcess, Job>();
  readonly #idle: JobProcess[] = [];
  readonly #waiting: (() => void)[] = [];
  readonly #publishing = new Set<Promise<unknown>>();
  readonly #forgetStop = onStop(() => this.stop());
  #vacancies: number;
  #isStopped = false;

  constructor(processes: number) {
    this.#vacancies = processes;
  }

  /** Gives the outcome, or how its process died. The process goes on to another job while the output is synced. */
  async #try(job: Job, signal?: AbortSignal): Promise<Outcome | string> {
    if (this.#vacancies-- <= 0) await new Promise<void>((resume) => this.#waiting.push(resume));
    if (this.#isStopped) return NEVER;
    const reply = await this.#work(job, signal).finally(() => {
      this.#vacancies++;
      this.#waiting.shift()?.();
    });
    if (typeof reply === 'string') return reply;
    const { outcome, unpublished } = reply;
    if (!unpublished) return outcome;
    const published = publish(unpublished).then(
      () => outcome,
      (error: unknown) => failed(error, job.input),
    );
    this.#publishing.add(published);
    return published.finally(() => this.#publishing.delete(published));
  }

  async #work(job: Job, signal?: AbortSignal): Promise<Reply | string> {
    const idle = this.#idle.pop();
    const worker = idle?.isRunning ? idle : JobProcess.take(job.command);
    let verdict: IdlError | undefined;
    const end = (reason: IdlError): void => {
      verdict = reason;
      void worker.kill();
    };
    const [seconds, start] = [secondsFor(job), performance.now()];
    const cancelTimer = after(seconds, () =>
      end(new IdlError('LIMIT', `it ran over its time limit of ${seconds} s; --timeout changes that`)),
    );
    const abort = (): void => end(signal?.reason as IdlError);
    signal?.addEventListener('abort', abort);
    this.#busy.set(worker, job);
    const result = await worker.run(job);
    cancelTimer();
    signal?.removeEventListener('abort', abort);
    if (this.#isStopped) return NEVER;
    this.#busy.delete(worker);
    if (typeof result === 'string') {
      removeLeftovers([job.output]);
      return verdict
        ? { outcome: { ...failed(verdict, job.input), seconds: Math.round(performance.now() - start) / 1000 } }
        : result;
    }
    // A failure that is not one of ours may have left the process unsound.
    if (verdict || (result.outcome.status === 'failed' && !result.outcome.code)) void worker.kill();
    else this.#idle.push(worker);
    return result;
  }

  /** It never rejects, and after `stop` never settles. */
  async run(job: Job, signal?: AbortSignal): Promise<Outcome> {
    const isNew = statFile(job.output) === undefined;
    let result = await this.#try(job, signal);
    const mostTries = typeof result === 'string' && ![job.input, job.output].some(isStream) ? MOST_TRIES : 1;
    // The process may have died just after it made the output.
    const replaces = isNew && 'overwrite' in job.options && { overwrite: true };
    for (let tries = 1; typeof result === 'string' && tries < mostTries; tries++)
      result = await this.#try({ ...job, options: { ...job.options, ...replaces } }, signal);
    if (typeof result !== 'string') return result;
    const repeats = mostTries > 1 ? ` in each of ${mostTries} tries` : '';
    return failed(new IdlError('IO', `its worker process ended with ${result}${repeats}`), job.input);
  }

  /** Ends the processes, and removes what their jobs had half written. */
  async stop(): Promise<void> {
    this.#isStopped = true;
    const busy = [...this.#busy];
    await Promise.all([
      ...busy.map(([worker]) => worker.kill()),
      ...this.#publishing,
      ...this.#idle.splice(0).map((idle) => idle.release()),
    ]);
    removeLeftovers(busy.map(([, { output }]) => output));
    this.#forgetStop();
  }
}

export function onThisMachine(workers: number): Executor {
  return async (jobs, settle, signal) => {
    const pool = new Pool(workers);
    const threads = jobs.length === 1 ? Math.min(workers, DEFAULT_MOST_THREADS) : 1;
    let onAbort = (): void => undefined;
    const aborted = new Promise<void>((resolve) => signal?.addEventListener('abort', (onAbort = () => resolve())));
    // Two lanes keep a process busy: one job is drawn while the last is synced.
    const work = (): Promise<void> =>
      inParallel(jobs.entries(), Math.min(2 * workers, jobs.length), async ([index, job]) =>
        settle(index, await pool.run({ ...job, threads })),
      );
    try {
      if (!signal?.aborted) await Promise.race([work(), aborted]);
    } finally {
      signal?.removeEventListener('abort', onAbort);
      await pool.stop();
    }
  };
}
