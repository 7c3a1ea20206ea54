// A page as a PDF, at 96 pixels an inch.
import { RADIANS } from '../../../../bindings/projection.js';
import { allocate } from '../../../core/types.js';
import { type Color, type Drawing, HALO_PIXELS, dashesOf } from '../../../image/drawing/drawing.js';
import { outlinesOf, textWidth } from '../../../image/drawing/font.js';
import { type Page, STRENGTHS } from '../../decorate/page.js';
import type { Raster } from '../../paint/paint.js';
import { type Shapes, shapesOf } from '../shapes.js';
import { fillTrueColor } from '../true-color.js';
import { PdfFile, numbers, pathCode, utf16 } from './file.js';
import { PdfFonts } from './fonts.js';

const POINTS_A_PIXEL = 0.75;

async function addImage(file: PdfFile, data: Raster): Promise<string> {
  const rgba = await fillTrueColor(data, allocate('render', 'uint8', 4 * data.width * data.height));
  const [rgb, alpha] = [3, 1].map((channels) => allocate('render', 'uint8', (channels * rgba.length) / 4));
  for (let i = 0; i < alpha.length; i++) {
    for (let channel = 0; channel < 3; channel++) rgb[3 * i + channel] = rgba[4 * i + channel];
    alpha[i] = rgba[4 * i + 3];
  }
  const image = `/Type /XObject /Subtype /Image /Width ${data.width} /Height ${data.height} /BitsPerComponent 8`;
  const mask = alpha.includes(0) ? ` /SMask ${file.add(`${image} /ColorSpace /DeviceGray`, alpha)}` : '';
  return file.add(`${image} /ColorSpace /DeviceRGB${mask}`, rgb);
}

function drawingCode({ fills, lines, labels }: Drawing, { rgbOf }: Shapes, fonts: PdfFonts): string[] {
  const rgb = (color: Color): string => numbers(...rgbOf(color).map((part) => part / 255));
  return [
    ...fills.map(({ color, rings }) => `${rgb(color)} rg ${rings.map((ring) => `${pathCode(ring)} h`).join(' ')} f*`),
    ...lines
      .filter(({ paths }) => paths.length > 0)
      .map((line) => {
        const pen = `${STRENGTHS[line.kind] ? `/${line.kind} gs ` : ''}${rgb(line.color)} RG ${numbers(line.thick)} w [${numbers(...dashesOf(line))}] 0 d`;
        return `q ${pen}\n${line.paths.map((path) => pathCode(path)).join('\n')} S Q`;
      }),
    ...labels.map((label) => {
      const { text, x, y, align, orientation, size, color } = label;
      const [cosine, sine, back] = [
        Math.cos(orientation * RADIANS),
        -Math.sin(orientation * RADIANS),
        align * textWidth(text, size),
      ];
      const rings = label.halo
        ? outlinesOf(label)
            .flat()
            .map((ring) => pathCode(ring))
        : [];
      const halo = rings.length > 0 ? `${rgb('background')} RG ${2 * HALO_PIXELS} w ${rings.join(' ')} S ` : '';
      const matrix = numbers(
        cosine,
        sine,
        -sine,
        cosine,
        x - back * cosine,
        (orientation ? y : Math.round(y)) - back * sine,
      );
      return `${halo}${rgb(color)} rg BT ${matrix} Tm ${fonts.show(text, size)} ET`;
    }),
  ];
}

export async function pdfOf(page: Page): Promise<Uint8Array> {
  const [shapes, file, fonts] = [await shapesOf(page), new PdfFile(), new PdfFonts()];
  const {
    width,
    height,
    window: [left, bottom, right, top],
  } = page.layout;
  const contents = [
    `${POINTS_A_PIXEL} 0 0 ${POINTS_A_PIXEL} 0 0 cm 1 J 1 j`,
    ...(shapes.paper ? [`${numbers(...shapes.paper.map((part) => part / 255))} rg 0 0 ${width} ${height} re f`] : []),
    ...(shapes.data ? [`q ${right - left} 0 0 ${top - bottom} ${left} ${bottom} cm /Data Do Q`] : []),
    ...shapes.drawings.flatMap((drawing) => drawingCode(drawing, shapes, fonts)),
  ];
  const resources = [
    `/Font << ${fonts.addTo(file)} >>`,
    `/ExtGState << ${Object.entries(STRENGTHS)
      .map(([kind, opacity]) => `/${kind} << /CA ${opacity} >>`)
      .join(' ')} >>`,
    ...(shapes.data ? [`/XObject << /Data ${await addImage(file, shapes.data)} >>`] : []),
  ];
  const [stream, box] = [
    file.add('', contents.join('\n')),
    numbers(0, 0, POINTS_A_PIXEL * width, POINTS_A_PIXEL * height),
  ];
  const sheet = file.add(
    `/Type /Page /Parent ${file.later(1)} /MediaBox [${box}] /Contents ${stream} /Resources << ${resources.join(' ')} >>`,
  );
  const root = file.add(`/Type /Catalog /Pages ${file.add(`/Type /Pages /Kids [${sheet}] /Count 1`)}`);
  return file.finish(`/Root ${root} /Info ${file.add(`/Title ${utf16(`\ufeff${shapes.title}`)} /Producer (idlkit)`)}`);
}
