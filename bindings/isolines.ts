import type { FloatArray } from '../src/core/types.js';
import { kernels } from './instance.js';
import { heapArray, heapBytes, withArena } from './memory.js';
import { shade } from './painter.js';

interface IsolineKernels {
  listSquares(bands: number, width: number, height: number, list: number): number;
  traceLevel(
    isDouble: boolean,
    values: number,
    bands: number,
    width: number,
    list: number,
    count: number,
    marks: number,
    level: number,
    value: number,
    points: number,
  ): number;
}

/** As in assembly/isolines.ts. */
const [NO_BAND, POINT_WORDS, POINTS_A_SQUARE] = [255, 3, 6];

function pathsIn(points: Float32Array, [left, bottom]: number[]): { x: Float64Array; y: Float64Array }[] {
  const paths = [];
  // The lines share one buffer, since a noisy field has thousands.
  const [x, y] = [new Float64Array(points.length / POINT_WORDS), new Float64Array(points.length / POINT_WORDS)];
  for (let i = 0, first = 0; i < x.length; i++) {
    x[i] = left + points[POINT_WORDS * i];
    y[i] = bottom + points[POINT_WORDS * i + 1];
    if (!Number.isNaN(x[i])) continue;
    paths.push({ x: x.subarray(first, i), y: y.subarray(first, i) });
    first = i + 1;
  }
  return paths;
}

/** The lines of each of the rising levels, with the middle of the first pixel at `origin`. They end where values are missing. */
export function isolines(
  values: FloatArray,
  width: number,
  levels: number[],
  origin: number[],
): ReturnType<typeof pathsIn>[] {
  const { listSquares, traceLevel } = kernels<IsolineKernels>();
  return withArena((arena) => {
    const [staged, bands, list] = [
      arena.stage(values),
      arena.allocate(values.length),
      arena.allocate(8 * values.length),
    ];
    const bins = { edges: levels, colors: Array.from({ length: levels.length + 1 }, (_, band) => band) };
    const isDouble = values.BYTES_PER_ELEMENT === 8;
    shade(
      heapArray(isDouble ? 'float64' : 'float32', staged, values.length),
      { min: 0, max: 1, top: 0, missing: NO_BAND, outside: 0, bins },
      heapBytes(bands, values.length),
    );
    const count = listSquares(bands, width, values.length / width, list);
    const [marks, points] = [
      arena.allocate(values.length + width),
      arena.allocate(4 * POINT_WORDS * POINTS_A_SQUARE * count),
    ];
    heapBytes(marks, values.length + width).fill(0);
    return levels.map((value, level) => {
      const end = traceLevel(isDouble, staged, bands, width, list, count, marks, level, value, points) >>> 0;
      return pathsIn(heapArray('float32', points, (end - points) / 4), origin);
    });
  });
}
