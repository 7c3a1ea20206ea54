// From the inputs to pairs of an input and an output, checked before any work.
import { type Outcome, UsageError, failed } from './job.js';
import { STANDARD_STREAM, shownName } from './sources.js';
import { isWebAddress } from '../io/remote-source.js';
import { placeOf, statFile } from '../node/file-status.js';
import type { Input } from './inputs.js';

export interface Pair {
  input: string;
  others?: string[];
  output: string;
  /** Set if it is known without a job. */
  outcome?: Outcome;
}

function identityOf(path: string): string | undefined {
  const status = path === STANDARD_STREAM ? undefined : statFile(path);
  return status?.isRegular ? status.identity : undefined;
}

export function refuseToOverwriteInputs(inputs: string[], outputs: string[]): void {
  const identities = new Set(inputs.map(identityOf).filter((identity) => identity !== undefined));
  const clash = outputs.find((output) => identities.has(identityOf(output) ?? ''));
  if (clash) throw new UsageError(`the output ${clash} is also an input`);
}

function placeFor(name: string, stream: string): string {
  return name === STANDARD_STREAM ? stream : isWebAddress(name) ? name : placeOf(name);
}

/** `outcomeOf` gives that of an input which has failed already, and so needs no output. With `joins`, inputs may share one. */
export function planPairs(
  inputs: Input[],
  outputOf: (input: Input) => string,
  outcomeOf: (input: Input) => Outcome | undefined = () => undefined,
  joins = false,
): Pair[] {
  const all = inputs.map((each, index) => {
    const outcome = each.problem ? failed(each.problem, each.name) : outcomeOf(each);
    const output = outcome ? '' : outputOf(each);
    const [from, to] = [
      placeFor(each.name, 'standard input'),
      outcome ? `${index}` : placeFor(output, 'standard output'),
    ];
    return { input: each.name, output, outcome, isNamed: each.isNamed, from, to };
  });
  // A run that is resumed finds its own earlier outputs among the inputs.
  const made = new Set(all.filter(({ from, to }) => from !== to).map(({ to }) => to));
  const [writers, joined] = [new Map<string, (typeof all)[number]>(), new Map<string, Map<string, string>>()];
  for (const pair of all.filter(({ isNamed, from }) => isNamed || !made.has(from))) {
    const earlier = writers.get(pair.to);
    if (earlier && earlier.from !== pair.from && joins)
      joined.set(pair.to, (joined.get(pair.to) ?? new Map<string, string>()).set(pair.from, pair.input));
    else if (earlier && earlier.from !== pair.from) {
      const [first, second] = [earlier.input, pair.input].map(shownName);
      throw new UsageError(
        `${first} and ${second} would both be written to ${pair.output}; {name} and {dir} tell them apart`,
      );
    }
    writers.set(pair.to, earlier ?? pair);
  }
  const pairs = [...writers.values()].map(({ input, output, outcome, to }): Pair => {
    const others = joined.get(to);
    return { input, output, outcome, ...(others && { others: [...others.values()] }) };
  });
  refuseToOverwriteInputs(
    pairs.flatMap(({ input, others = [] }) => [input, ...others]),
    pairs.map(({ output }) => output),
  );
  return pairs;
}
