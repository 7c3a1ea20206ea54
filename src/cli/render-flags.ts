// The flags of `render` that are options of the library's call.
import { describe } from '../core/errors.js';
import type { FrameIndex } from '../geo/frames.js';
import type { RenderOptions } from '../render/options.js';
import { type Call, type Command, UsageError, numberIn, numbersIn } from './command.js';
import { maxBytesIn } from './inputs/flags.js';
import { SELECT_FLAG, selectionIn } from './select-flag.js';

export const RENDER_FLAGS: Command['flags'] = {
  var: { value: 'NAME', help: 'The variable; by default the likeliest' },
  lat: { value: 'NAME', help: 'The variable of latitudes, or of y, where it is not found' },
  lon: { value: 'NAME', help: 'The variable of longitudes, or of x, where it is not found' },
  geolocation: { value: 'FILE', help: 'A second file, which has the latitudes and longitudes or the mesh' },
  crs: { value: 'TEXT', help: 'The projection of x and y: a PROJ string, well-known text or EPSG:CODE' },
  index: { value: 'N', help: 'The time step, from 0, or -1 for the last; or by axis, as time=3,level=1' },
  ...SELECT_FLAG,
  animate: { help: 'Makes a GIF of every time step, of all the files that share an OUT' },
  mosaic: { help: 'Puts all the granules or tiles that share an OUT on one map' },
  plot: { value: 'KIND', help: 'lines or spectrogram, for what would be drawn otherwise' },
  raw: { help: 'Draws the stored values, without their scale and offset' },
  projection: { value: 'NAME', help: "A name or IDL's index; by default one that suits the data" },
  parameters: { value: 'K=V,...', help: "More of the projection's keywords, as standardPar1=30,standardPar2=60" },
  center: { value: 'LAT,LON', help: "The map's centre" },
  limit: { value: 'S,W,N,E', help: 'The region to show' },
  crop: { value: 'L,B,R,T', help: 'Zooms in on a part of the map or the plot, as shares from 0 to 1' },
  size: { value: 'WxH', help: 'In pixels' },
  min: { value: 'X', help: 'The value of the first colour' },
  max: { value: 'X', help: 'The value of the last colour' },
  range: { value: 'HOW', help: 'robust (2nd to 98th percentile), symmetric (about 0), or both' },
  scale: { value: 'HOW', help: 'linear or log' },
  levels: {
    value: 'N|A,B,...',
    help: 'Fills so many bands, or those between the values; FIRST:LAST:STEP is a list too',
  },
  colors: { value: 'NAME', help: "A colour table such as gray, jet or rdbu_r, or IDL's number (viridis)" },
  contour: { value: '[VAR]', help: 'Draws labelled contours of the variable, or of another' },
  'contour-levels': { value: 'N|A,B,...', help: 'About how many contours, or their values' },
  vectors: { value: 'U,V', help: 'Draws arrows of these two variables, with a key' },
  'vectors-along': { value: 'HOW', help: "earth (east and north) or grid (its x and y); by default the file's word" },
  'vector-key': { value: 'X', help: "The size of the key's arrow, which sets the scale of all" },
  'missing-color': { value: 'RRGGBB', help: 'The colour of missing values, or transparent' },
  background: { value: 'RRGGBB', help: 'The colour off the map, or transparent' },
  transparent: { help: 'Is --background transparent', standsFor: ['background', 'transparent'] },
  resample: { value: 'HOW', help: 'nearest, bilinear or average' },
  title: { value: 'TEXT', help: "In place of the variable's long name; an empty one leaves it out" },
  units: { value: 'TEXT', help: "In place of the variable's units" },
  countries: { help: 'Draws the borders between countries' },
  states: { help: 'Draws those too, and the states of the USA, Canada, Brazil and Australia' },
  resolution: { value: 'HOW', help: 'Of the outlines: low, medium or high; by default it suits the scale' },
  'no-coasts': { help: 'Leaves out the coasts' },
  'no-graticule': { help: 'Leaves out the meridians and parallels' },
  'no-color-bar': { help: 'Leaves out the colour bar or the legend' },
  bare: { help: 'Draws the warped data alone, filling the picture' },
  'delay-time': { value: 'N', help: 'Hundredths of a second for each frame (15)' },
  quality: { value: 'N', help: 'Of a JPEG, from 0 to 100 (90)' },
  format: { value: 'NAME', help: "png, gif, jpeg, svg, pdf, tiff or npy, whatever OUT's ending" },
  'max-pixels': { value: 'N', help: "Raises the limit on a picture's size" },
};

function frameIndex(call: Call): FrameIndex | undefined {
  const text = call.flags['index'];
  if (!text?.includes('=')) return numbersIn(call, 'index');
  const pairs = text.split(',').map((pair) => /^\s*(.+?)\s*=\s*(-?\d+)\s*$/.exec(pair));
  if (pairs.every((pair) => pair !== null))
    return Object.fromEntries(pairs.map(([, axis, index]) => [axis, Number(index)]));
  throw new UsageError(`--index needs numbers, or pairs such as time=3,level=0, found ${describe(text)}`);
}

/** Keywords such as standardPar1=30,standardPar2=60. One with no value is a switch. */
function keywords(text: string | undefined): RenderOptions['parameters'] {
  const pairs = (text?.split(',') ?? []).map((pair) => {
    const [name, value] = pair.split(/=(.*)/s).map((part) => part.trim());
    return [name, value === undefined ? true : value !== '' && Number.isFinite(Number(value)) ? Number(value) : value];
  });
  return Object.fromEntries(pairs) as RenderOptions['parameters'];
}

/** A count, a list, or FIRST:LAST:STEP. A list of one ends in a comma. */
function levelsIn(call: Call, name: string): RenderOptions['levels'] {
  const text = call.flags[name];
  if (text === undefined) return undefined;
  if (/^\d+$/.test(text)) return Number(text);
  if (!text.includes(':')) return numbersIn({ ...call, flags: { [name]: text.replace(/,$/, '') } }, name);
  const [first, last, step] = numbersIn(call, name, 3, /:/) as number[];
  // One too many is enough for the library to refuse them.
  const length = Math.max(0, Math.min(1000, Math.floor((last - first) / step + 1e-9) + 1));
  return Array.from({ length }, (_, i) =>
    Number((first + i * step).toFixed(Math.min(100, Math.max(0, 9 - Math.floor(Math.log10(Math.abs(step))))))),
  );
}

/** An option whose flag is not given stays unset, so that a worker of an earlier version can take the job. */
export function renderOptions(call: Call): RenderOptions {
  const { flags } = call;
  const { projection, colors, lon, lat, crs, geolocation, background, title, units, contour } = flags;
  const words = {
    resample: flags['resample'],
    resolution: flags['resolution'],
    scale: flags['scale'],
    plot: flags['plot'],
  };
  return {
    ...{ colors, lon, lat, crs, geolocation, background, title, units },
    ...({
      ...words,
      vectorsAlong: flags['vectors-along'],
      format: flags['format']?.replace(/^tif$/, 'tiff'),
    } as RenderOptions),
    variable: flags['var'],
    index: frameIndex(call),
    select: selectionIn(call),
    animate: 'animate' in flags,
    mosaic: 'mosaic' in flags || undefined,
    raw: 'raw' in flags,
    projection: /^\d+$/.test(projection ?? '') ? Number(projection) : projection,
    parameters: keywords(flags['parameters']),
    center: numbersIn(call, 'center', 2),
    limit: numbersIn(call, 'limit', 4),
    crop: numbersIn(call, 'crop', 4),
    size: numbersIn(call, 'size', 2, /[x×,]/i),
    min: numberIn(call, 'min'),
    max: numberIn(call, 'max'),
    range: call.lists['range']?.join().split(',').sort().join() as RenderOptions['range'],
    levels: levelsIn(call, 'levels'),
    contour: contour === '' || contour,
    contourLevels: levelsIn(call, 'contour-levels'),
    vectors: flags['vectors']?.split(','),
    vectorKey: numberIn(call, 'vector-key'),
    missingColor: flags['missing-color'],
    coasts: !('no-coasts' in flags),
    graticule: !('no-graticule' in flags),
    colorBar: !('no-color-bar' in flags),
    countries: 'countries' in flags,
    states: 'states' in flags || undefined,
    bare: 'bare' in flags,
    delayTime: numberIn(call, 'delay-time'),
    quality: numberIn(call, 'quality'),
    maxPixels: numberIn(call, 'max-pixels'),
    maxBytes: maxBytesIn(call),
  };
}
