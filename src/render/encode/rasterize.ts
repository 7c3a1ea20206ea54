// A page as frames of colour indices.
import { borrowDirtyBytes, returnBytes } from '../../core/spare-bytes.js';
import type { Drawing } from '../../image/drawing/drawing.js';
import { paint } from '../../image/drawing/paint.js';
import type { Page, Patch, Sheet } from '../decorate/page.js';
import type { Raster } from '../paint/paint.js';
import { type Palette, SHADES_ON_PAPER } from '../paint/palette.js';
import { Blender, Overlay } from './overlay.js';

/** A sheet or a palette that comes again, in another frame or from the cache, is worked out only once. */
const [overlays, blenders] = [new WeakMap<Sheet, Overlay>(), new WeakMap<Palette, Blender>()];

function kept<Key extends object, Value>(known: WeakMap<Key, Value>, key: Key, make: () => Value): Value {
  return known.get(key) ?? (known.set(key, make()).get(key) as Value);
}

function fillPatch(pixels: Uint8Array, width: number, { box: [left, bottom, right, top], color, points }: Patch): void {
  for (let row = bottom; row < top; row++) {
    const cut = points ? Math.round((right - left) * Math.abs((2 * (row + 0.5 - bottom)) / (top - bottom) - 1)) : 0;
    pixels.fill(color, row * width + left + (points === -1 ? cut : 0), row * width + right - (points === 1 ? cut : 0));
  }
}

/** The soft edge of a line gives way to a darker shade of an earlier one. */
function drawCurves(pixels: Uint8Array, width: number, curves: Drawing, { background }: Palette): void {
  paint([curves], width, pixels.length / width, (color) => (pixel, alpha) => {
    const strength = Math.round((alpha * SHADES_ON_PAPER) / 255);
    const under = pixels[pixel] < background ? (pixels[pixel] % SHADES_ON_PAPER) + 1 : pixels[pixel] - background;
    const isOver = strength >= SHADES_ON_PAPER / 2 || strength > under;
    if (isOver) pixels[pixel] = (color as number) - SHADES_ON_PAPER + Math.max(strength, under);
  });
}

export function rasterize(page: Page): Raster {
  const { layout, palette, frameCount, data, patches, curves } = page;
  const {
    width,
    height,
    window: [left, bottom, , top],
  } = layout;
  const indexed = async (frame: number): Promise<Uint8Array> => {
    const [sheets, painted] = [await page.sheets(frame), await data?.indexed(frame)];
    const isFilled = painted?.length === width * height;
    const pixels = isFilled ? painted : borrowDirtyBytes('render', width * height).fill(palette.background);
    if (data && painted && !isFilled) {
      for (let row = bottom, from = 0; row < top; row++)
        pixels.set(painted.subarray(from, (from += data.width)), row * width + left);
      returnBytes(painted);
    }
    for (const patch of patches) fillPatch(pixels, width, patch);
    for (const sheet of sheets.filter(({ drawings }) => drawings.length > 0))
      kept(overlays, sheet, () => new Overlay(sheet.drawings, width, sheet.height)).apply(
        pixels,
        kept(blenders, palette, () => new Blender(palette)),
        sheet.bottom * width,
      );
    if (curves) drawCurves(pixels, width, curves, palette);
    return pixels;
  };
  return { width, height, frameCount, palette, indexed, inset: data?.inset && { ...data.inset, left, bottom } };
}
