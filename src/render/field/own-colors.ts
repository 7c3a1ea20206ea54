// An image that brings its colours: a palette, or red, green and blue for each pixel.
import type { FloatRoom } from '../../../bindings/float-room.js';
import type { Values } from '../../../bindings/lookup.js';
import { product } from '../../core/array.js';
import { textOf } from '../../formats/attributes.js';
import type { Dataset } from '../../formats/dataset.js';
import type { Located } from '../../geo/choose-variable.js';
import { type ColorWishes, type Field, type FieldChoice, keepingLast } from './field.js';

const packed = (bytes: ArrayLike<number>, at: number): number =>
  (bytes[at] << 16) | (bytes[at + 1] << 8) | bytes[at + 2];

export function hasColorWishes({ colors, min, max, scale, levels, range }: ColorWishes): boolean {
  return [colors, min, max, scale, levels, range].some((wish) => wish !== undefined);
}

/** What differs from an ordinary field, unless the call asks for colours, a range or a component. */
export async function ownColorsOf(
  dataset: Dataset,
  { variable, location }: Located,
  choice: FieldChoice & ColorWishes,
  room: FloatRoom,
): Promise<Partial<Field>> {
  const { name, type, dims } = variable;
  const isAsked =
    hasColorWishes(choice) || choice.index !== undefined || choice.animate || /npy|tiff/.test(choice.format ?? '');
  if (isAsked || textOf(variable, 'CLASS') !== 'IMAGE' || !location.lack || type !== 'uint8') return {};
  const palette = dataset.variables.find((other) => other.name === textOf(variable, 'PALETTE'));
  if (palette?.type === 'uint8' && palette.dims.length === 2 && palette.dims[0] === 3 && dims.length === 2) {
    const entries = (await dataset.read(palette.name, { count: [3, Math.min(256, palette.dims[1])] }))
      .data as Uint8Array;
    return { isDiscrete: true, colorOf: (index) => packed(entries, 3 * index) };
  }
  if (dims.length !== 3 || dims[0] !== 3 || location.axes.includes(0)) return {};
  const read = async (): Promise<Values> => {
    const bytes = (await dataset.read(name)).data as Uint8Array;
    // Single precision holds 24 bits exactly.
    const data = room.array('float32', product(dims.slice(1)));
    for (let i = 0; i < data.length; i++) data[i] = packed(bytes, 3 * i);
    return { data, dims: dims.slice(1) };
  };
  return {
    isDiscrete: true,
    colorOf: (value) => value,
    read: keepingLast(read),
    parts: undefined,
    extraAxes: [],
    stamps: async () => ({ places: [''] }),
  };
}
