import { borrowDirtyBytes } from '../src/core/spare-bytes.js';
import { type FloatArray, allocate, typeOf } from '../src/core/types.js';
import type { BytsclKernels } from './bytscl.js';
import type { Means } from './cover.js';
import { elementType } from './element-types.js';
import { kernels } from './instance.js';
import type { Lookup, Values } from './lookup.js';
import { type Arena, copyOut, heapBytes, withArena } from './memory.js';
import { forEachTile } from './tiles.js';
import { tilePixels } from './warp.js';

interface PaintKernels extends BytsclKernels {
  mergeBytes(marks: number, target: number, count: number): void;
  markMissing(isDouble: boolean, values: number, count: number, mark: number, levels: number): void;
  binFloats(
    isDouble: boolean,
    values: number,
    count: number,
    edges: number,
    bins: number,
    bytes: number,
    target: number,
  ): void;
  markFlagged(flags: number, count: number, mark: number, levels: number): void;
}

export interface Bins {
  edges: readonly number[];
  colors: readonly number[];
}

export interface Shading {
  /** The values that give colours 0 and `top`. */
  min: number;
  max: number;
  top: number;
  /** In place of even steps: rising values at which the colour changes, and one colour more than those. */
  bins?: Bins;
  /** The colours for NaN, and for pixels off the map or the field. */
  missing: number;
  outside: number;
}

/** Shading a cell costs about this share of shading a pixel. */
const CELL_COST = 0.25;

/** What turns values of one type into colour indices, and NaN into 0. */
function scaler(
  arena: Arena,
  like: FloatArray,
  { min, max, top, bins }: Shading,
): (source: number, target: number, count: number) => void {
  const [{ scaleFloats, binFloats }, type] = [kernels<PaintKernels>(), elementType(like)];
  if (!bins) return (source, target, count) => scaleFloats(type, source, target, count, min, max, top, false);
  const isDouble = like.BYTES_PER_ELEMENT === 8;
  // An edge above 0 must stay so in single precision.
  const own = bins.edges.map((edge) => (isDouble || !(edge > 0) ? edge : Math.max(edge, 2 ** -149)));
  const edges = arena.stage((isDouble ? Float64Array : Float32Array).of(-Infinity, ...own, Infinity));
  const colors = arena.stage(Uint8Array.from(bins.colors));
  return (source, target, count) => binFloats(isDouble, source, count, edges, bins.colors.length, colors, target);
}

/** The colour index of each value. */
export function shade(values: FloatArray, shading: Shading, levels: Uint8Array): void {
  const { markMissing } = kernels<PaintKernels>();
  withArena((arena) => {
    const scale = scaler(arena, values, shading);
    forEachTile(values.length, [values], [levels], ([source, target], count) => {
      scale(source, target, count);
      markMissing(values.BYTES_PER_ELEMENT === 8, source, count, shading.missing, target);
    });
  });
}

export function paintMeans({ values, isOutside }: Means, shading: Shading): Uint8Array {
  const [{ markFlagged }, picture] = [kernels<PaintKernels>(), borrowDirtyBytes('render', values.length)];
  withArena((arena) => {
    const levels = arena.allocate(values.length);
    shade(values, shading, heapBytes(levels, values.length));
    markFlagged(arena.stage(isOutside), values.length, shading.outside, levels);
    copyOut(levels, picture);
  });
  return picture;
}

/** Where each pixel takes one cell, the cells are shaded and the pixels only pick. */
function paintOwned(lookup: Required<Lookup>, { data }: Values, shading: Shading, picture: Uint8Array): void {
  const tile = tilePixels(lookup);
  withArena((arena) => {
    const batch = tile * Math.ceil(2 ** 16 / tile);
    const [levels, picked] = [arena.allocate(data.length + 16) + 16, arena.allocate(batch)];
    heapBytes(levels - 1, 1)[0] = shading.outside;
    shade(data, shading, heapBytes(levels, data.length));
    for (let done = 0; done < picture.length; done += batch) {
      const part = picture.subarray(done, done + batch);
      for (let at = 0; at < part.length; at += tile)
        lookup.pickBytes(levels, done + at, Math.min(tile, part.length - at), picked + at);
      copyOut(picked, part);
    }
  });
}

/** Warps a field and scales it to colour indices, tile by tile, so that the warped values never leave the cache. */
export function paintLevels(lookup: Lookup, field: Values, shading: Shading): Uint8Array {
  const [{ mergeBytes }, { missing, outside }] = [kernels<PaintKernels>(), shading];
  const picture = borrowDirtyBytes('render', lookup.width * lookup.height);
  if (lookup.pickBytes && CELL_COST * field.data.length < picture.length) {
    paintOwned(lookup as Required<Lookup>, field, shading, picture);
    return picture;
  }
  withArena((arena) => {
    const [scale, levels] = [scaler(arena, field.data, shading), arena.allocate(tilePixels(lookup))];
    // NaN scales to 0, so ORing in the mask gives each pixel its level or its mark.
    for (const tile of lookup.tiles(arena, field, [missing, outside])) {
      scale(tile.values, levels, tile.count);
      mergeBytes(tile.mask, levels, tile.count);
      copyOut(levels, picture.subarray(tile.first, tile.first + tile.count));
    }
  });
  return picture;
}

/** The warped values themselves. */
export function paintValues(lookup: Lookup, field: Values): Means {
  const all = allocate('render', typeOf(field.data), lookup.width * lookup.height) as FloatArray;
  const isOutside = allocate('render', 'uint8', all.length);
  withArena((arena) => {
    for (const { first, count, values, mask } of lookup.tiles(arena, field, [0, 1])) {
      copyOut(values, all.subarray(first, first + count));
      copyOut(mask, isOutside.subarray(first, first + count));
    }
  });
  return { values: all, isOutside };
}
