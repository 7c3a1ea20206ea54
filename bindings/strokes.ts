import { kernels } from './instance.js';
import { Arena, heapArray, heapBytes } from './memory.js';

interface StrokeKernels {
  strokeSegment(plane: number, x0: number, y0: number, x1: number, y1: number, thick: number): void;
  strokePath(plane: number, xs: number, ys: number, count: number, thick: number, least: number): void;
  takeCovered(plane: number, list: number, most: number): number;
}

/** Where the box is in `Plane` of assembly/strokes.ts, in words. */
const BOX = 4;
const [BATCH_POINTS, BATCH_PIXELS] = [4096, 4096];

/** How much of each pixel the shapes so far cover at most, from 0 to 255. */
export class CoveragePlane {
  /** Row by row, `stride` apart. Whoever writes here calls `touch`. */
  readonly bytes: Uint8Array;
  readonly stride: number;
  readonly #arena = new Arena();
  readonly #kernels = kernels<StrokeKernels>();
  readonly #fields: Int32Array;
  readonly #points: Float64Array;
  readonly #list: Uint32Array;

  constructor(width: number, height: number) {
    this.stride = width + 4;
    const [fields, points, list] = [32, 16 * BATCH_POINTS, 8 * (BATCH_PIXELS + width)];
    const start = this.#arena.allocate(fields + points + list + this.stride * height);
    this.#fields = heapArray('int32', start, fields / 4);
    this.#points = heapArray('float64', start + fields, points / 8);
    this.#list = heapArray('uint32', start + fields + points, list / 4);
    this.bytes = heapBytes(start + fields + points + list, this.stride * height).fill(0);
    this.#fields.set([this.bytes.byteOffset, width, height, this.stride, width, height, -1, -1]);
  }

  /** The box has its ends. */
  touch(box: number[]): void {
    for (const [side, edge] of box.entries())
      this.#fields[BOX + side] = (side < 2 ? Math.min : Math.max)(this.#fields[BOX + side], edge);
  }

  segment(x0: number, y0: number, x1: number, y1: number, thick: number): void {
    this.#kernels.strokeSegment(this.#fields.byteOffset, x0, y0, x1, y1, thick);
  }

  /** Steps shorter than `least` are joined. */
  path(x: Float64Array, y: Float64Array, thick: number, least: number): void {
    const points = this.#points;
    for (let first = 0; first < x.length - 1; first += BATCH_POINTS - 1) {
      const count = Math.min(BATCH_POINTS, x.length - first);
      for (let i = 0; i < count; i++) {
        points[i] = x[first + i];
        points[BATCH_POINTS + i] = y[first + i];
      }
      this.#kernels.strokePath(
        this.#fields.byteOffset,
        points.byteOffset,
        points.byteOffset + 8 * BATCH_POINTS,
        count,
        thick,
        least,
      );
    }
  }

  /** Hands over each pixel that is covered, and starts afresh. */
  flush(brush: (pixel: number, alpha: number) => void): void {
    const [fields, list] = [this.#fields, this.#list];
    for (let count = BATCH_PIXELS; count >= BATCH_PIXELS;) {
      count = this.#kernels.takeCovered(fields.byteOffset, list.byteOffset, BATCH_PIXELS);
      for (let i = 0; i < 2 * count; i += 2) brush(list[i], list[i + 1]);
    }
    fields.set([fields[1], fields[2], -1, -1], BOX);
  }

  dispose(): void {
    this.#arena.dispose();
  }
}
