// A page as a raster of its data under lines and text, for the formats that keep those apart.
import type { Rgb } from '../../image/color-table.js';
import { type Color, type Drawing, type Fill, moved, pathOf, rectangle } from '../../image/drawing/drawing.js';
import { type Page, type Patch, drawingOf } from '../decorate/page.js';
import type { Raster } from '../paint/paint.js';
import { inkOnPaper } from '../paint/palette.js';

export interface Shapes {
  /** For the document's own. */
  title: string;
  /** Absent if it is clear. */
  paper?: Rgb;
  /** What lies off the map is clear in it. */
  data?: Raster;
  drawings: Drawing[];
  rgbOf(color: Color): Rgb;
}

function fillOf({ box: [left, bottom, right, top], color, points }: Patch, next?: Patch): Fill {
  // Boxes that only meet would show a pale seam.
  const end = next?.box[0] === right ? right + 0.5 : right;
  const [base, tip] = points === 1 ? [left, right] : [end, left];
  const ring = points
    ? pathOf([base, bottom], [tip, (bottom + top) / 2], [base, top])
    : rectangle([left, bottom, end, top]);
  return { kind: 'swatch', color, rings: [ring] };
}

export async function shapesOf({ layout, palette, data, patches, sheets, curves }: Page): Promise<Shapes> {
  const { colors, background, top, rgba } = palette;
  const paper = background > top ? colors[background] : ([255, 255, 255] as const);
  const drawings = (await sheets(0)).flatMap(({ drawings, bottom }) =>
    drawings.map((drawing) => ({
      ...(bottom ? moved(drawing, (x, y) => [x, y + bottom]) : drawing),
      box: [0, 0, layout.width, layout.height],
    })),
  );
  const clear = colors.map((color, i) => [...color, i === background && background > top ? 0 : 255]);
  return {
    title: drawings.flatMap(({ labels }) => labels).find(({ kind }) => kind === 'title')?.text ?? '',
    paper: rgba ? undefined : paper,
    data: data && { ...data, palette: { ...palette, rgba: clear } },
    drawings: [
      drawingOf(layout, { fills: patches.map((patch, i) => fillOf(patch, patches[i + 1])) }),
      ...drawings,
      ...(curves ? [curves] : []),
    ],
    rgbOf: (color) => (typeof color === 'number' ? colors[color] : color === 'background' ? paper : inkOnPaper(paper)),
  };
}
