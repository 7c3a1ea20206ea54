// The values at the ends of the colour table. One range serves every frame, so that the frames can be compared.
import quickselect from 'quickselect';
import { IdlError } from '../../core/errors.js';
import type { Captions } from '../field/field.js';
import type { Sampled } from './warped.js';

export interface RangeOptions {
  /** The values at the ends of the colour table; by default the least and greatest of all the frames, within `limit`. */
  min?: number;
  max?: number;
  /** `robust` runs from the 2nd percentile to the 98th, and `symmetric` as far each way from 0. They can be joined by a comma. */
  range?: 'full' | 'robust' | 'symmetric' | 'robust,symmetric';
  /** On a logarithmic scale, what is not above 0 counts as missing. By default it is linear, unless SCALETYP says otherwise. */
  scale?: 'linear' | 'log';
  onWarning?: (message: string) => void;
}

export interface ValueRange {
  min: number;
  max: number;
  isLog: boolean;
  /** The least and the greatest value, if they were sought. */
  extremes?: [number, number];
}

const ROBUST = [0.02, 0.98];
/** Percentiles of more values than this are those of an even sample. */
const MOST_SAMPLES = 2 ** 22;

/** Of the values above `floor`. */
async function sampleOf(
  sampled: Sampled,
  frameCount: number,
  floor: number,
  keeps: boolean,
): Promise<{ least: number; sample: Float64Array }> {
  const sample = new Float64Array(keeps ? MOST_SAMPLES : 0);
  let [least, count, stride, wait] = [Infinity, 0, 1, 0];
  for (let frame = 0; frame < frameCount; frame++) {
    await sampled.survey(frame, (values) => {
      for (let i = 0; i < values.length; i++) {
        if (!(values[i] > floor)) continue;
        if (values[i] < least) least = values[i];
        if (!keeps || wait-- > 0) continue;
        if (count === MOST_SAMPLES) {
          for (count = 0; count < MOST_SAMPLES / 2; count++) sample[count] = sample[2 * count];
          stride *= 2;
        }
        sample[count++] = values[i];
        wait = stride - 1;
      }
    });
  }
  return { least, sample: sample.subarray(0, count) };
}

/** Between the two nearest values, as NumPy has it. It reorders them. */
export function percentile(values: Float64Array, share: number): number {
  const place = share * (values.length - 1);
  const [below, list] = [Math.floor(place), values as unknown as number[]];
  quickselect(list, below);
  const lower = values[below];
  if (place === below) return lower;
  quickselect(list, below + 1, below + 1);
  return lower + (place - below) * (values[below + 1] - lower);
}

/** With `wantsExtremes`, they are sought even if both ends are given. */
export async function valueRange(
  { context, frameCount, prefersLog }: Captions,
  sampled: Sampled,
  options: RangeOptions,
  wantsExtremes: boolean,
): Promise<ValueRange> {
  const { min, max, range = 'full', scale, onWarning } = options;
  let isLog = scale
    ? scale === 'log'
    : Boolean(prefersLog) && !(Math.min(min ?? 1, max ?? 1) <= 0) && !range.includes('symmetric');
  if (min !== undefined && max !== undefined && !wantsExtremes) return { min, max, isLog };
  let [least, greatest] = [Infinity, -Infinity];
  for (let frame = 0; frame < frameCount; frame++) {
    const [low, high] = await sampled.range(frame);
    [least, greatest] = [Math.min(least, low), Math.max(greatest, high)];
  }
  const isFree = min === undefined || max === undefined;
  if (isLog && isFree && least <= greatest && greatest <= 0) {
    if (scale)
      throw new IdlError(
        'INVALID_ARGUMENT',
        `${context}: a logarithmic scale needs values above 0, and they run from ${least} to ${greatest}`,
      );
    isLog = false;
  }
  const isRobust = isFree && range.includes('robust');
  const needsSurvey = isRobust || (isLog && least <= 0);
  const found = needsSurvey ? await sampleOf(sampled, frameCount, isLog ? 0 : -Infinity, isRobust) : undefined;
  if (found && isLog && least <= 0) least = Math.min(found.least, greatest);
  const extremes: [number, number] = [least, greatest];
  if (!isFree) return { min, max, isLog, extremes };
  if (least > greatest) {
    onWarning?.(`${context}: every value is missing`);
    least = greatest = min ?? max ?? Number(isLog);
  }
  let [low, high] = [min ?? least, max ?? greatest];
  if (low > high && !range.includes('symmetric')) {
    const given = min === undefined ? `max is ${max}, below` : `min is ${min}, above`;
    throw new IdlError(
      'INVALID_ARGUMENT',
      `${context}: ${given} all the values, which run from ${least} to ${greatest}`,
    );
  }
  if (found?.sample.length) {
    const [from, to] = [min ?? percentile(found.sample, ROBUST[0]), max ?? percentile(found.sample, ROBUST[1])];
    // Where nearly all the values are the same, as on a dry day, the few others are the picture.
    if (from < to) [low, high] = [from, to];
  }
  if (range.includes('symmetric')) {
    high = Math.abs(min ?? max ?? Math.max(-low, high));
    low = -high;
  }
  if (low < high) return { min: low, max: high, isLog, extremes };
  // A constant field sits in the middle of the table.
  const margin = Math.abs(low) / 100 || 1;
  return { min: min ?? low - margin, max: max ?? high + margin, isLog, extremes };
}
