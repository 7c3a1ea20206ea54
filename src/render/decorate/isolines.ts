// Contours through a raster of values, by marching squares.
import { shade } from '../../../bindings/painter.js';
import { type FloatArray, allocate } from '../../core/types.js';
import type { Path } from '../../image/drawing/drawing.js';

const NO_BAND = 255;
/** In pixels. */
const TOLERANCE = 0.15;

/** Drops the points that lie within the tolerance of the line without them, by Douglas and Peucker's method. */
function simplified(x: number[], y: number[]): Path {
  const isKept = new Uint8Array(x.length);
  isKept[0] = isKept[x.length - 1] = 1;
  for (const ends = [0, x.length - 1]; ends.length > 0;) {
    const last = ends.pop() as number;
    const first = ends.pop() as number;
    const dx = x[last] - x[first];
    const dy = y[last] - y[first];
    const perLength = 1 / (dx * dx + dy * dy || 1);
    let farthest = -1;
    for (let i = first + 1, most = TOLERANCE ** 2; i < last; i++) {
      const share = Math.max(0, Math.min(1, ((x[i] - x[first]) * dx + (y[i] - y[first]) * dy) * perLength));
      const away = (x[i] - x[first] - share * dx) ** 2 + (y[i] - y[first] - share * dy) ** 2;
      if (away <= most) continue;
      most = away;
      farthest = i;
    }
    if (farthest < 0) continue;
    isKept[farthest] = 1;
    ends.push(first, farthest, farthest, last);
  }
  return { x: Float64Array.from(x.filter((_, i) => isKept[i])), y: Float64Array.from(y.filter((_, i) => isKept[i])) };
}

/** For each level, the squares that it crosses. A square is numbered as its lower left pixel is. */
function crossedSquares(bands: Uint8Array, width: number, count: number): number[][] {
  const squares = Array.from({ length: count }, (): number[] => []);
  for (let first = 0; first < bands.length - width; first += width) {
    for (let at = first, end = first + width - 1; at < end; at++) {
      const a = bands[at];
      const b = bands[at + 1];
      const c = bands[at + width];
      const d = bands[at + width + 1];
      if (((a ^ b) | (a ^ c) | (a ^ d)) === 0) continue;
      const highest = Math.max(a, b, c, d);
      if (highest !== NO_BAND) for (let level = Math.min(a, b, c, d); level < highest; level++) squares[level].push(at);
    }
  }
  return squares;
}

/**
 * The lines of each of the rising levels, with the middle of the first pixel at `origin`. They end where values are missing.
 * A square's corners and sides are numbered anticlockwise: side i runs from corner i, and the first is the lower left.
 */
export function isolines(values: FloatArray, width: number, levels: number[], origin: number[]): Path[][] {
  const bands = allocate('render', 'uint8', values.length);
  const colors = Array.from({ length: levels.length + 1 }, (_, band) => band);
  shade(values, { min: 0, max: 1, top: 0, missing: NO_BAND, outside: 0, bins: { edges: levels, colors } }, bands);
  const [corners, neighbours] = [
    [0, 1, width + 1, width, 0],
    [-width, 1, width, -1],
  ];
  // For each square, a bit that says that this level crosses it, and one for each side that has been passed.
  const [marks, CROSSED] = [allocate('render', 'uint8', values.length), 16];

  return crossedSquares(bands, width, levels.length).map((squares, level) => {
    const isCut = (square: number, side: number): boolean =>
      bands[square + corners[side]] > level !== bands[square + corners[side + 1]] > level;
    const exitOf = (square: number, entry: number): number => {
      const next = (entry + 1) & 3;
      const last = (entry + 3) & 3;
      if (!isCut(square, next)) return isCut(square, last) ? last : entry ^ 2;
      if (!isCut(square, last)) return next;
      // At a saddle, the line cuts off the corners that differ from the middle.
      const middle = (values[square] + values[square + 1] + values[square + width] + values[square + width + 1]) / 4;
      return bands[square + corners[next]] > level !== middle >= levels[level] ? next : last;
    };
    const trace = (start: number, firstSide: number): Path => {
      const [x, y]: number[][] = [[], []];
      const addPoint = (square: number, side: number): void => {
        const from = square + corners[side];
        const share = Math.max(
          0,
          Math.min(1, (levels[level] - values[from]) / (values[square + corners[side + 1]] - values[from])),
        );
        x.push(origin[0] + (from % width) + (side === 0 ? share : side === 2 ? -share : 0));
        y.push(origin[1] + Math.floor(from / width) + (side === 1 ? share : side === 3 ? -share : 0));
        marks[square] |= 1 << side;
      };
      addPoint(start, firstSide);
      for (let square = start, entry = firstSide; ;) {
        const exit = exitOf(square, entry);
        addPoint(square, exit);
        square += neighbours[exit];
        entry = exit ^ 2;
        if ((marks[square] & (CROSSED | (1 << entry))) !== CROSSED) return simplified(x, y);
        marks[square] |= 1 << entry;
      }
    };
    for (const square of squares) marks[square] = CROSSED;
    const paths: Path[] = [];
    // Open lines go first, from their ends. All that is then left is closed.
    for (const needsEnd of [true, false])
      for (const square of squares)
        for (let side = 0; side < 4; side++)
          if (
            !(marks[square] & (1 << side)) &&
            isCut(square, side) &&
            !(needsEnd && marks[square + neighbours[side]] & CROSSED)
          )
            paths.push(trace(square, side));
    for (const square of squares) marks[square] = 0;
    return paths;
  });
}
