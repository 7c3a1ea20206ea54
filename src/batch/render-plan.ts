// Which pictures are made from which inputs, and what they are called.
import { placeOf, statFile } from '../node/file-status.js';
import { ENDINGS } from '../render/encode/formats.js';
import type { RenderOptions } from '../render/options.js';
import type { Input } from './inputs.js';
import { type Job, type Outcome, UsageError } from './job.js';
import { outputNamed } from './output-names.js';
import { type Pair, planPairs, refuseToOverwriteInputs } from './plan.js';
import { onThisMachine } from './pool.js';
import { STANDARD_STREAM, isStream } from './sources.js';

export interface Planning extends Pick<Job, 'http' | 'timeout'> {
  workers: number;
  skipsExisting: boolean;
  warn(message: string): void;
}

/** Finds the variable that each input would be drawn with, for {var}. That opens the file, so it is a job like any other. */
async function chooseVariables(
  inputs: Input[],
  options: RenderOptions,
  { workers, http, timeout }: Planning,
): Promise<Map<Input, Outcome>> {
  if (inputs.some(({ name, problem }) => !problem && isStream(name)))
    throw new UsageError('{var} needs --var where an input is a pipe');
  const choices = new Map<Input, Outcome>();
  await onThisMachine(workers)(
    inputs.map(({ name }) => ({ command: 'choose', input: name, output: STANDARD_STREAM, options, http, timeout })),
    (index, outcome) => choices.set(inputs[index], outcome),
  );
  return choices;
}

export function defaultPattern({ animate, format = animate ? 'gif' : 'png' }: RenderOptions): string {
  return `{name}.${ENDINGS[format]?.[0]}`;
}

/** NAME.png, or NAME-2.png and so on if that is taken. An animation or a mosaic is called after its first file. */
function freeNames(
  inputs: Input[],
  options: RenderOptions,
  { skipsExisting, warn }: Planning,
): (input: Input) => string {
  const named = outputNamed(defaultPattern(options), inputs, warn);
  const [chosen, taken] = [new Map<string, string>(), new Set<string>()];
  const isTaken = (name: string): boolean => taken.has(name) || (!skipsExisting && statFile(name) !== undefined);
  return (input) => {
    const key = options.animate || options.mosaic ? '' : placeOf(input.name);
    if (!chosen.has(key)) {
      const first = named(input);
      let name = first;
      for (let number = 2; isTaken(name); number++) name = first.replace(/(?=\.\w+$)/, `-${number}`);
      taken.add(name);
      chosen.set(key, name);
    }
    return chosen.get(key) as string;
  };
}

/** Without a pattern, the pictures go into the current folder and replace nothing. */
export async function planPictures(
  inputs: Input[],
  pattern: string | ((input: string) => string) | undefined,
  options: RenderOptions,
  planning: Planning,
): Promise<Pair[]> {
  const needsChoice = options.variable === undefined && typeof pattern === 'string' && pattern.includes('{var}');
  const choices = needsChoice ? await chooseVariables(inputs, options, planning) : undefined;
  const variableOf = (input: Input): string => options.variable ?? choices?.get(input)?.variable ?? '';
  const outputOf =
    typeof pattern === 'string'
      ? outputNamed(pattern, inputs, planning.warn, { variableOf })
      : pattern
        ? ({ name }: Input) => pattern(name)
        : freeNames(inputs, options, planning);
  const failureOf = (input: Input): Outcome | undefined =>
    choices?.get(input)?.status === 'failed' ? choices.get(input) : undefined;
  const pairs = planPairs(inputs, outputOf, failureOf, Boolean(options.animate || options.mosaic));
  if (pairs.some(({ input, others }) => others && [input, ...others].some(isStream)))
    throw new UsageError('the files of one picture are read more than once, so none can be a pipe');
  if (typeof options.geolocation === 'string')
    refuseToOverwriteInputs(
      [options.geolocation],
      pairs.map(({ output }) => output),
    );
  return pairs;
}
