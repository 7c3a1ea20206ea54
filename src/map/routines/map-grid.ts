import type { GeoBox } from '../../../bindings/projection.js';
import { type Rules, checkOptions } from '../../core/options.js';
import { type Drawing, FONT_SIZE, type Label } from '../../image/drawing/drawing.js';
import { type LabelledLine, drawBoxAxes } from '../lines/box-axes.js';
import { GRID_RULES, type GridOptions, HORIZON_RULES, type HorizonOptions } from '../decoration-options.js';
import { boxOfLimit } from '../geo-box.js';
import { type Family, familyOf, usualLongitude } from '../lines/graticule.js';
import { projectGlobe, projectGridLines, projectOutline } from '../lines/project.js';
import { type Place, straightLine } from '../lines/trace.js';
import { PLACEMENT_RULES, type PlacementOptions, Sketch, type ViewAndOptions, splitViewAndOptions } from '../sketch.js';
import { unitsPerPixel } from '../view.js';

/** The options of `mapGrid`. */
export type MapGridOptions = GridOptions & PlacementOptions;
/** The options of `mapHorizon`. */
export type MapHorizonOptions = HorizonOptions & PlacementOptions;

const RULES: Rules<MapGridOptions> = { ...GRID_RULES, ...PLACEMENT_RULES };

/** In degrees. A stretch of a line that shows only between two vertices this far apart would be missed. */
const VERTEX_SPACING = 2;
const LEAST_STRETCHES = 32;
const MOST_STRETCHES = 20000;

function drawHorizon(sketch: Sketch, { fill, color = 'foreground', linestyle = 0, thick = 1 }: HorizonOptions): void {
  const { map, precision, drawing } = sketch;
  if (fill) drawing.fills.push({ kind: 'horizon', color, rings: sketch.toPaths(projectGlobe(map, precision), true) });
  else
    drawing.lines.push({
      kind: 'horizon',
      color,
      thick,
      style: linestyle,
      paths: sketch.toPaths(projectOutline(map, precision)),
    });
}

/** What the default spacing is made for: the limit with any pole in it, a close view, or else the globe. */
function extentOf(sketch: Sketch): GeoBox {
  const { limit } = sketch.view;
  if (!limit) return sketch.region();
  const box = boxOfLimit('mapGrid', limit);
  return box.south === -90 || box.north === 90 ? { ...box, east: box.west + 360 } : box;
}

/** Where two meridians are a whole turn apart, each keeps to its own side of a cut: the western to the east side. */
function sidesOf(values: number[]): number[] {
  const all = new Set(values);
  return values.map((value) => (all.has(value + 360) ? 1 : all.has(value - 360) ? -1 : 0));
}

function traceFamily(
  sketch: Sketch,
  axis: 0 | 1,
  family: Family,
  [from, to]: number[],
  options: GridOptions,
): LabelledLine[] {
  const { color = 'foreground', glinestyle = 1, glinethick = 1, charsize = 1, orientation = 0 } = options;
  const spacing = Math.min(VERTEX_SPACING, options.increment ?? Infinity);
  const count = Math.min(MOST_STRETCHES, Math.max(LEAST_STRETCHES, Math.ceil((to - from) / spacing)));
  const members = family.lines.filter(({ value }) => axis === 0 || Math.abs(value) < 90);
  const values = members.map(({ value }) => value);
  const at = (value: number, along: number): Place => (axis === 0 ? [value, along] : [along, value]);
  const lines = values.map((value) => straightLine(at(value, from), at(value, to), count));
  const tolerance = sketch.precision.tolerance / (options.increment ? Math.max(1, VERTEX_SPACING / spacing) : 1);
  const traced = projectGridLines(sketch.map, lines, axis, axis === 0 ? sidesOf(values) : [], {
    ...sketch.precision,
    tolerance,
  });
  const [kind, align = 0.5] = axis === 0 ? ['meridian', options.lonalign] : ['parallel', options.latalign];
  return members.map(({ value, text }, i) => ({
    line: { kind, value, color, thick: glinethick, style: glinestyle, paths: sketch.toPaths(traced[i]) },
    label:
      text === undefined ? undefined : { kind, value, color, text, align, orientation, size: FONT_SIZE * charsize },
  }));
}

/** The labels that fall in the window, each where its line crosses `along`. */
export function placeLabels(sketch: Sketch, axis: 0 | 1, members: LabelledLine[], along: number): Label[] {
  const labels = members.flatMap(({ line, label }) => (label && line.paths.length > 0 ? [label] : []));
  const values = Float64Array.from(labels, ({ value }) => value as number);
  const others = values.map(() => along);
  const [x, y] = sketch.pixelsOf(axis === 0 ? [values, others] : [others, values]);
  return labels.map((label, i) => ({ ...label, x: x[i], y: y[i] })).filter(({ x }) => !Number.isNaN(x));
}

/** The meridians, then the parallels. */
export function traceGraticule(sketch: Sketch, options: GridOptions): LabelledLine[][] {
  const extent = extentOf(sketch);
  const reach = sketch.reach();
  // Round the whole globe, lines run from seam to seam. Meridians keep their usual numbers.
  const isRound = reach.east - reach.west >= 360 - 1e-9;
  const middle = isRound ? 0 : usualLongitude((reach.west + reach.east) / 2) - (reach.west + reach.east) / 2;
  const shown = isRound
    ? { ...reach, west: -180, east: 180 }
    : { ...reach, west: reach.west + middle, east: reach.east + middle };
  const [meridians, parallels] = (['lon', 'lat'] as const).map((axis) => familyOf(axis, extent, shown, options));
  const { centerLongitude } = sketch.map;
  const round =
    meridians.span[1] - meridians.span[0] >= 360 ? [centerLongitude - 180, centerLongitude + 180] : meridians.span;
  return [
    traceFamily(sketch, 0, meridians, parallels.span, options),
    traceFamily(sketch, 1, parallels, round, options),
  ];
}

/** FIXED_MAP_GRID and MAP_GRID: meridians, parallels and their labels, for `drawOnImage` or `drawingToSvg`. */
export function fixedMapGrid(...args: ViewAndOptions<MapGridOptions>): Drawing {
  const [view, options] = splitViewAndOptions(args);
  checkOptions('mapGrid', options, RULES);
  const sketch = new Sketch('mapGrid', view, options);
  const { color = 'foreground', fillColor = color } = options;
  if (options.fillHorizon) drawHorizon(sketch, { fill: true, color: fillColor });
  const families = traceGraticule(sketch, options);
  if (!options.noGrid) sketch.drawing.lines.push(...families.flat().map(({ line }) => line));
  if (options.horizon) drawHorizon(sketch, { color });
  if (options.boxAxes) {
    const thick = (Number(options.boxAxes) * sketch.view.pixelsPerCm) / 10 / unitsPerPixel(sketch.view);
    drawBoxAxes(sketch, families, thick, color);
  } else {
    const { limit, center } = sketch.view;
    const box = limit && boxOfLimit('mapGrid', limit);
    const {
      lonlab = box ? (box.south + box.north) / 2 : middleLatitude(center[0]),
      latlab = box ? (box.west + box.east) / 2 : center[1],
    } = options;
    sketch.drawing.labels.push(
      ...placeLabels(sketch, 0, families[0], lonlab),
      ...placeLabels(sketch, 1, families[1], latlab),
    );
  }
  return sketch.finish();
}

/** At a pole all the meridians' labels would lie on one another. */
function middleLatitude(centerLatitude: number): number {
  return Math.abs(centerLatitude) < 85 ? centerLatitude : Math.sign(centerLatitude) * 60;
}

/** MAP_HORIZON: the outline of the map, or with `fill` its whole area. */
export function mapHorizon(...args: ViewAndOptions<MapHorizonOptions>): Drawing {
  const [view, options] = splitViewAndOptions(args);
  checkOptions('mapHorizon', options, { ...HORIZON_RULES, ...PLACEMENT_RULES });
  const sketch = new Sketch('mapHorizon', view, options);
  drawHorizon(sketch, options);
  return sketch.finish();
}
