// Reads back what `render` has drawn.
import { readPng, render } from 'idlkit';
import { imageOf, range } from './helpers.js';

export const gridOf = (lon, lat, valueAt, type = 'float32') => ({
  ...{ lon, lat, title: 'Title', units: 'K' },
  values: imageOf(type, lon.length, lat.length, (x, y) => valueAt(lon[x], lat[y])),
});
export const worldOf = (valueAt, type = undefined) => gridOf(range(180, -179, 2), range(90, -89, 2), valueAt, type);

export const pngOf = async (source, options) =>
  readPng(await render(source, null, { format: 'png', ...options }), { order: true });

const unescaped = (text) => text.replace(/&#(\d+);/g, (_, code) => String.fromCharCode(code));

/** The elements of an SVG, by class. y runs down, and `window` is the left, top, right and bottom of the data. */
export async function svgOf(source, options) {
  const text = new TextDecoder().decode(await render(source, null, { format: 'svg', ...options }));
  const elements = [...text.matchAll(/<(path|text|image) ([^>]*)>([^<\n]*)/g)].map(([, tag, attributes, inner]) => ({
    ...Object.fromEntries(
      [...attributes.matchAll(/([\w-]+)="([^"]*)"/g)].map(([, name, value]) => [
        name,
        /^[-\d.]+$/.test(value) ? Number(value) : value,
      ]),
    ),
    ...{ tag, text: unescaped(inner) },
  }));
  const all = (tag, kind) => elements.filter((each) => each.tag === tag && (!kind || each.class === kind));
  const pointsOf = ({ d }) =>
    d
      .split('M')
      .slice(1)
      .map((path) =>
        path
          .replace('Z', '')
          .split(' ')
          .map((point) => point.split(',').map(Number)),
      );
  const [{ x, y, width, height } = {}] = all('image');
  return {
    ...{ text, all, pointsOf, window: [x, y, x + width, y + height] },
    texts: (kind) => all('text', kind).map((each) => each.text),
    paths: (kind) => all('path', kind).flatMap(pointsOf),
  };
}
