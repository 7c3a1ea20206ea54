import { MAX_BYTES_RULE } from '../compress/in-memory.js';
import { IdlError, describe } from '../core/errors.js';
import { CALLBACK, FLAG, type Flag, type Rules, TEXT, checkOptions, listOf, oneOf } from '../core/options.js';
import { cdfOutput } from '../formats/cdf/output.js';
import type { OutputFormat } from '../formats/contents.js';
import { type Dataset, withDataset } from '../formats/dataset.js';
import { hdf4Output } from '../formats/hdf4/output.js';
import { classicOutput, netcdf4Output } from '../formats/netcdf/output.js';
import { rewrite } from '../formats/rewrite.js';
import { saveOutput } from '../formats/save/output.js';
import { type Target, type Written, refuseInputs } from '../io/sink.js';
import type { Source } from '../io/source.js';
import { refuseExisting } from '../io/store.js';
import { logWarning } from '../io/warnings.js';
import { SUBSET_RULES, type SubsetOptions, isSubset } from './options.js';

const OUTPUTS = {
  netcdf3: [/\.nc$/i, classicOutput],
  netcdf4: [/\.nc4$/i, netcdf4Output],
  hdf4: [/\.(hdf4?|h4)$/i, hdf4Output],
  cdf: [/\.cdf$/i, cdfOutput],
  sav: [/\.sav$/i, saveOutput],
} satisfies Record<string, [RegExp, OutputFormat]>;

/** The options of `convert`. */
export interface ConvertOptions extends SubsetOptions {
  /** By default the target's ending picks it: .nc, .nc4, .hdf, .cdf or .sav. */
  format?: keyof typeof OUTPUTS;
  /** The variables to take; by default all. A subset also takes their coordinates. */
  variables?: readonly string[];
  compress?: Flag;
  /** Allows an existing file to be replaced. */
  overwrite?: Flag;
  /** The most that a compressed source may hold; 2 GiB by default. */
  maxBytes?: number;
  /** Told of each thing that the target cannot hold as it is. By default they go to standard error or the console. */
  onWarning?: (message: string) => void;
}

const RULES: Rules<ConvertOptions> = {
  ...SUBSET_RULES,
  format: oneOf(...Object.keys(OUTPUTS)),
  variables: listOf(TEXT),
  compress: FLAG,
  overwrite: FLAG,
  maxBytes: MAX_BYTES_RULE,
  onWarning: CALLBACK,
};

/** Throws for all that is wrong with a call whatever the file. */
export function outputFor(target: Target, options: ConvertOptions): OutputFormat {
  checkOptions('convert', options, RULES);
  const row = options.format
    ? OUTPUTS[options.format]
    : Object.values(OUTPUTS).find(([ending]) => ending.test(String(target)));
  if (row) return row[1];
  throw new IdlError(
    'INVALID_ARGUMENT',
    `convert: the output's name must end in .nc, .nc4, .hdf, .cdf or .sav unless a format is given; found ${describe(target && String(target))}`,
  );
}

export async function convert<Where extends Target>(
  source: Source | Dataset,
  target: Where,
  options: ConvertOptions = {},
): Promise<Written<Where>> {
  const output = outputFor(target, options);
  if (!options.overwrite) refuseExisting(target, 'overwrite');
  const write = async (dataset: Dataset): Promise<Uint8Array | undefined> => {
    refuseInputs(target, [dataset.identity]);
    const part = isSubset(options) ? await (await import('./subset.js')).subsetOf(dataset, options) : undefined;
    const variables = options.variables && (part?.variables.map(({ name }) => name) ?? options.variables);
    return rewrite(part ?? dataset, target, output, {
      ...options,
      variables,
      onWarning: options.onWarning ?? logWarning,
    });
  };
  return (await withDataset(source, write, options.maxBytes)) as Written<Where>;
}
