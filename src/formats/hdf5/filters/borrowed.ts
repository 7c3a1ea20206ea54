// The filters that libraries decode. Each is loaded on first use, and is never given a stream that promises too much.
import { LARGE_MODULES } from '#large-modules';
import { decodeBzip2 } from '../../../compress/bzip2.js';
import { IdlError } from '../../../core/errors.js';
import { allocate } from '../../../core/types.js';
import { type Decoder, type Decoding, checkedLength, damaged, numberAt } from './filter.js';

const MOST_ZSTD_WINDOW = 2 ** 27;

/** Joins the parts that a library gives. It fails in its own way. */
async function gathered(
  name: string,
  decoding: Decoding,
  decode: (take: (part: Uint8Array) => void) => Promise<void>,
): Promise<Uint8Array> {
  const output = allocate(decoding.what, 'uint8', decoding.most);
  let made = 0;
  try {
    await decode((part) => output.set(part, checkedLength((made += part.length), decoding) - part.length));
    return output.subarray(0, made);
  } catch (error) {
    if (error instanceof IdlError) throw error;
    return damaged(decoding.what, `its ${name} stream does not decode`);
  }
}

/** One block, which must give exactly `most` bytes. */
export const decodeLz4Block: Decoder = async (stored, { most, what }) => {
  const [{ default: lz4 }, output] = [await LARGE_MODULES.lz4(), allocate(what, 'uint8', most)];
  return lz4.decompressBlock(stored, output, 0, stored.length, 0) === most
    ? output
    : damaged(what, 'its LZ4 stream does not decode');
};

/** The whole length and that of a block, then each block after its stored length. One that did not shrink is as it was. */
export const decodeLz4: Decoder = async (stored, decoding) => {
  const output = allocate(decoding.what, 'uint8', checkedLength(numberAt(stored, 0, 8, true), decoding));
  const blockBytes = numberAt(stored, 8, 4, true) || output.length;
  for (let [at, made] = [12, 0]; made < output.length; made += blockBytes) {
    const [length, block] = [numberAt(stored, at, 4, true), output.subarray(made, made + blockBytes)];
    const packed = stored.subarray(at + 4, (at += 4 + length));
    if (packed.length !== length) damaged(decoding.what, 'its LZ4 stream is cut short');
    block.set(length === block.length ? packed : await decodeLz4Block(packed, { ...decoding, most: block.length }));
  }
  return output;
};

export const decodeZstd: Decoder = async (stored, decoding) => {
  const { Decompress } = await LARGE_MODULES.fzstd();
  // The frame's window, which the decoder allocates, is its content's size or has a byte of its own.
  const [flags, window] = [stored[4], stored[5]];
  if (flags & 32) checkedLength(numberAt(stored, 5 + [0, 1, 2, 4][flags & 3], 1 << (flags >> 6)), decoding);
  else if (2 ** (10 + (window >> 3)) > MOST_ZSTD_WINDOW) damaged(decoding.what, 'its Zstandard window is too large');
  return gathered('Zstandard', decoding, async (take) => new Decompress(take).push(stored, true));
};

export const decodeBzip: Decoder = (stored, decoding) =>
  gathered('bzip2', decoding, (take) => decodeBzip2(stored, take));
