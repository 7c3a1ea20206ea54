// The big-endian records in which the formats keep their headers.
import { IdlError } from './errors.js';

/** Bytes as characters, one for one. `TextDecoder`'s "latin1" is really Windows-1252. */
export function decodeLatin1(bytes: Uint8Array): string {
  let text = '';
  for (let at = 0; at < bytes.length; at += 8192)
    text += String.fromCharCode.apply(null, bytes.subarray(at, at + 8192) as unknown as number[]);
  return text;
}

let strictUtf8: TextDecoder | undefined;

/** UTF-8 where the bytes are valid as that, else Latin-1. */
export function decodeEither(bytes: Uint8Array, start = 0, end = bytes.length): string {
  // A short text is built faster than the decoder is called.
  if (end - start < 13) {
    let [text, at] = ['', start];
    while (at < end && bytes[at] < 128) text += String.fromCharCode(bytes[at++]);
    if (at === end) return text;
  }
  const part = bytes.subarray(start, end);
  try {
    return (strictUtf8 ??= new TextDecoder('utf-8', { fatal: true, ignoreBOM: true })).decode(part);
  } catch {
    return decodeLatin1(part);
  }
}

/** Whether `decodeEither` took a text of so many bytes as Latin-1. */
export function isLatin1(text: string, byteCount: number): boolean {
  return text.length === byteCount && /[\x80-\xff]/.test(text);
}

export function paddedTo4(length: number): number {
  return Math.ceil(length / 4) * 4;
}

export function encodeUtf8(text: string): Uint8Array {
  return new TextEncoder().encode(text);
}

export function withoutTrailingNuls(bytes: Uint8Array): Uint8Array {
  let end = bytes.length;
  while (end > 0 && bytes[end - 1] === 0) end--;
  return end === bytes.length ? bytes : bytes.subarray(0, end);
}

/** A `DataView` costs more to make than a small record does to read. */
export function int32At(bytes: Uint8Array, at: number): number {
  return (bytes[at] << 24) | (bytes[at + 1] << 16) | (bytes[at + 2] << 8) | bytes[at + 3];
}

/** Reads fields in turn. `what` starts the message if they run past the end, as "a.hdf: the header of Vdata 3". */
export class FieldReader {
  readonly bytes: Uint8Array;
  /** A function, where records are so many that making their messages would take a part of the time. */
  readonly #what: string | (() => string);
  position = 0;
  /** Set once a field has run past the end. */
  isExhausted = false;

  constructor(bytes: Uint8Array, what: string | (() => string)) {
    this.bytes = bytes;
    this.#what = what;
  }

  get remaining(): number {
    return this.bytes.length - this.position;
  }

  refuse(problem: string): never {
    throw new IdlError(
      'CORRUPT',
      `${typeof this.#what === 'string' ? this.#what : this.#what()} is damaged: ${problem}`,
    );
  }

  /** Steps over `length` bytes, and gives their offset. */
  skip(length: number): number {
    if (!(length >= 0 && length <= this.remaining)) {
      this.isExhausted = length > 0;
      this.refuse(`it has ${this.bytes.length} bytes, but needs ${length} at ${this.position}`);
    }
    return (this.position += length) - length;
  }

  take(length: number): Uint8Array {
    return this.bytes.subarray(this.skip(length), this.position);
  }

  u8(): number {
    return this.bytes[this.skip(1)];
  }

  u16(): number {
    const at = this.skip(2);
    return (this.bytes[at] << 8) | this.bytes[at + 1];
  }

  i32(): number {
    return int32At(this.bytes, this.skip(4));
  }

  u32(): number {
    return this.i32() >>> 0;
  }

  /** Exact up to 2^53, which no offset or size reaches. */
  i64(): number {
    return this.i32() * 2 ** 32 + this.u32();
  }

  /** `count` items of at least one byte each, so that a false count costs nothing. */
  list<Item>(count: number, item: (index: number) => Item): Item[] {
    this.isExhausted = count > this.remaining;
    if (!(count >= 0 && count <= this.remaining)) this.refuse(`it cannot hold a list of ${count}`);
    const items: Item[] = [];
    while (items.length < count) items.push(item(items.length));
    return items;
  }
}

/** Builds a record. Negative numbers are written in two's complement. */
export class FieldWriter {
  #bytes = new Uint8Array(256);
  #view = new DataView(this.#bytes.buffer);
  length = 0;

  /** Adds `count` zeros, and gives their offset. */
  reserve(count: number): number {
    if (this.length + count > this.#bytes.length) {
      const larger = new Uint8Array(Math.max(this.length + count, 2 * this.#bytes.length));
      larger.set(this.#bytes);
      [this.#bytes, this.#view] = [larger, new DataView(larger.buffer)];
    }
    return (this.length += count) - count;
  }

  put(bytes: ArrayLike<number>, paddedLength = bytes.length): this {
    const at = this.reserve(paddedLength);
    this.#bytes.set(bytes, at);
    return this;
  }

  u16(...values: number[]): this {
    for (const value of values) this.put([value >> 8, value]);
    return this;
  }

  /** Adds `count` zeros, and gives them to be filled before the next call. */
  room(count: number): Uint8Array {
    const at = this.reserve(count);
    return this.#bytes.subarray(at, at + count);
  }

  word(value: number): this {
    const at = this.reserve(4);
    this.#view.setUint32(at, value);
    return this;
  }

  i32(...values: number[]): this {
    for (const value of values) this.word(value);
    return this;
  }

  i64(...values: number[]): this {
    for (const value of values) this.i32(Math.floor(value / 2 ** 32), value);
    return this;
  }

  /** A view of what has been written. */
  finish(): Uint8Array {
    return this.#bytes.subarray(0, this.length);
  }
}

/** Decodes as `decodeEither` does, and remembers which texts were Latin-1, so that their stored bytes can be had again. */
export function textDecoding(): { decode(bytes: Uint8Array): string; isLatin1(text: string): boolean } {
  const latin1 = new Set<string>();
  return {
    decode(bytes) {
      const text = decodeEither(bytes);
      if (isLatin1(text, bytes.length)) latin1.add(text);
      return text;
    },
    isLatin1: (text) => latin1.has(text),
  };
}

/** The encoding that a byte-order mark names, if that is UTF-16. */
export function wideEncodingOf([first, second]: Uint8Array): string | undefined {
  return { 0xfffe: 'utf-16le', 0xfeff: 'utf-16be' }[256 * first + second];
}

/** A text file as an editor saves it: UTF-16 by its byte-order mark, or else UTF-8 or Latin-1. The mark is dropped. */
export function decodeMarked(bytes: Uint8Array): string {
  const wide = wideEncodingOf(bytes);
  return wide ? new TextDecoder(wide).decode(bytes) : decodeEither(bytes).replace(/^\xef\xbb\xbf/, '');
}

/** The texts of a `char` variable, each in `length` bytes, without the NULs that pad them. */
export function paddedTexts(bytes: Uint8Array, length: number, count: number): string[] {
  const decoder = new TextDecoder();
  return Array.from({ length: count }, (_, i) =>
    decoder.decode(bytes.subarray(i * length, (i + 1) * length)).replaceAll('\0', ''),
  );
}
