// CSV with a line for each value, which starts with its coordinates.
import { product } from '../core/array.js';
import { IdlError } from '../core/errors.js';
import type { Slab } from '../core/slab.js';
import { type TypedArray, isComplexType, isTypedArray } from '../core/types.js';
import { numberTexts } from '../formats/dump/values.js';
import { isoTimes } from '../formats/time/text.js';
import { valuesAlong } from '../geo/axis-values.js';
import type { Entry } from '../geo/catalog.js';
import { type Placed, cellPlaces } from '../geo/cell-places.js';
import type { Locator } from '../geo/locator.js';
import { axisTitle } from '../geo/select.js';
import { csvCell } from '../terminal/plain-text.js';
import { type Cuts, placesOf } from './cuts.js';

export interface Table {
  locator: Locator;
  variable: Entry;
  cuts: Cuts;
  /** Within the cuts. */
  slab: Slab;
  /** Keeps times as their numbers. */
  isRaw: boolean;
  isForTerminal: boolean;
}

/** The name of an axis's column, and its text at each of the variable's indices. Without a coordinate, that is the index. */
async function columnOf(
  { locator: { catalog }, variable, isRaw, isForTerminal }: Table,
  axis: number,
): Promise<{ name: string; texts?: string[] }> {
  const along = await valuesAlong(catalog, variable, axis);
  if (!along || along.variable.name === variable.name)
    return { name: `${axisTitle(variable, axis) || `axis${axis}`}_index` };
  const { variable: coordinate, calendar, names } = along;
  const { name, timeTexts, type } = coordinate;
  const stored = async (): Promise<TypedArray> => (await catalog.dataset.read(name)).data as TypedArray;
  if (names) return { name, texts: names.map((text) => csvCell(text, isForTerminal)) };
  if (!calendar)
    return { name, texts: numberTexts(type === 'float32' ? Float32Array.from(along.values) : along.values) };
  if (isRaw && /int|float/.test(type)) return { name, texts: numberTexts(await stored()) };
  return { name, texts: timeTexts?.(await stored()) ?? isoTimes({ ...along, calendar }, along.values) };
}

export async function* withCoordinates(
  table: Table,
  batches: AsyncIterable<TypedArray | string[]>,
): AsyncGenerator<string> {
  const { locator, variable, cuts, slab, isForTerminal } = table;
  if (isComplexType(variable.type))
    throw new IdlError(
      'UNSUPPORTED',
      `${locator.catalog.dataset.name}: variable ${variable.name} is complex, and has no one column beside its coordinates`,
    );
  const first = Number(variable.type === 'char');
  const axes = [...variable.dims.keys()].slice(first).reverse();
  const steps = slab.count.map((_, axis) => product(slab.count.slice(first, axis)));
  const indexAt = (value: number, axis: number): number => {
    const index = slab.start[axis] + (Math.floor(value / steps[axis]) % slab.count[axis]) * slab.stride[axis];
    return cuts.get(axis)?.[index] ?? index;
  };
  const columns: { axis: number; name: string; texts?: string[] }[] = [];
  for (const axis of axes) columns.push({ axis, ...(await columnOf(table, axis)) });
  const location = placesOf(locator, variable);
  const names = columns.map(({ name }) => name);
  const isOwnPlace = location?.uses.some(({ name }) => name === variable.name);
  let geometry =
    location && !isOwnPlace
      ? ((await location.load(
          variable.dims.map((_, axis) => indexAt(0, axis) || 0),
          () => undefined,
        )) as Placed)
      : undefined;
  if (
    geometry?.kind === 'grid' &&
    !geometry.projection &&
    columns.every(({ axis, texts }) => texts || !location?.axes.includes(axis))
  )
    geometry = undefined;
  yield `${[...names, ...(geometry ? ['longitude', 'latitude'] : []), variable.name].map((name) => csvCell(name, isForTerminal)).join()}\n`;

  const moving = location?.follows ?? [];
  const stepAt = (value: number): string => moving.map((axis) => indexAt(value, axis)).join();
  let [done, loaded] = [0, stepAt(0)];
  for await (const values of batches) {
    const cells = isTypedArray(values) ? numberTexts(values) : values.map((text) => csvCell(text, isForTerminal));
    // Each run of values has one set of places.
    for (let from = 0, to = 0; from < cells.length; from = to) {
      const [start, step] = [done + from, stepAt(done + from)];
      while (to < cells.length && (!geometry || stepAt(done + to) === step)) to++;
      if (location && geometry && step !== loaded)
        geometry = (await location.load(
          variable.dims.map((_, axis) => indexAt(start, axis)),
          () => undefined,
        )) as Placed;
      loaded = step;
      const places = geometry
        ? cellPlaces(geometry, to - from, (cell, axis) => indexAt(start + cell, axis)).map((degrees) =>
            numberTexts(Float32Array.from(degrees)),
          )
        : [];
      const lines = cells.slice(from, to).map((cell, i) => {
        const along = columns.map(({ axis, texts }) => texts?.[indexAt(start + i, axis)] ?? indexAt(start + i, axis));
        return `${[...along, ...places.map((texts) => texts[i]), cell].join()}\n`;
      });
      yield lines.join('');
    }
    done += cells.length;
  }
}
