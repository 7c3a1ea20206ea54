import { withJpegCodec } from '../../bindings/jpeg.js';
import type { IdlArray } from '../core/array.js';
import { IdlError } from '../core/errors.js';
import { FLAG, type Flag, type Rules, checkOptions } from '../core/options.js';
import { type Source, readWhole } from '../io/source.js';
import { allocate, bytesOf } from '../core/types.js';
import {
  INTERLEAVE,
  type Interleave,
  type PixelLayout,
  READ_PICTURE_RULES,
  type ReadPictureOptions,
  checkPixelCount,
  copyPixels,
  dimsOf,
} from './pixels.js';

/** The options of `readJpeg`. */
export interface ReadJpegOptions extends ReadPictureOptions {
  /** The dimension that holds the colours; 1 by default. */
  true?: 0 | Interleave;
  /** Gives a colour picture's luminance. */
  grayscale?: Flag;
}

const RULES: Rules<ReadJpegOptions> = { ...READ_PICTURE_RULES, true: INTERLEAVE, grayscale: FLAG };

/** With the weights of the JFIF specification. */
function luminanceOf(rgb: Uint8Array): Uint8Array {
  const gray = new Uint8Array(rgb.length / 3);
  for (let i = 0; i < gray.length; i++)
    gray[i] = 0.299 * rgb[3 * i] + 0.587 * rgb[3 * i + 1] + 0.114 * rgb[3 * i + 2] + 0.5;
  return gray;
}

/** READ_JPEG: gives [width, height] for a gray picture and [3, width, height] for colour, bottom row first. */
export async function readJpeg(source: Source, options: ReadJpegOptions = {}): Promise<IdlArray<Uint8Array>> {
  checkOptions('readJpeg', options, RULES);
  const { name, bytes } = await readWhole('readJpeg', source);
  if (bytes[0] !== 0xff || bytes[1] !== 0xd8) throw new IdlError('UNKNOWN_FORMAT', `${name}: it is not a JPEG file`);
  const decoding = withJpegCodec(({ JPEGDecoder }) => {
    const decoder = new JPEGDecoder();
    decoder.getEncodedBuffer(bytes.length).set(bytes);
    decoder.readHeader();
    const { width, height, componentCount } = decoder.getFrameInfo();
    checkPixelCount(name, width * height, options.maxPixels);
    if (componentCount !== 1 && componentCount !== 3) {
      throw new IdlError(
        'UNSUPPORTED',
        `${name}: the JPEG has ${componentCount} components; idlkit reads gray and RGB`,
      );
    }
    decoder.decode();
    const decoded = bytesOf(decoder.getDecodedBuffer());
    const channels = options.grayscale ? 1 : componentCount;
    const layout: PixelLayout = {
      width,
      height,
      channels,
      interleave: options.true || 1,
      isTopFirst: Boolean(options.order),
    };
    const data: Uint8Array = allocate(name, 'uint8', width * height * channels);
    copyPixels(layout, data, 'from', channels < componentCount ? luminanceOf(decoded) : decoded);
    decoder.delete();
    return { data, dims: dimsOf(layout) };
  });
  return decoding.catch((cause: unknown) => {
    if (cause instanceof IdlError) throw cause;
    const isCut = bytes.at(-2) !== 0xff || bytes.at(-1) !== 0xd9;
    if (isCut)
      throw new IdlError('TRUNCATED', `${name}: the JPEG cannot be decoded, and stops before its end marker`, {
        cause,
      });
    throw new IdlError('CORRUPT', `${name}: the JPEG is damaged, or is not an 8-bit gray or RGB one`, { cause });
  });
}
