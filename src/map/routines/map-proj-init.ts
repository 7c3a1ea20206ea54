import { RADIANS } from '../../../bindings/projection.js';
import { IdlError, invalid, listNames } from '../../core/errors.js';
import {
  COUNT,
  FINITE,
  FLAG,
  type Flag,
  type Rule,
  type Rules,
  TEXT,
  check,
  checkOptions,
  either,
  listOf,
} from '../../core/options.js';
import { type CompiledMap, compileMap } from '../compile.js';
import { ellipsoidAxes } from '../ellipsoids.js';
import { type UvBox, extentOf } from '../extent.js';
import { boxOfLimit } from '../geo-box.js';
import { LATITUDE, PARAMETER_RULES, type ParameterName, type ProjectionParameters, isAngle } from '../parameters.js';
import type { ProjectionRow } from '../projections/definition.js';
import { findProjection } from '../projections/find.js';

/** The options of `mapProjInit`. */
export interface MapProjInitOptions extends ProjectionParameters {
  /** Of a name that both families have, takes the GCTP projection (index 100 and up). */
  gctp?: Flag;
  /** Ignores the parameters that the projection does not take, which are otherwise an error. */
  relaxed?: Flag;
  /** The parameters' angles are in radians. `limit` stays in degrees. */
  radians?: Flag;
  /** `[latmin, lonmin, latmax, lonmax]`: the region that images and lines are cut to. */
  limit?: ArrayLike<number>;
  /** An ellipsoid's index or name. A projection of the sphere takes its semimajor axis as the radius. */
  ellipsoid?: number | string;
  /** The older name of `ellipsoid`. */
  datum?: number | string;
}

/** A projection as plain data, which can be stored as JSON or sent to a worker. */
export interface MapStructure {
  readonly name: string;
  readonly index: number;
  /** Angles are in degrees. */
  readonly parameters: Readonly<ProjectionParameters>;
  /** [latmin, lonmin, latmax, lonmax]. */
  readonly limit?: readonly number[];
  /** [umin, vmin, umax, vmax] of all that the map draws. */
  readonly uvBox: Readonly<UvBox>;
}

const NAME_OR_INDEX = either(TEXT, COUNT);
const RULES: Rules<MapProjInitOptions> = {
  ...PARAMETER_RULES,
  gctp: FLAG,
  relaxed: FLAG,
  radians: FLAG,
  limit: listOf(FINITE, 4),
  ellipsoid: NAME_OR_INDEX,
  datum: NAME_OR_INDEX,
};

export const MAP_STRUCTURE: Rule = [
  'a result of mapProjInit',
  (value) => typeof value === 'object' && value !== null && 'index' in value && 'parameters' in value,
];

const PAIRS = [
  ['semimajorAxis', 'semiminorAxis'],
  ['standardPar1', 'standardPar2'],
] as const;

const compiled = new WeakMap<MapStructure, CompiledMap>();

function parametersFor(row: ProjectionRow, options: MapProjInitOptions): ProjectionParameters {
  const parameters: ProjectionParameters = {};
  const ellipsoid = options.ellipsoid ?? options.datum;
  if (ellipsoid !== undefined) {
    const [major, minor] = ellipsoidAxes(ellipsoid);
    if (row.takes.includes('semimajorAxis')) [parameters.semimajorAxis, parameters.semiminorAxis] = [major, minor];
    else if (row.takes.includes('sphereRadius')) parameters.sphereRadius = major;
  }
  for (const [first, second] of PAIRS) {
    if (row.takes.includes(first) && (options[first] === undefined) !== (options[second] === undefined)) {
      throw new IdlError('INVALID_ARGUMENT', `mapProjInit: give both ${first} and ${second}, or neither`);
    }
  }
  for (const name of Object.keys(PARAMETER_RULES) as ParameterName[]) {
    const given = options[name];
    if (given === undefined) continue;
    if (!row.takes.includes(name)) {
      if (options.relaxed) continue;
      throw new IdlError(
        'UNKNOWN_OPTION',
        `mapProjInit: ${row.name} takes no ${name}; it takes ${listNames(row.takes)}`,
      );
    }
    const value = options.radians && isAngle(name) ? given / RADIANS : given;
    const isLatitude = PARAMETER_RULES[name] === LATITUDE;
    // A pole in single-precision radians is a little past 90 degrees.
    if (isLatitude && Math.abs(value) > 90.00001) throw invalid('mapProjInit', name, 'from -90 to 90 degrees', value);
    parameters[name] = isLatitude ? Math.max(-90, Math.min(90, value)) : value;
  }
  return parameters;
}

/**
 * MAP_PROJ_INIT: sets up a projection, given by IDL's index or by name.
 *
 * @example
 * ```ts
 * const mapStructure = mapProjInit('Mollweide', { centerLongitude: 180 });
 * const { x, y } = mapProjForward([139.7], [35.7], { mapStructure });
 * ```
 */
export function mapProjInit(projection: string | number, options: MapProjInitOptions = {}): MapStructure {
  check('mapProjInit', 'the projection', projection, NAME_OR_INDEX);
  // The projection comes first, so that one which is not offered is named before its keywords are refused.
  const row = findProjection(projection, Boolean(options?.gctp), options ?? {});
  checkOptions('mapProjInit', options, RULES);
  const parameters = parametersFor(row, options);
  const map = compileMap(row, parameters, options.limit && boxOfLimit('mapProjInit', options.limit));
  const uvBox = extentOf(map);
  if (!uvBox) throw new IdlError('INVALID_ARGUMENT', `mapProjInit: no part of the limit is on this ${row.name} map`);
  const structure: MapStructure = Object.freeze({
    name: row.name,
    index: row.index,
    parameters: Object.freeze(parameters),
    ...(options.limit && { limit: Object.freeze(Array.from(options.limit)) }),
    uvBox: Object.freeze(uvBox),
  });
  compiled.set(structure, map);
  return structure;
}

/** The kernels' form of the option `name`. A structure that was copied or stored is set up again. */
export function compiledMap(routine: string, name: string, structure: MapStructure | undefined): CompiledMap {
  check(routine, name, structure, MAP_STRUCTURE);
  const { index, parameters, limit } = structure as MapStructure;
  const map = compiled.get(structure as MapStructure) ?? compiled.get(mapProjInit(index, { ...parameters, limit }));
  return map as CompiledMap;
}
