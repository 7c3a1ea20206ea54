import { spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { openDataset, readGif, readJpeg, readPng } from 'idlkit';
import { afterAll, afterEach, beforeAll, describe, expect, test } from 'vitest';
import { launchChromium } from '../../scripts/chromium.js';
import { expectBytes, scratch } from '../support/helpers.js';
import { installPackage } from '../support/installed.js';
import { netcdf } from '../support/netcdf-writer.js';
import { corpus, lacks } from '../support/needs.js';
import { endStarted, start, until } from '../support/processes.js';
import { serve } from '../support/web-server.js';

const path = scratch();
const NAMED = ['netcdf/eraint_uvz.nc', 'cdf/mms1.cdf'].map(corpus);

describe.skipIf(lacks('chromium', 'shared'))('the viewer of the installed package', () => {
  let [browser, page, empty, named] = [];
  const origins = [];
  const troubles = [];

  const settled = () => page.waitForSelector('body[aria-busy=false]', { state: 'attached' });
  const pixels = () => page.locator('#picture').evaluate((canvas) => canvas.toDataURL());
  const text = (selector) => page.locator(selector).textContent();

  /** With IDLKIT_SCREENSHOTS set to a folder, what the page shows is kept there. */
  async function look(name) {
    await settled();
    const folder = process.env.IDLKIT_SCREENSHOTS;
    if (folder) await page.screenshot({ path: join(folder, `${name}.png`) });
  }

  async function open(file, variable) {
    await page.setInputFiles('#file', file);
    await settled();
    if (variable) await page.selectOption('#variables', variable);
    await settled();
  }

  async function expectChange(action) {
    const before = await pixels();
    await action();
    await expect.poll(async () => (await pixels()) !== before, { timeout: 30000 }).toBe(true);
  }

  async function saved(label) {
    const [download] = await Promise.all([
      page.waitForEvent('download'),
      page.getByRole('button', { name: label, exact: true }).click(),
    ]);
    return Object.assign(readFileSync(await download.path()), { fileName: download.suggestedFilename() });
  }

  beforeAll(async () => {
    await installPackage(path);
    [empty, named] = await Promise.all(
      [[], NAMED].map(async (files) => {
        const viewer = start(path('app/node_modules/.bin/idlkit'), 'view', ...files);
        await until(() => viewer.out.includes('\n'));
        return viewer.out.trim();
      }),
    );
    origins.push(empty, named);
    browser = await launchChromium();
    page = await browser.newPage({ viewport: { width: 1280, height: 800 } });
    page.on('pageerror', (error) => troubles.push(error));
    page.on(
      'request',
      (request) =>
        (request.method() === 'GET' && origins.some((origin) => request.url().startsWith(origin))) ||
        troubles.push(request.url()),
    );
    await page.goto(empty);
    await page.waitForSelector('[name=colors] option[value=jet]', { state: 'attached' });
    if (process.env.IDLKIT_SCREENSHOTS)
      await page.screenshot({ path: join(process.env.IDLKIT_SCREENSHOTS, 'welcome.png') });
  }, 300000);
  afterEach(() => expect(troubles.splice(0)).toEqual([]));
  afterAll(() => (endStarted(), browser?.close()));

  test('the sample, by keyboard: turning, reading, playing and saving', async () => {
    for (const key of ['Tab', 'Tab', 'Enter']) await page.keyboard.press(key);
    await page.waitForSelector('main');
    await look('sample');
    await expectChange(() => page.selectOption('[name=projection]', 'Orthographic'));
    await expectChange(() => page.selectOption('[name=colors]', 'rdbu_r'));
    for (let i = 0; i < 8; i++) await expectChange(() => page.press('#picture', 'ArrowLeft'));
    // The geoid is at its lowest south of India.
    await expect.poll(() => text('#readout')).toMatch(/^-(9\d|10\d)\.\d+ m at \d\.\d+°[NS] 80\.\d+°E$/);
    await page.mouse.move(800, 350);
    await page.mouse.down();
    await expectChange(() => page.mouse.move(780, 420, { steps: 5 }));
    await page.mouse.up();
    await expectChange(() => page.fill('[name=max]', '106').then(() => page.press('[name=max]', 'Tab')));
    await look('globe');
    expect((await readPng(await saved('PNG'))).image.dims).toEqual((await readJpeg(await saved('JPEG'))).dims.slice(1));
    expect(
      String(await saved('CSV'))
        .trim()
        .split('\n'),
    ).toHaveLength(181);
    expect((await openDataset(await saved('netCDF'))).variables.map(({ name }) => name)).toEqual([
      'lon',
      'lat',
      'geoid',
    ]);

    await expectChange(() => page.selectOption('#variables', 'sunlight'));
    await settled();
    await expectChange(() => page.press('#axes input', 'ArrowRight'));
    await expectChange(() => page.getByText('Play').click());
    await page.getByText('Pause').click();
    await look('sunlight');
    expect(await readGif(await saved('Animated GIF'), { multiple: true })).toHaveLength(24);
    await page.selectOption('[name=projection]', '');
    await page.selectOption('[name=colors]', '');
  });

  test.each([
    ['netcdf/eraint_uvz.nc', 'u', '#axes input >> nth=1'],
    ['netcdf/made_noncoord.nc', undefined, '#view'],
    ['hdf4/MOD09GA.A2008296.h14v17.006.2015181011753.hdf', 'SensorZenith_1', '#picture'],
    ['cdf/geocpi0.cdf', 'SW_V', '#picture'],
    ['sav/spedas_br_360x180_pc.sav', undefined, '#picture'],
    ['events/chandra_test.fits', 'EVENTS/energy', '#picture'],
  ])('%s', async (name, variable, shown) => {
    await open(corpus(name), variable);
    await look(name.replace('/', '-'));
    expect([await text('#error'), await page.isVisible(shown)]).toEqual(['', true]);
    expect(await text('#file-name')).toContain(name.split('/')[1]);
    if (!name.startsWith('cdf')) return;
    await page.hover('#picture');
    await expect.poll(() => text('#readout')).toMatch(/^Vx .* km\/s; Vy .* at 1994-07-26T\d\d:/);
  });

  /** Runs the command that the page shows, in a shell, and compares its picture with the page's. */
  async function expectSameByCommand() {
    await settled();
    const env = { ...process.env, PATH: `${path('app/node_modules/.bin')}:${process.env.PATH}` };
    const { status, stderr } = spawnSync('bash', ['-c', `${await text('#command')} -o same.png`], {
      cwd: path(),
      env,
      encoding: 'utf8',
    });
    expect(status, stderr).toBe(0);
    const { image, r, g, b } = await readPng(path('same.png'), { order: true });
    const shown = await readPng(Buffer.from((await pixels()).split(',')[1], 'base64'), { order: true });
    const [channels] = shown.image.dims;
    expectBytes(
      shown.image.data,
      shown.image.data.map((_, i) => [r, g, b][i % channels]?.[image.data[Math.floor(i / channels)]] ?? 255),
    );
  }

  test('a named file: the controls, zooming, stepping, the address and the command', async () => {
    await page.goto(named);
    await page.waitForSelector('#axes input', { state: 'attached' });
    await page.selectOption('#variables', 'z');
    await settled();
    for (const [name, value] of [
      ['contour', ':'],
      ['projection', 'Robinson'],
      ['range', 'robust'],
      ['borders', 'states'],
    ])
      await expectChange(() => page.selectOption(`[name=${name}]`, value));
    await page.selectOption('[name=u]', 'u');
    await expectChange(() => page.selectOption('[name=v]', 'v'));
    await expectChange(() => page.fill('[name=levels]', '9').then(() => page.press('[name=levels]', 'Tab')));
    await expectChange(() => page.getByLabel('Next level').click());
    const { x, y, width, height } = await page.locator('#picture').boundingBox();
    await page.mouse.move(x + 0.35 * width, y + 0.3 * height);
    const placeNow = async () => (
      await settled(),
      /at (.*)°N (.*)°W/
        .exec(await text('#readout'))
        ?.slice(1)
        .map(Number)
    );
    await expect.poll(placeNow).toBeDefined();
    const place = await placeNow();
    for (let i = 0; i < 3; i++) await expectChange(() => page.mouse.wheel(0, -100));
    expect(await placeNow()).toEqual(place.map((degrees) => expect.closeTo(degrees, -0.3)));
    await page.mouse.down();
    await expectChange(() => page.mouse.move(x + 0.45 * width, y + 0.4 * height, { steps: 3 }));
    await page.mouse.up();
    await expect.poll(placeNow).toEqual(place.map((degrees) => expect.closeTo(degrees, -0.3)));
    await look('zoomed');
    expect(await text('#command')).toMatch(
      / --var z --index 1,0 --projection Robinson .*--contour --vectors u,v --states --crop 0\./,
    );
    await expectSameByCommand();

    const before = await pixels();
    await page.reload();
    await expect.poll(async () => (await pixels()) === before, { timeout: 30000 }).toBe(true);
    expect(String(await saved('SVG'))).toContain('class="vector-key"');
    expect([String((await saved('PDF')).subarray(0, 4)), String((await saved('GeoTIFF')).subarray(0, 3))]).toEqual([
      '%PDF',
      'II*',
    ]);
  });

  test('a time series zooms along its times, and a URL opens as a spectrogram', async () => {
    await expectChange(() => page.selectOption('#served', { index: 1 }));
    await settled();
    await expectChange(() => page.getByLabel('Zoom in').click());
    await look('lines');
    expect(await text('#command')).toMatch(/mms1\.cdf --var mms1_fgm_b_gse_brst_l2 --crop 0\.1666\d*,0,0\.8333\d*,1 /);
    await expectSameByCommand();

    const bytes = readFileSync(corpus('cdf/rbspa_rel04_ect-hope-PA-L3_20121201_v0.0.0.cdf'));
    const site = await serve(bytes, () => ({
      headers: { 'Access-Control-Allow-Origin': '*', 'Access-Control-Expose-Headers': 'Content-Range' },
    }));
    origins.push(site.url);
    await page.fill('#url', `${site.url}/hope.cdf`);
    await expectChange(() => page.press('#url', 'Enter'));
    await expect.poll(() => text('#command')).toContain(`render ${site.url}/hope.cdf --var F`);
    await look('spectrogram');
    await page.hover('#picture');
    await expect.poll(() => text('#readout')).toMatch(/ at 2012-12-01T00:\d\d:[\d.]+, \d+/);
    expect(new URLSearchParams(new URL(page.url()).hash.slice(1)).get('file')).toBe(`${site.url}/hope.cdf`);
  });

  test('markup in a file stays text, a bad file is named, and a narrow window fits', async () => {
    const markup = "<img src=x onerror=alert(1)>/..'$(touch x)\t";
    await open(path('a.nc', netcdf({ x: 3 }, { [markup]: [['x'], Int8Array.of(1, 3, 2), { units: markup }] })));
    expect([await text('#variable-name'), await page.locator('img').count()]).toEqual([markup, 0]);
    expect((await saved('CSV')).fileName).toBe('_img_src_x_onerror_alert_1_touch_x_.csv');
    await expectSameByCommand();

    await page.setViewportSize({ width: 360, height: 740 });
    await open(corpus('netcdf/b003_TS_200-299.nc'), 'TS');
    const dropped = await page.evaluateHandle(() => {
      const transfer = new DataTransfer();
      transfer.items.add(new File(['<html>'], 'page.nc'));
      return transfer;
    });
    await page.dispatchEvent('body', 'drop', { dataTransfer: dropped });
    await look('narrow');
    expect(await text('#error')).toMatch(/^page.nc: the file is an HTML page/);
    expect(await page.evaluate('document.documentElement.scrollWidth')).toBe(360);
  });
});
