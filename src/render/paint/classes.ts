// The classes of a variable with flag_values and flag_meanings.
import type { Meaning } from '../field/field.js';
import type { Sampled } from './warped.js';

export interface ValueClass {
  value: number;
  text: string;
  /** Its number among all the classes that the file lists, so that other files give it the same colour. */
  rank: number;
}

/** With more unlisted values than this, the flags are only special cases of a quantity. */
const MOST_UNLISTED = 8;
const MOST_CLASSES = 150;
/** A longer legend has only the classes that occur. */
const MOST_SHOWN = 24;

async function distinctValues(sampled: Sampled, frameCount: number): Promise<number[]> {
  const seen = new Set<number>();
  for (let frame = 0; frame < frameCount && seen.size <= MOST_CLASSES; frame++) {
    await sampled.survey(frame, (values) => {
      for (let i = 0; i < values.length && seen.size <= MOST_CLASSES; i++)
        if (values[i] !== values[i - 1] && !Number.isNaN(values[i])) seen.add(values[i]);
    });
  }
  return [...seen].sort((a, b) => a - b);
}

/** Of bit fields, only the meanings of the bits that are set are worth the room. */
function maskedText(meanings: Meaning[], found: number): string {
  const matching = meanings.filter(({ value, mask = -1 }) => (found & mask) === (value | 0));
  const set = matching.filter(({ value }) => value !== 0);
  return (set.length > 0 ? set : matching.slice(0, 1)).map(({ text }) => text).join(', ') || String(found);
}

/** In the order of their values. Undefined if the values are not just classes. */
export async function classesOf(
  meanings: Meaning[],
  sampled: Sampled,
  frameCount: number,
): Promise<ValueClass[] | undefined> {
  const found = await distinctValues(sampled, frameCount);
  if (meanings.some(({ mask }) => mask !== undefined))
    return found.length > MOST_SHOWN || found.length === 0
      ? undefined
      : found.map((value, rank) => ({ value, rank, text: maskedText(meanings, value) }));
  const listed = new Map(meanings.map(({ value, text }) => [Math.fround(value), { value, text }]));
  const unlisted = found.filter((value) => !listed.has(Math.fround(value)));
  if (
    unlisted.length > MOST_UNLISTED ||
    found.length > MOST_CLASSES ||
    (found.length > 0 && unlisted.length === found.length)
  )
    return undefined;
  const all = [...listed.values(), ...unlisted.map((value) => ({ value, text: String(value) }))].map((each, rank) => ({
    ...each,
    rank,
  }));
  const shown =
    all.length > MOST_SHOWN ? all.filter(({ value }) => found.map(Math.fround).includes(Math.fround(value))) : all;
  return shown.length > 0 ? shown.sort((a, b) => a.value - b.value) : undefined;
}
