// The connection that the submitter and the workers of a queue share. BullMQ is an optional dependency.
import type * as BullMq from 'bullmq';
import { IdlError } from '../core/errors.js';
import type { Job, Outcome } from './job.js';

export const QUEUE_NAME = 'idlkit';

/** How long the results of a submitter that has gone, and the marks of cancelled jobs, are kept. */
export const KEEP_SECONDS = 86400;

const FIRST_TRY_MILLISECONDS = 5000;
const RETRY_MILLISECONDS = 500;

/** Told each line that a person should see. */
export type Report = (message: string) => void;

export type JobQueue = BullMq.Queue<Job, Outcome>;

export interface Link {
  bullmq: typeof BullMq;
  /** It tries again for as long as the server is away. */
  connection: BullMq.RedisOptions;
  queue: JobQueue;
  /** Tells of an outage, at most once a minute. */
  onError(error: Error): void;
}

/** Undefined unless it is one such as redis://HOST:PORT. */
export function queueAddress(address: string | undefined): URL | undefined {
  const url = address && URL.canParse(address) ? new URL(address) : undefined;
  return url?.hostname && /^rediss?:$/.test(url.protocol) && /^\/?\d*$/.test(url.pathname) ? url : undefined;
}

/** A server that cannot be reached at the start is an error. Messages never hold the password. */
export async function connect(url: URL, report: Report): Promise<Link> {
  const name = `${url.protocol}//${url.host}`;
  const bullmq = await import('bullmq').catch((cause: unknown) => {
    throw new IdlError('UNSUPPORTED', '--queue needs BullMQ beside idlkit: npm install bullmq@5', { cause });
  });
  const connection = { url: url.href, retryStrategy: () => RETRY_MILLISECONDS, maxRetriesPerRequest: null };
  const probe = new bullmq.Queue(QUEUE_NAME, {
    connection: {
      ...connection,
      retryStrategy: () => null,
      connectTimeout: FIRST_TRY_MILLISECONDS,
      commandTimeout: FIRST_TRY_MILLISECONDS,
    },
  });
  try {
    await new Promise((resolve, reject) => void probe.on('error', reject).waitUntilReady().then(resolve, reject));
    await probe.close();
  } catch (cause) {
    throw new IdlError(
      'IO',
      `${name}: cannot connect: ${(cause as Error).message || (cause as NodeJS.ErrnoException).code}`,
      { cause },
    );
  }
  let toldAt = -Infinity;
  const onError = ({ message }: Error): void => {
    if (Date.now() - toldAt < 60000) return;
    toldAt = Date.now();
    report(`warning: ${name}: ${message || 'it is away'}; trying again`);
  };
  const queue = new bullmq.Queue<Job, Outcome>(QUEUE_NAME, { connection }).on('error', onError);
  return { bullmq, connection, queue, onError };
}

/** A mark tells the job's worker to end it, and its submitter not to add it again. */
export async function markCancelled(queue: JobQueue, id: string): Promise<void> {
  await (await queue.client).set(queue.toKey(`cancelled:${id}`), 1, { EX: KEEP_SECONDS });
}

export async function isCancelled(queue: JobQueue, id: string): Promise<boolean> {
  return (await (await queue.client).get(queue.toKey(`cancelled:${id}`))) !== null;
}

export const cancellation = (): IdlError => new IdlError('ABORTED', 'its job was cancelled');
