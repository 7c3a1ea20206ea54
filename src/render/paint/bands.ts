// Round values between which the colours change, or along which contours run.
import type { ValueRange } from './value-range.js';

/** The steps that people choose, the roundest first. */
const STEPS = [[1, 2, 5], [2.5], [1.5, 3, 4, 6, 8]];

/** Without the crumbs of binary arithmetic. */
export const tidy = (value: number): number => Number(value.toPrecision(14)) + 0;

const stepsFrom = (first: number, step: number, count: number): number[] =>
  Array.from({ length: count + 1 }, (_, i) => (Math.abs(first + i * step) < 1e-9 * step ? 0 : tidy(first + i * step)));

/** The share of the range that may lie past each end of round bands, where none hold it all. The bar is then pointed. */
const MOST_SPILT = 0.07;

/** Exactly `count` even bands, none of them empty. An end that `isFixed` stays where it is. */
function evenBands(min: number, max: number, count: number, isFixed: boolean[]): number[] {
  const least = max / count - min / count;
  const unit = 10 ** Math.floor(Math.log10(least));
  const round = STEPS.flatMap((factors) =>
    [1, 10, 0.1].flatMap((scale) => factors.map((factor) => scale * factor * unit)),
  );
  const fine = Array.from({ length: 190 }, (_, i) => ((i + 10) * unit) / 10);
  // Each has the steps to try, what the first edge is a multiple of if not of the step, and how much may be spilt.
  const tries: [number[], number | undefined, number][] = [
    [round, undefined, 0],
    [round, undefined, MOST_SPILT * least * count],
    [fine.filter((_, i) => i % 5 === 0), unit, 0],
    [fine, unit, 0],
    [fine, unit / 10, 0],
  ];
  for (const [steps, grain, spill] of isFixed[0] && isFixed[1] ? [] : tries) {
    for (const step of steps) {
      const [multiple, slack] = [grain ?? step, 1e-9 * step];
      const centred =
        (spill ? Math.round((min / 2 + max / 2 - (count * step) / 2) / multiple) : Math.floor(min / multiple + 1e-9)) *
        multiple;
      const first = isFixed[0] ? min : isFixed[1] ? max - count * step : min === -max ? (-count * step) / 2 : centred;
      const last = first + count * step;
      if (first <= min + spill + slack && first + step > min && last >= max - spill - slack && last - step < max)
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
