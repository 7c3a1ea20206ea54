// The calendars of the CF conventions. A time is a count of seconds from the start of 1970 in its own calendar.

export const SECONDS_A_DAY = 86400;
const DAYS_BEFORE_MONTH = [0, 31, 59, 90, 120, 151, 181, 212, 243, 273, 304, 334];

/** The number of a day, counted from about the start of year 0. */
type DayCount = (year: number, month: number, day: number) => number;

/** `leapDays` counts those up to the end of a year. */
const withLeapDays =
  (leapDays: (year: number) => number): DayCount =>
  (year, month, day) =>
    365 * year + leapDays(month > 2 ? year : year - 1) + DAYS_BEFORE_MONTH[month - 1] + day;

const julian = withLeapDays((year) => Math.floor(year / 4));
const gregorian = withLeapDays((year) => Math.floor(year / 4) - Math.floor(year / 100) + Math.floor(year / 400) + 2);

const CALENDARS = {
  standard: [
    /^(|standard|gregorian|utc)$/,
    (year, month, day) => (year * 10000 + month * 100 + day < 15821015 ? julian : gregorian)(year, month, day),
  ],
  proleptic_gregorian: [/^(proleptic_gregorian|tai)$/, gregorian],
  julian: [/^julian$/, julian],
  noleap: [/^(no_?leap|365(_days?)?)$/, withLeapDays(() => 0)],
  all_leap: [/^(all_leap|366(_days?)?)$/, withLeapDays((year) => year)],
  '360_day': [/^360(_days?)?$/, (year, month, day) => 360 * year + 30 * (month - 1) + day],
} satisfies Record<string, [RegExp, DayCount]>;

export type Calendar = keyof typeof CALENDARS;

export function calendarNamed(name: string): Calendar | undefined {
  return (Object.keys(CALENDARS) as Calendar[]).find((each) => CALENDARS[each][0].test(name.toLowerCase()));
}

/** The start of a day. Months outside 1 to 12 carry into the year. */
export function secondsAt(calendar: Calendar, year: number, month = 1, day = 1): number {
  const [count, carried] = [CALENDARS[calendar][1], Math.floor((month - 1) / 12)];
  return (count(year + carried, month - 12 * carried, day) - count(1970, 1, 1)) * SECONDS_A_DAY;
}

export function dateAt(calendar: Calendar, seconds: number): [year: number, month: number, day: number] {
  const start = Math.floor(seconds / SECONDS_A_DAY) * SECONDS_A_DAY;
  let year = 1970 + Math.floor((400 * start) / secondsAt(calendar, 2370));
  while (secondsAt(calendar, year) > start) year--;
  while (secondsAt(calendar, year + 1) <= start) year++;
  let month = 1 + Math.floor((start - secondsAt(calendar, year)) / (31 * SECONDS_A_DAY));
  while (secondsAt(calendar, year, month + 1) <= start) month++;
  const day = 1 + (start - secondsAt(calendar, year, month)) / SECONDS_A_DAY;
  const hasLostDays = calendar === 'standard' && year === 1582 && month === 10 && day > 4;
  return [year, month, hasLostDays ? day + 10 : day];
}
