// Opening a file, the list of its variables, and saving.
import type { Attributes } from 'idlkit';
import { heldIndices } from './axes.js';
import { offer, offerVariables } from './controls.js';
import { attempt, call, clearWarnings, find, make } from './page.js';
import { type Origin, pictureFlags, showPicture } from './picture.js';
import { type Flags, flagsInAddress, optionsOf } from './state.js';
import type { Entry, SaveFormat } from './worker.js';

const ENDINGS: Partial<Record<SaveFormat, string>> = { jpeg: 'jpg', tiff: 'tif', netcdf: 'nc' };
/** What stands for the sample in the address. */
const SAMPLE = 'sample:';
const MOST_CHARACTERS = 5000;

const [list, filter, picker] = [
  find<HTMLSelectElement>('#variables'),
  find<HTMLInputElement>('#filter'),
  find<HTMLInputElement>('#file'),
];
let variables: Entry[] = [];
let chosen: Entry | undefined;
let origin: Origin = { path: '' };
/** The files that `idlkit view` was given. A page that is served otherwise has none. */
let served: Required<Origin>[] = [];

function showAttributes(selector: string, attributes: Attributes): void {
  const textOf = (value: Attributes[string]): string => {
    if (typeof value === 'string') return value;
    return Array.isArray(value)
      ? value.map(textOf).join('\n')
      : Array.from<number | bigint, unknown>(value, (number) =>
          value instanceof Float32Array ? Number(Number(number).toPrecision(7)) : number,
        ).join(', ');
  };
  const rows = Object.entries(attributes).flatMap(([name, value]) => {
    const text = textOf(value);
    return [
      make('dt', { textContent: name }),
      make('dd', { textContent: text.length > MOST_CHARACTERS ? `${text.slice(0, MOST_CHARACTERS)}…` : text }),
    ];
  });
  find(selector).replaceChildren(...rows);
}

function showList(): void {
  const matching = variables.filter(({ name }) => name.toLowerCase().includes(filter.value.toLowerCase()));
  list.replaceChildren(
    ...matching.map(({ name, dims }) =>
      make('option', {
        value: name,
        title: name,
        textContent: `${name}\u2003${dims.join(' × ')}`,
        selected: name === chosen?.name,
      }),
    ),
  );
}

async function choose(entry: Entry | undefined, flags?: Flags): Promise<void> {
  chosen = entry;
  const dimensions = entry?.dims.map((length, axis) => `${entry.dimNames[axis]} ${length}`.trim()).join(' × ');
  find('#variable-name').textContent = entry?.name ?? 'It has no variables to show';
  showAttributes(
    '#variable-attributes',
    entry ? { 'Type and dimensions': `${entry.type}, ${dimensions || 'one value'}`, ...entry.attributes } : {},
  );
  find('#view').hidden = !entry;
  Object.assign(find('#values'), { textContent: '', hidden: entry?.shape !== 'values' });
  offerVariables(variables.filter(({ shape }) => shape === entry?.shape).map(({ name }) => name));
  await showPicture(origin, entry, flags);
  if (entry?.shape === 'values')
    await attempt('Reading', () =>
      call('firstValues', entry).then((text) => chosen === entry && (find('#values').textContent = text)),
    );
}

/** A text is a URL. The flags hold if the file has their variable. */
async function openFile(source: File | string, flags: Flags = {}): Promise<void> {
  clearWarnings();
  await attempt('Opening', async () => {
    const own = served.find(({ url }) => url === source);
    if (typeof source === 'string' && !own && source !== SAMPLE && !/^https?:\/\//i.test(source))
      throw new Error('The address of a file must start with http:// or https://');
    const contents = await call(
      'open',
      source === SAMPLE ? undefined : own ? new URL(own.url, location.href).href : source,
    );
    ({ variables } = contents);
    origin =
      own ??
      (typeof source === 'string'
        ? { url: source, path: source === SAMPLE ? contents.name : source }
        : { path: source.name });
    [find('#welcome').hidden, find('main').hidden, filter.value] = [true, false, ''];
    find<HTMLSelectElement>('#served').value = own?.url ?? '';
    find('#file-name').textContent = `${own?.path ?? contents.name} (${contents.format})`;
    showAttributes('#file-attributes', contents.attributes);
    const [asked, likeliest] = [flags['var'], contents.likeliest].map((wanted) =>
      variables.find(({ name }) => name === wanted),
    );
    void choose(asked ?? likeliest ?? variables[0], asked && flags);
    showList();
  });
}

function openAddress(): void {
  const flags = flagsInAddress();
  const source = flags['file'] ?? served[0]?.url;
  if (source) void openFile(source, flags);
}

async function saveAs(format: SaveFormat, { name }: Entry): Promise<void> {
  const index = format === 'gif' ? heldIndices() : undefined;
  const bytes = await call('save', format, {
    ...optionsOf(pictureFlags()),
    ...(format === 'tiff' && { size: undefined, contour: undefined, vectors: undefined }),
    variable: name,
    ...(index && { index, animate: true }),
  });
  const href = URL.createObjectURL(new Blob([bytes as Uint8Array<ArrayBuffer>]));
  make('a', { href, download: `${name.replace(/[^\p{L}\p{N}_-]+/gu, '_')}.${ENDINGS[format] ?? format}` }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60000);
}

find('#open').onclick = () => picker.click();
find('#sample').onclick = () => openFile(SAMPLE, { var: 'geoid' });
find('#remote').onsubmit = (event) => {
  event.preventDefault();
  void openFile(find<HTMLInputElement>('#url').value.trim());
};
find('#served').onchange = () => openFile(find<HTMLSelectElement>('#served').value);
addEventListener('hashchange', openAddress);
picker.onchange = () => {
  if (picker.files?.length) void openFile(picker.files[0], chosen ? {} : flagsInAddress());
  picker.value = '';
};
addEventListener('dragover', (event) => event.preventDefault());
addEventListener('drop', (event) => {
  event.preventDefault();
  if (event.dataTransfer?.files.length) void openFile(event.dataTransfer.files[0], chosen ? {} : flagsInAddress());
});
filter.oninput = showList;
list.onchange = () => {
  clearWarnings();
  void choose(variables.find(({ name }) => name === list.value));
};
for (const button of document.querySelectorAll<HTMLElement>('[data-format]'))
  button.onclick = () => attempt('Saving', () => saveAs(button.dataset['format'] as SaveFormat, chosen as Entry));

const { colors, projections } = await call('choices');
offer('colors', colors);
offer('projection', projections.sort());
served = await fetch('files.json')
  .then((response) => response.json() as Promise<typeof served>)
  .catch(() => []);
find('#served').hidden = served.length < 2;
find('#served').append(...served.map(({ path, url }) => make('option', { value: url, textContent: path })));
openAddress();
