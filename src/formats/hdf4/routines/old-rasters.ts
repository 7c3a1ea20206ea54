// The HDF_DFR8, HDF_DF24 and HDF_DFP routines that read. Given a source, they take the first item or the one that `index`
// names. Given a handle, they take its items in turn, as IDL's do for a file.
import type { IdlArray } from '../../../core/array.js';
import { chosenSwitch } from '../../../core/conversion.js';
import { IdlError } from '../../../core/errors.js';
import { COUNT, FLAG, type Flag, type Rules, checkOptions } from '../../../core/options.js';
import type { Source } from '../../../io/source.js';
import type { Pixels } from '../raster-model.js';
import { INTERLACE, paletteIn, pixelsIn } from './gr.js';
import { HdfFile, fileOf, hdfOpen } from './handles.js';

type Kind = '8-bit image' | '24-bit image' | 'palette';
type Item = Pixels & { palette?: Pixels };

/** Which of the old raster images or palettes of a file. */
export interface HdfItemOptions {
  /** Counted from 0 among the items of its kind. */
  index?: number;
}

const RULES: Rules<HdfItemOptions> = { index: COUNT };

const cursors = new WeakMap<HdfFile, Partial<Record<Kind, { next: number; lastRef: number }>>>();

function cursorOf(routine: string, file: HdfFile, kind: Kind): { next: number; lastRef: number } {
  fileOf(routine, file, HdfFile);
  const all = cursors.get(file) ?? {};
  cursors.set(file, all);
  return (all[kind] ??= { next: 0, lastRef: 0 });
}

function itemsOf(routine: string, file: HdfFile, kind: Kind): [ref: number, item: Item][] {
  const { images, palettes } = fileOf(routine, file, HdfFile).rasters;
  if (kind === 'palette') return palettes.map((palette) => [palette.data?.[1] ?? 0, palette]);
  return images.flatMap((image): [number, Item][] =>
    image.oldRef !== undefined && image.components === (kind === '8-bit image' ? 1 : 3) ? [[image.oldRef, image]] : [],
  );
}

function moveTo(routine: string, file: HdfFile, kind: Kind, ref: number): void {
  const index = itemsOf(routine, file, kind).findIndex(([own]) => own === ref);
  if (index < 0) throw new IdlError('NOT_FOUND', `${routine}: ${file.name} has no ${kind} with the reference ${ref}`);
  cursorOf(routine, file, kind).next = index;
}

async function withFile<Result>(
  source: Source | HdfFile,
  use: (file: HdfFile) => Result | Promise<Result>,
): Promise<Result> {
  const file = source instanceof HdfFile ? source : await hdfOpen(source);
  try {
    return await use(file);
  } finally {
    if (file !== source) await file.close();
  }
}

/** Reading an item moves past it; a look does not. */
function withItem<Result>(
  routine: string,
  source: Source | HdfFile,
  kind: Kind,
  index: number | undefined,
  step: 0 | 1,
  use: (file: HdfFile, item: Item) => Result | Promise<Result>,
): Promise<Result> {
  return withFile(source, (file) => {
    const [items, cursor] = [itemsOf(routine, file, kind), cursorOf(routine, file, kind)];
    const at = index ?? cursor.next;
    if (at >= items.length)
      throw new IdlError('NOT_FOUND', `${routine}: ${file.name} has no ${kind} ${at}; it has ${items.length}`);
    [cursor.next, cursor.lastRef] = [at + step, items[at][0]];
    return use(file, items[at][1]);
  });
}

/** HDF_DFR8_NIMAGES: how many 8-bit images there are. */
export function hdfDfr8Nimages(source: Source | HdfFile): Promise<number> {
  return withFile(source, (file) => itemsOf('hdfDfr8Nimages', file, '8-bit image').length);
}

/** HDF_DFR8_GETINFO: the size of an 8-bit image, and whether it has a palette. */
export async function hdfDfr8Getinfo(
  source: Source | HdfFile,
  options: HdfItemOptions = {},
): Promise<{ width: number; height: number; hasPalette: boolean }> {
  checkOptions('hdfDfr8Getinfo', options, RULES);
  return withItem('hdfDfr8Getinfo', source, '8-bit image', options.index, 0, (_, { width, height, palette }) => ({
    width,
    height,
    hasPalette: Boolean(palette),
  }));
}

/** HDF_DFR8_GETIMAGE: an 8-bit image, top row first, and its palette as [3, 256] if it has one. */
export async function hdfDfr8Getimage(
  source: Source | HdfFile,
  options: HdfItemOptions = {},
): Promise<{ image: IdlArray; palette?: IdlArray }> {
  checkOptions('hdfDfr8Getimage', options, RULES);
  return withItem('hdfDfr8Getimage', source, '8-bit image', options.index, 1, async (file, item) => ({
    image: await pixelsIn('hdfDfr8Getimage', file, item),
    ...(item.palette && { palette: await paletteIn('hdfDfr8Getimage', file, item.palette) }),
  }));
}

/** HDF_DFR8_READREF: makes the 8-bit image with this reference the next to be read through a handle. */
export function hdfDfr8Readref(file: HdfFile, ref: number): void {
  moveTo('hdfDfr8Readref', file, '8-bit image', ref);
}

/** HDF_DFR8_RESTART: makes the first 8-bit image the next. */
export function hdfDfr8Restart(file: HdfFile): void {
  cursorOf('hdfDfr8Restart', file, '8-bit image').next = 0;
}

/** HDF_DFR8_LASTREF: the reference of the last 8-bit image that was looked at through a handle, or 0. */
export function hdfDfr8Lastref(file: HdfFile): number {
  return cursorOf('hdfDfr8Lastref', file, '8-bit image').lastRef;
}

/** HDF_DF24_NIMAGES: how many 24-bit images there are. */
export function hdfDf24Nimages(source: Source | HdfFile): Promise<number> {
  return withFile(source, (file) => itemsOf('hdfDf24Nimages', file, '24-bit image').length);
}

/** HDF_DF24_GETINFO: the size of a 24-bit image, and whether it is stored by pixel (0), by row (1) or by plane (2). */
export async function hdfDf24Getinfo(
  source: Source | HdfFile,
  options: HdfItemOptions = {},
): Promise<{ width: number; height: number; interlace: number }> {
  checkOptions('hdfDf24Getinfo', options, RULES);
  return withItem('hdfDf24Getinfo', source, '24-bit image', options.index, 0, (_, { width, height, interlace }) => ({
    width,
    height,
    interlace,
  }));
}

/** Which 24-bit raster image to read, and in what order of axes. */
export interface HdfDf24Options extends HdfItemOptions {
  /** These give [3, width, height], [width, 3, height] and [width, height, 3]. By default it comes as it is stored. */
  pixel?: Flag;
  line?: Flag;
  plane?: Flag;
  /** The same by number, from 0. */
  interlace?: number;
}

/** HDF_DF24_GETIMAGE: a 24-bit image, top row first. */
export async function hdfDf24Getimage(source: Source | HdfFile, options: HdfDf24Options = {}): Promise<IdlArray> {
  checkOptions('hdfDf24Getimage', options, { ...RULES, pixel: FLAG, line: FLAG, plane: FLAG, interlace: INTERLACE });
  const interlace = chosenSwitch('hdfDf24Getimage', options, { pixel: 0, line: 1, plane: 2 }) ?? options.interlace;
  return withItem('hdfDf24Getimage', source, '24-bit image', options.index, 1, (file, item) =>
    pixelsIn('hdfDf24Getimage', file, item, interlace ?? item.interlace),
  );
}

/** HDF_DF24_READREF: makes the 24-bit image with this reference the next to be read through a handle. */
export function hdfDf24Readref(file: HdfFile, ref: number): void {
  moveTo('hdfDf24Readref', file, '24-bit image', ref);
}

/** HDF_DF24_RESTART: makes the first 24-bit image the next. */
export function hdfDf24Restart(file: HdfFile): void {
  cursorOf('hdfDf24Restart', file, '24-bit image').next = 0;
}

/** HDF_DF24_LASTREF: the reference of the last 24-bit image that was looked at through a handle, or 0. */
export function hdfDf24Lastref(file: HdfFile): number {
  return cursorOf('hdfDf24Lastref', file, '24-bit image').lastRef;
}

/** HDF_DFP_NPALS: how many palettes there are. */
export function hdfDfpNpals(source: Source | HdfFile): Promise<number> {
  return withFile(source, (file) => itemsOf('hdfDfpNpals', file, 'palette').length);
}

/** HDF_DFP_GETPAL: a palette, as [3, 256]. */
export async function hdfDfpGetpal(source: Source | HdfFile, options: HdfItemOptions = {}): Promise<IdlArray> {
  checkOptions('hdfDfpGetpal', options, RULES);
  return withItem('hdfDfpGetpal', source, 'palette', options.index, 1, (file, item) =>
    paletteIn('hdfDfpGetpal', file, item),
  );
}

/** HDF_DFP_READREF: makes the palette with this reference the next to be read through a handle. */
export function hdfDfpReadref(file: HdfFile, ref: number): void {
  moveTo('hdfDfpReadref', file, 'palette', ref);
}

/** HDF_DFP_RESTART: makes the first palette the next. */
export function hdfDfpRestart(file: HdfFile): void {
  cursorOf('hdfDfpRestart', file, 'palette').next = 0;
}

/** HDF_DFP_LASTREF: the reference of the last palette that was looked at through a handle, or 0. */
export function hdfDfpLastref(file: HdfFile): number {
  return cursorOf('hdfDfpLastref', file, 'palette').lastRef;
}
