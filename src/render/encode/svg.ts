import { encodeUtf8 } from '../../core/fields.js';
import { escaped, svgDocument, svgImage } from '../../image/drawing/svg.js';
import { type Page, STRENGTHS } from '../decorate/page.js';
import { pngOf } from './png.js';
import { shapesOf } from './shapes.js';

export async function svgOf(page: Page): Promise<Uint8Array> {
  const { title, paper, data, drawings, rgbOf } = await shapesOf(page);
  const {
    width,
    height,
    window: [left, bottom, right, top],
  } = page.layout;
  const place = `x="${left}" y="${height - top}" width="${right - left}" height="${top - bottom}"`;
  const under = [
    ...(title ? [`<title>${escaped(title)}</title>`] : []),
    ...(paper ? [`<rect width="${width}" height="${height}" fill="rgb(${paper.join()})"/>`] : []),
    ...(data ? [svgImage(await pngOf(data), place)] : []),
  ];
  return encodeUtf8(svgDocument([width, height], under, drawings, rgbOf, STRENGTHS));
}
