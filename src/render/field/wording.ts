// Titles and units as a person would write them.
import { textOf } from '../../formats/attributes.js';
import type { Variable } from '../../formats/contents.js';

const [SIGNS, RAISED, LOWERED] = ['0123456789-+', '⁰¹²³⁴⁵⁶⁷⁸⁹⁻⁺', '₀₁₂₃₄₅₆₇₈₉₋₊'];

const shifted = (text: string, signs: string): string => text.replace(/[\d+-]/g, (sign) => signs[SIGNS.indexOf(sign)]);

export const raised = (power: number | string): string => shifted(String(power), RAISED);

const NO_UNITS = /^(1|1\.0*|-+|none|n\/?a|(dimension|unit)less|non-?dimensional|no[ _]units?|unknown|numeric)$/i;
const WORDS: [RegExp, string][] = [
  [/\b(deg(ree)?s?[ _]?(C|celsius|centigrade)|celsius)\b/gi, '°C'],
  [/\bdeg(ree)?s?[ _]?(F|fahrenheit)\b/gi, '°F'],
  [/\b(deg(ree)?s?[ _]?(K|kelvin)|kelvins?)\b/gi, 'K'],
  [/^deg(ree)?s?[ _]?N(orth)?$/i, '°N'],
  [/^deg(ree)?s?[ _]?E(ast)?$/i, '°E'],
  [/^percent$/i, '%'],
  [/\bcentimet(er|re)s?(?![a-z])/gi, 'cm'],
  [/\bkilomet(er|re)s?(?![a-z])/gi, 'km'],
  [/\bmet(er|re)s?(?![a-z])/gi, 'm'],
  [/\bsec(ond)?s?(?![a-z])/gi, 's'],
  [/^milli?bars?$/i, 'hPa'],
  [/\bu(m|g|mol)(?![a-z])/g, 'µ$1'],
  [/(?<=[a-z\d])\.(?=[a-z]+\^?-?\d)/gi, ' '],
];
/** A bare figure is a power only after one of these, since it may belong to a formula such as CO2. */
const POWER = /(?<![a-z\d])(?:([a-zµ]+)(-\d)|([kcmdnµ]?m|s|K|Pa|kg|W)(\d))(?![a-z\d.])/gi;

/** IDL's own codes for raised and lowered figures are common in CDF files. */
function withoutIdlCodes(text: string): string {
  return text
    .replace(
      /![EUA]([\d+-]+)(?:!N(\w?)|$)/gi,
      (_, power: string, next?: string) => raised(power) + (next ? ` ${next}` : ''),
    )
    .replace(/![DIB]([\d+-]+)(!N|$)/gi, (_, index: string) => shifted(index, LOWERED))
    .replace(/![EUADIB]([^!]*)!N/gi, '$1')
    .replace(/!C/g, ' ');
}

/** "kg m**-2 s**-1" becomes "kg m⁻² s⁻¹", and "degC" "°C". */
export function unitsText(given: string): string {
  const units = given.slice(0, 400).trim();
  if (NO_UNITS.test(units)) return '';
  if (/ since /.test(units)) return units;
  return WORDS.reduce((text, [pattern, word]) => text.replace(pattern, word), withoutIdlCodes(units))
    .replace(/(?:\*\*|\^)(?:[{(]([+-]?\d+)[})]|([+-]?\d+)(?![\d.]))/g, (_, inner?: string, bare?: string) =>
      raised(inner ?? bare ?? ''),
    )
    .replace(
      POWER,
      (_, word?: string, minus?: string, symbol?: string, plus?: string) =>
        (word ?? symbol) + raised(minus ?? plus ?? ''),
    );
}

/** As in "Pressure (hPa)". */
export function withUnits(name: string, units: string): string {
  return name && units ? `${name} (${units})` : name || units;
}

/** Words that are joined by underscores come apart. */
export function wordsText(text: string): string {
  return withoutIdlCodes(/^[\w.+@-]+$/.test(text) ? text.replaceAll('_', ' ') : text);
}

/** The variable's own name stays as it is. So does a first word that may be a symbol, such as pH or u. */
export function titleOf(variable: Variable): string {
  // ISTP's FIELDNAM, which stands for a long name, is often no more than a code.
  const isCode =
    /^\S+$/.test(textOf(variable, 'FIELDNAM')) && textOf(variable, 'FIELDNAM') === textOf(variable, 'long_name');
  const names = [...(isCode ? ['CATDESC'] : []), 'long_name', 'standard_name', 'description'];
  const title = names.map((name) => textOf(variable, name)).find(Boolean);
  if (!title || title === variable.name) return variable.name;
  return wordsText(title).replace(/^[a-z](?=[a-z]{2,}\b)/, (letter) => letter.toUpperCase());
}
