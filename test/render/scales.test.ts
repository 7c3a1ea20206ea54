import { loadct, readGif, render } from 'idlkit';
import { describe, expect, test } from 'vitest';
import { f64 } from '../support/geo-files.js';
import { failure, random, range } from '../support/helpers.js';
import { lacks, python } from '../support/needs.js';
import { gridFile } from '../support/netcdf-writer.js';
import { gridOf, pngOf, svgOf, worldOf } from '../support/pictures.js';

const PLAIN = { coasts: false, graticule: false };
const rowOf = (values, type) => gridOf(range(values.length, 0, 1 / 16), [0, 1 / 16], (x) => values[16 * x], type);
/** The colour index of each value. */
async function levelsOf(values, options, type) {
  const { image } = await pngOf(rowOf(values, type), {
    bare: true,
    size: [values.length, 1],
    resample: 'nearest',
    ...options,
  });
  return [...image.data];
}
const numberOf = (text) => Number(text.replace('−', '-'));

/** The value at each end of a linear bar, from the places of its ticks. */
function endsOfBar(svg) {
  const [ticks, [[[left], [right]]]] = [svg.all('text', 'tick'), svg.paths('bar')];
  const [first, last] = [ticks[0], ticks.at(-1)];
  const perPixel = (numberOf(last.text) - numberOf(first.text)) / (last.x - first.x);
  return [left + 1.5, right - 0.5].map((x) => numberOf(first.text) + (x - first.x) * perPixel);
}
const pointedEnds = (svg) =>
  svg
    .paths('swatch')
    .filter((ring) => ring.length === 3)
    .map(([[base], [tip]]) => Math.sign(tip - base));

describe.each(['float32', 'float64'])('in %s', (type) => {
  test('a logarithmic scale steps evenly in the logarithm, and what is not above 0 is missing', async () => {
    const values = [1e-3, 0.0317, 1.01, 31.7, 1e3, 0, -5, NaN];
    const expected = values.map((value) =>
      value > 0 ? Math.min(253, Math.floor((254 * (Math.log10(value) + 3)) / 6 + 1e-4)) : 254,
    );
    expect(await levelsOf(values, { scale: 'log' }, type)).toEqual(expected);
  });

  test('a band holds its lower edge, and the last its upper one too', async () => {
    const [under, a, b, c, d, over, missing] = await levelsOf(
      [-1, 0.1, 0.69, 0.7, 5, 5.001, NaN],
      { levels: [0.1, 0.7, 5] },
      type,
    );
    expect([under < a, a === b, b < c, c === d, d < over, missing]).toEqual([true, true, true, true, true, 254]);
  });
});

test('bins are the same through every way of sampling', async () => {
  const next = random(3);
  const source = worldOf(() => 10 ** (4 * next()));
  for (const [resample, size] of [
    ['nearest', [500, 250]],
    ['bilinear', [500, 250]],
    ['average', [60, 30]],
  ]) {
    const options = { bare: true, projection: 'Mollweide', resample, size };
    const bytes = await render(source, null, { ...options, format: 'npy' });
    const values = new Float32Array(bytes.slice(10 + bytes[8]).buffer);
    const { image } = await pngOf(source, { ...options, levels: [10, 100, 1000] });
    const [used, bandOf] = [
      [...new Set(image.data)].sort((a, b) => a - b),
      (value) => [10, 100, 1000].filter((edge) => value >= edge).length,
    ];
    const bands = [...new Set(values.filter((value) => value > 0).map(bandOf))].sort();
    expect([...image.data]).toEqual(
      [...values].map((value) => (Number.isNaN(value) ? 255 : used[bands.indexOf(bandOf(value))])),
    );
  }
});

test("a logarithmic bar's ticks are at the powers of ten", async () => {
  const svg = await svgOf(
    worldOf((_, lat) => 10 ** (lat / 20)),
    { ...PLAIN, scale: 'log', min: 1e-4, max: 1e4 },
  );
  const [ticks, [[[left], [right]]]] = [svg.all('text', 'tick'), svg.paths('bar')];
  expect(svg.texts('tick')).toEqual(['10⁻⁴', '10⁻³', '10⁻²', '10⁻¹', '10⁰', '10¹', '10²', '10³', '10⁴']);
  ticks.forEach(({ x }, i) => expect(x).toBeCloseTo(left + 1.5 + ((right - left - 2) * i) / 8, 1));
  expect((await svgOf(rowOf([2, 60]), { ...PLAIN, scale: 'log' })).texts('tick')).toEqual(['2', '5', '10', '20', '50']);
  await expect(levelsOf([0, -1], { scale: 'log' })).rejects.toEqual(
    failure('INVALID_ARGUMENT', /needs values above 0/),
  );
});

test.each([1, 2, 5, 7, 10, 12, 31, 150])('%i levels are so many bands, none of them empty', async (levels) => {
  for (const [first, last] of [
    [215.3, 306.8],
    [-14.2, 41.7],
    [1e-7, 3e-7],
  ]) {
    const found = await levelsOf(
      range(3000).map((i) => first + ((last - first) * i) / 2999),
      { levels },
    );
    expect(new Set(found).size).toBe(levels);
  }
});

test('bands have round edges, unless the ends are given', async () => {
  const ticks = async (options) =>
    (await svgOf(rowOf([215.3, 306.8]), { ...PLAIN, ...options })).texts('tick').map(numberOf);
  expect(await ticks({ levels: 10 })).toEqual(range(11, 210, 10));
  const spilt = await svgOf(rowOf([252.7, 294.5]), { ...PLAIN, levels: 10 });
  expect([spilt.texts('tick').map(numberOf), pointedEnds(spilt)]).toEqual([range(11, 252, 4), [1]]);
  expect(await ticks({ levels: 4, min: 201, max: 321 })).toEqual([201, 231, 261, 291, 321]);
  expect(await ticks({ levels: [200, 273.15, 1000] })).toEqual([200, 273.15, 1000]);
});

test.skipIf(lacks('pillow'))("a robust range is NumPy's percentiles, and its bar is pointed", async () => {
  const next = random(1);
  const values = range(999).map((i) => (i % 50 === 0 ? NaN : Math.fround(Math.tan(3 * next() - 1.4))));
  const [low, high] = python(
    'import numpy\nprint(json.dumps(list(numpy.nanpercentile(numpy.array(json.loads(sys.argv[1]), float), [2, 98]))))',
    JSON.stringify(values),
  );
  const svg = await svgOf(
    gridOf(range(333), range(3), (x, y) => values[333 * y + x]),
    { ...PLAIN, range: 'robust' },
  );
  expect(endsOfBar(svg)).toEqual([expect.closeTo(low, 1), expect.closeTo(high, 1)]);
  expect(pointedEnds(svg)).toEqual([-1, 1]);
});

test('a symmetric range has 0 in its middle, and an end is pointed only where values pass it', async () => {
  const draw = (options) => svgOf(rowOf([-3, 0, 8]), { ...PLAIN, ...options });
  expect(endsOfBar(await draw({ range: 'symmetric' }))).toEqual([expect.closeTo(-8, 1), expect.closeTo(8, 1)]);
  const cases = [
    {},
    { min: -3, max: 8 },
    { min: 0 },
    { min: -5, max: 5 },
    { levels: [-1, 1] },
    { range: 'symmetric', max: 4 },
  ];
  expect((await Promise.all(cases.map(draw))).map(pointedEnds)).toEqual([[], [], [-1], [1], [-1, 1], [1]]);
  const withinLimit = await svgOf(
    worldOf((_, lat) => lat),
    { ...PLAIN, limit: [-20, 0, 20, 40], min: -30, max: 30 },
  );
  expect(pointedEnds(withinLimit)).toEqual([]);
});

test.each([
  [{ levels: [3, 2] }, /rising/],
  [{ levels: [1, 2], min: 0 }, /gives the range/],
  [{ scale: 'log', min: 0 }, /above 0/],
  [{ scale: 'log', range: 'symmetric' }, /cannot be symmetric/],
  [{ range: 'symmetric', min: -1, max: 2 }, /as far each way/],
  [{ crop: [0.5, 0, 0.4, 1] }, /within 0 to 1/],
  [{ format: 'jpeg', background: 'transparent' }, /JPEG cannot/],
])('%j is refused', (options, message) =>
  expect(pngOf(rowOf([1, 2]), options)).rejects.toEqual(failure('INVALID_ARGUMENT', message)),
);

describe('classes', () => {
  const flags = { flag_values: Int16Array.of(0, 1, 200), flag_meanings: 'open_water sea_ice land' };
  const fileOf = (values, attributes = flags) =>
    gridFile(range(values.length), [0, 1], (x) => values[x], { attributes, Type: Int16Array });

  test('each has a colour of its own, which is that of its entry in the legend', async () => {
    const [file, options] = [fileOf([0, 1, 200, 7]), { ...PLAIN, size: [800, 500] }];
    const [svg, { image, r, g, b }] = [await svgOf(file, options), await pngOf(file, options)];
    expect([svg.texts('legend'), svg.texts('tick')]).toEqual([['open water', 'sea ice', '7', 'land'], []]);
    const [left, top, right] = svg.window;
    const colors = [0, 1, 3, 2].map((cell) => {
      const index = image.data[(top + 20) * 800 + Math.round(left + ((cell + 0.5) * (right - left)) / 4)];
      return [r[index], g[index], b[index]];
    });
    expect(svg.all('path', 'swatch').map(({ fill }) => fill)).toEqual(colors.map((color) => `rgb(${color})`));
    for (const [i, color] of colors.entries())
      for (const other of colors.slice(0, i))
        expect(Math.hypot(...color.map((part, k) => part - other[k]))).toBeGreaterThan(80);
  });

  test('bit fields name the bits that are set', async () => {
    const bits = {
      flag_masks: Int16Array.of(1, 1, 6, 6),
      flag_values: Int16Array.of(0, 1, 2, 4),
      flag_meanings: 'day night haze cloud',
    };
    expect((await svgOf(fileOf([0, 1, 5], bits), PLAIN)).texts('legend')).toEqual(['day', 'night', 'night, cloud']);
  });

  test('a quantity with a few special values, or a range that is asked for, keeps its bar', async () => {
    for (const svg of [await svgOf(fileOf(range(40)), PLAIN), await svgOf(fileOf([0, 1]), { ...PLAIN, max: 3 })])
      expect([svg.texts('legend').length, svg.texts('tick').length > 2]).toEqual([0, true]);
  });
});

test('a transparent background is clear off the map alone, and its letters are partly so', async () => {
  const source = worldOf((lon) => (lon > 100 ? NaN : lon));
  const options = { projection: 'Mollweide', size: [600, 400], colors: 'gray' };
  const alphasOf = async (more) => {
    const bytes = Buffer.from(await render(source, null, { format: 'png', ...options, ...more }));
    const { image } = await pngOf(source, { ...options, ...more });
    return Array.from(image.data, (index) => bytes[bytes.indexOf('tRNS') + 4 + index]);
  };
  const alphas = await alphasOf({ background: 'transparent' });
  expect([
    alphas[0],
    new Set(alphas.slice(170 * 600 + 80, 170 * 600 + 520)),
    alphas.some((alpha) => alpha % 255),
  ]).toEqual([0, new Set([255]), true]);
  const bare = await alphasOf({ missingColor: 'transparent', bare: true });
  expect([0, 200 * 600 + 300, 200 * 600 + 550].map((pixel) => bare[pixel])).toEqual([0, 255, 0]);
  const gif = await readGif(await render(source, null, { format: 'gif', ...options, background: 'none' }));
  expect(gif.transparent).toBe(gif.image.data[0]);
});

test("IDL's number is a table's name", async () => {
  const { r } = await pngOf(rowOf([0, 1]), { bare: true, colors: 39 });
  expect([r[0], r[253]]).toEqual([loadct(39).r[0], loadct(39).r[255]]);
});

test.each([
  [{ units: 'kg m**-2 s**-1', long_name: 'total_precipitation' }, 'Total precipitation', 'kg m⁻² s⁻¹'],
  [{ units: 'degC', standard_name: 'sea_surface_temperature' }, 'Sea surface temperature', '°C'],
  [{ units: 'umol CO2 m-2 s-1', long_name: 'pH of sea water' }, 'pH of sea water', 'µmol CO2 m⁻² s⁻¹'],
  [{ units: 'W/m2' }, 't', 'W/m²'],
  [{ units: '1e-3', long_name: 'salinity' }, 'Salinity', '1e-3'],
  [{ units: 'cm!U-3!N', long_name: 'N!D2!N density' }, 'N₂ density', 'cm⁻³'],
  [{ units: '1', scale_factor: f64(1) }, 't', undefined],
])('%j is worded as a person would', async (attributes, title, units) => {
  const svg = await svgOf(
    gridFile([0, 1], [0, 1], (x) => x, { attributes }),
    PLAIN,
  );
  expect([svg.texts('title')[0], svg.texts('caption')[0]]).toEqual([title, units]);
});

test('states are drawn where their borders lie', async () => {
  const svg = await svgOf(
    worldOf((lon) => lon),
    { limit: [20, -130, 60, -70], projection: 'Cylindrical', states: true },
  );
  const [left, top, right, bottom] = svg.window;
  const places = svg
    .paths('state')
    .flat()
    .map(([x, y]) => [-130 + (60 * (x - left)) / (right - left), 60 - (40 * (y - top)) / (bottom - top)]);
  // The Four Corners, and where Alberta and Saskatchewan meet the United States.
  for (const [lon, lat] of [
    [-109.045, 37],
    [-110, 49],
  ])
    expect(Math.min(...places.map(([x, y]) => Math.hypot(x - lon, y - lat)))).toBeLessThan(0.1);
  expect(svg.paths('border').length).toBeGreaterThan(0);
});
