import { LARGE_MODULES } from '#large-modules';
import type { IdlArray } from '../core/array.js';
import { IdlError } from '../core/errors.js';
import { FLAG, type Flag, type Rules, checkOptions } from '../core/options.js';
import { type Source, readWhole } from '../io/source.js';
import { type ColorTable, grayTable, unpackTable } from './color-table.js';
import { type StoredFrame, countPixels, parseGif } from './gif-blocks.js';
import { READ_PICTURE_RULES, type ReadPictureOptions, checkPixelCount, copyPixels } from './pixels.js';

/** The options of `readGif`. */
export interface ReadGifOptions extends ReadPictureOptions {
  /** Gives every frame, in an array. */
  multiple?: Flag;
}

/** A frame as it is stored, with its colour table. A later frame may cover only a part of the screen. */
export interface GifFrame extends ColorTable {
  image: IdlArray<Uint8Array>;
  /** The frame's offsets from the screen's top left corner. */
  left: number;
  top: number;
  /** In hundredths of a second. */
  delayTime: number;
  disposalMethod: number;
  transparent: number | undefined;
  /** The rest belong to the whole file. */
  screenSize: [width: number, height: number];
  backgroundColor: number;
  repeatCount: number | undefined;
  frameCount: number;
}

const RULES: Rules<ReadGifOptions> = { ...READ_PICTURE_RULES, multiple: FLAG };

async function decodePixels(name: string, frame: StoredFrame, isTopFirst: boolean): Promise<IdlArray<Uint8Array>> {
  const { width, height, pixelBits, codes, isInterlaced } = frame;
  const count = pixelBits >= 2 && pixelBits <= 8 ? countPixels(frame) : 0;
  if (count < width * height || width * height === 0) {
    throw new IdlError('CORRUPT', `${name}: a frame of ${width} by ${height} has valid codes for ${count} pixels`);
  }
  const { decompressFrame } = (await LARGE_MODULES.gif()).decoder;
  const image = {
    descriptor: { width, height, lct: { interlaced: isInterlaced } },
    data: { minCodeSize: pixelBits, blocks: codes },
  };
  const { pixels } = decompressFrame({ image } as unknown as Parameters<typeof decompressFrame>[0], [], false);
  const data = new Uint8Array(width * height);
  copyPixels({ width, height, channels: 1, interleave: 1, isTopFirst }, data, 'from', new Uint8Array(pixels));
  return { data, dims: [width, height] };
}

/** READ_GIF with MULTIPLE: all the frames. */
export function readGif(source: Source, options: ReadGifOptions & { multiple: true | 1 }): Promise<GifFrame[]>;
/** READ_GIF: the first frame's colour indices, bottom row first, and its colour table. */
export function readGif(source: Source, options?: ReadGifOptions): Promise<GifFrame>;
export async function readGif(source: Source, options: ReadGifOptions = {}): Promise<GifFrame | GifFrame[]> {
  checkOptions('readGif', options, RULES);
  const { name, bytes } = await readWhole('readGif', source);
  const { frames, width, height, backgroundColor, repeatCount } = parseGif(name, bytes);
  if (frames.length === 0) throw new IdlError('CORRUPT', `${name}: the GIF holds no image`);
  const wanted = options.multiple ? frames : frames.slice(0, 1);
  checkPixelCount(
    name,
    wanted.reduce((total, frame) => total + frame.width * frame.height, 0),
    options.maxPixels,
  );
  const results: GifFrame[] = [];
  for (const frame of wanted) {
    const { left, top, delayTime, disposalMethod, transparent, table } = frame;
    results.push({
      image: await decodePixels(name, frame, Boolean(options.order)),
      ...(table ? unpackTable(table) : grayTable()),
      ...{ left, top, delayTime, disposalMethod, transparent, backgroundColor, repeatCount },
      screenSize: [width, height],
      frameCount: frames.length,
    });
  }
  return options.multiple ? results : results[0];
}
