export type { Grid } from './field/of-grid.js';
export type { Drawable } from './field/open.js';
export type { PictureFormat } from './encode/formats.js';
export type { RenderOptions } from './options.js';
export type { Preview, PreviewOptions, PreviewPicture, PreviewValue } from './preview.js';
export type { Series } from './series.js';
export { type RenderCache, renderCache } from './cache.js';
