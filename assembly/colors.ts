/** Gives each index its four bytes from the table. With a `step` of 3, the next pixel writes over the fourth. */
export function toColors(table: usize, indices: usize, count: usize, step: usize, target: usize): void {
  for (const end = indices + count; indices < end; indices += 4, target += 4 * step) {
    store<u32>(target, load<u32>(table + ((<usize>load<u8>(indices)) << 2)));
    store<u32>(target + step, load<u32>(table + ((<usize>load<u8>(indices, 1)) << 2)));
    store<u32>(target + 2 * step, load<u32>(table + ((<usize>load<u8>(indices, 2)) << 2)));
    store<u32>(target + 3 * step, load<u32>(table + ((<usize>load<u8>(indices, 3)) << 2)));
  }
}

/** Gives `mark` to the levels of the values that are NaN, which have 0. The count is rounded up to sixteen. */
export function markMissing(isDouble: bool, values: usize, count: usize, mark: u8, levels: usize): void {
  for (const end = levels + count; levels < end; levels += 16, values += isDouble ? 128 : 64) {
    const front = i16x8.narrow_i32x4_s(areMissing(isDouble, values, 0), areMissing(isDouble, values, 1));
    const back = i16x8.narrow_i32x4_s(areMissing(isDouble, values, 2), areMissing(isDouble, values, 3));
    v128.store(levels, v128.load(levels) | (i8x16.narrow_i16x8_s(front, back) & i8x16.splat(mark)));
  }
}

/** Gives `mark` to the levels whose flag is not 0. The count is rounded up to sixteen. */
export function markFlagged(flags: usize, count: usize, mark: u8, levels: usize): void {
  for (let at: usize = 0; at < count; at += 16)
    v128.store(
      levels + at,
      v128.bitselect(v128.load(levels + at), i8x16.splat(mark), i8x16.eq(v128.load(flags + at), i8x16.splat(0))),
    );
}

/** For one group of four values. @inline */
function areMissing(isDouble: bool, values: usize, group: usize): v128 {
  if (!isDouble) return f32x4.ne(v128.load(values + 16 * group), v128.load(values + 16 * group));
  const front = v128.load(values + 32 * group);
  const back = v128.load(values + 32 * group, 16);
  return i32x4.shuffle(f64x2.ne(front, front), f64x2.ne(back, back), 0, 2, 4, 6);
}

/**
 * Gives each value the byte of its bin, and NaN 0. Bin i runs from edge i up to edge i + 1; the edges have the values' type,
 * and the outer two are infinite. Neighbours mostly share a bin, so four at once are tried against the last one.
 */
export function binFloats(
  isDouble: bool,
  values: usize,
  count: usize,
  edges: usize,
  bins: u32,
  bytes: usize,
  target: usize,
): void {
  let bin: u32 = 0;
  for (const end = target + count; target < end; target += 4, values += isDouble ? 32 : 16) {
    if (!isDouble) {
      const four = v128.load(values);
      const isAbove = f32x4.ge(four, v128.load32_splat(edges + 4 * bin));
      if (i32x4.all_true(isAbove & f32x4.lt(four, v128.load32_splat(edges + 4 * bin, 4)))) {
        store<u32>(target, <u32>load<u8>(bytes + bin) * 0x01010101);
        continue;
      }
      if (!v128.any_true(f32x4.eq(four, four))) {
        store<u32>(target, 0);
        continue;
      }
    }
    for (let lane: u32 = 0; lane < 4; lane++) {
      const value = floatAt(isDouble, values, lane);
      if (value < floatAt(isDouble, edges, bin) || value >= floatAt(isDouble, edges, bin + 1)) {
        bin = 0;
        for (let left = bins; left > 1; left -= left >> 1)
          bin += select<u32>(left >> 1, 0, value >= floatAt(isDouble, edges, bin + (left >> 1)));
      }
      store<u8>(target + lane, select<u8>(load<u8>(bytes + bin), 0, value == value));
    }
  }
}

/** @inline */
export function floatAt(isDouble: bool, values: usize, index: u32): f64 {
  return isDouble ? load<f64>(values + 8 * index) : <f64>load<f32>(values + 4 * index);
}
