import { returnBytes } from '../../core/spare-bytes.js';
import { allocate } from '../../core/types.js';
import { quickPng } from '../../image/quick-png.js';
import { writePng } from '../../image/write-png.js';
import { concatenate } from '../../io/sink.js';
import type { Raster } from '../paint/paint.js';
import { fillTrueColor } from './true-color.js';

/** Of the first frame. It is indexed unless it has more colours than that allows. */
export async function pngOf(raster: Raster): Promise<Uint8Array> {
  const { width, height, palette } = raster;
  if (raster.inset) {
    const channels = palette.rgba ? 4 : 3;
    const data = await fillTrueColor(raster, allocate('render', 'uint8', channels * width * height));
    return writePng(null, { data, dims: [channels, width, height] }, { order: true });
  }
  const indices = await raster.indexed(0);
  const bytes = concatenate('render', quickPng(indices, width, palette.rgba ?? palette.colors));
  returnBytes(indices);
  return bytes;
}
