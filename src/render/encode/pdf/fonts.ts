// Text in fonts that are made of our own outlines, so that it looks the same everywhere and can still be searched and copied.
import { charactersOf, glyphOf } from '../../../image/drawing/font.js';
import { type PdfFile, hex, numbers, pathCode, utf16 } from './file.js';

const UNITS = 1000;
const BOX = '-500 -500 1500 1200';
const ASCII_CODES = 128;
/** The most that one list of a CMap may hold. */
const MOST_MAPPED = 100;

/** ASCII keeps its codes, in the first font. Any other character gets the next that is free. */
export class PdfFonts {
  readonly #codes = new Map<string, number>();
  #next = ASCII_CODES;

  #codeOf(character: string): number {
    const own = character.charCodeAt(0);
    if (!this.#codes.has(character)) this.#codes.set(character, own < ASCII_CODES ? own : this.#next++);
    return this.#codes.get(character) as number;
  }

  /** The operators that show a text. All that could mean something to PDF is written in octal. */
  show(text: string, size: number): string {
    const runs: { font: number; text: string }[] = [];
    for (const code of charactersOf(text).map((character) => this.#codeOf(character))) {
      if (runs.at(-1)?.font !== code >> 8) runs.push({ font: code >> 8, text: '' });
      const plain = String.fromCharCode(code);
      runs[runs.length - 1].text += /[\w .,:+-]/.test(plain) ? plain : `\\${(code & 255).toString(8).padStart(3, '0')}`;
    }
    return runs.map(({ font, text }) => `/F${font} ${numbers(size)} Tf (${text}) Tj`).join(' ');
  }

  /** Adds the fonts that were used, and gives their entries for the page's resources. */
  addTo(file: PdfFile): string {
    return Array.from({ length: this.#codes.size > 0 ? Math.ceil(this.#next / 256) : 0 }, (_, font) => {
      const own = new Map(
        [...this.#codes].flatMap(([character, code]) => (code >> 8 === font ? [[code & 255, character] as const] : [])),
      );
      const widths = Array.from({ length: 256 }, (_, code) =>
        own.has(code) ? UNITS * glyphOf(own.get(code) as string).advance : 0,
      );
      const shapes = [...own].map(([code, character]) => {
        const rings = glyphOf(character).contours.map((ring) => `${pathCode(ring, UNITS)} h`);
        return `/g${code} ${file.add('', `${numbers(widths[code])} 0 ${BOX} d1 ${rings.join(' ')} ${rings.length > 0 ? 'f' : ''}`)}`;
      });
      const pairs = [...own].map(([code, character]) => `${hex([code], 2)} ${utf16(character)}`);
      const lists = Array.from({ length: Math.ceil(pairs.length / MOST_MAPPED) }, (_, i) =>
        pairs.slice(i * MOST_MAPPED, (i + 1) * MOST_MAPPED),
      );
      const toUnicode = [
        '/CIDInit /ProcSet findresource begin 12 dict begin begincmap',
        '/CIDSystemInfo << /Registry (Adobe) /Ordering (UCS) /Supplement 0 >> def /CMapName /Adobe-Identity-UCS def /CMapType 2 def',
        '1 begincodespacerange <00> <ff> endcodespacerange',
        ...lists.flatMap((list) => [`${list.length} beginbfchar`, ...list, 'endbfchar']),
        'endcmap CMapName currentdict /CMap defineresource pop end end',
      ];
      const entries = [
        `/Type /Font /Subtype /Type3 /FontBBox [${BOX}] /FontMatrix [${1 / UNITS} 0 0 ${1 / UNITS} 0 0] /Resources << >>`,
        `/FirstChar 0 /LastChar 255 /Widths [${numbers(...widths)}] /CharProcs << ${shapes.join(' ')} >>`,
        `/Encoding << /Differences [${[...own.keys()].map((code) => `${code} /g${code}`).join(' ')}] >>`,
        `/ToUnicode ${file.add('', toUnicode.join('\n'))}`,
      ];
      return `/F${font} ${file.add(entries.join('\n'))}`;
    }).join(' ');
  }
}
