import { unfilterRows } from '../../bindings/png-filter.js';
import { decompressExactly } from '../compress/in-memory.js';
import type { IdlArray } from '../core/array.js';
import { IdlError } from '../core/errors.js';
import { checkOptions } from '../core/options.js';
import { concatenate } from '../io/sink.js';
import { type Source, readWhole } from '../io/source.js';
import { allocate } from '../core/types.js';
import { type ColorTable, unpackTable } from './color-table.js';
import { READ_PICTURE_RULES, type ReadPictureOptions, checkPixelCount, copyPixels, dimsOf } from './pixels.js';
import {
  COLOR_TYPES,
  type Chunk,
  METRES_PER_INCH,
  PALETTE_COLOR_TYPE,
  splitChunks,
  swapSamples,
  viewOf,
} from './png-chunks.js';

/** The options of `readPng`. */
export type ReadPngOptions = ReadPictureOptions;

type Samples = Uint8Array | Uint16Array;

/** A picture as it is stored. It has a colour table if its values are indices. */
export interface PngImage extends Partial<ColorTable> {
  /** [width, height] or [channels, width, height]. Samples of under 8 bits are not scaled. */
  image: IdlArray<Samples>;
  bitsPerSample: number;
  /** The colour indices that are wholly transparent. Without a table, the gray level or [r, g, b] that is. */
  transparent?: number[];
  /** The opacity of each colour of the table, if the file gives any. */
  alpha?: Uint8Array;
  /** In pixels per inch. */
  xresolution?: number;
  yresolution?: number;
}

interface Header {
  width: number;
  height: number;
  depth: number;
  channels: number;
  isIndexed: boolean;
  isInterlaced: boolean;
}

/** The seven passes of an interlaced picture: the first column and row of each, and its steps across and down. */
const ADAM7 = [
  [0, 0, 8, 8],
  [4, 0, 8, 8],
  [0, 4, 4, 8],
  [2, 0, 4, 4],
  [0, 2, 2, 4],
  [1, 0, 2, 2],
  [0, 1, 1, 2],
];

function damaged(name: string, problem: string): never {
  throw new IdlError('CORRUPT', `${name}: the PNG is damaged: ${problem}`);
}

function readHeader(name: string, first: Chunk | undefined): Header {
  if (first?.type !== 'IHDR' || first.data.length !== 13) damaged(name, 'it does not start with a header');
  const [width, height] = [0, 4].map((at) => viewOf(first.data).getInt32(at));
  const [depth, colorType, compression, filter, interlace] = first.data.subarray(8);
  const isIndexed = colorType === PALETTE_COLOR_TYPE;
  const channels = isIndexed ? 1 : COLOR_TYPES.indexOf(colorType) + 1;
  const depths = isIndexed ? [1, 2, 4, 8] : channels === 1 ? [1, 2, 4, 8, 16] : [8, 16];
  if (width < 1 || height < 1) damaged(name, `its size is ${width} by ${height}`);
  if (channels === 0 || !depths.includes(depth)) damaged(name, `there is no colour type ${colorType} of ${depth} bits`);
  if (compression !== 0 || filter !== 0 || interlace > 1) damaged(name, 'its header names an unknown method');
  return { width, height, depth, channels, isIndexed, isInterlaced: interlace === 1 };
}

function unpackSamples(name: string, plain: Uint8Array, depth: number, perRow: number, rows: number): Samples {
  if (depth >= 8) return depth === 8 ? plain : swapSamples(new Uint16Array(plain.buffer));
  const samples = allocate(name, 'uint8', perRow * rows);
  for (let y = 0, at = 0; y < rows; y++) {
    const row = (y * plain.length) / rows;
    for (let bit = 0; bit < perRow * depth; bit += depth) {
      samples[at++] = (plain[row + Math.floor(bit / 8)] >> (8 - depth - (bit % 8))) & ((1 << depth) - 1);
    }
  }
  return samples;
}

/** The samples in the file's order: top row first. */
function decodeSamples(
  name: string,
  { width, height, depth, channels, isInterlaced }: Header,
  stream: Uint8Array,
): Samples {
  const passes = (isInterlaced ? ADAM7 : [[0, 0, 1, 1]])
    .map(([left, top, across, down]) => {
      const [columns, rows] = [Math.ceil((width - left) / across), Math.ceil((height - top) / down)];
      return { left, top, across, down, columns, rows, rowBytes: Math.ceil((columns * channels * depth) / 8) };
    })
    .filter(({ columns, rows }) => columns > 0 && rows > 0);
  const length = passes.reduce((total, { rows, rowBytes }) => total + rows * (rowBytes + 1), 0);
  let filtered = decompressExactly(name, stream, 'zlib', length, `${width} by ${height} pixels`);
  const whole = allocate(name, depth === 16 ? 'uint16' : 'uint8', isInterlaced ? width * height * channels : 0);
  for (const { left, top, across, down, columns, rows, rowBytes } of passes) {
    const plain = allocate(name, 'uint8', rows * rowBytes);
    if (!unfilterRows(filtered, rowBytes, Math.ceil((channels * depth) / 8), plain))
      damaged(name, 'a row has an unknown filter');
    filtered = filtered.subarray(rows * (rowBytes + 1));
    const samples = unpackSamples(name, plain, depth, columns * channels, rows);
    if (!isInterlaced) return samples;
    for (let y = top, from = 0; y < height; y += down) {
      for (let x = left; x < width; x += across) {
        for (let channel = 0; channel < channels; channel++)
          whole[(y * width + x) * channels + channel] = samples[from++];
      }
    }
  }
  return whole;
}

function colorsOf(name: string, header: Header, palette?: Uint8Array, opacity?: Uint8Array): Partial<PngImage> {
  if (!header.isIndexed) {
    const hasKey = opacity?.length === 2 * header.channels;
    return hasKey ? { transparent: Array.from(swapSamples(new Uint16Array(opacity.slice().buffer))) } : {};
  }
  if (!palette || palette.length % 3 !== 0 || palette.length > 3 * 256) damaged(name, 'it has no valid colour table');
  const table = unpackTable(palette);
  if (!opacity) return table;
  const alpha = table.r.map((_, index) => opacity[index] ?? 255);
  return { ...table, alpha, transparent: [...alpha.keys()].filter((index) => alpha[index] === 0) };
}

function resolutionOf(data: Uint8Array | undefined): Partial<PngImage> {
  if (data?.length !== 9 || data[8] !== 1) return {};
  const [xresolution, yresolution] = [0, 4].map((at) => viewOf(data).getUint32(at) * METRES_PER_INCH);
  return { xresolution, yresolution };
}

/** READ_PNG: the picture's samples, bottom row first, with its colour table if it has one. */
export async function readPng(source: Source, options: ReadPngOptions = {}): Promise<PngImage> {
  checkOptions('readPng', options, READ_PICTURE_RULES);
  const { name, bytes } = await readWhole('readPng', source);
  const chunks = splitChunks(name, bytes);
  const header = readHeader(name, chunks[0]);
  checkPixelCount(name, header.width * header.height, options.maxPixels);
  // A capital first letter marks a chunk that cannot be passed over.
  const needed = chunks.find(({ type }) => /^[A-Z]/.test(type) && !['IHDR', 'PLTE', 'IDAT'].includes(type));
  if (needed) throw new IdlError('UNSUPPORTED', `${name}: the PNG depends on the unknown chunk ${needed.type}`);
  const dataOf = (wanted: string): Uint8Array[] => chunks.filter(({ type }) => type === wanted).map(({ data }) => data);
  const colors = colorsOf(name, header, dataOf('PLTE')[0], dataOf('tRNS')[0]);
  const samples = decodeSamples(name, header, concatenate(name, dataOf('IDAT')));
  const layout = { ...header, interleave: 1, isTopFirst: Boolean(options.order) } as const;
  const data = allocate(name, header.depth === 16 ? 'uint16' : 'uint8', samples.length);
  copyPixels(layout, data, 'from', samples);
  return {
    image: { data, dims: dimsOf(layout) },
    bitsPerSample: header.depth,
    ...colors,
    ...resolutionOf(dataOf('pHYs')[0]),
  };
}
