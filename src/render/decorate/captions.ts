import type { Label, Line, Path } from '../../image/drawing/drawing.js';
import { textWidth } from '../../image/drawing/font.js';
import { type Layout, TITLE_BAND } from '../view/layout.js';
import { type Sheet, drawingOf } from './page.js';

/** No picture has room for more characters. */
const LONGEST_TEXT = 400;

export function plainLabel(text: string, x: number, y: number, size: number): Label {
  return { kind: 'caption', color: 'foreground', text, x, y, size, align: 0.5, orientation: 0 };
}

export function plainLine(kind: string, paths: Path[], thick = 1): Line {
  return { kind, color: 'foreground', thick, style: 0, paths };
}

/** The label on one line, made a little smaller and then cut short until it is no wider than `room`. */
export function fitted(label: Label, room: number): Label {
  const characters = Array.from(label.text.slice(0, LONGEST_TEXT).replace(/\s+/g, ' ').trim());
  let text = characters.join('');
  const size = Math.max(0.75 * label.size, Math.min(label.size, room / textWidth(text, 1) - 1e-6));
  for (; characters.length > 0 && textWidth(text, size) > room; characters.pop()) text = `${characters.join('')}…`;
  return { ...label, text, size };
}

/** The title, and under it what tells this frame from the others. */
export function titleSheet({ width, em, window, headroom }: Layout, title: string, subtitle: string): Sheet {
  const labels = [
    ...(title ? [{ ...plainLabel(title, width / 2, (subtitle ? 2.05 : 1.3) * em, 1.3 * em), kind: 'title' }] : []),
    ...(subtitle ? [plainLabel(subtitle, width / 2, 0.7 * em, em)] : []),
  ];
  const height = Math.round(TITLE_BAND * em);
  const drawing = drawingOf({ width, height }, { labels: labels.map((label) => fitted(label, width - em)) });
  return { drawings: [drawing], bottom: window[3] + headroom, height };
}
