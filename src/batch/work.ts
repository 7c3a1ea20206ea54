// Does a job in this process. Each command's code is loaded when it is first needed.
import { keepFreedMemory } from '../io/freed-memory.js';
import type { Target } from '../io/sink.js';
import type { Source } from '../io/source.js';
import { makeFolderFor } from '../node/file-status.js';
import { systemFailure } from '../node/system-errors.js';
import type { DumpOptions } from '../extract/dump.js';
import type { RenderCache } from '../render/cache.js';
import type { RenderOptions } from '../render/options.js';
import { type Job, type Outcome, failed } from './job.js';
import { STANDARD_STREAM, sourceOf } from './sources.js';

export type DumpJobOptions = DumpOptions & { variable: string; maxBytes?: number };

type Listeners = Record<'onWarning' | 'onNote', (message: string) => void>;
type Work = (source: Source, target: Target, job: Job, listeners: Listeners) => Promise<unknown>;

let cache: RenderCache | undefined;

function renderOptions({ options, http }: Job): RenderOptions {
  const { geolocation } = options as { geolocation?: string };
  return geolocation === undefined ? options : { ...options, geolocation: sourceOf(geolocation, http) };
}

export const LOADERS: Record<Job['command'], () => Promise<Work>> = {
  async render() {
    const [{ render }, { renderCache }] = await Promise.all([
      import('../render/render.js'),
      import('../render/cache.js'),
    ]);
    return (source, target, job, listeners) =>
      render([source, ...(job.others ?? []).map((other) => sourceOf(other, job.http))], target, {
        ...renderOptions(job),
        ...listeners,
        threads: job.threads,
        cache: job.sharesWork ? (cache ??= renderCache()) : undefined,
      });
  },
  async choose() {
    const { drawnVariable } = await import('../render/field/open.js');
    return (source, _, job) => drawnVariable(source, renderOptions(job));
  },
  async convert() {
    const { convert } = await import('../extract/convert.js');
    return (source, target, { options }, listeners) => convert(source, target, { ...options, ...listeners });
  },
  async dump() {
    const [{ dump }, { withDataset }] = await Promise.all([
      import('../extract/dump.js'),
      import('../formats/dataset.js'),
    ]);
    return (source, target, job, listeners) => {
      const { variable, maxBytes, ...options } = job.options as DumpJobOptions;
      return withDataset(
        source,
        (dataset) => {
          dataset.warnings.forEach((warning) => listeners.onWarning(warning));
          return dump(dataset, variable, target, { ...options, ...listeners });
        },
        maxBytes,
      );
    };
  },
  async gzip() {
    const { fileGzip } = await import('../compress/file-gzip.js');
    return (source, target, { options }) => fileGzip(source, target, options);
  },
  async gunzip() {
    const { fileGunzip } = await import('../compress/file-gunzip.js');
    return (source, target, { options }) => fileGunzip(source, target, options);
  },
};

function writeStandardOutput(bytes: Uint8Array): Promise<void> {
  return new Promise((resolve, reject) => {
    const fail = (error: unknown): void => reject(systemFailure('standard output', 'write', error));
    process.stdout.once('error', fail).write(bytes, (error) => (error ? fail(error) : resolve()));
  });
}

async function work(job: Job, listeners: Listeners): Promise<Partial<Outcome>> {
  const { command, input, output, http } = job;
  const target = output === STANDARD_STREAM || command === 'choose' ? null : output;
  if (target) makeFolderFor(target);
  const result = await (await LOADERS[command]())(sourceOf(input, http), target, job, listeners);
  if (command === 'choose') return { variable: result as string };
  if (!target) await writeStandardOutput(result as Uint8Array);
  return {};
}

/** It never rejects. */
export async function runJob(job: Job): Promise<Outcome> {
  keepFreedMemory();
  const [start, warnings, notes] = [performance.now(), [] as string[], [] as string[]];
  const outcome = await work(job, {
    onWarning: (message) => warnings.push(message),
    onNote: (message) => notes.push(message),
  }).then(
    (answer) => ({ status: 'done', ...answer }) as const,
    (error: unknown) => failed(error, job.input),
  );
  return {
    ...outcome,
    warnings,
    ...(notes.length > 0 && { notes }),
    seconds: Math.round(performance.now() - start) / 1000,
  };
}
