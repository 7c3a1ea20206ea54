// HDF-EOS describes its grids and swaths in a text of nested groups, StructMetadata.
import { endsWithKey, isAnonymous, keyOf } from '../formats/names.js';

export type Settings = Map<string, string>;

/** A grid or a swath. */
export interface EosStructure {
  name: string;
  isGrid: boolean;
  settings: Settings;
  sizes: Map<string, number>;
  /** The dimensions are fastest first. */
  fields: { key: string; dimensions: string[]; isGeolocation: boolean }[];
  maps: { geo: string; data: string; offset: number; increment: number }[];
}

/** Lines of NAME=VALUE. Of a name that is repeated, the first counts. */
export function settingsOf(text: string): Settings {
  const pairs = text.split(/[\n;]/).map((line) => line.split('=').map((part) => part.trim()));
  return new Map(pairs.reverse().map(([key, value = '']) => [key, value.replace(/["()]/g, '')]));
}

function structureOf(text: string): EosStructure {
  const [settings, ...objects] = text.split(/^[ \t]*OBJECT=/m).map(settingsOf);
  const having = (name: string): Settings[] => objects.filter((object) => object.has(name));
  const sizes = having('DimensionName').map(
    (each) => [each.get('DimensionName') ?? '', Number(each.get('Size'))] as const,
  );
  return {
    name: settings.get('GridName') ?? settings.get('SwathName') ?? '',
    isGrid: settings.has('GridName'),
    settings,
    sizes: new Map([
      ...sizes,
      ...['XDim', 'YDim'].flatMap((name) => (settings.has(name) ? [[name, Number(settings.get(name))] as const] : [])),
    ]),
    fields: having('DimList').map((each) => ({
      key: keyOf(each.get('GeoFieldName') ?? each.get('DataFieldName') ?? ''),
      dimensions: (each.get('DimList') ?? '')
        .split(',')
        .map((name) => name.trim())
        .reverse(),
      isGeolocation: each.has('GeoFieldName'),
    })),
    maps: having('Increment').map((each) => ({
      geo: each.get('GeoDimension') ?? '',
      data: each.get('DataDimension') ?? '',
      offset: Number(each.get('Offset')),
      increment: Number(each.get('Increment')),
    })),
  };
}

export function eosStructures(text: string): EosStructure[] {
  return text
    .split(/^[ \t]*GROUP=(?:GRID|SWATH|ZA|POINT)_\d+/m)
    .slice(1)
    .map(structureOf);
}

/** HDF-EOS 2's own name for a dimension. */
export function eosAxisName(structure: EosStructure, dimension: string): string {
  return `${dimension}:${structure.name}`;
}

/** The field that a variable is, if any. A path tells apart the fields of one name. */
export function eosFieldOf(
  structures: EosStructure[],
  { key, dims, dimNames }: { key: string; dims: number[]; dimNames: string[] },
): [EosStructure, EosStructure['fields'][number]] | undefined {
  const fits = structures.flatMap((structure) =>
    structure.fields
      .filter((field) => endsWithKey(key, field.key) && field.dimensions.length === dims.length)
      // An unlimited dimension has no true size there.
      .filter(({ dimensions }) =>
        dimensions.every((name, axis) => axis === dims.length - 1 || structure.sizes.get(name) === dims[axis]),
      )
      .filter(() =>
        dimNames.every((name) => isAnonymous(name) || !name.includes(':') || name.endsWith(`:${structure.name}`)),
      )
      .map((field): [EosStructure, typeof field] => [structure, field]),
  );
  const rank = ([{ name }, field]: (typeof fits)[number]): number =>
    field.key.length + (new RegExp(`(swaths|grids)_${keyOf(name)}_(data|geolocation)_fields_`).test(key) ? 1000 : 0);
  return fits.sort((a, b) => rank(b) - rank(a))[0];
}
