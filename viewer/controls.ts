// The form over the picture.
import { find, make } from './page.js';
import type { Flags } from './state.js';

export const form = find<HTMLFormElement>('#controls');

export const control = (name: string): HTMLInputElement => form.elements.namedItem(name) as HTMLInputElement;

/** Each holds the value of the flag of its name, and is empty without it. */
const PLAIN = ['projection', 'colors', 'plot', 'scale', 'range', 'levels', 'min', 'max'];
/** These stay as they are when another variable is chosen. */
export const LASTING = ['projection', 'colors', 'states', 'countries'];

export function offer(name: string, choices: string[], prefix = ''): void {
  const fixed = control(name).querySelectorAll('[data-fixed]');
  control(name).replaceChildren(
    ...fixed,
    ...choices.map((choice) => make('option', { value: prefix + choice, textContent: choice })),
  );
}

/** A contour's choice is a colon and then the variable, since it may have none. */
export function offerVariables(names: string[]): void {
  offer('contour', names, ':');
  for (const name of ['u', 'v']) offer(name, names);
}

export function controlFlags(): Flags {
  const [contour, u, v, borders] = ['contour', 'u', 'v', 'borders'].map((name) => control(name).value);
  return {
    ...Object.fromEntries(
      PLAIN.map((name) => [name, control(name).value.replace(name === 'levels' ? /\s/g : /^$/, '') || undefined]),
    ),
    contour: contour ? contour.slice(1) : undefined,
    vectors: u && v ? `${u},${v}` : undefined,
    ...(borders && { [borders]: '' }),
  };
}

export function setControls(flags: Flags): void {
  const [u = '', v = ''] = flags['vectors']?.split(',') ?? [];
  const values: Flags = {
    ...Object.fromEntries(PLAIN.map((name) => [name, flags[name]])),
    ...{ u, v, contour: flags['contour'] === undefined ? '' : `:${flags['contour']}` },
    borders: ['states', 'countries'].find((name) => flags[name] !== undefined),
  };
  for (const [name, value = ''] of Object.entries(values)) {
    control(name).value = value;
    if (control(name).value !== value) control(name).value = '';
  }
}
