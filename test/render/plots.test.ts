// Line plots and spectrograms.
import { ncdfClose, ncdfCreate, ncdfDimdef, ncdfVardef, openDataset, openPreview, readSeries, render } from 'idlkit';
import { describe, expect, test } from 'vitest';
import { f64 } from '../support/geo-files.js';
import { warped } from '../support/geo.js';
import { failure, range } from '../support/helpers.js';
import { corpus, lacks } from '../support/needs.js';
import { gridFile, netcdf } from '../support/netcdf-writer.js';
import { svgOf } from '../support/pictures.js';

const HOURS = { units: 'hours since 2020-01-04' };
const listOf = (times, values, own = {}, clock = HOURS) =>
  netcdf({ time: times.length }, { time: [['time'], f64(times), clock], v: [['time'], f64(values), own] });
const ticksOf = (svg, anchor) => svg.all('text', 'tick').filter((tick) => tick['text-anchor'] === anchor);

test('a line goes through its values, and breaks at a missing one and at a gap in time', async () => {
  const svg = await svgOf(
    listOf([0, 1, 2, 3, 4, 5, 6, 22, 23, 24], [0, 10, 5, -999, 2, 4, 6, 8, 9, 10], { FILLVAL: f64(-999), units: 'nT' }),
    { min: 0, max: 10 },
  );
  const [across, [[[left, bottom], [, top]]]] = [ticksOf(svg, 'middle'), svg.paths('bar')];
  expect(across.map(({ text }) => text)).toEqual([
    '00:00',
    '03:00',
    '06:00',
    '09:00',
    '12:00',
    '15:00',
    '18:00',
    '21:00',
    '00:00',
  ]);
  expect([across[0].x - left, svg.texts('caption')]).toEqual([1.5, ['2020-01-04 UTC', 'nT']]);
  const read = ([x, y]) =>
    [(24 * (x - across[0].x)) / (across[8].x - across[0].x), (10 * (bottom - 1.5 - y)) / (bottom - top - 2)].map(
      (value) => Math.round(100 * value) / 100 + 0,
    );
  expect(svg.paths('series').map((run) => run.map(read).join(' '))).toEqual([
    '0,0 1,10 2,5',
    '4,2 5,4 6,6',
    '22,8 23,9 24,10',
  ]);
});

test('a spike among a million values is drawn', async () => {
  const steps = range(1e6);
  const [run, ...others] = (
    await svgOf(
      listOf(
        steps,
        steps.map((i) => Number(i === 654321)),
      ),
    )
  ).paths('series');
  expect([others.length, run.length < 5000, new Set(run.map(([, y]) => y)).size]).toEqual([0, true, 2]);
});

test('a header that promises a vast list is refused at once', async () => {
  const bytes = listOf([0, 1], [1, 2]);
  bytes.writeUInt32BE(2 ** 28, bytes.indexOf('time') + 4);
  await expect(svgOf(bytes)).rejects.toMatchObject({ name: 'IdlError' });
  const unwritten = await ncdfCreate(null, { netcdf4Format: true });
  ncdfVardef(unwritten, 'v', [ncdfDimdef(unwritten, 'n', 2 ** 28)], { float: true, chunkDimensions: [1024] });
  await expect(svgOf(await ncdfClose(unwritten))).rejects.toEqual(failure('LIMIT', /268435456 values/));
});

test.each([
  [0.0002, {}, ['00:00:00.0', '00:00:00.1'], '2020-01-04 UTC'],
  [60, {}, ['4 Jan', '06:00'], '2020-01-04 to 2020-01-06 UTC'],
  [1200, { calendar: '360_day' }, ['6 Jan', '11 Jan'], '2020'],
  [9000, { calendar: 'noleap' }, ['Mar 2020', 'May 2020'], undefined],
  [900000, {}, ['2030', '2040'], undefined],
])('%f hours have ticks at round times', async (hours, calendar, first, rest) => {
  const svg = await svgOf(listOf([0, hours], [1, 2], {}, { ...HOURS, ...calendar }));
  expect([
    ticksOf(svg, 'middle')
      .slice(0, 2)
      .map(({ text }) => text),
    svg.texts('caption')[0],
  ]).toEqual([first, rest]);
});

test('one place of a grid is a time series, and one longitude a picture of time by latitude', async () => {
  const file = gridFile(range(36, 0, 10), range(19, -90, 10), (lon, lat, step) => lon + lat * step, { steps: 3 });
  await using dataset = await openDataset(file);
  await using preview = await openPreview(dataset);
  expect(await preview.draw({ select: { lon: -100, lat: 41 } })).toMatchObject({ kind: 'lines', min: 260, max: 340 });
  expect(await preview.draw({ select: { lon: 20 } })).toMatchObject({ kind: 'spectrogram', min: -160, max: 200 });
  await expect(preview.draw({ select: { lon: 20, lat: 0 }, index: { time: 1 } })).rejects.toEqual(
    failure('INVALID_ARGUMENT', /one value left/),
  );
});

describe('a spectrogram', () => {
  const spectrum = (times, energies, valueAt) =>
    netcdf(
      { energy: energies.length, time: times.length },
      {
        ...{ time: [['time'], f64(times), HOURS], energy: [['energy'], f64(energies), { units: 'eV' }] },
        flux: [['energy', 'time'], f64(times.map((time) => energies.map((energy) => valueAt(time, energy))))],
      },
    );

  test('has time across and the logarithm of energy up, and leaves a gap empty', async () => {
    const file = spectrum([0, 1, 2, 9, 10, 11], [1000, 100, 10, 1], (time, energy) =>
      time === 1 && energy === 1 ? NaN : time + energy,
    );
    const row = (energy) =>
      range(12).map((hour) => ((hour > 2 && hour < 9) || (hour === 1 && energy === 1) ? NaN : hour + energy));
    expect([...(await warped(file, { size: [12, 4] }))]).toEqual([1000, 100, 10, 1].flatMap(row));
    expect(ticksOf(await svgOf(file), 'end').map(({ text }) => text)).toEqual(['1', '10', '100', '1000']);
  });

  test('takes the mean where a pixel has many records, and a selection takes a span of them', async () => {
    const file = spectrum(range(48), [1, 2], (time) => time);
    expect([...(await warped(file, { size: [2, 1] }))]).toEqual([11.5, 35.5]);
    expect([...(await warped(file, { size: [1, 1], select: { time: ['2020-01-05T00', '2020-01-05T02'] } }))]).toEqual([
      25,
    ]);
  });
});

describe.skipIf(lacks('shared'))("ISTP's attributes in real files", () => {
  test('LABL_PTR names the lines, and the times are those of DEPEND_0', async () => {
    const svg = await svgOf(corpus('cdf/psp_fld_l2_mag_rtn_1min_20200104_v02.cdf'));
    expect([svg.texts('legend'), svg.texts('caption')]).toEqual([
      ['B R', 'B T', 'B N'],
      ['2020-01-04 UTC', 'B RTN (nT)'],
    ]);
    await using file = await openDataset(corpus('cdf/mms1.cdf'));
    expect((await readSeries(file, 'mms1_fgm_b_gse_brst_l2')).labels).toEqual(['Bx GSE', 'By GSE', 'Bz GSE', 'Bt']);
  });

  test('SCALETYP makes the scale logarithmic, unless it is asked not to', async () => {
    const draw = (options) => svgOf(corpus('cdf/ac_h2_sis_20101105_v06.cdf'), { variable: 'flux_He', ...options });
    const [log, linear] = [await draw(), await draw({ scale: 'linear' })];
    expect([
      log.all('path', 'series').length,
      ticksOf(log, 'end').some(({ text }) => /10⁻/.test(text)),
      ticksOf(linear, 'end').some(({ text }) => /10⁻/.test(text)),
    ]).toEqual([8, true, false]);
  });

  test('energies that change with time each keep their own value', async () => {
    await using file = await openDataset(corpus('cdf/rbspa_rel04_ect-hope-PA-L3_20121201_v0.0.0.cdf'));
    await using preview = await openPreview(file);
    const [flux, energies] = await Promise.all(
      ['FEDO', 'HOPE_ENERGY_Ele'].map(async (name) => (await file.read(name)).data),
    );
    const { x: times } = await readSeries(file, 'Epoch_Ele_DELTA');
    const {
      kind,
      window: [left, top, right, bottom],
    } = await preview.draw({ variable: 'FEDO' });
    const nearest = (list, distance) =>
      list.reduce((best, each, i) => (distance(each) < distance(list[best]) ? i : best), 0);
    let [checked, agreeing] = [0, 0];
    for (let x = left + 3; x < right; x += 13) {
      for (let y = top + 3; y < bottom; y += 47) {
        const found = await preview.valueAt(x, y);
        if (Number.isNaN(found.value)) continue;
        const record = nearest(times, (time) => Math.abs(time - Date.parse(`${found.x}Z`)));
        const own = energies.subarray(72 * record, 72 * record + 72);
        const bin = nearest(own, (energy) => Math.abs(Math.log(energy / found.y)));
        // Some energies are measured twice in a record.
        const values = [...own.keys()]
          .filter((i) => own[i] === own[bin])
          .map((i) => flux[72 * record + i])
          .filter((value) => value >= 0);
        checked++;
        agreeing += Number(
          Math.abs(found.value - values.reduce((a, b) => a + b, 0) / values.length) <= 1e-6 * found.value,
        );
      }
    }
    expect([kind, checked > 500, agreeing]).toEqual(['spectrogram', true, checked]);
  });

  test('of three axes, the energy is drawn, at the first pitch angle that has values', async () => {
    const svg = await svgOf(corpus('cdf/rbspa_rel04_ect-hope-PA-L3_20121201_v0.0.0.cdf'), { variable: 'FPDU' });
    expect(svg.texts('caption')).toEqual([
      '2012-12-01 UTC',
      'Ion Energy (eV)',
      'H+ flux (s⁻¹ cm⁻² ster⁻¹ keV⁻¹)',
      'PITCH_ANGLE 18',
    ]);
  });

  test('with no DEPEND_0, the one list of times serves', async () => {
    const svg = await svgOf(corpus('cdf/GP20S32022-08-10.cdf'), { select: { time: '2022-08-10T05' } });
    expect([ticksOf(svg, 'middle')[1].text, svg.texts('caption')[0]]).toEqual([
      expect.stringMatching(/^05:[01]\d$/),
      '2022-08-10 UTC',
    ]);
  });

  test('a plot has no GeoTIFF', () =>
    expect(render(corpus('cdf/mms1.cdf'), null, { format: 'tiff' })).rejects.toEqual(
      failure('UNSUPPORTED', /line plot/),
    ));
});
