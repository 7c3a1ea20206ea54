import { type LightTimeJob, type Miss, solve } from '../../bindings/ephemeris.js';
import type { InKind, NumericInput } from '../core/array.js';
import { IdlError, invalid } from '../core/errors.js';
import { ANYTHING, CALLBACK, FLAG, type Flag, type Rules, TEXT, checkOptions, integer } from '../core/options.js';
import { allocate } from '../core/types.js';
import { type Body, Ephemeris, areAngles, checkedEphemeris, keyOf } from './ephemeris/ephemeris.js';
import { type BodyState, STATE_NAMES } from './ephemeris/jplephinterp.js';
import { SECONDS_A_DAY, positionScale, velocityScale } from './ephemeris/units.js';
import { LENGTH } from './intervals.js';
import { type Operand, matched } from './operands.js';

/** It is called as `jplephinterp` is, and must give velocities too. */
export type InterpFunc = (
  ephemeris: Ephemeris,
  t: Float64Array,
  options: { objectname: Body; tbase: NumericInput; posunits: string; velunits: string; velocity: true },
) => Required<BodyState<NumericInput>>;

/** The options of `litmsol`. */
export interface LitmsolOptions {
  /** The photon is received at t1, so t2 is earlier. */
  receiver?: Flag;
  /** The ephemeris of the Sun; by default the body's. */
  sun?: Ephemeris;
  /** A Julian date from which t1, tguess and t2 count. It keeps their precision. */
  tbase?: NumericInput;
  /** Where the iteration for t2 starts; t1 by default. */
  tguess?: NumericInput;
  /** CM (the default), KM, AU or LT-S; and for velocities by default that unit a second. */
  posunits?: string;
  velunits?: string;
  /** In `posunits`; 1000 cm by default. */
  tolerance?: number;
  /** 5 by default, and at least 2. */
  maxiter?: number;
  /** NONE, DELAY (the default), or BOTH, which adds the derivative and needs vx1, vy1 and vz1. */
  shapiroCalc?: string;
  noShapiro?: Flag;
  vx1?: NumericInput;
  vy1?: NumericInput;
  vz1?: NumericInput;
  /** Added to the body's position, as for a station on it. */
  xoff?: NumericInput;
  yoff?: NumericInput;
  zoff?: NumericInput;
  /** Gives the body's states in place of the ephemeris, which may then be null. */
  interpFunc?: InterpFunc;
}

/** What `litmsol` gives. */
export type LitmsolResult<Values = Float64Array> = Record<'t2' | 'x2' | 'y2' | 'z2' | 'vx2' | 'vy2' | 'vz2', Values> & {
  /** The last change of the light time, as a distance. It is above the tolerance where the solution has not converged. */
  error: Values;
  /** The most passes that a time took. */
  niter: number;
  /** In seconds, and seconds for each time unit of `velunits`. */
  shapiroDelay?: Values;
  shapiroDeriv?: Values;
};

const ROUTINE = 'litmsol';
const SHAPIRO = ['NONE', 'DELAY', 'BOTH'];
const SUN = 10;
/** The records within so many days of t1 are tried first. Light goes 340 AU in that time. */
const MARGIN_DAYS = 2;

const RULES: Rules<LitmsolOptions> = {
  ...{ receiver: FLAG, sun: ANYTHING, tbase: ANYTHING, tguess: ANYTHING, posunits: TEXT, velunits: TEXT },
  ...{ tolerance: LENGTH, maxiter: integer(1, 10000), shapiroCalc: TEXT, noShapiro: FLAG },
  ...{ vx1: ANYTHING, vy1: ANYTHING, vz1: ANYTHING, xoff: ANYTHING, yoff: ANYTHING, zoff: ANYTHING },
  interpFunc: CALLBACK,
};

function shapiroOf({ shapiroCalc, noShapiro, vx1, vy1, vz1 }: LitmsolOptions): number {
  const method = SHAPIRO.indexOf(shapiroCalc?.trim().toUpperCase() ?? (noShapiro ? 'NONE' : 'DELAY'));
  if (method < 0) throw invalid(ROUTINE, 'shapiroCalc', SHAPIRO.join(', '), shapiroCalc);
  if (method === 2 && [vx1, vy1, vz1].includes(undefined))
    throw new IdlError('INVALID_ARGUMENT', `${ROUTINE}: shapiroCalc BOTH needs vx1, vy1 and vz1`);
  return method;
}

/** The same iteration, with a return to JavaScript for the states of each pass. */
function solveWith(statesAt: (t: Float64Array) => Required<BodyState<NumericInput>>, job: LightTimeJob): number | Miss {
  const { time1, time2, start, state, error } = job;
  const lightTime = time2.map((_, i) => start[0][i % start[0].length]);
  time2.forEach((_, i) => (time2[i] = time1[i % time1.length] + lightTime[i]));
  error.fill(Infinity);
  for (let done = 0, isLast = false; ; done++) {
    const given = statesAt(time2.slice());
    const { lists } = matched(`${ROUTINE}: the result of interpFunc`, [
      ...STATE_NAMES.map((name): Operand => [name, given?.[name], 1]),
      ['t', time2, 1],
    ]);
    state.forEach((column, k) => column.forEach((_, i) => (column[i] = lists[k][i % lists[k].length])));
    const left = solve(
      {
        ...job,
        lightTime,
        start: job.delay ? [lightTime, error, job.delay] : [lightTime, error],
        passes: isLast ? 0 : 1,
      },
      MARGIN_DAYS,
    );
    if (typeof left !== 'number' || isLast) return typeof left === 'number' ? done : left;
    isLast = left === 0 || done + 1 === job.passes;
  }
}

/** LITMSOL: when, and where, a photon that is at a barycentric position at t1 (TDB) meets a body. */
export function litmsol<Input extends NumericInput>(
  t1: Input,
  x1: NumericInput,
  y1: NumericInput,
  z1: NumericInput,
  ephemeris: Ephemeris | null,
  obj2: Body,
  options: LitmsolOptions = {},
): LitmsolResult<InKind<Input, Float64Array>> {
  checkOptions(ROUTINE, options, RULES);
  const { tbase = 0, posunits = 'CM', velunits = `${posunits.trim()}/S`, maxiter = 5, interpFunc } = options;
  const [shapiro, key] = [shapiroOf(options), keyOf(ROUTINE, obj2)];
  if (areAngles(key)) throw invalid(ROUTINE, 'obj2', 'a body', obj2);
  const source =
    interpFunc && ephemeris === null
      ? new Ephemeris('no ephemeris', {}, new Map())
      : checkedEphemeris(ROUTINE, 'the ephemeris', ephemeris);
  const solar = checkedEphemeris(ROUTINE, 'sun', options.sun ?? source);
  const [scale, [rate, timeUnit]] = [
    positionScale(ROUTINE, source, posunits),
    velocityScale(ROUTINE, source, velunits),
  ];
  const { CLIGHT, AU, GMS } = solar.constants;
  const { tolerance = 0.01 * scale, tguess, vx1 = 0, vy1 = 0, vz1 = 0, xoff = 0, yoff = 0, zoff = 0 } = options;
  const named = { t1, tbase, x1, y1, z1, vx1, vy1, vz1, xoff, yoff, zoff, tguess: tguess ?? 0 };
  const { lists, count, answer } = matched(
    ROUTINE,
    Object.entries(named).map(([name, value]) => [name, value, 1]),
  );
  const column = (): Float64Array => allocate(ROUTINE, 'float64', count);
  const [time1, base] = lists;
  const guess =
    tguess === undefined
      ? lists[11]
      : column().map((_, i) => lists[11][i % lists[11].length] - time1[i % time1.length]);
  const job: LightTimeJob = {
    body: interpFunc ? undefined : source.termsOf(ROUTINE, key),
    sun: shapiro > 0 ? solar.termsOf(`${ROUTINE} (the Shapiro delay needs sun, or shapiroCalc NONE)`, SUN) : undefined,
    settings: [
      options.receiver ? -1 : 1,
      source.constants['CLIGHT'] * SECONDS_A_DAY * scale,
      tolerance,
      (GMS * (AU / CLIGHT) ** 3) / SECONDS_A_DAY ** 2,
      scale,
      rate,
      timeUnit,
    ],
    shapiro,
    passes: Math.max(2, maxiter),
    base,
    time1,
    position1: lists.slice(2, 5),
    velocity1: shapiro === 2 ? lists.slice(5, 8) : undefined,
    offset: lists.slice(8, 11),
    start: [guess, Float64Array.of(Infinity)],
    time2: column(),
    state: STATE_NAMES.map(column),
    error: column(),
    delay: shapiro > 0 ? column() : undefined,
    rate: shapiro === 2 ? column() : undefined,
  };
  let niter = interpFunc
    ? solveWith((t) => interpFunc(source, t, { objectname: obj2, tbase, posunits, velunits, velocity: true }), job)
    : solve(job, MARGIN_DAYS);
  if (typeof niter !== 'number' && !interpFunc) niter = solve(job, Infinity);
  if (typeof niter !== 'number')
    throw niter.isSun
      ? solar.outOfSpan(ROUTINE, SUN, job.sun ?? [], niter.date)
      : source.outOfSpan(ROUTINE, key, job.body ?? [], niter.date);
  return {
    t2: answer(job.time2),
    ...Object.fromEntries(STATE_NAMES.map((name, i) => [`${name}2`, answer(job.state[i])])),
    error: answer(job.error),
    niter,
    ...(job.delay && { shapiroDelay: answer(job.delay) }),
    ...(job.rate && { shapiroDeriv: answer(job.rate) }),
  } as LitmsolResult<InKind<Input, Float64Array>>;
}
