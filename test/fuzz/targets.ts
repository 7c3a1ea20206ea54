// For each parser: some small valid inputs, and all that a user might do with one.
import { execFileSync } from 'node:child_process';
import { mkdtempSync, readFileSync, readdirSync, rmSync, statSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { deflateRawSync, deflateSync, gzipSync } from 'node:zlib';
import * as idl from 'idlkit';
import { mendChecksums, noteRecords } from './hdf5-checksums.js';
import { IDL_SOURCES, corpus, python } from '../support/needs.js';

/** What a file only declares, such as data that was never written, is read whole up to this many values. */
const MOST_VALUES = 2 ** 20;
const quiet = { onWarning() {} };

function filesIn(folder, most, pattern = /^(?!README|SOURCES|NASA|testpo).*(?<!\.json)$/) {
  const paths = readdirSync(folder)
    .filter((name) => pattern.test(name))
    .sort()
    .map((name) => join(folder, name));
  return paths.filter((path) => statSync(path).size <= most).map((path) => readFileSync(path));
}

/** An IdlError is an allowed outcome, after which the next call must work. */
export async function allowed(work) {
  try {
    return await work();
  } catch (error) {
    if (!(error instanceof idl.IdlError)) throw error;
  }
}

const sizeOf = ({ dims }) => dims.reduce((total, length) => total * length, 1);

async function useDataset(bytes, { below, pick }) {
  const file = await idl.openDataset(bytes);
  try {
    const canDeclare = ['hdf4', 'cdf', 'netcdf4', 'fits'].includes(file.format);
    const whole = file.variables.filter((variable) => !canDeclare || sizeOf(variable) <= MOST_VALUES);
    for (const { name } of whole) await allowed(() => file.read(name));
    for (const { name, dims } of file.variables.slice(0, 50))
      await allowed(() => file.read(name, { start: dims.map(below), count: dims.map(() => 1) }));
    const { name } = pick(whole) ?? { name: '' };
    const format = pick(['netcdf3', 'hdf4', 'cdf', 'sav']);
    const extras = [
      () => idl.convert(file, null, { format, variables: whole.slice(0, 20).map((each) => each.name), ...quiet }),
      () => idl.render(file, null, { variable: name, format: 'gif', size: [40, 20], bare: true, ...quiet }),
      () => idl.dump(file, name, null, { format: pick(['csv', 'json', 'npy']) }),
      () => idl.readSeries(file, name),
      () => idl.render(file, null, { variable: name, format: 'svg', size: [260, 200], coasts: false, ...quiet }),
      () => idl.dump(file, name, null, { unpack: true, coordinates: true }),
    ];
    await allowed(() => extras[below(18)]?.());
  } finally {
    await file.close();
  }
}

/** Each step is tried, whatever became of the one before. */
async function withHandle(opening, steps) {
  const handle = await opening;
  try {
    for (const step of steps(handle)) await allowed(step);
  } finally {
    await allowed(() => handle.close());
  }
}

const orDataset = (use) => (bytes, choose) => (choose.below(4) === 0 ? use : useDataset)(bytes, choose);

const useNetcdf = (bytes, { below }) =>
  withHandle(idl.ncdfOpen(bytes, { write: true }), (id) => [
    () => idl.ncdfVarinq(id, below(idl.ncdfInquire(id).nvars)),
    () => idl.ncdfControl(id, { redef: true }),
    () => idl.ncdfAttput(id, 'history', 'x'.repeat(below(500)), { global: true }),
  ]);

const useHdf4 = (bytes, { below, pick }) =>
  withHandle(idl.hdfOpen(bytes, { rdwr: true }), (id) => {
    const sds = () => idl.hdfSdSelect(id, below(idl.hdfSdFileinfo(id).datasets));
    const vd = () => idl.hdfVdAttach(id, pick(idl.hdfVdLone(id)) ?? idl.hdfVdGetid(id, -1), { write: true });
    return [
      () => idl.hdfSdGetinfo(sds()),
      () => idl.hdfSdDimget(idl.hdfSdDimgetid(sds(), 0)),
      () => idl.hdfVdGet(vd()),
      () => idl.hdfVdRead(vd()),
      () => idl.hdfVgGetinfo(idl.hdfVgAttach(id, idl.hdfVgGetid(id, -1))),
      () => idl.hdfVdAttrset(vd(), -1, 'note', 5),
      () => idl.hdfSdAttrset(sds(), 'note', 'text'),
    ];
  });

const useCdf = (bytes, { below }) =>
  withHandle(idl.cdfOpen(bytes), (id) => {
    const [variable, options] = [below(5), { zvariable: below(3) > 0 }];
    return [
      () => idl.cdfInquire(id),
      () => idl.cdfVarinq(id, variable, options),
      () => idl.cdfVarget(id, variable, { ...options, string: below(2) }),
      () => idl.cdfAttget(id, below(20), below(3), options),
      () => idl.cdfAttcreate(id, 'added'),
    ];
  });

async function useSave(bytes) {
  await allowed(() => idl.saveContents(bytes));
  await allowed(() => idl.restore(bytes, quiet));
  const variables = await idl.restore(bytes, { containers: false, ...quiet });
  for (const value of Object.values(variables)) if (value?.tags) idl.structRows(value);
  await idl.save(null, variables);
}

const TEMPLATE = {
  endian: 'big',
  fields: [
    { name: 'nx', type: 'int16' },
    { name: 'ny', type: 3, offset: 2 },
    { name: 'a', type: 'float32', skip: 'nx - 1', dims: ['nx', '(ny + 1) * 2 / 4'], reverse: [false, true] },
    { name: 'b', type: 'uint8', offset: 'nx * ny', dims: [3], omit: true },
  ],
};
const RECORD = Uint8Array.of(0, 4, 0, 0, 0, 5, ...new Uint8Array(200));

function parsed(bytes) {
  try {
    return JSON.parse(Buffer.from(bytes).toString());
  } catch {
    return undefined;
  }
}

/** Each comes several times, since the corpus has few images. */
function madeRasters() {
  const folder = mkdtempSync(join(tmpdir(), 'idlkit-fuzz-'));
  python(readFileSync(new URL('../support/rasters.py', import.meta.url), 'utf8'), folder);
  const made = [...filesIn(folder, 100000), ...filesIn(corpus('wild'), 100000, /hdf$/)];
  rmSync(folder, { recursive: true });
  return [...made, ...made, ...made];
}

const isHdf5 = (bytes) => bytes[0] === 0x89;

export const TARGETS = {
  inflate: {
    seeds: () =>
      filesIn(corpus('netcdf'), 9000).flatMap((bytes, i) =>
        [gzipSync, deflateSync, deflateRawSync].map((pack) => pack(bytes, { level: i % 10, strategy: i % 5 })),
      ),
    async use(bytes, { below }) {
      const options = bytes[0] === 0x1f ? { gzipHeader: true } : { noHeader: bytes[0] !== 0x78 };
      if (below(8) > 0) return idl.zlibUncompress(bytes, options);
      const cut = below(bytes.length);
      const stream = ReadableStream.from([bytes.subarray(0, cut), bytes.subarray(cut)]);
      await stream.pipeThrough(idl.zlibUncompressStream(options)).pipeTo(new WritableStream());
    },
  },
  netcdf: {
    seeds: () => filesIn(corpus('netcdf'), 140000).filter((bytes) => !isHdf5(bytes)),
    use: orDataset(useNetcdf),
  },
  hdf5: {
    seeds: () =>
      ['hdf5', 'wild', 'netcdf']
        .flatMap((folder) => filesIn(corpus(folder), 70000))
        .filter((bytes) => bytes.includes('\x89HDF', 0, 'latin1'))
        .map(noteRecords),
    use: (bytes, choose) => (choose.below(8) === 0 ? idl.ncdfList : useDataset)(mendChecksums(bytes), choose),
  },
  hdf4: { seeds: () => [...filesIn(corpus('hdf4'), 100000), ...madeRasters()], use: orDataset(useHdf4) },
  cdf: { seeds: () => filesIn(corpus('cdf'), 100000), use: orDataset(useCdf) },
  save: {
    seeds: () => filesIn(corpus('sav'), 60000),
    use: (bytes, choose) => (choose.below(2) ? useSave : useDataset)(bytes, choose),
  },
  fits: {
    seeds: () => [
      ...filesIn(corpus('wild'), 100000, /fits$/),
      ...filesIn(corpus('events'), 300000),
      ...filesIn(corpus('ephemeris'), 1e6, /fits$/),
    ],
    use: useDataset,
  },
  wrappers: {
    seeds: () =>
      filesIn(corpus('netcdf'), 3000).flatMap((input) =>
        [['bzip2'], ['zstd'], ['zip', '-q']].map(([tool, ...args]) => execFileSync(tool, args, { input })),
      ),
    use: (bytes) => idl.openDataset(bytes, { maxBytes: 2 ** 24 }).then((file) => file.close()),
  },
  ephemerides: {
    seeds: () => filesIn(corpus('ephemeris'), 1e6),
    async use(bytes, { pick }) {
      const ephemeris = await idl.jplephread(bytes);
      const [first, last] = ephemeris.jdlimits;
      const [t, objectname] = [[first, (first + last) / 2, last], pick(ephemeris.bodies)];
      await allowed(() => idl.jplephinterp(ephemeris, t, { objectname, velocity: true }));
      idl.litmsol(t[1], 0, 0, 0, ephemeris, objectname);
    },
  },
  templates: {
    isText: true,
    seeds: () => [Buffer.from(JSON.stringify(TEMPLATE))],
    use: (bytes, { below }) =>
      idl.readBinary(RECORD.with(below(8), below(256)), { template: parsed(bytes) ?? TEMPLATE }),
  },
  source: {
    isText: true,
    seeds: () =>
      ['astrolib', 'coyote']
        .flatMap((name) => filesIn(join(IDL_SOURCES, name), 12000, /\.pro$/))
        .map((bytes) => Buffer.from(String(bytes).replace(/^\s*;.*\n/gm, ''))),
    use: (bytes, { pick }) => idl.prorend(idl.parsePro(bytes), { style: pick(['classic', 'modern']) }),
  },
  pictures: {
    seeds() {
      const image = idl.bytscl(idl.dist(20, 12));
      return Promise.all([
        idl.writePng(null, image, idl.loadct('turbo')),
        idl.writeGif(null, image),
        idl.writeJpeg(null, image),
      ]);
    },
    use: (bytes) =>
      ({ 0x89: idl.readPng, 0x47: idl.readGif })[bytes[0]]?.(bytes, { maxPixels: MOST_VALUES }) ??
      idl.readJpeg(bytes, { maxPixels: MOST_VALUES }),
  },
};
