// The picture: drawing it, the value under the pointer, and the command that draws the same.
import type { PreviewPicture, PreviewValue } from 'idlkit';
import { indices, isPlaying, showAxes, stopPlaying } from './axes.js';
import { LASTING, control, controlFlags, form, setControls } from './controls.js';
import { GLOBES, Gestures } from './gestures.js';
import { attempt, call, find, latestOnly, make } from './page.js';
import { type Flags, commandFor, keepInAddress, optionsOf } from './state.js';
import type { Entry } from './worker.js';

/** `path` is what a command calls it, and `url` where the page can fetch it again. */
export interface Origin {
  path: string;
  url?: string;
}

const [canvas, readout] = [find<HTMLCanvasElement>('#picture'), find('#readout')];

let origin: Origin = { path: '' };
let variable: Entry | undefined;
let shown: PreviewPicture | undefined;
/** The index that the address asks for, until there are sliders to hold it. */
let firstIndex: string | undefined;
/** Coasts are drawn coarsely during a drag, and finely once it ends. */
let isDraft = false;

const isGlobe = (): boolean => variable?.shape === 'map' && GLOBES.test(control('projection').value);
const gestures = new Gestures({
  shown: () => shown,
  isGlobe,
  redraw: () => redraw(),
  point: () => (isDraft ? redraw() : showValue()),
});

function stateFlags(): Flags {
  const flags: Flags = {
    var: variable?.name,
    index: shown
      ? indices().some(Boolean) || (shown.kind === 'spectrogram' && indices().length > 0)
        ? indices().join()
        : undefined
      : firstIndex,
    ...controlFlags(),
    ...gestures.flags,
  };
  const isMap = variable?.shape === 'map' && !flags['plot'];
  return isMap
    ? flags
    : { ...flags, projection: undefined, center: undefined, states: undefined, countries: undefined };
}

export function pictureFlags(): Flags {
  const [flags, room] = [stateFlags(), find('#view').clientWidth];
  const width = Math.max(380, Math.min(1600, Math.round(room * devicePixelRatio)));
  const aspect = Math.min(isGlobe() || variable?.shape === 'image' ? 1.05 : 0.66, (innerHeight - 290) / room);
  // While it plays, the colours keep their meaning.
  const holds = isPlaying() && shown && !shown.classes && shown.kind !== 'lines' && !flags['levels']?.includes(',');
  const held = holds ? { min: flags['min'] ?? String(shown?.min), max: flags['max'] ?? String(shown?.max) } : {};
  return { ...flags, ...held, size: `${width}x${Math.max(300, Math.round(width * aspect))}` };
}

function textOf({ value, lon, lat, x, y, meaning, lines }: PreviewValue): string {
  const short = (number: number | string | undefined): string =>
    String(typeof number === 'number' ? Number(number.toPrecision(6)) : number);
  const measure = (number: number): string =>
    Number.isNaN(number) ? 'No data' : `${short(number)} ${shown?.unitsText}`.trim();
  const degrees = (angle: number, [negative, positive]: string): string =>
    `${Math.abs(angle).toFixed(2)}°${angle < 0 ? negative : positive}`;
  const place =
    lat === undefined || lon === undefined
      ? [x, y].flatMap((each) => (each === undefined ? [] : short(each))).join(', ')
      : `${degrees(lat, 'SN')} ${degrees(lon, 'WE')}`;
  const values =
    lines?.map((line) => `${line.label} ${measure(line.value)}`.trim()).join('; ') ??
    (meaning ? `${meaning} (${value})` : measure(value));
  return `${values} at ${place}`;
}

const showValue = latestOnly(async () => {
  const { pointer } = gestures;
  const found = pointer && (await call('valueAt', pointer[0], pointer[1]).catch(() => undefined));
  const moving = shown?.isMap && !gestures.flags['crop'] ? 'turn the map' : 'pan';
  readout.textContent = found
    ? textOf(found)
    : `Point to read a value, scroll to zoom, and drag or use the arrow keys to ${moving}.`;
});

function show(picture: PreviewPicture, flags: Flags): void {
  if (!shown) showAxes(picture.extraAxes, picture.index, redraw);
  const { width, height, rgba, min, max, kind, extraAxes } = (shown = picture);
  if (canvas.width !== width || canvas.height !== height) Object.assign(canvas, { width, height });
  canvas.getContext('2d')?.putImageData(new ImageData(rgba, width, height), 0, 0);
  [control('min').placeholder, control('max').placeholder] = [min, max].map((value) =>
    String(Number(value.toPrecision(4))),
  );
  for (const element of document.querySelectorAll<HTMLElement>('[data-kinds]'))
    element.hidden = !element.dataset['kinds']?.includes(kind);
  find('[data-format=gif]').hidden ||= !extraAxes.some(({ length }) => length > 1);
  // A line would otherwise break between the dashes of a flag.
  find('#command').replaceChildren(
    ...commandFor(origin.path, flags).flatMap((textContent, i) => [i ? ' ' : '', make('span', { textContent })]),
  );
}

const redraw = latestOnly(async () => {
  const wanted = variable;
  if (!wanted) return;
  const isDrawn = await attempt('Drawing', async () => {
    isDraft = gestures.isDragging;
    // The last picture's memory goes back to the worker, to be drawn on again.
    const [flags, out] = [pictureFlags(), shown?.rgba.length ? shown.rgba : undefined];
    const picture = await call('draw', { ...optionsOf(flags), out, resolution: isDraft ? 'draft' : undefined });
    if (wanted === variable) show(picture, flags);
  });
  if (!isDrawn) stopPlaying();
  // A browser lets a page change its address only so often.
  if (variable && !gestures.isDragging && !isPlaying()) keepInAddress({ file: origin.url, ...stateFlags() });
  if (isDraft && !gestures.isDragging) void redraw();
  else if (!gestures.isDragging) await showValue();
});

/** Without `flags`, the choice of map and colours stays and the rest starts afresh. */
export async function showPicture(from: Origin, entry: Entry | undefined, flags?: Flags): Promise<void> {
  const lasting = Object.fromEntries(Object.entries(controlFlags()).filter(([name]) => LASTING.includes(name)));
  const isPicture = entry !== undefined && entry.shape !== 'values';
  [origin, variable, shown, firstIndex] = [from, isPicture ? entry : undefined, undefined, flags?.['index']];
  setControls(flags ?? { ...lasting, plot: entry?.shape === 'table' ? 'lines' : undefined });
  gestures.flags = flags ?? {};
  showAxes([], [], redraw);
  for (const element of document.querySelectorAll<HTMLElement>('.picture-only')) element.hidden = !isPicture;
  canvas.ariaLabel = `Picture of ${entry?.name}`;
  canvas.getContext('2d')?.clearRect(0, 0, canvas.width, canvas.height);
  find('#command').textContent = '';
  if (!isPicture) keepInAddress({ file: origin.url, var: entry?.name });
  await redraw();
}

form.onchange = ({ target }) => {
  if (target === control('plot'))
    return showPicture(origin, variable && { ...variable }, {
      ...controlFlags(),
      contour: undefined,
      vectors: undefined,
      levels: undefined,
    });
  if (target === control('projection')) gestures.startAfresh();
  return redraw();
};
form.onsubmit = (event) => event.preventDefault();
find('#copy').onclick = () =>
  attempt('Copying', () => navigator.clipboard.writeText(find('#command').textContent as string));
addEventListener('resize', redraw);
