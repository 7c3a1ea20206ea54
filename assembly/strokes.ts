// Strokes on a plane of bytes, each the greatest share of its pixel that a shape has covered so far. A row is padded to
// `stride`, at least four more than its width, so that four pixels are done at once with no test of the edge.

/** @unmanaged */
class Plane {
  bytes: usize;
  width: i32;
  height: i32;
  stride: i32;
  /** The box of the pixels that may not be 0, with its ends. */
  left: i32;
  bottom: i32;
  right: i32;
  top: i32;
}

/** @inline */
function withinUnit(value: f64): f64 {
  return value < 0 ? 0 : value > 1 ? 1 : value;
}

/** The floor, kept from -1 to `length` - 1. @inline */
function floorWithin(value: f64, length: i32): i32 {
  return value >= <f64>length ? length - 1 : value >= 0 ? <i32>value : -1;
}

/** A straight stroke with round ends. */
export function strokeSegment(address: usize, x0: f64, y0: f64, x1: f64, y1: f64, thick: f64): void {
  const plane = changetype<Plane>(address);
  const dx = x1 - x0;
  const dy = y1 - y0;
  const reach = thick / 2 + 0.5;
  const perLength = 1 / max(dx * dx + dy * dy, 1e-30);
  const perRise = dy == 0 ? 1e30 : 1 / dy;
  const firstRow = floorWithin(min(y0, y1) - reach - 0.5, plane.height) + 1;
  const lastRow = floorWithin(max(y0, y1) + reach - 0.5, plane.height);
  for (let row = firstRow; row <= lastRow; row++) {
    const y = <f64>row + 0.5 - y0;
    // Only the stretch of the stroke that is within reach of this row matters.
    const from = dx * withinUnit((y - reach) * perRise);
    const to = dx * withinUnit((y + reach) * perRise);
    const first = floorWithin(x0 + min(from, to) - reach - 0.5, plane.width) + 1;
    const last = floorWithin(x0 + max(from, to) + reach - 0.5, plane.width);
    if (first > last) continue;
    plane.left = min(plane.left, first);
    plane.right = max(plane.right, last);
    plane.bottom = min(plane.bottom, row);
    plane.top = max(plane.top, row);
    for (let column = first; column <= last; column += 4) {
      // Single precision will do from the point of the stroke that is nearest to the first of the four.
      const x = <f64>column + 0.5 - x0;
      const along = (x * dx + y * dy) * perLength;
      const nearest = withinUnit(along);
      const lanes = f32x4(0, 1, 2, 3);
      const free = f32x4.add(f32x4.splat(<f32>(along - nearest)), f32x4.mul(lanes, f32x4.splat(<f32>(dx * perLength))));
      const step = f32x4.pmin(f32x4.splat(<f32>(1 - nearest)), f32x4.pmax(f32x4.splat(<f32>-nearest), free));
      const across = f32x4.sub(
        f32x4.add(f32x4.splat(<f32>(x - nearest * dx)), lanes),
        f32x4.mul(step, f32x4.splat(<f32>dx)),
      );
      const up = f32x4.sub(f32x4.splat(<f32>(y - nearest * dy)), f32x4.mul(step, f32x4.splat(<f32>dy)));
      const distance = f32x4.sqrt(f32x4.add(f32x4.mul(across, across), f32x4.mul(up, up)));
      const share = f32x4.pmin(
        f32x4.splat(<f32>min(thick, 1)),
        f32x4.pmax(f32x4.splat(0), f32x4.sub(f32x4.splat(<f32>reach), distance)),
      );
      // Adding 2^23 leaves the rounded number in the lowest byte.
      const rounded = f32x4.add(f32x4.mul(share, f32x4.splat(255)), f32x4.splat(8388608));
      const at = plane.bytes + <usize>row * plane.stride + column;
      const alphas = i8x16.shuffle(rounded, rounded, 0, 4, 8, 12, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0);
      v128.store32_lane(at, i8x16.max_u(v128.load32_zero(at), alphas), 0);
    }
  }
}

/** A path of doubles. A point nearer than `least` to the last one that was taken is passed over, unless it is the end. */
export function strokePath(plane: usize, xs: usize, ys: usize, count: u32, thick: f64, least: f64): void {
  for (let i: u32 = 1, x = load<f64>(xs), y = load<f64>(ys); i < count; i++) {
    const nextX = load<f64>(xs + 8 * i);
    const nextY = load<f64>(ys + 8 * i);
    if ((nextX - x) * (nextX - x) + (nextY - y) * (nextY - y) <= (i + 1 < count ? least * least : 0)) continue;
    strokeSegment(plane, x, y, nextX, nextY, thick);
    x = nextX;
    y = nextY;
  }
}

/**
 * Moves the covered pixels to a list, as their numbers and their bytes, row by row until it has `most` or more. So the list
 * needs room for a row more than that. Gives how many there are.
 */
export function takeCovered(address: usize, list: usize, most: u32): u32 {
  const plane = changetype<Plane>(address);
  let count: u32 = 0;
  for (; plane.bottom <= plane.top && count < most; plane.bottom++) {
    const row = plane.bytes + <usize>plane.bottom * plane.stride;
    for (let first = plane.left; first <= plane.right; first += 16) {
      let lanes = <u32>i8x16.bitmask(i8x16.ne(v128.load(row + first), i8x16.splat(0)));
      for (; lanes; lanes &= lanes - 1) {
        const column = first + <i32>ctz(lanes);
        if (column >= plane.width) break;
        store<u32>(list + 8 * count, plane.bottom * plane.width + column);
        store<u32>(list + 8 * count++, load<u8>(row + column), 4);
        store<u8>(row + column, 0);
      }
    }
  }
  return count;
}
