import { MAX_STREAMED_BYTES } from '../core/limits.js';
import { type Rules, checkOptions } from '../core/options.js';
import type { Sink } from '../io/sink.js';
import { type Source, readWhole } from '../io/source.js';
import { Decompressor } from './decompressor.js';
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
import { MAX_BYTES_RULE, decompress } from './in-memory.js';
import { Transfer } from './transfer.js';

/** The options of `fileGunzip`. */
export interface FileGunzipOptions extends FileOptions {
  /** Refuses more output than this: by default 1 TiB, or 2 GiB for a buffer. */
  maxBytes?: number;
}

export const GUNZIP_RULES: Rules<FileGunzipOptions> = { ...FILE_RULES, maxBytes: MAX_BYTES_RULE };

const ROUTINE = 'fileGunzip';

export function gunzippedName(name: string): string {
  const plain = name.replace(/(?<=[^/\\])\.tgz$/i, '.tar').replace(/(?<=[^/\\])\.gz$/i, '');
  return plain !== name ? plain : refuse(name, 'the name does not end in .gz, so the output needs one of its own');
}

/** A sink that takes gzip data and passes its contents on to `sink`. */
export function gunzippingSink(sink: Sink, context: string, maxBytes = MAX_STREAMED_BYTES): Sink {
  const decompressor = new Decompressor({ context, framing: 'gzip', maxBytes });
  return {
    ...sink,
    async write(bytes) {
      for (const part of decompressor.push(bytes)) await sink.write(part);
    },
    async finish() {
      decompressor.finish();
      return sink.finish();
    },
  };
}

async function decompressPair(pair: FilePair, options: FileGunzipOptions): Promise<FileResult> {
  if (pair.output === null) {
    const { name, bytes } = await readWhole(ROUTINE, pair.input);
    const buffer = decompress(name, bytes, 'gzip', options.maxBytes);
    if (options.verbose) reportSaving('Uncompress', name, bytes.length, buffer.length);
    return { count: buffer.length, buffer };
  }
  const transfer = await Transfer.open(ROUTINE, pair, options, Boolean(options.delete));
  const { name, size } = transfer.reader;
  try {
    if (options.delete) transfer.checkDeletable();
    const sink = gunzippingSink(transfer.sink, name, options.maxBytes);
    for await (const part of transfer.read(0, size)) await sink.write(part);
    await sink.finish();
  } catch (error) {
    await transfer.abort();
    throw error;
  }
  await transfer.reader.close();
  if (options.verbose) reportSaving('Uncompress', name, size, transfer.written);
  if (options.delete) transfer.deleteInput();
  return { count: transfer.written };
}

/** FILE_GUNZIP with BUFFER: the file's contents. */
export function fileGunzip(
  file: Source,
  options: FileGunzipOptions & { buffer: true | 1 },
): Promise<Required<FileResult>>;
/** FILE_GUNZIP: decompresses a file to its name without `.gz`, or to `fileOut`. */
export function fileGunzip(file: Source, options?: FileGunzipOptions): Promise<FileResult>;
export function fileGunzip(
  file: Source,
  fileOut: Path | null | undefined,
  options?: FileGunzipOptions,
): Promise<FileResult>;
/** FILE_GUNZIP: decompresses each file on its own. */
export function fileGunzip(files: readonly Source[], options?: FileGunzipOptions): Promise<FileResult<number[]>>;
export function fileGunzip(
  files: readonly Source[],
  filesOut: readonly Path[] | undefined,
  options?: FileGunzipOptions,
): Promise<FileResult<number[]>>;
export async function fileGunzip(
  file: Source | readonly Source[],
  second?: Path | readonly Path[] | FileGunzipOptions | null,
  third?: FileGunzipOptions,
): Promise<FileResult<number | number[]>> {
  const [fileOut, options] = splitOutputAndOptions(second, third);
  checkOptions(ROUTINE, options, GUNZIP_RULES);
  return forEachPair(file, pairFiles(ROUTINE, file, fileOut, options, gunzippedName), (pair) =>
    decompressPair(pair, options),
  );
}
