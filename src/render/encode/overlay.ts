// Lines and letters, rasterised once and then laid over any number of indexed pictures.
import { borrowBytes, returnBytes } from '../../core/spare-bytes.js';
import { type Rgb, nearestColor } from '../../image/color-table.js';
import type { Drawing } from '../../image/drawing/drawing.js';
import { paint } from '../../image/drawing/paint.js';
import { STRENGTHS } from '../decorate/page.js';
import { type Palette, SHADES_ON_PAPER, inkOn, inkOnPaper, mix } from '../paint/palette.js';

/** A pixel's code holds the strength of its ink in its low three bits, then a halo, and then whether it is part of a frame. */
const FULL_INK = 7;
const HALO = 8;
/** Half of a frame lies on the paper, so it keeps the paper's ink. Pale ink over dark data would look like a gap. */
const FRAME = 16;

/** What each colour becomes under each code. An entry is worked out when it is first needed. */
export class Blender {
  readonly #palette: Palette;
  readonly #opaque: Rgb[];
  readonly #table = new Int16Array(2 * FRAME * 256).fill(-1);

  constructor(palette: Palette) {
    this.#palette = palette;
    this.#opaque = palette.colors.map((color, i) =>
      palette.rgba && palette.rgba[i][3] < 255 ? [NaN, NaN, NaN] : color,
    );
  }

  blend(code: number, index: number): number {
    const known = this.#table[code * 256 + index];
    if (known >= 0) return known;
    const { colors, background, rgba } = this.#palette;
    // On clear paper the ink itself is partly clear, and over anything else it must not be.
    if (rgba && rgba[index][3] < 255 && !(code & HALO))
      return Math.max(index, background + Math.round((SHADES_ON_PAPER * (code & FULL_INK)) / FULL_INK));
    const isOnPaper = code & HALO || index === background;
    const base = colors[isOnPaper ? background : index];
    const wanted = mix(
      base,
      isOnPaper || code & FRAME ? inkOnPaper(colors[background]) : inkOn(base),
      (code & FULL_INK) / FULL_INK,
    );
    return (this.#table[code * 256 + index] = nearestColor(this.#opaque, wanted));
  }
}

function doubled(list: Uint32Array): Uint32Array<ArrayBuffer> {
  const longer = new Uint32Array(2 * list.length);
  longer.set(list);
  return longer;
}

export class Overlay {
  readonly #pixels: Uint32Array;
  readonly #codes: Uint8Array;

  /** The drawings are in pixels, and have only the colours `foreground` and `background`. */
  constructor(drawings: Drawing[], width: number, height: number) {
    const codes = borrowBytes('render', width * height);
    let [pixels, count] = [new Uint32Array(2 ** 14), 0];
    const set = (pixel: number, code: number): void => {
      if (codes[pixel] === 0) {
        if (count === pixels.length) pixels = doubled(pixels);
        pixels[count++] = pixel;
      }
      codes[pixel] = code;
    };
    paint(drawings, width, height, (color, kind) => {
      if (color === 'background') return (pixel, alpha) => void (alpha >= 128 && set(pixel, HALO));
      const strength = ((STRENGTHS[kind] ?? 1) * FULL_INK) / 255;
      const frame = kind === 'horizon' || kind === 'bar' ? FRAME : 0;
      return (pixel, alpha) => {
        const ink = (alpha * strength + 0.5) | 0;
        if (ink > (codes[pixel] & FULL_INK)) set(pixel, (codes[pixel] & HALO) | frame | ink);
      };
    });
    [this.#pixels, this.#codes] = [pixels.subarray(0, count), new Uint8Array(count)];
    for (let i = 0; i < count; i++) this.#codes[i] = codes[pixels[i]];
    returnBytes(codes);
  }

  /** `offset` is where the overlay's first pixel lies in the picture. */
  apply(picture: Uint8Array, blender: Blender, offset = 0): void {
    for (let i = 0; i < this.#codes.length; i++) {
      const pixel = offset + this.#pixels[i];
      picture[pixel] = blender.blend(this.#codes[i], picture[pixel]);
    }
  }
}
