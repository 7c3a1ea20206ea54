import { type GeoBox, type ProjectionSpec, RADIANS } from '../../../bindings/projection.js';
import { type Rules, check, checkOptions } from '../../core/options.js';
import { COLOR, type Drawing, type Fill, type Path } from '../../image/drawing/drawing.js';
import { type Layer, type Outline, type Resolution, loadLayer, overlaps, stretchesIn } from '../lines/atlas.js';
import { CONTINENTS_RULES, type ContinentsOptions } from '../decoration-options.js';
import { boxOfLimit, intersection } from '../geo-box.js';
import { hatching } from '../lines/hatching.js';
import { projectLines, projectPolygons } from '../lines/project.js';
import { PLACEMENT_RULES, type PlacementOptions, Sketch, type ViewAndOptions, splitViewAndOptions } from '../sketch.js';
import { unitsPerPixel } from '../view.js';

/** The options of `mapContinents`. */
export type MapContinentsOptions = ContinentsOptions & PlacementOptions;

const RULES: Rules<MapContinentsOptions> = { ...CONTINENTS_RULES, ...PLACEMENT_RULES };

/** A scale serves until a degree takes this many pixels. */
const MOST_PIXELS_A_DEGREE = { low: 6.5, medium: 30 };
/** In pixels. Outlines have many vertices, so a stretch this short is not examined. */
const SHORTEST = 2;

const KINDS: Partial<Record<Layer, string>> = {
  land: 'coast',
  lakes: 'lake',
  borders: 'border',
  rivers: 'river',
  states: 'state',
};

export function resolutionFor({ map, pixelSize }: Sketch): Resolution {
  const [xx, xy, , yx, yy] = map.toPlane;
  const pixelsADegree = (Math.sqrt(Math.abs(xx * yy - xy * yx)) * RADIANS) / pixelSize;
  return pixelsADegree <= MOST_PIXELS_A_DEGREE.low
    ? 'low'
    : pixelsADegree <= MOST_PIXELS_A_DEGREE.medium
      ? 'medium'
      : 'high';
}

/** Projects outlines into one sketch. */
export class Outliner {
  readonly #sketch: Sketch;
  readonly #map: ProjectionSpec;
  readonly #region: GeoBox;
  readonly #resolution: Resolution;

  constructor(sketch: Sketch, limit: GeoBox | undefined, resolution: Resolution) {
    this.#sketch = sketch;
    this.#map = limit ? { ...sketch.map, limit } : sketch.map;
    this.#region = sketch.reach();
    this.#resolution = resolution;
  }

  async shown(layer: Layer): Promise<Outline[]> {
    return (await loadLayer(layer, this.#resolution)).filter(({ bounds }) => overlaps(bounds, this.#region));
  }

  lines(outlines: Outline[]): Path[] {
    const { precision, pixelSize } = this.#sketch;
    const stretches = outlines.flatMap(({ paths }) => paths.flatMap((path) => stretchesIn(path, this.#region)));
    return this.#sketch.toPaths(
      projectLines(this.#map, stretches, { ...precision, shortest: SHORTEST * pixelSize }).flat(),
    );
  }

  rings(outlines: Outline[]): Path[] {
    const { precision, pixelSize } = this.#sketch;
    const polygons = projectPolygons(
      this.#map,
      outlines.map(({ paths }) => paths),
      { ...precision, shortest: SHORTEST * pixelSize },
    );
    return polygons.flatMap((rings) => this.#sketch.toPaths(rings, true));
  }
}

async function fillsOf(
  outliner: Outliner,
  { countries, coasts, color = 'foreground', fillColor = color }: ContinentsOptions,
): Promise<Fill[]> {
  const colorOf = (name: string, index: number): Fill['color'] => {
    const chosen = typeof fillColor === 'function' ? fillColor(name, index) : fillColor;
    check('mapContinents', "fillColor's result", chosen, COLOR);
    return chosen;
  };
  if (!countries) {
    const outlines = [...(await outliner.shown('land')), ...(coasts ? await outliner.shown('lakes') : [])];
    return [{ kind: 'land', color: colorOf('', 0), rings: outliner.rings(outlines) }];
  }
  const outlines = await outliner.shown('countries');
  return [...new Set(outlines.map(({ name = '' }) => name))].map((name, index) => ({
    kind: 'country',
    name,
    color: colorOf(name, index),
    rings: outliner.rings(outlines.filter((outline) => outline.name === name)),
  }));
}

/** MAP_CONTINENTS: coasts, borders and rivers from Natural Earth, for `drawOnImage` or `drawingToSvg`. */
export async function mapContinents(...args: ViewAndOptions<MapContinentsOptions>): Promise<Drawing> {
  const [view, options] = splitViewAndOptions(args);
  checkOptions('mapContinents', options, RULES);
  const sketch = new Sketch('mapContinents', view, options);
  const {
    coasts,
    countries,
    rivers,
    usa,
    fillContinents,
    color = 'foreground',
    mlinestyle = 0,
    mlinethick = 1,
  } = options;
  const asked = options.limit && boxOfLimit('mapContinents', options.limit);
  const limit = asked && sketch.map.limit ? intersection(asked, sketch.map.limit) : asked;
  if (asked && !limit) return sketch.finish();
  const outliner = new Outliner(sketch, limit, options.resolution ?? (options.hires ? 'high' : resolutionFor(sketch)));
  const { fills, lines } = sketch.drawing;
  for (const fill of fillContinents ? await fillsOf(outliner, options) : []) {
    const spacing = Math.max(1, ((options.spacing ?? 0.5) * sketch.view.pixelsPerCm) / unitsPerPixel(sketch.view));
    if (fillContinents !== 2) fills.push(fill);
    else
      lines.push({
        kind: 'hatching',
        color: fill.color,
        thick: 1,
        style: 0,
        paths: hatching(fill.rings, options.orientation ?? 0, spacing),
      });
  }
  const { continents = !(countries || rivers || usa || fillContinents) } = options;
  const wanted = { land: continents || coasts, lakes: coasts, borders: countries, rivers, states: usa };
  for (const layer of (Object.keys(wanted) as (keyof typeof wanted)[]).filter((name) => wanted[name])) {
    const paths = outliner.lines(await outliner.shown(layer));
    lines.push({ kind: KINDS[layer] ?? layer, color, thick: mlinethick, style: mlinestyle, paths });
  }
  return sketch.finish();
}
