// Warped values as a GeoTIFF: one band of float32, in deflated strips.
import type { PixelGrid } from '../../../../bindings/warp.js';
import { zlibCompress } from '../../../compress/zlib.js';
import { encodeUtf8 } from '../../../core/fields.js';
import { bytesOf } from '../../../core/types.js';
import { escaped } from '../../../image/drawing/svg.js';
import type { Captions } from '../../field/field.js';
import { tidy } from '../../paint/bands.js';
import { type GeoKeys, geoKeysOf } from './keys.js';
import type { System } from './system.js';

type Entry = [tag: number, value: Uint16Array | Uint32Array | Float64Array | string];

const TAG = {
  ...{ width: 256, height: 257, bits: 258, compression: 259, photometric: 262, stripOffsets: 273, samples: 277 },
  ...{ stripRows: 278, stripBytes: 279, planar: 284, sampleFormat: 339, pixelScale: 33550, tiePoint: 33922 },
  ...{ transformation: 34264, keys: 34735, keyReals: 34736, keyTexts: 34737, gdalMetadata: 42112, noData: 42113 },
};
/** By the bytes of one value: ASCII, SHORT, LONG and DOUBLE. */
const TYPES: Record<number, number> = { 1: 2, 2: 3, 4: 4, 8: 12 };
const [DEFLATE, BLACK_IS_ZERO, FLOATING_POINT] = [8, 1, 3];
const STRIP_VALUES = 2 ** 16;

function keyEntries(keys: GeoKeys): Entry[] {
  const [directory, reals] = [[1, 1, 0, keys.length], [] as number[]];
  let texts = '';
  for (const [key, value] of keys.toSorted(([a], [b]) => a - b)) {
    if (typeof value === 'number') directory.push(key, 0, 1, value);
    else if (typeof value === 'object') directory.push(key, TAG.keyReals, 1, reals.push(value[0]) - 1);
    else directory.push(key, TAG.keyTexts, value.length + 1, (texts += `${value}|`).length - value.length - 1);
  }
  const entries: Entry[] = [
    [TAG.keys, Uint16Array.from(directory)],
    [TAG.keyReals, Float64Array.from(reals)],
    [TAG.keyTexts, texts],
  ];
  return entries.filter(([, { length }]) => length > 0);
}

function placeEntries(
  { height, u0, v0, du, dv }: PixelGrid,
  { proj, fromPlane: [xx, xy, x0, yx, yy, y0] }: System,
): Entry[] {
  const [left, top] = [u0 - du / 2, v0 + (height - 0.5) * dv];
  // The first column lies between the usual longitudes.
  const turns = proj === 'longlat' ? Math.floor((xx * u0 + x0 + 180) / 360 + 1e-9) : 0;
  const [x, y] = [xx * left + xy * top + x0 - 360 * turns, yx * left + yy * top + y0].map(tidy);
  if (xy === 0 && xx > 0)
    return [
      [TAG.pixelScale, Float64Array.of(xx * du, yy * dv, 0).map(tidy)],
      [TAG.tiePoint, Float64Array.of(0, 0, 0, x, y, 0)],
    ];
  return [
    [TAG.transformation, Float64Array.of(xx * du, -xy * dv, 0, x, yx * du, -yy * dv, 0, y, 0, 0, 0, 0, 0, 0, 0, 1)],
  ];
}

/** GDAL takes the escapes out of its items twice. */
function metadataOf({ title, units }: Captions): string {
  const item = (name: string, role: string, text: string): string =>
    text && `<Item name="${name}" sample="0" role="${role}">${escaped(escaped(text))}</Item>`;
  return `<GDALMetadata>${item('DESCRIPTION', 'description', title)}${item('UNITTYPE', 'unittype', units)}</GDALMetadata>`;
}

/** The header, the directory, and then the values that do not fit in that. */
function headOf(entries: Entry[]): Uint8Array {
  const values = entries
    .toSorted(([a], [b]) => a - b)
    .map(([tag, value]) => [tag, typeof value === 'string' ? encodeUtf8(`${value}\0`) : value] as const);
  const padded = (length: number): number => 8 * Math.ceil(length / 8);
  let end = padded(8 + 2 + 12 * values.length + 4);
  const head = new Uint8Array(
    values.reduce((total, [, { byteLength }]) => total + (byteLength > 4 ? padded(byteLength) : 0), end),
  );
  const view = new DataView(head.buffer);
  head.set([0x49, 0x49, 42, 0, 8, 0, 0, 0, values.length]);
  for (const [i, [tag, value]] of values.entries()) {
    const at = 10 + 12 * i;
    view.setUint16(at, tag, true);
    view.setUint16(at + 2, TYPES[value.BYTES_PER_ELEMENT], true);
    view.setUint32(at + 4, value.length, true);
    if (value.byteLength > 4) view.setUint32(at + 8, end, true);
    head.set(bytesOf(value), value.byteLength > 4 ? end : at + 8);
    if (value.byteLength > 4) end += padded(value.byteLength);
  }
  return head;
}

/** The parts of the file. The top row of the values is the first. */
export function geotiffParts(
  values: Float32Array,
  pixels: PixelGrid,
  system: System,
  captions: Captions,
): Uint8Array[] {
  const { width, height } = pixels;
  const rows = Math.min(height, Math.ceil(STRIP_VALUES / width));
  const strips = Array.from({ length: Math.ceil(height / rows) }, (_, i) =>
    zlibCompress(bytesOf(values.subarray(i * rows * width, (i + 1) * rows * width)), { level: 1 }),
  );
  const [offsets, lengths] = [new Uint32Array(strips.length), Uint32Array.from(strips, ({ length }) => length)];
  const shorts = [
    [TAG.bits, 32],
    [TAG.compression, DEFLATE],
    [TAG.photometric, BLACK_IS_ZERO],
    [TAG.samples, 1],
    [TAG.planar, 1],
    [TAG.sampleFormat, FLOATING_POINT],
  ];
  const entries: Entry[] = [
    ...shorts.map(([tag, value]): Entry => [tag, Uint16Array.of(value)]),
    ...[
      [TAG.width, width],
      [TAG.height, height],
      [TAG.stripRows, rows],
    ].map(([tag, value]): Entry => [tag, Uint32Array.of(value)]),
    [TAG.stripOffsets, offsets],
    [TAG.stripBytes, lengths],
    [TAG.gdalMetadata, metadataOf(captions)],
    [TAG.noData, 'nan'],
    ...placeEntries(pixels, system),
    ...keyEntries(geoKeysOf(system)),
  ];
  offsets[0] = headOf(entries).length;
  for (let i = 1; i < offsets.length; i++) offsets[i] = offsets[i - 1] + lengths[i - 1];
  return [headOf(entries), ...strips];
}
