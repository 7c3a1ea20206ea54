// The last step: from a page to the bytes of a file.
import { returnBytes } from '../../core/spare-bytes.js';
import { allocate } from '../../core/types.js';
import { tableOf } from '../../image/color-table.js';
import { GIF_BLOCK, gifFrame, gifHeader } from '../../image/gif-encoder.js';
import { SUBSAMPLING, encodeJpeg } from '../../image/write-jpeg.js';
import type { Sink } from '../../io/sink.js';
import type { Page } from '../decorate/page.js';
import type { EncodingOptions, PictureFormat } from './formats.js';
import { pngOf } from './png.js';
import { rasterize } from './rasterize.js';
import { fillTrueColor } from './true-color.js';

export const ENCODERS: Record<PictureFormat, (sink: Sink, page: Page, options: EncodingOptions) => Promise<void>> = {
  async gif(sink, page, { delayTime = 15, onProgress }) {
    const { width, height, frameCount, palette, indexed } = rasterize(page);
    const isAnimated = frameCount > 1;
    const header = gifHeader('render', { ...tableOf(palette.colors), repeatCount: isAnimated ? 0 : undefined });
    await sink.write(header(width, height));
    for (let frame = 0; frame < frameCount; frame++) {
      const indices = await indexed(frame);
      await sink.write(
        gifFrame(indices, width, { ...(isAnimated && { delayTime }), transparent: palette.rgba && palette.background }),
      );
      returnBytes(indices);
      onProgress?.(frame + 1, frameCount);
    }
    await sink.write(Uint8Array.of(GIF_BLOCK.trailer));
  },
  async jpeg(sink, page, { quality = 90 }) {
    const { width, height } = page.layout;
    const pixels = await fillTrueColor(rasterize(page), allocate('render', 'uint8', 3 * width * height));
    const layout = { width, height, channels: 3, interleave: 1, isTopFirst: true } as const;
    // Colour carries the data, so it keeps its full resolution.
    await sink.write(await encodeJpeg(pixels, layout, { quality }, SUBSAMPLING.full));
  },
  png: async (sink, page) => sink.write(await pngOf(rasterize(page))),
  svg: async (sink, page) => sink.write(await (await import('./svg.js')).svgOf(page)),
  pdf: async (sink, page) => sink.write(await (await import('./pdf/pdf.js')).pdfOf(page)),
};
