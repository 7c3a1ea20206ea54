// The page's elements, its messages, and its calls to the worker. Text from a file is only ever set as text.
import type { Work } from './worker.js';

export function find<Found extends HTMLElement = HTMLElement>(selector: string): Found {
  return document.querySelector(selector) as Found;
}

export function make<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  properties: Partial<HTMLElementTagNameMap[Tag]>,
): HTMLElementTagNameMap[Tag] {
  return Object.assign(document.createElement(tag), properties);
}

/** A step that is over sooner shows no progress, so that the page does not flicker. */
const PATIENCE_MILLISECONDS = 200;

const [status, progress, problem] = [find('#status'), find<HTMLProgressElement>('#progress'), find('#error')];
const worker = new Worker(new URL('./worker.js', import.meta.url), { type: 'module' });
let warnings: string[] = [];
let running = 0;

export function showError(message: string): void {
  Object.assign(problem, { textContent: message, hidden: !message });
}

export function clearWarnings(): void {
  warnings = [];
  status.textContent = '';
}

worker.onerror = ({ message }) => showError(`The viewer's worker failed: ${message || 'it could not be loaded'}`);
worker.onmessage = ({ data }: MessageEvent<{ warning?: string; share?: number }>) => {
  if (data.share) progress.value = data.share;
  if (data.warning && !warnings.includes(data.warning)) warnings = [...warnings.slice(-2), data.warning];
};

export function call<Method extends keyof Work>(
  method: Method,
  ...args: Parameters<Work[Method]>
): Promise<Awaited<ReturnType<Work[Method]>>> {
  const { port1, port2 } = new MessageChannel();
  const spare = (args[0] as { out?: Uint8ClampedArray<ArrayBuffer> } | undefined)?.out;
  worker.postMessage([method, args], spare ? [port2, spare.buffer] : [port2]);
  return new Promise((resolve, reject) => {
    port1.onmessage = ({ data }) => {
      port1.close();
      if ('error' in data) reject(new Error(data.error));
      else resolve(data.result);
    };
  });
}

/** Shows that a step is under way, and its message if it fails. Gives whether it went well. */
export async function attempt(doing: string, step: () => Promise<unknown>): Promise<boolean> {
  const timer = setTimeout(() => ([status.textContent, progress.hidden] = [`${doing}…`, false]), PATIENCE_MILLISECONDS);
  document.body.ariaBusy = String(++running > 0);
  try {
    await step();
    showError('');
    return true;
  } catch (error) {
    showError((error as Error).message);
    return false;
  } finally {
    clearTimeout(timer);
    document.body.ariaBusy = String(--running > 0);
    if (running === 0) {
      progress.hidden = true;
      progress.removeAttribute('value');
      status.textContent = warnings.join('. ');
    }
  }
}

/** Runs `task` at most once at a time, and once more if it was asked for meanwhile. */
export function latestOnly(task: () => Promise<unknown>): () => Promise<void> {
  let [current, isWanted]: [Promise<void> | undefined, boolean] = [undefined, false];
  const loop = async (): Promise<void> => {
    while (isWanted) {
      isWanted = false;
      await task();
    }
  };
  return () => {
    isWanted = true;
    return (current ??= loop().finally(() => (current = undefined)));
  };
}
