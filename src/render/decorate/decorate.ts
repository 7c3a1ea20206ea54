// The fourth step: sets the painted data on its page, with lines, a colour bar and a title.
import type { Flag } from '../../core/options.js';
import type { Drawing } from '../../image/drawing/drawing.js';
import { type Lease, frozen } from '../cache.js';
import type { Captions, FieldChoice, Surface } from '../field/field.js';
import { SECTION } from '../field/form.js';
import { subtitlesOf } from '../field/stamps.js';
import { unitsText, withUnits } from '../field/wording.js';
import type { Picture } from '../paint/paint.js';
import type { Layout } from '../view/layout.js';
import type { View } from '../view/view.js';
import { type LineOptions, baseMap } from './base-map.js';
import { fitted, plainLabel, titleSheet } from './captions.js';
import { colorBar, legend } from './color-bar.js';
import type { ContourOptions } from './contours.js';
import { imageAxesDrawing } from './image-axes.js';
import { type Page, type Sheet, drawingOf, wholeSheet } from './page.js';
import type { VectorOptions } from './vectors.js';

export interface DecorationOptions extends LineOptions, ContourOptions, VectorOptions, Pick<FieldChoice, 'contour'> {
  /** By default the variable's long name, over its time and level. An empty title leaves out both. */
  title?: string;
  /** Under the colour bar; by default the variable's own. */
  units?: string;
  bare?: Flag;
}

function linesOf({ choice, frame, layout }: View, options: LineOptions, isPale: boolean, lease: Lease): Promise<Sheet> {
  const { coasts, countries, states, graticule, resolution } = options;
  return lease.keep(
    'lines',
    [frozen(coasts, countries, states, graticule, resolution, isPale), choice, frame, layout],
    async () =>
      wholeSheet(layout, choice ? await baseMap(choice, layout, options, isPale) : [imageAxesDrawing(frame, layout)]),
  );
}

/** Gives the title of each frame. */
export async function titlesOf(
  subject: Captions,
  layout: Layout,
  { title }: DecorationOptions,
  remark = '',
): Promise<(frame: number) => Sheet[]> {
  if (!layout.hasMargins || title === '') return () => [];
  const subtitles = subtitlesOf(await subject.stamps());
  return (frame) => [titleSheet(layout, title ?? subject.title, [subtitles[frame], remark].filter(Boolean).join('; '))];
}

/** The contours and arrows of each frame, and what tells of them. */
async function marksOf(
  data: Picture,
  surface: Surface,
  view: View,
  options: DecorationOptions,
  lease: Lease,
): Promise<{ notes: Drawing[]; sheets(frame: number): Promise<Sheet[]> }> {
  const { layout } = view;
  const contours = options.contour
    ? await (await import('./contours.js')).contoursOf(surface, data, view, options, lease)
    : undefined;
  const vectors =
    surface.kind !== 'spectrum' && surface.vectors
      ? await (await import('./vectors.js')).vectorsOf(surface, view, options, lease)
      : undefined;
  const notes = vectors?.key ? [vectors.key] : [];
  if (contours?.note && layout.notes !== undefined) {
    const left = Math.max(layout.em, Math.min(layout.window[0], layout.width / 2 - 17 * layout.em));
    const label = { ...plainLabel(contours.note, left, layout.notes, 0.9 * layout.em), align: 0 };
    notes.push(drawingOf(layout, { labels: [fitted(label, (vectors?.keyLeft ?? layout.width) - layout.em - left)] }));
  }
  const sheets = async (frame: number): Promise<Sheet[]> => {
    const drawings = [vectors?.drawing(frame), await contours?.drawing(frame)].filter((each) => each !== undefined);
    return drawings.length > 0 ? [wholeSheet(layout, drawings)] : [];
  };
  return { notes, sheets };
}

/** `classes` are the texts of a legend. */
export async function decorate(
  data: Picture,
  surface: Surface,
  view: View,
  options: DecorationOptions,
  lease: Lease,
  classes: string[] = [],
): Promise<Page> {
  const [{ layout }, { palette, frameCount }] = [view, data];
  const marks = await marksOf(data, surface, view, options, lease);
  if (options.bare) return { layout, palette, frameCount, data, patches: [], sheets: marks.sheets };
  const lines = await linesOf(view, options, Boolean(options.contour || layout.notes !== undefined), lease);
  const key = layout.legend
    ? legend(
        layout,
        classes.map((text, i) => ({ text, color: data.key.colors[i] })),
        false,
      )
    : layout.bar &&
      colorBar(layout, data.key, options.units ?? withUnits(surface.quantity ?? '', unitsText(surface.units)));
  // The key and the notes lie under the map.
  const below = { drawings: [...(key ? [key.drawing] : []), ...marks.notes], bottom: 0, height: layout.window[1] };
  const isUnplaced =
    surface.kind !== 'spectrum' && surface.geometry.kind === 'none' && surface.geometry.reason !== SECTION;
  const titles = await titlesOf(surface, layout, options, isUnplaced ? 'not on a map' : '');
  return {
    ...{ layout, palette, frameCount, data, patches: key?.patches ?? [] },
    sheets: async (frame) => [lines, ...(await marks.sheets(frame)), below, ...titles(frame)],
  };
}
