import { platform } from '#platform';
import { IdlError, invalid } from '../core/errors.js';
import {
  CALLBACK,
  FLAG,
  RECORD,
  type Rules,
  SECONDS,
  TEXT,
  check,
  checkOptions,
  either,
  integer,
  listOf,
} from '../core/options.js';
import { logWarning } from '../io/warnings.js';
import { RENDER_RULES, type RenderOptions, checkRenderCall } from '../render/options.js';
import { expandInputs } from './inputs.js';
import type { Outcome } from './job.js';
import type { RenderMany, RenderManyOptions, RenderResult } from './many-options.js';
import { onThisMachine } from './pool.js';
import { queueAddress } from './redis.js';
import { planPictures } from './render-plan.js';
import { knownOutcomes, runPairs } from './run.js';
import { STANDARD_STREAM, shownName } from './sources.js';

const ROUTINE = 'renderMany';

const RULES = {
  ...Object.fromEntries(
    Object.entries(RENDER_RULES).filter(([name]) => !['cache', 'threads', 'onNote'].includes(name)),
  ),
  geolocation: TEXT,
  jobs: integer(1, 1024),
  timeout: SECONDS,
  skipExisting: FLAG,
  recursive: FLAG,
  headers: RECORD,
  root: TEXT,
  queue: [
    'an address such as redis://HOST:PORT',
    (value: unknown) => typeof value === 'string' && queueAddress(value) !== undefined,
  ],
  signal: ['an AbortSignal', (value: unknown) => value instanceof AbortSignal],
} as unknown as Rules<RenderManyOptions>;

/** As they can go through a queue. */
function asPlainData(options: RenderOptions): RenderOptions {
  const plain = (_: string, value: unknown): unknown =>
    ArrayBuffer.isView(value) ? Array.from(value as Uint8Array) : value;
  return JSON.parse(JSON.stringify(options, plain)) as RenderOptions;
}

/** In the library, "-" is the name of a file. */
const asPath = (name: string): string => (name === STANDARD_STREAM ? `./${name}` : name);

export const renderMany: RenderMany = async (inputs, output, given = {}) => {
  check(ROUTINE, 'the inputs', inputs, either(TEXT, listOf(TEXT)));
  check(ROUTINE, 'the output', output, either(TEXT, CALLBACK));
  checkOptions(ROUTINE, given, RULES);
  const {
    jobs: workers = platform.threadCount(),
    timeout,
    skipExisting,
    recursive,
    headers,
    queue,
    root,
    signal,
    onProgress,
    onWarning: warn = logWarning,
    ...rest
  } = given;
  if (queue ? headers : root !== undefined)
    throw new IdlError(
      'INVALID_ARGUMENT',
      `${ROUTINE}: ${queue ? 'headers do not go through the queue: give them to the workers' : 'root goes with queue'}`,
    );
  if (typeof output === 'string') checkRenderCall(output, rest);
  const outputOf = (input: string): string => {
    const name = (output as (input: string) => unknown)(input);
    if (typeof name !== 'string') throw invalid(ROUTINE, "the output's name", 'a string', name);
    checkRenderCall(name, rest);
    return asPath(name);
  };
  const [options, settings] = [asPlainData(rest), { http: { headers }, timeout, skipsExisting: Boolean(skipExisting) }];
  const found = await expandInputs([inputs].flat().map(asPath), Boolean(recursive));
  const pairs = await planPictures(found, typeof output === 'string' ? asPath(output) : outputOf, options, {
    ...settings,
    workers,
    warn,
  });
  const batch = { command: 'render' as const, pairs, options, ...settings };

  const results: RenderResult[] = [];
  let done = 0;
  const settle = (index: number, outcome: Outcome | undefined): void => {
    if (!outcome) return;
    const { input, others, output } = pairs[index];
    results[index] = { input: shownName(input), ...(others && { others: others.map(shownName) }), output, ...outcome };
    done++;
    onProgress?.(done, pairs.length, results[index]);
  };
  const outcomes = knownOutcomes(batch);
  outcomes.forEach((outcome, index) => settle(index, outcome));
  const report = (line: string): void => warn(line.replace(/^warning: /, ''));
  const execute = queue
    ? (await import('./submit.js')).onQueue(queueAddress(queue) as URL, root, report)
    : onThisMachine(workers);
  await runPairs(batch, outcomes, execute, settle, signal);
  if (done < pairs.length)
    throw new IdlError('ABORTED', `${ROUTINE}: it was stopped after ${done} of ${pairs.length} pictures`, {
      cause: signal?.reason,
    });
  return results;
};
