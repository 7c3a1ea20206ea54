import { platform } from '#platform';
import { FLAG, type Flag, type Rules, TEXT, check, checkOptions, integer } from '../core/options.js';
import type { Terminal } from '../io/platform.js';

/** The options of `statusline`. */
export interface StatuslineOptions {
  /** Longer text is cut to this: at its end, or with `right` and no `left` at its start. `right` also pads on the left. */
  length?: number;
  left?: Flag;
  right?: Flag;
  /** Leaves the cursor after the text. */
  nocr?: Flag;
  /** These five print no text. The first that is set counts. `enable` and `disable` last. */
  enable?: Flag;
  disable?: Flag;
  quiet?: Flag;
  close?: Flag;
  clear?: Flag;
  /** Takes the output in place of the terminal, whatever the terminal's type. */
  stream?: { write(text: string): unknown };
}

const RULES: Rules<StatuslineOptions> = {
  ...{ length: integer(0, 65535), left: FLAG, right: FLAG, nocr: FLAG },
  ...{ enable: FLAG, disable: FLAG, quiet: FLAG, close: FLAG, clear: FLAG },
  stream: ['an object with write', (value) => typeof (value as { write?: unknown } | null)?.write === 'function'],
};

const CLEARED_COLUMNS = 79;

/** Unset until `enable` or `disable`; the terminal's type then decides. */
let isEnabled: boolean | undefined;
let terminal: Terminal | undefined;

function lineOf(text: string, column: number, { length, left, right, nocr }: StatuslineOptions): string {
  const characters = Array.from(text);
  const spare = (length ?? characters.length) - characters.length;
  const kept = right && !left ? characters.slice(Math.max(0, -spare)) : characters.slice(0, length);
  return `${column > 0 ? `\x1b[${column}C` : ''}${' '.repeat(right ? Math.max(0, spare) : 0)}${kept.join('')}${nocr ? '' : '\r'}`;
}

/**
 * STATUSLINE: overwrites the current line of the terminal, even if the output is redirected. With no terminal it is silent.
 *
 * @example
 * ```ts
 * for (let step = 1; step <= 3; step++) statusline(`step ${step} of 3`);
 * ```
 */
export function statusline(
  ...args:
    | [options: StatuslineOptions]
    | [text: string, options?: StatuslineOptions]
    | [text: string | undefined, column?: number, options?: StatuslineOptions]
): void {
  const last = args.at(-1);
  const options = typeof last === 'object' ? last : {};
  const [text = '', column = 0] = (typeof last === 'object' ? args.slice(0, -1) : args) as [string?, number?];
  checkOptions('statusline', options, RULES);
  check('statusline', 'the text', text, TEXT);
  check('statusline', 'the column', column, integer(-65535, 65535));
  if (options.enable || options.disable) isEnabled = Boolean(options.enable);
  else if (options.quiet) return;
  else if (options.close) terminal = void terminal?.close();
  else if (isEnabled ?? (options.stream || /^(vt|xterm|dec|ansi$)/.test(platform.terminalType()))) {
    const output = options.stream ?? (terminal ??= platform.openTerminal());
    output?.write(options.clear ? `${' '.repeat(CLEARED_COLUMNS)}\r` : lineOf(text, column, options));
  }
}
