// The formats that `render` writes, and how one is chosen.
import { IdlError, describe } from '../../core/errors.js';
import type { Flag } from '../../core/options.js';
import type { Target } from '../../io/sink.js';

/** The formats that hold a picture, as against its values. */
export type PictureFormat = 'gif' | 'jpeg' | 'png' | 'svg' | 'pdf';

export interface EncodingOptions {
  /** How long each frame of an animation shows, in hundredths of a second; 15 by default. */
  delayTime?: number;
  /** Of a JPEG, from 0 to 100; 90 by default. */
  quality?: number;
  /** By default the target's ending picks it. `tiff` (a GeoTIFF) and `npy` hold the warped values, and `npy` goes with `bare`. */
  format?: PictureFormat | 'tiff' | 'npy';
  /** Told after each frame of a GIF. */
  onProgress?: (done: number, total: number) => void;
  onWarning?: (message: string) => void;
  animate?: Flag;
  bare?: Flag;
}

export type Format = NonNullable<EncodingOptions['format']>;

/** The usual one comes first. */
export const ENDINGS: Record<Format, string[]> = {
  png: ['png'],
  gif: ['gif'],
  jpeg: ['jpg', 'jpeg'],
  svg: ['svg'],
  pdf: ['pdf'],
  tiff: ['tif', 'tiff'],
  npy: ['npy'],
};

export function formatOf(target: Target, { format: given, animate, bare }: EncodingOptions): Format {
  const refuse = (problem: string): never => {
    throw new IdlError('INVALID_ARGUMENT', `render: ${problem}`);
  };
  const path = target instanceof URL ? target.pathname : String(target);
  const found = target === null ? 'there is no name' : `found ${describe(path)}`;
  const format =
    given ??
    (Object.keys(ENDINGS) as Format[]).find((name) =>
      ENDINGS[name].some((ending) => path.toLowerCase().endsWith(`.${ending}`)),
    ) ??
    refuse(
      `the picture's name must end in .png, .gif, .jpg, .svg or .pdf, or .tif or .npy for values, unless a format is given; ${found}`,
    );
  if (animate && format !== 'gif') refuse('an animation must be a GIF');
  if (format === 'npy' && !bare) refuse('.npy holds the warped values alone, so it goes with bare');
  return format;
}
