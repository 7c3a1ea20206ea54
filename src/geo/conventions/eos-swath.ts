// HDF-EOS swaths whose places are given for only some of the values. A dimension map says for which.
import type { Places } from '../../../bindings/mesh-canvas.js';
import { between, directionOf, placeOf } from '../../map/directions.js';
import type { Catalog } from '../catalog.js';
import { coordinateAt } from '../crs/plane.js';
import { type EosStructure, eosAxisName } from '../eos-metadata.js';
import type { Convention, Location, Search } from '../location.js';
import { keyOf } from '../../formats/names.js';
import { findPair, namesOf } from '../pairs.js';
import { groundAxes, readPlaces } from '../places.js';
import { shapeOfCells } from '../shape.js';

type DimensionMap = EosStructure['maps'][number];

/** The index among the values of each place. A negative increment means that the places are the finer. */
function indicesOf(catalog: Catalog, swath: EosStructure, map: DimensionMap | undefined, count: number): Float64Array {
  if (!map) return new Float64Array(count).map((_, i) => i);
  const [fraction = 0] = catalog.numbers(`HDFEOS_FractionalOffset_${map.data}_${swath.name}`);
  const { offset, increment } = map;
  return new Float64Array(count).map((_, i) =>
    increment > 0 ? offset + fraction + increment * i : (i - Math.abs(offset)) / -increment,
  );
}

/** The places at fractional indices along one axis, which may be past its ends. */
function resampled([lon, lat]: Places, dims: number[], axis: number, indices: Float64Array): Places {
  const [width, height = 1] = dims.with(axis, indices.length);
  const result = [new Float64Array(width * height), new Float64Array(width * height)] as const;
  for (let i = 0; i < width * height; i++) {
    const [column, row] = [i % width, Math.floor(i / width)];
    const index = indices[axis ? row : column];
    const before =
      Number.isInteger(index) && index >= 0 && index < dims[axis]
        ? index
        : Math.max(0, Math.min(Math.floor(index), dims[axis] - 2));
    const from = axis ? before * width + column : row * dims[0] + before;
    const to = from + (axis ? width : 1);
    if (index === before) [result[0][i], result[1][i]] = [lon[from], lat[from]];
    else
      [result[0][i], result[1][i]] = placeOf(
        between(directionOf(lon[from], lat[from]), directionOf(lon[to], lat[to]), index - before),
      );
  }
  return result;
}

/** The fractional indices of the places, where those of the values are given. */
function inverse(indices: Float64Array, wanted: number[]): number[] {
  return wanted.map((index) => (index - indices[0]) / (indices[1] - indices[0]));
}

function mappedLocation(search: Search, swath: EosStructure): Location | undefined {
  const { catalog, variable } = search;
  const maps = variable.axisNames.map((name) =>
    swath.maps.find(({ data, increment }) => increment && keyOf(eosAxisName(swath, data)) === keyOf(name)),
  );
  if (!maps.some(Boolean)) return undefined;
  const axisNames = variable.axisNames.map((name, axis) => (maps[axis] ? eosAxisName(swath, maps[axis].geo) : name));
  // An unlimited dimension has no true size in the metadata.
  const lengthOf = (name: string): number | undefined =>
    catalog.variables.flatMap((each) =>
      each.dims.filter((_, axis) => each.isGeolocation && keyOf(each.axisNames[axis]) === keyOf(name)),
    )[0];
  const coarse = {
    ...search,
    variable: {
      ...variable,
      axisNames,
      dims: variable.dims.map((length, axis) => (maps[axis] ? (lengthOf(axisNames[axis]) ?? 0) : length)),
    },
  };
  const pair = findPair(coarse);
  const { axes = [], follows } = pair ? groundAxes(coarse, pair) : {};
  if (!pair || axes.length === 0 || axes.length > 2) return undefined;
  const dims = axes.map((axis) => variable.dims[axis]);
  return {
    description: `the HDF-EOS swath ${swath.name}, by ${namesOf(pair)} through its dimension maps`,
    ...{ axes, follows, uses: pair.map((each) => each.variable) },
    async load(start) {
      const sizes = axes.map((axis) => coarse.variable.dims[axis]);
      let places = await readPlaces(catalog, pair, { axes, dims: sizes, start });
      const sampledAt = axes.map((axis, side) => {
        const indices = indicesOf(catalog, swath, maps[axis], sizes[side]);
        // A list gets a place for each value. Rows and columns need only reach the outer edges of theirs.
        const [near, far] = inverse(indices, [-0.5, dims[side] - 0.5]);
        const wanted = Float64Array.from(
          axes.length === 1
            ? inverse(indices, [...Array(dims[0]).keys()])
            : [near, ...[...indices.keys()].filter((i) => i > near && i < far), far],
        );
        places = resampled(places, sizes, side, wanted);
        sizes[side] = wanted.length;
        return wanted.map((index) => coordinateAt(indices, index));
      });
      const mesh = { kind: 'mesh', axes, dims, lon: places[0], lat: places[1] } as const;
      return axes.length === 1
        ? shapeOfCells(search, mesh, start)
        : { ...mesh, sampledAt: [sampledAt[0], sampledAt[1]] };
    },
  };
}

export const eosSwath: Convention = {
  locate: (search) => search.catalog.eos.map((swath) => mappedLocation(search, swath)).find(Boolean),
};
