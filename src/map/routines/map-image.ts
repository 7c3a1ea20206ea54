import { type Resampled, resampleImage } from '../../../bindings/resample.js';
import type { IdlArray } from '../../core/array.js';
import { invalid } from '../../core/errors.js';
import { FINITE, POSITIVE, type Rules, check, checkOptions, integer } from '../../core/options.js';
import { type TypedArray, allocate, isBigArray, isFloatType, scalarOfType, typeOf } from '../../core/types.js';
import { checkPixelCount } from '../../image/pixels.js';
import { eastOf } from '../geo-box.js';
import { onMap } from '../warp/pixel-grid.js';
import { SAMPLING_RULES, type SamplingOptions, resampleSettings, toSourceImage } from '../warp/sampling.js';
import { evenAxis } from '../warp/source-axis.js';
import { boxFor } from './image-window.js';
import { MAP_VIEW, type MapView, Viewport, unitsPerPixel } from '../view.js';

/** The options of `mapImage`. */
export interface MapImageOptions extends SamplingOptions {
  /** The centres of the image's outer rows and columns; by default -90, 90, -180 and 180. */
  latmin?: number;
  latmax?: number;
  lonmin?: number;
  lonmax?: number;
  /** Warps only every n-th row and column, and enlarges the result. Only 1 is exact; the default is 4, or 1 with `scale`. */
  compress?: number;
  /** The result's pixels for a device unit; 0.02 by default for a scalable view. */
  scale?: number;
}

/** What `mapImage` gives. */
export interface MapImageResult<Data extends TypedArray = TypedArray> {
  image: IdlArray<Data>;
  /** 1 where the pixel is good, 0 where it holds the missing value. */
  mask: IdlArray<Uint8Array>;
  /** Where the image's lower left corner belongs, and the room that it takes, in device units. */
  startx: number;
  starty: number;
  xsize: number;
  ysize: number;
}

const ROUTINE = 'mapImage';
const RULES: Rules<MapImageOptions> = {
  ...SAMPLING_RULES,
  latmin: FINITE,
  latmax: FINITE,
  lonmin: FINITE,
  lonmax: FINITE,
  compress: integer(1, 256),
  scale: POSITIVE,
};

/** A pixel is good if its nearest sample is. With `isSmooth`, the good ones of its four samples share the weight. */
function enlarged(
  samples: Resampled,
  columns: number,
  [width, height]: number[],
  factor: number,
  isSmooth: boolean,
): Resampled {
  const type = typeOf(samples.data);
  const [data, mask] = [allocate(ROUTINE, type, width * height), allocate(ROUTINE, 'uint8', width * height)];
  const stored = isFloatType(type)
    ? Number
    : isBigArray(data)
      ? (value: number): bigint => BigInt(Math.round(value))
      : Math.round;
  for (let row = 0, at = 0; row < height; row++) {
    const up = (row % factor) / factor;
    for (let column = 0; column < width; column++, at++) {
      const across = (column % factor) / factor;
      const corner = Math.floor(row / factor) * columns + Math.floor(column / factor);
      const nearest = corner + (up > 0.5 ? columns : 0) + (across > 0.5 ? 1 : 0);
      data[at] = samples.data[nearest];
      mask[at] = samples.mask[nearest];
      if (!isSmooth || !mask[at] || across + up === 0) continue;
      let [sum, total] = [0, 0];
      for (let i = 0; i < 4; i++) {
        const sample = corner + (i >> 1) * columns + (i & 1);
        const weight = samples.mask[sample] * (i & 1 ? across : 1 - across) * (i >> 1 ? up : 1 - up);
        if (weight > 0) [sum, total] = [sum + weight * Number(samples.data[sample]), total + weight];
      }
      data[at] = stored(sum / total);
    }
  }
  return { data, mask };
}

/** MAP_IMAGE: warps an image in longitude and latitude onto the pixels of a view. Row 0 is the bottom one. */
export function mapImage<Data extends TypedArray = TypedArray>(
  view: MapView,
  image: IdlArray<Data | string[]>,
  options: MapImageOptions = {},
): MapImageResult<Data> {
  check(ROUTINE, 'the view', view, MAP_VIEW);
  checkOptions(ROUTINE, options, RULES);
  const source = toSourceImage(ROUTINE, image);
  const { latmin = -90, latmax = 90, lonmin = -180 } = options;
  if (!(latmin >= -90 && latmin < latmax && latmax <= 90))
    throw invalid(ROUTINE, 'latmin and latmax', 'rising, from -90 to 90', [latmin, latmax]);
  const lonmax = eastOf(lonmin, options.lonmax ?? 180);
  const [halfColumn, halfRow] = [
    (lonmax - lonmin) / (source.dims[0] - 1) / 2,
    (latmax - latmin) / (source.dims[1] - 1) / 2,
  ];
  const cells = {
    west: lonmin - halfColumn,
    south: Math.max(-90, latmin - halfRow),
    east: lonmax + halfColumn,
    north: Math.min(90, latmax + halfRow),
  };

  const { scale = view.scalable ? 0.02 : 1, compress = view.scalable || options.scale ? 1 : 4 } = options;
  const viewport = new Viewport(ROUTINE, view);
  // The result's own pixels lie on a grid from the picture's corner. It takes those whose centres are in the box.
  const density = scale * unitsPerPixel(view);
  const [left, bottom, right, top] = boxFor(viewport, cells).map((edge) => Math.round(edge * density));
  const dims = [right - left, top - bottom].map((length) => Math.ceil(Math.max(1, length) / compress) * compress);
  checkPixelCount(ROUTINE, dims[0] * dims[1]);
  const [u, v] = viewport.toPlane(
    [left, bottom].map((edge) => Float64Array.of((edge + 0.5) / density, (edge + 0.5 + compress) / density)) as [
      Float64Array,
      Float64Array,
    ],
  );
  const [width, height] = dims.map((length) => length / compress + Number(compress > 1));
  const plan = {
    ...onMap(viewport.map, { width, height, u0: u[0], v0: v[0], du: u[1] - u[0], dv: v[1] - v[0] }),
    xAxis: evenAxis(lonmin, lonmax, source.dims[0], { isCyclic: true }),
    yAxis: evenAxis(latmin, latmax, source.dims[1]),
    isExact: true,
  };
  const settings = resampleSettings(ROUTINE, source, options);
  const samples = resampleImage(ROUTINE, source, plan, settings);
  const { data, mask } = compress > 1 ? enlarged(samples, width, dims, compress, Boolean(options.bilinear)) : samples;
  // Rounding the size up must not spill the image over the window's edge.
  const missing = scalarOfType(typeOf(data), settings.missing)[0];
  const [columns, rows] = [
    Math.round(viewport.window[2] * density) - left,
    Math.round(viewport.window[3] * density) - bottom,
  ];
  for (let row = 0; row < dims[1]; row++) {
    const outside = [row * dims[0] + (row < rows ? columns : 0), (row + 1) * dims[0]];
    data.fill(missing as never, ...outside);
    mask.fill(0, ...outside);
  }
  return {
    image: { data: data as Data, dims },
    mask: { data: mask, dims: [...dims] },
    ...{ startx: left / scale, starty: bottom / scale, xsize: dims[0] / scale, ysize: dims[1] / scale },
  };
}
