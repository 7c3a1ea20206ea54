import { loadct, readPng, render } from 'idlkit';
import { expect, test } from 'vitest';

import { failure, imageOf, range } from '../support/helpers.js';
import { KEYWORDS, PROJECTIONS } from '../support/projections.js';

const grid = (lon, lat, valueAt = (_, y) => y) => ({
  lon,
  lat,
  title: 'Title',
  units: 'K',
  values: imageOf('float32', lon.length, lat.length, (x, y) => valueAt(lon[x], lat[y])),
});
const WORLD = grid(range(72, -177.5, 5), range(36, -87.5, 5));
const draw = async (source, options) => readPng(await render(source, null, { format: 'png', ...options }));
const [LEVELS, PAPER] = [160, 161];
const share = ({ image }, accepts) => image.data.filter(accepts).length / image.data.length;

test.each(PROJECTIONS)('$index $name draws a finished picture', async ({ index }) => {
  const picture = await draw(WORLD, {
    projection: index,
    parameters: index % 100 === 22 || index === 120 ? KEYWORDS : {},
    size: [500, 400],
  });
  expect(share(picture, (value) => value < LEVELS)).toBeGreaterThan(0.04);
  expect(share(picture, (value) => value > PAPER)).toBeGreaterThan(0.01);
  expect(picture.image.data.subarray(0, 500).every((value) => value === PAPER)).toBe(true);
});

test('each part can be left out, and leaves its room bare', async () => {
  const ink = async (options) => share(await draw(WORLD, { size: [600, 400], ...options }), (value) => value > PAPER);
  const whole = await ink({});
  for (const options of [{ coasts: false }, { graticule: false }, { title: '' }, { units: '' }])
    expect(await ink(options)).toBeLessThan(whole);
  expect(await ink({ countries: true })).toBeGreaterThan(whole);
});

test('the colour bar runs through the table, and the map has its colours', async () => {
  const { image, r } = await draw(WORLD, { coasts: false, graticule: false });
  const [width, height] = image.dims;
  const rows = range(height)
    .map((y) => [...new Set(image.data.subarray(y * width, (y + 1) * width).filter((value) => value < LEVELS))])
    .filter((row) => row.length > 0);
  expect([rows[0], rows.at(-1), r[0], r[LEVELS - 1]]).toEqual([
    range(LEVELS),
    [LEVELS - 1],
    loadct('viridis').r[0],
    loadct('viridis').r[255],
  ]);
});

test('the frame stays dark over the darkest colours', async () => {
  const only = { coasts: false, graticule: false, colorBar: false, title: '' };
  const { image, g } = await draw(WORLD, { ...only, projection: 'Mollweide', min: 100, max: 200, size: [500, 300] });
  for (let y = 100; y < 200; y++) {
    const greens = [...image.data.subarray(y * 500, (y + 1) * 500)].map((index) => g[index]);
    // Between the paper on the two sides there is nothing pale.
    expect(greens.map((green) => (green > 100 ? '.' : '#')).join('')).toMatch(/^\.+#+\.+$/);
  }
  expect(image.data.filter((index) => index > PAPER).length).toBeGreaterThan(1000);
});

test('a regional grid, or a limit, fills the picture and the colour table', async () => {
  const region = grid(range(21, 170), range(21, 60));
  for (const [source, options] of [
    [region, {}],
    [region, { projection: 'Lambert Conic' }],
    [WORLD, { limit: [0, 0, 60, 60] }],
  ]) {
    const picture = await draw(source, { ...options, colorBar: false });
    expect(share(picture, (value) => value < LEVELS)).toBeGreaterThan(0.3);
    expect(new Set(picture.image.data.filter((value) => value < LEVELS)).size).toBeGreaterThan(0.75 * LEVELS);
  }
});

test('extreme sizes, values and titles are drawn', async () => {
  for (const size of [
    [1, 1],
    [2000, 30],
    [30, 900],
    [220, 165],
  ])
    expect((await draw(WORLD, { size })).image.dims).toEqual(size);
  for (const [min, max] of [
    [-1e308, 1e308],
    [1, 1 + 4e-16],
    [0, 1e-320],
  ]) {
    expect((await draw(WORLD, { min, max, size: [400, 300], title: 'x\n'.repeat(1e5) })).image.dims).toEqual([
      400, 300,
    ]);
  }
  await expect(draw(WORLD, { projection: 222 })).rejects.toEqual(failure('INVALID_ARGUMENT', /somLandsatNumber/));
});
