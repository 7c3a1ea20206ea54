// What happens on Ctrl-C and its kin. An exit, unlike death by the signal, removes unfinished files.

export const STOP_SIGNALS = { SIGHUP: 1, SIGINT: 2, SIGTERM: 15 };

/** A terminal signals every process of a command, and one such as npm passes the signal on as well. */
const ECHO_MILLISECONDS = 500;

const tasks = new Set<() => unknown>();
let drain: (() => Promise<boolean>) | undefined;
let isListening = false;
let lastSignalAt = -Infinity;

/** The exit waits for the task, unless a second signal comes. Gives a way to take it back. */
export function onStop(task: () => unknown): () => void {
  tasks.add(task);
  return () => void tasks.delete(task);
}

/** The first SIGTERM waits for this before the other tasks. If it gives true, nothing is left undone and the status is 0. */
export function onTerminate(finishWork: () => Promise<boolean>): void {
  drain = finishWork;
}

async function stop(signal: string, number: number): Promise<void> {
  if (performance.now() - lastSignalAt < ECHO_MILLISECONDS) return;
  lastSignalAt = performance.now();
  const finishWork = signal === 'SIGTERM' ? drain : undefined;
  drain = undefined;
  const isDrained = finishWork !== undefined && (await finishWork());
  const due = [...tasks];
  tasks.clear();
  await Promise.allSettled(due.map((task) => task()));
  process.exit(isDrained ? 0 : 128 + number);
}

/** For a command that has something to tidy. Any other is better left to die at once, busy or not. */
export function exitOnSignals(): void {
  if (isListening) return;
  isListening = true;
  for (const [signal, number] of Object.entries(STOP_SIGNALS)) process.on(signal, () => void stop(signal, number));
}
