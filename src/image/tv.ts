import { type AnyArray, type IdlArray, toRealArray } from '../core/array.js';
import { invalid } from '../core/errors.js';
import { ANYTHING, type Rules, check, checkOptions, integer } from '../core/options.js';
import { COLOR_TABLE_RULES, type ColorTableOptions, givenTable, grayTable } from './color-table.js';
import { toByteArray, toCanvas } from './pixels.js';

/** The options of `tv`. */
export interface TvOptions extends ColorTableOptions {
  /** Leaves out the pixels where this is 0. */
  mask?: IdlArray;
}

const RULES: Rules<TvOptions> = { ...COLOR_TABLE_RULES, mask: ANYTHING };

/**
 * TV: puts an image of bytes onto a larger one, in place, with its lower left corner at (x, y). Colour indices go
 * through the table when the target is true colour.
 */
export function tv<Image extends IdlArray>(
  target: Image,
  image: AnyArray,
  x = 0,
  y = 0,
  options: TvOptions = {},
): Image {
  checkOptions('tv', options, RULES);
  for (const value of [x, y]) check('tv', 'each of x and y', value, integer(-(2 ** 31), 2 ** 31));
  const canvas = toCanvas('tv', target);
  const { data, width, height, channels } = toCanvas('tv', toByteArray('tv', 'the image', image));
  if (channels > canvas.channels)
    throw invalid(
      'tv',
      "the image's dims",
      `those of an image with no more channels than the target's ${canvas.channels}`,
      image.dims,
    );
  const mask = options.mask && toRealArray('tv', 'mask', options.mask).data;
  if (mask && mask.length !== width * height) throw invalid('tv', 'mask', `${width} by ${height} like the image`, mask);
  const { r, g, b } = givenTable('tv', options) ?? grayTable();
  const tables = [r, g, b];
  for (let row = Math.max(0, -y); row < Math.min(height, canvas.height - y); row++) {
    for (let column = Math.max(0, -x); column < Math.min(width, canvas.width - x); column++) {
      const from = row * width + column;
      if (mask && !mask[from]) continue;
      const to = ((row + y) * canvas.width + column + x) * canvas.channels;
      for (let i = 0; i < canvas.channels; i++) {
        const isLookedUp = channels === 1 && canvas.channels > 1 && i < 3;
        canvas.data[to + i] = isLookedUp ? tables[i][data[from]] : i < channels ? data[from * channels + i] : 255;
      }
    }
  }
  return target;
}
