import { decodeValues } from '../../../bindings/byte-swap.js';
import { IdlError, invalid } from '../../core/errors.js';
import { decodeEither, int32At, paddedTo4 } from '../../core/fields.js';
import { COUNT, FLAG, type Flag, type Rules, TEXT, check, checkOptions, integer } from '../../core/options.js';
import { type Source, withSource } from '../../io/source.js';
import { type TypedArray, sizeOf } from '../../core/types.js';
import { InputUnit } from '../../io/units.js';
import { type Cursor, buffer, holds, take } from './cursor.js';

/** Each call updates it. Start with `{ block }`, with `{ source }`, or with `{}` and the option `unit`. */
export interface CmsvCursor {
  /** The bytes that have been read. */
  block?: Uint8Array;
  /** The next byte within the block; 0 by default. */
  pointer?: number;
  /** The place in the file of the block's first byte; 0 by default. */
  offset?: number;
  /** Where more bytes come from. */
  source?: Source;
}

/** The options of `cmsvRraw`. */
export interface CmsvRrawOptions {
  string?: Flag;
  long?: Flag;
  byte?: Flag;
  /** Used if none of those is set: BYTE (the default), FIX, LONG, ULONG, LONG64 or ULONG64. */
  type?: string;
  /** Only makes the block hold the values. It has no effect on strings. */
  buffer?: Flag;
  /** A unit from `openr`, in place of the cursor's source. */
  unit?: InputUnit;
}

const ROUTINE = 'cmsvRraw';
const LEAST_READ_BYTES = 1024;
const TYPES = {
  BYTE: 'uint8',
  FIX: 'int16',
  LONG: 'int32',
  ULONG: 'uint32',
  LONG64: 'int64',
  ULONG64: 'uint64',
} as const;

const RULES: Rules<CmsvRrawOptions> = {
  string: FLAG,
  long: FLAG,
  byte: FLAG,
  type: TEXT,
  buffer: FLAG,
  unit: ['a unit from openr', (value) => value instanceof InputUnit],
};

async function need(cursor: Cursor & CmsvCursor, length: number, unit: InputUnit | undefined): Promise<void> {
  if (holds(cursor, length)) return;
  const { source, block, pointer } = cursor;
  if (unit) return unit.enqueue(() => buffer(cursor, unit.reader, length, LEAST_READ_BYTES, ROUTINE));
  if (source !== undefined)
    return withSource(ROUTINE, source, (reader) => buffer(cursor, reader, length, LEAST_READ_BYTES, ROUTINE));
  throw new IdlError(
    'TRUNCATED',
    `${ROUTINE}: ${length} bytes are wanted at ${pointer}, but the block ends at ${block.length} and there is no source`,
  );
}

/** CMSV_RRAW: reads raw big-endian integers or strings: one, or with `nelt` a vector. */
export function cmsvRraw(cursor: CmsvCursor, options?: CmsvRrawOptions): Promise<number | bigint | string | undefined>;
export function cmsvRraw(
  cursor: CmsvCursor,
  nelt: number | undefined,
  options?: CmsvRrawOptions,
): Promise<number | bigint | string | TypedArray | string[] | undefined>;
export async function cmsvRraw(
  given: CmsvCursor,
  second?: number | CmsvRrawOptions,
  third?: CmsvRrawOptions,
): Promise<unknown> {
  const [nelt, options = {}] = typeof second === 'object' ? [undefined, second] : [second, third];
  checkOptions(ROUTINE, options, RULES);
  if (typeof given !== 'object' || given === null || ArrayBuffer.isView(given))
    throw invalid(ROUTINE, 'the cursor', 'an object such as { block } or { source }', given);
  const { block = new Uint8Array(0), pointer = 0, offset = 0 } = given;
  if (!(block instanceof Uint8Array)) throw invalid(ROUTINE, 'the block', 'a Uint8Array', block);
  check(ROUTINE, 'the pointer', pointer, COUNT);
  check(ROUTINE, 'the offset', offset, COUNT);
  check(ROUTINE, 'nelt', nelt ?? 1, integer(1, 2 ** 32));
  const cursor = Object.assign(given, { block, pointer, offset });
  if (options.string) {
    const texts: string[] = [];
    while (texts.length < (nelt ?? 1)) {
      await need(cursor, 4, options.unit);
      const length = Math.max(0, int32At(take(cursor, 4), 0));
      await need(cursor, paddedTo4(length), options.unit);
      texts.push(decodeEither(take(cursor, paddedTo4(length)).subarray(0, length)));
    }
    return nelt === undefined ? texts[0] : texts;
  }
  const name = options.long ? 'LONG' : options.byte ? 'BYTE' : (options.type ?? 'BYTE').trim().toUpperCase();
  if (!Object.hasOwn(TYPES, name)) throw invalid(ROUTINE, 'type', Object.keys(TYPES).join(', '), options.type);
  const type = TYPES[name as keyof typeof TYPES];
  const length = (nelt ?? 1) * sizeOf(type);
  await need(cursor, length, options.unit);
  if (options.buffer) return undefined;
  const values = decodeValues(take(cursor, length), type);
  return nelt === undefined ? values[0] : values;
}
