import { evaluate } from '../../../bindings/ephemeris.js';
import type { InKind, NumericInput } from '../../core/array.js';
import { chosenSwitch } from '../../core/conversion.js';
import { IdlError } from '../../core/errors.js';
import { ANYTHING, FLAG, type Flag, type Rules, TEXT, checkOptions } from '../../core/options.js';
import { allocate } from '../../core/types.js';
import { matched } from '../operands.js';
import { type Body, type Ephemeris, areAngles, checkedEphemeris, keyOf } from './ephemeris.js';
import { positionScale, velocityScale } from './units.js';

/** The options of `jplephinterp`. */
export interface JplephinterpOptions {
  /** The body; or set `earth` or `sun`. */
  objectname?: Body;
  earth?: Flag;
  sun?: Flag;
  /** The origin; by default the barycentre of the solar system. */
  center?: Body;
  velocity?: Flag;
  /** A Julian date, or one for each time, from which the times count. It keeps their precision. */
  tbase?: NumericInput;
  /** KM (the default), CM, AU or LT-S. Nutations and librations are always in radians and radians a day. */
  posunits?: string;
  /** One of those and /S or /DAY, or V/C; KM/DAY by default. */
  velunits?: string;
}

/** Where a body is, and how it moves, at each time. */
export type BodyState<Values = Float64Array> = Record<'x' | 'y' | 'z', Values> &
  Partial<Record<'vx' | 'vy' | 'vz', Values>>;

export const STATE_NAMES = ['x', 'y', 'z', 'vx', 'vy', 'vz'] as const;

const ROUTINE = 'jplephinterp';
const RULES: Rules<JplephinterpOptions> = {
  objectname: ANYTHING,
  earth: FLAG,
  sun: FLAG,
  center: ANYTHING,
  velocity: FLAG,
  tbase: ANYTHING,
  posunits: TEXT,
  velunits: TEXT,
};

/**
 * JPLEPHINTERP: a body's position, and with `velocity` its velocity, at Julian dates of TDB, on the axes of J2000.
 *
 * @example
 * ```ts
 * const ephemeris = await jplephread('de405.fits');
 * const { x, y, z } = jplephinterp(ephemeris, 2452005.5, { earth: true, posunits: 'KM' });
 * ```
 */
export function jplephinterp<Input extends NumericInput, Options extends JplephinterpOptions>(
  ephemeris: Ephemeris,
  t: Input,
  options: Options,
): Options extends { velocity: true | 1 }
  ? Required<BodyState<InKind<Input, Float64Array>>>
  : BodyState<InKind<Input, Float64Array>> {
  checkedEphemeris(ROUTINE, 'the ephemeris', ephemeris);
  checkOptions<JplephinterpOptions>(ROUTINE, options, RULES);
  const { objectname, tbase = 0, posunits = 'KM', velunits = 'KM/DAY', center = 0 } = options;
  const flagged = chosenSwitch(ROUTINE, options, { earth: 'EARTH', sun: 'SUN' });
  if ((flagged === undefined) === (objectname === undefined))
    throw new IdlError('INVALID_ARGUMENT', `${ROUTINE}: give one of objectname, earth and sun`);
  const [body, origin] = [keyOf(ROUTINE, flagged ?? (objectname as Body)), keyOf(ROUTINE, center)];
  if (areAngles(origin) || (areAngles(body) && origin !== 0))
    throw new IdlError('INVALID_ARGUMENT', `${ROUTINE}: angles have no center, and are none`);
  const scales = [positionScale(ROUTINE, ephemeris, posunits), velocityScale(ROUTINE, ephemeris, velunits)[0]];
  const [scale, rate] = areAngles(body) ? [1, 1] : scales;
  const terms = ephemeris.termsOf(ROUTINE, body, origin);
  const { lists, count, answer } = matched(ROUTINE, [
    ['t', t, 1],
    ['tbase', tbase, 1],
  ]);
  const out = STATE_NAMES.slice(0, options.velocity ? 6 : 3).map(() => allocate(ROUTINE, 'float64', count));
  const miss = evaluate(terms, lists[1], lists[0], out, scale, rate);
  if (miss) throw ephemeris.outOfSpan(ROUTINE, body, terms, miss.date);
  return Object.fromEntries(out.map((values, i) => [STATE_NAMES[i], answer(values)])) as never;
}
