import { LARGE_MODULES } from '#large-modules';

const BUFFER_BYTES = 2 ** 20;

/** Decodes one stream, or several in a row. Each part lasts only while `take` runs. It throws the library's own errors, and a `RangeError` if the input is cut short. */
export async function decodeBzip2(stream: Uint8Array, take: (part: Uint8Array) => void): Promise<void> {
  const [{ default: bzip2 }, { default: bitIterator }] = await Promise.all([
    LARGE_MODULES.bzip2(),
    import('unbzip2-stream/lib/bit_iterator.js'),
  ]);
  const buffer = new Uint8Array(Math.min(BUFFER_BYTES, 64 * stream.length + 1));
  let made = 0;
  const put = (byte: number): void => {
    buffer[made++] = byte;
    if (made < buffer.length) return;
    take(buffer);
    made = 0;
  };
  do {
    const parts = [stream];
    const bits = bitIterator(() => parts.pop() ?? cutShort());
    const work = new Int32Array(100000 * bzip2.header(bits));
    for (let checksum: number | null = 0; checksum !== null;)
      checksum = bzip2.decompress(bits, put, work, work.length, checksum);
    stream = stream.subarray(bits.bytesRead);
  } while (stream[0] === 0x42 && stream[1] === 0x5a);
  take(buffer.subarray(0, made));
}

function cutShort(): never {
  throw new RangeError('the bzip2 stream is cut short');
}
