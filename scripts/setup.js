// Installs and builds whatever is missing or stale. Plain JavaScript, since it runs before anything is installed.
import { spawnSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { existsSync, readFileSync, readdirSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

const root = fileURLToPath(new URL('..', import.meta.url));
const BUILD_INPUTS = [
  'assembly',
  'bindings',
  'scripts',
  'src',
  'viewer',
  'examples/geoid.ts',
  'wasm-build',
  'asconfig.json',
  'tsconfig.json',
];

function digest(paths) {
  const hash = createHash('sha256');
  const visit = (path) => {
    if (!existsSync(path) || path === join(root, 'wasm-build', 'generated')) return;
    if (statSync(path).isDirectory()) for (const entry of readdirSync(path).sort()) visit(join(path, entry));
    else hash.update(path.slice(root.length)).update(readFileSync(path));
  };
  for (const path of paths) visit(join(root, path));
  return hash.digest('hex');
}

/** Runs a command unless its inputs are as they were when it last succeeded. Its output goes to standard error. */
function runIfStale({ stamp, inputs, outputs = [], message, command }) {
  const stampPath = join(root, stamp);
  const current = digest(inputs);
  const complete = [stamp, ...outputs].every((path) => existsSync(join(root, path)));
  if (complete && readFileSync(stampPath, 'utf8') === current) return;
  if (command) {
    console.error(message);
    const { status } = spawnSync(command, { cwd: root, shell: true, stdio: ['ignore', 2, 2] });
    if (status !== 0) process.exit(status ?? 1);
  }
  writeFileSync(stampPath, current);
}

// npm runs `prepare` once it has installed everything itself; `npm pack` on a bare clone has not.
const installedByNpm = process.env.npm_lifecycle_event === 'prepare' && existsSync(join(root, 'node_modules', 'tsx'));
runIfStale({
  stamp: 'node_modules/.idlkit-stamp',
  inputs: ['package-lock.json'],
  message: 'Installing dependencies...',
  command: installedByNpm ? undefined : 'npm ci --include=dev --ignore-scripts --no-audit --no-fund --no-dry-run',
});
runIfStale({
  stamp: 'dist/.stamp',
  inputs: [...BUILD_INPUTS, 'package-lock.json'],
  outputs: ['wasm-build/generated/kernels.ts'],
  message: 'Building idlkit...',
  command: 'node node_modules/tsx/dist/cli.mjs scripts/build.ts',
});
