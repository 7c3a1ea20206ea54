// The ticks of an axis or a colour bar: of numbers, powers of ten, or times.
import { textWidth } from '../../image/drawing/font.js';
import type { AxisScale } from '../field/field.js';
import { raised } from '../field/wording.js';
import { roundLogValues, roundValues } from '../paint/bands.js';
import { timeTicks } from './time-ticks.js';

export interface Ticks {
  /** On a logarithmic axis, their logarithms. */
  values: number[];
  texts: string[];
  /** Those that have no text. */
  minor?: number[];
  /** What the texts leave out, such as a power of ten or the date. */
  rest: string;
}

const withMinus = (text: string): string => text.replace('-', '−');

const powerOfTen = (exponent: number): string => (exponent === 0 ? '' : `×10${raised(exponent)}`);

/** The power of ten that numbers of this size are shorter without. */
function exponentOf(size: number): number {
  const magnitude = Math.floor(Math.log10(size));
  return size > 0 && (magnitude >= 6 || magnitude <= -4) ? magnitude : 0;
}

/** As short as it can be, as in "0.25", "10⁻⁵" or "2×10⁷". */
export function numberText(value: number, digits = 6): string {
  const [mantissa, exponent] = value
    .toExponential(digits - 1)
    .split('e')
    .map(Number);
  if (exponent >= -3 && exponent < 6) return withMinus(String(Number(value.toPrecision(digits))));
  return withMinus(`${mantissa}${powerOfTen(exponent)}`.replace(/^(-?)1×/, '$1'));
}

/** Round values from `min` to `max`, at most `most` steps apart. */
function linearTicks(min: number, max: number, most: number): Ticks {
  const { values, step } = roundValues(min, max, most);
  const exponent = exponentOf(Math.max(Math.abs(min), Math.abs(max)));
  const decimals = Math.min(20, Math.max(0, exponent - Math.floor(Math.log10(step) + 1e-9)));
  return {
    values,
    rest: powerOfTen(exponent),
    texts: values.map((value) => withMinus((value / 10 ** exponent).toFixed(decimals))),
  };
}

/** Past this many decades, the small ticks would run together. */
const MOST_DIVIDED_DECADES = 8;

function logTicks(low: number, high: number, most: number): Ticks {
  const values = roundLogValues(10 ** low, 10 ** high, most);
  if (values.length < 3 && high - low < 1) {
    const linear = linearTicks(10 ** low, 10 ** high, most);
    return { ...linear, values: linear.values.map(Math.log10) };
  }
  const decades = Array.from({ length: Math.ceil(high) - Math.floor(low) + 1 }, (_, i) => Math.floor(low) + i);
  const factors = high - low > MOST_DIVIDED_DECADES ? [1] : [1, 2, 3, 4, 5, 6, 7, 8, 9];
  const minor = decades.flatMap((power) => factors.map((factor) => power + Math.log10(factor)));
  const plain = values.map((value) => numberText(value));
  // One way of writing serves the whole axis.
  const arePowers =
    values.some((value) => value < 1e-3 || value > 1e4) && values.every((value) => /^1e/.test(value.toExponential()));
  return {
    values: values.map(Math.log10),
    texts: arePowers ? values.map((value) => `10${raised(Math.round(Math.log10(value)))}`) : plain,
    minor: minor.filter((value) => value >= low && value <= high),
    rest: '',
  };
}

export function ticksOf(scale: AxisScale, from: number, to: number, most: number): Ticks {
  const [min, max] = [Math.min(from, to), Math.max(from, to)];
  return scale === 'linear'
    ? linearTicks(min, max, most)
    : scale === 'log'
      ? logTicks(min, max, most)
      : timeTicks(scale, min, max, most);
}

/** Where a value lies between two ends, from 0 to 1. The halves keep the widest ranges finite. */
export const shareOf = (value: number, from: number, to: number): number =>
  (value / 2 - from / 2) / (to / 2 - from / 2);

/** The first of the choices whose texts have room side by side on a line of so many pixels, or else the last. */
export function roomiest(choices: Ticks[], from: number, to: number, pixels: number, em: number): Ticks {
  const fits = ({ values, texts }: Ticks): boolean =>
    values.slice(1).every((value, i) => {
      const apart = pixels * Math.abs(shareOf(value, from, to) - shareOf(values[i], from, to));
      return (textWidth(texts[i], em) + textWidth(texts[i + 1], em)) / 2 + em <= apart;
    });
  return choices.find(fits) ?? choices[choices.length - 1];
}

/** For the edges of bands, which are evenly spaced from 0 to 1 whatever their values: all of them, every second, and so on. */
export function edgeTicks(edges: number[]): Ticks[] {
  const texts = [4, 6, 9, 14].map((digits) => edges.map((edge) => numberText(edge, digits)));
  const shortest =
    texts.find(
      (each, i) =>
        new Set(each).size === edges.length &&
        (i > 0 || each.join() === texts[1].join() || Math.max(...edges.map(Math.abs)) < 1e3),
    ) ?? texts[3];
  const [places, zero] = [edges.map((_, i) => i / (edges.length - 1)), Math.max(0, edges.indexOf(0))];
  return edges.slice(1).map((_, skipped) => {
    const isKept = (_: unknown, i: number): boolean => (i - zero) % (skipped + 1) === 0;
    return { values: places.filter(isKept), texts: shortest.filter(isKept), minor: places, rest: '' };
  });
}
