import type { AnyArray } from '../core/array.js';
import { IdlError, invalid } from '../core/errors.js';
import { MAX_PICTURE_SIDE } from '../core/limits.js';
import { FLAG, type Flag, type Rules, checkOptions } from '../core/options.js';
import { type Sink, type Target, type Written, concatenate, openSink, writeWhole } from '../io/sink.js';
import { OutputHandle } from '../io/output-handle.js';
import {
  GIF_BLOCK,
  GIF_FILE_RULES,
  GIF_FRAME_RULES,
  type GifFileOptions,
  type GifFrameOptions,
  gifFrame,
  gifHeader,
} from './gif-encoder.js';
import { checkSides, toByteArray } from './pixels.js';

/** The options of `openGif`. */
export interface GifOptions extends GifFileOptions, GifFrameOptions {}

/** The options of `writeGif`. */
export interface WriteGifOptions extends GifOptions {
  /** Adds the image to the open animation, or starts one. Later calls' targets and colours are ignored. */
  multiple?: Flag;
  /** Completes the open animation, and does nothing else. */
  close?: Flag;
}

const GIF_RULES: Rules<GifOptions> = { ...GIF_FILE_RULES, ...GIF_FRAME_RULES };
const RULES: Rules<WriteGifOptions> = { ...GIF_RULES, multiple: FLAG, close: FLAG };

interface EncodedFrame {
  bytes: Uint8Array;
  width: number;
  height: number;
}

function encodeFrame(image: unknown, options: GifFrameOptions): EncodedFrame {
  const { data, dims } = toByteArray('writeGif', 'the image', image);
  const [width, height, ...others] = dims;
  if (height === undefined || others.some((length) => length !== 1)) {
    throw invalid('writeGif', "the image's dims", '[width, height]', dims);
  }
  checkSides('writeGif', width, height, MAX_PICTURE_SIDE);
  return { bytes: gifFrame(data, width, options), width, height };
}

/** An animation in the making, from `openGif`. The file appears under its name when it is closed. */
export class GifWriter<Where extends Target = Target> extends OutputHandle<Where> {
  readonly #header: ReturnType<typeof gifHeader>;
  readonly #defaults: GifFrameOptions;
  #size: string | undefined;

  /** @internal */
  constructor(sink: Sink, header: ReturnType<typeof gifHeader>, defaults: GifFrameOptions) {
    super(sink);
    this.#header = header;
    this.#defaults = defaults;
  }

  /** Adds a frame. Its options take the place of those given to `openGif`. */
  async write(image: AnyArray, options: GifFrameOptions = {}): Promise<void> {
    checkOptions('writeGif', options, GIF_FRAME_RULES);
    return this.add(encodeFrame(image, { ...this.#defaults, ...options }));
  }

  /** @internal */
  async add({ bytes, width, height }: EncodedFrame): Promise<void> {
    const size = `${width} by ${height}`;
    const isFirst = this.#size === undefined;
    if ((this.#size ??= size) !== size) {
      throw new IdlError(
        'INVALID_ARGUMENT',
        `${this.name}: every frame must be ${this.#size} like the first, found ${size}`,
      );
    }
    return this.append(() => (isFirst ? concatenate(this.name, [this.#header(width, height), bytes]) : bytes));
  }

  protected override ending(): Uint8Array {
    if (this.#size === undefined)
      throw new IdlError('INVALID_ARGUMENT', `${this.name}: a GIF needs at least one frame`);
    return Uint8Array.of(GIF_BLOCK.trailer);
  }
}

/** Starts an animation. Unlike with `multiple`, any number can be open at once. */
export async function openGif<Where extends Target>(
  target: Where,
  options: GifOptions = {},
): Promise<GifWriter<Where>> {
  checkOptions('openGif', options, GIF_RULES);
  const header = gifHeader('openGif', options);
  return new GifWriter(await openSink('openGif', target, { format: { title: 'GIF' } }), header, { ...options });
}

/** The animation that MULTIPLE is writing. */
let current: { opening: Promise<GifWriter>; defaults: GifFrameOptions } | undefined;

async function addToCurrent(target: Target, image: unknown, options: GifOptions): Promise<undefined> {
  const frame = encodeFrame(image, { ...current?.defaults, ...options });
  const animation = (current ??= { opening: openGif(target, options), defaults: options });
  let writer: GifWriter;
  try {
    writer = await animation.opening;
  } catch (error) {
    if (current === animation) current = undefined;
    throw error;
  }
  await writer.add(frame);
  return undefined;
}

async function closeCurrent(): Promise<Uint8Array | undefined> {
  const opening = current?.opening;
  current = undefined;
  return (await opening)?.close();
}

/** WRITE_GIF with CLOSE: completes the open animation. One that was started on `null` gives its bytes. */
export function writeGif(
  target: Target | undefined,
  image: AnyArray | null | undefined,
  options: WriteGifOptions & { close: true | 1 },
): Promise<Uint8Array | undefined>;
/** WRITE_GIF with MULTIPLE: adds a frame. The first call's delay, transparency and disposal hold for later ones too. */
export function writeGif(
  target: Target,
  image: AnyArray,
  options: WriteGifOptions & { multiple: true | 1 },
): Promise<undefined>;
/** WRITE_GIF: writes an image of colour indices, whose first row is the bottom one. */
export function writeGif<Where extends Target>(
  target: Where,
  image: AnyArray,
  options?: WriteGifOptions,
): Promise<Written<Where>>;
export async function writeGif(
  target: Target | undefined,
  image: unknown,
  all: WriteGifOptions = {},
): Promise<unknown> {
  checkOptions('writeGif', all, RULES);
  const { multiple, close, ...options } = all;
  if (close) return closeCurrent();
  if (multiple) return addToCurrent(target as Target, image, options);
  const header = gifHeader('writeGif', options);
  const { bytes, width, height } = encodeFrame(image, options);
  const parts = [header(width, height), bytes, Uint8Array.of(GIF_BLOCK.trailer)];
  return writeWhole('writeGif', target as Target, concatenate('writeGif', parts), 'GIF');
}
