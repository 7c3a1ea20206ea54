import { cpSync, readFileSync, readdirSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import * as esbuild from 'esbuild';
import { convert, findgen, save } from 'idlkit';
import ts from 'typescript';
import * as vite from 'vite';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import webpack from 'webpack';
import { bundleSize } from '../../scripts/bundle-size.js';
import { launchChromium } from '../../scripts/chromium.js';
import { serve } from '../../scripts/static-server.js';
import { corpusFiles } from '../support/corpus.js';
import { scratch } from '../support/helpers.js';
import { installPackage } from '../support/installed.js';
import { corpus, lacks, readJson } from '../support/needs.js';
import { casesOf, expectCase } from '../support/vectors.js';
import { checks } from './checks.js';

const path = scratch();
// Vite builds as it does for a user, and not as under a test.
process.env.NODE_ENV = 'production';
const local = (name) => fileURLToPath(new URL(name, import.meta.url));

test.each([
  ['{ bytscl, zlibUncompress }', 80000],
  ['{ mapSet, mapImage, mapGrid, drawOnImage, writePng }', 140000],
  ['{ openDataset, render }', 80000],
  ['*', 240000],
])('a page that imports %s starts with at most %i bytes', async (names, most) => {
  expect((await bundleSize(names)).bytes).toBeLessThan(most);
});

test('whatever the package imports is declared', () => {
  const { dependencies, peerDependencies } = readJson(local('../../package.json'));
  const imported = readdirSync(local('../../dist'), { recursive: true })
    .filter((name) => /\.(js|d\.ts)$/.test(name) && !name.includes('generated'))
    .flatMap((name) => ts.preProcessFile(readFileSync(local(`../../dist/${name}`), 'utf8')).importedFiles)
    .flatMap(({ fileName }) => /^(?!node:)(@[^/]+\/)?\w[^/]*/.exec(fileName)?.[0] ?? []);
  expect([...new Set(imported)].sort()).toEqual(Object.keys({ ...dependencies, ...peerDependencies }).sort());
});

describe.skipIf(lacks('chromium', 'shared'))('in Chromium', () => {
  let [browser, inNode] = [];

  async function visit(bundler, isIsolated) {
    const site = await serve({ [bundler]: path(`app/${bundler}`), corpus: corpus(''), made: path() }, isIsolated);
    const page = await browser.newPage();
    await page.goto(`${site.origin}/${bundler}/index.html`);
    expect(await page.evaluate('crossOriginIsolated')).toBe(isIsolated);
    return {
      ...site,
      run: (where, ...call) => page.evaluate(([name, args]) => globalThis[name](...args), [where, call]),
    };
  }

  // An application outside the checkout, with the packed package installed and no configuration.
  beforeAll(async () => {
    await installPackage(path);
    for (const name of ['checks.js', 'page.js', 'worker.js']) cpSync(local(name), path(`app/${name}`));
    const html = '<!doctype html><script type="module" src="./page.js"></script>';
    path('app/index.html', html);
    await vite.build({
      root: path('app'),
      configFile: false,
      logLevel: 'error',
      base: './',
      build: { outDir: 'vite' },
    });
    const entryPoints = ['page.js', 'worker.js'].map((name) => path(`app/${name}`));
    await esbuild.build({ entryPoints, bundle: true, splitting: true, format: 'esm', outdir: path('app/esbuild') });
    path('app/esbuild/index.html', html);
    const output = { path: path('app/webpack'), filename: 'page.js', publicPath: './' };
    const settings = { mode: 'production', context: path('app'), entry: './page.js', output };
    const stats = await new Promise((resolve, reject) =>
      webpack(settings, (error, result) => (error ? reject(error) : resolve(result))),
    );
    expect(stats.toJson().errors).toEqual([]);
    path('app/webpack/index.html', html);
    [browser, inNode] = [await launchChromium(), await checks.everything()];
  }, 300000);
  afterAll(() => browser?.close());

  const settings = ['vite', 'esbuild', 'webpack'].flatMap((bundler) =>
    ['onMain', 'inWorker'].flatMap((where) => [true, false].map((isIsolated) => [bundler, where, isIsolated])),
  );
  test.each(settings)('bundled by %s, %s, isolated %s', async (bundler, where, isIsolated) => {
    const { run, requests } = await visit(bundler, isIsolated);
    expect(await run(where, 'light')).toEqual([0, 127, 255]);
    expect(requests.filter(([name, bytes]) => /hdf5|jpeg/.test(name) || bytes > 1e6)).toEqual([]);
    const found = await run(where, 'everything');
    expect(found).toEqual(inNode);
    for (const key of ['inflated', 'deflated', 'streamed', 'netcdf3', 'netcdf4', 'hdf4', 'cdf'])
      expect(found[key]).toBe(found.plain);
  });

  test("no module of Node's is in a bundle", () => {
    const names = readdirSync(path('app'), { recursive: true }).filter((name) =>
      /^(vite|esbuild|webpack).*\.js$/.test(name),
    );
    expect(names.length).toBeGreaterThan(10);
    for (const name of names)
      expect(/["'`]node:\w+["'`]|browser-external/.test(readFileSync(path(`app/${name}`), 'latin1')), name).toBe(false);
  });

  test.each(['netcdf', 'hdf4', 'cdf', 'sav'])('the corpus of %s, over ranges', async (folder) => {
    const { run, origin, requests } = await visit('esbuild', false);
    for (const name of corpusFiles(folder)) {
      const { variables } = readJson(corpus(`${folder}/${name}.expected.json`));
      const expected = variables.map(({ type, sha256 }) => (type === 'string' ? null : sha256));
      expect(await run('onMain', 'checksums', `${origin}/corpus/${folder}/${name}`, expected.length), name).toEqual(
        expected,
      );
    }
    // h5wasm is several megabytes, and only writes.
    expect(requests.filter(([name, bytes]) => name.includes('esbuild') && bytes > 1e6)).toEqual([]);
  });

  test.each(['gti', 'quaternions', 'litmsol'])('the vectors of %s', async (name) => {
    const [{ run, origin }, cases] = [
      await visit('esbuild', false),
      casesOf(name).filter((each) => !each.expect.throws),
    ];
    const results = await run('inWorker', 'cases', cases, `${origin}/corpus/ephemeris/`);
    cases.forEach((each, i) => expectCase(each, () => results[i]));
  });

  test.each(['nc', 'nc4', 'hdf', 'cdf', 'sav'])('a slice of a large .%s takes a few small requests', async (ending) => {
    const options = { compress: ending === 'nc4', onWarning() {} };
    await convert(await save(null, { v: findgen(2000, 2000) }), path(`large.${ending}`), options);
    const { run, origin, requests } = await visit('esbuild', false);
    expect(
      await run('onMain', 'slice', `${origin}/made/large.${ending}`, 'V', { start: [7, 1500], count: [1, 2] }),
    ).toEqual([3000007, 3002007]);
    const sizes = requests.filter(([name]) => name.includes('large')).map(([, bytes]) => bytes);
    expect(sizes.reduce((total, bytes) => total + bytes)).toBeLessThan(1e6);
    expect(sizes.length).toBeLessThan(8);
  });
});
