// SVG, PDF and GeoTIFF, as other programs read them.
import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { mapProjections, readPng, render } from 'idlkit';
import { describe, expect, test } from 'vitest';
import { directionOf } from '../support/geo-files.js';
import { GEO_FILES, answersFor } from '../support/geo.js';
import { failure, range, scratch } from '../support/helpers.js';
import { corpus, lacks, python } from '../support/needs.js';
import { gridFile } from '../support/netcdf-writer.js';
import { gridOf, pngOf, svgOf, worldOf } from '../support/pictures.js';
import { KEYWORDS } from '../support/projections.js';

const path = scratch();
const MARKUP = '</text><script>alert(1)</script>) Tj \\ &amp; "é" Ω 水';
const marked = gridFile(range(36, 0, 10), range(19, -90, 10), (x, y) => y, {
  attributes: { long_name: `${MARKUP}\x1b`, units: ']]>%' },
});

test.skipIf(lacks('pillow'))('an SVG is one raster under lines and text, and text from a file stays text', async () => {
  await render(marked, path('a.svg'), { contour: true });
  const script = `from xml.etree import ElementTree
all = list(ElementTree.parse(sys.argv[1]).iter())
print(json.dumps([[each.tag.split('}')[1] for each in all], [each.text for each in all if each.text]]))`;
  const [tags, texts] = python(script, path('a.svg'));
  expect([new Set(tags), tags.filter((tag) => tag === 'image').length]).toEqual([
    new Set(['svg', 'title', 'rect', 'image', 'path', 'text']),
    1,
  ]);
  expect(texts).toEqual(expect.arrayContaining([`${MARKUP}\\u001b`, ']]>%', '60°N']));
});

test("an SVG's raster is the PNG's data, and is clear off the map", async () => {
  const options = { projection: 'Mollweide', coasts: false, graticule: false, size: [600, 400] };
  const [svg, whole] = [await svgOf(marked, { ...options, background: 'transparent' }), await pngOf(marked, options)];
  const inner = await readPng(Buffer.from(svg.all('image')[0].href.split(',')[1], 'base64'), { order: true });
  const [[left, top], [width, height]] = [svg.window, inner.image.dims];
  for (const row of [20, height >> 1, height - 20])
    expect(inner.image.data[row * width + (width >> 1)]).toBe(
      whole.image.data[(top + row) * 600 + left + (width >> 1)],
    );
  expect([[...inner.transparent], svg.text.includes('<rect')]).toEqual([[inner.image.data[0]], false]);
});

describe.skipIf(lacks('poppler', 'pillow'))('a PDF', () => {
  test('is sound, and its text can be read back', async () => {
    await render(marked, path('a.pdf'), { contour: true });
    expect(String(execFileSync('qpdf', ['--check', path('a.pdf')]))).toMatch(/No syntax or stream encoding errors/);
    const text = String(execFileSync('pdftotext', ['-raw', path('a.pdf'), '-']));
    for (const wanted of [MARKUP, ']]>%', '60°N', '−80']) expect(text).toContain(wanted);
    expect(String(execFileSync('pdfimages', ['-list', path('a.pdf')])).match(/\d image /g)).toHaveLength(1);
  });

  test('holds more letters than one font can', async () => {
    const letters = String.fromCharCode(...range(90, 0x100), ...range(60, 0x410));
    await render(marked, path('b.pdf'), { title: letters.slice(0, 75), units: letters.slice(75) });
    expect(
      String(execFileSync('pdftotext', ['-raw', path('b.pdf'), '-']))
        .match(/[\u0100-\u044f]/g)
        .sort()
        .join(''),
    ).toBe(letters);
  });

  test('looks like the PNG', async () => {
    const options = { projection: 'Robinson', levels: 6, colors: 'ylorrd', contour: true, size: [800, 560] };
    await Promise.all(['c.pdf', 'c.png'].map((name) => render(marked, path(name), options)));
    execFileSync('pdftoppm', ['-png', '-r', '96', '-singlefile', path('c.pdf'), path('shown')]);
    const script = `import numpy
from PIL import Image
a, b = [numpy.array(Image.open(name).convert('RGB').reduce(8), float) for name in sys.argv[1:]]
print(json.dumps([a.shape == b.shape, abs(a - b).mean(), abs(a - b).max()]))`;
    const [isSameSize, mean, most] = python(script, path('c.png'), path('shown.png'));
    expect([isSameSize, mean < 2, most < 50]).toEqual([true, true, true]);
  });
});

describe.skipIf(lacks('gdal'))('GDAL places a GeoTIFF rightly', () => {
  const GDAL = `import numpy
from osgeo import gdal, osr
gdal.UseExceptions()
def opened(name):
    file = gdal.Open(name)
    own = file.GetSpatialRef()
    globe = own.CloneGeogCS()
    for each in own, globe: each.SetAxisMappingStrategy(osr.OAMS_TRADITIONAL_GIS_ORDER)
    return file, own, globe
`;
  const UNKNOWN = /Space Oblique|Hotine Oblique Mercator A|Alaska|Interrupted Mollweide|Wagner VII|Oblated|Integerized/;
  const { relaxed, ...keywords } = KEYWORDS;
  const cases = [
    ...mapProjections()
      .filter(({ name }) => !UNKNOWN.test(name))
      .map(({ index }) => [index, { ...keywords, relaxed }]),
    ...[8, 9, 10, 17].map((index) => [index, { centerLongitude: 150 }]),
    [10, { centerLatitude: -30, centerLongitude: 20, centerAzimuth: 25 }],
    [2, { centerLatitude: 50, rotation: 30 }],
    [106, { centerLatitude: -90, trueScaleLatitude: -71, ellipsoid: 'WGS 84' }],
    [101, { zone: -33, ellipsoid: 'WGS 84' }],
    [301, { centerLongitude: -75, sweepX: 1 }],
  ];

  test('on every map that PROJ has', async () => {
    const parts = [0, 1, 2].map((axis) =>
      gridOf(range(720, -179.75, 0.5), range(361, -90, 0.5), (lon, lat) => directionOf([lon, lat])[axis]),
    );
    for (const [i, [projection, parameters]] of cases.entries())
      for (const [axis, part] of parts.entries())
        await render(part, path(`${i}-${axis}.tif`), { projection, parameters, size: [23, 19], resample: 'bilinear' });
    const script = `${GDAL}
def misses(stem):
    file, own, globe = opened(stem + '-0.tif')
    x, y, z = [gdal.Open(f'{stem}-{axis}.tif').ReadAsArray().astype(float) for axis in range(3)]
    rows, columns = numpy.nonzero(numpy.isfinite(x) & (abs(z) < 0.99))
    places = numpy.degrees([numpy.arctan2(y, x)[rows, columns], numpy.arctan2(z, numpy.hypot(x, y))[rows, columns]]).T
    back = gdal.InvGeoTransform(file.GetGeoTransform())
    points = numpy.array(osr.CoordinateTransformation(globe, own).TransformPoints(places))
    if own.IsGeographic(): points[:, 0] = (points[:, 0] - file.GetGeoTransform()[0]) % 360 + file.GetGeoTransform()[0]
    pixels = numpy.array([gdal.ApplyGeoTransform(back, *point[:2]) for point in points])
    return [len(rows), float(numpy.nan_to_num(numpy.percentile(numpy.hypot(pixels[:, 0] - columns - 0.5, pixels[:, 1] - rows - 0.5), 90), nan=99))]
print(json.dumps([misses(stem) for stem in sys.argv[1:]]))`;
    const found = python(script, ...cases.map((_, i) => path(String(i))));
    const wrong = found.flatMap(([count, pixels], i) =>
      count > 50 && pixels < 0.01 ? [] : [[cases[i][0], count, pixels]],
    );
    expect(wrong).toEqual([]);
  });

  test.skipIf(lacks('shared'))('for the real files, on their own maps', async () => {
    const jobs = [];
    for (const name of GEO_FILES) {
      const { variable, index, probes } = answersFor(name);
      const options = { variable, index, resample: 'nearest' };
      await render(corpus(`geo/${name}`), path(`${name}.tif`), options);
      jobs.push([path(`${name}.tif`), probes]);
    }
    const script = `${GDAL}
def share(name, probes):
    file, own, globe = opened(name)
    values, back, west = file.ReadAsArray(), gdal.InvGeoTransform(file.GetGeoTransform()), file.GetGeoTransform()[0]
    def fits(probe):
        x, y, _ = osr.CoordinateTransformation(globe, own).TransformPoint(probe['lon'], probe['lat'])
        column, row = gdal.ApplyGeoTransform(back, (x - west) % 360 + west if own.IsGeographic() else x, y)
        if not (0 <= row < len(values) and 0 <= column < len(values[0])): return False
        slack = 1e-5 * max(abs(probe['low']), abs(probe['high']))
        return probe['low'] - slack <= values[int(row), int(column)] <= probe['high'] + slack
    return sum(map(fits, probes)) / len(probes)
print(json.dumps({name: float(share(name, probes)) for name, probes in json.load(open(sys.argv[1]))}))`;
    const shares = python(script, path('jobs.json', JSON.stringify(jobs)));
    expect(jobs.length).toBeGreaterThan(30);
    expect(Object.entries(shares).filter(([, share]) => share < 1)).toEqual([]);
  });

  test('a grid keeps its cells, its missing values, its name and its units', async () => {
    const attributes = { long_name: '<a> & "b"', units: 'm s-1' };
    await render(
      gridFile([171, 173, 175, 177, 179, 181], [-4, -5, -6], (x, y) => (x === 173 ? NaN : x + y / 8), { attributes }),
      path('own.tif'),
    );
    const script = `${GDAL}
file, own, _ = opened(sys.argv[1])
band = file.GetRasterBand(1)
print(json.dumps([own.GetAuthorityCode(None), numpy.round(file.GetGeoTransform(), 9).tolist(), str(band.GetNoDataValue()), band.GetDescription(), band.GetUnitType(), numpy.nan_to_num(band.ReadAsArray()[0]).tolist()]))`;
    expect(python(script, path('own.tif'))).toEqual([
      '4326',
      [170, 2, 0, -3.5, 0, -1],
      'nan',
      ...Object.values(attributes),
      [170.5, 0, 174.5, 176.5, 178.5, 180.5],
    ]);
  });

  test('a map that it cannot know is refused, and nothing is written', async () => {
    await expect(
      render(
        worldOf((x) => x),
        path('no.tif'),
        { projection: 'Wagner VII' },
      ),
    ).rejects.toEqual(failure('UNSUPPORTED', /cannot describe this Wagner VII map/));
    expect(() => readFileSync(path('no.tif'))).toThrow(/ENOENT/);
  });
});
