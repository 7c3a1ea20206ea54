import { toColorsTopFirst } from '../../../bindings/colors.js';
import { returnBytes } from '../../core/spare-bytes.js';
import type { Raster } from '../paint/paint.js';

/** Fills `pixels` with the first frame as RGB or RGBA, by their length, top row first. */
export async function fillTrueColor(
  { width, height, palette, inset, indexed }: Raster,
  pixels: Uint8Array,
): Promise<Uint8Array> {
  const indices = await indexed(0);
  toColorsTopFirst(indices, width, palette.rgba ?? palette.colors, pixels);
  for (let i = 0, channels = pixels.length / indices.length; inset && i < inset.colors.length; i++) {
    const [column, row] = [inset.left + (i % inset.width), inset.bottom + Math.floor(i / inset.width)];
    // A pixel with another index has a line over it.
    if (indices[row * width + column] !== inset.indices[i]) continue;
    const at = channels * ((height - 1 - row) * width + column);
    pixels[at] = inset.colors[i] >> 16;
    pixels[at + 1] = inset.colors[i] >> 8;
    pixels[at + 2] = inset.colors[i];
  }
  returnBytes(indices);
  return pixels;
}
