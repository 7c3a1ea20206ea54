// Arrows, and the key that gives their scale.
import { type Drawing, type Fill, type Path, pathOf } from '../../image/drawing/drawing.js';
import { CAP_HEIGHT, textWidth } from '../../image/drawing/font.js';
import { clipToBox } from '../../map/lines/clip.js';
import type { Lease } from '../cache.js';
import type { Collection, Field, Vectors } from '../field/field.js';
import { unitsText } from '../field/wording.js';
import { type Arrow, arrowsOf } from '../paint/arrows.js';
import { percentile } from '../paint/value-range.js';
import type { Layout } from '../view/layout.js';
import type { View } from '../view/view.js';
import { fitted, plainLabel, plainLine } from './captions.js';
import { drawingOf } from './page.js';
import { numberText } from './ticks.js';

export interface VectorOptions {
  /** The size of the vector in the key, whose arrow is as long as the arrows are apart. By default few are longer. */
  vectorKey?: number;
  onWarning?: (message: string) => void;
}

/** In ems. */
const SPACING = 1.9;
const HEAD = { length: 0.55, halfWidth: 0.4 };
/** How far an arrow may reach over the frame. */
const OVERHANG = 0.3;
const ROUND_SIZES = [1, 1.5, 2, 2.5, 3, 4, 5, 6, 8, 10];

/** Each is centred on its place. `scale` is in pixels for a speed of 1. */
function arrowsDrawing(
  layout: Layout,
  kind: string,
  arrows: Arrow[],
  scale: number,
  [left, bottom]: number[],
): Drawing {
  const [{ em }, shafts, fills]: [Layout, Path[], Fill[]] = [layout, [], []];
  for (const { x, y, across, up, speed } of arrows) {
    const half = (scale * speed) / 2;
    const head = Math.min(HEAD.length * em, 1.2 * half);
    const at = (along: number, aside = 0): [number, number] => [
      left + x + along * across - aside * up,
      bottom + y + along * up + aside * across,
    ];
    shafts.push(pathOf(at(-half), at(half - 0.8 * head)));
    fills.push({
      kind: `${kind}-head`,
      color: 'foreground',
      rings: [pathOf(at(half), at(half - head, HEAD.halfWidth * head), at(half - head, -HEAD.halfWidth * head))],
    });
  }
  return drawingOf(layout, { fills, lines: [plainLine(kind, shafts, Math.max(1, em / 11))] });
}

function clipped({ fills, lines: [line], ...rest }: Drawing, box: number[]): Drawing {
  const isInside = ({ rings: [{ x, y }] }: Fill): boolean =>
    x[0] >= box[0] && y[0] >= box[1] && x[0] <= box[2] && y[0] <= box[3];
  const paths = clipToBox(
    line.paths.map(({ x, y }) => [x, y]),
    false,
    box,
  ).map(([x, y]) => ({ x, y }));
  return { ...rest, fills: fills.filter(isInside), lines: [{ ...line, paths }] };
}

/** One scale serves every frame. The key lies at the right of the notes, from `keyLeft` on. */
export async function vectorsOf(
  subject: Field | Collection,
  view: View,
  { vectorKey, onWarning }: VectorOptions,
  lease: Lease,
): Promise<{ key?: Drawing; keyLeft: number; drawing(frame: number): Drawing }> {
  const [{ layout }, frames] = [view, [] as Arrow[][]];
  const [{ em, window, notes }, spacing] = [layout, SPACING * layout.em];
  for (let frame = 0; frame < subject.frameCount; frame++) {
    const arrows = new Map<number, Arrow>();
    const add = async (field: Field, own: number): Promise<void> =>
      (await arrowsOf(field.vectors as Vectors, own, view, spacing, lease)).forEach((arrow, square) =>
        arrows.set(square, arrow),
      );
    await (subject.kind === 'field' ? add(subject, frame) : subject.visit(frame, add));
    frames.push([...arrows.values()]);
  }
  const speeds = Float64Array.from(frames.flat(), ({ speed }) => speed);
  if (speeds.length === 0) onWarning?.(`${subject.context}: there is no vector to draw in this view`);
  // Currents have a few strong jets among much calm, whose arrows would hide their neighbours.
  const strong = speeds.length > 0 ? Math.max(percentile(speeds, 0.9), percentile(speeds, 0.99) / 2) : 1;
  const power = 10 ** Math.floor(Math.log10(strong));
  const size = vectorKey ?? (ROUND_SIZES.find((factor) => factor * power >= 0.9 * strong) as number) * power;
  const bounds = window.map((edge, side) => edge + (side < 2 ? -OVERHANG : OVERHANG) * em);
  const drawing = (frame: number): Drawing =>
    clipped(arrowsDrawing(layout, 'vector', frames[frame], spacing / size, window), bounds);
  if (notes === undefined) return { keyLeft: layout.width, drawing };

  const right = Math.min(layout.width - em, Math.max(window[2], layout.width / 2 + 17 * em));
  const text = `${numberText(size)} ${unitsText(subject.vectors?.parts[0].units ?? '')}`.trim();
  const label = fitted({ ...plainLabel(text, right, notes, 0.9 * em), kind: 'vector-key', align: 1 }, layout.width / 3);
  const keyLeft = right - textWidth(label.text, label.size) - 0.5 * em - spacing;
  const sample = { x: spacing / 2, y: (CAP_HEIGHT * label.size) / 2, across: 1, up: 0, speed: size };
  return {
    key: { ...arrowsDrawing(layout, 'vector-key', [sample], spacing / size, [keyLeft, notes]), labels: [label] },
    keyLeft,
    drawing,
  };
}
