// A data set that shows parts of another's variables.
import { product } from '../core/array.js';
import { type Slab, slabAround, splitSlab } from '../core/slab.js';
import { type TypedArray, allocate, isComplexType, isTypedArray, typeOf } from '../core/types.js';
import type { StoredVariable, VariableData } from '../formats/contents.js';
import { Dataset } from '../formats/dataset.js';
import type { Reader } from '../io/reader.js';
import type { Cuts } from './cuts.js';

/** The most that is read at once to pick values from. */
const BOX_VALUES = 2 ** 22;

async function readCut(
  dataset: Dataset,
  { name, type }: StoredVariable,
  cuts: Cuts,
  slab: Slab,
): Promise<VariableData> {
  if (slab.count.includes(0)) return dataset.read(name, { count: slab.count });
  const listsOf = ({ start, count, stride }: Slab): number[][] =>
    count.map((length, axis) =>
      Array.from(
        { length },
        (_, i) => cuts.get(axis)?.[start[axis] + i * stride[axis]] ?? start[axis] + i * stride[axis],
      ),
    );
  const all = listsOf(slab);
  if (all.every((list) => list.every((index, i) => index === list[0] + i))) return dataset.read(name, slabAround(all));
  const [parts, total] = [isComplexType(type) ? 2 : 1, product(slab.count)];
  let [taken, at]: [VariableData | undefined, number] = [undefined, 0];
  for (const piece of splitSlab(slab, Math.ceil((BOX_VALUES * total) / product(slabAround(all).count)))) {
    const lists = listsOf(piece);
    const box = slabAround(lists);
    const read = await dataset.read(name, box);
    const data = (taken ??= {
      ...read,
      dims: slab.count,
      data: isTypedArray(read.data) ? allocate(name, typeOf(read.data), parts * total) : [],
    } as VariableData).data as TypedArray;
    const copy = (axis: number, offset: number): void => {
      if (axis < 0) for (let part = 0; part < parts; part++) data[at++] = read.data[parts * offset + part] as never;
      else for (const index of lists[axis]) copy(axis - 1, offset * box.count[axis] + index - box.start[axis]);
    };
    copy(lists.length - 1, 0);
  }
  return taken as VariableData;
}

export function cutVariable(dataset: Dataset, name: string, cuts: Cuts): StoredVariable {
  const stored = dataset.stored(name);
  if (cuts.size === 0) return { ...stored, read: (slab) => dataset.read(name, slab) };
  const dims = stored.dims.map((length, axis) => cuts.get(axis)?.length ?? length);
  // The part may be whole in a file that was cut short, and reading says so if it is not.
  return {
    ...stored,
    dims,
    chunkDims: undefined,
    problem: undefined,
    read: (slab) => readCut(dataset, stored, cuts, slab),
  };
}

/** It holds nothing of its own, and need not be closed. */
export function viewOf(dataset: Dataset, variables: StoredVariable[]): Dataset {
  const { name, format, attributes, omitted, warnings, identity } = dataset;
  // netCDF lists its dimensions apart from the variables, by their paths.
  const dimensions = { ...(dataset.details['dimensions'] as Record<string, number> | undefined) };
  const changed = variables.flatMap(({ name: own, dimNames, dims }) =>
    dims.flatMap((length, axis) =>
      length === dataset.stored(own).dims[axis] ? [] : [{ own, dimension: dimNames[axis], length }],
    ),
  );
  for (const path of Object.keys(dimensions)) {
    const group = path.slice(0, path.lastIndexOf('/') + 1);
    dimensions[path] =
      changed.find(({ own, dimension }) => own.startsWith(group) && group + dimension === path)?.length ??
      dimensions[path];
  }
  const details = { ...dataset.details, dimensions };
  return new Dataset(
    { name } as Reader,
    { format, attributes, details, variables, omitted: [...omitted], warnings: [...warnings] },
    identity,
  );
}
