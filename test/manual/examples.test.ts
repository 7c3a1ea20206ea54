// Runs every example of the README, of docs/ and of the doc comments, on real files under the names that they use.
import { spawnSync } from 'node:child_process';
import { copyFileSync, existsSync, mkdirSync, readFileSync, readdirSync, symlinkSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { transformSync } from 'esbuild';
import * as idl from 'idlkit';
import ts from 'typescript';
import { beforeAll, describe, expect, test } from 'vitest';
import { CLI, scratch } from '../support/helpers.js';
import { corpus, lacks } from '../support/needs.js';

const root = fileURLToPath(new URL('../..', import.meta.url));
const names = readdirSync(join(root, 'docs')).filter((name) => name.endsWith('.md'));
const pages = ['README.md', ...names.map((name) => `docs/${name}`)].map((page) => [
  page,
  readFileSync(join(root, page), 'utf8'),
]);
const comments = ['src', 'bindings']
  .flatMap((folder) => readdirSync(join(root, folder), { recursive: true }).map((name) => join(folder, name)))
  .filter((name) => name.endsWith('.ts'))
  .map((name) => [name, readFileSync(join(root, name), 'utf8').replace(/^ \* ?/gm, '')])
  .filter(([, text]) => text.includes('@example'));
const blocks = (language) =>
  [...pages, ...comments].flatMap(([page, text]) =>
    [...text.matchAll(new RegExp(`\`\`\`${language}\n(.*?)\`\`\``, 'gs'))].map(([, code], i) => [page, i + 1, code]),
  );

const withImports = (code) =>
  code.startsWith('import') ? code : `import { ${Object.keys(idl).join()} } from 'idlkit';\n${code}`;

const FILES = {
  'air.nc': 'netcdf/b003_TS_200-299.nc',
  'data/air1.nc': 'netcdf/b003_TS_200-299.nc',
  'data/air2.nc': 'netcdf/b003_TS_200-299.nc',
  'big.dat': 'netcdf/hgt.nc',
  'era5.nc': 'netcdf/eraint_uvz.nc',
  'cordex.nc': 'geo/tas_rotated_grid_EUR11.nc',
  'katrina.nc': 'geo/wrfout_ci_test_file.nc',
  'goes.nc': 'geo/20171025_2056.Cloud_Top_Height.nc',
  'hope.cdf': 'cdf/rbspa_rel04_ect-hope-PA-L3_20121201_v0.0.0.cdf',
  'mms.cdf': 'cdf/mms1.cdf',
  'tiles/a.hdf': 'hdf4/MOD09GA.A2008296.h14v17.006.2015181011753.hdf',
  'tiles/b.hdf': 'hdf4/MOD09GA.A2008296.h14v17.006.2015181011753.hdf',
  'granule.hdf': 'hdf4/MOD09GA.A2008296.h14v17.006.2015181011753.hdf',
  'mag.cdf': 'cdf/ac_k2_mfi_20220101_v03.cdf',
  'catalog.sav': 'sav/fhd_small_catalog.sav',
  'de405.fits': 'ephemeris/de405-2000-2004.fits',
};

test('every link leads somewhere', () => {
  for (const [page, text] of pages)
    for (const [, link] of text.matchAll(/\]\(([^)#:]+)[)#]/g))
      expect(existsSync(join(root, dirname(page), link)), `${page}: ${link}`).toBe(true);
});

test('the manual names every routine', () => {
  const words = new Set(pages.flatMap(([, text]) => text.match(/\w+/g)));
  expect(Object.keys(idl).filter((name) => !words.has(name))).toEqual([]);
});

describe.skipIf(lacks('shared'))('the examples run', () => {
  const path = scratch();
  const run = (command, ...args) => {
    const { status, stderr } = spawnSync(command, args, { cwd: path(), encoding: 'utf8' });
    expect(status, stderr).toBe(0);
  };
  beforeAll(() => {
    for (const folder of ['data', 'tiles', 'node_modules']) mkdirSync(path(folder));
    symlinkSync(root, path('node_modules/idlkit'));
    for (const [name, real] of Object.entries(FILES)) copyFileSync(corpus(real), path(name));
    path('scan.dat', Uint8Array.of(0, 0, 0, 2, ...new Uint8Array(12)));
    path('old.pro', 'PRO hello, a\nPRINT, a(0)\nEND\n');
  });

  test.each(blocks('ts'))('%s, program %i', (_page, _number, code) => {
    run(
      process.execPath,
      path('example.mjs', transformSync(withImports(code), { loader: 'ts', target: 'node20' }).code),
    );
  });

  test('they compile as strict TypeScript', () => {
    const files = blocks('ts').map(([page, number, code]) =>
      path(`${page.replace(/\W/g, '-')}.${number}.mts`, withImports(code)),
    );
    const types = { types: ['node'], typeRoots: [join(root, 'node_modules/@types')] };
    const options = {
      strict: true,
      module: ts.ModuleKind.NodeNext,
      target: ts.ScriptTarget.ESNext,
      skipLibCheck: true,
      ...types,
    };
    const program = ts.createProgram(files, options);
    expect(ts.formatDiagnostics(ts.getPreEmitDiagnostics(program), ts.createCompilerHost(options))).toBe('');
  });

  // The last of these deletes the inputs of the others.
  const commands = blocks('sh').filter(([, , code]) => !code.startsWith('npm '));
  test.each(commands.toSorted((a, b) => a[2].includes('--delete') - b[2].includes('--delete')))(
    '%s, commands %i',
    (_page, _number, code) => {
      run(
        'bash',
        '-eo',
        'pipefail',
        '-c',
        `idlkit() { "${process.execPath}" "${CLI}" "$@"; }\n${code.replaceAll('npx ', '')}`,
      );
    },
  );

  // With IDLKIT_GALLERY set to a folder, they are copied there.
  test("the README's gallery is made by the commands under its pictures", () => {
    const shown = [...pages[0][1].matchAll(/pictures\/([\w-]+\.png)\)\s+```sh\nidlkit render .* -o (\S+)\n```/g)];
    expect(shown.length).toBeGreaterThan(5);
    for (const [, picture, output] of shown) {
      expect([output, existsSync(path(output))]).toEqual([picture, true]);
      if (process.env.IDLKIT_GALLERY) copyFileSync(path(output), join(process.env.IDLKIT_GALLERY, picture));
    }
  });
});
