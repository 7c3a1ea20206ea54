import { MAX_BYTES_RULE } from '../../compress/in-memory.js';
import { IdlError, listNames } from '../../core/errors.js';
import { CALLBACK, FLAG, type Flag, type Rules, TEXT, checkOptions, either, listOf } from '../../core/options.js';
import { type Source, withSource } from '../../io/source.js';
import { setField } from '../../core/unique-names.js';
import { logWarning } from '../../io/warnings.js';
import { type Entry, SaveFile } from './file.js';
import { Linker } from './link.js';
import type { Column, SaveType } from './types.js';
import type { SaveValue } from './values.js';

/** The options of `restore`. */
export interface RestoreOptions {
  /** The variables to decode, in any letter case; by default all. */
  variables?: string | readonly string[];
  /** With false, a HASH or a LIST stays the object that it is stored as, which `save` can write again. */
  containers?: Flag;
  /** The most that one compressed record may hold; 2 GiB by default. */
  maxBytes?: number;
  /** Told of a missing end marker. By default that goes to standard error or the console. */
  onWarning?: (message: string) => void;
}

const RULES: Rules<RestoreOptions> = {
  variables: either(TEXT, listOf(TEXT)),
  containers: FLAG,
  maxBytes: MAX_BYTES_RULE,
  onWarning: CALLBACK,
};

function chosen({ variables, reader, cut }: SaveFile, names: RestoreOptions['variables']): [string, Entry][] {
  if (names === undefined) return [...variables];
  return [names].flat().map((given) => {
    const name = variables.has(given) ? given : given.toUpperCase();
    const entry = variables.get(name);
    if (entry) return [name, entry];
    const others = listNames([...variables.keys()]);
    throw (
      cut ??
      new IdlError('NOT_FOUND', `${reader.name}: there is no variable named ${given}; the variables are ${others}`)
    );
  });
}

export async function restore(
  source: Source = 'idlsave.dat',
  options: RestoreOptions = {},
): Promise<Record<string, SaveValue | undefined>> {
  checkOptions('restore', options, RULES);
  const { containers = true, onWarning = logWarning } = options;
  return withSource('restore', source, async (reader) => {
    const file = await SaveFile.open(reader, options.maxBytes, options.variables !== undefined);
    for (const warning of file.warnings) onWarning(warning);
    const [entries, columns, heap] = [chosen(file, options.variables), [] as Column[], new Map<number, Column>()];
    for (const [, entry] of entries) {
      columns.push(await file.decode(entry));
      await file.loadHeap(entry.descriptor, columns[columns.length - 1], heap);
    }
    const linker = new Linker(file, heap, Boolean(containers));
    const variables: Record<string, SaveValue | undefined> = {};
    entries.forEach(([name, { descriptor }], i) => setField(variables, name, linker.value(descriptor, columns[i])));
    linker.finish();
    return variables;
  });
}

/** What `saveContents` says of a file. */
export interface SaveListing {
  variables: { name: string; type: SaveType; dims: number[]; structureName?: string; tags?: string[] }[];
  /** The members of each, which are among the variables. */
  commonBlocks: Record<string, string[]>;
  /** DATE, USER, HOST, ARCH, OS, RELEASE, DESCRIPTION, AUTHOR, TITLE and IDCODE, where the file has them. */
  attributes: Record<string, string>;
  /** Compiled routines are counted, and never read. */
  routineCount: number;
  isCompressed: boolean;
  hasEndMarker: boolean;
}

export function saveContents(source: Source): Promise<SaveListing> {
  return withSource('saveContents', source, async (reader) => {
    const { variables, commonBlocks, attributes, routineCount, isCompressed, hasEnd } = await SaveFile.open(reader);
    return {
      variables: [...variables].map(
        ([
          name,
          {
            descriptor: { type, dims, structure },
          },
        ]) => ({
          name,
          type,
          dims,
          ...(structure && { structureName: structure.name, tags: structure.tags.map((tag) => tag.name) }),
        }),
      ),
      commonBlocks: Object.fromEntries(commonBlocks),
      attributes,
      routineCount,
      isCompressed,
      hasEndMarker: hasEnd,
    };
  });
}
