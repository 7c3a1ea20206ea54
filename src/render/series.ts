import { IdlError, invalid } from '../core/errors.js';
import { isRealType } from '../core/types.js';
import { textOf } from '../formats/attributes.js';
import { Dataset } from '../formats/dataset.js';
import { catalogOf } from '../geo/catalog.js';
import { chooseFrames } from '../geo/frames.js';
import { asDrawn } from './field/of-dataset.js';
import { chartOf, valuesFor } from './field/plots.js';
import { withUnits } from './field/wording.js';

/** What `readSeries` gives. */
export interface Series {
  /** The coordinate, or else the indices. With `isTime`, milliseconds of UTC from 1970. */
  x: Float64Array;
  isTime: boolean;
  xLabel: string;
  /** One for a list, and else one for each value of the shorter axis. What is missing is NaN. */
  lines: Float64Array[];
  /** For each line, from LABL_PTR or the coordinate of the shorter axis. */
  labels: string[];
  units: string;
}

export async function readSeries(dataset: Dataset, name: string): Promise<Series> {
  if (!(dataset instanceof Dataset)) throw invalid('readSeries', 'the data set', 'one from openDataset', dataset);
  const { dims, type } = dataset.stored(name);
  if (!isRealType(type) || dims.length === 0 || dims.filter((length) => length > 1).length > 2)
    throw new IdlError(
      'UNSUPPORTED',
      `${dataset.name}: variable ${name} is ${type} [${dims.join(', ')}], and no list or table of numbers`,
    );
  const catalog = await catalogOf(dataset);
  const variable = asDrawn(catalog, catalog.named(name), {});
  // An axis of length 0 is the one that awaits its records, however long the others are.
  const along = dims.lastIndexOf(dims.includes(0) ? 0 : Math.max(...dims));
  const axes = [along, ...[...dims.keys()].filter((axis) => axis !== along && dims[axis] > 1 && dims[along] > 0)];
  const slice = { catalog, variable, frames: chooseFrames(catalog, variable, axes, {}), axes, picks: new Map() };
  const [{ x, lines, units }, coordinate] = [await chartOf(slice), await valuesFor(slice, along)];
  const found = {
    lines: dims.includes(0) ? [] : lines.map(({ values }) => values),
    labels: dims.includes(0) ? [] : lines.map(({ label }) => label),
    units,
  };
  if (/standard|gregorian/.test(x.scale) && !coordinate?.isMonthly)
    return { x: x.values.map((seconds) => Math.round(1e6 * seconds) / 1000), isTime: true, xLabel: 'UTC', ...found };
  if (!coordinate || !isRealType(coordinate.variable.type))
    return { x: x.values.map((_, i) => i), isTime: false, xLabel: 'index', ...found };
  // The times of a model's own calendar are no dates of the real one, so they stay numbers.
  const numbers = (await catalog.coordinates(coordinate.variable, { count: [dims[along]] }, 'float64')) as Float64Array;
  return {
    x: numbers,
    isTime: false,
    xLabel: withUnits(coordinate.variable.name, textOf(coordinate.variable, 'units')),
    ...found,
  };
}
