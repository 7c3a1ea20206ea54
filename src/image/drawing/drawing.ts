// Lines, areas and labels as plain data. As in an image, y rises from the bottom.
import { IdlError, invalid } from '../../core/errors.js';
import { type Rule, either, integer } from '../../core/options.js';
import { type ColorTable, type Rgb, parseColor } from '../color-table.js';

/** An index into the colour table, "#rrggbb", or one of the two colours that are chosen when the picture is made. */
export type Color = number | 'foreground' | 'background' | (string & {});

/** IDL's line styles: solid, dotted, dashed, dash dot, dash dot dot dot, and long dashes. */
export type LineStyle = 0 | 1 | 2 | 3 | 4 | 5;

/** A run of points in a drawing. */
export interface Path {
  x: Float64Array;
  y: Float64Array;
}

interface Shape {
  /** What it shows, such as `meridian`, `parallel`, `horizon`, `coast` or `country`. */
  kind: string;
  /** The longitude or latitude of a grid line and of its label. */
  value?: number;
  color: Color;
}

/** One line, in several paths where it is cut. */
export interface Line extends Shape {
  paths: Path[];
  /** In pixels. */
  thick: number;
  style: LineStyle;
}

/** A point is inside if an odd number of the rings go round it. */
export interface Fill extends Shape {
  name?: string;
  rings: Path[];
}

/** A text in a drawing. */
export interface Label extends Shape {
  text: string;
  /** A point of the baseline: its left end if `align` is 0, its right end if it is 1. */
  x: number;
  y: number;
  align: number;
  /** In degrees, clockwise. */
  orientation: number;
  /** The font's size in pixels. */
  size: number;
  /** Surrounds the letters with the background colour. */
  halo?: boolean;
}

/** Fills are drawn first, then lines, then labels. */
export interface Drawing {
  /** `[left, bottom, right, top]`: the coordinates of the picture's edges. */
  box: number[];
  /** The picture's usual [width, height] in pixels. */
  size: number[];
  fills: Fill[];
  lines: Line[];
  labels: Label[];
}

/** In pixels, for CHARSIZE 1. */
export const FONT_SIZE = 12;
export const HALO_PIXELS = 1.5;

/** The lengths of the dashes and gaps in turn, for a line one pixel thick. */
const DASHES = [[], [0.5, 3.5], [6, 5], [6, 4, 0.5, 4], [6, 4, 0.5, 4, 0.5, 4, 0.5, 4], [12, 6]];

export function dashesOf({ style, thick }: Line): number[] {
  return (DASHES[style] ?? []).map((length) => length * Math.max(1, thick));
}

export const LINE_STYLE: Rule = /* @__PURE__ */ integer(0, 5);
export const COLOR: Rule = /* @__PURE__ */ either(/* @__PURE__ */ integer(0, 255), [
  'a colour such as "#c0c0c0"',
  (value) => typeof value === 'string' && (/^(fore|back)ground$/.test(value) || parseColor(value) !== undefined),
]);

/** The colours that stand for `foreground` and `background`. */
export interface Inks {
  color: Color;
  background: Color;
}

/** An index or a true colour. */
export function resolveColor(routine: string, color: Color, inks: Inks): number | Rgb {
  const chosen = color === 'foreground' ? inks.color : color === 'background' ? inks.background : color;
  const resolved = typeof chosen === 'string' ? parseColor(chosen) : chosen;
  if (resolved === undefined || !COLOR[1](chosen)) throw invalid(routine, 'a colour', COLOR[0], chosen);
  return resolved;
}

export function toRgb(routine: string, color: number | Rgb, { r, g, b }: ColorTable): Rgb {
  if (typeof color !== 'number') return color;
  if (color < r.length) return [r[color], g[color], b[color]];
  throw new IdlError('INVALID_ARGUMENT', `${routine}: colour ${color} is past the table's ${r.length} colours`);
}

export function toDrawings(routine: string, given: Drawing | readonly Drawing[]): Drawing[] {
  const drawings = [given].flat();
  const isDrawing = (drawing: Drawing): boolean =>
    [drawing?.box, drawing?.size, drawing?.fills, drawing?.lines, drawing?.labels].every(Array.isArray);
  if (drawings.length > 0 && drawings.every(isDrawing)) return drawings;
  throw invalid(routine, 'the drawing', 'a result of mapGrid or of an awaited mapContinents, or a list of them', given);
}

/** The drawing with each point moved. */
export function moved(drawing: Drawing, move: (x: number, y: number) => [number, number]): Drawing {
  const movePath = ({ x, y }: Path): Path => {
    const path = { x: new Float64Array(x.length), y: new Float64Array(x.length) };
    for (let i = 0; i < x.length; i++) [path.x[i], path.y[i]] = move(x[i], y[i]);
    return path;
  };
  return {
    ...drawing,
    fills: drawing.fills.map((fill) => ({ ...fill, rings: fill.rings.map(movePath) })),
    lines: drawing.lines.map((line) => ({ ...line, paths: line.paths.map(movePath) })),
    labels: drawing.labels.map((label) => {
      const [x, y] = move(label.x, label.y);
      return { ...label, x, y };
    }),
  };
}

/** The drawing in the coordinates that put `from` on `to`. */
export function rescaled(drawing: Drawing, from: readonly number[], to: readonly number[]): Drawing {
  if (from.every((value, i) => value === to[i])) return { ...drawing, box: [...to] };
  const [across, up] = [0, 1].map((axis) => (to[axis + 2] - to[axis]) / (from[axis + 2] - from[axis]));
  const move = (x: number, y: number): [number, number] => [to[0] + (x - from[0]) * across, to[1] + (y - from[1]) * up];
  return {
    ...moved(drawing, move),
    box: [...move(drawing.box[0], drawing.box[1]), ...move(drawing.box[2], drawing.box[3])],
  };
}

export function pathOf(...points: (readonly [number, number])[]): Path {
  return { x: Float64Array.from(points, ([x]) => x), y: Float64Array.from(points, ([, y]) => y) };
}

export function rectangle([left, bottom, right, top]: readonly number[]): Path {
  return pathOf([left, bottom], [left, top], [right, top], [right, bottom], [left, bottom]);
}
