import { type Drawing, type Label, type Path, pathOf, rectangle } from '../../image/drawing/drawing.js';
import { CAP_HEIGHT, textWidth } from '../../image/drawing/font.js';
import type { ImageFrame } from '../view/image-frame.js';
import type { Layout } from '../view/layout.js';
import { fitted, plainLabel, plainLine } from './captions.js';
import { drawingOf } from './page.js';
import { roomiest, shareOf, ticksOf } from './ticks.js';

/** In ems: the least room for a tick along x and along y. */
const TICK_ROOM = [6, 3];

/** The frame of an image or a plot, with its axes' ticks and names. */
export function imageAxesDrawing({ box, labels: names, scales }: ImageFrame, layout: Layout, hasGrid = false): Drawing {
  const { window, em, hasMargins } = layout;
  const [[left, bottom, right, top], size] = [window, 0.9 * em];
  const [paths, grid, labels]: [Path[], Path[], Label[]] = [[rectangle([left - 1, bottom - 1, right, top])], [], []];
  for (const side of hasMargins ? [0, 1] : []) {
    const [first, last, room] = [box[side], box[side + 2], window[side + 2] - window[side]];
    const most = Math.max(2, Math.floor(room / (TICK_ROOM[side] * em)));
    const choices = [most, Math.max(2, most >> 1)].map((count) => ticksOf(scales[side], first, last, count));
    const { values, texts, minor = [], rest } = side ? choices[0] : roomiest(choices, first, last, room, size);
    const placeOf = (value: number): number => window[side] + (room - 1) * shareOf(value, first, last);
    const stroke = (value: number, from: number, to: number): Path =>
      side
        ? pathOf([left + from, placeOf(value)], [left + to, placeOf(value)])
        : pathOf([placeOf(value), bottom + from], [placeOf(value), bottom + to]);
    paths.push(
      ...values.map((value) => stroke(value, -1, -em / 3)),
      ...minor.map((value) => stroke(value, -1, -em / 5)),
    );
    if (hasGrid) grid.push(...values.map((value) => stroke(value, 0, (side ? right - left : top - bottom) - 1)));
    for (const [i, value] of values.entries()) {
      const beside = {
        ...plainLabel(texts[i], left - em / 2, placeOf(value) - (CAP_HEIGHT * size) / 2, size),
        align: 1,
      };
      const label = side
        ? fitted(beside, left - 1.6 * em)
        : plainLabel(texts[i], placeOf(value) + 0.5, bottom - 1.25 * em, size);
      labels.push({ ...label, kind: 'tick' });
    }
    const name = [names[side], rest].join(' ').trim();
    const widest = Math.max(0, ...texts.map((text) => textWidth(text, size)));
    const upright = {
      ...plainLabel(name, Math.max(0.85 * em, left - widest - 1.1 * em), (bottom + top) / 2, size),
      orientation: -90,
    };
    if (name) labels.push(fitted(side ? upright : plainLabel(name, (left + right) / 2, bottom - 2.6 * em, size), room));
  }
  return drawingOf(layout, { lines: [...(hasGrid ? [plainLine('grid', grid)] : []), plainLine('bar', paths)], labels });
}
