import { once } from 'node:events';
import { failureLine } from '../batch/job.js';
import { withoutSecrets } from '../core/errors.js';
import { printable } from '../terminal/plain-text.js';
import { UsageError } from './command.js';

let isOnlyReporting = false;

/** Writes to standard output, waiting while a pipe is full. */
export async function print(data: string | Uint8Array): Promise<void> {
  if (!process.stdout.write(data)) await once(process.stdout, 'drain');
}

/** One line on standard error. */
export function report(message: string): void {
  process.stderr.write(`idlkit: ${printable(withoutSecrets(message))}\n`);
}

export function warn(message: string): void {
  report(`warning: ${message}`);
}

/** For a command whose standard output only reports on the work, which goes on if nobody reads it. */
export function outliveReader(): void {
  isOnlyReporting = true;
}

export function watchStandardStreams(): void {
  let isTold = false;
  process.stderr.on('error', () => undefined);
  process.stdout.on('error', (error: NodeJS.ErrnoException) => {
    // A reader such as `head` has had enough, which is no failure.
    if (error.code !== 'EPIPE' && !isTold) {
      isTold = true;
      report(`cannot write to standard output: ${error.message}`);
      process.exitCode = 1;
    }
    if (!isOnlyReporting) process.exit();
  });
}

/** Runs `work` on each input in this process. A failure is reported and does not stop the rest. Gives the exit status. */
export async function forEachFile(
  inputs: (string | { name: string; problem?: unknown })[],
  work: (file: string) => Promise<unknown>,
): Promise<number> {
  if (inputs.length === 0) report('there are no files to work on');
  let status = Number(inputs.length === 0);
  for (const input of inputs) {
    const { name, problem } = typeof input === 'string' ? { name: input, problem: undefined } : input;
    try {
      if (problem) throw problem;
      await work(name);
    } catch (error) {
      if (error instanceof UsageError) throw error;
      report(failureLine(error, name));
      // It stands even if the reader leaves before the end.
      process.exitCode = status = 1;
    }
  }
  return status;
}
