// The types of `renderMany`, apart from its code, which runs only in Node.
import type { ErrorCode } from '../core/errors.js';
import type { Flag } from '../core/options.js';
import type { RenderOptions } from '../render/options.js';

/** How the work on one picture of `renderMany` ended. */
export interface RenderResult {
  input: string;
  /** The further files of a mosaic or an animation. */
  others?: string[];
  output: string;
  status: 'done' | 'failed' | 'skipped';
  /** Of a failure: its code, and one line that names the file and the cause. */
  code?: ErrorCode;
  error?: string;
  warnings: string[];
  /** What `select` took. */
  notes?: string[];
  seconds: number;
}

/** The options of `renderMany`: those of `render` that are plain data, and those of the batch. */
export interface RenderManyOptions extends Omit<
  RenderOptions,
  'cache' | 'threads' | 'geolocation' | 'onProgress' | 'onNote'
> {
  /** The path or URL of a second file, which has the places. */
  geolocation?: string;
  /** How many pictures to draw at once; by default one for each core. */
  jobs?: number;
  /** The time limit for each, in seconds, or 0 for none; 600 by default, and 1 more a megabyte. */
  timeout?: number;
  /** Leaves out the pictures that are there already, to resume a run. */
  skipExisting?: Flag;
  /** Takes the subfolders of a folder too. */
  recursive?: Flag;
  /** Sent with the requests for a URL. */
  headers?: Record<string, string>;
  /** Hands the work to `idlkit worker` through Redis, as redis://HOST:PORT. */
  queue?: string;
  /** With `queue`: where the workers' root is on this machine. */
  root?: string;
  /** Ends the work in hand and cancels the rest. The call then fails with the code `ABORTED`. */
  signal?: AbortSignal;
  /** Told as each picture is settled, in whatever order that happens. */
  onProgress?: (done: number, total: number, result: RenderResult) => void;
  /** Told of what concerns the whole batch. By default that goes to standard error. */
  onWarning?: (message: string) => void;
}

export type RenderMany = (
  inputs: string | readonly string[],
  output: string | ((input: string) => string),
  options?: RenderManyOptions,
) => Promise<RenderResult[]>;
