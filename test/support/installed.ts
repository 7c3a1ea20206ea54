import { execFile } from 'node:child_process';
import { mkdirSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { promisify } from 'node:util';

/** Installs the packed package in an empty project, `app`, in a scratch folder. */
export async function installPackage(path) {
  mkdirSync(path('app'));
  path('app/package.json', '{ "private": true, "type": "module" }');
  const npm = async (cwd, ...args) => (await promisify(execFile)('npm', [...args, '--silent'], { cwd })).stdout.trim();
  const tarball = await npm(
    fileURLToPath(new URL('../..', import.meta.url)),
    'pack',
    '--ignore-scripts',
    '--pack-destination',
    path(),
  );
  await npm(path('app'), 'install', '--prefer-offline', '--no-audit', '--no-fund', path(tarball));
}
