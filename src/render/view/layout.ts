// Where the parts of a picture go. All is in whole pixels, with y up.
import type { Flag } from '../../core/options.js';
import { textWidth } from '../../image/drawing/font.js';
import type { UvBox } from '../../map/extent.js';

export interface LayoutOptions {
  /** [width, height] in pixels; by default 1200 wide or 900 high, in the shape of the map. */
  size?: ArrayLike<number>;
  /** The colour bar or the legend, which is on by default. */
  colorBar?: Flag;
  /** Draws the warped data alone, filling the picture. */
  bare?: Flag;
}

/** What goes under the map in place of the colour bar, and under that. */
export interface Keys {
  legend?: string[];
  hasNotes?: boolean;
}

export interface Layout {
  width: number;
  height: number;
  /** [left, bottom, right, top] of the map, and of the colour bar if there is one. */
  window: number[];
  bar?: number[];
  /** Its entries go down each column in turn. */
  legend?: { left: number; top: number; rows: number; columnWidth: number };
  /** The baseline of the line that tells of contours and arrows. */
  notes?: number;
  /** The room for labels between the map and the title. */
  headroom: number;
  /** The size of the labels' font. */
  em: number;
  /** Unset where the picture is too small for any text. */
  hasMargins: boolean;
}

/** The default picture is this wide, or less if it would be higher than this. */
const DEFAULT_SIZE = [1200, 900];
const DEFAULT_EM = 15;
const LEAST_EM = 9;
/** A narrow map still leaves room for its title and colour bar. */
const LEAST_DEFAULT_WIDTH = 560;

/** In ems: the room beside the map, over it, under it for labels, and under those for the colour bar. */
const MARGINS = { side: 4.2, title: 3.6, labels: 2.2, bar: 4.8, notes: 1.8 };
export const TITLE_BAND = MARGINS.title;
/** In ems: the height of an entry, the room for its swatch, and the gap after its text. */
export const LEGEND = { row: 1.45, swatch: 1.8, gap: 1.4 };
/** A legend takes at most this share of the height, and then more columns. */
const MOST_LEGEND = 0.4;

/** A polar map has labels all round it, an image the names of its axes, and a plot longer numbers. */
const ROOM_FOR_AXES = { map: 0, polar: 0, image: 1.2, plot: 1.9 };

function legendIn(
  names: string[],
  [width, height]: number[],
  em: number,
): { rows: number; columnWidth: number; span: number } {
  const [room, widest] = [width - 2 * em, Math.max(...names.map((name) => textWidth(name.slice(0, 200), em)))];
  const wanted = widest + (LEGEND.swatch + LEGEND.gap) * em + 1;
  const mostRows = Math.max(1, Math.floor((MOST_LEGEND * height) / (LEGEND.row * em)));
  const rows = Math.min(mostRows, Math.ceil(names.length / Math.max(1, Math.floor(room / wanted))));
  const columns = Math.ceil(names.length / rows);
  const columnWidth = Math.min(wanted, room / columns);
  return { rows, columnWidth, span: columns * columnWidth - LEGEND.gap * em };
}

/** A plot fills a size that is given. Anything else keeps its shape. */
export function layOut(
  shape: Readonly<UvBox>,
  kind: keyof typeof ROOM_FOR_AXES,
  options: LayoutOptions,
  { legend: names, hasNotes }: Keys = {},
): Layout {
  const { size, bare, colorBar = true } = options;
  const spans = [shape[2] - shape[0], shape[3] - shape[1]];
  const room = Array.from(size ?? DEFAULT_SIZE);
  const em = size ? Math.max(LEAST_EM, Math.round(DEFAULT_EM * Math.min(room[0] / 1000, room[1] / 650))) : DEFAULT_EM;
  const hasMargins = !bare && Math.min(room[0] / 24, room[1] / 18) >= em;
  const legend =
    names && colorBar && hasMargins ? legendIn(names, [layOut(shape, kind, options).width, room[1]], em) : undefined;
  const key = legend ? legend.rows * LEGEND.row + 0.7 : colorBar ? MARGINS.bar : 0;
  const labels = MARGINS.labels + Math.min(1.6, ROOM_FOR_AXES[kind]);
  const ems = [
    MARGINS.side + ROOM_FOR_AXES[kind],
    MARGINS.title,
    kind === 'polar' ? 1.2 : 0,
    labels + key + (hasNotes ? MARGINS.notes : 0),
  ];
  const [side, band, headroom, below] = ems.map((margin) => (hasMargins ? Math.round(margin * em) : 0));
  const above = band + headroom;
  // Unless the size is given, a legend does not change that of the map.
  if (!size && legend) room[1] += Math.round((key - MARGINS.bar) * em);
  const inner = [room[0] - 2 * side, room[1] - above - below];
  const scale = Math.min(inner[0] / spans[0], inner[1] / spans[1]);
  const [across, up] = (size && (bare || kind === 'plot') ? inner : spans.map((span) => Math.round(span * scale))).map(
    (length) => Math.max(1, length),
  );
  const [width, height] = size
    ? room
    : [Math.max(across + 2 * side, bare ? 1 : LEAST_DEFAULT_WIDTH), up + above + below];
  const [left, bottom] = [(width - across) >> 1, below + ((height - above - below - up) >> 1)];
  const keyTop = bottom - Math.round(labels * em);
  const notes = hasNotes && hasMargins ? Math.round(keyTop - (key + 0.8) * em) : undefined;
  const layout = { width, height, window: [left, bottom, left + across, bottom + up], headroom, em, hasMargins, notes };
  if (!hasMargins || !colorBar) return layout;
  if (legend) return { ...layout, legend: { ...legend, left: Math.round((width - legend.span) / 2), top: keyTop } };
  const barWidth = Math.round(Math.min(width - 2 * side, Math.max(0.6 * across, 26 * em)));
  const barLeft = (width - barWidth) >> 1;
  return { ...layout, bar: [barLeft, keyTop - em, barLeft + barWidth, keyTop] };
}
