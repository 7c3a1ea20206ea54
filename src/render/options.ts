import { MAX_BYTES_RULE } from '../compress/in-memory.js';
import { IdlError, invalid } from '../core/errors.js';
import { MAX_PICTURE_SIDE } from '../core/limits.js';
import {
  ANYTHING,
  CALLBACK,
  COUNT,
  FINITE,
  FLAG,
  POSITIVE,
  type Rule,
  type Rules,
  TEXT,
  checkOptions,
  either,
  integer,
  listOf,
  oneOf,
} from '../core/options.js';
import { LOCATE_RULES } from '../geo/locate.js';
import { givenCrs } from '../geo/locator.js';
import { SELECTION } from '../geo/selection.js';
import { parseColor } from '../image/color-table.js';
import type { Target } from '../io/sink.js';
import { THREADS } from '../io/threads.js';
import { boxOfLimit } from '../map/geo-box.js';
import { MAP_STRUCTURE } from '../map/routines/map-proj-init.js';
import { RenderCache } from './cache.js';
import type { DecorationOptions } from './decorate/decorate.js';
import { ENDINGS, type EncodingOptions, formatOf } from './encode/formats.js';
import type { FieldChoice } from './field/field.js';
import type { PaintOptions } from './paint/paint.js';
import { isClear, isClearColor, makePalette } from './paint/palette.js';
import { checkProjection } from './view/map-choice.js';
import type { ViewOptions } from './view/view.js';

/** The options of `render`. Each flag of the command has one. */
export interface RenderOptions extends FieldChoice, ViewOptions, PaintOptions, DecorationOptions, EncodingOptions {
  /** From `renderCache`. */
  cache?: RenderCache;
}

const COLOR: Rule = [
  'a colour such as "#c0c0c0", or "transparent"',
  (value) => typeof value === 'string' && (parseColor(value) !== undefined || isClearColor(value)),
];

/** Each band needs a colour of the palette. */
const MOST_LEVELS = 150;

function levelsRule(least: number): Rule {
  const isRising = (list: number[]): boolean =>
    list.length >= least && list.length <= MOST_LEVELS + 1 && list.every((value, i) => i === 0 || value > list[i - 1]);
  return either(integer(1, MOST_LEVELS), [
    `a list of ${least} to ${MOST_LEVELS + 1} rising numbers`,
    (value) => listOf(FINITE)[1](value) && isRising(Array.from(value as number[])),
  ]);
}

const CROP: Rule = [
  'the left, bottom, right and top of a box within 0 to 1',
  (value) => {
    const [left, bottom, right, top] = listOf(FINITE, 4)[1](value) ? Array.from(value as number[]) : [];
    return Math.min(left, bottom) >= 0 && Math.max(right, top) <= 1 && Math.min(right - left, top - bottom) >= 1e-9;
  },
];

export const RENDER_RULES: Rules<RenderOptions> = {
  variable: TEXT,
  ...LOCATE_RULES,
  select: SELECTION,
  animate: FLAG,
  mosaic: FLAG,
  plot: oneOf('lines', 'spectrogram'),
  contour: either(FLAG, TEXT),
  contourLevels: levelsRule(1),
  vectors: listOf(TEXT, 2),
  vectorsAlong: oneOf('earth', 'grid'),
  vectorKey: POSITIVE,
  scale: oneOf('linear', 'log'),
  levels: levelsRule(2),
  range: oneOf('full', 'robust', 'symmetric', 'robust,symmetric'),
  crop: CROP,
  states: FLAG,
  onNote: CALLBACK,
  raw: FLAG,
  maxBytes: MAX_BYTES_RULE,
  threads: THREADS,
  projection: either(either(TEXT, COUNT), MAP_STRUCTURE),
  parameters: ['an object of keywords', (value) => typeof value === 'object' && value !== null],
  center: listOf(FINITE, 2),
  limit: listOf(FINITE, 4),
  size: listOf(integer(1, MAX_PICTURE_SIDE), 2),
  min: FINITE,
  max: FINITE,
  colors: ANYTHING,
  missingColor: COLOR,
  background: COLOR,
  resample: oneOf('nearest', 'bilinear', 'average'),
  title: TEXT,
  units: TEXT,
  coasts: FLAG,
  graticule: FLAG,
  colorBar: FLAG,
  countries: FLAG,
  resolution: oneOf('low', 'medium', 'high', 'draft'),
  bare: FLAG,
  delayTime: integer(0, 65535),
  quality: integer(0, 100),
  format: oneOf(...Object.keys(ENDINGS)),
  maxPixels: COUNT,
  cache: ['one from renderCache', (value) => value instanceof RenderCache],
  onProgress: CALLBACK,
};

function checkTogether(format: string, options: RenderOptions): void {
  const { min, max, scale, levels, range = '', contour, vectors } = options;
  const [isList, isSymmetric] = [typeof levels === 'object', range.includes('symmetric')];
  const clashes: [unknown, string][] = [
    [
      isList && (min !== undefined || max !== undefined || range),
      'a list of levels gives the range, so it goes without min, max and range',
    ],
    [
      scale === 'log' && Math.min(min ?? 1, max ?? 1, typeof levels === 'object' ? levels[0] : 1) <= 0,
      'a logarithmic scale needs min, max and levels above 0',
    ],
    [scale === 'log' && isSymmetric, 'a logarithmic scale cannot be symmetric'],
    [
      isSymmetric && ((min ?? -1) >= 0 || (max ?? 1) <= 0 || (min ?? NaN) + (max ?? NaN)),
      'a symmetric range needs min and max as far each way from 0',
    ],
    [options.contourLevels !== undefined && !contour, 'the levels of contours go with contour'],
    [(options.vectorsAlong ?? options.vectorKey) && !vectors, 'the way and the key of vectors go with vectors'],
    [/npy|tiff/.test(format) && (contour || vectors), 'a file of values cannot hold contours or vectors'],
    [format === 'jpeg' && isClear(options), 'a JPEG cannot be transparent'],
  ];
  const clash = clashes.find(([applies]) => applies);
  if (clash) throw new IdlError('INVALID_ARGUMENT', `render: ${clash[1]}`);
}

/** Throws for all that is wrong with a call whatever the file, so that a batch fails once and at the start. */
export function checkRenderCall(target: Target, options: RenderOptions): void {
  checkOptions('render', options, RENDER_RULES);
  checkTogether(formatOf(target, options), options);
  makePalette(options);
  const { min = -Infinity, max = Infinity, center, limit } = options;
  if (min >= max) throw invalid('render', 'min', `below max, which is ${max}`, min);
  if (center && Math.abs(center[0]) > 90)
    throw invalid('render', 'center', 'a latitude from -90 to 90, then a longitude', Array.from(center));
  if (limit) boxOfLimit('render', limit);
  if (options.crs !== undefined) givenCrs(options.crs);
  checkProjection(options);
}
