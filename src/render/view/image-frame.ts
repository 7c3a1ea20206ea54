// The axes of what is not on a map.
import type { ImageAxis, NoGeometry } from '../../geo/geometry.js';
import { impliedEdges } from '../../geo/grid-axes.js';
import type { UvBox } from '../../map/extent.js';
import type { AxisScale, Chart, PlotAxis, Spectrum } from '../field/field.js';
import { unitsText } from '../field/wording.js';

export interface ImageFrame {
  /** The coordinates at the left, bottom, right and top; on a logarithmic axis, their logarithms. */
  box: UvBox;
  /** The width over the height. */
  aspect: number;
  labels: string[];
  scales: readonly AxisScale[];
}

/** A finished picture is no thinner than this, whatever the shape of its cells. */
const MOST_ASPECT = 4;
const PLOT_ASPECT = 2.3;

function endsOf({ centers, runsDown }: ImageAxis): number[] {
  const last = centers.length - 1;
  const ends = [1.5 * centers[0] - centers[1] / 2, 1.5 * centers[last] - centers[last - 1] / 2];
  return ends.sort((a, b) => (runsDown ? b - a : a - b));
}

/** The cells are square, and the coordinates rise to the right and upward. */
export function frameOfImage({ x, y, dims }: NoGeometry, isBare: boolean): ImageFrame {
  const [[left, right], [bottom, top], aspect] = [endsOf({ ...x, runsDown: false }), endsOf(y), dims[0] / dims[1]];
  return {
    box: [left, bottom, right, top],
    aspect: isBare ? aspect : Math.max(1 / MOST_ASPECT, Math.min(MOST_ASPECT, aspect)),
    labels: [x, y].map(({ label }) =>
      label.slice(0, 400).replace(/ \((.*)\)$/, (_, units: string) => unitsText(units) && ` (${unitsText(units)})`),
    ),
    scales: ['linear', 'linear'],
  };
}

/** Values as they are laid along an axis. NaN for one that has no place on it. */
export function plotted({ scale, values }: Pick<PlotAxis, 'scale' | 'values'>): Float64Array {
  return scale === 'log' ? values.map((value) => (value > 0 ? Math.log10(value) : NaN)) : values;
}

/** For each value the two edges of its cell, which reaches halfway to its neighbours but not across a gap. */
export function cellEdges(values: Float64Array): Float64Array {
  const distinct = values
    .filter((value) => !Number.isNaN(value))
    .sort()
    .filter((value, i, all) => value !== all[i - 1]);
  const edges = distinct.length > 1 ? impliedEdges(distinct) : Float64Array.of(distinct[0] - 0.5, distinct[0] + 0.5);
  const all = new Float64Array(2 * values.length).fill(NaN);
  for (let i = 0, at = 0; i < values.length; i++) {
    if (Number.isNaN(values[i])) continue;
    while (distinct[at] < values[i]) at++;
    while (distinct[at] > values[i]) at--;
    all[2 * i] = edges[2 * at];
    all[2 * i + 1] = edges[2 * at + 1];
  }
  return all;
}

/** The least and the greatest, kept apart. */
function spanOf(...lists: Float64Array[]): [number, number] {
  let [low, high] = [Infinity, -Infinity];
  for (const list of lists)
    for (const value of list) {
      if (value < low) low = value;
      if (value > high) high = value;
    }
  return low < high ? [low, high] : low === high ? [low - 0.5, high + 0.5] : [0, 1];
}

/** The edges of the bins of each record, or of all where they do not change. Records with equal bins share one list. */
export function binEdges({ x, y, values }: Spectrum): Float64Array[] {
  const [all, bins] = [plotted(y), values.length / x.values.length];
  const edges: Float64Array[] = [];
  for (let first = 0; first < all.length; first += bins) {
    const own = all.subarray(first, first + bins);
    const isRepeat = first > 0 && own.every((value, i) => Object.is(value, all[first - bins + i]));
    edges.push(isRepeat ? edges[edges.length - 1] : cellEdges(own));
  }
  return edges;
}

export function frameOfSpectrum(spectrum: Spectrum): ImageFrame {
  const { x, y } = spectrum;
  const [[left, right], [low, high]] = [
    spanOf(cellEdges(plotted(x))),
    spanOf(
      Float64Array.from(
        [...new Set(binEdges(spectrum))].flatMap((edges) => (edges.every(Number.isNaN) ? [] : spanOf(edges))),
      ),
    ),
  ];
  const box: UvBox = y.runsDown ? [left, high, right, low] : [left, low, right, high];
  return { box, aspect: PLOT_ASPECT, labels: [x.label, y.label], scales: [x.scale, y.scale] };
}

/** Its y is still to be found, from the values that show. */
export function frameOfChart({ x }: Chart): ImageFrame {
  const [left, right] = spanOf(plotted(x));
  return { box: [left, 0, right, 1], aspect: PLOT_ASPECT, labels: [x.label, ''], scales: [x.scale, 'linear'] };
}
