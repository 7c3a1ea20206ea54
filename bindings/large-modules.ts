// The large modules and the borrowed decoders, each loaded on first use. Import them through #large-modules.

import type proj4 from 'proj4';

type Outlines = () => Promise<{ TOPOLOGIES: string }>;

export interface Lz4 {
  decompressBlock(source: Uint8Array, target: Uint8Array, from: number, length: number, to: number): number;
}

export interface Bzip2 {
  header(bits: object): number;
  /** One block. It gives the running checksum, or null at the end. */
  decompress(
    bits: object,
    take: (byte: number) => void,
    work: Int32Array,
    length: number,
    checksum: number,
  ): number | null;
}

interface LargeModules extends Record<`land${110 | 50 | 10}m` | `inland${110 | 50}m`, Outlines> {
  hdf5(): Promise<typeof import('h5wasm')>;
  proj4(): Promise<{ default: typeof proj4 }>;
  fzstd(): Promise<typeof import('fzstd')>;
  xxhash(): Promise<typeof import('xxhash-wasm')>;
  lz4(): Promise<{ default: Lz4 }>;
  bzip2(): Promise<{ default: Bzip2 }>;
  gif(): Promise<typeof import('../src/image/gif-decoder.js')>;
  jpeg(): Promise<typeof import('../wasm-build/generated/jpeg-codec.js')>;
}

export const LARGE_MODULES: LargeModules = {
  hdf5: () => import('h5wasm'),
  proj4: () => import('proj4'),
  fzstd: () => import('fzstd'),
  xxhash: () => import('xxhash-wasm'),
  lz4: () => import('lz4js') as Promise<{ default: Lz4 }>,
  bzip2: () => import('unbzip2-stream/lib/bzip2.js') as Promise<{ default: Bzip2 }>,
  gif: () => import('../src/image/gif-decoder.js'),
  jpeg: () => import('../wasm-build/generated/jpeg-codec.js'),
  land110m: () => import('../wasm-build/generated/land-110m.js'),
  land50m: () => import('../wasm-build/generated/land-50m.js'),
  land10m: () => import('../wasm-build/generated/land-10m.js'),
  inland110m: () => import('../wasm-build/generated/inland-110m.js'),
  inland50m: () => import('../wasm-build/generated/inland-50m.js'),
};
