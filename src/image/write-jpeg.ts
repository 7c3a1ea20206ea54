import { encodeFrame } from '../../bindings/jpeg-encoder.js';
import type { AnyArray } from '../core/array.js';
import { IdlError, invalid } from '../core/errors.js';
import { FLAG, type Flag, type Rules, checkOptions, integer } from '../core/options.js';
import { type Target, type Written, writeWhole } from '../io/sink.js';
import { OutputUnit } from '../io/units.js';
import { INTERLEAVE, type Interleave, type PixelLayout, checkSides, copyPixels, toByteArray } from './pixels.js';

/** The options of `writeJpeg`. */
export interface WriteJpegOptions {
  /** From 0 to 100; 75 by default. */
  quality?: number;
  progressive?: Flag;
  /** The image's first row is the top one. */
  order?: Flag;
  /** The dimension that holds the three colours. Without it the image is gray. */
  true?: 0 | Interleave;
  /** Appends to this unit from `openw`. The target is then `null`. */
  unit?: OutputUnit;
}

const RULES: Rules<WriteJpegOptions> = {
  quality: integer(0, 100),
  progressive: FLAG,
  order: FLAG,
  true: INTERLEAVE,
  unit: ['a unit from openw', (value) => value instanceof OutputUnit],
};

/** libjpeg's own limit. */
const LONGEST_SIDE = 65500;

/** TurboJPEG's codes. Colour is kept at half the resolution each way, as libjpeg does by default. */
export const SUBSAMPLING = { full: 0, half: 2, gray: 3 };

function layoutOf(dims: number[], { true: interleave, order }: WriteJpegOptions): PixelLayout {
  const fits = interleave ? dims.length === 3 && dims[interleave - 1] === 3 : dims.length === 2;
  if (!fits) {
    const expected = interleave
      ? `three long, with 3 as dimension ${interleave}`
      : '[width, height], unless true is set';
    throw invalid('writeJpeg', "the image's dims", expected, dims);
  }
  const [width, height] = interleave ? dims.toSpliced(interleave - 1, 1) : dims;
  checkSides('writeJpeg', width, height, LONGEST_SIDE);
  return { width, height, channels: interleave ? 3 : 1, interleave: interleave || 1, isTopFirst: Boolean(order) };
}

export async function encodeJpeg(
  pixels: Uint8Array,
  layout: PixelLayout,
  { quality = 75, progressive }: WriteJpegOptions,
  colorSubsampling = SUBSAMPLING.half,
): Promise<Uint8Array> {
  const { width, height, channels } = layout;
  const settings = {
    quality: Math.max(1, quality),
    isProgressive: Boolean(progressive),
    subsampling: channels === 1 ? SUBSAMPLING.gray : colorSubsampling,
  };
  const encoding = encodeFrame({ width, height, componentCount: channels }, settings, (buffer) =>
    copyPixels(layout, pixels, 'to', buffer),
  );
  return encoding.catch((cause: unknown) => {
    if (cause instanceof IdlError) throw cause;
    throw new IdlError('LIMIT', `writeJpeg: the codec could not hold a picture of ${width} by ${height}`, { cause });
  });
}

/** WRITE_JPEG with UNIT: appends the picture to an open file. */
export function writeJpeg(
  target: null,
  image: AnyArray,
  options: WriteJpegOptions & { unit: OutputUnit },
): Promise<undefined>;
/** WRITE_JPEG: writes a gray or true-colour image, whose first row is the bottom one unless `order` is set. */
export function writeJpeg<Where extends Target>(
  target: Where,
  image: AnyArray,
  options?: WriteJpegOptions,
): Promise<Written<Where>>;
export async function writeJpeg(target: Target, image: AnyArray, options: WriteJpegOptions = {}): Promise<unknown> {
  checkOptions('writeJpeg', options, RULES);
  const { unit } = options;
  if (unit && target !== null && target !== undefined)
    throw invalid('writeJpeg', 'the target', 'null when unit is given', target);
  const { data, dims } = toByteArray('writeJpeg', 'the image', image);
  const layout = layoutOf(dims, options);
  const encode = (): Promise<Uint8Array> => encodeJpeg(data, layout, options);
  return unit ? unit.append(encode) : writeWhole('writeJpeg', target, await encode(), 'JPEG');
}
