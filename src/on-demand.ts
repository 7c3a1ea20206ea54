// Large routines that are asynchronous anyway. Their code is fetched at the first call, which keeps a page's start light.
import type * as Ephemerides from './astro/ephemeris/jplephread.js';
import type { RenderMany } from './batch/many-options.js';
import type * as Conversion from './extract/convert.js';
import type * as Dumping from './extract/dump.js';
import type * as Restoring from './formats/save/restore.js';
import type * as Saving from './formats/save/save.js';
import type * as Locating from './geo/locate.js';
import type * as Previewing from './render/preview.js';
import type * as Rendering from './render/render.js';
import type * as Plotting from './render/series.js';

export type { RenderManyOptions, RenderResult } from './batch/many-options.js';
export type { ConvertOptions } from './extract/convert.js';
export type { DumpOptions } from './extract/dump.js';

/**
 * Draws a variable of a data file, of an open data set, or a grid in memory: on a map if it has places, and else as an
 * image, a line plot or a spectrogram. A list of sources makes one animation or mosaic.
 *
 * @example
 * ```ts
 * await render('era5.nc', 'wind.svg', { variable: 'z', select: { level: 500 }, levels: 12, vectors: ['u', 'v'] });
 * ```
 */
export const render: typeof Rendering.render = async (...args) => (await import('./render/render.js')).render(...args);

/**
 * Draws many files, in a pool of processes or through a queue, as `idlkit render` does. The inputs are paths, folders,
 * globs and URLs. The output takes {name}, {dir} and {var}, or is a function of the input. One bad file does not stop the
 * rest: the results, in the order of the inputs, say how each ended. It works only in Node.
 *
 * @example
 * ```ts
 * const results = await renderMany('data', 'maps/{name}.png', { variable: 'TS', min: 220, max: 310 });
 * for (const { status, error } of results) if (status === 'failed') console.error(error);
 * ```
 */
export const renderMany: RenderMany = async (...args) => (await import('#render-many')).renderMany(...args);

/**
 * Where the cells of a variable lie: on a grid, on a mesh, at points, or nowhere.
 *
 * @example
 * ```ts
 * await using file = await openDataset('air.nc');
 * console.log((await locate(file, 'TS')).description);
 * ```
 */
export const locate: typeof Locating.locate = async (...args) => (await import('./geo/locate.js')).locate(...args);

/** Opens a data set for drawing to a screen, again and again, as `render` draws to a file. */
export const openPreview: typeof Previewing.openPreview = async (...args) =>
  (await import('./render/preview.js')).openPreview(...args);

/** A variable as lines to plot: its physical values, along its coordinate or its times. */
export const readSeries: typeof Plotting.readSeries = async (...args) =>
  (await import('./render/series.js')).readSeries(...args);

/** Rewrites a data file of any format in another, a piece at a time. The target appears only when it is complete. */
export const convert: typeof Conversion.convert = async (...args) =>
  (await import('./extract/convert.js')).convert(...args);

/**
 * Writes a variable of an open data set, or a slab of it, as CSV, JSON or NumPy's .npy.
 *
 * @example
 * ```ts
 * await using file = await openDataset('era5.nc');
 * await dump(file, 'u', 'u.csv', { select: { level: 500 }, limit: [45, -5, 50, 5], unpack: true, coordinates: true });
 * ```
 */
export const dump: typeof Dumping.dump = async (...args) => (await import('./extract/dump.js')).dump(...args);

/** RESTORE: the variables of a SAVE file by their names, which are in capitals. System variables start with "!". */
export const restore: typeof Restoring.restore = async (...args) =>
  (await import('./formats/save/restore.js')).restore(...args);

/** What a SAVE file holds. No values are decoded. */
export const saveContents: typeof Restoring.saveContents = async (source) =>
  (await import('./formats/save/restore.js')).saveContents(source);

/**
 * SAVE: writes variables, and all that they point to. It takes what `restore` gives, and also plain numbers, strings,
 * arrays, objects (as structures) and arrays of objects (as structure arrays). A file of that name is replaced.
 */
export const save: typeof Saving.save = async (...args) => (await import('./formats/save/save.js')).save(...args);

/** JPLEPHREAD: loads an ephemeris in FITS, SPK or JPL's binary form: all of it, or the records that hold `jdlimits`. */
export const jplephread: typeof Ephemerides.jplephread = async (...args) =>
  (await import('./astro/ephemeris/jplephread.js')).jplephread(...args);
