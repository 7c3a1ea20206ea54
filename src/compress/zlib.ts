import { type IdlArray, product, toDims } from '../core/array.js';
import { IdlError } from '../core/errors.js';
import { MAX_BYTES } from '../core/limits.js';
import { ANYTHING, FLAG, type Flag, type Rule, type Rules, checkOptions, integer } from '../core/options.js';
import { type TypeSpecifier, componentType, isComplexType, resolveType, sizeOf, viewAs } from '../core/types.js';
import { type BinaryInput, storedBytes, streamBytes } from './binary-input.js';
import { compress } from './compressor.js';
import type { Framing } from './framing.js';
import { MAX_BYTES_RULE, decompress, decompressExactly } from './in-memory.js';

interface FramingOptions {
  /** The stream has gzip's header and trailer in place of zlib's. */
  gzipHeader?: Flag;
  /** It has none. */
  noHeader?: Flag;
}

/** The options of `zlibCompress`. */
export interface ZlibCompressOptions extends FramingOptions {
  /** From 0, which only stores, to 9, the smallest and slowest; 6 by default. */
  level?: number;
}

/** The options of `zlibUncompressStream`. */
export interface ZlibUncompressStreamOptions extends FramingOptions {
  /** Refuses more output than this: by default 2 GiB, or 1 TiB from a stream. */
  maxBytes?: number;
}

/** The options of `zlibUncompress`. */
export interface ZlibUncompressOptions extends ZlibUncompressStreamOptions {
  /** An IDL type code or a type's name. */
  type?: TypeSpecifier;
  dimensions?: number | ArrayLike<number>;
}

export const LEVEL: Rule = integer(0, 9);
export const COMPRESS_RULES: Rules<ZlibCompressOptions> = { gzipHeader: FLAG, noHeader: FLAG, level: LEVEL };
export const UNCOMPRESS_STREAM_RULES: Rules<ZlibUncompressStreamOptions> = {
  gzipHeader: FLAG,
  noHeader: FLAG,
  maxBytes: MAX_BYTES_RULE,
};
const UNCOMPRESS_RULES: Rules<ZlibUncompressOptions> = {
  gzipHeader: FLAG,
  noHeader: FLAG,
  maxBytes: MAX_BYTES_RULE,
  type: ANYTHING,
  dimensions: ANYTHING,
};

export function framingOf(routine: string, { gzipHeader, noHeader }: FramingOptions): Framing {
  if (gzipHeader && noHeader)
    throw new IdlError('INVALID_ARGUMENT', `${routine}: set gzipHeader or noHeader, not both`);
  return gzipHeader ? 'gzip' : noHeader ? 'raw' : 'zlib';
}

/**
 * ZLIB_COMPRESS: compresses the bytes of an array of any numeric type.
 *
 * @example
 * ```ts
 * const packed = zlibCompress(findgen(100, 200));
 * const { data, dims } = zlibUncompress(packed, { type: 4, dimensions: [100, 200] });
 * ```
 */
export function zlibCompress(array: BinaryInput, options: ZlibCompressOptions = {}): Uint8Array {
  checkOptions('zlibCompress', options, COMPRESS_RULES);
  return compress(
    'zlibCompress',
    storedBytes('zlibCompress', array),
    framingOf('zlibCompress', options),
    options.level,
  );
}

/** ZLIB_UNCOMPRESS with TYPE or DIMENSIONS: the array that was compressed. */
export function zlibUncompress(
  array: BinaryInput,
  options: ZlibUncompressOptions & ({ type: TypeSpecifier } | { dimensions: number | ArrayLike<number> }),
): IdlArray;
/** ZLIB_UNCOMPRESS: the bytes that were compressed. */
export function zlibUncompress(array: BinaryInput, options?: ZlibUncompressStreamOptions): Uint8Array;
export function zlibUncompress(array: BinaryInput, options?: ZlibUncompressOptions): Uint8Array | IdlArray;
export function zlibUncompress(array: BinaryInput, options: ZlibUncompressOptions = {}): Uint8Array | IdlArray {
  const routine = 'zlibUncompress';
  checkOptions(routine, options, UNCOMPRESS_RULES);
  const { dimensions, maxBytes = MAX_BYTES } = options;
  const stream = streamBytes(routine, array);
  const framing = framingOf(routine, options);
  if (options.type === undefined && dimensions === undefined) return decompress(routine, stream, framing, maxBytes);

  const type = resolveType(routine, 'type', options.type ?? 'uint8');
  const dims = dimensions === undefined ? undefined : toDims(routine, [dimensions]);
  const expected = product(dims ?? [0]) * sizeOf(type);
  const shape = `the dimensions [${dims?.join(', ')}] of ${type}`;
  if (expected > maxBytes) {
    throw new IdlError('LIMIT', `${routine}: ${shape} need more than ${maxBytes} bytes; raise the limit with maxBytes`);
  }
  const bytes = dims
    ? decompressExactly(routine, stream, framing, expected, shape)
    : decompress(routine, stream, framing, maxBytes);
  if (bytes.length % sizeOf(type) !== 0) {
    const problem = `the stream holds ${bytes.length} bytes, which is not divisible by the ${sizeOf(type)} of type ${type}`;
    throw new IdlError('BAD_LENGTH', `${routine}: ${problem}`);
  }
  const component = componentType(type);
  const data = viewAs(component, bytes.buffer, 0, bytes.length / sizeOf(component));
  return { data, dims: dims ?? [bytes.length / sizeOf(type)], ...(isComplexType(type) && { complex: true }) };
}
