// A data set as the conventions see it: in CF's words, and with ways to follow the names in its attributes.
import { IdlError, orProblem } from '../core/errors.js';
import { type FloatArray, type TypedArray, isRealType, isTypedArray } from '../core/types.js';
import { attributeOf, numbersIn, textIn, textOf } from '../formats/attributes.js';
import type { Attributes, StoredVariable } from '../formats/contents.js';
import type { Dataset, ReadOptions } from '../formats/dataset.js';
import { type AttributeTable, SAVED_ATTRIBUTE, attributesOf, inCfWords, nearestAttribute } from '../formats/meaning.js';
import { type Conversion, unpack } from '../formats/unpack.js';
import { type EosStructure, eosAxisName, eosFieldOf, eosStructures } from './eos-metadata.js';
import { baseName, closeness, endsWithKey, isAnonymous, keyOf } from '../formats/names.js';

export interface Entry extends StoredVariable {
  key: string;
  /** The names of its dimensions, filled in from the product's metadata where the format has none. */
  axisNames: string[];
  /** Set for a geolocation field of HDF-EOS. */
  isGeolocation?: boolean;
}

function entryOf(stored: StoredVariable, saved: Attributes | undefined, eos: EosStructure[]): Entry {
  const variable = { ...inCfWords(stored, saved), key: keyOf(stored.name) };
  const savedNames = saved?.['DIM_NAMES'] as string[] | undefined;
  const dimNames = stored.dimNames.map((name, axis) => savedNames?.[axis] ?? name);
  const [structure, field] = eosFieldOf(eos, { ...variable, dimNames }) ?? [];
  const listed = textOf(variable, 'DimensionNames').split(',').reverse();
  const better = structure
    ? field?.dimensions.map((name) => eosAxisName(structure, name))
    : listed.length === dimNames.length
      ? listed
      : [];
  return {
    ...variable,
    dimNames,
    // A library may have tied HDF-EOS 5's dimensions to scales, whose names do not tell one structure from another.
    axisNames: dimNames.map((name, axis) => ((isAnonymous(name) || structure) && better?.[axis]) || name),
    isGeolocation: field?.isGeolocation,
  };
}

/** The text is in attributes in HDF-EOS 2, and in variables in HDF-EOS 5. A long one comes in parts. */
async function eosText(dataset: Dataset, attributes: AttributeTable): Promise<string> {
  let text = '';
  for (let part = 0; ; part++) {
    const key = `structmetadata_${part}`;
    const variable = dataset.variables.find(
      ({ name }) => /structmetadata/i.test(name) && endsWithKey(keyOf(name), key),
    );
    const read = variable && (await orProblem(() => dataset.read(variable.name)));
    const stored =
      !read || read instanceof IdlError
        ? undefined
        : isTypedArray(read.data)
          ? new TextDecoder().decode(read.data)
          : read.data[0];
    const value = attributes.get(key) ?? stored;
    if (value === undefined) return text;
    text += String(value).replace(/\0+$/, '');
  }
}

export class Catalog {
  readonly dataset: Dataset;
  readonly variables: Entry[];
  readonly attributes: AttributeTable;
  readonly eos: EosStructure[];
  readonly #byLastWord = new Map<string, Entry[]>();
  readonly #memos = new Map<unknown, unknown>();

  constructor(dataset: Dataset, variables: Entry[], attributes: Catalog['attributes'], eos: EosStructure[]) {
    [this.dataset, this.variables, this.attributes, this.eos] = [dataset, variables, attributes, eos];
    for (const variable of variables) {
      const word = variable.key.slice(variable.key.lastIndexOf('_') + 1);
      if (!this.#byLastWord.get(word)?.push(variable)) this.#byLastWord.set(word, [variable]);
    }
  }

  /** What `survey` makes of the whole file. It is asked only once. */
  memo<Result>(survey: (catalog: Catalog) => Result): Result {
    if (!this.#memos.has(survey)) this.#memos.set(survey, survey(this));
    return this.#memos.get(survey) as Result;
  }

  text(name: string): string {
    return textIn(this.attributes.get(keyOf(name)));
  }

  numbers(name: string): number[] {
    return numbersIn(this.attributes.get(keyOf(name)));
  }

  nearest({ key }: Entry, name: string): Attributes[string] | undefined {
    return nearestAttribute(this.attributes, key, name);
  }

  /** By its exact name, or else by the only one that differs in letter case. It throws if there is none. */
  named(name: string): Entry {
    const alike = this.variables.filter((variable) => variable.name.toLowerCase() === name.toLowerCase());
    const stored = this.dataset.stored(alike.length === 1 ? alike[0].name : name);
    return alike.find((variable) => variable.name === stored.name) ?? entryOf(stored, undefined, []);
  }

  /** What a name in an attribute of `from` refers to: in its own group if possible, or else in the nearest. */
  find(name: string, from: Entry): Entry | undefined {
    const key = keyOf(name);
    const group = from.name.slice(0, from.name.lastIndexOf('/') + 1);
    const rank = (variable: Entry): number =>
      variable.name === group + name
        ? 1e4
        : variable.key === key
          ? 1e3
          : closeness(variable.key, from.key) + Number(keyOf(baseName(variable.name)) === key) / 2;
    const found =
      this.#byLastWord.get(key.slice(key.lastIndexOf('_') + 1))?.filter((variable) => endsWithKey(variable.key, key)) ??
      [];
    // With no slash left to show it, only a shared start tells a group from the first word of another name.
    return found.filter((variable) => rank(variable) > 0).sort((a, b) => rank(b) - rank(a))[0];
  }

  /** The variables that an attribute of `from` lists. */
  listed(from: Entry, attribute: string): Entry[] {
    return textOf(from, attribute)
      .split(/[\s,]+/)
      .flatMap((name) => (name && this.find(name, from)) || []);
  }

  /** The variable that gives the values along one axis of another, and is named after it. */
  coordinateOf(variable: Entry, axis: number): Entry | undefined {
    const found = isAnonymous(variable.axisNames[axis]) ? undefined : this.find(variable.axisNames[axis], variable);
    return found?.dims.length === 1 && found.dims[0] === variable.dims[axis] ? found : undefined;
  }

  /** Physical values. A coordinate's valid range is too often wrong, as -180 to 180 on longitudes from 0 to 360, to be applied. */
  async coordinates(
    variable: Entry,
    slab: ReadOptions = {},
    precision?: 'float64',
    change?: Conversion,
  ): Promise<FloatArray> {
    if (!isRealType(variable.type))
      throw new IdlError(
        'UNSUPPORTED',
        `${this.dataset.name}: variable ${variable.name} is ${variable.type}, and no coordinate`,
      );
    const attributes = Object.fromEntries(
      Object.entries(variable.attributes).filter(([key]) => !/^valid_?(m|range)/i.test(key)),
    );
    const isPacked = attributeOf(variable, 'scale_factor') !== undefined;
    const { data } = await this.dataset.read(variable.name, slab);
    return unpack({ ...variable, attributes }, data as TypedArray, isPacked ? 'float64' : precision, change);
  }
}

async function makeCatalog(dataset: Dataset): Promise<Catalog> {
  const { attributes, saved } = await attributesOf(dataset);
  const eos = eosStructures(await eosText(dataset, attributes));
  const variables = dataset.variables
    .filter(({ name }) => !saved.has(SAVED_ATTRIBUTE.exec(name)?.[1] ?? ''))
    .map(({ name }) => entryOf(dataset.stored(name), saved.get(name), eos));
  return new Catalog(dataset, variables, attributes, eos);
}

const catalogs = new WeakMap<Dataset, Catalog>();

export async function catalogOf(dataset: Dataset): Promise<Catalog> {
  if (!catalogs.has(dataset)) catalogs.set(dataset, await makeCatalog(dataset));
  return catalogs.get(dataset) as Catalog;
}
