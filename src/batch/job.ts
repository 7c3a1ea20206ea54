// One file's work as plain data, so that another process or machine can do it.
import { IdlError, failureMessage, withoutSecrets } from '../core/errors.js';
import type { Unpublished } from '../node/publishing.js';
import type { RenderResult } from './many-options.js';
import { type HttpOptions, shownName } from './sources.js';

export interface Job {
  /** `choose` writes nothing: it finds the variable that `render` would draw. */
  command: 'render' | 'choose' | 'convert' | 'dump' | 'gzip' | 'gunzip';
  input: string;
  /** The further files of a mosaic or an animation. */
  others?: string[];
  output: string;
  /** Those of the command's function in the library. */
  options: object;
  http?: HttpOptions;
  /** In seconds, and 0 for none. By default it follows the input's size. */
  timeout?: number;
  /** Set if more jobs are likely to follow, so that a warp is worth keeping. */
  sharesWork?: boolean;
  /** For a picture that has the cores to itself. */
  threads?: number;
}

/** How the work on one output ended. */
export interface Outcome extends Omit<RenderResult, 'input' | 'others' | 'output'> {
  /** The answer to `choose`. */
  variable?: string;
}

/** What a child process says of a job. Its parent syncs and renames the output that it has left. */
export interface Reply {
  outcome: Outcome;
  unpublished?: Unpublished;
}

/** Does the jobs, and tells of each by its index. It returns early at the signal. */
export type Executor = (
  jobs: Job[],
  settle: (index: number, outcome: Outcome) => void,
  signal?: AbortSignal,
) => Promise<void>;

/** A wrong call, as against a failed input. */
export class UsageError extends IdlError {
  constructor(message: string) {
    super('INVALID_ARGUMENT', message);
  }
}

/** A failure of the library as a user of the commands needs it: on one line, with flags in place of keywords. */
export function failureLine(error: unknown, input = ''): string {
  const message = failureMessage(error, shownName(input))
    .replace(/(?<=: the file exists)(; overwrite replaces it)?$/, '; --force replaces it')
    .replace(
      /(?<=with )max(Bytes|Pixels)$|max(Bytes)(?= raises it$)/,
      (word) => `--max-${word.slice(3).toLowerCase()}`,
    );
  return withoutSecrets(message);
}

export function failed(error: unknown, input: string): Outcome {
  const code = error instanceof IdlError ? error.code : undefined;
  return { status: 'failed', code, error: failureLine(error, input), warnings: [], seconds: 0 };
}
