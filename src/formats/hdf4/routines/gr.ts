// The HDF_GR routines that read. The first row of an image is its top one, as it is stored.
import type { IdlArray } from '../../../core/array.js';
import { copyOverlap, withInnerAxis } from '../../../core/blocks.js';
import { IdlError } from '../../../core/errors.js';
import { ANYTHING, COUNT, TEXT, check, checkOptions, integer } from '../../../core/options.js';
import { type Slab, resolveSlab, wholeSlab } from '../../../core/slab.js';
import { allocate, typeOf } from '../../../core/types.js';
import type { AttributeValue } from '../../contents.js';
import type { Attribute } from '../objects.js';
import type { Pixels, Raster } from '../raster-model.js';
import { type HdfAttributeInfo, attributeInfo } from './attributes.js';
import { HdfFile, HdfPart, fileOf } from './handles.js';

/** A selected raster image. */
export class HdfImage extends HdfPart {
  /** @internal */
  readonly image: Raster;

  /** @internal */
  constructor(owner: HdfFile, image: Raster) {
    super(owner, false);
    this.image = image;
  }
}

/** The palette of a selected image, which it may lack. */
export class HdfPalette extends HdfPart {
  /** @internal */
  readonly palette: Pixels | undefined;

  /** @internal */
  constructor(owner: HdfFile, palette: Pixels | undefined) {
    super(owner, false);
    this.palette = palette;
  }
}

export const INTERLACE = /* @__PURE__ */ integer(0, 2);

/** Reads a slab of columns and rows. The components are the first dimension, the second or the third, by the interlace; one alone has none. */
export async function pixelsIn(
  routine: string,
  owner: HdfFile,
  image: Pixels,
  interlace = 0,
  part: Slab = wholeSlab([image.width, image.height]),
): Promise<IdlArray> {
  const slab = withInnerAxis(part, image.components);
  const data = owner.present(await owner.use(routine).readPixels(image, slab, 'an image'));
  if (image.components === 1 || interlace === 0)
    return { data, dims: image.components === 1 ? part.count : slab.count };
  const order = (list: number[]): number[] => list.slice(1).toSpliced(interlace, 0, list[0]);
  const [dims, turned] = [order(slab.count), allocate(routine, typeOf(data), data.length)];
  copyOverlap(
    wholeSlab(dims),
    turned,
    'from',
    { start: [0, 0, 0], dims, strides: order([1, image.components, image.components * part.count[0]]) },
    data,
  );
  return { data: turned, dims };
}

/** As [components, entries]. */
export async function paletteIn(routine: string, owner: HdfFile, palette: Pixels, interlace = 0): Promise<IdlArray> {
  const { data, dims } = await pixelsIn(routine, owner, palette, Math.min(1, interlace));
  return { data, dims: palette.components === 1 ? [1, palette.width] : dims.slice(0, 2) };
}

function imageOf(routine: string, ri: HdfImage): Raster {
  fileOf(routine, ri, HdfImage);
  return ri.image;
}

function paletteOf(routine: string, pal: HdfPalette): Pixels | undefined {
  fileOf(routine, pal, HdfPalette);
  return pal.palette;
}

function attributesOf(routine: string, id: HdfFile | HdfImage): [HdfFile, Attribute[]] {
  return id instanceof HdfImage
    ? [id.owner, imageOf(routine, id).attributes]
    : [id, fileOf(routine, id, HdfFile).rasters.attributes];
}

/** HDF_GR_START: the file's own handle serves the GR routines too. */
export function hdfGrStart(file: HdfFile): HdfFile {
  fileOf('hdfGrStart', file, HdfFile);
  return file;
}

/** HDF_GR_END: there is nothing to let go of; the file stays open. */
export function hdfGrEnd(gr: HdfFile): void {
  fileOf('hdfGrEnd', gr, HdfFile);
}

/** HDF_GR_FILEINFO: the counts of the images and of their global attributes. */
export function hdfGrFileinfo(gr: HdfFile): { nImages: number; nFileAttrs: number } {
  const { images, attributes } = fileOf('hdfGrFileinfo', gr, HdfFile).rasters;
  return { nImages: images.length, nFileAttrs: attributes.length };
}

/** HDF_GR_SELECT: an image by its index. */
export function hdfGrSelect(gr: HdfFile, index: number): HdfImage {
  const { images } = fileOf('hdfGrSelect', gr, HdfFile).rasters;
  check('hdfGrSelect', 'the index', index, COUNT);
  if (index >= images.length)
    throw new IdlError('NOT_FOUND', `hdfGrSelect: ${gr.name} has no image ${index}; it has ${images.length}`);
  return new HdfImage(gr, images[index]);
}

/** HDF_GR_ENDACCESS: lets go of an image. */
export function hdfGrEndaccess(ri: HdfImage): void {
  imageOf('hdfGrEndaccess', ri);
  ri[Symbol.dispose]();
}

/** HDF_GR_NAMETOINDEX: the index of the first image with this name, or -1. */
export function hdfGrNametoindex(gr: HdfFile, name: string): number {
  check('hdfGrNametoindex', 'the name', name, TEXT);
  return fileOf('hdfGrNametoindex', gr, HdfFile).rasters.images.findIndex((image) => image.name === name);
}

/** HDF_GR_REFTOINDEX: the index of the image with this reference, or -1. */
export function hdfGrReftoindex(gr: HdfFile, ref: number): number {
  return fileOf('hdfGrReftoindex', gr, HdfFile).rasters.images.findIndex((image) => image.ref === ref);
}

/** HDF_GR_IDTOREF: an image's reference. */
export function hdfGrIdtoref(ri: HdfImage): number {
  return imageOf('hdfGrIdtoref', ri).ref;
}

/** What `hdfGrGetiminfo` says of an image. */
export interface HdfImageInfo {
  name: string;
  ncomp: number;
  /** HDF's number for the type, and its name, such as DFNT_UINT8. */
  dataType: number;
  hdfType: string;
  /** How it is stored: by pixel (0), by row (1) or by plane (2). */
  interlaceMode: number;
  dimSizes: [width: number, height: number];
  numAttrs: number;
}

/** HDF_GR_GETIMINFO: what an image is. */
export function hdfGrGetiminfo(ri: HdfImage): HdfImageInfo {
  const { name, components, type, interlace, width, height, attributes } = imageOf('hdfGrGetiminfo', ri);
  return {
    name,
    ncomp: components,
    dataType: type.code,
    hdfType: type.hdfType,
    interlaceMode: interlace,
    dimSizes: [width, height],
    numAttrs: attributes.length,
  };
}

/** The options of `hdfGrReadimage`. */
export interface HdfGrReadOptions {
  /** Each is for the columns and the rows. `edges` are the counts. */
  start?: ArrayLike<number>;
  edges?: ArrayLike<number>;
  stride?: ArrayLike<number>;
  /** The dimension that holds the components, from 0; 0 by default. */
  interlace?: number;
}

/** HDF_GR_READIMAGE: reads an image, or a part of it. */
export async function hdfGrReadimage(ri: HdfImage, options: HdfGrReadOptions = {}): Promise<IdlArray> {
  const image = imageOf('hdfGrReadimage', ri);
  checkOptions('hdfGrReadimage', options, { start: ANYTHING, edges: ANYTHING, stride: ANYTHING, interlace: INTERLACE });
  const { start, edges: count, stride, interlace } = options;
  return pixelsIn(
    'hdfGrReadimage',
    ri.owner,
    image,
    interlace,
    resolveSlab(`${ri.owner.name}: image ${image.name}`, [image.width, image.height], { start, count, stride }),
  );
}

/** HDF_GR_GETLUTID: an image's palette. It can have only one, whose index is 0. */
export function hdfGrGetlutid(ri: HdfImage, index = 0): HdfPalette {
  const { palette } = imageOf('hdfGrGetlutid', ri);
  check('hdfGrGetlutid', 'the index', index, integer(0, 0));
  return new HdfPalette(ri.owner, palette);
}

/** HDF_GR_GETLUTINFO: what a palette is. If the image has none, the counts are 0 and the interlace -1. */
export function hdfGrGetlutinfo(pal: HdfPalette): {
  ncomp: number;
  dataType: number;
  interlaceMode: number;
  numEntries: number;
} {
  const { components = 0, type, interlace = -1, width = 0 } = paletteOf('hdfGrGetlutinfo', pal) ?? {};
  return { ncomp: components, dataType: type?.code ?? 0, interlaceMode: interlace, numEntries: width };
}

/** HDF_GR_LUTTOREF: a palette's reference, or 0 if the image has none. */
export function hdfGrLuttoref(pal: HdfPalette): number {
  return paletteOf('hdfGrLuttoref', pal)?.data?.[1] ?? 0;
}

/** HDF_GR_READLUT: reads a palette, as [3, 256] unless `interlace` turns it. */
export async function hdfGrReadlut(
  pal: HdfPalette,
  options: Pick<HdfGrReadOptions, 'interlace'> = {},
): Promise<IdlArray> {
  const palette = paletteOf('hdfGrReadlut', pal);
  checkOptions('hdfGrReadlut', options, { interlace: INTERLACE });
  if (!palette) throw new IdlError('NOT_FOUND', `hdfGrReadlut: this image of ${pal.owner.name} has no palette`);
  return paletteIn('hdfGrReadlut', pal.owner, palette, options.interlace);
}

/** HDF_GR_FINDATTR: the index of an attribute of the file's images or of one, or -1. */
export function hdfGrFindattr(id: HdfFile | HdfImage, name: string): number {
  return attributesOf('hdfGrFindattr', id)[1].findIndex((attribute) => attribute.name === name);
}

/** HDF_GR_ATTRINFO: an attribute, by its index or its name. */
export function hdfGrAttrinfo(id: HdfFile | HdfImage, which: number | string): HdfAttributeInfo {
  return attributeInfo('hdfGrAttrinfo', ...attributesOf('hdfGrAttrinfo', id), which);
}

/** HDF_GR_GETATTR: its value alone. */
export function hdfGrGetattr(id: HdfFile | HdfImage, which: number | string): AttributeValue {
  return attributeInfo('hdfGrGetattr', ...attributesOf('hdfGrGetattr', id), which).data;
}
