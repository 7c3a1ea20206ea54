import { encodeGifPixels } from '../../bindings/lzw.js';
import { type Rules, integer } from '../core/options.js';
import { concatenate } from '../io/sink.js';
import { COLOR_TABLE_RULES, type ColorTableOptions, givenTable, grayTable, packTable } from './color-table.js';
import { BYTE } from './pixels.js';

/** The keywords that hold for a whole file. The colour table is gray by default. */
export interface GifFileOptions extends ColorTableOptions {
  /** How often an animation repeats; 0 is for ever. By default it plays once. */
  repeatCount?: number;
  backgroundColor?: number;
}

/** The keywords that hold for one frame of a GIF. */
export interface GifFrameOptions {
  /** How long the frame shows, in hundredths of a second. */
  delayTime?: number;
  /** The colour index that is not drawn. */
  transparent?: number;
  /** What becomes of the frame afterwards: 1 it stays, 2 it is cleared, 3 what was under it returns. */
  disposalMethod?: number;
}

export const GIF_FILE_RULES: Rules<GifFileOptions> = {
  ...COLOR_TABLE_RULES,
  repeatCount: integer(0, 65535),
  backgroundColor: BYTE,
};
export const GIF_FRAME_RULES: Rules<GifFrameOptions> = {
  delayTime: integer(0, 65535),
  transparent: BYTE,
  disposalMethod: integer(0, 3),
};

export const GIF_BLOCK = { extension: 0x21, image: 0x2c, trailer: 0x3b, graphicControl: 0xf9, application: 0xff };

/** A global table of 256 colours, with 8 bits a channel. */
const FULL_TABLE_FLAGS = 0xf7;
const CLEAR_AFTERWARDS = 2;

const word = (value: number): number[] => [value & 0xff, value >> 8];
const ascii = (text: string): number[] => Array.from(text, (character) => character.charCodeAt(0));

/** Checks the options now, and gives the function that makes the header once the size is known. */
export function gifHeader(routine: string, options: GifFileOptions): (width: number, height: number) => Uint8Array {
  const { repeatCount, backgroundColor = 0 } = options;
  const table = packTable(givenTable(routine, options) ?? grayTable(), 256);
  const { extension, application } = GIF_BLOCK;
  const loop =
    repeatCount === undefined
      ? []
      : [extension, application, 11, ...ascii('NETSCAPE2.0'), 3, 1, ...word(repeatCount), 0];
  return (width, height) => {
    const screen = [...ascii('GIF89a'), ...word(width), ...word(height), FULL_TABLE_FLAGS, backgroundColor, 0];
    return concatenate(routine, [Uint8Array.from(screen), table, Uint8Array.from(loop)]);
  };
}

/** One frame, from pixels whose first row is the bottom one. */
export function gifFrame(pixels: Uint8Array, width: number, options: GifFrameOptions): Uint8Array {
  const { delayTime = 0, transparent } = options;
  // Unless a frame with holes is cleared, it shows through those of the next.
  const { disposalMethod = transparent === undefined ? 0 : CLEAR_AFTERWARDS } = options;
  const flags = (disposalMethod << 2) | Number(transparent !== undefined);
  const control = [GIF_BLOCK.extension, GIF_BLOCK.graphicControl, 4, flags, ...word(delayTime), transparent ?? 0, 0];
  const descriptor = [GIF_BLOCK.image, 0, 0, 0, 0, ...word(width), ...word(pixels.length / width), 0];
  return encodeGifPixels(pixels, width, flags || delayTime ? [...control, ...descriptor] : descriptor);
}
