import { existsSync } from 'node:fs';
import { loadct, openDataset, readGif, readJpeg, render } from 'idlkit';
import { describe, expect, test } from 'vitest';
import { expectSame, failure, imageOf, range, scratch } from '../support/helpers.js';
import { corpus, lacks, python } from '../support/needs.js';
import { gridFile, netcdf } from '../support/netcdf-writer.js';
import { cos, sin } from '../support/sphere.js';

const path = scratch();
const field = (lon, lat) => cos(lat) * sin(lon - 30) + sin(lat);
const BARE = { bare: true, format: 'gif', size: [180, 90], min: -1.5, max: 1.5 };
const [MISSING, BACKGROUND] = [254, 255];
const levelOf = (value) => Math.floor(((value + 1.5) / 3) * 254);
const frames = async (source, options) =>
  readGif(await render(source, null, { ...BARE, ...options }), { multiple: true });
const draw = async (source, options) => (await frames(source, options))[0].image.data;

const [lon, lat] = [range(180, -179, 2), range(90, -89, 2)];
const values = (xs, ys, at = field) => Float32Array.from(ys.flatMap((y) => xs.map((x) => at(x, y))));
const f32 = (list) => Float32Array.from(list);
const named = (x, y, attributes = [{}, {}]) =>
  netcdf(
    { a: 180, b: 90 },
    { [x]: [['a'], f32(lon), attributes[0]], [y]: [['b'], f32(lat), attributes[1]], t: [['a', 'b'], values(lon, lat)] },
  );
const layered = netcdf(
  { lon: 180, lat: 90, time: 3, lev: 2 },
  {
    lon: [['lon'], f32(lon)],
    lat: [['lat'], f32(lat)],
    t: [
      ['lon', 'lat', 'time', 'lev'],
      f32(range(6).flatMap((i) => [...values(lon, lat, i === 0 ? field : () => i / 5)])),
    ],
  },
);

describe('these all draw the same picture, north up', () => {
  const expected = imageOf('uint8', 180, 90, (x, y) => levelOf(field(2 * x - 179, 2 * y - 89))).data;
  test.each(
    Object.entries({
      plain: gridFile(lon, lat, field),
      'falling latitudes': gridFile(lon, lat.toReversed(), field),
      'falling longitudes': gridFile(lon.toReversed(), lat, field),
      'uneven latitudes': gridFile(
        lon,
        lat.map((y) => y + 6 * sin(2 * y)),
        field,
      ),
      'uneven longitudes': gridFile(
        lon.map((x) => x + 20 * sin(x + 50)),
        lat,
        field,
      ),
      'from 0': gridFile(range(180, 0, 2), lat, field),
      'from 20.5': gridFile(range(180, 20.5, 2), lat, field),
      'from 20.5, repeated': gridFile(range(181, 20.5, 2), lat, field),
      'from -180, repeated, with poles': gridFile(range(181, -180, 2), range(91, -90, 2), field),
      'jumping at the date line': gridFile([...range(90, 1, 2), ...range(90, -179, 2)], lat, field),
      'axes swapped': netcdf(
        { lon: 180, lat: 90 },
        {
          lon: [['lon'], f32(lon)],
          lat: [['lat'], f32(lat).reverse()],
          t: [['lat', 'lon'], values(lat.toReversed(), lon, (y, x) => field(x, y))],
        },
      ),
      'known by units': named('p', 'q', [{ UNITS: 'degree_E' }, { units: 'Degrees_North' }]),
      'known by name': named('LONGITUDE', 'Lat'),
      'time and level': layered,
      packed: gridFile(lon, lat, (x, y) => (field(x, y) - 1) / -1e-4, {
        Type: Int16Array,
        attributes: {
          scale_factor: Float64Array.of(-1e-4),
          add_offset: Float64Array.of(1),
          _FillValue: Float64Array.of(NaN),
          valid_range: f32([-2, 2]),
        },
      }),
      unsigned: gridFile(lon, lat, (x, y) => (field(x, y) + 2) * 16000, {
        Type: Int16Array,
        attributes: { _Unsigned: 'true', scale_factor: f32([1 / 16000]), add_offset: f32([-2]) },
      }),
      'in memory': { values: { data: values(lon, lat), dims: [180, 90] }, lon, lat },
    }),
  )('%s', async (_, source) => {
    expectSame(await draw(source), expected, 1);
    const globe = { projection: 'orthographic', center: [60, 150], size: [91, 91] };
    expectSame(await draw(source, globe), await draw(gridFile(lon, lat, field), globe), 2);
  });

  test('a wrong ending, and coordinates that are named in the call', async () => {
    expectSame(await draw(path('grid.hdf', named('p', 'q')), { lon: 'p', lat: 'q' }), expected, 1);
  });
});

test.each([
  ['_FillValue', -999, { _FillValue: f32([-999]) }],
  ['missing_value of another type', 1e20, { missing_value: Float64Array.of(5, 6, 1e20) }],
  ['missing_value as text', -99.9, { missing_value: '-99.9f' }],
  ['valid_range', 7, { valid_range: f32([-2, 2]) }],
  ['the default fill', 9.969209968386869e36, {}],
  ['NaN', NaN, {}],
])('%s gets a colour of its own, and stays out of the range and the sums', async (_, fill, attributes) => {
  const source = gridFile(lon, lat, (x, y) => (x > 0 && y > 0 ? fill : Math.sign(x)), { attributes });
  const [{ image, r, g, b }] = await frames(source, {
    min: undefined,
    max: undefined,
    size: [720, 360],
    colors: 'gray',
  });
  expectSame(
    image.data.map((index) => index === MISSING),
    imageOf('uint8', 720, 360, (x, y) => x >= 360 && y >= 180).data,
  );
  expect([image.data[100], image.data[600], image.data[720 * 179 + 600], image.data[720 * 200 + 359]]).toEqual([
    0, 253, 253, 0,
  ]);
  expect(new Set([r, g, b].map((channel) => channel[MISSING])).size).toBeGreaterThan(1);
});

test('a lone good cell among missing ones is drawn', async () => {
  const picture = await draw(
    gridFile(lon, lat, (x, y) => (x === 1 && y === 1 ? 0 : NaN)),
    { size: [720, 360] },
  );
  // A constant lies in the middle of its range, and BYTSCL truncates 253.9999 / 2.
  expect(picture.filter((index) => index !== MISSING)).toEqual(new Uint8Array(16).fill(126));
});

test('the caps of a Gaussian grid are covered, and off the map is background', async () => {
  const picture = await draw(gridFile(lon, range(64, -87.86, 175.72 / 63), field), {
    projection: 'ortho',
    center: [90, 0],
    size: [401, 401],
  });
  expect([picture[0], picture[200 * 401 + 200] < MISSING]).toEqual([BACKGROUND, true]);
});

test('a regional grid across the date line fills the picture', async () => {
  const source = gridFile([170, 175, 180, -175], [10, 15], (x, y) => ((x + 360) % 360) - 170 + 4 * (y - 10), {
    Type: Int16Array,
  });
  expect([...(await draw(source, { size: [4, 2], min: 0, max: 254 }))]).toEqual([0, 4, 9, 14, 19, 24, 29, 34]);
});

describe('frames', () => {
  const firstLevels = async (options) => (await frames(layered, options)).map(({ image }) => image.data[0]);
  test('an index picks time, or each axis', async () => {
    for (const [index, layer] of [
      [2, 2],
      [[1, 1], 4],
      [{ LEV: 1 }, 3],
    ])
      expect(await firstLevels({ index })).toEqual([levelOf(layer / 5)]);
    await expect(draw(layered, { index: 3 })).rejects.toEqual(
      failure('INVALID_ARGUMENT', /time has no index 3.*lev \(2\)/),
    );
    await expect(draw(layered, { index: { depth: 0 } })).rejects.toEqual(failure('INVALID_ARGUMENT', /no axis depth/));
  });

  test('an animation keeps one range', async () => {
    expect(await firstLevels({ animate: true, index: { lev: 1 }, min: undefined, max: undefined })).toEqual([
      0, 126, 253,
    ]);
  });

  test('each frame is the picture that it makes alone', async () => {
    const source = gridFile(lon, lat, (x, y, step) => field(x + 50 * step, y), { steps: 3 });
    const options = { projection: 'mollweide', center: [20, 10], size: [333, 167] };
    for (const [index, { image }] of (await frames(source, { ...options, animate: true })).entries()) {
      expectSame(image.data, await draw(source, { ...options, index }));
    }
  });
});

test('a JPEG has the colours of the table, and an open data set stays open', async () => {
  const dataset = await openDataset(gridFile(lon, lat, () => 1.5));
  const { data } = await readJpeg(await render(dataset, null, { ...BARE, format: 'jpeg' }));
  expectSame(
    data.subarray(0, 3),
    Object.values(loadct('viridis')).map((channel) => channel[255]),
    3,
  );
  expect((await dataset.read('lat')).dims).toEqual([90]);
});

test('what cannot be drawn is explained, and nothing is written', async () => {
  const refused = (source, options, code, message) =>
    expect(render(source, path('no.gif'), options)).rejects.toEqual(failure(code, message));
  const two = netcdf(
    { lon: 2, lat: 2 },
    {
      lon: [['lon'], f32([0, 1])],
      lat: [['lat'], f32([0, 1])],
      u: [['lon', 'lat'], f32(range(4))],
      v: [['lon', 'lat'], f32(range(4))],
    },
  );
  await refused(two, { variable: 'lat', projection: 'Robinson' }, 'UNSUPPORTED', /it is a plot along an axis/);
  const scalar = netcdf({ x: 2 }, { s: [[], f32([1])], u: [['x'], f32([1, 2])] });
  await refused(scalar, { variable: 's' }, 'NOT_FOUND', /variable s cannot be drawn.* u$/);
  await refused(two, { variable: 'U', min: 9 }, 'INVALID_ARGUMENT', /above all the values/);
  await refused(two, { variable: 'u', projection: 'ortho', center: [0, 180] }, 'INVALID_ARGUMENT', /none of it/);
  await refused(two, { variable: 'u', size: [60000, 60000] }, 'LIMIT', /maxPixels/);
  await refused(named('p', 'q'), { lat: 'q' }, 'NOT_FOUND', /that were named/);
  await refused(gridFile([0, 1], [0, 2, 1], field), {}, 'UNSUPPORTED', /rise or fall/);
  await refused(gridFile([0, 1], [0, 500], field), {}, 'UNSUPPORTED', /-90 to 90/);
  await refused(
    gridFile(lon, lat, field, { steps: 3 }).subarray(0, -9),
    { animate: true, min: 0, max: 1 },
    'TRUNCATED',
    /variable t/,
  );
  expect(existsSync(path('no.gif'))).toBe(false);
});

test.skipIf(lacks('shared', 'netcdf4')).each([
  ['b003_TS_200-299', 'TS'],
  ['absolute', 'tem'],
  ['hgt', 'HGT'],
  ['sstdata_netcdf', 'sst'],
  ['reduced', 'sst'],
  ['eraint_uvz', 'z'],
])('%s is drawn as netCDF4-python reads it', async (name, variable) => {
  const file = corpus(`netcdf/${name}.nc`);
  const expected = python(
    `
import netCDF4, numpy as np, warnings
warnings.simplefilter("ignore")
file = netCDF4.Dataset(sys.argv[1]); grid = file[sys.argv[2]]
values = grid[(0,) * (grid.ndim - 2)].astype(float)
lat, lon = (next(v[:].data for v in file.variables.values() if v.dimensions == (dim,) and "degrees" in getattr(v, "units", "")) for dim in grid.dimensions[-2:])
rows = [np.abs(lat - y).argmin() for y in (np.arange(94) + 0.5) * 180 / 94 - 90]
columns = [np.abs((lon - x + 180) % 360 - 180).argmin() for x in (np.arange(194) + 0.5) * 360 / 194 - 180]
levels = np.floor((values - values.min()) / (values.max() - values.min()) * 253.9999)
print(json.dumps(levels[rows][:, columns].filled(1000).ravel().tolist()))`,
    file,
    variable,
  );
  const picture = await draw(file, {
    variable,
    size: [194, 94],
    resample: 'nearest',
    min: undefined,
    max: undefined,
    center: [0, 1e-4],
  });
  const [columns, rows] = [range(194).filter((x) => x % 97 !== 48), range(94).filter((y) => y % 47 !== 23)];
  // Pixels that lie exactly between two cells could show either.
  const clear = rows.flatMap((y) => columns.map((x) => 194 * y + x));
  expectSame(
    clear.map((i) => (picture[i] === MISSING ? 1000 : picture[i])),
    clear.map((i) => expected[i]),
    1,
  );
});
