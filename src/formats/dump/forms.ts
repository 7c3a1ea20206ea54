// The forms in which `dump` writes values. Each turns the pieces of a slab into pieces of output.
import { product } from '../../core/array.js';
import { paddedTexts } from '../../core/fields.js';
import type { Variable, VariableData } from '../contents.js';
import { IdlError } from '../../core/errors.js';
import { type TypedArray, bytesOf, isComplexType, isTypedArray, sizeOf } from '../../core/types.js';
import { csvCell } from '../../terminal/plain-text.js';
import { npyHeader } from '../npy-header.js';
import { numberTexts, toJson } from './values.js';

/** `variable` has the dimensions of the slab. */
type DumpFormat = (
  variable: Variable,
  pieces: AsyncIterable<VariableData>,
  isForTerminal: boolean,
) => AsyncGenerator<string | Uint8Array>;

/** In CSV and JSON, the first dimension of a `char` variable is the length of its texts. */
function shownAxes<Item>({ type }: Variable, list: Item[]): Item[] {
  return type === 'char' ? list.slice(1) : list;
}

function shownValues({ type }: Variable, { data, dims }: VariableData): TypedArray | string[] {
  if (type !== 'char') return data;
  const [length = 1, ...others] = dims;
  return paddedTexts(data as Uint8Array, length, product(others));
}

/** Texts that are made a few at a time die young, and so take little memory. */
const BATCH_VALUES = 2 ** 12;

export async function* shownBatches(
  variable: Variable,
  pieces: AsyncIterable<VariableData>,
): AsyncGenerator<TypedArray | string[]> {
  for await (const piece of pieces) {
    const values = shownValues(variable, piece);
    for (let first = 0; first < values.length; first += BATCH_VALUES) yield values.slice(first, first + BATCH_VALUES);
  }
}

/** A line for each run of the fastest dimension; for a list, a line for each value. */
const csv: DumpFormat = async function* (variable, pieces, isForTerminal) {
  const dims = shownAxes(variable, variable.dims);
  const columns = (dims.length > 1 ? dims[0] : 1) * (isComplexType(variable.type) ? 2 : 1);
  let count = 0;
  for await (const values of shownBatches(variable, pieces)) {
    const cells = isTypedArray(values) ? numberTexts(values) : values.map((text) => csvCell(text, isForTerminal));
    yield cells.map((cell) => cell + (++count % columns === 0 ? '\n' : ',')).join('');
  }
};

const json: DumpFormat = async function* (variable, pieces) {
  const { name, type, dims, dimNames } = variable;
  const head = {
    name,
    type: type === 'char' ? 'string' : type,
    dims: shownAxes(variable, dims),
    dimNames: shownAxes(variable, dimNames),
  };
  yield `${toJson(head).slice(0, -1)},"data":[`;
  let separator = '';
  for await (const values of shownBatches(variable, pieces)) {
    yield separator + toJson(values).slice(1, -1);
    separator = ',';
  }
  yield ']}\n';
};

const npy: DumpFormat = async function* ({ name, type, dims }, pieces) {
  if (type === 'string')
    throw new IdlError('UNSUPPORTED', `variable ${name} holds strings, which .npy cannot; use CSV or JSON`);
  yield npyHeader(type === 'char' ? '|S1' : `<${type[0]}${sizeOf(type)}`, dims);
  for await (const { data } of pieces) yield bytesOf(data as TypedArray);
};

export const DUMP_FORMATS = { csv, json, npy };
