// Builds dist/: lib/ holds a module a source file, for bundlers to shake; node/ holds the same code in a few bundles,
// which Node loads several times faster; viewer/ holds the page, whole.
import { spawnSync } from 'node:child_process';
import { chmod, copyFile, rm, writeFile } from 'node:fs/promises';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { type BuildOptions, type Plugin, build } from 'esbuild';
import { generate } from '../wasm-build/generate.js';
import { thirdPartyNotices } from './notices.js';

const root = fileURLToPath(new URL('..', import.meta.url));
const dist = join(root, 'dist');

await rm(dist, { recursive: true, force: true });
await generate(root);

const tsc = createRequire(import.meta.url).resolve('typescript/bin/tsc');
if (spawnSync(process.execPath, [tsc, '-p', root], { stdio: ['ignore', 2, 2] }).status !== 0) process.exit(1);

/** The outlines and the JPEG codec are megabytes of data with no imports, so the builds use the one copy in lib/. */
const sharedData: Plugin = {
  name: 'shared-data',
  setup: ({ onResolve }) =>
    onResolve({ filter: /generated\/((in)?land-|jpeg-codec)/ }, ({ path }) => ({
      path: path.replace('../', '../lib/'),
      external: true,
    })),
};

const FOR_NODE: BuildOptions & { metafile: true } = {
  absWorkingDir: root,
  outdir: 'dist/node',
  bundle: true,
  format: 'esm',
  platform: 'node',
  mainFields: ['module', 'main'],
  target: 'node20',
  metafile: true,
  external: ['h5wasm', 'bullmq', 'proj4', 'fzstd', 'xxhash-wasm', 'lz4js', 'unbzip2-stream', 'tinyglobby'],
  plugins: [sharedData],
  logLevel: 'warning',
};
const entryPoints = { index: 'dist/lib/src/index.js', cli: 'dist/lib/src/cli/main.js' };
const { metafile } = await build({ ...FOR_NODE, entryPoints, splitting: true });
// A job needs most of the library, which loads faster as one file than as a hundred.
await build({ ...FOR_NODE, entryPoints: { child: 'dist/lib/src/batch/child.js' } });
// For bindings/large-modules-by-url.ts.
const BY_URL = {
  hdf5: "{ ready } from 'h5wasm'",
  proj4: "{ default } from 'proj4'",
  fzstd: "{ Decompress } from 'fzstd'",
  xxhash: "{ default } from 'xxhash-wasm'",
  gif: "{ decoder } from './dist/lib/src/image/gif-decoder.js'",
  lz4: "{ default } from 'lz4js'",
  bzip2: "{ default } from 'unbzip2-stream/lib/bzip2.js'",
};
// The colour tables are made from this one.
const bundled = ['node_modules/d3-scale-chromatic', ...Object.keys(metafile.inputs)];
for (const [name, exported] of Object.entries(BY_URL)) {
  const result = await build({
    absWorkingDir: root,
    stdin: { contents: `export ${exported}`, resolveDir: root },
    outfile: `dist/lib/wasm-build/generated/${name}.js`,
    banner: { js: '/*! See THIRD-PARTY-NOTICES.txt */' },
    ...{ bundle: true, format: 'esm', charset: 'utf8', metafile: true, logLevel: 'warning' },
  });
  bundled.push(...Object.keys(result.metafile.inputs));
}
const viewer = await build({
  absWorkingDir: root,
  entryPoints: ['viewer/main.ts', 'viewer/worker.ts', 'viewer/style.css'],
  outdir: 'dist/viewer',
  // The page writes no netCDF-4.
  external: ['h5wasm'],
  bundle: true,
  splitting: true,
  minify: true,
  format: 'esm',
  charset: 'utf8',
  metafile: true,
  logLevel: 'warning',
});
bundled.push(...Object.keys(viewer.metafile.inputs));
await copyFile(join(root, 'viewer', 'index.html'), join(dist, 'viewer', 'index.html'));
await chmod(join(dist, 'node', 'cli.js'), 0o755);
await writeFile(join(dist, 'THIRD-PARTY-NOTICES.txt'), await thirdPartyNotices(root, bundled));
