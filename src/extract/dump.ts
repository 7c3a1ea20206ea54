import { platform } from '#platform';
import type { Variable, VariableData } from '../formats/contents.js';
import { IdlError, invalid } from '../core/errors.js';
import { encodeUtf8 } from '../core/fields.js';
import { ANYTHING, CALLBACK, FLAG, type Flag, checkOptions, oneOf } from '../core/options.js';
import { type Target, type Written, completeSink, isPath, openSink } from '../io/sink.js';
import { type SlabOptions, resolveSlab } from '../core/slab.js';
import { type TypedArray, allocate, isRealType, typeOf } from '../core/types.js';
import { Dataset } from '../formats/dataset.js';
import { readInPieces } from '../formats/pieces.js';
import { DUMP_FORMATS, shownBatches } from '../formats/dump/forms.js';
import type { Cuts } from './cuts.js';
import { SUBSET_RULES, type SubsetOptions, isSubset } from './options.js';

/** The options of `dump`. A slab counts within what `select` and `limit` take. */
export interface DumpOptions extends SlabOptions, SubsetOptions {
  /** By default the target's ending picks it, or else it is CSV. */
  format?: keyof typeof DUMP_FORMATS;
  /** Gives physical values, with NaN for the missing ones, and in CSV and JSON the times of CF as ISO 8601. */
  unpack?: Flag;
  /** Gives CSV a header, and each value a line that starts with its coordinates. */
  coordinates?: Flag;
  /** Gives times as their stored numbers, and not as ISO 8601. */
  raw?: Flag;
  /** Told if the target's ending suggests another format. By default that goes to standard error. */
  onWarning?: (message: string) => void;
}

export function formatFor(target: Target | undefined, options: DumpOptions): keyof typeof DUMP_FORMATS {
  checkOptions('dump', options, {
    start: ANYTHING,
    count: ANYTHING,
    stride: ANYTHING,
    ...SUBSET_RULES,
    raw: FLAG,
    unpack: FLAG,
    coordinates: FLAG,
    onWarning: CALLBACK,
    format: oneOf(...Object.keys(DUMP_FORMATS)),
  });
  const format =
    options.format ?? (/\.(json|npy)$/.exec(String(target).toLowerCase())?.[1] as 'json' | undefined) ?? 'csv';
  if (options.coordinates && format !== 'csv')
    throw invalid('dump', 'format', 'csv for the coordinates to stand beside the values', format);
  return format;
}

/** How the stored values are shown: their new type, and the way to it. */
interface Change {
  type: Variable['type'];
  of(data: TypedArray): TypedArray | string[];
}

async function changeFor(
  dataset: Dataset,
  name: string,
  takesTimes: boolean,
  unpack: DumpOptions['unpack'],
): Promise<Change | undefined> {
  const variable = dataset.stored(name);
  if (takesTimes && variable.timeTexts) return { type: 'string', of: variable.timeTexts };
  if (!unpack || variable.timeTexts) return undefined;
  const clock = takesTimes && (await (await import('../formats/time/decode.js')).clockOf(variable));
  if (clock) {
    const { isoTimes } = await import('../formats/time/text.js');
    return { type: 'string', of: (data) => isoTimes(clock, clock.secondsOf(data)) };
  }
  if (!isRealType(variable.type)) return undefined;
  const of = await (await import('../formats/meaning.js')).physicalValues(dataset, name);
  return { type: typeOf(of(allocate(name, variable.type, 0))), of };
}

async function* changed(pieces: AsyncIterable<VariableData>, change: Change | undefined): AsyncGenerator<VariableData> {
  for await (const piece of pieces)
    yield change ? ({ data: change.of(piece.data as TypedArray), dims: piece.dims } as VariableData) : piece;
}

/** The variable as far as the selection and the limit take it. */
async function partOf(dataset: Dataset, name: string, options: DumpOptions): Promise<{ part: Dataset; cuts: Cuts }> {
  if (!isSubset(options)) return { part: dataset, cuts: new Map() };
  const [{ locatorOf }, { checkAxisNames, tellTaken }, { cutsOf, placesOf }, { cutVariable, viewOf }] =
    await Promise.all([
      import('../geo/locator.js'),
      import('../geo/select.js'),
      import('./cuts.js'),
      import('./view.js'),
    ]);
  const [locator, notes] = [await locatorOf(dataset), new Set<string>()];
  const variable = locator.catalog.named(name);
  checkAxisNames(locator.catalog, [variable], Object.keys(options.select ?? {}), 'select');
  if (options.limit && !placesOf(locator, variable))
    throw new IdlError('NOT_FOUND', `${dataset.name}: variable ${name} has no places for the limit to cut`);
  const cuts = await cutsOf(locator, variable, options, notes);
  tellTaken(locator.catalog, notes, options.onNote);
  return { part: viewOf(dataset, [cutVariable(dataset, name, cuts)]), cuts };
}

/** The output, a piece at a time. */
export async function dumpParts(
  dataset: Dataset,
  name: string,
  format: keyof typeof DUMP_FORMATS,
  options: DumpOptions,
  isForTerminal = false,
): Promise<AsyncIterable<string | Uint8Array>> {
  const { start, count, stride, raw, unpack, coordinates } = options;
  const { part, cuts } = await partOf(dataset, dataset.stored(name).name, options);
  const variable = part.stored(name);
  const slab = resolveSlab(`${dataset.name}: variable ${name}`, variable.dims, { start, count, stride });
  // So that half a table is not printed before the failure.
  if (variable.problem && !count) throw variable.problem;
  const change = await changeFor(dataset, name, format !== 'npy' && !raw, unpack);
  const [shown, pieces] = [
    { ...variable, dims: slab.count, type: change?.type ?? variable.type },
    changed(readInPieces(part, name, slab), change),
  ];
  if (!coordinates) return DUMP_FORMATS[format](shown, pieces, isForTerminal);
  const [{ locatorOf }, { withCoordinates }] = await Promise.all([
    import('../geo/locator.js'),
    import('./coordinates.js'),
  ]);
  const locator = await locatorOf(dataset);
  const table = {
    locator,
    variable: { ...locator.catalog.named(name), type: shown.type },
    cuts,
    slab,
    isRaw: Boolean(raw),
    isForTerminal,
  };
  return withCoordinates(table, shownBatches(shown, pieces));
}

export async function dump<Where extends Target>(
  dataset: Dataset,
  name: string,
  target: Where,
  options: DumpOptions = {},
): Promise<Written<Where>> {
  if (!(dataset instanceof Dataset)) throw invalid('dump', 'the data set', 'one from openDataset', dataset);
  const format = formatFor(target, options);
  // A device may be a terminal.
  const isDevice = isPath(target) && platform.statFile(target)?.isRegular === false;
  const parts = await dumpParts(dataset, name, format, options, isDevice);
  const sink = await openSink('dump', target, {
    inputs: [dataset.identity],
    format: { title: format.toUpperCase(), pickedBy: options.format ? 'option' : 'name' },
    onWarning: options.onWarning,
  });
  const write = async (): Promise<void> => {
    for await (const part of parts) await sink.write(typeof part === 'string' ? encodeUtf8(part) : part);
  };
  return (await completeSink(sink, write)) as Written<Where>;
}
