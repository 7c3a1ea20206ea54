// The same modules for production builds of Vite. It folds every dynamic import of a worker into the worker's one file,
// but copies what a URL names as it is. Each of these files imports nothing.
import type * as Plain from './large-modules.js';

const load = <Module>({ href }: URL): Promise<Module> =>
  import(/* @vite-ignore */ /* webpackIgnore: true */ href) as Promise<Module>;

export const LARGE_MODULES: typeof Plain.LARGE_MODULES = {
  hdf5: () => load(new URL('../wasm-build/generated/hdf5.js', import.meta.url)),
  proj4: () => load(new URL('../wasm-build/generated/proj4.js', import.meta.url)),
  fzstd: () => load(new URL('../wasm-build/generated/fzstd.js', import.meta.url)),
  xxhash: () => load(new URL('../wasm-build/generated/xxhash.js', import.meta.url)),
  lz4: () => load(new URL('../wasm-build/generated/lz4.js', import.meta.url)),
  bzip2: () => load(new URL('../wasm-build/generated/bzip2.js', import.meta.url)),
  gif: () => load(new URL('../wasm-build/generated/gif.js', import.meta.url)),
  jpeg: () => load(new URL('../wasm-build/generated/jpeg-codec.js', import.meta.url)),
  land110m: () => load(new URL('../wasm-build/generated/land-110m.js', import.meta.url)),
  land50m: () => load(new URL('../wasm-build/generated/land-50m.js', import.meta.url)),
  land10m: () => load(new URL('../wasm-build/generated/land-10m.js', import.meta.url)),
  inland110m: () => load(new URL('../wasm-build/generated/inland-110m.js', import.meta.url)),
  inland50m: () => load(new URL('../wasm-build/generated/inland-50m.js', import.meta.url)),
};
