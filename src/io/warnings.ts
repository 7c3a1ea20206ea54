import { platform } from '#platform';

/** Where a warning goes if the caller does not take it. It may quote a file, so control characters are escaped. */
export function logWarning(message: string): void {
  platform.log(`idlkit: warning: ${JSON.stringify(message).slice(1, -1)}`);
}

/** Passes each message on only the first time that it comes. */
export function onceEach(warn: (message: string) => void): (message: string) => void {
  const said = new Set<string>();
  return (message) => {
    if (said.has(message)) return;
    said.add(message);
    warn(message);
  };
}
