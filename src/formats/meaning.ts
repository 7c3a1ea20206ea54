// What each format and product says of its values in its own way, put into CF's words.
import { IdlError, orProblem } from '../core/errors.js';
import { type FloatArray, type TypedArray, isFloatType, isRealType, isTypedArray } from '../core/types.js';
import { attributeOf, numbersIn, textIn } from './attributes.js';
import type { AttributeValue, Attributes, StoredVariable, Variable, VariableData } from './contents.js';
import { keyOf } from './names.js';
import { unpack } from './unpack.js';

/** What is needed here of a data set. */
interface Readable {
  name: string;
  format: string;
  attributes: Attributes;
  variables: readonly Variable[];
  details: Record<string, unknown>;
  read(name: string): Promise<VariableData>;
  stored(name: string): StoredVariable;
}

/** The global attributes and those of groups, by their keys. */
export type AttributeTable = Map<string, Attributes[string]>;

/** What products call CF's attributes. */
const SYNONYMS = {
  missing_value: ['MissingValue', 'CodeMissingValue'],
  long_name: ['FIELDNAM', 'LongName', 'Title'],
};
const SCALES_AND_OFFSETS = [
  ['ScaleFactor', 'Offset'],
  ['SCALING_FACTOR', 'OFFSET'],
];

/** What netCDF leaves where nothing was written. It outlives a change of format. */
const NETCDF_FILL = 9.969209968386869e36;

/** TRMM's specification gives this for missing data, but its grids have no attribute for it. */
const TRMM_FILL = -9999.9;

/** Where `convert` keeps the attributes in a SAVE file. */
export const SAVED_ATTRIBUTE = /^(.+)_ATTRIBUTES\.([^.]+)$/;

async function savedAttributes(dataset: Readable): Promise<Map<string, Attributes>> {
  const owners = new Map<string, Attributes>();
  for (const { name, dims } of dataset.format === 'sav' ? dataset.variables : []) {
    const [, owner, tag] = SAVED_ATTRIBUTE.exec(name) ?? [];
    const read = owner && dims.length <= 1 ? await orProblem(() => dataset.read(name)) : undefined;
    if (!read || read instanceof IdlError) continue;
    const isText = !isTypedArray(read.data) && tag !== 'DIM_NAMES' && read.data.length === 1;
    owners.set(owner, { ...owners.get(owner), [tag]: (isText ? read.data[0] : read.data) as AttributeValue });
  }
  return owners;
}

/** `saved` are its attributes in a SAVE file. */
export function inCfWords(stored: StoredVariable, saved: Attributes | undefined): StoredVariable {
  const variable = { attributes: { ...stored.attributes, ...saved } };
  const attributes = { ...variable.attributes };
  const supply = (name: string, value: Attributes[string] | undefined): void => {
    if (value !== undefined && attributeOf({ attributes }, name) === undefined) attributes[name] = value;
  };
  for (const [name, others] of Object.entries(SYNONYMS))
    for (const other of others) supply(name, attributeOf(variable, other));
  for (const [scale, offset] of attributeOf(variable, 'scale_factor') ? [] : SCALES_AND_OFFSETS) {
    if (!numbersIn(attributeOf(variable, scale))[0]) continue;
    supply('scale_factor', attributeOf(variable, scale));
    supply('add_offset', attributeOf(variable, offset));
  }
  return {
    ...stored,
    attributes,
    defaultFill: stored.defaultFill ?? (isFloatType(stored.type) ? NETCDF_FILL : undefined),
  };
}

export async function attributesOf(
  dataset: Readable,
): Promise<{ attributes: AttributeTable; saved: Map<string, Attributes> }> {
  const saved = await savedAttributes(dataset);
  const vgroups = (dataset.details['vgroups'] ?? []) as { name: string; attributes: Attributes }[];
  const attributes = new Map(
    [
      ...vgroups.flatMap((group) =>
        Object.entries(group.attributes).map(([name, value]) => [`vgroup/${group.name}/${name}`, value] as const),
      ),
      ...Object.entries({ ...dataset.attributes, ...saved.get('GLOBAL') }),
    ].map(([name, value]) => [keyOf(name), value]),
  );
  return { attributes, saved };
}

/** An attribute of a variable's own group, or of the nearest one above it. The name may have a path. */
export function nearestAttribute(table: AttributeTable, key: string, name: string): Attributes[string] | undefined {
  const [words, own] = [key.split('_'), keyOf(name)];
  for (let depth = words.length; depth >= 0; depth--) {
    const value = table.get([...words.slice(0, depth), own].join('_'));
    if (value !== undefined) return value;
  }
  return undefined;
}

type Setting = (name: string) => Attributes[string] | undefined;

function odimPacking(setting: Setting): Attributes | undefined {
  const [gain, offset, nodata, undetect, quantity] = ['gain', 'offset', 'nodata', 'undetect', 'quantity'].map((name) =>
    setting(`what/${name}`),
  );
  if (gain === undefined && nodata === undefined && quantity === undefined) return undefined;
  const [[scale = 1], [shift = 0]] = [numbersIn(gain), numbersIn(offset)];
  return {
    ...((scale !== 1 || shift !== 0) && { scale_factor: Float64Array.of(scale), add_offset: Float64Array.of(shift) }),
    missing_value: Float64Array.from([...numbersIn(nodata), ...numbersIn(undetect)]),
    ...(quantity && { long_name: textIn(quantity) }),
  };
}

/** A formula, such as GEO=0.5*PV+-32. */
function knmiPacking(setting: Setting): Attributes | undefined {
  const own: Setting = (name) => setting(`calibration/calibration_${name}`);
  const [, scale, offset] = /^GEO *= *([\d.e-]+) *\* *PV *\+? *(-? *[\d.e-]+)?/.exec(textIn(own('formulas'))) ?? [];
  if (!scale) return undefined;
  return {
    scale_factor: Float64Array.of(Number(scale)),
    add_offset: Float64Array.of(Number(offset?.replace(/ /g, '') ?? 0)),
    missing_value: Float64Array.from([own('missing_data'), own('out_of_image')].flatMap(numbersIn)),
  };
}

/** With the packing and the missing values that its product defines elsewhere, as weather radars do in the groups round it. */
export function withProductPacking<Stored extends StoredVariable>(variable: Stored, table: AttributeTable): Stored {
  if (variable.dims.length > 1 && [...table.keys()].some((name) => name.endsWith('gridheader')))
    return { ...variable, defaultFill: isFloatType(variable.type) ? TRMM_FILL : Math.trunc(TRMM_FILL) };
  const key = keyOf(variable.name);
  const setting: Setting = (name) => nearestAttribute(table, key, name);
  const packing = knmiPacking(setting) ?? odimPacking(setting);
  return packing
    ? { ...variable, subtractsOffset: false, attributes: { ...packing, ...variable.attributes } }
    : variable;
}

/** What turns a variable's stored values into physical ones. They are doubles if the scale or the offset is one. */
export async function physicalValues(dataset: Readable, name: string): Promise<(stored: TypedArray) => FloatArray> {
  const stored = dataset.stored(name);
  if (!isRealType(stored.type))
    throw new IdlError('UNSUPPORTED', `${dataset.name}: variable ${name} is ${stored.type}; only real numbers unpack`);
  const { attributes, saved } = await attributesOf(dataset);
  const variable = withProductPacking(inCfWords(stored, saved.get(name)), attributes);
  const isDouble = ['scale_factor', 'add_offset'].some((each) => attributeOf(variable, each) instanceof Float64Array);
  return (values) => unpack(variable, values, isDouble ? 'float64' : undefined);
}
