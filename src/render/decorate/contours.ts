// Labelled contours. They are traced through the warped values, so every geometry and every map has them alike.
import { isolines } from '../../../bindings/isolines.js';
import { IdlError } from '../../core/errors.js';
import type { Drawing, Line } from '../../image/drawing/drawing.js';
import type { Lease } from '../cache.js';
import type { Surface } from '../field/field.js';
import { unitsText, withUnits } from '../field/wording.js';
import { roundLogValues, roundValues, tidy } from '../paint/bands.js';
import type { ColorKey, Picture } from '../paint/paint.js';
import { warp } from '../paint/surfaces.js';
import { valueRange } from '../paint/value-range.js';
import type { View } from '../view/view.js';
import { plainLine } from './captions.js';
import { ContourLabeller, lengthsOf } from './contour-labels.js';
import { drawingOf } from './page.js';
import { numberText } from './ticks.js';

export interface ContourOptions {
  /** The values of the contours, or about how many there are to be. By default they follow `levels`, or are about ten. */
  contourLevels?: number | ArrayLike<number>;
  limit?: ArrayLike<number>;
  resolution?: 'low' | 'medium' | 'high' | 'draft';
  onWarning?: (message: string) => void;
}

const USUAL_COUNT = 12;
/** In pixels: a shorter line is a speck. */
const SHORTEST = 5;

function levelsFor({ min, max, isLog }: Pick<ColorKey, 'min' | 'max' | 'isLog'>, most: number): number[] {
  const decades = isLog ? roundLogValues(min, max, most) : [];
  return decades.length > 1 ? decades : roundValues(min, max, most).values.map(tidy);
}

/** The note says what the contours are of, if that is another variable. */
export async function contoursOf(
  shaded: Surface,
  { key, shared }: Picture,
  view: View,
  { contourLevels, limit, resolution, onWarning }: ContourOptions,
  lease: Lease,
): Promise<{ note: string; drawing(frame: number): Promise<Drawing> }> {
  const other = shaded.kind === 'spectrum' ? undefined : shaded.contour;
  const surface = other ?? shaded;
  if (surface.kind !== 'spectrum' && surface.geometry.kind === 'points')
    throw new IdlError('UNSUPPORTED', `${surface.context}: it lies at points, and contours need a grid or a mesh`);
  const ranging = other && typeof contourLevels !== 'object' ? 'all' : 'none';
  const warped = shared ?? (await warp(surface, view, { limit, resolution, isSmooth: true, ranging }, lease));
  const levels =
    typeof contourLevels === 'object'
      ? Array.from(contourLevels)
      : !other && key.edges && contourLevels === undefined
        ? key.edges
        : levelsFor(other ? await valueRange(other, warped, { onWarning }, false) : key, contourLevels ?? USUAL_COUNT);
  const [{ layout, pixels }, isSigned] = [view, levels[0] < 0 && levels[levels.length - 1] > 0];
  const [left, bottom] = layout.window;

  const drawing = async (frame: number): Promise<Drawing> => {
    const { values } = await warped.means(frame);
    const isOnData = (x: number, y: number): boolean =>
      x >= left &&
      x < left + pixels.width &&
      values[Math.floor(y - bottom) * pixels.width + Math.floor(x - left)] > -Infinity;
    const labeller = new ContourLabeller(0.8 * layout.em, isOnData);
    const lines = isolines(values, pixels.width, levels, [left + 0.5, bottom + 0.5]).map((traced, i): Line => {
      const [value, text] = [levels[i], numberText(levels[i], 9)];
      const paths = traced.flatMap((path) => {
        const lengths = lengthsOf(path);
        return lengths[lengths.length - 1] < SHORTEST ? [] : labeller.label(path, lengths, text, value);
      });
      return {
        ...plainLine('contour', paths, Math.max(1, layout.em / 16)),
        value,
        style: isSigned && value < 0 ? 2 : 0,
      };
    });
    return drawingOf(layout, { lines: lines.filter(({ paths }) => paths.length > 0), labels: labeller.labels });
  };
  if (!other) return { note: '', drawing };
  const [own, theirs] = [await other.stamps(), await shaded.stamps()].map(({ places }) => places[0]);
  const level = own !== theirs ? own : '';
  return {
    note: `Contours: ${[withUnits(other.title, unitsText(other.units)), level].filter(Boolean).join(', ')}`,
    drawing,
  };
}
