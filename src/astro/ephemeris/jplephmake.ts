import type { Segment } from '../../../bindings/ephemeris.js';
import type { NumericInput } from '../../core/array.js';
import { IdlError, invalid } from '../../core/errors.js';
import { ANYTHING, FINITE, POSITIVE, type Rules, TEXT, checkOptions, integer } from '../../core/options.js';
import { matched } from '../operands.js';
import { type Body, Ephemeris, checkedEphemeris, keyOf } from './ephemeris.js';
import { positionScale } from './units.js';

/** The options of `jplephmake`. */
export interface JplephmakeOptions {
  objectname: Body;
  /** The body that the positions are taken from; by default the barycentre of the solar system. */
  center?: Body;
  /** The result has this one's bodies and constants too. It is not changed. */
  ephemeris?: Ephemeris;
  tbase?: number;
  /** KM (the default), CM, AU or LT-S. */
  posunits?: string;
  /** How far a sample may lie from the fit, in those units; 1 m by default. */
  tolerance?: number;
  /** The coefficients of a series; 12 by default. */
  ncoeff?: number;
}

const ROUTINE = 'jplephmake';
const RULES: Rules<JplephmakeOptions> = {
  objectname: ANYTHING,
  center: ANYTHING,
  ephemeris: ANYTHING,
  tbase: FINITE,
  posunits: TEXT,
  tolerance: POSITIVE,
  ncoeff: integer(2, 30),
};

/** With fewer samples than this for each coefficient, a fit could stray between them unseen. */
const SAMPLES_A_COEFFICIENT = 1.5;

function chebyshevTerms(row: Float64Array, x: number, order: number): void {
  for (let k = 0; k < order; k++) row[k] = k < 2 ? x ** k : 2 * x * row[k - 1] - row[k - 2];
}

/** Least squares by Givens rotations, a sample at a time. Fills `out`, and gives the greatest distance from a sample. */
function fitRecord(xs: Float64Array, positions: Float64Array[], order: number, out: Float64Array): number {
  const triangle = Array.from({ length: order }, () => new Float64Array(order + 3));
  const row = new Float64Array(order + 3);
  for (const [i, x] of xs.entries()) {
    chebyshevTerms(row, x, order);
    positions.forEach((values, axis) => (row[order + axis] = values[i] - values[0]));
    for (const [k, pivot] of triangle.entries()) {
      const length = Math.sqrt(pivot[k] ** 2 + row[k] ** 2);
      const [cos, sin] = [pivot[k] / length, row[k] / length];
      for (let j = k; length > 0 && j < row.length; j++) {
        const above = pivot[j];
        pivot[j] = cos * above + sin * row[j];
        row[j] = cos * row[j] - sin * above;
      }
    }
  }
  const series = positions.map((values, axis) => {
    const own = out.subarray(axis * order, (axis + 1) * order);
    for (let k = order - 1; k >= 0; k--)
      own[k] =
        own.reduce((rest, value, j) => (j > k ? rest - value * triangle[k][j] : rest), triangle[k][order + axis]) /
        triangle[k][k];
    own[0] += values[0];
    return own;
  });
  return xs.reduce((most, x, i) => {
    chebyshevTerms(row, x, order);
    return Math.max(
      most,
      Math.hypot(
        ...series.map((own, axis) => own.reduceRight((sum, value, k) => sum + value * row[k], 0) - positions[axis][i]),
      ),
    );
  }, 0);
}

/** Undefined if a record would have too few samples. Each also takes the nearest sample on either side, so that it is not extrapolated. */
function fit(
  days: Float64Array,
  positions: Float64Array[],
  order: number,
  count: number,
): [Float64Array, residual: number] | undefined {
  const [step, coefficients] = [days[days.length - 1] / count, new Float64Array(count * 3 * order)];
  let residual = 0;
  for (let record = 0, first = 0, last = 0; record < count; record++) {
    while (days[first + 1] <= record * step) first++;
    while (last < days.length - 1 && days[last] < (record + 1) * step) last++;
    if (last + 1 - first < (count > 1 ? SAMPLES_A_COEFFICIENT : 1) * order) return undefined;
    const xs = days.subarray(first, last + 1).map((day) => (2 * (day - record * step)) / step - 1);
    const samples = positions.map((values) => values.subarray(first, last + 1));
    residual = Math.max(residual, fitRecord(xs, samples, order, coefficients.subarray(record * 3 * order)));
  }
  return [coefficients, residual];
}

/** JPLEPHMAKE: an ephemeris fitted to positions at rising times. Its records are shortened until the fit is within the tolerance. */
export function jplephmake(
  t: NumericInput,
  x: NumericInput,
  y: NumericInput,
  z: NumericInput,
  options: JplephmakeOptions,
): Ephemeris {
  checkOptions(ROUTINE, options, RULES);
  const base = options.ephemeris
    ? checkedEphemeris(ROUTINE, 'ephemeris', options.ephemeris)
    : new Ephemeris('', {}, new Map());
  const { tbase = 0, posunits = 'KM', center = 0 } = options;
  const [key, origin, scale] = [
    keyOf(ROUTINE, options.objectname),
    keyOf(ROUTINE, center),
    positionScale(ROUTINE, base, posunits),
  ];
  if (key === 0 || key === origin)
    throw invalid(ROUTINE, 'objectname', 'neither the barycentre nor its own center', options.objectname);
  const {
    lists: [times, ...given],
    count,
  } = matched(
    ROUTINE,
    Object.entries({ t, x, y, z }).map(([name, value]) => [name, value, 1]),
  );
  if (times.length < 2 || times.some((time, i) => !Number.isFinite(time) || time <= times[i - 1]))
    throw invalid(ROUTINE, 't', 'two or more rising times', t);
  if (!given.every((values) => values.every(Number.isFinite)))
    throw new IdlError('INVALID_ARGUMENT', `${ROUTINE}: a position is not finite`);
  const positions = given.map((values) => times.map((_, i) => values[i % values.length] / scale));
  const { tolerance = 1e-3 * scale, ncoeff: order = Math.min(12, count) } = options;
  const days = times.map((time) => time - times[0]);
  let best = Infinity;
  for (let records = 1, fitted; (fitted = fit(days, positions, order, records)); records = Math.ceil(1.4 * records)) {
    const [coefficients, residual] = [fitted[0], fitted[1] * scale];
    best = Math.min(best, residual || 0);
    if (!(residual <= tolerance)) continue;
    const [start, last] = [tbase + times[0], days[count - 1]];
    const fraction = Math.abs(tbase) > Math.abs(times[0]) ? tbase - start + times[0] : times[0] - start + tbase;
    // A date without tbase is rounded to 40 microseconds, and must not miss an end for that.
    const segment: Segment = {
      origin: start,
      fraction,
      first: -1e-9,
      last: last + 1e-9,
      step: last / records,
      order,
      components: 3,
      coefficients,
    };
    const paths = new Map(base.paths).set(key, { center: origin, terms: [{ weight: 1, segments: [segment] }] });
    return new Ephemeris('the fitted ephemeris', base.constants, paths, residual);
  }
  const reached =
    best < Infinity
      ? `the best fit misses a sample by ${best.toPrecision(3)} ${posunits}, more than the tolerance of ${tolerance}`
      : `${count} samples are too few for ${order} coefficients`;
  throw new IdlError('INVALID_ARGUMENT', `${ROUTINE}: ${reached}; give more samples, or a wider tolerance`);
}
