// A spectrogram's pixels. Each takes the mean of the cells whose middles it holds, or else the cell that holds its own.
import type { Means } from '../../../bindings/cover.js';
import type { PixelGrid } from '../../../bindings/warp.js';
import { allocate } from '../../core/types.js';
import type { Spectrum } from '../field/field.js';
import { binEdges, cellEdges, plotted } from '../view/image-frame.js';

/** For each cell, its first pixel and the one past its last. `first` and `step` are those of the pixels' centres. */
function spansOf(edges: Float64Array, first: number, step: number, count: number): Int32Array {
  const spans = new Int32Array(edges.length);
  for (let i = 0; i < edges.length; i += 2) {
    const [a, b] = [(edges[i] - first) / step, (edges[i + 1] - first) / step];
    const isThin = Math.ceil(a) === Math.ceil(b);
    const start = isThin ? Math.round((a + b) / 2) : Math.ceil(Math.min(a, b));
    spans[i] = Math.max(0, Math.min(count, start));
    spans[i + 1] = Math.max(0, Math.min(count, isThin ? start + 1 : Math.ceil(Math.max(a, b))));
  }
  return spans;
}

export function spectrogramMeans(spectrum: Spectrum, { width, height, u0, v0, du, dv }: PixelGrid): Means {
  const [records, edges] = [spectrum.x.values.length, binEdges(spectrum)];
  const [bins, columns] = [spectrum.values.length / records, spansOf(cellEdges(plotted(spectrum.x)), u0, du, width)];
  const [values, counts] = [
    allocate('render', 'float64', width * height),
    allocate('render', 'uint32', width * height),
  ];
  const isOutside = allocate('render', 'uint8', width * height).fill(1);
  const edgesOf = (record: number): Float64Array => edges[record % edges.length];
  const [sums, good] = [new Float64Array(bins), new Uint32Array(bins)];
  for (let record = 0; record < records; record++) {
    const [left, right] = [columns[2 * record], columns[2 * record + 1]];
    if (left === right) continue;
    for (let bin = 0; bin < bins; bin++) {
      const value = spectrum.values[record * bins + bin];
      if (Number.isNaN(value)) continue;
      sums[bin] += value;
      good[bin]++;
    }
    // A day of records is a hundred to a column, and they are spread over the rows only once.
    if (
      columns[2 * record + 2] === left &&
      columns[2 * record + 3] === right &&
      edgesOf(record + 1) === edgesOf(record)
    )
      continue;
    const rows = spansOf(edgesOf(record), v0, dv, height);
    for (let bin = 0; bin < bins; bin++) {
      for (let row = rows[2 * bin]; row < rows[2 * bin + 1]; row++) {
        for (let pixel = row * width + left; pixel < row * width + right; pixel++) {
          values[pixel] += sums[bin];
          counts[pixel] += good[bin];
          isOutside[pixel] = 0;
        }
      }
    }
    sums.fill(0);
    good.fill(0);
  }
  for (let pixel = 0; pixel < values.length; pixel++) values[pixel] /= counts[pixel];
  return { values, isOutside };
}
