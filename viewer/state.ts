// What the page shows, under the names of the flags of `idlkit render`. The address, the command and the options all follow from it.
import type { RenderOptions } from 'idlkit';

/** A switch that is on has the empty string. */
export type Flags = Record<string, string | undefined>;

const SWITCHES = ['states', 'countries'];

const entriesOf = (flags: Flags): [string, string][] =>
  Object.entries(flags).filter((entry): entry is [string, string] => entry[1] !== undefined);

export function flagsInAddress(): Flags {
  return Object.fromEntries(new URLSearchParams(location.hash.slice(1)));
}

/** It goes after the #, which no server sees. */
export function keepInAddress(flags: Flags): void {
  history.replaceState(null, '', `#${String(new URLSearchParams(entriesOf(flags))).replaceAll('%2C', ',')}`);
}

export function optionsOf(flags: Flags): RenderOptions {
  const numbers = (name: string, separator = ','): number[] | undefined =>
    flags[name]?.split(separator).map((part) => (part.trim() ? Number(part) : NaN));
  const { projection, colors, scale, range, plot, contour, levels } = flags;
  return {
    ...({ projection, colors, scale, range, plot } as RenderOptions),
    variable: flags['var'],
    index: numbers('index'),
    center: numbers('center'),
    crop: numbers('crop'),
    size: numbers('size', 'x'),
    min: numbers('min')?.[0],
    max: numbers('max')?.[0],
    levels: /^\d+$/.test(levels ?? '') ? Number(levels) : numbers('levels'),
    ...{ contour: contour === '' || contour, vectors: flags['vectors']?.split(',') },
    ...Object.fromEntries(SWITCHES.map((name) => [name, flags[name] !== undefined])),
  };
}

/** As a POSIX shell takes it. A control character is spelt out, since a terminal would act on it as it is pasted. */
function quoted(word: string): string {
  if (/^[\w@%+=:,./-]+$/.test(word)) return word;
  if (!/\p{Cc}/u.test(word)) return `'${word.replaceAll("'", "'\\''")}'`;
  const spelt = (character: string): string =>
    Array.from(new TextEncoder().encode(character), (byte) => `\\x${byte.toString(16).padStart(2, '0')}`).join('');
  return `$'${word.replace(/[\p{Cc}\\']/gu, spelt)}'`;
}

/** Its words. */
export function commandFor(file: string, flags: Flags): string[] {
  const words = entriesOf(flags).flatMap(([name, value]) =>
    value === ''
      ? [`--${name}`]
      : value.startsWith('-') || name === 'contour'
        ? [`--${name}=${value}`]
        : [`--${name}`, value],
  );
  return ['idlkit', 'render', file.replace(/^-/, './-'), ...words].map(quoted);
}
