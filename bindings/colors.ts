import { kernels } from './instance.js';
import { copyIn, copyOut, withArena } from './memory.js';

interface ColorKernels {
  toColors(table: number, indices: number, count: number, step: number, target: number): void;
}

const TILE_PIXELS = 2 ** 15;

/** Fills `pixels` with the RGB or RGBA of each index, by its length, and turns the rows upside down. */
export function toColorsTopFirst(
  indices: Uint8Array,
  width: number,
  colors: readonly (readonly number[])[],
  pixels: Uint8Array,
): void {
  const { toColors } = kernels<ColorKernels>();
  const [channels, tile] = [pixels.length / indices.length, width * Math.ceil(TILE_PIXELS / width)];
  withArena((arena) => {
    const table = arena.stage(Uint8Array.from(colors.flatMap((color) => [...color, 255].slice(0, 4))));
    const [source, target] = [arena.allocateLike(indices, tile), arena.allocateLike(pixels, channels * tile)];
    for (let done = 0; done < indices.length; done += tile) {
      const count = Math.min(tile, indices.length - done);
      copyIn(source, indices.subarray(indices.length - done - count, indices.length - done));
      for (let at = 0; at < count; at += width)
        toColors(table, source + count - width - at, width, channels, target + channels * at);
      copyOut(target, pixels.subarray(channels * done, channels * (done + count)));
    }
  });
}
