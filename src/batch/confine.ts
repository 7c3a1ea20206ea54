// A job from a queue is anybody's data. It may only draw, and only from and to what the worker allows.
import { IdlError, invalid } from '../core/errors.js';
import { MAX_BYTES, MAX_PIXELS } from '../core/limits.js';
import { ANYTHING, SECONDS, TEXT, check, checkOptions, listOf, oneOf } from '../core/options.js';
import { isWebAddress } from '../io/remote-source.js';
import { under } from '../node/confinement.js';
import { type RenderOptions, checkRenderCall } from '../render/options.js';
import type { Job } from './job.js';
import { shownName } from './sources.js';

export interface Bounds extends Pick<Job, 'http' | 'timeout'> {
  /** A real path. */
  root: string;
  /** Those whose URLs may be inputs. */
  origins: string[];
}

function allowedInput({ root, origins }: Bounds, input: string): string {
  if (!isWebAddress(input)) return under(root, input);
  if (URL.canParse(input) && origins.includes(new URL(input).origin)) return input;
  throw new IdlError('INVALID_ARGUMENT', `${shownName(input)}: the worker has no --allow-origin for it`);
}

/** The job with real paths. It may shorten the worker's time limit, but not lengthen it. */
export function confined(bounds: Bounds, data: unknown): Job {
  const rules = { command: oneOf('render'), input: TEXT, output: TEXT, options: ANYTHING };
  const job = data as Job;
  checkOptions<object>('the job', job, { ...rules, others: listOf(TEXT), timeout: SECONDS });
  for (const [name, rule] of Object.entries(rules)) check('the job', name, job[name as keyof Job], rule);
  const options = (job.options ?? {}) as RenderOptions;
  checkRenderCall(job.output, options);
  for (const [name, most] of [
    ['maxPixels', MAX_PIXELS],
    ['maxBytes', MAX_BYTES],
  ] as const)
    if ((options[name] ?? 0) > most) throw invalid('the job', name, `at most ${most} on a worker`, options[name]);
  const [input, output] = [allowedInput(bounds, job.input), under(bounds.root, job.output)];
  if (options.geolocation !== undefined) check('the job', 'geolocation', options.geolocation, TEXT);
  const geolocation =
    options.geolocation === undefined ? undefined : allowedInput(bounds, options.geolocation as string);
  const timeout = bounds.timeout ? Math.min(bounds.timeout, job.timeout || Infinity) : (job.timeout ?? bounds.timeout);
  return {
    command: 'render',
    input,
    others: job.others?.map((other) => allowedInput(bounds, other)),
    output,
    options: { ...options, geolocation },
    http: bounds.http,
    timeout,
    sharesWork: true,
  };
}
