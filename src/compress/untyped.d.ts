declare module 'unbzip2-stream/lib/bit_iterator.js' {
  export default function bitIterator(next: () => Uint8Array): { bytesRead: number };
}

// bindings/large-modules.ts gives these their types.
declare module 'unbzip2-stream/lib/bzip2.js';
declare module 'lz4js';
