// Sets labels into contours, where they run straightest.
import { RADIANS } from '../../../bindings/projection.js';
import type { Label, Path } from '../../image/drawing/drawing.js';
import { CAP_HEIGHT, textWidth } from '../../image/drawing/font.js';
import { plainLabel } from './captions.js';

/** In the font's size: about how far apart the labels of one line are, and the least room between any two. */
const SPACING = { along: 45, around: 1.6 };
/** The least that a gap's chord may be of its length along the line. */
const LEAST_STRAIGHTNESS = 0.75;
const TRIES = 12;

/** The length of a path up to each of its points. */
export function lengthsOf({ x, y }: Path): Float64Array {
  const lengths = new Float64Array(x.length);
  for (let i = 1; i < x.length; i++)
    lengths[i] = lengths[i - 1] + Math.sqrt((x[i] - x[i - 1]) ** 2 + (y[i] - y[i - 1]) ** 2);
  return lengths;
}

/** The point at a length along a path, and the number of the first of its own points from there on. */
function pointAt({ x, y }: Path, lengths: Float64Array, length: number): [x: number, y: number, next: number] {
  let next = 1;
  for (let end = x.length - 1; next < end;) {
    const middle = (next + end) >> 1;
    if (lengths[middle] < length) next = middle + 1;
    else end = middle;
  }
  const share = (length - lengths[next - 1]) / (lengths[next] - lengths[next - 1] || 1);
  return [x[next - 1] + share * (x[next] - x[next - 1]), y[next - 1] + share * (y[next] - y[next - 1]), next];
}

function stretchOf(path: Path, lengths: Float64Array, from: number, to: number): Path {
  const [start, end] = [pointAt(path, lengths, from), pointAt(path, lengths, to)];
  const [x, y] = [path.x, path.y].map((values, side) => {
    const stretch = values.slice(start[2] - 1, end[2] + 1);
    [stretch[0], stretch[stretch.length - 1]] = [start[side], end[side]];
    return stretch;
  });
  return { x, y };
}

export class ContourLabeller {
  readonly labels: Label[] = [];
  readonly #size: number;
  readonly #isOnData: (x: number, y: number) => boolean;
  readonly #taken: { x: number; y: number; reach: number }[] = [];

  constructor(size: number, isOnData: (x: number, y: number) => boolean) {
    [this.#size, this.#isOnData] = [size, isOnData];
  }

  #isFree(x: number, y: number, reach: number): boolean {
    const margin = 0.7 * this.#size;
    const isInside = [-1, 1].every(
      (sign) => this.#isOnData(x + sign * reach, y) && this.#isOnData(x, y + sign * Math.max(margin, reach / 2)),
    );
    return (
      isInside &&
      this.#taken.every(
        (other) => Math.hypot(other.x - x, other.y - y) > other.reach + reach + SPACING.around * this.#size,
      )
    );
  }

  /** Gives the path in pieces, with a gap for each label. */
  label(path: Path, lengths: Float64Array, text: string, value: number): Path[] {
    const [size, total] = [this.#size, lengths[lengths.length - 1]];
    const reach = (textWidth(text, size) + 0.5 * size) / 2;
    if (total < Math.max(7 * reach, 6 * size)) return [path];
    const [count, ends] = [Math.max(1, Math.round(total / (SPACING.along * size))), [0]];
    for (let part = 0; part < count; part++) {
      const spots = Array.from({ length: TRIES }, (_, i) => {
        const at = reach + ((total - 2 * reach) * (part + 0.15 + (0.7 * (i + 0.5)) / TRIES)) / count;
        const [[x0, y0], [x1, y1]] = [pointAt(path, lengths, at - reach), pointAt(path, lengths, at + reach)];
        const straightness = Math.hypot(x1 - x0, y1 - y0) / (2 * reach);
        // Of spots that are about as straight, a level one reads best.
        const merit =
          straightness + (0.03 * Math.abs(x1 - x0)) / (2 * reach) - (0.01 * Math.abs(i - TRIES / 2)) / TRIES;
        return { at, straightness, merit, x: (x0 + x1) / 2, y: (y0 + y1) / 2, slope: Math.atan((y1 - y0) / (x1 - x0)) };
      });
      const spot = spots
        .sort((a, b) => b.merit - a.merit)
        .find(({ straightness, x, y }) => straightness >= LEAST_STRAIGHTNESS && this.#isFree(x, y, reach));
      if (!spot) continue;
      const [{ at, x, y, slope }, drop] = [spot, (CAP_HEIGHT * size) / 2];
      this.#taken.push({ x, y, reach });
      const label = plainLabel(text, x + drop * Math.sin(slope), y - drop * Math.cos(slope), size);
      this.labels.push({ ...label, kind: 'contour', value, orientation: -slope / RADIANS, halo: true });
      ends.push(at - reach, at + reach);
    }
    ends.push(total);
    return ends.flatMap((from, i) => (i % 2 ? [] : stretchOf(path, lengths, from, ends[i + 1])));
  }
}
