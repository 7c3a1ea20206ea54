// Says where each frame lies along the axes that the picture does not show, as in "1995-07-14 12:00, level 500 hPa".
import { textOf } from '../../formats/attributes.js';
import type { Calendar } from '../../formats/time/calendars.js';
import { timeLabels } from '../../formats/time/text.js';
import { ifReadable, singleTime, valueTexts, valuesAlong } from '../../geo/axis-values.js';
import type { Catalog, Entry } from '../../geo/catalog.js';
import type { Frames } from '../../geo/frames.js';
import { isTimeAxis } from '../../geo/roles.js';
import { axisTitle } from '../../geo/select.js';
import { unitsText } from './wording.js';

export interface Stamps {
  /** A mosaic's frame lasts from its time to `until`. */
  times?: { calendar: Calendar; isMonthly?: boolean; seconds: number[]; until?: number };
  /** For each frame, its place along the other axes. */
  places: string[];
}

export function subtitlesOf({ times, places }: Stamps): string[] {
  const moments = times
    ? timeLabels(times.calendar, [...times.seconds, times.until ?? times.seconds[0]], times.isMonthly)
    : [];
  return places.map((place, frame) => {
    const span = new Set([moments[frame], ...(times?.until === undefined ? [] : [moments[1]])]);
    return [[...span].join(' to '), place].filter(Boolean).join(', ');
  });
}

export async function stampsOf(catalog: Catalog, variable: Entry, frames: Frames): Promise<Stamps> {
  const starts = Array.from({ length: frames.count }, (_, frame) => frames.start(frame));
  const parts: string[][] = [];
  let times: Stamps['times'];
  for (const axis of frames.extraAxes.toReversed()) {
    const [indices, length] = [starts.map((start) => start[axis]), variable.dims[axis]];
    const along = await ifReadable(() => valuesAlong(catalog, variable, axis));
    const name = axisTitle(variable, axis) || 'index';
    if (!along || indices.some((index) => Number.isNaN(along.values[index])))
      parts.push(indices.map((index) => (length > 1 ? `${name} ${index + 1} of ${length}` : '')));
    else if (along.calendar && !times)
      times = {
        calendar: along.calendar,
        isMonthly: along.isMonthly,
        seconds: indices.map((index) => along.values[index]),
      };
    else {
      const units = along.calendar ? '' : unitsText(textOf(along.variable, 'units'));
      parts.push(
        valueTexts(along, indices).map((text) => `${name} ${text}${units.startsWith('°') ? '' : ' '}${units}`.trim()),
      );
    }
  }
  const hasSteps = variable.dims.some((length, axis) => length > 1 && isTimeAxis(catalog, variable, axis));
  const single = times || hasSteps ? undefined : await singleTime(catalog, variable);
  return {
    times: single ? { calendar: single.calendar, seconds: starts.map(() => single.seconds) } : times,
    places: starts.map((_, frame) =>
      parts
        .map((texts) => texts[frame])
        .filter(Boolean)
        .join(', '),
    ),
  };
}
