import { type ChildProcess, type StdioOptions, fork } from 'node:child_process';
import { fstatSync } from 'node:fs';

export type { ChildProcess };

const MOST_DESCRIPTORS = 1024;

/** Those of the names' descriptors that are open, as the shell's <(command) gives them. */
function descriptorsIn(names: readonly string[]): number[] {
  const named = names.map((name) => Number(/(?:^|=)\/(?:dev|proc\/self)\/fd\/(\d+)$/.exec(name)?.[1]));
  return named.filter((descriptor) => {
    try {
      return descriptor > 2 && descriptor < MOST_DESCRIPTORS && fstatSync(descriptor);
    } catch {
      return false;
    }
  });
}

let sharedDescriptors: number[] = [];

/** Lets children open the descriptors that the command line names. */
export function shareDescriptors(args: readonly string[]): void {
  sharedDescriptors = descriptorsIn(args);
}

/** Node's own flags, but for those that say what this process runs, or that only one process can have. */
function inheritedFlags(): string[] {
  const takesValue = (flag = ''): boolean => /^(-e|-p|-pe|--eval|--print|--input-type)$/.test(flag);
  return process.execArgv.filter(
    (flag, i, all) =>
      !takesValue(flag) &&
      !takesValue(all[i - 1]) &&
      !/^(-i$|--(eval|print|input-type|inspect|interactive|test|watch))/.test(flag),
  );
}

/** Starts a program that takes messages and has this one's standard streams. `end` says how it ended. */
export function startChild(
  program: string | URL,
  args: string[],
  nodeFlags: string[] = [],
): { child: ChildProcess; end: Promise<string> } {
  const stdio = Array.from({ length: Math.max(2, ...sharedDescriptors) + 1 }, (_, descriptor) =>
    descriptor <= 2 || sharedDescriptors.includes(descriptor) ? descriptor : 'ignore',
  );
  const child = fork(program, args, {
    stdio: [...stdio, 'ipc'] as StdioOptions,
    execArgv: [...inheritedFlags(), ...nodeFlags],
    serialization: 'advanced',
  });
  const end = new Promise<string>((resolve) => {
    child.on('exit', (status, signal) => resolve(signal ?? `status ${status}`));
    child.on('error', ({ message }) => child.pid === undefined && resolve(message));
  });
  return { child, end };
}
