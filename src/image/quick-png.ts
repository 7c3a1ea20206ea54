// A PNG of a picture whose neighbouring indices are neighbouring levels, by the fast path through deflate.
import { Checksum } from '../../bindings/checksums.js';
import { deflatePicture } from '../../bindings/picture-deflate.js';
import { headerOf } from '../compress/framing.js';
import { PALETTE_COLOR_TYPE, bigEndianWords, chunkParts, headerChunk } from './png-chunks.js';

/** The parts of the file. Row 0 is the bottom one. The colours are RGB, or all RGBA. */
export function quickPng(indices: Uint8Array, width: number, colors: readonly (readonly number[])[]): Uint8Array[] {
  const checksum = new Checksum('adler32');
  const stream = [headerOf('zlib', 1), ...deflatePicture(indices, width, checksum), bigEndianWords(checksum.value)];
  return chunkParts([
    headerChunk(width, indices.length / width, 8, PALETTE_COLOR_TYPE),
    { type: 'PLTE', data: Uint8Array.from(colors.flatMap((color) => color.slice(0, 3))) },
    ...(colors[0].length > 3 ? [{ type: 'tRNS', data: Uint8Array.from(colors, (color) => color[3]) }] : []),
    ...stream.map((data) => ({ type: 'IDAT', data })),
  ]);
}
