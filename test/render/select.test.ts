import { dump, openDataset, readGif, render } from 'idlkit';
import { describe, expect, test } from 'vitest';
import { EAST, NORTH, f64 } from '../support/geo-files.js';
import { warped } from '../support/geo.js';
import { failure, range } from '../support/helpers.js';
import { lacks, python } from '../support/needs.js';
import { netcdf } from '../support/netcdf-writer.js';
import { svgOf } from '../support/pictures.js';

/** Each frame holds ten times its step, and its level's index. */
function fileOf(times, attributes) {
  return netcdf(
    { lon: 2, lat: 2, plev: 3, t: times.length },
    {
      ...{ lon: [['lon'], f64(0, 10), EAST], lat: [['lat'], f64(0, 10), NORTH], t: [['t'], f64(times), attributes] },
      plev: [['plev'], Float32Array.of(850, 500, 0.1), { units: 'hPa' }],
      v: [
        ['lon', 'lat', 'plev', 't'],
        f64(range(12 * times.length).map((i) => 10 * Math.floor(i / 12) + (Math.floor(i / 4) % 3))),
      ],
    },
  );
}
const taken = async (file, options) => (await warped(file, { size: [1, 1], ...options }))[0];
const NOONS = fileOf(range(10, 0.5), { units: 'days since 2020-01-01' });

test('a date takes its own day, a number its nearest, and both say so', async () => {
  const notes = [];
  expect(await taken(NOONS, { select: { time: '2020-01-05', level: 510 }, onNote: (note) => notes.push(note) })).toBe(
    41,
  );
  expect(notes).toEqual([expect.stringMatching(/: took t 2020-01-05 12:00 \(index 4\), plev 500 hPa \(index 1\)$/)]);
  expect(await taken(NOONS, { select: { T: '2020-01-04T23:00', plev: '0.1' } })).toBe(32);
  expect(await taken(NOONS, { select: { time: '2020-01-04T23:00-02:00' } })).toBe(40);
  expect((await svgOf(NOONS, { select: { time: '20200107', plev: 850 } })).texts('caption')).toContain(
    '2020-01-07 12:00, plev 850 hPa',
  );
});

test('an index of -1 is the last', async () => {
  const found = [-1, [-1, -2], { plev: -3, time: -1 }].map((index) => taken(NOONS, { index }));
  expect(await Promise.all([...found, taken(NOONS, { index: -1, select: { time: '2020-01-02' } })])).toEqual([
    90, 82, 90, 12,
  ]);
});

test.each([
  [{ select: { time: '2021-01-05' } }, /has nothing near 2021-01-05: it holds 2020-01-01 12:00 to 2020-01-10 12:00/],
  [{ select: { level: 50000 } }, /nothing near 50000: it holds 0.1 to 850 hPa/],
  [{ select: { time: '2020-02-30' } }, /calendar standard, which has no 2020-02-30/],
  [{ select: { time: 'noon' } }, /"noon" is no date/],
  [{ select: { depth: 1 } }, /no axis depth to select; the axes are lon \(2\), lat/],
  [{ select: { time: '2020-01-05' }, index: { t: 1 } }, /both an index and a selection/],
  [{ select: { time: ['2020-01-02', '2020-01-05'] } }, /only an animation/],
  [{ select: { lat: [0, 10] } }, /--limit shows a part/],
  [{ index: -11 }, /t has no index -11/],
])('%j is refused', (options, message) =>
  expect(taken(NOONS, options)).rejects.toEqual(failure('INVALID_ARGUMENT', message)),
);

test('a range is the frames of an animation', async () => {
  const options = {
    format: 'gif',
    animate: true,
    bare: true,
    size: [2, 2],
    min: 0,
    max: 254,
    select: { time: ['2020-01-03', '2020-01-05'] },
  };
  expect(
    (await readGif(await render(NOONS, null, options), { multiple: true })).map(({ image }) => image.data[0]),
  ).toEqual([19, 29, 39]);
});

describe.skipIf(lacks('netcdf4'))("times are cftime's", () => {
  test.each([
    ['hours since 1-1-1 00:00:0.0', 'standard'],
    ['days since 1582-10-01', 'gregorian'],
    ['days since 1850-01-01T12:30:00Z', 'noleap'],
    ['days since 0001-01-01', '365_day'],
    ['minutes since 2000-02-30', '360_day'],
    ['months since 1960-01-01', '360_day'],
    ['days since 1600-02-28', 'proleptic_gregorian'],
    ['days since 1900-02-28', 'julian'],
    ['seconds since 1992-10-8 15:15:42 -06:00', 'all_leap'],
    ['days since 2001-02-28', '366_day'],
    ['milliseconds since 1970-01-01', 'standard'],
  ])('in %s, %s', async (units, calendar) => {
    const scale = units.startsWith('milli') ? 1000 : units.startsWith('months') ? 0.01 : 1;
    const times = [1, 4, 59, 365, 36525.25, 1753164].map((value, i) =>
      /sec|month/.test(units) ? Math.round(value * scale) + (scale < 1 ? i : 0) : value,
    );
    const script =
      'import cftime\nprint(json.dumps([d.isoformat(timespec="milliseconds" if "milli" in sys.argv[2] else "auto") for d in cftime.num2date(json.loads(sys.argv[1]), *sys.argv[2:])]))';
    const [file, expected] = [
      fileOf(times, { units, calendar }),
      python(script, JSON.stringify(times), units, calendar),
    ];
    await using dataset = await openDataset(file);
    expect(
      String(Buffer.from(await dump(dataset, 't', null, { unpack: true })))
        .trim()
        .split('\n'),
    ).toEqual(expected);
    for (const [step, time] of expected.entries()) expect(await taken(file, { select: { time } })).toBe(10 * step);
  });
});

test('the calendar utc counts leap seconds, and tai does not', async () => {
  const textOf = async (calendar) => {
    await using dataset = await openDataset(fileOf([86401], { units: 'seconds since 2016-12-31', calendar }));
    return String(Buffer.from(await dump(dataset, 't', null, { unpack: true }))).trim();
  };
  expect([await textOf('utc'), await textOf('tai')]).toEqual(['2017-01-01T00:00:00', '2017-01-01T00:00:01']);
});
