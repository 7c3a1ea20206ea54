// The colour tables, worked out once. As data they are half the size of the code that makes them.
import * as d3 from 'd3-scale-chromatic';
import { CLASSIC_TABLES } from './classic-tables.js';

/** Red, green and blue, 256 of each. */
type Channels = number[][];

const RAMPS =
  `Viridis Inferno Magma Plasma Cividis Turbo Rainbow Sinebow Warm Cool Blues Greens Greys Oranges Purples Reds BuGn
  BuPu GnBu OrRd PuBu PuBuGn PuRd RdPu YlGn YlGnBu YlOrBr YlOrRd BrBG PiYG PRGn PuOr RdBu RdGy RdYlBu RdYlGn Spectral
  CubehelixDefault`.split(/\s+/);
/** Brewer's sets of unlike colours. Each colour takes an equal run of the table. */
const SETS = ['Accent', 'Dark2', 'Paired', 'Pastel1', 'Pastel2', 'Set1', 'Set2', 'Set3'];

/** Breakpoints of SHARE:VALUE, both from 0 to 1. */
const JET = [
  '0:0 0.35:0 0.66:1 0.89:1 1:0.5',
  '0:0 0.125:0 0.375:1 0.64:1 0.91:0 1:0',
  '0:0.5 0.11:1 0.34:1 0.65:0 1:0',
];

const each256 = <Value>(valueAt: (index: number) => Value): Value[] =>
  Array.from({ length: 256 }, (_, i) => valueAt(i));

function along(breakpoints: string, place: number): number {
  const points = breakpoints.split(/\s+/).map((pair) => pair.split(':').map(Number));
  const next = points.findIndex(([at], i) => i > 0 && at >= place);
  const [[start, first], [end, last]] = [points[next - 1], points[next]];
  return first + ((last - first) * (place - start)) / (end - start);
}

function channelsOf(colors: string[]): Channels {
  const parts = colors.map((color) =>
    color.startsWith('#') ? [...Buffer.from(color.slice(1), 'hex')] : (color.match(/\d+/g) as string[]).map(Number),
  );
  return [0, 1, 2].map((channel) => parts.map((rgb) => rgb[channel]));
}

function allTables(): [name: string, Channels][] {
  const exported = d3 as unknown as Record<string, string[] & ((share: number) => string)>;
  return [
    ['gray', [0, 1, 2].map(() => each256((i) => i))],
    ...RAMPS.map((name): [string, Channels] => [
      name.replace('Default', ''),
      channelsOf(each256((i) => exported[`interpolate${name}`](i / 255))),
    ]),
    ['jet', JET.map((channel) => each256((i) => Math.floor(255 * along(channel, i / 255))))],
    ...SETS.map((name): [string, Channels] => {
      const set = exported[`scheme${name}`];
      return [name, channelsOf(each256((i) => set[(i * set.length) >> 8]))];
    }),
    ...Object.entries(CLASSIC_TABLES).map(([number, channels]): [string, Channels] => [
      number,
      channels.map((channel) => each256((i) => Math.floor(along(channel, i)))),
    ]),
  ];
}

const PHRASES = 40;
const FIRST_CODE = 40;

/** Joins the commonest neighbours again and again, so that each table becomes a short list of shared words. */
function inWords(texts: string[]): string[][] {
  const lists = texts.map((text) => [...text]);
  for (let round = 0; round < PHRASES; round++) {
    const [commonest] = byFrequency(lists.flatMap((list) => list.slice(1).map((word, i) => list[i] + word)));
    for (const list of lists)
      for (let i = 1; i < list.length; i++) if (list[i - 1] + list[i] === commonest) list.splice(i - 1, 2, commonest);
  }
  return lists;
}

function byFrequency(words: string[]): string[] {
  const counts = new Map<string, number>();
  for (const word of words) counts.set(word, (counts.get(word) ?? 0) + 1);
  return [...counts].sort((a, b) => b[1] - a[1]).map(([word]) => word);
}

/**
 * Each character of a table names one of COLOR_STEPS, counted from "(". Each character of those gives a value's step
 * from the last, modulo 256. A step of 0 is "P".
 */
export function colorTablesModule(): string {
  const stepsOf = (values: number[]): string =>
    String.fromCharCode(...values.map((value, i) => (value - (values[i - 1] ?? 0) + 80) & 255));
  const all = allTables();
  const lists = inWords(all.map(([, channels]) => stepsOf(channels.flat())));
  const words = byFrequency(lists.flat());
  const tables = all.map(([name], i) => [
    name.toLowerCase(),
    String.fromCharCode(...lists[i].map((word) => FIRST_CODE + words.indexOf(word))),
  ]);
  return `export const COLOR_STEPS: string[] = ${JSON.stringify(words)};
export const COLOR_TABLES: Record<string, string> = ${JSON.stringify(Object.fromEntries(tables))};\n`;
}
