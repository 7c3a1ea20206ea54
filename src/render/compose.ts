// The middle three steps: from a subject to its page.
import { IdlError } from '../core/errors.js';
import type { Lease } from './cache.js';
import { decorate } from './decorate/decorate.js';
import type { Page } from './decorate/page.js';
import type { Subject, Surface } from './field/field.js';
import type { RenderOptions } from './options.js';
import type { ValueClass } from './paint/classes.js';
import { type ColorKey, paint } from './paint/paint.js';
import { warp } from './paint/surfaces.js';
import { type View, chooseView } from './view/view.js';

export interface Composed {
  page: Page;
  view: View;
  key: ColorKey;
  classes?: ValueClass[];
}

/** A call that asks for a range, a blend or the bare levels gets the values as quantities. */
async function classesIn(
  surface: Surface,
  view: View,
  options: RenderOptions,
  lease: Lease,
): Promise<ValueClass[] | undefined> {
  const { min, max, scale, levels, range, limit, bare, resample = 'nearest' } = options;
  if (surface.kind === 'spectrum' || !surface.meanings || bare || resample !== 'nearest') return undefined;
  if ([min, max, scale, levels, range].some((wish) => wish !== undefined)) return undefined;
  const [{ classesOf }, warped] = [
    await import('./paint/classes.js'),
    await warp(surface, view, { limit, ranging: 'none' }, lease),
  ];
  return classesOf(surface.meanings, warped, surface.frameCount);
}

export async function compose(subject: Subject, options: RenderOptions, lease: Lease): Promise<Composed> {
  if (subject.kind === 'chart') {
    const needless = (['contour', 'levels'] as const).find((name) => options[name]);
    if (needless)
      throw new IdlError(
        'UNSUPPORTED',
        `${subject.context}: it makes a line plot, which cannot have ${needless === 'contour' ? 'contours' : needless}`,
      );
    return (await import('./decorate/chart.js')).chartPage(subject, options);
  }
  const hasNotes = subject.kind !== 'spectrum' && Boolean(subject.contour ?? subject.vectors);
  let view = await chooseView(subject, options, lease, { hasNotes });
  const classes = await classesIn(subject, view, options, lease);
  const legend = classes?.map(({ text }) => text);
  if (legend) view = await chooseView(subject, options, lease, { hasNotes, legend });
  // Lines need the colours of their soft edges, which a bare picture spends on levels.
  const data = await paint(
    subject,
    view,
    options.contour || hasNotes ? { ...options, bare: false } : options,
    lease,
    classes,
  );
  return { page: await decorate(data, subject, view, options, lease, legend), view, key: data.key, classes };
}
