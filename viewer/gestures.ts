// Turning, zooming and panning, by pointer and by keyboard.
import type { PreviewPicture } from 'idlkit';
import { find } from './page.js';
import type { Flags } from './state.js';

/** These show a hemisphere or so about their centre. The others turn about the poles only. */
export const GLOBES = /Orthographic|Stereographic|Azimuthal|Gnomonic|Satellite/;

const WHOLE = [0, 0, 1, 1];
const ZOOM_STEP = 1.5;
const MOST_ZOOM = 1e5;
const KEY_DEGREES = 10;
/** The share of the view that a key pans by. */
const KEY_SHARE = 0.15;
const WAYS: Record<string, number[] | undefined> = {
  ArrowLeft: [1, 0],
  ArrowRight: [-1, 0],
  ArrowUp: [0, 1],
  ArrowDown: [0, -1],
};

export interface Stage {
  shown(): PreviewPicture | undefined;
  isGlobe(): boolean;
  redraw(): Promise<void>;
  /** The pointer has moved, or left, and the picture stays. */
  point(): Promise<void>;
}

const canvas = find<HTMLCanvasElement>('#picture');
const rounded = (values: number[], decimals: number): number[] =>
  values.map((value) => Number(value.toFixed(decimals)));
const within = (value: number, least: number, most: number): number => Math.max(least, Math.min(most, value));

export class Gestures {
  /** In the picture's pixels. */
  pointer: number[] | undefined;
  isDragging = false;
  readonly #stage: Stage;
  #center: number[] | undefined;
  #crop = WHOLE;

  constructor(stage: Stage) {
    this.#stage = stage;
    this.#followPointer();
    this.#followKeys();
  }

  get flags(): Flags {
    return { center: this.#center?.join(), crop: this.#isZoomed ? this.#crop.join() : undefined };
  }

  set flags({ center, crop }: Flags) {
    [this.#center, this.#crop, this.pointer] = [
      center?.split(',').map(Number),
      crop?.split(',').map(Number) ?? WHOLE,
      undefined,
    ];
  }

  get #isZoomed(): boolean {
    return this.#crop.join() !== WHOLE.join();
  }

  /** For a new projection, whose plane is another. */
  startAfresh(): void {
    this.#crop = WHOLE;
    if (this.#center && !this.#stage.isGlobe()) this.#center[0] = 0;
  }

  #place(starts: number[], spans: number[]): Promise<void> {
    const [left, bottom] = starts.map((start, side) => within(start, 0, 1 - spans[side]));
    const decimals = 4 - Math.floor(Math.log10(Math.min(...spans)));
    this.#crop = rounded([left, bottom, left + spans[0], bottom + spans[1]], decimals);
    return this.#stage.redraw();
  }

  /** What lies at the pixel stays there. A plot zooms along its x alone. */
  #zoom(factor: number, pixel?: number[]): void {
    const shown = this.#stage.shown();
    if (!shown) return;
    const [[left, top, right, bottom], crop] = [shown.window, this.#crop];
    const shares = pixel
      ? [(pixel[0] - left) / (right - left), (bottom - pixel[1]) / (bottom - top)].map((share) => within(share, 0, 1))
      : [0.5, 0.5];
    const span = within((crop[2] - crop[0]) / factor, 1 / MOST_ZOOM, 1);
    const spans = [span, shown.kind === 'map' || shown.kind === 'image' ? span : 1].map((each) =>
      each > 0.999 ? 1 : each,
    );
    void this.#place(
      spans.map((each, side) => crop[side] + shares[side] * (crop[side + 2] - crop[side] - each)),
      spans,
    );
  }

  /** Pans by shares of the view when it is zoomed, and else turns a map by degrees. Both go right and down. */
  async #move(shares: number[], degrees: number[]): Promise<void> {
    const [shown, crop] = [this.#stage.shown(), this.#crop];
    const spans = [crop[2] - crop[0], crop[3] - crop[1]];
    if (this.#isZoomed) return this.#place([crop[0] - shares[0] * spans[0], crop[1] + shares[1] * spans[1]], spans);
    if (!shown?.isMap) return this.#stage.point();
    const [lat, lon] = this.#center ?? [shown.center?.lat ?? 0, shown.center?.lon ?? 0];
    this.#center = rounded(
      [this.#stage.isGlobe() ? within(lat + degrees[1], -90, 90) : 0, ((lon - degrees[0] + 540) % 360) - 180],
      2,
    );
    return this.#stage.redraw();
  }

  #followPointer(): void {
    const pixelOf = ({ offsetX, offsetY }: MouseEvent): number[] =>
      [offsetX, offsetY].map((place) => (place * canvas.width) / canvas.clientWidth);
    canvas.onpointerdown = (event) => {
      [this.isDragging, this.pointer] = [true, pixelOf(event)];
      canvas.setPointerCapture(event.pointerId);
    };
    canvas.onpointermove = (event) => {
      const [last, pointer, [left, top, right, bottom] = []] = [
        this.pointer,
        pixelOf(event),
        this.#stage.shown()?.window,
      ];
      this.pointer = pointer;
      if (!this.isDragging || !last) return void this.#stage.point();
      const [across, down] = [pointer[0] - last[0], pointer[1] - last[1]];
      const degrees = this.#stage.isGlobe() ? 160 / canvas.height : 400 / canvas.width;
      void this.#move([across / (right - left), down / (bottom - top)], [across * degrees, down * degrees]);
    };
    canvas.onpointerup =
      canvas.onpointerleave =
      canvas.onpointercancel =
        ({ type }) => {
          [this.isDragging, this.pointer] = [false, type === 'pointerup' ? this.pointer : undefined];
          void this.#stage.point();
        };
    canvas.ondblclick = (event) => this.#zoom(ZOOM_STEP ** 2, pixelOf(event));
    canvas.onwheel = (event) => {
      event.preventDefault();
      this.#zoom(ZOOM_STEP ** within(-event.deltaY / (event.deltaMode ? 3 : 100), -1, 1), pixelOf(event));
    };
  }

  #followKeys(): void {
    const factors: Record<string, number | undefined> = { '+': ZOOM_STEP, '=': ZOOM_STEP, '-': 1 / ZOOM_STEP, '0': 0 };
    for (const button of document.querySelectorAll<HTMLElement>('[data-zoom]'))
      button.onclick = () => this.#zoom(factors[button.dataset['zoom'] as string] as number);
    canvas.onkeydown = (event) => {
      const [way, factor] = [WAYS[event.key], factors[event.key]];
      if ((!way && factor === undefined) || event.ctrlKey || event.metaKey || event.altKey) return;
      event.preventDefault();
      // With no pointer, the value is that near the middle.
      this.pointer = [canvas.width / 2, 0.45 * canvas.height];
      if (way)
        void this.#move(
          way.map((part) => part * KEY_SHARE),
          way.map((part) => -part * KEY_DEGREES),
        );
      else this.#zoom(factor as number);
    };
  }
}
