import { mkdir, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { atlasModules } from './atlas.js';
import { colorTablesModule } from './color-tables.js';
import { fontModule } from './font.js';
import { jpegCodecModule } from './jpeg-codec.js';
import { compileKernels } from './kernels.js';
import { packedSource } from './pack-bytes.js';

/** Writes the modules that embed binaries and data. With IDLKIT_SYMBOLS set, kernels keep their names for a profiler. */
export async function generate(root: string): Promise<void> {
  const directory = join(root, 'wasm-build', 'generated');
  await mkdir(directory, { recursive: true });
  const kernels = await compileKernels(root, Boolean(process.env['IDLKIT_SYMBOLS']));
  await writeFile(join(directory, 'kernels.wasm'), kernels);
  await writeFile(join(directory, 'kernels.ts'), `export const KERNELS = ${packedSource(kernels)};\n`);
  const modules = {
    'jpeg-codec': await jpegCodecModule(),
    font: fontModule(),
    'color-tables': colorTablesModule(),
    ...atlasModules(),
  };
  for (const [name, text] of Object.entries(modules)) await writeFile(join(directory, `${name}.ts`), text);
}
