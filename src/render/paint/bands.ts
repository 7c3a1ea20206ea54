// Round values between which the colours change, or along which contours run.
import type { ValueRange } from './value-range.js';

/** The steps that people choose, the roundest first. */
const STEPS = [[1, 2, 5], [2.5], [1.5, 3, 4, 6, 8]];

/** Without the crumbs of binary arithmetic. */
export const tidy = (value: number): number => Number(value.toPrecision(14)) + 0;

const stepsFrom = (first: number, step: number, count: number): number[] =>
  Array.from({ length: count + 1 }, (_, i) => (Math.abs(first + i * step) < 1e-9 * step ? 0 : tidy(first + i * step)));

/** Exactly `count` even bands, none of them empty, that hold the range. An end that `isFixed` stays where it is. */
function evenBands(min: number, max: number, count: number, isFixed: boolean[]): number[] {
  const least = max / count - min / count;
  const unit = 10 ** Math.floor(Math.log10(least));
  const fine = Array.from({ length: 190 }, (_, i) => (i + 10) / 10);
  const tiers = [
    ...STEPS.map((factors) => [...factors, ...factors.map((factor) => 10 * factor)]),
    fine.filter(Number.isInteger),
    fine,
  ];
  for (const [tier, factors] of (isFixed[0] && isFixed[1] ? [] : tiers).entries()) {
    for (const step of factors.map((factor) => factor * unit)) {
      const grain = tier < STEPS.length ? step : tier === STEPS.length ? unit : unit / 10;
      const rounded = min === -max ? (-count * step) / 2 : Math.floor(min / grain + 1e-9) * grain;
      const first = isFixed[0] ? min : isFixed[1] ? max - count * step : rounded;
      const [last, slack] = [first + count * step, 1e-9 * step];
      if (first <= min + slack && first + step > min && last >= max - slack && last - step < max)
        return stepsFrom(first, step, count);
    }
  }
  return stepsFrom(min, least, count).with(0, min).with(count, max);
}

export function bandEdges({ min, max, isLog }: ValueRange, count: number, isFixed: boolean[]): number[] {
  if (!isLog) return evenBands(min, max, count, isFixed);
  const edges = evenBands(Math.log10(min), Math.log10(max), count, isFixed).map((power) => 10 ** power);
  const rounded = edges.map((edge) => Number(edge.toPrecision(2)));
  const inner = rounded.every((edge, i) => i === 0 || edge > 1.2 * rounded[i - 1]) ? rounded : edges.map(tidy);
  return inner
    .with(0, isFixed[0] ? min : Math.min(min, inner[0]))
    .with(count, isFixed[1] ? max : Math.max(max, inner[count]));
}

/** The multiples of a round step within a range, about `most` of them at most. */
export function roundValues(min: number, max: number, most: number): { values: number[]; step: number } {
  const least = max / most - min / most;
  const power = Math.floor(Math.log10(least));
  const step = (STEPS[0].find((factor) => factor * 10 ** power >= least * (1 - 1e-9)) ?? 10) * 10 ** power;
  const first = Math.ceil(min / step - 1e-9);
  return {
    values: Array.from({ length: Math.floor(max / step + 1e-9) - first + 1 }, (_, i) => (first + i) * step),
    step,
  };
}

/** Powers of ten, with the 2s and 5s between them if there is room. It may give none for a narrow range. */
export function roundLogValues(min: number, max: number, most: number): number[] {
  const [low, high] = [Math.floor(Math.log10(min)), Math.ceil(Math.log10(max))];
  const within = (factors: number[], every: number): number[] =>
    Array.from({ length: high - low + 1 }, (_, i) => low + i)
      .filter((power) => power % every === 0)
      .flatMap((power) => factors.map((factor) => Number(`${factor}e${power}`)))
      .filter((value) => value >= min * (1 - 1e-6) && value <= max * (1 + 1e-6));
  const decades = within([1], 1);
  const fine = within(STEPS[0], 1);
  if (decades.length < 3 && fine.length <= most + 1) return fine;
  return within([1], [1, 2, 5, 10, 20, 50].find((every) => decades.length <= every * (most + 1)) ?? 100);
}
