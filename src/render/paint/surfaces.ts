// Warps whatever is painted in colours: a field, the files of a collection, or a spectrogram.
import type { Means } from '../../../bindings/cover.js';
import { paintMeans } from '../../../bindings/painter.js';
import type { Lease } from '../cache.js';
import { type Collection, type Surface, keepingLast } from '../field/field.js';
import type { View } from '../view/view.js';
import { type WarpOptions, type Warped, rangeOf, warpField } from './warped.js';

/** A good value lies over all that came before, and a missing one only over no cell at all. */
function overlaid(under: Means | undefined, { values, isOutside }: Means): Means {
  if (!under) return { values: values.slice(), isOutside: isOutside.slice() };
  for (let i = 0; i < values.length; i++) {
    if (isOutside[i]) continue;
    under.isOutside[i] = 0;
    if (!Number.isNaN(values[i])) under.values[i] = values[i];
  }
  return under;
}

function warpCollection({ visit, frameCount }: Collection, view: View, options: WarpOptions, lease: Lease): Warped {
  const gather = async (
    frame: number,
    wantsMeans: boolean,
    wantsRange: boolean,
  ): Promise<{ means?: Means; range: [number, number] }> => {
    let [means, range]: [Means | undefined, [number, number]] = [undefined, [Infinity, -Infinity]];
    await visit(frame, async (field, own) => {
      const warped = await warpField(field, view, wantsRange ? options : { ...options, ranging: 'none' }, lease);
      const [low, high] = wantsRange ? await warped.range(own) : range;
      range = [Math.min(range[0], low), Math.max(range[1], high)];
      if (wantsMeans) means = overlaid(means, await warped.means(own));
    });
    return { means, range };
  };
  // One pass over the files of a mosaic gives both.
  const painted = keepingLast((frame) => gather(frame, true, frameCount === 1 && options.ranging !== 'none'));
  const means = async (frame: number): Promise<Means> => (await painted(frame)).means as Means;
  return {
    means,
    levels: async (frame, shading) => paintMeans(await means(frame), shading),
    range: async (frame) => (await (frameCount === 1 ? painted(frame) : gather(frame, false, true))).range,
    survey: (frame, take) =>
      visit(frame, async (field, own) => (await warpField(field, view, options, lease)).survey(own, take)),
  };
}

export async function warp(surface: Surface, view: View, options: WarpOptions, lease: Lease): Promise<Warped> {
  if (surface.kind === 'field') return warpField(surface, view, options, lease);
  if (surface.kind === 'collection') return warpCollection(surface, view, options, lease);
  const means = (await import('./spectrogram.js')).spectrogramMeans(surface, view.pixels);
  return {
    means: async () => means,
    levels: async (_, shading) => paintMeans(means, shading),
    range: async () => rangeOf(surface.values),
    survey: async (_, take) => take(surface.values),
  };
}
