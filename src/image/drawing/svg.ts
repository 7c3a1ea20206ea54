import { COUNT, type Rules, check, checkOptions, listOf, FINITE } from '../../core/options.js';
import { printable } from '../../terminal/plain-text.js';
import { COLOR_TABLE_RULES, type ColorTableOptions, type Rgb, givenTable, grayTable } from '../color-table.js';
import {
  COLOR,
  type Color,
  type Drawing,
  HALO_PIXELS,
  type Label,
  type Path,
  dashesOf,
  rescaled,
  resolveColor,
  toDrawings,
  toRgb,
} from './drawing.js';
import { textWidth } from './font.js';

/** The options of `drawingToSvg`. */
export interface SvgOptions extends ColorTableOptions {
  /** The foreground, black by default, and the background, white. The page itself stays clear. */
  color?: Color;
  background?: Color;
  /** [width, height] in pixels; by default the drawing's own. */
  size?: ArrayLike<number>;
  /** The bytes of a PNG to lay under the whole drawing. */
  png?: Uint8Array;
}

const RULES: Rules<SvgOptions> = {
  ...COLOR_TABLE_RULES,
  color: COLOR,
  background: COLOR,
  size: listOf(COUNT, 2),
  png: ['bytes', (value) => ArrayBuffer.isView(value)],
};

const ANCHORS: Record<number, string | undefined> = { 0.5: 'middle', 1: 'end' };

/** Also replaces the characters that XML cannot hold in any form. */
export function escaped(text: string): string {
  return printable(String(text).replace(/[\p{Cs}\ufffe\uffff]/gu, '\ufffd')).replace(
    /[&<>"']/g,
    (character) => `&#${character.charCodeAt(0)};`,
  );
}

function number(value: number): string {
  check('drawingToSvg', 'each coordinate and size', value, FINITE);
  return String(Math.round(value * 100) / 100);
}

function pathData(paths: Path[], ending: string): string {
  return paths
    .map(({ x, y }) => `M${Array.from(x, (_, i) => `${number(x[i])},${number(y[i])}`).join(' ')}${ending}`)
    .join('');
}

function textElement({ text, x, y, align, orientation, size, kind }: Label, paint: string): string {
  const anchor = ANCHORS[align];
  const left = anchor ? x : x - align * textWidth(text, size);
  const turn = orientation ? ` transform="rotate(${number(orientation)} ${number(x)} ${number(y)})"` : '';
  const place = `x="${number(left)}" y="${number(y)}"${turn}${anchor ? ` text-anchor="${anchor}"` : ''}`;
  return `<text class="${escaped(kind)}" ${place} font-size="${number(size)}" ${paint}>${escaped(text)}</text>`;
}

/** An image element. `place` is its attributes. */
export function svgImage(png: Uint8Array, place: string): string {
  const base64 = btoa(Array.from(png, (byte) => String.fromCharCode(byte)).join(''));
  return `<image ${place} preserveAspectRatio="none" href="data:image/png;base64,${base64}"/>`;
}

/** `under` are elements that go first. `opacities` are those of some kinds of line. */
export function svgDocument(
  [width, height]: number[],
  under: string[],
  drawings: Drawing[],
  rgbOf: (color: Color) => Rgb,
  opacities: Record<string, number | undefined> = {},
): string {
  const css = (color: Color): string => `rgb(${rgbOf(color).join()})`;
  const halo = ` stroke="${css('background')}" stroke-width="${2 * HALO_PIXELS}" paint-order="stroke"`;
  const elements = drawings.flatMap((each) => {
    const { fills, lines, labels } = rescaled(each, each.box, [0, height, width, 0]);
    return [
      ...fills.map(({ kind, name, color, rings }) => {
        const title = name === undefined ? '' : `<title>${escaped(name)}</title>`;
        return `<path class="${escaped(kind)}" fill="${css(color)}" d="${pathData(rings, 'Z')}">${title}</path>`;
      }),
      ...lines.map((line) => {
        const dashes = line.style ? ` stroke-dasharray="${dashesOf(line).map(number).join()}"` : '';
        const opacity = typeof opacities[line.kind] === 'number' ? ` stroke-opacity="${opacities[line.kind]}"` : '';
        const stroke = `stroke="${css(line.color)}" stroke-width="${number(line.thick)}"${dashes}${opacity}`;
        return `<path class="${escaped(line.kind)}" fill="none" ${stroke} d="${pathData(line.paths, '')}"/>`;
      }),
      ...labels.map((label) => textElement(label, `fill="${css(label.color)}"${label.halo ? halo : ''}`)),
    ];
  });
  const size = `width="${number(width)}" height="${number(height)}"`;
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" ${size} viewBox="0 0 ${number(width)} ${number(height)}" xml:space="preserve"`,
    ' fill-rule="evenodd" stroke-linecap="round" stroke-linejoin="round" font-family="Arimo,Arial,Helvetica,sans-serif">',
    ...under,
    ...elements,
    '</svg>\n',
  ].join('\n');
}

/** The drawings as an SVG document, in which labels stay text. Each element's class is the kind of its shape. */
export function drawingToSvg(drawing: Drawing | readonly Drawing[], options: SvgOptions = {}): string {
  const routine = 'drawingToSvg';
  checkOptions(routine, options, RULES);
  const drawings = toDrawings(routine, drawing);
  const [width, height] = Array.from(options.size ?? drawings[0].size);
  const table = givenTable(routine, options) ?? grayTable();
  const { color = '#000', background = '#fff', png } = options;
  const under = png ? [svgImage(png, `width="${number(width)}" height="${number(height)}"`)] : [];
  return svgDocument([width, height], under, drawings, (wanted) =>
    toRgb(routine, resolveColor(routine, wanted, { color, background }), table),
  );
}
