// A finished picture with contours, against cartopy's of the same.
import { execFileSync, spawnSync } from 'node:child_process';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { readPng, render, renderCache } from 'idlkit';
import { scratch } from '../data.js';
import { agree, command, compare } from '../harness.js';
import { CLI } from '../memory.js';
import { PYTHON, python } from '../python.js';

const TARGET = 10;
const LEVELS = [230, 240, 250, 260, 270, 280, 290, 300, 310, 320];

const folder = fileURLToPath(new URL('..', import.meta.url));
const [ours, theirs] = ['ours.png', 'theirs.png'].map((name) => join(scratch, name));

async function against(kind: string, words: string): Promise<void> {
  const grid = join(scratch, `${kind}.nc`);
  execFileSync(PYTHON, [join(folder, 'grids.py'), kind, grid]);
  const setup = `import sys\nsys.dont_write_bytecode = True\nsys.path.insert(0, ${JSON.stringify(folder)})\nfrom contours import draw`;
  const args = [grid, theirs, LEVELS].map((each) => JSON.stringify(each)).join();
  const peers = [];
  for (const way of ['transform_first', 'default'])
    peers.push(
      await python(`cartopy, ${way}`, {
        setup,
        run: `draw(${args}, ${way === 'default' ? 'False' : 'True'})`,
        target: TARGET,
      }),
    );
  const options = { projection: 'Robinson', levels: LEVELS, contour: true, size: [1200, 720] };
  await compare(`A ${words} field of 1440x721, from file to PNG`, () => render(grid, ours, options), peers, 5);
  using cache = renderCache();
  await compare(
    'The same with a `cache`, as in a batch',
    () => render(grid, ours, { ...options, cache }),
    peers.slice(0, 1),
    5,
  );
  const sizes = await Promise.all(
    [ours, theirs].map(async (path) => (await readPng(path)).image.dims.slice(-2).join()),
  );
  agree('the size', sizes[0] === sizes[1]);
  const flags = ['--projection', 'Robinson', '--levels', LEVELS.join(), '--contour', '--size', '1200x720'];
  await compare(
    'The same as a whole command',
    command('idlkit', process.execPath, [CLI, 'render', grid, '-o', ours, ...flags]),
    [command('cartopy, transform_first', PYTHON, [join(folder, 'contours.py'), grid, theirs, LEVELS.join()], TARGET)],
    5,
  );
}

export async function run(): Promise<void> {
  if (spawnSync(PYTHON, ['-c', 'import netCDF4, cartopy']).status !== 0)
    return console.log('contours: skipped, since the peers are absent');
  await against('smooth', 'smooth');
  await against('weather', 'weather-like');
}
