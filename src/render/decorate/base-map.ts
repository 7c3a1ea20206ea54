// What is drawn over every field on one map: coasts, the graticule with its labels, and the map's edge.
import type { Points } from '../../../bindings/projection.js';
import type { Flag } from '../../core/options.js';
import { type Drawing, FONT_SIZE, type Path, pathOf } from '../../image/drawing/drawing.js';
import { usualLongitude } from '../../map/lines/graticule.js';
import { projectOutline } from '../../map/lines/project.js';
import { Outliner, mapContinents, resolutionFor } from '../../map/routines/map-continents.js';
import { traceGraticule } from '../../map/routines/map-grid.js';
import { Sketch } from '../../map/sketch.js';
import { type MapView, SCREEN_PIXELS_PER_CM } from '../../map/view.js';
import { plainLine } from './captions.js';
import { graticuleLabels } from './edge-labels.js';
import type { Layout } from '../view/layout.js';
import type { MapChoice } from '../view/map-choice.js';

export interface LineOptions {
  /** The first two are on by default. */
  coasts?: Flag;
  graticule?: Flag;
  countries?: Flag;
  /** The borders of states and provinces in the United States, Canada, Brazil and Australia, with those of the countries. */
  states?: Flag;
  /** Of the coasts and countries; by default it suits the scale. `draft` is a step coarser than that, and faster. */
  resolution?: 'low' | 'medium' | 'high' | 'draft';
}

/** Steps that divide a whole turn, largest first. */
const STEPS = [60, 30, 20, 10, 5, 2, 1];
/** In ems: about the least room between two lines. */
const LINE_SPACING = 4.6;

function stepFor(span: number, pixels: number, em: number): number {
  const least = Math.max(span / 12, (span * LINE_SPACING * em) / pixels);
  let scale = 1;
  while (least * scale <= 0.5 && scale < 1e9) scale *= 10;
  return (STEPS.findLast((step) => step >= least * scale) ?? 90) / scale;
}

function compassDegrees(degrees: number, [negative, positive]: string): string {
  const size = Number(Math.abs(degrees).toFixed(8));
  return `${size}°${size % 180 === 0 ? '' : degrees < 0 ? negative : positive}`;
}

/** The parts of the window's sides that have the map next to them. */
function frameOf(sketch: Sketch): Path[] {
  const { window } = sketch;
  return window.flatMap((edge, side) => {
    const [start, end] = side % 2 === 0 ? [window[1], window[3]] : [window[0], window[2]];
    const along = new Float64Array(end - start).map((_, i) => start + i + 0.5);
    const within = along.map(() => edge + (side < 2 ? 1e-4 : -1e-4));
    const [lon] = sketch.placesOf((side % 2 === 0 ? [within, along] : [along, within]) as Points);
    const isOnMap = (i: number): boolean => i >= 0 && i < lon.length && !Number.isNaN(lon[i]);
    const changes: number[] = [];
    for (let i = 0; i <= lon.length; i++) if (isOnMap(i) !== isOnMap(i - 1)) changes.push(i);
    const point = (i: number): [number, number] => (side % 2 === 0 ? [edge, start + i] : [start + i, edge]);
    return changes.flatMap((change, i) =>
      i % 2 && change - changes[i - 1] > 2 ? [pathOf(point(changes[i - 1]), point(change))] : [],
    );
  });
}

function drawGraticule(sketch: Sketch, { window, em, hasMargins }: Layout, isPolar: boolean): void {
  const { west, south, east, north } = sketch.region();
  const [londel, latdel] = [
    stepFor(east - west, window[2] - window[0], em),
    stepFor(north - south, 1.3 * (window[3] - window[1]), em),
  ];
  // A whole hemisphere looks best with the same step each way.
  const isGlobal = east - west >= 360 && north - south > 120;
  const steps = isGlobal
    ? { londel: londel <= 60 && sketch.map.clip.radius ? 30 : londel, latdel: 30 }
    : { londel, latdel };
  const families = traceGraticule(sketch, {
    ...steps,
    label: true,
    glinestyle: 0,
    glinethick: Math.max(1, em / 20),
    charsize: em / FONT_SIZE,
  });
  for (const [axis, members] of families.entries()) {
    for (const { line, label } of members) {
      const value = line.value as number;
      if (label) label.text = axis === 0 ? compassDegrees(usualLongitude(value), 'WE') : compassDegrees(value, 'SN');
      sketch.drawing.lines.push(line);
    }
  }
  if (hasMargins) sketch.drawing.labels.push(...graticuleLabels(sketch, families, isPolar));
}

function mapViewOf({ structure, uvBox }: MapChoice, { width, height, window }: Layout): MapView {
  return {
    ...{ mapStructure: structure, size: [width, height], window, uvBox, center: [0, 0] },
    ...{ pixelsPerCm: SCREEN_PIXELS_PER_CM, scalable: false, decorations: {} },
  };
}

/** With `isPale` the coasts stand back, so that contours and arrows are told from them. */
export async function baseMap(
  choice: MapChoice,
  layout: Layout,
  options: LineOptions,
  isPale: boolean,
): Promise<Drawing[]> {
  const { coasts = true, states, graticule = true } = options;
  const [countries, { isPolar }, { em }] = [options.countries || states, choice, layout];
  const view = mapViewOf(choice, layout);
  const sketch = new Sketch('render', view, {});
  if (graticule) drawGraticule(sketch, layout, isPolar);
  const thick = Math.max(1, em / 16);
  const paths = [...sketch.toPaths(projectOutline(sketch.map, sketch.precision)), ...frameOf(sketch)];
  sketch.drawing.lines.push({ kind: 'horizon', color: 'foreground', thick, style: 0, paths });
  const coarser = resolutionFor(sketch) === 'high' ? 'medium' : 'low';
  const resolution = options.resolution === 'draft' ? coarser : options.resolution;
  const outlines =
    coasts || countries
      ? [await mapContinents(view, { coasts, countries, resolution, mlinethick: Math.min(100, thick) })]
      : [];
  for (const line of isPale ? outlines.flatMap(({ lines }) => lines) : [])
    if (line.kind !== 'border') line.kind = 'pale-coast';
  if (states) {
    // The coarsest scale has only those of the United States.
    const outliner = new Outliner(sketch, undefined, 'medium');
    const borders = outliner.lines(await outliner.shown('provinces'));
    sketch.drawing.lines.push(plainLine('state', borders, thick));
  }
  return [...outlines, sketch.finish()];
}
