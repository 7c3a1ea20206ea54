import { invalid } from '../../core/errors.js';
import type { Flag } from '../../core/options.js';
import { type ColorTable, type Rgb, colorDistance, colorsOf, givenTable, parseColor } from '../../image/color-table.js';
import { loadct } from '../../image/loadct.js';
import { frozen } from '../cache.js';

export interface PaletteOptions {
  /** A name or a number for `loadct`, or a table; viridis by default. */
  colors?: string | number | ColorTable;
  /** As "#rrggbb", or "transparent". By default, missing values get a colour that is not in the table, and the background is white. */
  missingColor?: string;
  background?: string;
  bare?: Flag;
}

/** A picture's 256 colours: the levels of the data from 0 to `top`, then those with a job of their own. */
export interface Palette {
  colors: Rgb[];
  top: number;
  missing: number;
  background: number;
  /** Set if the background is clear: each colour with its opacity, for a format that has that. */
  rgba?: number[][];
}

const WHITE: Rgb = [255, 255, 255];
const BLACK: Rgb = [16, 16, 16];
const PALE: Rgb = [225, 225, 225];

/** For missing values, in order of preference: two grays, then colours for the tables that hold gray. */
const MISSING_COLORS: Rgb[] = [
  [190, 190, 190],
  [110, 110, 110],
  [214, 170, 120],
  [255, 0, 255],
];

/** Colours this far apart in RGB are told apart at a glance. */
const CLEAR_DISTANCE = 45;
/** Below this brightness, out of 255, a black line cannot be seen. */
const DARK = 42;

/** A finished picture gives up some levels for the colours at the soft edges of its lines and letters. */
const LEVELS = { bare: 254, finished: 160 };
export const SHADES_ON_PAPER = 8;
const BLENDS = [0.22, 0.45, 0.72];
const BLENDED_LEVELS = 27;

export function mix(from: Rgb, to: Rgb, share: number): Rgb {
  const part = (i: number): number => Math.round(from[i] + (to[i] - from[i]) * share);
  return [part(0), part(1), part(2)];
}

/** The colour of lines and letters on this one. */
export function inkOn([red, green, blue]: Rgb, darkest = DARK): Rgb {
  return 0.299 * red + 0.587 * green + 0.114 * blue < darkest ? PALE : BLACK;
}

/** Paper is plain, so it can have light ink as soon as that is the clearer. */
export function inkOnPaper(paper: Rgb): Rgb {
  return inkOn(paper, 110);
}

function shadesOn(paper: Rgb, ink = inkOnPaper(paper)): Rgb[] {
  return Array.from({ length: SHADES_ON_PAPER }, (_, i) => mix(paper, ink, (i + 1) / SHADES_ON_PAPER));
}

export const isClearColor = (color: string | undefined): boolean => /^(transparent|none)$/i.test(color ?? '');

/** Clear missing values make no sense on paper that is not asked for. */
export const isClear = ({ background, missingColor }: PaletteOptions): boolean =>
  isClearColor(background ?? missingColor);

const clearShades = (ink: Rgb): number[][] =>
  shadesOn(WHITE).map((_, i) => [...ink, Math.round((255 * (i + 1)) / SHADES_ON_PAPER)]);

/** The shades of ink on the paper follow the background. */
function withOpacity(palette: Palette, options: PaletteOptions): Palette {
  if (!isClear(options)) return palette;
  const [{ colors, background }, onPaper] = [palette, [[...WHITE, 0], ...clearShades(BLACK)]];
  return { ...palette, rgba: colors.map((color, i) => onPaper[i - background] ?? [...color, 255]) };
}

function standingOut(taken: Rgb[]): Rgb {
  const clearances = MISSING_COLORS.map((color) =>
    Math.min(CLEAR_DISTANCE, ...taken.map((other) => colorDistance(color, other))),
  );
  return MISSING_COLORS[clearances.indexOf(Math.max(...clearances))];
}

function spread(colors: Rgb[], count: number): Rgb[] {
  return Array.from({ length: count }, (_, i) => colors[Math.floor(((i + 0.5) * colors.length) / count)]);
}

function tableFor({ colors = 'viridis' }: PaletteOptions): Rgb[] {
  const table = typeof colors === 'object' && colors !== null ? givenTable('render', colors) : loadct(colors);
  if (!table) throw invalid('render', 'colors', 'a name, a number or { r, g, b }', colors);
  return colorsOf(table);
}

/** From one end of the table to the other. */
export function sampledColors(options: PaletteOptions, count: number): Rgb[] {
  const table = tableFor(options);
  return Array.from(
    { length: count },
    (_, i) => table[Math.round((table.length - 1) * (count > 1 ? i / (count - 1) : 0.5))],
  );
}

/** Tableau's colours, less the gray that would look missing, and then their paler twins. */
const UNLIKE =
  '1f77b4 ff7f0e 2ca02c d62728 9467bd 8c564b e377c2 bcbd22 17becf aec7e8 ffbb78 98df8a ff9896 c5b0d5 c49c94 f7b6d2 dbdb8d 9edae5'.split(
    ' ',
  );

/** For classes and lines. Past the list, hues go round by the golden angle. */
export function unlikeColor(rank: number): Rgb {
  if (rank < UNLIKE.length) return parseColor(UNLIKE[rank]) as Rgb;
  const { r, g, b } = loadct('sinebow');
  const at = Math.floor(256 * ((rank * 0.381966) % 1));
  return mix([r[at], g[at], b[at]], BLACK, [0.55, 0, 0.3][rank % 3]);
}

/** A batch asks for the same one again and again. */
let last: { key: string; palette: Palette } | undefined;

/** `swatches` take the place of the table. They share the levels evenly: see `levelOf`. */
export function makePalette(options: PaletteOptions, swatches?: Rgb[]): Palette {
  if (typeof options.colors === 'object') return newPalette(swatches ?? tableFor(options), options);
  const key = frozen(options.colors, options.missingColor, options.background, options.bare, swatches);
  return (last = last?.key === key ? last : { key, palette: newPalette(swatches ?? tableFor(options), options) })
    .palette;
}

export const levelOf = ({ top }: Palette, swatch: number, count: number): number =>
  Math.floor(((swatch + 0.5) * (top + 1)) / count);

function newPalette(table: Rgb[], options: PaletteOptions): Palette {
  const { missingColor, background, bare } = options;
  const levels = spread(table, bare ? LEVELS.bare : LEVELS.finished);
  const paper = parseColor(background ?? '') ?? WHITE;
  const missing = parseColor(missingColor ?? '') ?? standingOut([...levels, paper]);
  // A label's halo is the paper's colour, and stays opaque where the paper does not.
  const halo = isClear(options) ? [0, 0.3, 0.6].map((share) => mix(WHITE, BLACK, share)) : [];
  const edges = [
    ...shadesOn(paper),
    ...[...spread(levels, BLENDED_LEVELS - halo.length / BLENDS.length), missing].flatMap((color) =>
      BLENDS.map((share) => mix(color, inkOn(color), share)),
    ),
    ...[...halo, BLACK, PALE],
  ];
  const [top, colors] = [levels.length - 1, [...levels, missing, paper, ...(bare ? [] : edges)]];
  return withOpacity(
    { colors, top, missing: top + (isClearColor(missingColor) ? 2 : 1), background: top + 2 },
    options,
  );
}

/** How many colours of its own an image may have. */
export function roomFor({ bare }: PaletteOptions): number {
  return bare ? 256 : 256 - 1 - SHADES_ON_PAPER;
}

/** For such an image, which has no missing pixels and fills its window. */
export function paletteWith(own: Rgb[], options: PaletteOptions): Palette {
  const [paper, top] = [parseColor(options.background ?? '') ?? WHITE, own.length - 1];
  if (options.bare) return { colors: own, top, missing: 0, background: 0 };
  return withOpacity({ colors: [...own, paper, ...shadesOn(paper)], top, missing: 0, background: top + 1 }, options);
}

/** For the lines of a plot. Each has a run of shades from the paper to its own colour. */
export function paletteOfLines(inks: Rgb[], options: PaletteOptions): Palette {
  const paper = parseColor(options.background ?? '') ?? WHITE;
  const palette = paletteWith(
    inks.flatMap((ink) => shadesOn(paper, ink)),
    { ...options, bare: false },
  );
  palette.rgba?.splice(0, palette.background, ...inks.flatMap(clearShades));
  return palette;
}
