#!/usr/bin/env node
import { JobProcess } from '../batch/job-process.js';
import { failureLine } from '../batch/job.js';
import { shareDescriptors } from '../node/child-process.js';
import { programArguments } from '../node/file-names.js';
import { type Command, UsageError, helpFor, parseCall } from './command.js';
import { print, report, watchStandardStreams } from './output.js';
import { needsRelaunch, realArguments, relaunch } from './relaunch.js';

/** Each command is loaded only when it is run, which keeps the start short. */
const COMMANDS = new Map<string, [summary: string, load: () => Promise<{ command: Command }>]>([
  ['render', ['Draws a variable on a map, or plots it', () => import('./render.js')]],
  ['view', ['Shows files in the browser', () => import('./view.js')]],
  ['info', ['Lists what a file holds', () => import('./info.js')]],
  ['dump', ['Prints a variable, or a slice of it, as CSV, JSON or .npy', () => import('./dump.js')]],
  ['convert', ['Rewrites a file in another format', () => import('./convert.js')]],
  ['gzip', ['Compresses files', () => import('./gzip.js')]],
  ['gunzip', ['Decompresses files', () => import('./gunzip.js')]],
  ['prorend', ['Formats IDL source', () => import('./prorend.js')]],
  ['worker', ['Takes the jobs of render --queue', () => import('./worker.js')]],
  ['queue', ['Lists and cancels those jobs', () => import('./queue.js')]],
]);

const OVERVIEW = `Usage: idlkit COMMAND ...

${[...COMMANDS].map(([name, [summary]]) => `  ${name.padEnd(8)} ${summary}\n`).join('')}
idlkit COMMAND --help lists a command's options, and idlkit --version gives the version.
`;

async function version(): Promise<string> {
  const { createRequire } = await import('node:module');
  return (createRequire(import.meta.url)('idlkit/package.json') as { version: string }).version;
}

async function main([name, ...args]: string[]): Promise<number> {
  if (name === undefined) {
    process.stderr.write(OVERVIEW);
    return 2;
  }
  if (name === 'help' && args.length > 0 && args[0] !== 'help') return main([args[0], '--help']);
  const entry = COMMANDS.get(name);
  const hasJobs = ['render', 'convert'].includes(name) && !args.some((arg) => /^(--queue|--help|-h$)/.test(arg));
  if (hasJobs) JobProcess.warmUp(name);
  try {
    if (['--help', '-h', 'help'].includes(name)) await print(OVERVIEW);
    else if (name === '--version') await print(`${await version()}\n`);
    else if (!entry) throw new UsageError(`unknown command ${name}`);
    else {
      const { command } = await entry[1]();
      const call = parseCall(command, args);
      if (!('help' in call.flags)) return await command.run(call);
      await print(helpFor(command));
    }
    return 0;
  } catch (error) {
    if (error instanceof UsageError) report(`${error.message} (see idlkit ${entry ? `${name} ` : ''}--help)`);
    else report(failureLine(error));
    return error instanceof UsageError ? 2 : 1;
  }
}

const args = await realArguments(programArguments());
shareDescriptors(args);
watchStandardStreams();
const status = await (needsRelaunch() ? relaunch(args) : main(args));
process.exitCode = status || process.exitCode;
