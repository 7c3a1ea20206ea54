// Contours through a raster, by marching squares. Each pixel has the number of its band, so that most of the raster is
// passed sixteen squares at a time. A square is numbered as its lower left pixel is. Its corners and sides are numbered
// anticlockwise from there, and side i runs from corner i.
import { floatAt } from './colors';

const NO_BAND: u32 = 255;
/** In a square's mark: the level crosses it. The four bits below say which sides have been passed. */
const CROSSED: u32 = 16;
/** In pixels. */
const TOLERANCE: f32 = 0.15;
/** The x, the y, and a word that says whether the point is kept. */
const POINT_BYTES: usize = 12;

/** @inline */
function cornerOf(side: u32, width: u32): u32 {
  return (((side + 1) >> 1) & 1) + (side & 2 ? width : 0);
}

/** @inline */
function neighbourOf(square: u32, side: u32, width: u32): u32 {
  return square + (side & 1 ? 2 - side : (side - 1) * width);
}

/** Whether the level runs between the ends of a side. @inline */
function isCut(bands: usize, square: u32, side: u32, width: u32, level: u32): bool {
  return (
    <u32>load<u8>(bands + square + cornerOf(side, width)) > level !=
    <u32>load<u8>(bands + square + cornerOf(side + 1, width)) > level
  );
}

/** Lists the squares whose corners all have values, and are not in one band: their numbers, and their lowest and highest bands. */
export function listSquares(bands: usize, width: u32, height: u32, list: usize): u32 {
  let count: u32 = 0;
  for (let row: u32 = 0; row + 1 < height; row++) {
    for (let first = row * width, end = first + width - 1; first < end; first += 16) {
      const a = v128.load(bands + first);
      const b = v128.load(bands + first, 1);
      const c = v128.load(bands + first + width);
      const d = v128.load(bands + first + width, 1);
      const lowest = i8x16.min_u(i8x16.min_u(a, b), i8x16.min_u(c, d));
      const highest = i8x16.max_u(i8x16.max_u(a, b), i8x16.max_u(c, d));
      let lanes = <u32>i8x16.bitmask(i8x16.ne(lowest, highest) & i8x16.ne(highest, i8x16.splat(<i8>NO_BAND)));
      if (end - first < 16) lanes &= (1 << (end - first)) - 1;
      for (; lanes; lanes &= lanes - 1, count++) {
        const lane = i8x16.splat(<i8>ctz(lanes));
        store<u32>(list + 8 * count, first + ctz(lanes));
        store<u8>(list + 8 * count, i8x16.extract_lane_u(i8x16.swizzle(lowest, lane), 0), 4);
        store<u8>(list + 8 * count, i8x16.extract_lane_u(i8x16.swizzle(highest, lane), 0), 5);
      }
    }
  }
  return count;
}

/** Douglas and Peucker's method, in place, with the kept points for its stack. Gives the new end. */
function simplify(start: usize, end: usize): usize {
  store<u32>(end - POINT_BYTES, 1, 8);
  let kept = start;
  for (let from = start; from < end - POINT_BYTES;) {
    let to = from + POINT_BYTES;
    while (!load<u32>(to, 8)) to += POINT_BYTES;
    const x = load<f32>(from);
    const y = load<f32>(from, 4);
    const dx = load<f32>(to) - x;
    const dy = load<f32>(to, 4) - y;
    const perLength = <f32>1 / max<f32>(dx * dx + dy * dy, 1e-12);
    let farthest: usize = 0;
    for (let at = from + POINT_BYTES, most = TOLERANCE * TOLERANCE; at < to; at += POINT_BYTES) {
      const across = load<f32>(at) - x;
      const up = load<f32>(at, 4) - y;
      const along = (across * dx + up * dy) * perLength;
      const share: f32 = along < 0 ? 0 : along > 1 ? 1 : along;
      const away = (across - share * dx) * (across - share * dx) + (up - share * dy) * (up - share * dy);
      if (away <= most) continue;
      most = away;
      farthest = at;
    }
    if (farthest) store<u32>(farthest, 1, 8);
    else store<u64>((kept += POINT_BYTES), load<u64>((from = to)));
  }
  return kept + POINT_BYTES;
}

/**
 * Writes the lines between band `level` and the next, each followed by a point whose x is NaN, and gives their end. That
 * takes at most six points for each listed square. `marks` are zeros, before and after, and start a row before the raster.
 */
export function traceLevel(
  isDouble: bool,
  values: usize,
  bands: usize,
  width: u32,
  list: usize,
  count: u32,
  marks: usize,
  level: u32,
  value: f64,
  points: usize,
): usize {
  marks += width;
  // The first pass marks the squares. The second follows open lines from their ends, so that the third finds only rings.
  for (let pass = 0; pass < 4; pass++) {
    for (let entry = list; entry < list + 8 * count; entry += 8) {
      if (level < <u32>load<u8>(entry, 4) || level >= <u32>load<u8>(entry, 5)) continue;
      const start = load<u32>(entry);
      if (pass == 0 || pass == 3) {
        store<u8>(marks + start, pass ? 0 : CROSSED);
        continue;
      }
      for (let firstSide: u32 = 0; firstSide < 4; firstSide++) {
        if ((<u32>load<u8>(marks + start)) & (1 << firstSide)) continue;
        if (pass == 1 && load<u8>(marks + neighbourOf(start, firstSide, width))) continue;
        if (!isCut(bands, start, firstSide, width, level)) continue;
        const first = points;
        for (let square = start, side = firstSide, isEntering = true; ; isEntering = false) {
          const from = square + cornerOf(side, width);
          const low = floatAt(isDouble, values, from);
          const share = <f32>(
            max(0.0, min(1.0, (value - low) / (floatAt(isDouble, values, square + cornerOf(side + 1, width)) - low)))
          );
          const step = side & 2 ? -share : share;
          store<f32>(points, <f32>(from % width) + (side & 1 ? 0 : step));
          store<f32>(points, <f32>(from / width) + (side & 1 ? step : 0), 4);
          store<u32>(points, 0, 8);
          points += POINT_BYTES;
          store<u8>(marks + square, (<u32>load<u8>(marks + square)) | (1 << side));
          if (!isEntering) {
            square = neighbourOf(square, side, width);
            side ^= 2;
            if (((<u32>load<u8>(marks + square)) & (CROSSED | (1 << side))) != CROSSED) break;
            store<u8>(marks + square, (<u32>load<u8>(marks + square)) | (1 << side));
          }
          const next = (side + 1) & 3;
          let takesNext = isCut(bands, square, next, width, level);
          const takesLast = isCut(bands, square, next ^ 2, width, level);
          if (takesNext && takesLast) {
            // At a saddle, the line cuts off the corners that differ from the middle.
            let sum = 0.0;
            for (let corner: u32 = 0; corner < 4; corner++)
              sum += floatAt(isDouble, values, square + cornerOf(corner, width));
            takesNext = <u32>load<u8>(bands + square + cornerOf(next, width)) > level != sum >= 4 * value;
          }
          side = takesNext ? next : takesLast ? next ^ 2 : side ^ 2;
        }
        points = simplify(first, points);
        store<f32>(points, NaN);
        points += POINT_BYTES;
      }
    }
  }
  return points;
}
