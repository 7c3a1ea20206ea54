import { GLYPHS, UNITS_PER_EM } from '../../../bindings/assets.js';
import { RADIANS } from '../../../bindings/projection.js';
import { printable } from '../../terminal/plain-text.js';
import type { Label, Path } from './drawing.js';

/** The height of capitals and figures, as a part of the font's size. */
export const CAP_HEIGHT = 0.69;

/** The straight pieces that stand for a curve. */
const CURVE_STEPS = 5;

interface Glyph {
  advance: number;
  contours: Path[];
}

let font: [glyphs: Record<string, string | undefined>, shapes: string[]] | undefined;
const glyphs = new Map<string, Glyph>();

/** See wasm-build/font.ts for this form and the next. */
function stepOf(letters: string): number {
  const number = 91 * (letters.length - 1) + letters.charCodeAt(letters.length - 1) - 35;
  return number % 2 === 1 ? -(number + 1) / 2 : number / 2;
}

function flatten(contour: string, shapes: string[]): Path {
  const [left, bottom, shape] = contour.split(',').map(Number);
  const steps = (shapes[shape].match(/~*[^~]/g) ?? []).map(stepOf);
  const values = [left, bottom, ...steps].map((step) => step / UNITS_PER_EM);
  for (let i = 2; i < values.length; i++) values[i] += values[i - 2];
  const [x, y] = [0, 1].map((axis) => {
    const points = [values[axis]];
    for (let at = axis; at + 4 < values.length; at += 4) {
      for (let step = 1; step <= CURVE_STEPS; step++) {
        const t = step / CURVE_STEPS;
        points.push((1 - t) ** 2 * values[at] + 2 * t * (1 - t) * values[at + 2] + t * t * values[at + 4]);
      }
    }
    return Float64Array.from(points);
  });
  return { x, y };
}

/** A character that the font lacks shows as a box. */
export function glyphOf(character: string): Glyph {
  const [encoded, shapes] = (font ??= JSON.parse(GLYPHS) as NonNullable<typeof font>);
  const key = character in encoded ? character : '';
  let glyph = glyphs.get(key);
  if (!glyph) {
    const [advance, ...contours] = (encoded[key] as string).split(';');
    glyphs.set(
      key,
      (glyph = {
        advance: Number(advance) / UNITS_PER_EM,
        contours: contours.map((contour) => flatten(contour, shapes)),
      }),
    );
  }
  return glyph;
}

/** As they are drawn. */
export function charactersOf(text: string): string[] {
  return Array.from(printable(text).normalize());
}

function glyphsOf(text: string): Glyph[] {
  return charactersOf(text).map(glyphOf);
}

export function textWidth(text: string, size: number): number {
  return size * glyphsOf(text).reduce((width, { advance }) => width + advance, 0);
}

/** The rings of each letter. A level baseline is put between two rows of pixels, which keeps small letters sharp. */
export function outlinesOf({ text, x, y, align, orientation, size }: Label): Path[][] {
  const [along, up] = [Math.cos(orientation * RADIANS) * size, -Math.sin(orientation * RADIANS) * size];
  const baseline = orientation === 0 ? Math.round(y) : y;
  let pen = -align * textWidth(text, 1);
  return glyphsOf(text).map(({ advance, contours }) => {
    const rings = contours.map((contour) => {
      const ring = { x: new Float64Array(contour.x.length), y: new Float64Array(contour.x.length) };
      for (let i = 0; i < ring.x.length; i++) {
        ring.x[i] = x + (pen + contour.x[i]) * along - contour.y[i] * up;
        ring.y[i] = baseline + (pen + contour.x[i]) * up + contour.y[i] * along;
      }
      return ring;
    });
    pen += advance;
    return rings;
  });
}
