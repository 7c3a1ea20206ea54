// Ticks at round times of a calendar.
import { type Calendar, SECONDS_A_DAY, dateAt, secondsAt } from '../../formats/time/calendars.js';
import { isoTime } from '../../formats/time/text.js';
import { roundValues } from '../paint/bands.js';

interface TimeTicks {
  values: number[];
  texts: string[];
  rest: string;
}

const MONTHS = 'Jan Feb Mar Apr May Jun Jul Aug Sep Oct Nov Dec'.split(' ');
const CLOCK_STEPS = [1, 2, 5, 10, 15, 30]
  .flatMap((count) => [count, 60 * count])
  .concat([1, 2, 3, 6, 12].map((hours) => 3600 * hours))
  .sort((a, b) => a - b);
const DAY_STEPS = [1, 2, 5, 10, 15];
const MONTH_STEPS = [1, 2, 3, 6];
const MONTH_SECONDS = 30.4 * SECONDS_A_DAY;

function dayText(calendar: Calendar, seconds: number): string {
  const [, month, day] = dateAt(calendar, seconds);
  return `${day} ${MONTHS[month - 1]}`;
}

/** The date is said under the axis, and at each midnight. */
function clockTicks(calendar: Calendar, min: number, max: number, most: number): TimeTicks {
  const [least, midnight] = [(max - min) / most, Math.floor(min / SECONDS_A_DAY) * SECONDS_A_DAY];
  const step =
    least < 0.5 ? roundValues(0, max - min, most).step : (CLOCK_STEPS.find((each) => each >= least) as number);
  const first = Math.ceil((min - midnight) / step - 1e-6);
  const count = Math.floor((max - midnight) / step + 1e-6) - first + 1;
  const values = Array.from({ length: count }, (_, i) => midnight + (first + i) * step);
  const decimals = Math.min(6, Math.max(0, -Math.floor(Math.log10(step) + 1e-9)));
  // The edge of a first or last cell may lie just over a midnight.
  const dates = [
    ...new Set([min + (max - min) / 50, max - (max - min) / 50].map((time) => isoTime(calendar, time).split('T')[0])),
  ];
  const textOf = (time: number): string => {
    if (dates.length > 1 && time % SECONDS_A_DAY === 0) return dayText(calendar, time);
    const [clock, fraction = ''] = isoTime(calendar, time, decimals).split('T')[1].split('.');
    return step >= 60 ? clock.slice(0, 5) : decimals > 0 ? `${clock}.${fraction.padEnd(decimals, '0')}` : clock;
  };
  const zone = /standard|gregorian/.test(calendar) ? ' UTC' : '';
  return { values, texts: values.map(textOf), rest: dates.join(' to ') + zone };
}

export function timeTicks(calendar: Calendar, min: number, max: number, most: number): TimeTicks {
  const least = (max - min) / most;
  if (least <= SECONDS_A_DAY / 2) return clockTicks(calendar, min, max, most);
  const [firstYear, lastYear] = [min, max].map((time) => dateAt(calendar, time)[0]);
  const isShown = (time: number): boolean => time >= min && time <= max;
  const [days, months] = [
    DAY_STEPS.find((step) => step * SECONDS_A_DAY >= least),
    MONTH_STEPS.find((step) => step * MONTH_SECONDS >= least),
  ];
  if (!months) {
    const years = roundValues(firstYear, firstYear + Math.max(most, lastYear + 1 - firstYear), most).values.filter(
      (year) => isShown(secondsAt(calendar, year)),
    );
    return { values: years.map((year) => secondsAt(calendar, year)), texts: years.map(String), rest: '' };
  }
  const values: number[] = [];
  for (let month = 1; month <= 12 * (lastYear - firstYear + 1); month += months) {
    const [start, end] = [secondsAt(calendar, firstYear, month), secondsAt(calendar, firstYear, month + 1)];
    const step = days ? days * SECONDS_A_DAY : end - start;
    // A tick just before the end of a month would crowd the first of the next.
    for (let time = start; time + 0.7 * step <= end; time += step) if (isShown(time)) values.push(time);
  }
  const monthText = ([year, month]: number[]): string => `${MONTHS[month - 1]} ${year}`;
  const texts = values.map((time) => (days ? dayText(calendar, time) : monthText(dateAt(calendar, time))));
  return { values, texts, rest: days ? [...new Set([firstYear, lastYear])].join(' to ') : '' };
}
