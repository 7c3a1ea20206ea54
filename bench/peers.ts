// The peers, at their current versions from conda-forge.
import { spawnSync } from 'node:child_process';
import { existsSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

const PACKAGES = [
  'gdal',
  'libgdal-netcdf',
  'netcdf4',
  'h5py',
  'numpy',
  'pillow',
  'pyresample',
  'libdeflate',
  'pyhdf',
  'scipy',
  'jplephem',
  'astropy-base',
  'pigz',
  'cartopy',
  'cartopy_offlinedata',
  'matplotlib-base',
];

/** A conda environment. */
export const PEERS =
  process.env['IDLKIT_PEERS'] ?? fileURLToPath(new URL('../node_modules/.cache/idlkit-peers', import.meta.url));

export const peerProgram = (name: string): string => join(PEERS, 'bin', name);

/** Makes the environment if there is none, and gives the versions in it. */
export function installPeers(): string {
  if (!existsSync(PEERS)) {
    const args = [
      'create',
      '--yes',
      '--quiet',
      '--prefix',
      PEERS,
      '--override-channels',
      '--channel',
      'conda-forge',
      'python',
      ...PACKAGES,
    ];
    if (spawnSync('micromamba', args, { stdio: 'inherit' }).status !== 0)
      return 'none, since micromamba could not install them';
  }
  const records = readdirSync(join(PEERS, 'conda-meta')).map((name) => /^(.*)-([^-]+)-[^-]+\.json$/.exec(name) ?? []);
  return PACKAGES.flatMap((wanted) =>
    records.flatMap(([, name, version]) => (name === wanted ? `${name} ${version}` : [])),
  ).join(', ');
}
