// Zstandard files. The library decodes each frame, but checks neither its size nor its checksum, so that is done here.
import { LARGE_MODULES } from '#large-modules';
import { loadWithMemory } from '../../bindings/address-space.js';
import { IdlError } from '../core/errors.js';

const MAGIC = 0xfd2fb528;
/** With any last four bits. */
const SKIPPABLE = 0x184d2a5;
const MOST_WINDOW = 2 ** 27;

interface Frame {
  end: number;
  length: number | undefined;
  checksum: number | undefined;
}

/** By RFC 8878. It throws a `RangeError` past the end of the input. */
function frameAt(name: string, view: DataView, start: number): Frame {
  if (view.getUint32(start, true) !== MAGIC) throw new Error('no frame');
  const flags = view.getUint8(start + 4);
  const isOneSegment = Boolean(flags & 32);
  if (!isOneSegment && 2 ** (10 + (view.getUint8(start + 5) >> 3)) > MOST_WINDOW)
    throw new IdlError('LIMIT', `${name}: its Zstandard window is over 128 MiB; decompress it first`);
  let at = start + (isOneSegment ? 5 : 6) + [0, 1, 2, 4][flags & 3];
  const width = flags >> 6 ? 1 << (flags >> 6) : Number(isOneSegment);
  let length = width === 2 ? 256 : 0;
  for (let i = 0; i < width; i++) length += view.getUint8(at++) * 256 ** i;
  for (let isLast = false; !isLast;) {
    const head = view.getUint16(at, true) + 65536 * view.getUint8(at + 2);
    isLast = Boolean(head & 1);
    // A block that repeats one byte holds only that.
    at += 3 + ((head & 6) === 2 ? 1 : head >> 3);
  }
  view.getUint8(at - 1);
  return {
    end: at + (flags & 4),
    length: width > 0 ? length : undefined,
    checksum: flags & 4 ? view.getUint32(at, true) : undefined,
  };
}

export async function decodeZstandard(
  name: string,
  bytes: Uint8Array,
  take: (part: Uint8Array) => void,
  checkLength: (length: number) => void,
): Promise<void> {
  const [{ Decompress }, { default: xxhash }] = await Promise.all([LARGE_MODULES.fzstd(), LARGE_MODULES.xxhash()]);
  const [view, { create64 }] = [
    new DataView(bytes.buffer, bytes.byteOffset, bytes.length),
    await loadWithMemory(xxhash),
  ];
  for (let at = 0; at < bytes.length;) {
    if (view.getUint32(at, true) >>> 4 === SKIPPABLE) {
      at += 8 + view.getUint32(at + 4, true);
      continue;
    }
    const [{ end, length, checksum }, hash] = [frameAt(name, view, at), create64()];
    checkLength(length ?? 0);
    let made = 0;
    new Decompress((part) => (take(part), hash.update(part), (made += part.length))).push(
      bytes.subarray(at, end),
      true,
    );
    if (made !== (length ?? made) || (checksum !== undefined && Number(BigInt.asUintN(32, hash.digest())) !== checksum))
      throw new IdlError('BAD_CHECKSUM', `${name}: the Zstandard file does not match its length or checksum`);
    at = end;
  }
}
