// The third step: from the values to the colour of each pixel of the view.
import { type Bins, paintMeans } from '../../../bindings/painter.js';
import type { Flag } from '../../core/options.js';
import type { FloatArray } from '../../core/types.js';
import type { Lease } from '../cache.js';
import type { Field, Surface } from '../field/field.js';
import type { View } from '../view/view.js';
import { bandEdges } from './bands.js';
import type { ValueClass } from './classes.js';
import { indexColors } from './own-colors.js';
import { type Palette, type PaletteOptions, levelOf, makePalette, sampledColors, unlikeColor } from './palette.js';
import type { SamplingChoice } from './sampling.js';
import { warp } from './surfaces.js';
import { type RangeOptions, type ValueRange, valueRange } from './value-range.js';
import type { Warped } from './warped.js';

export interface PaintOptions extends PaletteOptions, RangeOptions, SamplingChoice {
  /** Fills bands in place of a ramp: so many between round values, or those between the values that are listed. */
  levels?: number | ArrayLike<number>;
  limit?: ArrayLike<number>;
  contour?: Flag | string;
}

/** What the colours mean. Colours are indices of the palette. */
export interface ColorKey extends ValueRange {
  /** Those along the bar, which are bands if there are edges. */
  colors: number[];
  edges?: number[];
  /** Those of the values below and above the bar, where there are any. */
  beyond: (number | undefined)[];
}

/** Frames of colour indices. Their first row is the bottom one. */
export interface Raster {
  width: number;
  height: number;
  frameCount: number;
  palette: Palette;
  /** The true colours, as 0xrrggbb, of a box in which the indices only come near them. */
  inset?: { left: number; bottom: number; width: number; indices: Uint8Array; colors: Int32Array };
  /** The caller may hand the result to `returnBytes`. */
  indexed(frame: number): Promise<Uint8Array>;
}

export interface Picture extends Raster {
  key: ColorKey;
  /** Set where its own contours can be traced through the same values. */
  shared?: Warped;
}

/** The physical value at each pixel of the first frame, from the bottom row up; NaN where there is none. */
export async function warpValues(
  surface: Surface,
  view: View,
  options: SamplingChoice,
  lease: Lease,
): Promise<FloatArray> {
  return (await (await warp(surface, view, { ...options, ranging: 'none' }, lease)).means(0)).values;
}

async function paintOwnColors(
  field: Field,
  colorOf: (value: number) => number,
  view: View,
  options: PaintOptions,
  lease: Lease,
): Promise<Picture> {
  const [{ width, height }, values] = [view.pixels, await warpValues(field, view, { resample: 'nearest' }, lease)];
  const { palette, indices, exact } = indexColors(Int32Array.from(values, colorOf), options);
  return {
    ...{ width, height, frameCount: 1, palette, key: { min: 0, max: 255, isLog: false, colors: [], beyond: [] } },
    indexed: async () => indices.slice(),
    inset: exact && { left: 0, bottom: 0, width, indices, colors: exact },
  };
}

interface Coloring {
  palette: Palette;
  key: ColorKey;
  bins?: Bins;
}

function beyondOf({ min, max, extremes = [min, max] }: ValueRange, under: number, over: number): ColorKey['beyond'] {
  // A value in single precision may lie a hair past the number that it stands for.
  return [
    extremes[0] < Math.min(min, Math.fround(min)) ? under : undefined,
    extremes[1] > Math.max(max, Math.fround(max)) ? over : undefined,
  ];
}

function withoutNegatives(bins: Bins, { isLog }: ValueRange, { missing }: Palette): Bins {
  return isLog ? { edges: [Number.MIN_VALUE, ...bins.edges], colors: [missing, ...bins.colors] } : bins;
}

function ramp(range: ValueRange, options: PaintOptions): Coloring {
  const palette = makePalette(options);
  const colors = Array.from({ length: palette.top + 1 }, (_, level) => level);
  const key = { ...range, colors, beyond: beyondOf(range, 0, palette.top) };
  if (!range.isLog) return { palette, key };
  const [low, high] = [range.min, range.max].map(Math.log10);
  const edges = colors.slice(1).map((level) => 10 ** (low + ((high - low) * level) / colors.length));
  return { palette, key, bins: withoutNegatives({ edges, colors }, range, palette) };
}

/** An end that values could pass keeps a colour for them even where none do, so that the pictures of a batch compare. */
function bands(found: ValueRange, levels: number | ArrayLike<number>, options: PaintOptions): Coloring {
  const isFixed = [options.min, options.max].map((end) => end !== undefined);
  const edges = typeof levels === 'number' ? bandEdges(found, levels, isFixed) : Array.from(levels);
  const range = { ...found, min: edges[0], max: edges[edges.length - 1] };
  const [under, over] = isFixed.map((fixed) => Number(fixed || /robust/.test(options.range ?? '')));
  const count = edges.length - 1 + under + over;
  const palette = makePalette(options, sampledColors(options, count));
  const all = Array.from({ length: count }, (_, swatch) => levelOf(palette, swatch, count));
  // The top edge belongs to the band below it.
  const past = range.max + Math.max(Math.abs(range.max) * 2 ** -23, Number.MIN_VALUE);
  const bins = { edges: edges.with(-1, past).slice(1 - under, over ? undefined : -1), colors: all };
  const key = {
    ...range,
    edges,
    colors: all.slice(under, count - over),
    beyond: beyondOf(range, all[0], all[count - 1]),
  };
  return { palette, key, bins: withoutNegatives(bins, range, palette) };
}

function classColors(classes: ValueClass[], options: PaintOptions): Coloring {
  const swatches =
    options.colors === undefined
      ? classes.map(({ rank }) => unlikeColor(rank))
      : sampledColors(options, classes.length);
  const palette = makePalette(options, swatches);
  const [colors, values] = [
    classes.map((_, i) => levelOf(palette, i, classes.length)),
    classes.map(({ value }) => value),
  ];
  const key = { min: values[0], max: values[values.length - 1], isLog: false, colors, beyond: [] };
  return { palette, key, bins: { edges: values.slice(1).map((value, i) => (value + values[i]) / 2), colors } };
}

export async function paint(
  surface: Surface,
  view: View,
  given: PaintOptions,
  lease: Lease,
  classes?: ValueClass[],
): Promise<Picture> {
  if (surface.kind === 'field' && surface.colorOf) return paintOwnColors(surface, surface.colorOf, view, given, lease);
  const { levels } = given;
  const options = typeof levels === 'object' ? { ...given, min: levels[0], max: levels[levels.length - 1] } : given;
  const [isFree, hasBar] = [options.min === undefined || options.max === undefined, view.layout.bar !== undefined];
  const ranging = classes ? 'none' : isFree ? 'all' : hasBar ? 'shown' : 'none';
  const warped = await warp(surface, view, { ...options, ranging }, lease);
  const range = classes ? undefined : await valueRange(surface, warped, options, hasBar);
  const { palette, key, bins } = !range
    ? classColors(classes as ValueClass[], options)
    : levels === undefined
      ? ramp(range, options)
      : bands(range, levels, options);
  const isSmooth =
    surface.kind === 'spectrum' ||
    (!surface.contour && !surface.isDiscrete && surface.geometry.dims.length > 1 && options.resample !== 'nearest');
  const sharesValues = options.contour && isSmooth;
  const shading = {
    min: key.min,
    max: key.max,
    bins,
    top: palette.top,
    missing: palette.missing,
    outside: palette.background,
  };
  return {
    ...{ width: view.pixels.width, height: view.pixels.height, frameCount: surface.frameCount, palette, key },
    indexed: async (frame) =>
      sharesValues ? paintMeans(await warped.means(frame), shading) : warped.levels(frame, shading),
    shared: sharesValues ? warped : undefined,
  };
}
