import fs from 'node:fs';
import { type GlobOptions, globSync } from 'tinyglobby';
import { nameOf, realPath, systemName } from './file-names.js';

/** The calls that tinyglobby makes, for names that need not be UTF-8. */
const FILE_SYSTEM = {
  readdirSync: (folder: string) =>
    fs
      .readdirSync(systemName(folder), { withFileTypes: true, encoding: 'buffer' })
      .map((entry) => Object.assign(entry, { name: nameOf(entry.name) })),
  realpathSync: realPath,
  statSync: (path: string) => fs.statSync(systemName(path)),
} as unknown as GlobOptions['fs'];

export function matching(pattern: string, isAbsolute: boolean): string[] {
  return globSync(pattern, { expandDirectories: false, absolute: isAbsolute, fs: FILE_SYSTEM });
}
