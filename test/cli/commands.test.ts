import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, mkdirSync, readFileSync, readdirSync } from 'node:fs';
import { setTimeout } from 'node:timers/promises';
import { readGif } from 'idlkit';
import { describe, expect, test } from 'vitest';
import { CLI, idlkit, range, scratch } from '../support/helpers.js';
import { corpus, lacks, python } from '../support/needs.js';
import { gridFile, netcdf } from '../support/netcdf-writer.js';

const path = scratch();
const grid = path(
  'grid.nc',
  gridFile(range(36, 0, 10), range(19, -90, 10), (x, y, step) => y + step, { steps: 200 }),
);
const table = path(
  'table.nc',
  netcdf(
    { x: 3, y: 2, length: 6 },
    { v: [['x', 'y'], Float32Array.of(0.1, -2, NaN, 4, 5, Infinity)], names: [['length', 'y'], '=1+2\0\0a,"\x1b[m'] },
    { title: 'red\x1b[31m\u009b\u202e' },
  ),
);

test.each([
  [['paint'], /unknown command/],
  [['info'], /name a file/],
  [['info', grid, '--jsn'], /unknown option --jsn/],
  [['render', grid, '-o', ''], /-o OUT/],
  [['render', grid, '-o'], /needs a value/],
  [['render', grid, '-o', path('a.bmp')], /must end in/],
  [['render', grid, '-o', path('a.jpg'), '--animate'], /must be a GIF/],
  [['render', grid, '-o', path('a.gif'), '--size', '12'], /2 numbers/],
  [['render', grid, '-o', path('a.gif'), '--projection', 'x'], /Mollweide/],
  [['render', grid, '-o', path('a.gif'), '--colors', 'x'], /viridis/],
  [['render', grid, '-o', path('a.gif'), '--center', '100,0'], /latitude/],
  [['render', grid, table, '-o', path('a.gif')], /\{name\}/],
  [['render', grid, '-o', grid, '--format', 'gif'], /also an input/],
  [['dump', table, 'v', '--start', '9,0'], /past the end/],
])('a wrong call exits 2 with one line: %j', (args, message) => {
  expect(idlkit(...args)).toMatchObject({
    status: 2,
    stdout: '',
    stderr: expect.stringMatching(new RegExp(`^idlkit: .*${message.source}.*\n$`)),
  });
});

test('help and version', () => {
  expect(idlkit('--help')).toMatchObject({ status: 0, stdout: expect.stringContaining('render') });
  expect(idlkit('render', '-h').stdout).toContain('--projection NAME');
  expect(idlkit('--version').stdout).toMatch(/^\d+\.\d+\.\d+\n$/);
});

describe('render', () => {
  test('takes negative values, and goes on past a bad file', async () => {
    const result = idlkit(
      'render',
      path('absent.nc'),
      grid,
      '-o',
      path('out/{name}.gif'),
      '--min',
      '-90',
      '--max',
      '90',
      '--center',
      '-90,-10',
      '--projection',
      '2',
      '--size',
      '51x51',
      '--index',
      'time=0',
      '--bare',
    );
    expect(result).toMatchObject({
      status: 1,
      stderr: expect.stringMatching(/^idlkit: .*absent.nc: cannot open.*\nidlkit: 1 done, 1 failed.*\n$/),
    });
    expect((await readGif(path('out/grid.gif'))).image.data[25 * 51 + 25]).toBe(0);
  });

  test('an interrupt leaves no file', async () => {
    mkdirSync(path('stopped'));
    const child = spawn(process.execPath, [
      CLI,
      'render',
      grid,
      '-o',
      path('stopped/a.gif'),
      '--animate',
      '--size',
      '4000x2000',
    ]);
    while (readdirSync(path('stopped')).length === 0) await setTimeout(5);
    child.kill('SIGINT');
    expect(await once(child, 'exit')).toEqual([130, null]);
    expect(readdirSync(path('stopped'))).toEqual([]);
  });

  test.skipIf(lacks('shared', 'pillow'))('the main job', () => {
    const args = ['--var', 'TS', '--projection', 'mollweide', '--animate', '-o', path('ts.gif')];
    expect(idlkit('render', corpus('netcdf/b003_TS_200-299.nc'), ...args)).toMatchObject({ status: 0, stderr: '' });
    const script = `from PIL import Image, ImageSequence
print(len({frame.convert("RGB").tobytes() for frame in ImageSequence.Iterator(Image.open(sys.argv[1]))}))`;
    expect(python(script, path('ts.gif'))).toBe(100);
  });
});

describe('info', () => {
  test('lists the contents, with no character that steers a terminal', () => {
    const { stdout } = idlkit('info', table);
    expect(stdout).toContain('  v: float32 [x 3, y 2]\n');
    expect(stdout).toContain('title = "red\\u001b[31m\\u009b\\u202e"');
    const json = idlkit('info', table, '--json').stdout;
    expect(json).toMatch(/^[ -~]*\n$/);
    expect(JSON.parse(json).attributes.title).toBe('red\x1b[31m\u009b\u202e');
  });

  test('lists a cut file, and fails', () => {
    expect(idlkit('info', path('cut.nc', readFileSync(grid).subarray(0, 9000)))).toMatchObject({
      status: 1,
      stdout: expect.stringContaining('t: float32'),
      stderr: expect.stringContaining('ends at 9000'),
    });
  });
});

describe('dump', () => {
  test('CSV, with formulas made inert', () => {
    expect(idlkit('dump', table, 'v').stdout).toBe('0.1,-2,NaN\n4,5,Infinity\n');
    expect(idlkit('dump', table, 'v', '--start', '0,1', '--stride', '2,1').stdout).toBe('4,Infinity\n');
    expect(idlkit('dump', table, 'names').stdout).toBe(`'=1+2\n"a,""\\u001b[m"\n`);
  });

  test('JSON', () => {
    expect(JSON.parse(idlkit('dump', table, 'v', '--format', 'json', '--count', '3,1').stdout)).toEqual({
      name: 'v',
      type: 'float32',
      dims: [3, 1],
      dimNames: ['x', 'y'],
      data: [Math.fround(0.1), -2, 'NaN'],
    });
  });

  test.skipIf(lacks('pillow'))('NumPy loads a .npy that was written in several pieces', () => {
    const large = path(
      'large.nc',
      netcdf({ x: 1_200_000, y: 2 }, { v: [['x', 'y'], Int32Array.from(range(2_400_000))] }),
    );
    idlkit('dump', large, 'v', '-o', path('v.npy'));
    expect(
      python(
        'import numpy as np; a = np.load(sys.argv[1]); print(json.dumps([a.shape, str(a.dtype), bool((a.ravel() == np.arange(a.size)).all())]))',
        path('v.npy'),
      ),
    ).toEqual([[2, 1_200_000], 'int32', true]);
  });

  test('an unknown variable lists the known', () => {
    expect(idlkit('dump', table, 'w', '-o', path('w.csv'))).toMatchObject({
      status: 1,
      stderr: expect.stringContaining('v, names'),
    });
    expect(existsSync(path('w.csv'))).toBe(false);
  });
});
