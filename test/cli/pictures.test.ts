// The flags and names of `render`, and the library's way to its batches.
import { spawnSync } from 'node:child_process';
import { existsSync, mkdirSync, readFileSync, readdirSync, symlinkSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { loadct, readGif, render, renderMany } from 'idlkit';
import { describe, expect, test } from 'vitest';
import { writeGrids } from '../support/batch.js';
import { EAST, NORTH, f64 } from '../support/geo-files.js';
import { CLI, expectBytes, failure, range, scratch } from '../support/helpers.js';
import { lacks } from '../support/needs.js';
import { netcdf } from '../support/netcdf-writer.js';
import { freePort, startRedis, startWorker } from '../support/processes.js';
import { serve } from '../support/web-server.js';

const path = scratch();

function dayOf(day) {
  const values = (phase) => [['lon', 'lat', 'time'], f64(range(72).map((i) => 2 + day + Math.sin(i + phase)))];
  return netcdf(
    { lon: 6, lat: 6, time: 2 },
    {
      ...{ lon: [['lon'], f64(range(6, -110, 3)), EAST], lat: [['lat'], f64(range(6, 30, 3)), NORTH] },
      ...{
        time: [['time'], f64(day, day + 0.5), { units: 'days since 2020-01-01' }],
        t: values(0),
        u: values(1),
        v: values(2),
      },
    },
  );
}

function folderWith(name, files) {
  mkdirSync(path(name));
  for (const [file, contents] of Object.entries(files)) path(`${name}/${file}`, contents);
  return (...args) =>
    spawnSync(process.execPath, [CLI, 'render', '--var', 't', '--size', '420x320', ...args], {
      cwd: path(name),
      encoding: 'utf8',
    });
}

test('without -o it writes NAME.png, says so, and replaces nothing', () => {
  const run = folderWith('plain', { 'air.v2.nc': dayOf(0), 'air.v2-2.png': 'mine' });
  expect(
    [run('air.v2.nc'), run('air.v2.nc'), run('air.v2.nc', '--format', 'svg')].map(
      ({ status, stderr }) => `${status} ${stderr}`,
    ),
  ).toEqual(['air.v2.png', 'air.v2-3.png', 'air.v2.svg'].map((name) => `0 idlkit: wrote ${name}\n`));
  expect(readFileSync(path('plain/air.v2-2.png'), 'utf8')).toBe('mine');
});

test('the flags are the options', async () => {
  const run = folderWith('flags', { 'a.nc': dayOf(0) });
  const cases = [
    [
      '--contour a.nc --levels 1:3:0.5 --states --transparent',
      { contour: true, levels: [1, 1.5, 2, 2.5, 3], states: true, background: 'transparent' },
    ],
    [
      'a.nc --contour u --contour-levels 2, --vectors u,v --vector-key 5 --index -1',
      { contour: 'u', contourLevels: [2], vectors: ['u', 'v'], vectorKey: 5, index: 1 },
    ],
    [
      'a.nc --range symmetric --range robust --levels 6 --colors 33_r --crop 0,0,0.5,1',
      { range: 'robust,symmetric', levels: 6, colors: '33_r', crop: [0, 0, 0.5, 1] },
    ],
    ['a.nc --select lat=33,lon=-104 --scale log', { select: { lat: 33, lon: -104 }, scale: 'log' }],
  ];
  for (const [flags, options] of cases) {
    const { status, stderr } = run(...flags.split(' '), '-o', 'x.png');
    expect([status, stderr]).toEqual([
      0,
      options.select ? 'idlkit: a.nc: took lat 33 degrees_north (index 1), lon -104 degrees_east (index 2)\n' : '',
    ]);
    expectBytes(
      readFileSync(path('flags/x.png')),
      await render(dayOf(0), null, { variable: 't', size: [420, 320], format: 'png', ...options }),
    );
  }
  for (const wrong of [
    '--select time',
    '--select time=1,time=2',
    '--levels 0',
    '--levels 1:0:1',
    '--vectors u',
    '--range wide',
    '--scale sqrt',
  ])
    expect(run('a.nc', ...wrong.split(' ')), wrong).toMatchObject({
      status: 2,
      stderr: expect.stringMatching(/^idlkit: .*--\w+ (must|needs|names).*\n$/),
    });
});

test('files that share an output make one animation or mosaic, and with {name} each makes its own', async () => {
  const run = folderWith('many', { 'a.nc': dayOf(1), 'b.nc': dayOf(0) });
  expect(JSON.parse(run('*.nc', '--animate', '--json').stdout)).toMatchObject({
    input: 'a.nc',
    others: ['b.nc'],
    output: 'a.gif',
    status: 'done',
  });
  expect(
    [
      run('a.nc', 'b.nc', '--animate', '-o', 'each/{name}.gif'),
      run('a.nc', 'b.nc', '--mosaic', '-o', 'm.png'),
      run('a.nc', 'b.nc', '-o', 'm.png'),
    ].map(({ status }) => status),
  ).toEqual([0, 0, 2]);
  const counts = ['a.gif', 'each/a.gif', 'each/b.gif'].map(
    async (name) => (await readGif(path(`many/${name}`), { multiple: true })).length,
  );
  expect(await Promise.all(counts)).toEqual([4, 2, 2]);
  expect(run('a.nc', 'gone.nc', '--mosaic', '-o', 'no.png')).toMatchObject({
    status: 1,
    stderr: expect.stringMatching(/gone\.nc/),
  });
  expect(existsSync(path('many/no.png'))).toBe(false);
});

describe('renderMany', () => {
  const options = { size: [64, 32], bare: true, colors: loadct('jet') };
  writeGrids(path('root/in'), 4);
  path('root/in/g002x.nc', '<html>');

  test('draws as render does, tells of each picture, goes on past a bad file, and resumes', async () => {
    const told = [];
    const results = await renderMany(path('root/in'), path('out/{name}.png'), {
      ...options,
      jobs: 2,
      onProgress: (...args) => told.push(args),
    });
    expect(results.map(({ status, code }) => code ?? status)).toEqual([
      'done',
      'done',
      'done',
      'UNKNOWN_FORMAT',
      'done',
    ]);
    expect([told.map(([done, total]) => `${done}/${total}`).join(), new Set(told.map((args) => args[2]))]).toEqual([
      '1/5,2/5,3/5,4/5,5/5',
      new Set(results),
    ]);
    expectBytes(readFileSync(results[4].output), await render(results[4].input, null, { ...options, format: 'png' }));
    const again = await renderMany([path('root/in/g00[01].nc')], (input) => path(`out/${input.slice(-7, -3)}.png`), {
      skipExisting: true,
    });
    expect(again.map(({ status }) => status)).toEqual(['skipped', 'skipped']);
  });

  test('a wrong call fails before any work, and a signal ends the work in hand', async () => {
    await expect(renderMany(path('root/in'), path('one.png'))).rejects.toEqual(
      failure('INVALID_ARGUMENT', /would both be written/),
    );
    await expect(renderMany(path('root/in'), path('{name}.png'), { job: 1 })).rejects.toEqual(
      failure('UNKNOWN_OPTION'),
    );
    const controller = new AbortController();
    const silent = await serve(undefined, () => (controller.abort(), true));
    await expect(
      renderMany(`${silent.url}/a.nc`, path('never/{name}.png'), { signal: controller.signal }),
    ).rejects.toEqual(failure('ABORTED', /after 0 of 1/));
    expect(readdirSync(path('never'))).toEqual([]);
  });

  test('a program on the command line of Node is not run again by the pool, and ends by itself', () => {
    mkdirSync(path('node_modules'));
    symlinkSync(fileURLToPath(new URL('../..', import.meta.url)), path('node_modules/idlkit'));
    const program =
      "import { renderMany } from 'idlkit'; console.log((await renderMany('root/in/g000.nc', 'e.png'))[0].status)";
    expect(
      spawnSync(process.execPath, ['--input-type=module', '-e', program], {
        cwd: path(),
        encoding: 'utf8',
        timeout: 50000,
      }),
    ).toMatchObject({ status: 0, stdout: 'done\n' });
  });

  test.skipIf(lacks('redis'))('through a queue, whose worker keeps every file of a mosaic under its root', async () => {
    const port = await freePort();
    const queued = { ...options, queue: `redis://127.0.0.1:${port}`, root: path('root'), mosaic: true, onWarning() {} };
    await startRedis(port, path());
    await startWorker(queued.queue, path('root'));
    const inputs = [0, 1].map((n) => path(`root/in/g00${n}.nc`));
    expect(await renderMany(inputs, path('root/m.png'), queued)).toMatchObject([
      { status: 'done', others: [inputs[1]] },
    ]);
    expectBytes(
      readFileSync(path('root/m.png')),
      await render(inputs, null, { ...options, mosaic: true, format: 'png' }),
    );
    symlinkSync(path('outside.nc', dayOf(0)), path('root/link.nc'));
    expect(await renderMany([inputs[0], path('root/link.nc')], path('root/n.png'), queued)).toMatchObject([
      { status: 'failed', error: expect.stringMatching(/link\.nc.*root/) },
    ]);
  });
});
