import type { IdlArray } from '../../core/array.js';
import { invalid } from '../../core/errors.js';
import { FINITE, type Rules, checkOptions, listOf } from '../../core/options.js';
import {
  COLOR_TABLE_RULES,
  type ColorTableOptions,
  colorsOf,
  givenTable,
  grayTable,
  nearestColor,
} from '../color-table.js';
import { toCanvas } from '../pixels.js';
import type { Brush } from './coverage.js';
import { COLOR, type Color, type Drawing, rescaled, resolveColor, toDrawings, toRgb } from './drawing.js';
import { paint } from './paint.js';

/** The options of `drawOnImage`. */
export interface DrawOptions extends ColorTableOptions {
  /** The foreground, white by default, and the background, black. */
  color?: Color;
  background?: Color;
  /** For a drawing in a map's own coordinates, the `uvrange` of the warped image. By default its box fills the image. */
  uvrange?: ArrayLike<number>;
}

const RULES: Rules<DrawOptions> = { ...COLOR_TABLE_RULES, color: COLOR, background: COLOR, uvrange: listOf(FINITE, 4) };

/** An indexed pixel is painted or not. The thin strokes of small letters need a lower bar than half. */
const LEAST_ALPHA = { shape: 128, label: 96 };

/**
 * Draws on an image of bytes, in place, and returns it. On [width, height] colour indices, edges are hard and a true
 * colour becomes the nearest in the table; on [3 or 4, width, height], edges are smooth. The default table is gray.
 */
export function drawOnImage<Image extends IdlArray>(
  image: Image,
  drawing: Drawing | readonly Drawing[],
  options: DrawOptions = {},
): Image {
  const routine = 'drawOnImage';
  checkOptions(routine, options, RULES);
  const { data, width, height, channels } = toCanvas(routine, image);
  const table = givenTable(routine, options) ?? grayTable();
  const { color = channels === 1 ? table.r.length - 1 : '#fff', background = channels === 1 ? 0 : '#000' } = options;
  const uvrange = options.uvrange && Array.from(options.uvrange);
  if (uvrange && (uvrange[0] === uvrange[2] || uvrange[1] === uvrange[3]))
    throw invalid(routine, 'uvrange', 'a box with some area', uvrange);

  const brushFor = (wanted: Color, kind: string): Brush => {
    const resolved = resolveColor(routine, wanted, { color, background });
    if (channels === 1) {
      const index = typeof resolved === 'number' ? resolved : nearestColor(colorsOf(table), resolved);
      const least = kind === 'label' ? LEAST_ALPHA.label : LEAST_ALPHA.shape;
      return (pixel, alpha) => void (alpha >= least && (data[pixel] = index));
    }
    const rgb = toRgb(routine, resolved, table);
    return (pixel, alpha) => {
      const at = pixel * channels;
      const opacity = alpha + ((channels === 4 ? data[at + 3] : 255) * (255 - alpha)) / 255;
      for (let i = 0; i < 3; i++) data[at + i] += Math.round(((rgb[i] - data[at + i]) * alpha) / opacity);
      if (channels === 4) data[at + 3] = Math.round(opacity);
    };
  };
  const target = uvrange ? [0.5, 0.5, width - 0.5, height - 0.5] : [0, 0, width, height];
  const placed = toDrawings(routine, drawing).map((each) => rescaled(each, uvrange ?? each.box, target));
  paint(placed, width, height, brushFor);
  return image;
}
