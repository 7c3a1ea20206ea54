// Copies a data set into a new file of some format, a piece at a time.
import { product } from '../core/array.js';
import type { Flag } from '../core/options.js';
import { splitSlab, wholeSlab } from '../core/slab.js';
import type { Target } from '../io/sink.js';
import { onceEach } from '../io/warnings.js';
import { type Adapted, adaptAttributes, adaptVariable } from './adapt.js';
import type { Attributes, OutputFormat, PlannedVariable, StoredVariable } from './contents.js';
import type { Dataset } from './dataset.js';
import { hdf4Output } from './hdf4/output.js';

/** Says which of CDF's time types a variable had, where the format has none. */
const TIME_TYPE = 'CDF_TYPE';
const PIECE_VALUES = 2 ** 21;

function planned(stored: StoredVariable, output: OutputFormat, warn: (message: string) => void): PlannedVariable {
  const { name, type, dims, attributes, details = {}, unlimitedAxes = [] } = stored;
  if (stored.problem) throw stored.problem;
  const { [TIME_TYPE]: timeType, ...others } = attributes;
  const isTime = stored.timeTexts !== undefined && !output.keepsTimes;
  if (isTime)
    warn(`variable ${name} keeps its numbers, and the attribute ${TIME_TYPE} says that they are ${details['cdfType']}`);
  const regainsTime = output.keepsTimes && /^CDF_(EPOCH|EPOCH16|TIME_TT2000)$/.test(String(timeType));
  if (stored.subtractsOffset && output !== hdf4Output && Number(attributes['add_offset']?.[0])) {
    warn(`variable ${name} keeps HDF4's add_offset, which is subtracted before the scale_factor is applied`);
  }
  return {
    ...{ name, type, dims, unlimitedAxes },
    dimNames: dims.map(
      (length, axis) => stored.dimNames[axis] || `${unlimitedAxes.includes(axis) ? 'record' : 'dim'}${length}`,
    ),
    attributes: adaptAttributes(
      regainsTime ? others : isTime ? { ...attributes, [TIME_TYPE]: String(details['cdfType']) } : attributes,
      output.lacks,
      warn,
    ),
    details: regainsTime ? { ...details, cdfType: timeType } : details,
  };
}

/** With those of HDF4's Vdatas and Vgroups, which have no other place. */
function globalAttributes({ attributes, details }: Dataset, warn: (message: string) => void): Attributes {
  const { vdatas = [], vgroups = [] } = details as Record<
    string,
    { name: string; attributes: Attributes }[] | undefined
  >;
  if (vgroups.length > 0) warn(`its ${vgroups.length} Vgroups are left out, but for their attributes`);
  const owned = [
    ...vdatas.map((each) => ['vdata', each] as const),
    ...vgroups.map((each) => ['vgroup', each] as const),
  ];
  return {
    ...attributes,
    ...Object.fromEntries(
      owned.flatMap(([kind, owner]) =>
        Object.entries(owner.attributes).map(([name, value]) => [`${kind}/${owner.name}/${name}`, value]),
      ),
    ),
  };
}

export async function rewrite(
  dataset: Dataset,
  target: Target,
  output: OutputFormat,
  options: { variables?: readonly string[]; compress?: Flag; onWarning(message: string): void },
): Promise<Uint8Array | undefined> {
  const { onWarning } = options;
  for (const warning of dataset.warnings) onWarning(warning);
  const warn = onceEach((message) => onWarning(`${dataset.name}: ${message}`));
  for (const what of options.variables ? [] : dataset.omitted) warn(`left out: ${what}`);
  const sources = [...new Set(options.variables ?? dataset.variables.map(({ name }) => name))].map((name) =>
    dataset.stored(name),
  );
  const adapted: Adapted[] = [];
  for (const stored of sources)
    adapted.push(
      await adaptVariable(
        dataset,
        planned(stored, output, warn),
        output.lacks,
        output.keepsTimes && stored.timeTexts ? () => undefined : warn,
      ),
    );
  const attributes = adaptAttributes(globalAttributes(dataset, warn), output.lacks, warn);
  const writer = await output.create(target, {
    attributes,
    variables: adapted.map(({ variable }) => variable),
    details: dataset.details,
    compress: Boolean(options.compress),
    warn,
  });
  try {
    for (const [index, { name, type, dims }] of sources.entries()) {
      const wholeAxes = Math.max(type === 'char' ? 1 : 0, output.needsWholeRecords ? dims.length - 1 : 0);
      for (const piece of product(dims) > 0 ? splitSlab(wholeSlab(dims), PIECE_VALUES, wholeAxes) : []) {
        await writer.write(index, ...adapted[index].adapt(piece, (await dataset.read(name, piece)).data));
      }
    }
    return await writer.finish();
  } catch (error) {
    await writer.abort();
    throw error;
  }
}
