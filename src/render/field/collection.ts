// Many files as one subject: the frames of an animation, the pieces of a mosaic, or both.
import { IdlError } from '../../core/errors.js';
import { sameData } from '../../core/same-data.js';
import { isoTime } from '../../formats/time/text.js';
import { type Footprint, unionOf } from '../../geo/footprint.js';
import { NoSuchTime } from '../../geo/select.js';
import { onceEach } from '../../io/warnings.js';
import { footprintOfField } from './extent.js';
import type { Collection, Field, FieldChoice, Opened } from './field.js';
import type { Stamps } from './stamps.js';
import { unitsText } from './wording.js';

/** One frame of one file. */
interface Piece {
  source: number;
  frame: number;
  context: string;
  times: Stamps['times'];
  place: string;
  /** It sorts alike in every calendar. */
  moment?: string;
}

type Open = (source: number, choice: FieldChoice) => Promise<Opened>;

function checkAlike({ subject }: Opened, first: Field | undefined, { mosaic }: FieldChoice): Field {
  const refuse = (problem: string): never => {
    throw new IdlError('UNSUPPORTED', `${subject.context}: ${problem}`);
  };
  if (subject.kind !== 'field' || subject.colorOf)
    return refuse('only maps and images of values can be joined with those of other files');
  const [{ geometry }, other] = [subject, first ?? subject];
  if (geometry.kind === 'none' && (mosaic || other.geometry.kind !== 'none'))
    refuse(`it cannot join the others on a map: ${geometry.reason}`);
  if (other.geometry.kind === 'none' && (geometry.kind !== 'none' || !sameData(geometry.dims, other.geometry.dims)))
    refuse(`it is no image of ${other.geometry.dims.join(' by ')}, as ${other.context} is`);
  if (unitsText(subject.units) !== unitsText(other.units))
    refuse(`it is in ${subject.units || 'no units'}, and ${other.context} in ${other.units || 'none'}`);
  return subject;
}

/** Opens each file in turn, for its times and its ground. */
async function survey(
  count: number,
  choice: FieldChoice,
  open: Open,
): Promise<{ first: Field; pieces: Piece[]; footprints: Footprint[]; inputs: Opened['inputs'] }> {
  const [pieces, footprints, inputs]: [Piece[], Footprint[], Opened['inputs']] = [[], [], []];
  let [first, lack]: [Field?, NoSuchTime?] = [];
  for (let source = 0; source < count; source++) {
    const own = first ? { ...choice, variable: first.name, onNote: undefined } : choice;
    const opened = await open(source, own).catch((error: unknown) => {
      if (!(error instanceof NoSuchTime)) throw error;
      lack ??= error;
    });
    if (!opened) continue;
    try {
      const field = checkAlike(opened, first, choice);
      const { times, places } = await field.stamps();
      first ??= field;
      await Promise.all([field.contour?.stamps(), field.vectors?.parts[0].stamps()]);
      inputs.push(...opened.inputs);
      // The places of a swath are large, and their region is all that is kept.
      if (field.geometry.kind !== 'none')
        footprints.push({ ...(await footprintOfField(field)), ...(footprints.length > 0 && { places: undefined }) });
      for (const [frame, place] of places.entries()) {
        const moment = times && isoTime(times.calendar, times.seconds[frame], 3);
        pieces.push({ source, frame, context: field.context, times, place, moment });
      }
    } finally {
      await opened.close();
    }
  }
  if (!first) throw lack;
  return { first, pieces, footprints, inputs };
}

function framesOf(pieces: Piece[], { animate, mosaic, onWarning }: FieldChoice): Piece[][] {
  const timeless = pieces.find(({ moment }) => moment === undefined);
  if (timeless && animate && !mosaic)
    onWarning?.(`${timeless.context}: it has no time, so the frames are in the order of the files`);
  const sorted = timeless
    ? pieces
    : pieces.toSorted(({ moment: a = '' }, { moment: b = '' }) => Number(a > b) - Number(a < b));
  if (!animate) return [sorted];
  const frames = new Map<unknown, Piece[]>();
  for (const piece of sorted) {
    const key = !mosaic ? piece : timeless ? piece.frame : piece.moment;
    if (!frames.get(key)?.push(piece)) frames.set(key, [piece]);
  }
  return [...frames.values()];
}

function stampsOfFrames(frames: Piece[][]): Stamps {
  const [all, timeOf] = [frames.flat(), ({ times, frame }: Piece): number => times?.seconds[frame] as number];
  const { times } = all[0];
  const isTimed = times && all.every((piece) => piece.times?.calendar === times.calendar);
  const placeOf = ([{ place, moment = '' }, ...others]: Piece[], frame: number): string => {
    const shared = others.every((other) => other.place === place) ? place : '';
    return isTimed || frames.length === 1
      ? shared
      : [moment.replace('T', ' ') || `${frame + 1} of ${frames.length}`, shared].filter(Boolean).join(', ');
  };
  const until = frames.length === 1 ? timeOf(all[all.length - 1]) : undefined;
  return {
    times: isTimed ? { ...times, seconds: frames.map(([piece]) => timeOf(piece)), until } : undefined,
    places: frames.map(placeOf),
  };
}

export async function openCollection(count: number, given: FieldChoice, open: Open): Promise<Opened> {
  const choice = { ...given, onWarning: onceEach((message) => given.onWarning?.(message)) };
  const { first, pieces, footprints, inputs } = await survey(count, choice, open);
  const frames = framesOf(pieces, choice);
  let held: (Opened & { source: number }) | undefined;
  const close = async (): Promise<void> => {
    const last = held;
    held = undefined;
    await last?.close();
  };
  const collectionOf = (model: Field, pick: (field: Field) => Field): Collection => ({
    ...model,
    ...{ kind: 'collection', frameCount: frames.length, contour: undefined, dispose() {} },
    context: `${model.context}, with the other files`,
    footprint: footprints.length > 0 ? unionOf(first.context, footprints) : undefined,
    stamps: model === first ? async () => stampsOfFrames(frames) : model.stamps,
    async visit(frame, use) {
      for (const { source, frame: own } of frames[frame]) {
        if (held?.source !== source) {
          await close();
          held = { ...(await open(source, { ...choice, variable: first.name, onNote: undefined })), source };
        }
        await use(pick(held.subject as Field), own);
      }
    },
  });
  const contour = first.contour && collectionOf(first.contour, (field) => field.contour as Field);
  return { subject: { ...collectionOf(first, (field) => field), contour }, inputs, close };
}
