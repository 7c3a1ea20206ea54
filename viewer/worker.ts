// All the reading and drawing, away from the page's thread.
import * as idl from 'idlkit';

export type Shape = 'map' | 'image' | 'lines' | 'table' | 'values';
export type Entry = Pick<idl.Variable, 'name' | 'type' | 'dims' | 'dimNames' | 'attributes'> & { shape: Shape };
export type SaveFormat = idl.PictureFormat | 'tiff' | 'csv' | 'netcdf';

/** A table with no more columns than this, such as the parts of a vector, is plotted as lines. */
const MOST_LINES = 6;
const MOST_VALUES_SHOWN = 200;
const CLASSIC_TABLES = ['1', '2', '3', '4', '5', '13', '33', '34', '39'];

/** Each format, and the fonts and coasts, may have to be fetched, so a file is kept open between calls. */
let open: { dataset: idl.Dataset; preview: idl.Preview };

const onWarning = (warning: string): void => postMessage({ warning });

function shapeOf({ type, dims, attributes }: idl.Variable): Shape {
  const long = dims.filter((length) => length > 1).sort((a, b) => a - b);
  if (!/int|float/.test(type) || long.length === 0 || dims.includes(0)) return 'values';
  if (long.length === 1 || 'DEPEND_0' in attributes) return 'lines';
  return long.length === 2 && long[0] <= MOST_LINES ? 'table' : 'image';
}

const work = {
  async choices() {
    return {
      colors: [...idl.colorTableNames(), ...CLASSIC_TABLES]
        .flatMap((name) => [name, `${name}_r`])
        .filter((name) => name !== 'viridis'),
      projections: idl
        .mapProjections()
        .filter(({ index }) => index > 0 && index < 100)
        .map(({ name }) => name),
    };
  },

  /** A text is a URL, and nothing is the sample. A file that fails leaves the one before it open. */
  async open(given?: File | string) {
    const file = given ?? (await (await import('./sample.js')).sampleFile());
    const dataset = await idl.openDataset(file);
    await open?.preview.close();
    await open?.dataset.close();
    open = { dataset, preview: await idl.openPreview(dataset) };
    [...dataset.warnings, ...dataset.omitted.slice(0, 3).map((what) => `Not shown: ${what}`)].forEach(onWarning);
    const grids = new Set(open.preview.grids);
    const variables = dataset.variables.map((variable): Entry => {
      const { name, type, dims, dimNames, attributes } = variable;
      return { name, type, dims, dimNames, attributes, shape: grids.has(name) ? 'map' : shapeOf(variable) };
    });
    return {
      name: dataset.name,
      format: dataset.format,
      attributes: dataset.attributes,
      variables,
      likeliest: open.preview.likeliest,
    };
  },

  draw: (options: idl.PreviewOptions) =>
    open.preview.draw({ ...options, onWarning: (text) => /plain image/.test(text) || onWarning(text) }),
  valueAt: (x: number, y: number) => open.preview.valueAt(x, y),

  async firstValues({ name, dims }: Entry) {
    const count = dims.map((length, axis) => Math.min(length, axis < 2 ? MOST_VALUES_SHOWN : 1));
    const text = new TextDecoder().decode(await idl.dump(open.dataset, name, null, { count }));
    return count.join() === dims.join() ? text || 'It has no values.' : `${text}…`;
  },

  async save(format: SaveFormat, options: idl.RenderOptions & { variable: string }) {
    const { dataset } = open;
    if (format === 'csv') return idl.dump(dataset, options.variable, null, { unpack: true });
    if (format !== 'netcdf')
      return idl.render(dataset, null, {
        ...options,
        format,
        onProgress: (done, total) => postMessage({ share: done / total }),
      });
    // With what places it, and the lists along its dimensions that are named after them.
    const { dimNames } = dataset.variables.find(({ name }) => name === options.variable) as idl.Variable;
    const axes = dataset.variables
      .filter(({ name, dims }) => dims.length === 1 && dimNames.includes(name))
      .map(({ name }) => name);
    const places = open.preview.grids.includes(options.variable)
      ? (await idl.locate(dataset, options.variable)).variables
      : [];
    return idl.convert(dataset, null, {
      format: 'netcdf3',
      variables: [...new Set([...axes, ...places, options.variable])],
      onWarning,
    });
  },
};

export type Work = typeof work;

addEventListener('message', ({ data: [method, args], ports: [port] }: MessageEvent<[keyof Work, unknown[]]>) => {
  (work[method] as (...args: unknown[]) => Promise<unknown>)(...args).then(
    (result) =>
      port.postMessage(
        { result },
        result instanceof Object && 'rgba' in result ? [(result as idl.PreviewPicture).rgba.buffer] : [],
      ),
    (error: Error) => port.postMessage({ error: error.message }),
  );
});
