import { parseArgs } from 'node:util';
import { UsageError } from '../batch/job.js';
import { IdlError, describe } from '../core/errors.js';
import { type Rule, check } from '../core/options.js';
import { statFile } from '../node/file-status.js';

export { UsageError };

export interface FlagSpec {
  /** What the value looks like in the help, in brackets if it may be left out; absent for a switch. */
  value?: string;
  short?: string;
  /** Set if it is another name for a flag with a value, as -9 is for --level 9. It is left out of the help. */
  standsFor?: [flag: string, value: string];
  help: string;
}

export interface Call {
  operands: string[];
  /** A switch that is on has the empty string. */
  flags: Record<string, string | undefined>;
  /** Every value of each flag, for those that may be repeated. */
  lists: Record<string, string[] | undefined>;
}

export interface Command {
  usage: string;
  flags: Record<string, FlagSpec>;
  /** Gives the exit status. */
  run(call: Call): Promise<number>;
}

const HELP: FlagSpec = { short: 'h', help: 'Shows this help' };

/** After a flag whose value is optional, another flag or a file is no value. */
function withOptionalValues(specs: Command['flags'], args: string[]): string[] {
  const isValue = (next = '-'): boolean => !/^-|^https?:\/\//i.test(next) && !statFile(next)?.isRegular;
  const end = args.includes('--') ? args.indexOf('--') : args.length;
  return args.map((arg, i) =>
    i < end && arg.startsWith('--') && specs[arg.slice(2)]?.value?.startsWith('[') && !isValue(args[i + 1])
      ? `${arg}=`
      : arg,
  );
}

/** The strict mode of `parseArgs` would refuse negative values, such as --min -5, so the checks are made here. */
export function parseCall(command: Command, args: string[]): Call {
  const specs: Command['flags'] = { ...command.flags, help: HELP };
  const options = Object.fromEntries(
    Object.entries(specs).map(([name, { value, short }]) => [
      name,
      { type: value ? 'string' : 'boolean', ...(short && { short }) } as const,
    ]),
  );
  const { tokens, positionals } = parseArgs({
    args: withOptionalValues(specs, args),
    options,
    strict: false,
    tokens: true,
  });
  const [flags, lists]: [Call['flags'], Call['lists']] = [{}, {}];
  for (const token of tokens) {
    if (token.kind !== 'option') continue;
    if (!Object.hasOwn(specs, token.name)) throw new UsageError(`unknown option ${token.rawName}`);
    const { value, standsFor } = specs[token.name];
    const isAbsent = token.value === undefined || (!token.inlineValue && token.value.startsWith('--'));
    if (value && isAbsent) throw new UsageError(`${token.rawName} needs a value: ${value}`);
    if (!value && !isAbsent) throw new UsageError(`${token.rawName} takes no value`);
    const [name, text] = standsFor ?? [token.name, token.value ?? ''];
    flags[name] = text;
    (lists[name] ??= []).push(text);
  }
  return { operands: positionals, flags, lists };
}

export function helpFor({ usage, flags }: Command): string {
  const rows = Object.entries<FlagSpec>({ ...flags, help: HELP })
    .filter(([, { standsFor }]) => !standsFor)
    .map(([name, { value, short, help }]) => [
      `${short ? `-${short}, ` : ''}--${name}${value ? ` ${value}` : ''}`,
      help,
    ]);
  const width = Math.max(...rows.map(([left]) => left.length));
  return `Usage: idlkit ${usage}\n\n${rows.map(([left, help]) => `  ${left.padEnd(width)}  ${help}\n`).join('')}`;
}

/** The numbers in a flag's value, which must be `count` if that is given. */
export function numbersIn(
  { flags }: Call,
  name: string,
  count?: number,
  separator: RegExp = /,/,
): number[] | undefined {
  const text = flags[name];
  if (text === undefined) return undefined;
  const numbers = text.split(separator).map((part) => (part.trim() === '' ? NaN : Number(part)));
  if (numbers.every(Number.isFinite) && (count === undefined || numbers.length === count)) return numbers;
  throw new UsageError(
    `--${name} needs ${count === 1 ? 'a number' : `${count ?? 'a list of'} numbers`}, found ${describe(text)}`,
  );
}

export function numberIn(call: Call, name: string, rule?: Rule): number | undefined {
  const number = numbersIn(call, name, 1)?.[0];
  if (rule && number !== undefined) asUsage(() => check(`--${name}`, 'its value', number, rule));
  return number;
}

/** Runs a check of the call by the library, whose complaints are then those of a wrong call, and name flags for keywords. */
export function asUsage<Result>(run: () => Result): Result {
  try {
    return run();
  } catch (error) {
    // A machine that cannot run the kernels is no fault of the call.
    if (!(error instanceof IdlError) || error.code === 'NO_SIMD' || /WebAssembly/.test(error.message)) throw error;
    const flagFor = (keyword: string): string => `--${keyword.replace(/[A-Z]/g, '-$&').toLowerCase()}`;
    throw new UsageError(error.message.replace(/(?<=^(render|convert|dump|gzip|gunzip): )\w+(?= must)/, flagFor));
  }
}
