import { readGif, render } from 'idlkit';
import { expect, test } from 'vitest';
import { EAST, NORTH, f64, lattice, placeVariables } from '../support/geo-files.js';
import { warped } from '../support/geo.js';
import { failure, range, scratch } from '../support/helpers.js';
import { netcdf } from '../support/netcdf-writer.js';
import { svgOf } from '../support/pictures.js';

const path = scratch();

/** Ten degrees square, with one value for each day. */
function tile(west, days, values, { units = 'K', since = '2020-01-01', isMesh = false } = {}) {
  const [lon, lat] = [range(10, west + 0.5), range(10, 0.5)];
  const places = isMesh
    ? placeVariables(
        ['x', 'y'],
        lattice(lon, lat).map(([x, y]) => [x + y / 1e3, y]),
      )
    : { x: [['x'], f64(lon), EAST], y: [['y'], f64(lat), NORTH] };
  const time = [['time'], f64(days), { units: `days since ${since}` }];
  return netcdf(
    { x: 10, y: 10, time: days.length },
    { ...places, time, v: [['x', 'y', 'time'], f64(values.map((value) => range(100).map(() => value))), { units }] },
  );
}
const framesOf = async (sources, options) =>
  (
    await readGif(await render(sources, null, { format: 'gif', animate: true, bare: true, size: [2, 1], ...options }), {
      multiple: true,
    })
  ).map(({ image }) => [...image.data]);

test('an animation is in the order of time, whatever the units, with one range of colours', async () => {
  const sources = [tile(0, [0], [253.5], { since: '2020-02-01' }), tile(0, [0, 40], [0, 254]), tile(0, [5], [100.5])];
  expect((await framesOf(sources)).map(([level]) => level)).toEqual([0, 100, 253, 253]);
  const some = await framesOf(sources, { select: { time: ['2020-01-02', '2020-02-05'] } });
  expect(some.map(([level]) => level)).toEqual([0, 253]);
  await expect(framesOf(sources, { select: { time: '1999' } })).rejects.toEqual(
    failure('INVALID_ARGUMENT', /nothing near 1999/),
  );
});

test("a file's time may be an attribute, and without any the order is that given", async () => {
  const still = (value, attributes) =>
    netcdf(
      { lon: 2, lat: 2 },
      {
        lon: [['lon'], f64(0, 1), EAST],
        lat: [['lat'], f64(0, 1), NORTH],
        v: [['lon', 'lat'], f64(value, value, value, value)],
      },
      attributes,
    );
  const dated = [
    still(1, { time_coverage_start: '2020-01-02T00:00:00Z' }),
    still(0, { time_coverage_start: '20200101T060000Z' }),
  ];
  expect(await framesOf(dated)).toEqual([
    [0, 0],
    [253, 253],
  ]);
  const warnings = [];
  expect(await framesOf([still(1), still(0)], { onWarning: (text) => warnings.push(text) })).toEqual([
    [253, 253],
    [0, 0],
  ]);
  expect(warnings).toEqual([expect.stringMatching(/no time, so the frames are in the order of the files/)]);
});

test('a mosaic covers all its pieces, over the date line too; the latest lies on top, but not where it is missing', async () => {
  const sources = [
    tile(175, [2], [2], { isMesh: true }),
    tile(170, [1], [1]),
    tile(-165, [0], [3]),
    tile(170, [3], [NaN]),
  ];
  const values = await warped(sources, { mosaic: true, size: [7, 1], limit: [0, 170, 10, 205], resample: 'nearest' });
  expect([...values]).toEqual([1, 2, 2, NaN, NaN, 3, 3]);
  const svg = await svgOf(sources, { mosaic: true });
  const [left, top, right, bottom] = svg.window;
  expect((right - left) / (bottom - top)).toBeCloseTo(3.5, 0);
  expect([svg.texts('caption'), svg.texts('tick').at(0), svg.texts('tick').at(-1)]).toEqual([
    ['K', '2020-01-01 to 2020-01-04'],
    '1.0',
    '3.0',
  ]);
});

test('tiles leave no seam, whatever the sampling', async () => {
  for (const [resample, size] of [
    ['bilinear', [333, 100]],
    ['average', [7, 3]],
  ]) {
    const values = await warped([tile(0, [0], [1]), tile(10, [0], [1])], { mosaic: true, resample, size });
    expect(new Set(values.map((value) => Math.round(1e4 * value)))).toEqual(new Set([1e4]));
  }
});

test('with both, the pieces of one time make one frame', async () => {
  const sources = [tile(10, [1, 0], [254, 20.5]), tile(0, [0], [0]), tile(0, [1], [10.5])];
  expect(await framesOf(sources, { mosaic: true })).toEqual([
    [0, 20],
    [10, 253],
  ]);
});

test('files that do not belong together are refused by name', async () => {
  const [a, b] = [path('a.nc', tile(0, [0], [1])), path('b.nc', tile(10, [0], [1], { units: 'degC' }))];
  await expect(render([a, b], path('x.png'), { mosaic: true })).rejects.toEqual(
    failure('UNSUPPORTED', /b\.nc: variable v: it is in degC, and .*a\.nc: variable v in K/),
  );
  await expect(render([a, path('c.nc', '<html>')], path('x.png'), { mosaic: true })).rejects.toEqual(
    failure('UNKNOWN_FORMAT', /c\.nc/),
  );
  await expect(render([a, a], path('x.png'))).rejects.toEqual(
    failure('INVALID_ARGUMENT', /only with animate or mosaic/),
  );
  const last = path('last.nc', tile(10, [0], [1]));
  await expect(render([a, last], last, { mosaic: true, format: 'png' })).rejects.toEqual(
    failure('INVALID_ARGUMENT', /also the input/),
  );
});
