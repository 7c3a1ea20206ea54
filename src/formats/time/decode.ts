// From stored numbers to times: CF's "UNIT since DATE", and the time types of CDF.
import { IdlError } from '../../core/errors.js';
import type { TypedArray } from '../../core/types.js';
import { textOf } from '../attributes.js';
import { dayOf } from '../cdf/time/calendar.js';
import { leapNanoseconds } from '../cdf/time/leap-seconds.js';
import type { StoredVariable } from '../contents.js';
import { unpack } from '../unpack.js';
import { type Calendar, SECONDS_A_DAY, calendarNamed, secondsAt } from './calendars.js';
import { parseTime } from './text.js';

export interface Clock {
  calendar: Calendar;
  /** Set where the values count months or years. */
  isMonthly?: boolean;
  /** Whether the values may hold less than a millisecond. */
  isFine?: boolean;
  /** NaN for what is missing, or no time. The stored values may be written over. */
  secondsOf(stored: TypedArray): Float64Array;
}

const UNITS: [RegExp, seconds: number][] = [
  [/^(ns|nanosec(ond)?s?)$/, 1e-9],
  [/^([uµ]s|microsec(ond)?s?)$/, 1e-6],
  [/^(ms|msecs?|millisec(ond)?s?)$/, 1e-3],
  [/^(s|sec(ond)?s?)$/, 1],
  [/^min(ute)?s?$/, 60],
  [/^(h|hrs?|hours?)$/, 3600],
  [/^(d|days?)$/, SECONDS_A_DAY],
  [/^weeks?$/, 7 * SECONDS_A_DAY],
  [/^common_years?$/, 365 * SECONDS_A_DAY],
];

/** About 300,000 years. */
const MOST_SECONDS = 1e13;

/** In CF's calendar `utc`, the values count the leap seconds too. */
function withoutLeapSeconds(start: number, time: number): number {
  const leapsAt = (seconds: number): number =>
    leapNanoseconds(dayOf(1970, 1, 1) + Math.floor(seconds / SECONDS_A_DAY)) / 1e9;
  return time - leapsAt(time - leapsAt(time) + leapsAt(start)) + leapsAt(start);
}

function ruleOf(
  units: string,
  calendarName: string,
): (Omit<Clock, 'secondsOf'> & { at(value: number): number }) | undefined {
  const calendar = calendarNamed(calendarName);
  if (!calendar) return undefined;
  if (units === 'day as %Y%m%d.%f') {
    const at = (value: number): number =>
      secondsAt(calendar, Math.floor(value / 1e4), Math.floor(value / 100) % 100) + ((value % 100) - 1) * SECONDS_A_DAY;
    return { calendar, at };
  }
  const [, unit = '', since = ''] = /^(\S+) +since +(.*)$/.exec(units.toLowerCase()) ?? [];
  const origin = parseTime(since, calendar);
  if (!origin) return undefined;
  const { start, date } = origin;
  // Files that count months mean those of the calendar, though UDUNITS would make them all one length.
  const months = /^months?$/.test(unit) ? 1 : /^(years?|yrs?)$/.test(unit) ? 12 : 0;
  if (months) {
    const after = (count: number): number => secondsAt(calendar, date[0], date[1] + count);
    const at = (value: number): number => {
      const whole = Math.floor(value * months);
      return start - after(0) + after(whole) + (value * months - whole) * (after(whole + 1) - after(whole));
    };
    return { calendar, isMonthly: true, at };
  }
  const length = UNITS.find(([pattern]) => pattern.test(unit))?.[1];
  if (!length) return undefined;
  const at = (value: number): number => start + value * length;
  return {
    calendar,
    isFine: length <= 1,
    at: /^utc$/i.test(calendarName) ? (value) => withoutLeapSeconds(start, at(value)) : at,
  };
}

/** A leap second counts as the second after it. The years 0 and 9999 are those of pad and fill values. */
async function cdfClock(type: string): Promise<Clock> {
  const { EPOCH, EPOCH16, TT2000, columnsOf } = await import('../cdf/time/scales.js');
  const scale = (type === 'CDF_EPOCH' ? EPOCH : type === 'CDF_EPOCH16' ? EPOCH16 : TT2000) as typeof EPOCH;
  const secondsOf = (stored: TypedArray): Float64Array => {
    const seconds = new Float64Array(stored.length / scale.width);
    try {
      const [year, month, day, hour, minute, second, milli, micro] = columnsOf(scale, stored as Float64Array);
      return seconds.map((_, i) =>
        year[i] % 9999 === 0
          ? NaN
          : secondsAt('proleptic_gregorian', year[i], month[i], day[i]) +
            (3600 * hour[i] + 60 * minute[i] + second[i] + milli[i] / 1e3 + (micro?.[i] ?? 0) / 1e6),
      );
    } catch (error) {
      if (!(error instanceof IdlError)) throw error;
      if (seconds.length === 1) return seconds.fill(NaN);
      return seconds.map((_, i) => secondsOf(stored.subarray(i * scale.width, (i + 1) * scale.width))[0]);
    }
  };
  return { calendar: 'proleptic_gregorian', isFine: true, secondsOf };
}

const CDF_TYPES: Record<string, string | undefined> = {
  CDF_EPOCH: 'float64',
  CDF_EPOCH16: 'complex128',
  CDF_TIME_TT2000: 'int64',
};

/** Undefined unless the variable holds times, in units and a calendar that are known. */
export async function clockOf(variable: StoredVariable): Promise<Clock | undefined> {
  const type = String(variable.details?.['cdfType'] ?? textOf(variable, 'CDF_TYPE'));
  if (CDF_TYPES[type] === variable.type) return cdfClock(type);
  const rule = /int|float/.test(variable.type) && ruleOf(textOf(variable, 'units'), textOf(variable, 'calendar'));
  if (!rule) return undefined;
  const { at, ...clock } = rule;
  const sound = (seconds: number): number => (Math.abs(seconds) < MOST_SECONDS ? seconds : NaN);
  return {
    ...clock,
    secondsOf: (stored) => (unpack(variable, stored, 'float64') as Float64Array).map((value) => sound(at(value))),
  };
}
