// Tables of the nodes round each face, and those of models that do not declare them: MPAS, FVCOM, ADCIRC and their like.
import type { Places } from '../../../bindings/mesh-canvas.js';
import { IdlError } from '../../core/errors.js';
import { isRealType } from '../../core/types.js';
import { numbersOf } from '../../formats/attributes.js';
import type { Catalog, Entry } from '../catalog.js';
import type { Crs } from '../crs/crs.js';
import type { MeshGeometry } from '../geometry.js';
import type { Search } from '../location.js';
import { baseName } from '../../formats/names.js';
import type { Pair } from '../pairs.js';
import { readPlaces } from '../places.js';
import { readAlong } from '../read-along.js';

const MOST_SIDES = 64;

/** A table's name, those of its nodes' longitudes and latitudes, and that of the count of each face's sides. */
const TABLES: [RegExp, string, string, string?][] = [
  [/^verticesOnCell$/i, 'lonVertex', 'latVertex', 'nEdgesOnCell'],
  [/^cellsOnVertex$/i, 'lonCell', 'latCell'],
  [/^(nv|ele|elements?|tri|triangles?|connectivity|.*face_nodes)$/i, 'lon', 'lat'],
];

/** Numbers from 0, with -1 for none. `faceAxis` is the table's own; the other runs round each face. */
export async function readTable(
  catalog: Catalog,
  variable: Entry,
  faceAxis: number,
  nodeCount: number,
  usualStart?: number,
): Promise<{ sides: number; table: Int32Array }> {
  const [sides, count] = [variable.dims[1 - faceAxis], variable.dims[faceAxis]];
  const refuse = (problem: string): never => {
    throw new IdlError('CORRUPT', `${catalog.dataset.name}: the table ${variable.name} ${problem}`);
  };
  if (variable.dims.length !== 2 || sides > MOST_SIDES)
    refuse(`must have a row of at most ${MOST_SIDES} nodes for each face, but is [${variable.dims.join(', ')}]`);
  const numbers = await readAlong(
    catalog,
    { variable, axes: faceAxis ? [0, 1] : [1, 0] },
    { axes: [0, 1], dims: [sides, count], start: [] },
    'float64',
  );
  const greatest = (numbers as Float64Array).reduce((most, number) => (number > most ? number : most), 0);
  const [first = greatest === nodeCount ? 1 : (usualStart ?? Number(!numbers.includes(0)))] = numbersOf(
    variable,
    'start_index',
  );
  if (greatest - first >= nodeCount) refuse(`names node ${greatest}, but there are ${nodeCount}, from ${first}`);
  return { sides, table: Int32Array.from(numbers, (number) => (number >= first ? number - first : -1)) };
}

export function readNodes(catalog: Catalog, nodes: Entry[], crs?: Crs): Promise<Places> {
  const pair = nodes.map((variable) => ({ variable, axes: [0] })) as Pair;
  return readPlaces(catalog, pair, { axes: [0], dims: nodes[0].dims, start: [] }, crs);
}

function tablesOf({ variables }: Catalog): [Entry, (typeof TABLES)[number]][] {
  return variables
    .filter(
      ({ dims, type }) =>
        dims.length === 2 && isRealType(type) && dims.some((length) => length >= 3 && length <= MOST_SIDES),
    )
    .flatMap((variable) =>
      TABLES.filter(([pattern]) => pattern.test(baseName(variable.name))).map((row): [Entry, typeof row] => [
        variable,
        row,
      ]),
    );
}

export function isMeshTable(catalog: Catalog, variable: Entry): boolean {
  return catalog.memo(tablesOf).some(([table]) => table.name === variable.name);
}

/** For a list of places: the table that has a row for each of them, or else the one that joins them. */
export function unnamedTables(
  { catalog }: Search,
  [{ variable: x }]: Pair,
): { uses: Entry[]; read(): Promise<Partial<MeshGeometry>> } | undefined {
  if (x.dims.length !== 1) return undefined;
  const tables = catalog.memo(tablesOf);
  for (const [table, [, lonName, latName, countName]] of tables) {
    const faceAxis = table.axisNames.findIndex(
      (name, axis) => name === x.axisNames[0] && table.dims[axis] === x.dims[0],
    );
    const nodes = [lonName, latName]
      .flatMap((name) => catalog.find(name, table) ?? [])
      .filter(({ dims }) => dims.length === 1);
    if (faceAxis < 0 || nodes.length < 2 || nodes[0] === x || nodes[0].dims[0] !== nodes[1].dims[0]) continue;
    const counts = countName ? catalog.find(countName, table) : undefined;
    const read = async (): Promise<Partial<MeshGeometry>> => {
      const [[lon, lat], rows] = [
        await readNodes(catalog, nodes),
        await readTable(catalog, table, faceAxis, nodes[0].dims[0], 1),
      ];
      for (const [face, count] of (counts ? await catalog.coordinates(counts) : []).entries())
        rows.table.fill(-1, face * rows.sides + count, (face + 1) * rows.sides);
      return { corners: { lon, lat, ...rows } };
    };
    return { uses: [table, ...nodes, ...(counts ? [counts] : [])], read };
  }
  const [table] = tables.find(([each, row]) => row === TABLES[2] && !each.axisNames.includes(x.axisNames[0])) ?? [];
  return (
    table && {
      uses: [table],
      read: async () => ({ faces: await readTable(catalog, table, Number(table.dims[0] <= table.dims[1]), x.dims[0]) }),
    }
  );
}
