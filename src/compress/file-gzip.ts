import { platform } from '#platform';
import { PIECE_BYTES } from '../../bindings/deflate.js';
import { defaultThreads } from '../io/threads.js';
import { COUNT, FLAG, type Flag, type Rules, checkOptions, integer } from '../core/options.js';
import { type Sink, isPath } from '../io/sink.js';
import type { Source } from '../io/source.js';
import { compressingSink } from './compressor.js';
import {
  FILE_RULES,
  type FileOptions,
  type FilePair,
  type FileResult,
  type Path,
  forEachPair,
  pairFiles,
  refuse,
  reportSaving,
  splitOutputAndOptions,
} from './file-pairs.js';
import { Transfer } from './transfer.js';
import { LEVEL } from './zlib.js';

/** The options of `fileGzip`. */
export interface FileGzipOptions extends FileOptions {
  /** Set to false to keep the files open for another call with the same names. The output appears when they close. */
  close?: Flag;
  /** The most bytes to compress; by default all that remain. */
  nbytes?: number;
  /** Where to start; by default at the start, or where the last call ended. */
  offset?: number;
  /** From 0 to 9; 6 by default. */
  level?: number;
  /** By default one for each core, up to 8. The output does not depend on it. */
  threads?: number;
}

export const GZIP_RULES: Rules<FileGzipOptions> = {
  ...FILE_RULES,
  close: FLAG,
  nbytes: COUNT,
  offset: COUNT,
  level: LEVEL,
  threads: integer(1, 256),
};

const ROUTINE = 'fileGzip';

/** A thread takes as long to start as a few pieces take to compress. */
const LEAST_SHARED_BYTES = 4 * PIECE_BYTES;

/** One output, which may be fed by several calls. */
interface Job {
  transfer: Transfer;
  sink: Sink;
  input: string | undefined;
  position: number;
  total: number;
  /** Whether the output holds the file from its start, with no gap. */
  isFromStart: boolean;
  isDeleting: boolean;
}

/** The jobs that `close: false` has left open, by their output, and the latest call on each. */
const openJobs = new Map<string, Job>();
const turns = new Map<string, Promise<unknown>>();

async function startJob(pair: FilePair, options: FileGzipOptions, staysOpen: boolean): Promise<Job> {
  // A later call may ask for the deletion.
  const transfer = await Transfer.open(ROUTINE, pair, options, Boolean(options.delete) || staysOpen);
  const threads = options.threads ?? (transfer.reader.size < LEAST_SHARED_BYTES ? 1 : defaultThreads());
  const sink = compressingSink(transfer.sink, 'gzip', options.level, threads);
  const input = isPath(pair.input) ? platform.placeOf(pair.input) : undefined;
  return { transfer, sink, input, position: 0, total: 0, isFromStart: true, isDeleting: false };
}

/** The bytes that this call takes. It throws before anything has changed. */
function rangeOf(job: Job, options: FileGzipOptions, staysOpen: boolean): [start: number, end: number] {
  const { name, size } = job.transfer.reader;
  const { offset: start = job.position, nbytes = Infinity } = options;
  if (start > size) refuse(ROUTINE, `offset ${start} is past the end of ${name}, which has ${size} bytes`);
  const end = Math.min(start + nbytes, size);
  if (options.delete || job.isDeleting) {
    job.transfer.checkDeletable();
    const isWhole = job.isFromStart && start === job.position && (staysOpen || end === size);
    if (!isWhole) refuse(ROUTINE, `delete would lose the part of ${name} that offset or nbytes leaves out`);
  }
  return [start, end];
}

async function finishJob(
  { transfer, sink, total, isDeleting }: Job,
  verbose: Flag | undefined,
): Promise<Uint8Array | undefined> {
  const buffer = await sink.finish();
  await transfer.reader.close();
  if (verbose) reportSaving('Compress', transfer.reader.name, transfer.written, total);
  if (isDeleting) transfer.deleteInput();
  return buffer;
}

async function compressPair(pair: FilePair, options: FileGzipOptions, place: string): Promise<FileResult> {
  const staysOpen = options.close !== undefined && !options.close;
  const earlier = openJobs.get(place);
  if (earlier && earlier.input !== (isPath(pair.input) ? platform.placeOf(pair.input) : undefined)) {
    refuse(ROUTINE, `${pair.output} is still open for ${earlier.transfer.reader.name}`);
  }
  const job = earlier ?? (await startJob(pair, options, staysOpen));
  // A wrong call leaves an open job as it was.
  const range = earlier && rangeOf(job, options, staysOpen);
  try {
    openJobs.delete(place);
    const [start, end] = range ?? rangeOf(job, options, staysOpen);
    for await (const part of job.transfer.read(start, end)) await job.sink.write(part);
    job.isFromStart &&= start === job.position;
    job.isDeleting ||= Boolean(options.delete);
    job.position = end;
    job.total += end - start;
    if (staysOpen) openJobs.set(place, job);
    const buffer = staysOpen ? undefined : await finishJob(job, options.verbose);
    return { count: end - start, ...(buffer && { buffer: job.total > 0 ? buffer : new Uint8Array(0) }) };
  } catch (error) {
    await job.transfer.abort();
    throw error;
  }
}

/** Calls on one output act in the order that they were made. */
function inTurn(pair: FilePair, options: FileGzipOptions): Promise<FileResult> {
  if (pair.output === null) return compressPair(pair, options, '');
  const place = platform.placeOf(pair.output);
  const result = (turns.get(place) ?? Promise.resolve()).then(() => compressPair(pair, options, place));
  const turn: Promise<unknown> = result
    .catch(() => undefined)
    .then(() => turns.get(place) === turn && turns.delete(place));
  turns.set(place, turn);
  return result;
}

/** FILE_GZIP with BUFFER: the compressed bytes, which are none if there was nothing to compress. */
export function fileGzip(file: Source, options: FileGzipOptions & { buffer: true | 1 }): Promise<Required<FileResult>>;
/** FILE_GZIP: compresses a file to its name with `.gz`, or to `fileOut`. */
export function fileGzip(file: Source, options?: FileGzipOptions): Promise<FileResult>;
export function fileGzip(
  file: Source,
  fileOut: Path | null | undefined,
  options?: FileGzipOptions,
): Promise<FileResult>;
/** FILE_GZIP: compresses each file on its own. */
export function fileGzip(files: readonly Source[], options?: FileGzipOptions): Promise<FileResult<number[]>>;
export function fileGzip(
  files: readonly Source[],
  filesOut: readonly Path[] | undefined,
  options?: FileGzipOptions,
): Promise<FileResult<number[]>>;
export async function fileGzip(
  file: Source | readonly Source[],
  second?: Path | readonly Path[] | FileGzipOptions | null,
  third?: FileGzipOptions,
): Promise<FileResult<number | number[]>> {
  const [fileOut, options] = splitOutputAndOptions(second, third);
  checkOptions(ROUTINE, options, GZIP_RULES);
  const pairs = pairFiles(ROUTINE, file, fileOut, options, (name) => `${name}.gz`);
  const partial = (['nbytes', 'offset'] as const).find((name) => options[name] !== undefined);
  if (partial && pairs.length > 1) refuse(ROUTINE, `${partial} takes one file, found ${pairs.length}`);
  if (options.close !== undefined && pairs[0]?.output === null) refuse(ROUTINE, 'buffer cannot be combined with close');
  return forEachPair(file, pairs, (pair) => inTurn(pair, options));
}
