// What some tests need from outside the package. Without it they are skipped, unless IDLKIT_REQUIRE_ALL is set.
import { execFileSync, spawnSync } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { findChromium } from '../../scripts/chromium.js';

const SHARED = process.env.IDLKIT_SHARED ?? fileURLToPath(new URL('../../../shared', import.meta.url));
const PYTHON = process.env.IDLKIT_PYTHON ?? '/usr/bin/python3';

export const JCDF = '/usr/share/java/jcdf.jar';
export const IDL_SOURCES = '/usr/share/gnudatalanguage';

export const CHROMIUM = findChromium();

const command = (name) => () => !spawnSync(name, ['--version'], { input: '' }).error;
const pythonModule = (name) => () => spawnSync(PYTHON, ['-c', `import ${name}`]).status === 0;

export const NEEDS = {
  shared: () => existsSync(join(SHARED, 'corpus')),
  pillow: pythonModule('PIL, numpy'),
  netcdf4: pythonModule('netCDF4'),
  h5py: pythonModule('h5py, hdf5plugin'),
  netpbm: command('pnmtopng'),
  pyproj: pythonModule('pyproj'),
  pyhdf: pythonModule('pyhdf.SD'),
  h5ls: command('h5ls'),
  packers: () => ['bzip2', 'zstd', 'zip'].every((name) => command(name)()),
  fpack: command('fpack'),
  hdp: command('hdp'),
  szip: pythonModule('ctypes; ctypes.CDLL("libsz.so.2")'),
  djpeg: command('djpeg'),
  ncdump: command('ncdump'),
  jcdf: () => existsSync(JCDF) && command('java')(),
  jdk: command('javac'),
  scipy: pythonModule('scipy.io'),
  astropy: pythonModule('astropy.io.fits'),
  redis: command('redis-server'),
  linux: () => process.platform === 'linux',
  pty: pythonModule('pty'),
  chromium: () => CHROMIUM !== undefined,
  gdl: command('gdl'),
  gdal: pythonModule('osgeo.gdal'),
  poppler: () => ['pdftotext', 'pdftoppm', 'qpdf'].every((name) => command(name)()),
  idlSources: () => ['astrolib', 'coyote', 'mpfit'].every((name) => existsSync(join(IDL_SOURCES, name))),
};

const known = {};

export function lacks(...names) {
  return names.some((name) => !(known[name] ??= NEEDS[name]()));
}

export const corpus = (path) => join(SHARED, 'corpus', path);
export const readJson = (path) => JSON.parse(readFileSync(path, 'utf8'));
export const vectors = (name) => (lacks('shared') ? undefined : readJson(join(SHARED, 'vectors', `${name}.json`)));

/** Runs a script and parses the JSON that it prints. */
export function python(script, ...args) {
  return JSON.parse(
    execFileSync(PYTHON, ['-c', `import json, sys\n${script}`, ...args], { maxBuffer: 2 ** 28 }).toString() || 'null',
  );
}

/** Runs commands in GDL, and gives what they print with each run of blanks as one. */
export function gdl(commands, cwd = undefined) {
  const { stdout } = spawnSync('gdl', ['-quiet', '--no-use-wx'], { input: `${commands}\n`, cwd, timeout: 60000 });
  return String(stdout).replace(/\s+/g, ' ').trim();
}
