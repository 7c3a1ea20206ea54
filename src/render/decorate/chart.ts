// A line plot.
import type { Points } from '../../../bindings/projection.js';
import { type Line, type Path, pathOf } from '../../image/drawing/drawing.js';
import { clipToBox } from '../../map/lines/clip.js';
import type { Chart } from '../field/field.js';
import { unitsText, withUnits } from '../field/wording.js';
import type { ColorKey } from '../paint/paint.js';
import { type PaletteOptions, SHADES_ON_PAPER, paletteOfLines, sampledColors, unlikeColor } from '../paint/palette.js';
import { type RangeOptions, valueRange } from '../paint/value-range.js';
import { rangeOf } from '../paint/warped.js';
import { cellEdges, frameOfChart, plotted } from '../view/image-frame.js';
import { type View, type ViewOptions, cropped, plotView } from '../view/view.js';
import { legend } from './color-bar.js';
import { type DecorationOptions, titlesOf } from './decorate.js';
import { imageAxesDrawing } from './image-axes.js';
import { type Page, drawingOf, wholeSheet } from './page.js';
import { shareOf } from './ticks.js';

/** The share of the range that is added at an end which was not given. */
const HEADROOM = 0.04;

/**
 * The unbroken runs of a line. Of the points in one column of pixels, the first, the lowest, the highest and the last draw
 * the same as all.
 */
function runsOf(x: Float64Array, y: Float64Array, isAfterGap: (i: number) => boolean): Points[] {
  const runs: Points[] = [];
  let kept: number[] = [];
  const endRun = (): void => {
    if (kept.length > 0) runs.push([x, y].map((values) => Float64Array.from(kept, (i) => values[i])) as Points);
    kept = [];
  };
  for (let first = 0, next = 0; first < x.length; first = next) {
    next = first + 1;
    const isMissing = Number.isNaN(x[first] + y[first]);
    if (isMissing || isAfterGap(first)) endRun();
    if (isMissing) continue;
    let [lowest, highest] = [first, first];
    for (; Math.floor(x[next]) === Math.floor(x[first]) && !Number.isNaN(y[next]); next++) {
      if (y[next] < y[lowest]) lowest = next;
      if (y[next] > y[highest]) highest = next;
    }
    kept.push(...new Set([first, Math.min(lowest, highest), Math.max(lowest, highest), next - 1]));
  }
  endRun();
  return runs;
}

/** A value that has no neighbours is a dot. */
function pathsOf(runs: Points[], window: number[], thick: number): Path[] {
  const dotted = runs.map(([x, y]): Points => {
    if (x.length > 1) return [x, y];
    const ring = pathOf(
      ...[0, 1, 2, 3, 4].map((quarter): [number, number] => [
        x[0] + 0.7 * thick * Math.cos((quarter * Math.PI) / 2),
        y[0] + 0.7 * thick * Math.sin((quarter * Math.PI) / 2),
      ]),
    );
    return [ring.x, ring.y];
  });
  return clipToBox(dotted, false, window).map(([x, y]) => ({ x, y }));
}

export async function chartPage(
  chart: Chart,
  options: ViewOptions & RangeOptions & PaletteOptions & DecorationOptions,
): Promise<{ page: Page; view: View; key: ColorKey }> {
  const [whole, along] = [frameOfChart(chart), plotted(chart.x)];
  const [left, , right] = cropped(whole.box, options);
  const shown = chart.lines.map(({ values }) => values.filter((_, i) => along[i] >= left && along[i] <= right));
  const ranges = shown.filter(({ length }) => length > 0).map(rangeOf);
  const range = await valueRange(
    chart,
    {
      range: async () => [Math.min(...ranges.map(([low]) => low)), Math.max(...ranges.map(([, high]) => high))],
      survey: async (_, take) => shown.forEach(take),
    },
    options,
    false,
  );
  const scale = range.isLog ? 'log' : 'linear';
  const [low, high] = plotted({ scale, values: Float64Array.of(range.min, range.max) });
  const [below, above] = [options.min, options.max].map((end) =>
    end === undefined ? HEADROOM * high - HEADROOM * low : 0,
  );
  const box = cropped([whole.box[0], low - below, whole.box[2], high + above], options);
  const labels = [chart.x.label, withUnits(chart.quantity ?? '', options.units ?? unitsText(chart.units))];
  const names = chart.lines.length > 1 ? chart.lines.map(({ label }) => label) : undefined;
  const frame = { ...whole, box, labels, scales: [chart.x.scale, scale] as const };
  const view = plotView(chart, frame, { ...options, colorBar: names ? options.colorBar : false }, { legend: names });

  const { layout } = view;
  const inks =
    options.colors === undefined
      ? chart.lines.map((_, i) => unlikeColor(i))
      : sampledColors(options, chart.lines.length);
  const colors = inks.map((_, i) => SHADES_ON_PAPER * (i + 1) - 1);
  const toPixels = (values: Float64Array, side: number): Float64Array =>
    values.map(
      (value) =>
        layout.window[side] +
        0.5 +
        (layout.window[side + 2] - layout.window[side] - 1) * shareOf(value, box[side], box[side + 2]),
    );
  // Only times have gaps: levels and wavelengths may be as uneven as they like.
  const edges = chart.x.scale === 'linear' || chart.x.scale === 'log' ? undefined : cellEdges(along);
  const isAfterGap = (i: number): boolean => edges !== undefined && edges[2 * i] > edges[2 * i - 1];
  const [x, thick] = [toPixels(along, 0), Math.max(1, (along.length > view.pixels.width ? 0.075 : 0.11) * layout.em)];
  const lines = chart.lines.map(({ values }, i): Line => {
    const runs = runsOf(x, toPixels(plotted({ scale, values }), 1), isAfterGap);
    return { kind: 'series', color: colors[i], thick, style: 0, paths: pathsOf(runs, layout.window, thick) };
  });
  const key =
    layout.legend &&
    legend(
      layout,
      (names ?? []).map((text, i) => ({ text, color: colors[i] })),
      true,
    );
  const drawings = options.bare
    ? []
    : [imageAxesDrawing(frame, layout, Boolean(options.graticule ?? true)), ...(key ? [key.drawing] : [])];
  const sheets = [wholeSheet(layout, drawings), ...(await titlesOf(chart, layout, options))(0)];
  const page = {
    layout,
    palette: paletteOfLines(inks, options),
    frameCount: 1,
    patches: key?.patches ?? [],
    curves: drawingOf(layout, { lines }),
  };
  return { page: { ...page, sheets: async () => sheets }, view, key: { ...range, colors, beyond: [] } };
}
