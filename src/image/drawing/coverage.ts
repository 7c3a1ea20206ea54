// How much of each pixel a shape covers. Pixel (i, j) spans from i to i + 1 and from j to j + 1.
import { CoveragePlane } from '../../../bindings/strokes.js';
import type { Path } from './drawing.js';

/** Takes a pixel's index and its coverage, from 1 to 255. */
export type Brush = (pixel: number, alpha: number) => void;

/** Gathers shapes of one colour, keeping the greatest coverage of each pixel, so that joints are not painted twice. */
export class Coverage extends CoveragePlane {
  readonly #width: number;
  readonly #height: number;
  #changes = new Float32Array(1 << 10);

  constructor(width: number, height: number) {
    super(width, height);
    this.#width = width;
    this.#height = height;
  }

  /** `dashes` are the lengths of dashes and gaps in turn; none for a solid line. */
  stroke({ x, y }: Path, thick: number, dashes: readonly number[] = []): void {
    if (dashes.length === 0) return this.path(x, y, thick, 0);
    let [dash, left] = [0, dashes[0]];
    for (let i = 1; i < x.length; i++) {
      const [dx, dy] = [x[i] - x[i - 1], y[i] - y[i - 1]];
      const length = Math.sqrt(dx * dx + dy * dy);
      for (let done = 0; done < length;) {
        const end = Math.min(length, done + left);
        const [from, to] = [done / length, end / length];
        if (dash % 2 === 0)
          this.segment(x[i - 1] + dx * from, y[i - 1] + dy * from, x[i - 1] + dx * to, y[i - 1] + dy * to, thick);
        left -= end - done;
        done = end;
        if (end < length) left = dashes[++dash % dashes.length];
      }
    }
  }

  /**
   * Each edge adds, to the cells that it crosses, the change that it makes to the area on their right. A running sum
   * along each row then gives the winding number, with exact fractions at the edges.
   */
  fill(rings: readonly Path[], isEvenOdd: boolean): void {
    let [left, bottom, right, top] = [Infinity, Infinity, -Infinity, -Infinity];
    for (const { x, y } of rings) {
      for (let i = 0; i < x.length; i++) {
        left = Math.min(left, x[i]);
        right = Math.max(right, x[i]);
        bottom = Math.min(bottom, y[i]);
        top = Math.max(top, y[i]);
      }
    }
    [left, bottom] = [Math.max(0, Math.floor(left)), Math.max(0, Math.floor(bottom))];
    const [columns, rows] = [
      Math.min(this.#width, Math.ceil(right)) - left,
      Math.min(this.#height, Math.ceil(top)) - bottom,
    ];
    if (!(columns > 0 && rows > 0)) return;
    if (this.#changes.length < (columns + 2) * rows) this.#changes = new Float32Array((columns + 2) * rows);
    const changes = this.#changes.fill(0, 0, (columns + 2) * rows);
    for (const { x, y } of rings) {
      for (let i = 0, before = x.length - 1; i < x.length; before = i++) {
        addEdge(changes, columns, rows, x[before] - left, y[before] - bottom, x[i] - left, y[i] - bottom);
      }
    }
    const { bytes, stride } = this;
    for (let row = 0; row < rows; row++) {
      for (let column = 0, winding = 0; column < columns; column++) {
        winding += changes[row * (columns + 2) + column];
        const share = Math.abs(isEvenOdd ? winding - 2 * Math.round(winding / 2) : winding);
        const at = (bottom + row) * stride + left + column;
        bytes[at] = Math.max(bytes[at], share >= 1 ? 255 : (share * 255 + 0.5) | 0);
      }
    }
    this.touch([left, bottom, left + columns - 1, bottom + rows - 1]);
  }
}

function addEdge(
  changes: Float32Array,
  columns: number,
  rows: number,
  x0: number,
  y0: number,
  x1: number,
  y1: number,
): void {
  if (y0 === y1) return;
  const slope = (x1 - x0) / (y1 - y0);
  const low = Math.max(0, Math.min(y0, y1));
  const high = Math.min(rows, Math.max(y0, y1));
  for (let row = Math.floor(low); row < high; row++) {
    const enter = Math.max(row, low);
    const leave = Math.min(row + 1, high);
    const rise = y1 > y0 ? leave - enter : enter - leave;
    const first = Math.min(columns, Math.max(0, x0 + (enter - y0) * slope));
    const last = Math.min(columns, Math.max(0, x0 + (leave - y0) * slope));
    const from = Math.min(first, last);
    const to = Math.max(first, last);
    for (let column = Math.floor(from); column === Math.floor(from) || column < to; column++) {
      const start = Math.max(from, column);
      const end = Math.min(to, column + 1);
      const part = from === to ? rise : (rise * (end - start)) / (to - from);
      const passed = (start + end) / 2 - column;
      changes[row * (columns + 2) + column] += part * (1 - passed);
      changes[row * (columns + 2) + column + 1] += part * passed;
    }
  }
}
