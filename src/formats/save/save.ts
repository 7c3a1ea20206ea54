import { invalid } from '../../core/errors.js';
import { FLAG, type Flag, TEXT, checkOptions } from '../../core/options.js';
import type { Target, Written } from '../../io/sink.js';
import { type Described, Describer, checkedName, refuseTwice } from './describe.js';
import { RECORD } from './types.js';
import { SaveWriter } from './writer.js';

/** The options of `save`. */
export interface SaveOptions {
  compress?: Flag;
  description?: string;
}

const HEAP_KIND = { pointer: 2, object: 4 };

export async function save<Where extends Target>(
  target: Where,
  variables: Record<string, unknown>,
  options: SaveOptions = {},
): Promise<Written<Where>> {
  checkOptions('save', options, { compress: FLAG, description: TEXT });
  if (typeof variables !== 'object' || variables === null || Symbol.iterator in variables)
    throw invalid('save', 'the variables', 'an object of values by name', variables);
  const describer = new Describer();
  const names = Object.keys(variables).map((name) => checkedName("a variable's name", name));
  refuseTwice('the list of variables', names);
  const described = Object.entries(variables).map(([name, value]) => describer.describe(name, value));
  const heap: Described[] = [];
  for (const { path, value, isObject } of describer.heap) {
    const [descriptor, column] = describer.describe(path, isObject && Array.isArray(value) ? [] : value);
    if (isObject && descriptor.structure) descriptor.structure.superclasses ??= [];
    heap.push([descriptor, column]);
  }

  const writer = await SaveWriter.create('save', target, Boolean(options.compress), options.description);
  try {
    const index = writer.body().word(heap.length);
    for (const i of heap.keys()) index.word(i + 1);
    if (heap.length > 0) await writer.record(RECORD.heapIndex, index);
    for (const [i, [descriptor, column]] of heap.entries()) {
      const body = writer.body().i32(i + 1, describer.heap[i].isObject ? HEAP_KIND.object : HEAP_KIND.pointer);
      await writer.record(RECORD.heapValue, body.descriptor(descriptor).values(descriptor, column));
    }
    for (const [i, [descriptor, column]] of described.entries()) {
      const isSystem = names[i].startsWith('!');
      const body = writer.body().text(names[i]).descriptor(descriptor, isSystem).values(descriptor, column);
      await writer.record(isSystem ? RECORD.systemVariable : RECORD.variable, body);
    }
    return (await writer.finish()) as Written<Where>;
  } catch (error) {
    await writer.abort();
    throw error;
  }
}
