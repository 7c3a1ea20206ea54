import { filterRows } from '../../bindings/png-filter.js';
import { compress } from '../compress/compressor.js';
import { LEVEL } from '../compress/zlib.js';
import { type AnyArray, type IdlArray, toRealArray } from '../core/array.js';
import { invalid } from '../core/errors.js';
import { COUNT, FLAG, type Flag, type Rule, type Rules, checkOptions, either, listOf } from '../core/options.js';
import { type Target, type Written, concatenate, writeWhole } from '../io/sink.js';
import { allocate, bytesOf, sizeOf, typeOf } from '../core/types.js';
import { COLOR_TABLE_RULES, type ColorTable, type ColorTableOptions, givenTable, packTable } from './color-table.js';
import { type PixelLayout, checkSides, copyPixels, toByteArray } from './pixels.js';
import {
  COLOR_TYPES,
  type Chunk,
  METRES_PER_INCH,
  PALETTE_COLOR_TYPE,
  bigEndianWords,
  chunkParts,
  headerChunk,
  swapSamples,
} from './png-chunks.js';

/** The options of `writePng`. */
export interface WritePngOptions extends ColorTableOptions {
  /** The image's first row is the top one. */
  order?: Flag;
  /** The colour indices that are transparent. Without a table, the one gray level or [r, g, b] that is. */
  transparent?: number | ArrayLike<number>;
  /** In pixels per inch. Each defaults to the other. */
  xresolution?: number;
  yresolution?: number;
  /** Of the compression, from 0 to 9; 6 by default. */
  level?: number;
}

const RESOLUTION: Rule = ['from 1 to 1000000', (value) => typeof value === 'number' && value >= 1 && value <= 1e6];

const RULES: Rules<WritePngOptions> = {
  ...COLOR_TABLE_RULES,
  order: FLAG,
  transparent: either(COUNT, listOf(COUNT)),
  xresolution: RESOLUTION,
  yresolution: RESOLUTION,
  level: LEVEL,
};

const LONGEST_SIDE = 2 ** 31 - 1;
const IDAT_BYTES = 2 ** 20;

type Samples = Uint8Array | Uint16Array;

/** As in IDL, 16-bit integers keep their bits, and other types become bytes. */
function samplesOf(image: AnyArray, hasTable: boolean): IdlArray<Samples> {
  const { data, dims } = toRealArray('writePng', 'the image', image);
  if (hasTable || sizeOf(typeOf(data)) !== 2) return toByteArray('writePng', 'the image', image);
  return { data: new Uint16Array(data.buffer, data.byteOffset, data.length), dims };
}

function layoutOf(dims: number[], hasTable: boolean, order: Flag | undefined): PixelLayout {
  const [channels, width, height] = dims.length === 2 ? [1, ...dims] : dims;
  if (dims.length < 2 || dims.length > 3 || channels < 1 || channels > (hasTable ? 1 : 4)) {
    const expected = hasTable ? '[width, height] with a colour table' : '[width, height] or [1 to 4, width, height]';
    throw invalid('writePng', "the image's dims", expected, dims);
  }
  checkSides('writePng', width, height, LONGEST_SIDE);
  return { width, height, channels, interleave: 1, isTopFirst: Boolean(order) };
}

function scanlines(samples: Samples, layout: PixelLayout, isIndexed: boolean): Uint8Array {
  const plain = allocate('writePng', samples.BYTES_PER_ELEMENT === 2 ? 'uint16' : 'uint8', samples.length);
  copyPixels(layout, samples, 'to', plain);
  if (plain instanceof Uint16Array) swapSamples(plain);
  const rowBytes = plain.byteLength / layout.height;
  const filtered = allocate('writePng', 'uint8', plain.byteLength + layout.height);
  if (!isIndexed) filterRows(bytesOf(plain), rowBytes, rowBytes / layout.width, filtered);
  // Indices need not lie in the order of their colours, so the specification advises no filter for them.
  else
    for (let y = 0; y < layout.height; y++)
      filtered.set(plain.subarray(y * rowBytes, (y + 1) * rowBytes), y * (rowBytes + 1) + 1);
  return filtered;
}

function paletteChunks(table: ColorTable, indices: Samples, transparent: number[]): Chunk[] {
  const colors = table.r.length;
  const stray = [transparent, colors < 256 ? indices : []].map((list) => list.find((index) => index >= colors));
  if (stray[0] !== undefined)
    throw invalid('writePng', 'each of transparent', `below the table's length, ${colors}`, stray[0]);
  if (stray[1] !== undefined)
    throw invalid('writePng', 'each value of the image', `below the table's length, ${colors}`, stray[1]);
  const opacity = new Uint8Array(Math.max(-1, ...transparent) + 1).map((_, index) =>
    transparent.includes(index) ? 0 : 255,
  );
  return [{ type: 'PLTE', data: packTable(table) }, ...(opacity.length > 0 ? [{ type: 'tRNS', data: opacity }] : [])];
}

function colorKeyChunks(transparent: number[], channels: number, depth: number): Chunk[] {
  if (transparent.length === 0) return [];
  if (channels % 2 === 0) throw invalid('writePng', 'transparent', 'absent when the image has alpha', transparent);
  if (transparent.length !== channels || transparent.some((value) => value >= 2 ** depth)) {
    throw invalid('writePng', 'transparent', `one colour: ${channels} of 0 to ${2 ** depth - 1}`, transparent);
  }
  return [{ type: 'tRNS', data: bytesOf(swapSamples(Uint16Array.from(transparent))) }];
}

function resolutionChunks({ xresolution, yresolution }: WritePngOptions): Chunk[] {
  const perInch = [xresolution ?? yresolution, yresolution ?? xresolution].filter((value) => value !== undefined);
  const perMetre = bigEndianWords(...perInch.map((value) => Math.round(value / METRES_PER_INCH)));
  return perInch.length > 0 ? [{ type: 'pHYs', data: Uint8Array.of(...perMetre, 1) }] : [];
}

/** WRITE_PNG: writes colour indices with their table, or 1 to 4 channels of 8 or 16 bits. Row 0 is the bottom one. */
export async function writePng<Where extends Target>(
  target: Where,
  image: AnyArray,
  options: WritePngOptions = {},
): Promise<Written<Where>> {
  checkOptions('writePng', options, RULES);
  const table = givenTable('writePng', options);
  const { data, dims } = samplesOf(image, table !== undefined);
  const layout = layoutOf(dims, table !== undefined, options.order);
  const depth = 8 * data.BYTES_PER_ELEMENT;
  const colorType = table ? PALETTE_COLOR_TYPE : COLOR_TYPES[layout.channels - 1];
  const transparent =
    typeof options.transparent === 'number' ? [options.transparent] : Array.from(options.transparent ?? []);
  const chunks = [
    headerChunk(layout.width, layout.height, depth, colorType),
    ...(table ? paletteChunks(table, data, transparent) : colorKeyChunks(transparent, layout.channels, depth)),
    ...resolutionChunks(options),
  ];
  const stream = compress('writePng', scanlines(data, layout, table !== undefined), 'zlib', options.level);
  for (let at = 0; at < stream.length; at += IDAT_BYTES)
    chunks.push({ type: 'IDAT', data: stream.subarray(at, at + IDAT_BYTES) });
  return writeWhole('writePng', target, concatenate('writePng', chunkParts(chunks)), 'PNG');
}
