// What the colours mean: a bar with ticks, or a legend.
import { type Drawing, type Label, pathOf, rectangle } from '../../image/drawing/drawing.js';
import { CAP_HEIGHT } from '../../image/drawing/font.js';
import type { ColorKey } from '../paint/paint.js';
import { LEGEND, type Layout } from '../view/layout.js';
import { fitted, plainLabel, plainLine } from './captions.js';
import { type Patch, drawingOf } from './page.js';
import { edgeTicks, roomiest, shareOf, ticksOf } from './ticks.js';

export interface Key {
  drawing: Drawing;
  patches: Patch[];
}

export function colorBar(layout: Layout, { min, max, isLog, edges, colors, beyond }: ColorKey, units: string): Key {
  const { width, bar: [left, bottom, right, top] = [], em } = layout;
  const [from, to] = edges ? [0, 1] : isLog ? [Math.log10(min), Math.log10(max)] : [min, max];
  const choices = edges
    ? edgeTicks(edges)
    : [10, 6, 4, 2].map((most) => ticksOf(isLog ? 'log' : 'linear', from, to, most));
  const { values, texts, minor = [], rest } = roomiest(choices, from, to, right - left, em);
  const placeOf = (value: number): number => left + (right - left - 1) * shareOf(value, from, to);
  const labels: Label[] = values.map((value, i) => ({
    ...plainLabel(texts[i], placeOf(value) + 0.5, bottom - 1.3 * em, em),
    kind: 'tick',
  }));
  const caption = [rest, units].join(' ').trim();
  if (caption) labels.push(fitted(plainLabel(caption, width / 2, bottom - 2.8 * em, em), width - em));

  const columnOf = (step: number): number => left + Math.ceil(((right - left) * step) / colors.length - 0.5);
  const patches: Patch[] = colors.map((color, i) => ({ box: [columnOf(i), bottom, columnOf(i + 1), top], color }));
  const [point, middle] = [Math.round(1.3 * em), (bottom + top) / 2];
  if (beyond[0] !== undefined)
    patches.unshift({ box: [left - point, bottom, left, top], color: beyond[0], points: -1 });
  if (beyond[1] !== undefined) patches.push({ box: [right, bottom, right + point, top], color: beyond[1], points: 1 });
  const end = (side: number, x: number, tip: number): ReturnType<typeof pathOf> =>
    beyond[side] === undefined
      ? pathOf([x, bottom - 1], [x, top])
      : pathOf([x + 0.5, bottom - 0.5], [tip, middle], [x + 0.5, top + 0.5]);
  const tick = (value: number, length: number): ReturnType<typeof pathOf> =>
    pathOf([placeOf(value), bottom - 1], [placeOf(value), bottom - length]);
  const paths = [
    ...[bottom - 1, top].map((y) => pathOf([left - 1, y], [right, y])),
    ...[end(0, left - 1, left - point - 1), end(1, right, right + point + 1)],
    ...values.map((value) => tick(value, em / 3)),
    ...minor.map((value) => tick(value, em / 5)),
  ];
  return { drawing: drawingOf(layout, { lines: [plainLine('bar', paths)], labels }), patches };
}

/** An entry's swatch is a box, or for the line of a plot a stroke. */
export function legend(layout: Layout, entries: { text: string; color: number }[], isOfLines: boolean): Key {
  const { em, legend: { left = 0, top = 0, rows = 1, columnWidth = 0 } = {} } = layout;
  const [patches, labels]: [Patch[], Label[]] = [[], []];
  for (const [i, { text, color }] of entries.entries()) {
    const [x, middle] = [left + Math.floor(i / rows) * columnWidth, top - ((i % rows) + 0.5) * LEGEND.row * em].map(
      Math.round,
    );
    const half = Math.max(1, Math.round((isOfLines ? 0.1 : 0.4) * em));
    patches.push({ box: [x, middle - half, x + Math.round(1.3 * em), middle + half], color });
    const label = {
      ...plainLabel(text, x + LEGEND.swatch * em, middle - (CAP_HEIGHT * em) / 2, em),
      kind: 'legend',
      align: 0,
    };
    labels.push(fitted(label, columnWidth - (LEGEND.swatch + 0.5) * em));
  }
  const frames = patches.map(({ box }) => rectangle([box[0] - 1, box[1] - 1, box[2], box[3]]));
  return { drawing: drawingOf(layout, { lines: isOfLines ? [] : [plainLine('bar', frames)], labels }), patches };
}
