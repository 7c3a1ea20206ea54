import { type Points, RADIANS, Transform, transformPoints } from '../../../bindings/projection.js';
import { type InKind, type NumericInput, inKind, toFloat64, toRealArray } from '../../core/array.js';
import { IdlError, invalid } from '../../core/errors.js';
import { FINITE, FLAG, type Flag, type Rules, checkOptions, listOf } from '../../core/options.js';
import { projectConnected } from '../lines/connectivity.js';
import { MAP_STRUCTURE, type MapStructure, compiledMap } from './map-proj-init.js';

/** The options that `mapProjForward` and `mapProjInverse` share. */
export interface MapProjOptions {
  mapStructure: MapStructure;
  /** Longitudes and latitudes are in radians. */
  radians?: Flag;
}

const RULES: Rules<MapProjOptions> = { mapStructure: MAP_STRUCTURE, radians: FLAG };

/** The options of `mapProjForward`. */
export interface MapProjForwardOptions extends MapProjOptions {
  /** Joins the points with great circles, cuts the lines at the map's seams and edges, and gives their connectivity. */
  polylines?: Flag;
  /** The same for polygons, which are closed along the map's edges. Each is the smaller part of the globe that it bounds. */
  polygons?: Flag;
  /** For each line, its count of points and then their indices. By default all the points are one line. */
  connectivity?: ArrayLike<number>;
  /** Accepted with `polygons`, which are always fit to be filled. */
  fill?: Flag;
}

const FORWARD_RULES: Rules<MapProjForwardOptions> = {
  ...RULES,
  polylines: FLAG,
  polygons: FLAG,
  connectivity: listOf(FINITE),
  fill: FLAG,
};

/** Two arrays of coordinates, or one of pairs, and then the options. */
type PointArguments<Input, Options> =
  [first: Input, second: NumericInput, options: Options] | [pairs: Input, options: Options];

function splitPairs(routine: string, input: unknown): { points: Points; dims: number[] } {
  const { data, dims } = toRealArray(routine, 'the points', input);
  if (data.length % 2 !== 0 || (dims.length > 1 && dims[0] !== 2)) {
    throw invalid(routine, 'the dims of one array of points', '[2, n]', dims);
  }
  const pairs = toFloat64(data);
  const part = (first: number): Float64Array => new Float64Array(pairs.length / 2).map((_, i) => pairs[2 * i + first]);
  return { points: [part(0), part(1)], dims: dims.length > 1 ? dims.slice(1) : [pairs.length / 2] };
}

function readArguments<Options>(
  routine: string,
  names: [string, string],
  args: PointArguments<NumericInput, Options>,
): { points: Points; dims: number[]; options: Options } {
  if (args.length === 2) return { ...splitPairs(routine, args[0]), options: args[1] };
  return { ...readPoints(routine, names, args), options: args[2] };
}

/** The first two arguments, as arrays of one length. */
export function readPoints(
  routine: string,
  names: [string, string],
  args: readonly unknown[],
): { points: Points; dims: number[] } {
  const [first, second] = names.map((name, i) => toRealArray(routine, name, args[i]));
  if (first.data.length !== second.data.length) {
    const lengths = `${names[0]} has ${first.data.length} values and ${names[1]} has ${second.data.length}`;
    throw new IdlError('INVALID_ARGUMENT', `${routine}: ${lengths}`);
  }
  return { points: [toFloat64(first.data), toFloat64(second.data)], dims: first.dims };
}

function scaled([x, y]: Points, factor: number): Points {
  return [x.map((value) => value * factor), y.map((value) => value * factor)];
}

/** MAP_PROJ_FORWARD: from longitude and latitude to the map's plane. A point with no image is NaN. */
export function mapProjForward<Input extends NumericInput>(
  ...args: PointArguments<Input, MapProjForwardOptions>
): { x: InKind<Input, Float64Array>; y: InKind<Input, Float64Array>; polylines?: Int32Array; polygons?: Int32Array } {
  const { points, dims, options } = readArguments('mapProjForward', ['lon', 'lat'], args);
  checkOptions('mapProjForward', options, FORWARD_RULES);
  const map = compiledMap('mapProjForward', 'mapStructure', options.mapStructure);
  const places = options.radians ? scaled(points, 1 / RADIANS) : points;
  if (options.polylines && options.polygons)
    throw new IdlError('INVALID_ARGUMENT', 'mapProjForward: set polylines or polygons, not both');
  if (options.polylines || options.polygons) {
    const { x, y, connectivity } = projectConnected(
      map,
      options.mapStructure.uvBox,
      places,
      options.connectivity,
      Boolean(options.polygons),
    );
    return {
      x: inKind(args[0], x, [x.length]),
      y: inKind(args[0], y, [y.length]),
      [options.polygons ? 'polygons' : 'polylines']: connectivity,
    };
  }
  const [x, y] = transformPoints(map, Transform.Forward, places);
  return { x: inKind(args[0], x, dims), y: inKind(args[0], y, [...dims]) };
}

/** MAP_PROJ_INVERSE: from the map's plane to longitude, within 180 degrees of 0, and latitude. Off the map is NaN. */
export function mapProjInverse<Input extends NumericInput>(
  ...args: PointArguments<Input, MapProjOptions>
): { lon: InKind<Input, Float64Array>; lat: InKind<Input, Float64Array> } {
  const { points, dims, options } = readArguments('mapProjInverse', ['x', 'y'], args);
  checkOptions('mapProjInverse', options, RULES);
  const places = transformPoints(
    compiledMap('mapProjInverse', 'mapStructure', options.mapStructure),
    Transform.Inverse,
    points,
  );
  const [lon, lat] = options.radians ? scaled(places, RADIANS) : places;
  return { lon: inKind(args[0], lon, dims), lat: inKind(args[0], lat, [...dims]) };
}
