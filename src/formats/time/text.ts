// Times as text, and back, in any calendar.
import { type Calendar, SECONDS_A_DAY, dateAt, secondsAt } from './calendars.js';

const TIME =
  /^(-?\d{1,5})(?:-(\d\d?)(?:-(\d\d?)(?:[ T_]+(\d\d?)(?::(\d\d?)(?::(\d\d?(?:\.\d*)?))?)?)?)?)? *(?:Z|UTC|GMT|([+ -]) *(\d\d?):?(\d\d)?)?$/i;
const COMPACT = /^(\d{4})(\d\d)(\d\d)(?:[T_ ]?(\d\d)(\d\d)(\d\d(?:\.\d*)?)?)?Z?$/i;

export interface Period {
  date: [year: number, month: number, day: number];
  /** A text such as 2020-01 stands for all the time up to `end`. */
  start: number;
  end: number;
  /** Unset for a day that the calendar lacks, such as 30 February. */
  exists: boolean;
}

export function parseTime(text: string, calendar: Calendar): Period | undefined {
  const plain = text.trim().replace(/\s+/g, ' ');
  const [, ...parts] = COMPACT.exec(plain) ?? TIME.exec(plain) ?? [];
  const fields = parts.slice(0, 6).filter(Boolean).map(Number);
  const [year, month = 1, day = 1, hour = 0, minute = 0, second = 0] = fields;
  if (year === undefined || month < 1 || month > 12) return undefined;
  const zone = (parts[6] === '-' ? -60 : 60) * (60 * Number(parts[7] ?? 0) + Number(parts[8] ?? 0));
  const midnight = secondsAt(calendar, year, month, day);
  const start = midnight + 3600 * hour + 60 * minute + second - zone;
  const lengths = [
    secondsAt(calendar, year + 1) - midnight,
    secondsAt(calendar, year, month + 1) - midnight,
    ...[SECONDS_A_DAY, 3600, 60, 10 ** -(parts[5]?.split('.')[1]?.length ?? 0)],
  ];
  const exists = dateAt(calendar, midnight)[2] === day && hour <= 24 && minute < 60 && second < 61;
  return { date: [year, month, day], start, end: start + lengths[fields.length - 1], exists };
}

const padded = (value: number, digits = 2): string => String(value).padStart(digits, '0');

/** ISO 8601, with as many decimals as it needs of those allowed. */
export function isoTime(calendar: Calendar, seconds: number, decimals = 0): string {
  const parts = Math.round((seconds - Math.floor(seconds)) * 10 ** decimals);
  const whole = Math.floor(seconds) + Math.floor(parts / 10 ** decimals);
  const [year, month, day] = dateAt(calendar, whole);
  const within = whole - Math.floor(whole / SECONDS_A_DAY) * SECONDS_A_DAY;
  const clock = [Math.floor(within / 3600), Math.floor(within / 60) % 60, within % 60].map((part) => padded(part));
  const fraction = `.${padded(parts % 10 ** decimals, decimals)}`.replace(/\.?0*$/, '');
  return `${year < 0 ? '-' : ''}${padded(Math.abs(year), 4)}-${padded(month)}-${padded(day)}T${clock.join(':')}${fraction}`;
}

/** To the millisecond, or for fine units the microsecond. All have the same decimals, for programs that read them. A time that is missing is "NaN". */
export function isoTimes(
  { calendar, isFine }: { calendar: Calendar; isFine?: boolean },
  times: Float64Array,
): string[] {
  const parts = Array.from(times, (time) =>
    Number.isNaN(time) ? [] : isoTime(calendar, time, isFine ? 6 : 3).split('.'),
  );
  const decimals = 3 * Math.ceil(parts.reduce((most, [, fraction = '']) => Math.max(most, fraction.length), 0) / 3);
  return parts.map(([whole, fraction = '']) =>
    !whole ? 'NaN' : decimals ? `${whole}.${fraction.padEnd(decimals, '0')}` : whole,
  );
}

/** As in "1995-07-14 12:00": with as much of the time as any of them needs. */
export function timeLabels(calendar: Calendar, times: readonly number[], isMonthly = false): string[] {
  const areApart = new Set(times.map(Math.round)).size === new Set(times).size;
  const texts = times.map((time) => isoTime(calendar, time, areApart ? 0 : 3).replace('T', ' '));
  const idle = [isMonthly ? /-\d\d \S+$/ : / 00:00:00$/, /:00$/].find((end) => texts.every((text) => end.test(text)));
  return texts.map((text) => (idle ? text.replace(idle, '') : text));
}
