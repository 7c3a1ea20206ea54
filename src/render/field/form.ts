// Decides what kind of picture a variable makes, and which of its axes that runs along.
import { IdlError } from '../../core/errors.js';
import { textOf } from '../../formats/attributes.js';
import { coordinateAlong } from '../../geo/axis-values.js';
import type { Catalog, Entry } from '../../geo/catalog.js';
import type { Located } from '../../geo/choose-variable.js';
import { isTimeAxis } from '../../geo/roles.js';
import type { FieldChoice } from './field.js';

export interface Form {
  kind: 'map' | 'image' | 'lines' | 'spectrogram';
  /** For a plot: that along x, and then that of its lines or bins. */
  axes: number[];
}

/** Why a variable that has places is not on a map. */
export const SECTION = 'it is a section';

/** A second axis this short holds the parts of a vector. ISTP's attributes may ask for more lines. */
const MOST_LINES = { unasked: 6, asked: 24 };
const SPECTRAL = /energ|freq|wave|\b([kMG]?eV|[kMG]?Hz)\b/i;

export const isIstp = (variable: Entry): boolean => textOf(variable, 'DEPEND_0') !== '';

/** What an attribute such as LABL_PTR_1 names for an axis. ISTP counts from the slowest axis after the records. */
export function istpPointer(catalog: Catalog, variable: Entry, prefix: string, axis: number): Entry | undefined {
  const name = textOf(variable, `${prefix}_${variable.dims.length - Number(isIstp(variable)) - axis}`);
  return name ? catalog.find(name, variable) : undefined;
}

function timeAxisOf(catalog: Catalog, variable: Entry, axes: number[]): number | undefined {
  const isRecords = (axis: number): boolean => isIstp(variable) && axis === variable.dims.length - 1;
  return axes.findLast((axis) => isRecords(axis) || isTimeAxis(catalog, variable, axis));
}

function plotForm(catalog: Catalog, variable: Entry, free: number[], along: number, plot: FieldChoice['plot']): Form {
  const { dims } = variable;
  const isSpectral = (axis: number): boolean => {
    const coordinate = istpPointer(catalog, variable, 'DEPEND', axis) ?? coordinateAlong(catalog, variable, axis);
    return coordinate !== undefined && SPECTRAL.test(`${coordinate.name} ${textOf(coordinate, 'units')}`);
  };
  const others = free.filter((axis) => axis !== along).sort((a, b) => dims[b] - dims[a]);
  const second = plot === 'lines' ? others.at(-1) : (others.find(isSpectral) ?? others.at(0));
  if (second === undefined) return { kind: 'lines', axes: [along] };
  const display = textOf(variable, 'DISPLAY_TYPE').toLowerCase();
  const isLabelled = /^(time_series|stack_plot)/.test(display) || istpPointer(catalog, variable, 'LABL_PTR', second);
  const most = plot === 'lines' || isLabelled ? MOST_LINES.asked : isSpectral(second) ? 0 : MOST_LINES.unasked;
  if (plot === 'lines' && dims[second] > most) return { kind: 'lines', axes: [along] };
  const hasBins = plot ? plot === 'spectrogram' : display.startsWith('spectrogram') || dims[second] > most;
  return { kind: hasBins ? 'spectrogram' : 'lines', axes: [along, second] };
}

/** `fixed` are the axes along which one place has been picked. */
export function formOf(
  catalog: Catalog,
  { variable, location }: Located,
  fixed: Set<number>,
  plot: FieldChoice['plot'],
): Form {
  const { dims } = variable;
  const isWhole = !plot && !location.axes.some((axis) => fixed.has(axis));
  if (isWhole && !location.lack) return { kind: 'map', axes: location.axes };
  const free = [...dims.keys()].filter((axis) => dims[axis] > 1 && !fixed.has(axis));
  if (free.length === 0 || (plot === 'spectrogram' && free.length === 1))
    throw new IdlError(
      'INVALID_ARGUMENT',
      `${catalog.dataset.name}: variable ${variable.name} has ${free.length > 0 ? 'one axis left, and a spectrogram needs two' : 'one value left, which dump prints'}`,
    );
  const [time, longest] = [timeAxisOf(catalog, variable, free), free.toSorted((a, b) => dims[b] - dims[a] || b - a)];
  const hasPlotType = /^(time_series|stack_plot|spectrogram)/i.test(textOf(variable, 'DISPLAY_TYPE'));
  const isPlot = plot || free.length === 1 || (time !== undefined && (free.length === 2 || hasPlotType));
  if (isPlot) return plotForm(catalog, variable, free, time ?? longest[0], plot);
  if (isWhole && !location.axes.includes(time as number)) return { kind: 'image', axes: location.axes };
  return { kind: 'image', axes: longest.filter((axis) => axis !== time).slice(0, 2) };
}
