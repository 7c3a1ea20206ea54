// A slider and buttons to step and play, for each axis that the picture does not show.
import type { PreviewPicture } from 'idlkit';
import { find, make } from './page.js';

const FRAME_MILLISECONDS = 120;

let sliders: HTMLInputElement[] = [];
let names: string[] = [];
let playing: HTMLButtonElement | undefined;
let lastUsed = -1;

export const isPlaying = (): boolean => playing !== undefined;
export const indices = (): number[] => sliders.map(({ valueAsNumber }) => valueAsNumber);

/** The place along every axis but the one to animate, which is the last that was used. Undefined if there is none. */
export function heldIndices(): Record<string, number> | undefined {
  const moving = lastUsed >= 0 ? lastUsed : sliders.findLastIndex(({ max }) => max !== '0');
  return moving < 0
    ? undefined
    : Object.fromEntries(
        indices().flatMap((index, axis) => (axis !== moving && names[axis] ? [[names[axis], index]] : [])),
      );
}

export function stopPlaying(): void {
  if (playing) playing.textContent = 'Play';
  playing = undefined;
}

export function showAxes(axes: PreviewPicture['extraAxes'], first: number[], redraw: () => Promise<void>): void {
  stopPlaying();
  [names, lastUsed] = [axes.map(({ name }) => name), -1];
  sliders = axes.map(({ name, length }, axis) =>
    make('input', {
      type: 'range',
      min: '0',
      max: String(length - 1),
      value: String(first[axis]),
      ariaLabel: name || 'index',
    }),
  );
  const rows = axes.map(({ name, length }, axis) => {
    const [slider, place, button] = [
      sliders[axis],
      make('span', { textContent: `${sliders[axis].valueAsNumber + 1} of ${length}` }),
      make('button', { textContent: 'Play' }),
    ];
    const step = (): Promise<void> => {
      [place.textContent, lastUsed] = [`${slider.valueAsNumber + 1} of ${length}`, axis];
      return redraw();
    };
    slider.oninput = step;
    let turn = 0;
    button.onclick = async () => {
      const [wasPlaying, own] = [playing === button, ++turn];
      stopPlaying();
      if (!wasPlaying) [playing, button.textContent] = [button, 'Pause'];
      while (playing === button && turn === own) {
        slider.valueAsNumber = (slider.valueAsNumber + 1) % length;
        await Promise.all([step(), new Promise((resolve) => setTimeout(resolve, FRAME_MILLISECONDS))]);
      }
      if (wasPlaying) await redraw();
    };
    const [back, forward] = [-1, 1].map((by) => {
      const onclick = (): Promise<void> => (
        (slider.valueAsNumber = (slider.valueAsNumber + by + length) % length),
        step()
      );
      return make('button', {
        textContent: by < 0 ? '‹' : '›',
        ariaLabel: `${by < 0 ? 'Previous' : 'Next'} ${name || 'index'}`,
        onclick,
      });
    });
    const row = make('div', { hidden: length < 2 });
    row.append(name || 'index', slider, place, back, forward, button);
    return row;
  });
  find('#axes').replaceChildren(...rows);
}
