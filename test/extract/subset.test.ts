import { convert, dump, locate, openDataset } from 'idlkit';
import { describe, expect, test } from 'vitest';
import { EAST, GLOBES, NORTH, directionOf, f64 } from '../support/geo-files.js';
import { GEO_FILES, answersFor, failedProbes } from '../support/geo.js';
import { expectSame, failure, idlkit, range, scratch } from '../support/helpers.js';
import { corpus, lacks, python } from '../support/needs.js';
import { netcdf } from '../support/netcdf-writer.js';

const path = scratch();

/** Its stored values are their own numbers, and mean ten more than half of that. */
const PACKED = netcdf(
  { lon: 12, lat: 3, time: 4, nv: 2 },
  {
    lon: [
      ['lon'],
      Float32Array.from(range(12, 0, 30)),
      { ...EAST, bounds: 'lon_bnds', valid_range: Float32Array.of(0, 360) },
    ],
    lon_bnds: [['nv', 'lon'], Float32Array.from(range(12, 0, 30).flatMap((lon) => [lon - 15, lon + 15]))],
    lat: [['lat'], Float32Array.of(40.1, 20.1, 0.1), NORTH],
    time: [['time'], f64(0, 12, 24, 36), { units: 'hours since 2020-02-30', calendar: '360_day' }],
    '=v': [
      ['lon', 'lat', 'time'],
      Int16Array.from(range(144)),
      { scale_factor: Float32Array.of(0.5), add_offset: Float32Array.of(10), _FillValue: Int16Array.of(1) },
    ],
  },
);

async function linesOf(source, name, options) {
  await using dataset = await openDataset(source);
  return String(Buffer.from(await dump(dataset, name, null, options)))
    .trim()
    .split('\n');
}

test('unpack gives physical values, and NaN for the missing ones', async () => {
  await using dataset = await openDataset(PACKED);
  expect(await dataset.read('=v', { count: [3, 1, 1], unpack: true })).toEqual({
    data: Float32Array.of(10, NaN, 11),
    dims: [3, 1, 1],
  });
  expect((await dataset.read('=v', { count: [3, 1, 1] })).data).toEqual(Int16Array.of(0, 1, 2));
  expect(await linesOf(PACKED, '=v', { count: [3, 1, 1], unpack: true })).toEqual(['10,NaN,11']);
  expect(await linesOf(PACKED, 'time', { count: [2], unpack: true, raw: true })).toEqual(['0', '12']);
});

test.skipIf(lacks('shared', 'netcdf4')).each([
  ['netcdf/eraint_uvz.nc', 'u'],
  ['netcdf/era5_1995-07-14T12.nc', 'u10'],
  ['geo/ascat_20150702_084200_metopa_45145_eps_o_250_2300_ovw.l2.nc', 'wind_speed'],
  ['netcdf/20171025_2056.Cloud_Top_Height.nc', 'HT'],
])("the values of %s are netCDF4-python's", async (name, variable) => {
  const script = `import netCDF4, numpy
values = netCDF4.Dataset(sys.argv[1])[sys.argv[2]][:].astype(float).filled(numpy.nan).ravel()[::97]
print(json.dumps([None if value != value else value for value in values]))`;
  const expected = python(script, corpus(name), variable).map((value) => value ?? NaN);
  await using dataset = await openDataset(corpus(name));
  const { data } = await dataset.read(variable, { unpack: true });
  expectSame(
    data.filter((_, i) => i % 97 === 0),
    expected,
    2e-7 * Math.max(...expected.filter(Number.isFinite).map(Math.abs)),
  );
});

test('each value has its coordinates beside it, within a selection and a limit over the seam', async () => {
  const options = { unpack: true, coordinates: true, select: { time: '2020-03-01' }, limit: [20.1, -40, 30, 10] };
  expect(await linesOf(PACKED, '=v', options)).toEqual([
    "time,lat,lon,'=v",
    '2020-03-01T00:00:00,20.1,330,57.5',
    '2020-03-01T00:00:00,20.1,0,52',
    '2020-03-01T12:00:00,20.1,330,75.5',
    '2020-03-01T12:00:00,20.1,0,70',
  ]);
  expect(await linesOf(PACKED, '=v', { select: { lon: [300, 60], lat: 0 }, stride: [2, 1, 3] })).toEqual([
    '34,24,26',
    '142,132,134',
  ]);
  await expect(linesOf(PACKED, '=v', { limit: [50, 0, 60, 10] })).rejects.toEqual(failure('NOT_FOUND', /no cell/));
  await expect(linesOf(PACKED, 'time', { limit: [0, 0, 60, 10] })).rejects.toEqual(failure('NOT_FOUND', /no places/));
});

test.each(Object.keys(GLOBES).filter((name) => name !== 'UGRID faces'))(
  'the cells of %s have their own places in CSV',
  async (name) => {
    const [header, ...lines] = await linesOf(GLOBES[name](), 'dy', { coordinates: true, limit: [10, 170, 30, -160] });
    const rows = lines.map((line) => line.split(',').slice(-3).map(Number));
    expect(header).toMatch(/longitude,latitude,dy$/);
    for (const [lon, lat, dy] of rows) expect(dy).toBeCloseTo(directionOf([lon, lat])[1], 5);
    const inside = (all) => all.filter(([lon, lat]) => lat >= 10 && lat <= 30 && (lon + 190) % 360 <= 30).length;
    const whole = (await linesOf(GLOBES[name](), 'dy', { coordinates: true }))
      .slice(1)
      .map((line) => line.split(',').slice(-3).map(Number));
    expect([inside(rows), rows.length < 700]).toEqual([inside(whole), true]);
  },
);

test.skipIf(lacks('netcdf4'))(
  'a subset is cut alike in every variable, and its longitudes run on over the seam',
  () => {
    const args = ['--select', 'time=2020-02-30T12..2020-03-01T00', '--limit=10,-70,50,40', '--var', '=v'];
    const { status, stderr } = idlkit(
      'convert',
      path('in.nc', PACKED),
      path('part.nc'),
      ...args,
      '--format',
      'netcdf4',
    );
    expect([status, stderr]).toEqual([
      0,
      expect.stringMatching(
        /took time 2020-02-30 12:00 to 2020-03-01 00:00 \(2 of 4\), 4 of 12 along lon, 2 of 3 along lat\n/,
      ),
    ]);
    const script = `import netCDF4
file = netCDF4.Dataset(sys.argv[1])
print(json.dumps([each[:].ravel().tolist() for each in file.variables.values()]))`;
    const stored = [46, 47, 36, 37, 58, 59, 48, 49, 82, 83, 72, 73, 94, 95, 84, 85];
    expect(python(script, path('part.nc'))).toEqual([
      [-60, -30, 0, 30],
      [-75, -45, -45, -15, -15, 15, 15, 45],
      [40.1, 20.1].map(Math.fround),
      [12, 24],
      stored.map((value) => 10 + value / 2),
    ]);
  },
);

test.each(['netcdf3', 'netcdf4', 'hdf4', 'cdf', 'sav'])(
  'a subset in %s keeps its dimensions, and can be cut again',
  async (format) => {
    const warnings = [];
    const options = {
      format,
      limit: [10, -70, 50, 40],
      select: { time: '2020-03' },
      onWarning: (text) => warnings.push(text),
    };
    const part = await convert(PACKED, null, options);
    expect(warnings.filter((text) => /^.*: dimension /.test(text))).toEqual([]);
    await using dataset = await openDataset(
      await convert(part, null, { format: 'netcdf3', select: { lon: -30, lat: 20 }, onWarning() {} }),
    );
    const { name } = dataset.variables.find(({ dims }) => dims.length === 3);
    expect(await dataset.read(name)).toEqual({ data: Int16Array.of(95, 131), dims: [1, 1, 2] });
  },
);

describe.skipIf(lacks('shared'))('a part of a real file', () => {
  /** Their places are in metadata, or in tables of indices. */
  const UNCUT = /^(MOD09GA|MOD10|3A11|belgium|SAFNWC|20130429|ctcbay|WrfNoTime)/;

  test.each(GEO_FILES)('%s keeps its places, or is refused', async (name) => {
    const answers = answersFor(name);
    const probe = answers.probes.toSorted((a, b) => a.lat - b.lat)[answers.probes.length >> 1];
    const [south, west, north, east] = answers.limit;
    const [up, across] = [(north - south) / 6, (east - west) / 6];
    const limit = [Math.max(-90, probe.lat - up), probe.lon - across, Math.min(90, probe.lat + up), probe.lon + across];
    const converting = convert(corpus(`geo/${name}`), null, {
      format: 'netcdf4',
      limit,
      variables: [answers.variable],
      onWarning: (text) => expect(text).not.toMatch(/dimension .* is renamed .*_2$/),
    });
    if (UNCUT.test(name))
      return expect(converting.then(() => 'converted')).rejects.toEqual(
        failure('UNSUPPORTED', /would lose its places/),
      );
    await using whole = await openDataset(corpus(`geo/${name}`));
    await using part = await openDataset(await converting);
    const cells = async (dataset) => (await locate(dataset, answers.variable)).dims.reduce((a, b) => a * b);
    expect(await cells(part)).toBeLessThan(await cells(whole));
    expect(await failedProbes(part, { ...answers, probes: [probe], outside: [] })).toEqual([]);
  });

  test('the records of a CDF, by their times', async () => {
    const source = corpus('cdf/ac_k2_mfi_20220101_v03.cdf');
    await using part = await openDataset(
      await convert(source, null, { format: 'cdf', select: { time: ['2022-01-01T05', '2022-01-01T06'] } }),
    );
    await using whole = await openDataset(source);
    expect(await part.read('BGSEc')).toEqual(await whole.read('BGSEc', { start: [0, 5], count: [3, 2] }));
    expect((await linesOf(source, 'Magnitude', { select: { Epoch: '2022-01-01T05' }, coordinates: true }))[1]).toMatch(
      /^2022-01-01T05:00:00.000,\d/,
    );
  });
});
