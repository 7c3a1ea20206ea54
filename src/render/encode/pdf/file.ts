// The container: numbered objects, and a table of where each starts.
import { zlibCompress } from '../../../compress/zlib.js';
import { encodeUtf8 } from '../../../core/fields.js';
import type { Path } from '../../../image/drawing/drawing.js';
import { concatenate } from '../../../io/sink.js';

/** PDF has no exponents. */
export const numbers = (...values: number[]): string =>
  values.map((value) => Math.round(value * 1000) / 1000).join(' ');

export const hex = (codes: number[], digits: number): string =>
  `<${codes.map((code) => code.toString(16).padStart(digits, '0')).join('')}>`;

export const utf16 = (text: string): string =>
  hex(
    text.split('').map((unit) => unit.charCodeAt(0)),
    4,
  );

export function pathCode({ x, y }: Path, scale = 1): string {
  return Array.from(x, (_, i) => `${numbers(scale * x[i], scale * y[i])} ${i ? 'l' : 'm'}`).join(' ');
}

export class PdfFile {
  readonly #objects: Uint8Array[] = [];

  /** What the object after the next so many will be referred to as. */
  later(count: number): string {
    return `${this.#objects.length + count + 1} 0 R`;
  }

  /** Gives a reference to it. */
  add(entries: string, stream?: Uint8Array | string): string {
    const [reference, start] = [this.later(0), `${this.#objects.length + 1} 0 obj\n<< ${entries}`];
    const packed =
      stream === undefined ? undefined : zlibCompress(typeof stream === 'string' ? encodeUtf8(stream) : stream);
    const parts = packed
      ? [
          encodeUtf8(`${start} /Filter /FlateDecode /Length ${packed.length} >>\nstream\n`),
          packed,
          encodeUtf8('\nendstream\nendobj\n'),
        ]
      : [encodeUtf8(`${start} >>\nendobj\n`)];
    this.#objects.push(concatenate('render', parts));
    return reference;
  }

  finish(trailer: string): Uint8Array {
    // The second line tells programs that the file is binary.
    const header = encodeUtf8('%PDF-1.4\n%éé\n');
    let offset = header.length;
    const rows = this.#objects.map(
      ({ length }) => `${String((offset += length) - length).padStart(10, '0')} 00000 n \n`,
    );
    const table = `xref\n0 ${rows.length + 1}\n0000000000 65535 f \n${rows.join('')}`;
    const end = `${table}trailer\n<< /Size ${rows.length + 1} ${trailer} >>\nstartxref\n${offset}\n%%EOF\n`;
    return concatenate('render', [header, ...this.#objects, encodeUtf8(end)]);
  }
}
