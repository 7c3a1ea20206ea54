// From a data set and the wishes of a call to what is drawn.
import { IdlError } from '../../core/errors.js';
import { sameData } from '../../core/same-data.js';
import type { Dataset } from '../../formats/dataset.js';
import type { Catalog, Entry } from '../../geo/catalog.js';
import { type Located, chooseVariable } from '../../geo/choose-variable.js';
import { type FrameIndex, type FrameWishes, type Frames, chooseFrames } from '../../geo/frames.js';
import { imageLocation } from '../../geo/image.js';
import type { Location } from '../../geo/location.js';
import { type Locator, locatorOf } from '../../geo/locator.js';
import { type AxisPick, axisNamed, axisTitle, checkAxisNames, picksOf, tellTaken } from '../../geo/select.js';
import type { Chart, Field, FieldChoice, Spectrum } from './field.js';
import { type Form, SECTION, formOf, isIstp } from './form.js';
import { asDrawn, fieldOf } from './of-dataset.js';

export interface SubjectChoice extends FieldChoice, Pick<FrameWishes, 'isOneOfMany'> {}

type Picks = Map<number, AxisPick>;

const isByName = (index: FrameIndex | undefined): index is Readonly<Record<string, number>> =>
  typeof index === 'object' && !Array.isArray(index);

/** The indices by name for the axes that this variable has. */
function ownIndex(catalog: Catalog, variable: Entry, index: FrameIndex | undefined): Record<string, number> {
  return Object.fromEntries(
    Object.entries(isByName(index) ? index : {}).filter(([key]) => axisNamed(catalog, variable, key) !== undefined),
  );
}

/** A date stands for all its steps where one step would leave nothing to animate or to plot. */
async function pickAndShape(catalog: Catalog, located: Located, choice: FieldChoice): Promise<[Picks, Form]> {
  const { variable, location } = located;
  const indexed = Object.keys(ownIndex(catalog, variable, choice.index)).map(
    (key) => axisNamed(catalog, variable, key) as number,
  );
  const fixedBy = (picks: Picks): Set<number> =>
    new Set([...indexed, ...[...picks].flatMap(([axis, { indices }]) => (indices.length === 1 ? axis : []))]);
  let picks = await picksOf(catalog, variable, choice.select, Boolean(choice.animate));
  const fixed = fixedBy(picks);
  const isLeftWithOne = variable.dims.every((length, axis) => length === 1 || fixed.has(axis));
  if (picks.size > 0 && (isLeftWithOne || (isIstp(variable) && location.lack)))
    picks = await picksOf(catalog, variable, choice.select, true);
  return [picks, formOf(catalog, located, fixedBy(picks), choice.plot)];
}

/** On a map or in an image. */
function placed(catalog: Catalog, located: Located, { kind, axes }: Form, picks: Picks): Located {
  const { variable, location } = located;
  const cut = axes.find((axis) => picks.has(axis));
  if (cut !== undefined)
    throw new IdlError(
      'INVALID_ARGUMENT',
      `${catalog.dataset.name}: the picture runs along ${axisTitle(variable, cut)}, of which ${kind === 'map' ? '--limit' : '--crop'} shows a part`,
    );
  if (axes === location.axes) return located;
  const section = { ...variable, dims: variable.dims.map((length, axis) => (axes.includes(axis) ? length : 1)) };
  return {
    variable,
    location: imageLocation({ catalog, variable: section, isForeign: false }, location.lack ?? SECTION) as Location,
  };
}

async function withCompanions(
  locator: Locator,
  leader: Located & { frames: Frames; field: Field },
  choice: FieldChoice,
  follow: (name: string) => Promise<[Located, Picks]>,
  places: Dataset,
): Promise<Field> {
  const [{ catalog }, fields] = [locator, [leader.field]];
  const { framesFollowing, isAlongGrid, speedOf } = await import('./companions.js');
  const companion = async (name: string): Promise<Field> => {
    const [located, picks] = await follow(name);
    const own = chooseFrames(catalog, located.variable, located.location.axes, {
      index: ownIndex(catalog, located.variable, choice.index),
      picks: new Map([...picks].map(([axis, pick]) => [axis, { ...pick, indices: pick.indices.slice(0, 1) }])),
    });
    const frames = await framesFollowing(catalog, leader.variable, leader.frames, located, own);
    const field = await fieldOf(catalog, located, frames, choice, places);
    const [mine, theirs] = [field.geometry, leader.field.geometry];
    if (
      (mine.kind === 'none' || theirs.kind === 'none') &&
      (mine.kind !== theirs.kind || !sameData(mine.dims, theirs.dims))
    )
      throw new IdlError(
        'UNSUPPORTED',
        `${field.context}: it does not lie where ${leader.variable.name} does, so it cannot be drawn over it`,
      );
    fields.push(field);
    return field;
  };
  const contour = typeof choice.contour === 'string' ? await companion(choice.contour) : undefined;
  const dispose = (): void => fields.forEach((field) => field.dispose());
  if (!choice.vectors) return { ...leader.field, contour, dispose };
  const [u, v] = [await companion(choice.vectors[0]), await companion(choice.vectors[1])];
  const areAlongGrid = isAlongGrid(catalog, catalog.named(choice.vectors[0]), u.geometry, choice);
  const showsSpeed =
    choice.variable === undefined && [u.name, v.name].includes(leader.field.name) && sameData(u.geometry, v.geometry);
  return { ...(showsSpeed ? speedOf(u, v) : leader.field), contour, vectors: { parts: [u, v], areAlongGrid }, dispose };
}

export async function subjectOf(
  dataset: Dataset,
  choice: SubjectChoice,
  places = dataset,
): Promise<Field | Chart | Spectrum> {
  const locator = await locatorOf(dataset, choice, places, true);
  const { catalog } = locator;
  const located = chooseVariable(locator, choice.variable, choice.onWarning);
  const { variable, location } = located;
  const names = [...(typeof choice.contour === 'string' ? [choice.contour] : []), ...(choice.vectors ?? [])];
  const all = [variable, ...names.map((name) => catalog.named(name))];
  checkAxisNames(catalog, all, Object.keys(choice.select ?? {}), 'select');
  checkAxisNames(catalog, all, Object.keys(isByName(choice.index) ? choice.index : {}), 'index');

  const [picks, form] = await pickAndShape(catalog, located, choice);
  const isPlot = form.kind === 'lines' || form.kind === 'spectrogram';
  const index = isByName(choice.index) ? ownIndex(catalog, variable, choice.index) : choice.index;
  const frames = chooseFrames(catalog, variable, form.axes, {
    ...choice,
    index,
    picks,
    animate: Boolean(choice.animate) && !isPlot,
  });
  const notes = new Set([...picks.values()].map(({ note }) => note));
  let subject: Field | Chart | Spectrum;
  if (isPlot) {
    if (names.length > 0)
      throw new IdlError(
        'UNSUPPORTED',
        `${dataset.name}: variable ${variable.name} makes a plot, over which ${names[0]} cannot be drawn`,
      );
    const { chartOf, firstFilledSpectrum, spectrumOf } = await import('./plots.js');
    const slice = { catalog, variable: asDrawn(catalog, variable, choice), frames, axes: form.axes, picks };
    subject = await (form.kind === 'lines'
      ? chartOf(slice)
      : choice.index === undefined
        ? firstFilledSpectrum(slice)
        : spectrumOf(slice));
    if (
      location.lack &&
      !choice.plot &&
      /index\)?$/.test(subject.x.label) &&
      /refers to|are not along|may be in/.test(location.lack)
    )
      choice.onWarning?.(`${subject.context}: it is plotted against its indices: ${location.lack}`);
  } else {
    subject = await fieldOf(catalog, placed(catalog, located, form, picks), frames, choice, places);
    const follow = async (name: string): Promise<[Located, Picks]> => {
      const other = chooseVariable(locator, name);
      const [own, shape] = await pickAndShape(catalog, other, choice);
      for (const { note } of own.values()) notes.add(note);
      if (shape.kind === 'map' || shape.kind === 'image') return [placed(catalog, other, shape, own), own];
      throw new IdlError(
        'UNSUPPORTED',
        `${dataset.name}: variable ${name} is no map or image, so it cannot be drawn over one`,
      );
    };
    if (names.length > 0)
      subject = await withCompanions(locator, { variable, location, frames, field: subject }, choice, follow, places);
  }
  tellTaken(catalog, notes, choice.onNote);
  return subject;
}
