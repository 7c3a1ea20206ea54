// The first step: finds what is to be drawn, in whatever was given.
import { IdlError } from '../../core/errors.js';
import { Dataset, openDataset, withDataset } from '../../formats/dataset.js';
import { chooseVariable } from '../../geo/choose-variable.js';
import { locatorOf } from '../../geo/locator.js';
import type { Source } from '../../io/source.js';
import type { ColorWishes, FieldChoice, Opened } from './field.js';
import { type Grid, fieldOfGrid, isGrid } from './of-grid.js';
import { type SubjectChoice, subjectOf } from './subject.js';

/** What `render` draws: a file, an open data set, or a grid in memory. */
export type Drawable = Source | Dataset | Grid;

async function openOne(source: Drawable, choice: SubjectChoice & ColorWishes): Promise<Opened> {
  if (isGrid(source)) {
    const subject = fieldOfGrid(source, choice);
    return { subject, inputs: [], close: async () => subject.dispose() };
  }
  const owned: Dataset[] = [];
  const open = async (given: Source | Dataset): Promise<Dataset> =>
    given instanceof Dataset ? given : owned[owned.push(await openDataset(given, { maxBytes: choice.maxBytes })) - 1];
  const closeAll = async (): Promise<void> => void (await Promise.all(owned.map((dataset) => dataset.close())));
  try {
    const dataset = await open(source);
    const places = await open(choice.geolocation ?? dataset);
    for (const warning of new Set([...dataset.warnings, ...places.warnings])) choice.onWarning?.(warning);
    const subject = await subjectOf(dataset, choice, places);
    return { subject, inputs: [dataset.identity, places.identity], close: () => (subject.dispose(), closeAll()) };
  } catch (error) {
    await closeAll();
    throw error;
  }
}

/** A data set that is open already stays open. */
export async function openSubject(
  source: Drawable | readonly Drawable[],
  choice: FieldChoice & ColorWishes,
): Promise<Opened> {
  const sources = (Array.isArray(source) ? source : [source]) as Drawable[];
  if (sources.length === 0 || (sources.length > 1 && !choice.animate && !choice.mosaic))
    throw new IdlError(
      'INVALID_ARGUMENT',
      `render: ${sources.length === 0 ? 'the list of sources is empty' : 'a list of sources makes one picture only with animate or mosaic; renderMany makes one of each'}`,
    );
  const opened =
    sources.length === 1
      ? await openOne(sources[0], choice)
      : await (
          await import('./collection.js')
        ).openCollection(sources.length, choice, (i, own) => openOne(sources[i], { ...own, isOneOfMany: true }));
  if (choice.animate && opened.subject.frameCount === 1)
    choice.onWarning?.(`${opened.subject.context}: there is only one frame to animate`);
  return opened;
}

/** The name of the variable that `render` would draw. */
export function drawnVariable(source: Source, choice: FieldChoice): Promise<string> {
  const { geolocation, maxBytes } = choice;
  const choose = async (dataset: Dataset, places: Dataset): Promise<string> =>
    chooseVariable(await locatorOf(dataset, choice, places, true), choice.variable).variable.name;
  return withDataset(
    source,
    (dataset) => withDataset(geolocation ?? dataset, (places) => choose(dataset, places), maxBytes),
    maxBytes,
  );
}
