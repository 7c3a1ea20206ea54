import { type AnyArray, type NumericInput, isIdlArray, toFloat64, toRealArray } from '../../core/array.js';
import { invalid } from '../../core/errors.js';
import { ANYTHING, type Rules, TEXT, checkOptions } from '../../core/options.js';
import { isFloatType, typeOf } from '../../core/types.js';
import { FloatRoom } from '../../../bindings/float-room.js';
import { unpackInto } from '../../../bindings/unpack.js';
import { type Field, type FieldChoice, keepingLast } from './field.js';

/** Values in memory, to draw in place of a file. */
export interface Grid {
  /** [lon, lat], or [lon, lat, frames]. NaN is missing. */
  values: AnyArray;
  /** The centres of the cells, in degrees. */
  lon: NumericInput;
  lat: NumericInput;
  title?: string;
  units?: string;
}

const GRID_RULES: Rules<Grid> = { values: ANYTHING, lon: ANYTHING, lat: ANYTHING, title: TEXT, units: TEXT };

export function isGrid(source: unknown): source is Grid {
  return typeof source === 'object' && source !== null && 'values' in source && isIdlArray(source.values);
}

export function fieldOfGrid(grid: Grid, choice: FieldChoice): Field {
  const { index = 0, animate } = choice;
  const named =
    (['select', 'vectors', 'plot'] as const).find((name) => choice[name]) ??
    (typeof choice.contour === 'string' && 'contour');
  if (named)
    throw invalid('render', named, 'left out for a grid in memory, which has no other variables', choice[named]);
  checkOptions('render: the grid', grid, GRID_RULES);
  const { data, dims } = toRealArray('render', 'values', grid.values);
  const [lon, lat] = (['lon', 'lat'] as const).map((name) => toFloat64(toRealArray('render', name, grid[name]).data));
  const [width, height, frames = 1] = dims;
  if (width !== lon.length || height !== lat.length || dims.length > 3 || frames === 0) {
    throw invalid(
      'render',
      'the dims of values',
      `[${lon.length}, ${lat.length}] like lon and lat, and perhaps frames`,
      dims,
    );
  }
  if (typeof index !== 'number' || index >= frames || index < -frames)
    throw invalid('render', 'index', `a number below ${frames}`, index);
  const [room, type] = [
    new FloatRoom(),
    typeOf(data) === 'float32' || data.BYTES_PER_ELEMENT <= 2 ? 'float32' : 'float64',
  ] as const;
  return {
    kind: 'field',
    context: 'render',
    title: grid.title ?? '',
    units: grid.units ?? '',
    // The caller may change its arrays while a cache holds these.
    geometry: {
      kind: 'grid',
      axes: [0, 1],
      dims: [width, height],
      x: { centers: lon.slice() },
      y: { centers: lat.slice() },
    },
    isDiscrete: !isFloatType(typeOf(data)),
    frameCount: animate ? frames : 1,
    extraAxes: [],
    dispose: () => room.dispose(),
    stamps: async () => ({
      places: animate ? Array.from({ length: frames }, (_, i) => `${i + 1} of ${frames}`) : [''],
    }),
    read: keepingLast(async (frame) => {
      const [first, values] = [
        (animate ? frame : (index + frames) % frames) * width * height,
        room.array(type, width * height),
      ];
      unpackInto(data.subarray(first, first + values.length), values, {
        scale: 1,
        offset: 0,
        fills: [],
        least: -Infinity,
        most: Infinity,
      });
      return { data: values, dims: [width, height] };
    }),
  };
}
