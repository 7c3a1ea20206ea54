// A finished picture as its parts, which can become pixels, or lines and text.
import type { Drawing } from '../../image/drawing/drawing.js';
import type { Raster } from '../paint/paint.js';
import type { Palette } from '../paint/palette.js';
import type { Layout } from '../view/layout.js';

/** A box of whole pixels in one colour of the palette, or the triangle in it that points left (-1) or right (1). */
export interface Patch {
  box: number[];
  color: number;
  points?: number;
}

/** Drawings in the colours `foreground` and `background`, on a band of the page. Their y counts from its bottom. */
export interface Sheet {
  drawings: Drawing[];
  bottom: number;
  height: number;
}

/** The parts are drawn in this order. */
export interface Page {
  layout: Layout;
  palette: Palette;
  frameCount: number;
  /** It fills the layout's window. */
  data?: Raster;
  patches: Patch[];
  sheets(frame: number): Promise<Sheet[]>;
  /** The lines of a plot. The colour of each is the last of a run of its shades in the palette. */
  curves?: Drawing;
}

/** How dark each kind of line is; the rest are full. */
export const STRENGTHS: Record<string, number | undefined> = {
  meridian: 0.3,
  parallel: 0.3,
  border: 0.6,
  state: 0.45,
  'pale-coast': 0.65,
  grid: 0.15,
};

export function drawingOf({ width, height }: Pick<Layout, 'width' | 'height'>, parts: Partial<Drawing>): Drawing {
  return { box: [0, 0, width, height], size: [width, height], fills: [], lines: [], labels: [], ...parts };
}

export function wholeSheet({ height }: Layout, drawings: Drawing[]): Sheet {
  return { drawings, bottom: 0, height };
}
