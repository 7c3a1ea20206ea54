import js from '@eslint/js';
import globals from 'globals';
import typescript from 'typescript-eslint';
import { noImportCircles } from './scripts/no-import-circles.js';

/** Those above the domains, from the top. */
const LAYERS = ['cli', 'batch', 'render', 'extract', 'geo'];
const DOMAINS = ['array', 'compress', 'image', 'map', 'astro', 'lang', 'terminal', 'formats'];
const FORMATS = ['binary', 'netcdf', 'hdf5', 'hdf4', 'cdf', 'save', 'fits'];

const NO_NODE = { regex: '^node:|/node/', message: 'Only src/node and src/cli may use Node; go through #platform.' };
const NO_KERNELS = { regex: '/assembly/|/wasm-build/', message: 'Only bindings/ may reach the kernels.' };
const NO_ADDRESSES = {
  regex: '/bindings/(instance|memory|tiles)\\.js$',
  message: 'Only bindings/ may know an address.',
};
const upward = (folders) => ({
  regex: `/(${folders.join('|')})/`,
  message:
    'Imports run one way: cli, batch, render, extract, geo, the domains, io, core and bindings, assembly. No format imports another.',
});

const forbid = (files, ...patterns) => ({ files, rules: { 'no-restricted-imports': ['error', { patterns }] } });
const library = (folder, above) => forbid([`src/${folder}/**`], NO_NODE, NO_KERNELS, NO_ADDRESSES, upward(above));

export default typescript.config(
  { ignores: ['dist/', 'wasm-build/generated/', 'output/'] },
  js.configs.recommended,
  typescript.configs.recommended,
  { languageOptions: { globals: { ...globals.node, ...globals.browser } } },
  {
    files: ['**/*.ts'],
    ignores: ['test/**'],
    rules: { '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }] },
  },
  {
    plugins: { local: { rules: { 'no-import-circles': noImportCircles } } },
    rules: { 'local/no-import-circles': 'error' },
  },
  // AssemblyScript has 64-bit integer literals.
  { files: ['assembly/**'], rules: { 'no-loss-of-precision': 'off' } },
  forbid(['assembly/**'], upward(['src', 'bindings'])),
  forbid(['bindings/**'], NO_NODE, upward([...LAYERS, ...DOMAINS].map((folder) => `src/${folder}`))),
  library('core', [...LAYERS, ...DOMAINS, 'io']),
  library('io', [...LAYERS, ...DOMAINS]),
  ...DOMAINS.map((domain) => library(domain, LAYERS)),
  // netCDF-4 is a convention over HDF5.
  ...FORMATS.map((format) =>
    library(`formats/${format}`, [
      ...LAYERS,
      ...FORMATS.filter((other) => other !== format && `${format} ${other}` !== 'netcdf hdf5'),
    ]),
  ),
  library('geo', LAYERS.slice(0, 4)),
  library('extract', LAYERS.slice(0, 3)),
  library('render', LAYERS.slice(0, 2)),
  forbid(['src/batch/**'], { ...NO_NODE, regex: '^node:' }, NO_KERNELS, NO_ADDRESSES, upward(['cli'])),
  forbid(['src/node/**'], NO_KERNELS, upward(LAYERS)),
  forbid(['src/cli/**'], NO_KERNELS, NO_ADDRESSES),
);
