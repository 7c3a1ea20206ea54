// Images whose attributes give a PROJ string and their corners: ODIM's composites, KNMI's radar, the NWC SAF's clouds.
import { IdlError } from '../../core/errors.js';
import { numbersIn, textIn } from '../../formats/attributes.js';
import { type Crs, isGeographic, titleOf } from '../crs/crs.js';
import { isCrsText, parseCrs } from '../crs/parse.js';
import { centersFrom, gridOnPlane, planeOf } from '../crs/plane.js';
import type { Convention } from '../location.js';
import { isPalette } from '../roles.js';

type Numbers = (...names: string[]) => number[];

interface Product {
  projection: string;
  /** Of the attributes for the columns and the rows, and for the steps between them. */
  size: string[];
  steps?: string[];
  /** The x and y of two opposite corners. The first row is at the top. */
  corners(numbers: Numbers): number[];
  /** They are longitudes and latitudes, or the centres of the outer cells; otherwise the outer edges in the plane. */
  kind?: 'places' | 'centers';
}

const odimCorners = (group: string): Product => ({
  projection: `${group}projdef`,
  size: [`${group}xsize`, `${group}ysize`],
  steps: [`${group}xscale`, `${group}yscale`],
  corners(numbers) {
    const at = (...corners: string[]): number[] =>
      numbers(...corners.flatMap((corner) => [`${group}${corner}_lon`, `${group}${corner}_lat`]));
    return [at('LL', 'UR'), at('UL', 'LR')].find(({ length }) => length === 4) ?? [];
  },
  kind: 'places',
});

const safCorners = (start: string) => (numbers: Numbers) =>
  numbers(...['XGEO_UP_LEFT', 'YGEO_UP_LEFT', 'XGEO_LOW_RIGHT', 'YGEO_LOW_RIGHT'].map((name) => start + name));

const PRODUCTS: Product[] = [
  odimCorners('where/'),
  odimCorners(''),
  { projection: 'PROJECTION', size: ['NC', 'NL'], corners: safCorners(''), kind: 'centers' },
  { projection: 'gdal_projection', size: [], corners: safCorners('gdal_') },
  {
    projection: 'geographic/map_projection/projection_proj4_params',
    size: ['geographic/geo_number_columns', 'geographic/geo_number_rows'],
    corners: (numbers) => numbers('geographic/geo_product_corners').filter((_, i) => i % 4 < 2),
    kind: 'places',
  },
];

/** The least and greatest x, and the same of y. */
async function boxOf(crs: Crs, [x0, y0, x1, y1]: number[], kind: Product['kind']): Promise<number[][]> {
  const given = [Float64Array.of(x0, x1), Float64Array.of(y0, y1)] as [Float64Array, Float64Array];
  if (isGeographic(crs)) return [[x0, x1 > x0 ? x1 : x1 + 360], [...given[1].sort()]];
  const points =
    kind === 'places'
      ? (await planeOf(crs)).fromGlobe(given)
      : given.map((ends) => ends.map((end) => end * (crs.values['to_meter'] ?? 1)));
  return points.map((ends) => [...ends.sort()]);
}

export const projectedCorners: Convention = {
  locate({ catalog, variable, crs: given, lon }) {
    const numbers: Numbers = (...names) => names.flatMap((name) => numbersIn(catalog.nearest(variable, name)));
    if (lon || variable.dims.length < 2 || isPalette(variable)) return undefined;
    for (const product of PRODUCTS) {
      const [text, corners, size] = [
        textIn(catalog.nearest(variable, product.projection)),
        product.corners(numbers),
        numbers(...product.size),
      ];
      if (corners.length !== 4 || !(given || isCrsText(text))) continue;
      const dims = variable.dims.slice(0, 2);
      if (size.length === 2 && size.join() !== dims.join())
        throw new IdlError(
          'UNSUPPORTED',
          `it is ${dims.join(' by ')}, and the file's corners are those of a grid of ${size.join(' by ')}`,
        );
      const crs = given ?? parseCrs(text);
      return {
        description: `a grid ${titleOf(crs)}, by the corners in the file's attributes`,
        axes: [0, 1],
        uses: [],
        async load() {
          const declared = numbers(...(product.steps ?? []));
          const [x, y] = (await boxOf(crs, corners, product.kind)).map(([low, high], side) => {
            // Some writers give the centres of the corner cells where the edges are meant.
            const areCenters =
              product.kind === 'centers' || Math.abs((high - low) / declared[side] - (dims[side] - 1)) < 0.25;
            const step = (high - low) / (dims[side] - Number(areCenters));
            const reach = areCenters ? step / 2 : 0;
            return side === 0 ? centersFrom(low - reach, step, dims[0]) : centersFrom(high + reach, -step, dims[1]);
          });
          return gridOnPlane(crs, [0, 1], x, y);
        },
      };
    }
    return undefined;
  },
};
