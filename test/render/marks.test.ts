// Contours and arrows.
import { mapProjForward, mapProjInit, mapProjInverse, readGif, render } from 'idlkit';
import { describe, expect, test } from 'vitest';
import { EAST, GLOBES, NORTH, directionOf, f64, lattice, placeVariables, unrotated } from '../support/geo-files.js';
import { failure, range, scratch } from '../support/helpers.js';
import { lacks, python } from '../support/needs.js';
import { netcdf } from '../support/netcdf-writer.js';
import { pngOf, svgOf, worldOf } from '../support/pictures.js';

const path = scratch();
const PLAIN = { coasts: false, graticule: false };
const DEGREES = 180 / Math.PI;

/** The places of an SVG's points, on a map that is drawn whole. */
function placesOn(mapStructure, { window: [left, top, right, bottom] }, points) {
  const [u0, v0, u1, v1] = mapStructure.uvBox;
  const found = mapProjInverse(
    points.map(([x]) => u0 + ((u1 - u0) * (x - left)) / (right - left)),
    points.map(([, y]) => v1 - ((v1 - v0) * (y - top)) / (bottom - top)),
    { mapStructure },
  );
  return points.map((_, i) => [found.lon[i], found.lat[i]]);
}

describe('contours', () => {
  const CYLINDER = mapProjInit('Cylindrical');

  test.each(Object.keys(GLOBES))('of %s lie where the field has their value', async (name) => {
    const svg = await svgOf(GLOBES[name](), {
      ...PLAIN,
      variable: 'dx',
      contour: 'dz',
      contourLevels: [-0.5, 0.25],
      projection: CYLINDER,
      limit: [-90, -180, 90, 180],
    });
    const lines = svg.all('path', 'contour');
    expect(lines.map((line) => 'stroke-dasharray' in line)).toEqual([true, false]);
    for (const [i, level] of [-0.5, 0.25].entries()) {
      const places = placesOn(CYLINDER, svg, svg.pointsOf(lines[i]).flat());
      expect(Math.max(...places.map(([, lat]) => Math.abs(lat - Math.asin(level) * DEGREES)))).toBeLessThan(0.15);
      expect(Math.max(...places.map(([lon]) => lon)) - Math.min(...places.map(([lon]) => lon))).toBeGreaterThan(359);
    }
    expect(new Set(svg.texts('contour'))).toEqual(new Set(['−0.5', '0.25']));
    expect(svg.texts('caption')).toContain('Contours: dz');
  });

  test('round a peak they are whole circles, with their labels on them and apart', async () => {
    const peak = directionOf([170, 30]);
    const distance = (place) =>
      Math.acos(
        Math.min(
          1,
          directionOf(place).reduce((sum, part, i) => sum + part * peak[i], 0),
        ),
      ) * DEGREES;
    const map = mapProjInit('Azimuthal Equidistant', { centerLongitude: 170, centerLatitude: 30 });
    const svg = await svgOf(
      worldOf((lon, lat) => distance([lon, lat])),
      { ...PLAIN, contour: true, levels: [20, 40, 60], projection: map },
    );
    const [labels, perDegree] = [svg.all('text', 'contour'), (svg.window[2] - svg.window[0]) / 180];
    for (const [i, line] of svg.all('path', 'contour').entries()) {
      const [level, pieces] = [20 * (i + 1), svg.pointsOf(line)];
      for (const place of placesOn(map, svg, pieces.flat()))
        expect(Math.abs(distance(place) - level) * perDegree).toBeLessThan(0.75);
      const length = pieces
        .flatMap((piece) => piece.slice(1).map(([x, y], k) => Math.hypot(x - piece[k][0], y - piece[k][1])))
        .reduce((a, b) => a + b);
      const own = labels.filter(({ text }) => text === String(level));
      expect([own.length > 0, pieces.length]).toEqual([true, own.length + 1]);
      // Each label takes a gap of its width and half its height.
      expect((2 * Math.PI * level * perDegree - length) / own.length).toBeCloseTo(19.5, -0.3);
      for (const place of placesOn(
        map,
        svg,
        own.map(({ x, y }) => [x, y]),
      ))
        expect(Math.abs(distance(place) - level)).toBeLessThan(1.5);
    }
    for (const [i, { x, y }] of labels.entries())
      for (const other of labels.slice(0, i)) expect(Math.hypot(x - other.x, y - other.y)).toBeGreaterThan(30);
  });

  test('they stop at missing values, and at the edge of the map', async () => {
    const map = mapProjInit('Goodes Homolosine');
    const svg = await svgOf(
      worldOf((lon, lat) => (lon > 0 && lon < 40 ? NaN : lat)),
      { ...PLAIN, contour: true, projection: map },
    );
    const middles = svg
      .paths('contour')
      .flatMap((piece) => piece.slice(1).map(([x, y], k) => [(x + piece[k][0]) / 2, (y + piece[k][1]) / 2]));
    expect(middles.length).toBeGreaterThan(30);
    for (const [lon, lat] of placesOn(map, svg, middles))
      expect([lon > 0.5 && lon < 39.5, Math.abs(lat / 20 - Math.round(lat / 20)) < 0.01]).toEqual([false, true]);
  });

  test('a bare picture has them too, in the same place', async () => {
    const options = { bare: true, size: [360, 180], min: -1000, max: 100 };
    const [plain, lined] = await Promise.all(
      [[1000], [30.5]].map((contourLevels) =>
        pngOf(
          worldOf((_, lat) => lat),
          { ...options, contour: true, contourLevels },
        ),
      ),
    );
    expect(range(180).filter((row) => plain.image.data[row * 360 + 5] !== lined.image.data[row * 360 + 5])).toEqual([
      59,
    ]);
  });
});

describe('arrows', () => {
  const [LON, LAT] = [range(72, 0, 5), range(37, -90, 5)];
  const constant = (dims, count, value, attributes) => [
    dims,
    new Float32Array(count).fill(value),
    { units: 'm s-1', ...attributes },
  ];
  const windOf = (u, v) =>
    netcdf(
      { lon: 72, lat: 37 },
      {
        lon: [['lon'], f64(LON), EAST],
        lat: [['lat'], f64(LAT), NORTH],
        u: constant(['lon', 'lat'], 72 * 37, u, { long_name: 'eastward wind' }),
        v: constant(['lon', 'lat'], 72 * 37, v),
      },
    );

  /** The place of each arrow's middle, and its way from there to the tip of its head, on the page. */
  function arrowsOn(map, svg) {
    const [tails, tips] = ['vector', 'vector-head'].map((kind) => svg.paths(kind).map(([first]) => first));
    const places = placesOn(
      map,
      svg,
      tails.map(([x, y], i) => [(x + tips[i][0]) / 2, (y + tips[i][1]) / 2]),
    );
    return places.map((place, i) => ({ place, way: [tips[i][0] - tails[i][0], tails[i][1] - tips[i][1]] }));
  }

  /** The widest angle between an arrow and the step to `next(place)`. */
  function worstAngle(mapStructure, svg, next, isTaken = ([lon, lat]) => Math.abs(lat) < 80 && Math.abs(lon) < 179) {
    const arrows = arrowsOn(mapStructure, svg).filter(({ place }) => isTaken(place));
    expect(arrows.length).toBeGreaterThan(20);
    const angles = arrows.map(({ place, way }, i) => {
      const [lon, lat] = next(place, i);
      const { x, y } = mapProjForward([place[0], lon], [place[1], lat], { mapStructure });
      const [across, up] = [x[1] - x[0], y[1] - y[0]];
      return Math.abs(Math.atan2(way[0] * up - way[1] * across, way[0] * across + way[1] * up)) * DEGREES;
    });
    return Math.max(...angles);
  }

  test.each([
    ['Mollweide', {}],
    ['Orthographic', { centerLatitude: 60, centerLongitude: -30 }],
    ['Polar Stereographic', { centerLatitude: -90 }],
    ['Mercator', { rotation: 40 }],
  ])(
    'on %s, a north wind blows down the meridian, and a south-west wind at 45 degrees on the ground',
    async (name, keywords) => {
      const projection = mapProjInit(name, keywords);
      const draw = (u, v) => svgOf(windOf(u, v), { ...PLAIN, vectors: ['u', 'v'], projection });
      expect(worstAngle(projection, await draw(0, -10), ([lon, lat]) => [lon, lat - 1e-4])).toBeLessThan(1);
      expect(
        worstAngle(projection, await draw(7, 7), ([lon, lat]) => [lon + 1e-4 / Math.cos(lat / DEGREES), lat + 1e-4]),
      ).toBeLessThan(1);
    },
  );

  test('the key is to the scale of the arrows, and the colours are then the speed', async () => {
    const svg = await svgOf(windOf(3, 4), { ...PLAIN, vectors: ['u', 'v'], vectorKey: 10 });
    const [[[tail]], [[tip]]] = ['vector-key', 'vector-key-head'].map((kind) => svg.paths(kind));
    for (const { way } of arrowsOn(mapProjInit('Cylindrical'), svg))
      expect(Math.hypot(...way)).toBeCloseTo((tip[0] - tail[0]) / 2, 1);
    expect([svg.texts('vector-key'), svg.texts('title'), svg.texts('tick')]).toEqual([
      ['10 m s⁻¹'],
      ['Wind speed'],
      expect.arrayContaining(['5.00']),
    ]);
  });

  const [XS, YS, POLE] = [range(61, -60, 2), range(41, -40, 2), [35, -70]];
  const onGrid = (standard_name, more) => ({
    u: constant(['x', 'y'], 61 * 41, 5, { standard_name, ...more }),
    v: constant(['x', 'y'], 61 * 41, 0, more),
  });
  const ROTATED = {
    grid: (name) =>
      netcdf(
        { x: 61, y: 41 },
        {
          ...{ x: [['x'], f64(XS)], y: [['y'], f64(YS)], ...onGrid(name, { grid_mapping: 'pole' }) },
          pole: [
            [],
            Int32Array.of(0),
            {
              grid_mapping_name: 'rotated_latitude_longitude',
              grid_north_pole_latitude: f64(POLE[0]),
              grid_north_pole_longitude: f64(POLE[1]),
            },
          ],
        },
      ),
    mesh: (name) =>
      netcdf(
        { x: 61, y: 41 },
        {
          ...placeVariables(
            ['x', 'y'],
            lattice(XS, YS).map((point) => unrotated(point, ...POLE)),
          ),
          ...onGrid(name),
        },
      ),
  };
  const WHOLE = {
    ...PLAIN,
    variable: 'u',
    vectors: ['u', 'v'],
    projection: mapProjInit('Cylindrical'),
    limit: [-90, -180, 90, 180],
  };

  test.each(Object.keys(ROTATED))(
    "on a rotated %s, x_wind goes round the grid's pole and eastward_wind round the Earth's",
    async (kind) => {
      const axis = directionOf([POLE[1], POLE[0]]);
      const roundPole = (place) => {
        const [x, y, z] = directionOf(place);
        const [a, b, c] = [
          x + 1e-6 * (axis[1] * z - axis[2] * y),
          y + 1e-6 * (axis[2] * x - axis[0] * z),
          z + 1e-6 * (axis[0] * y - axis[1] * x),
        ];
        return [Math.atan2(b, a) * DEGREES, Math.atan2(c, Math.hypot(a, b)) * DEGREES];
      };
      const isTaken = ([lon, lat]) => Math.abs(lat) < 60 && Math.abs(lon) < 179;
      const angle = async (name, next, options) =>
        worstAngle(WHOLE.projection, await svgOf(ROTATED[kind](name), { ...WHOLE, ...options }), next, isTaken);
      // A mesh gives each arrow the way of its nearest cell.
      expect(await angle('x_wind', roundPole)).toBeLessThan(kind === 'grid' ? 0.3 : 4);
      expect(await angle('eastward_wind', roundPole, { vectorsAlong: 'grid' })).toBeLessThan(kind === 'grid' ? 0.3 : 4);
      expect(await angle('eastward_wind', ([lon, lat]) => [lon + 1e-4, lat])).toBeLessThan(0.3);
      const warnings = [];
      await svgOf(ROTATED[kind](''), { ...WHOLE, onWarning: (text) => warnings.push(text) });
      expect(warnings).toEqual([expect.stringMatching(/does not say which way it points.*--vectors-along/)]);
    },
  );

  test.skipIf(lacks('pyproj'))("on a Lambert grid, x_wind follows PROJ's x", async () => {
    const crs = '+proj=lcc +lat_1=30 +lat_2=60 +lat_0=45 +lon_0=-100 +ellps=WGS84';
    const metres = (values, side) => [
      [side],
      f64(values.map((value) => 8e4 * value)),
      { units: 'm', standard_name: `projection_${side}_coordinate` },
    ];
    const svg = await svgOf(netcdf({ x: 61, y: 41 }, { x: metres(XS, 'x'), y: metres(YS, 'y'), ...onGrid('x_wind') }), {
      ...WHOLE,
      crs,
    });
    const script =
      'import pyproj\np = pyproj.Proj(sys.argv[1])\nprint(json.dumps([p(p(*a)[0] + 10, p(*a)[1], inverse=True) for a in json.loads(sys.argv[2])]))';
    const ahead = python(script, crs, JSON.stringify(arrowsOn(WHOLE.projection, svg).map(({ place }) => place)));
    expect(
      worstAngle(
        WHOLE.projection,
        svg,
        (_, i) => ahead[i],
        () => true,
      ),
    ).toBeLessThan(0.3);
  });

  test('stations have their arrows at their own places', async () => {
    const places = [
      [-100, 40],
      [10, 50],
      [140, -30],
    ];
    const stations = netcdf(
      { n: 3 },
      { ...placeVariables(['n'], places), u: constant(['n'], 3, 4), v: constant(['n'], 3, 0) },
      { featureType: 'point' },
    );
    await expect(svgOf(stations, { contour: true })).rejects.toEqual(failure('UNSUPPORTED', /lies at points/));
    const arrows = arrowsOn(WHOLE.projection, await svgOf(stations, WHOLE));
    expect(arrows.map(({ place }) => place)).toEqual(
      places.map((place) => place.map((degrees) => expect.closeTo(degrees, 1))),
    );
  });

  test('a variable that is not there is named', () =>
    expect(render(windOf(1, 1), path('no.png'), { vectors: ['u', 'w'] })).rejects.toEqual(
      failure('NOT_FOUND', /no variable named w/),
    ));
});

test('another variable keeps step with the first, also along times of its own, and has its own level', async () => {
  const hours = { units: 'hours since 2020-01-01' };
  const steps = (count, valueAt) =>
    f64(range(count).flatMap((step) => range(19).map((row) => range(4).map(() => valueAt(step, 10 * row - 90)))));
  const file = netcdf(
    { lon: 4, lat: 19, time: 2, time1: 3, plev: 2 },
    {
      ...{
        lon: [['lon'], f64(0, 90, 180, 270), EAST],
        lat: [['lat'], f64(range(19, -90, 10)), NORTH],
        plev: [['plev'], f64(850, 500), { units: 'hPa' }],
      },
      ...{ time: [['time'], f64(6, 12), hours], time1: [['time1'], f64(0, 6, 12), hours] },
      t: [['lon', 'lat', 'time'], steps(2, () => 1)],
      z: [['lon', 'lat', 'plev', 'time1'], steps(6, (step, lat) => lat - 10 * step)],
    },
  );
  const options = { ...PLAIN, variable: 't', contour: 'z', contourLevels: [0], select: { level: 500 } };
  const svg = await svgOf(file, { ...options, index: -1 });
  expect(placesOn(mapProjInit('Cylindrical'), svg, svg.paths('contour')[0])[0][1]).toBeCloseTo(50, 1);
  expect(svg.texts('caption')).toContain('Contours: z, plev 500 hPa');
  const frames = await readGif(
    await render(file, null, {
      ...options,
      format: 'gif',
      animate: true,
      bare: true,
      size: [360, 180],
      contourLevels: [0.5],
    }),
    { multiple: true },
  );
  expect(frames.map(({ image }) => range(180).filter((row) => image.data[row * 360 + 5] !== image.data[5]))).toEqual([
    [120],
    [140],
  ]);
});
