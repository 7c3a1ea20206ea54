import { invalid } from '../core/errors.js';
import { ANYTHING, CALLBACK, type Rules, TEXT, check, checkOptions } from '../core/options.js';
import { Dataset, withDataset } from '../formats/dataset.js';
import type { Source } from '../io/source.js';
import { checkSides, chooseVariable } from './choose-variable.js';
import { FRAME_INDEX, type FrameIndex, chooseFrames } from './frames.js';
import type { Geometry } from './geometry.js';
import { type PlaceOptions, locatorOf } from './locator.js';

/** The options of `locate`. */
export interface LocateOptions extends PlaceOptions {
  /** A second file, which has the places. */
  geolocation?: Source | Dataset;
  /** The place along the other axes. It matters where the places move with time. */
  index?: FrameIndex;
  /** Told of what is odd but does not stop the work. */
  onWarning?: (message: string) => void;
}

/** `variables` are those that place it. */
export type Placement = Geometry & { description: string; variables: string[] };

export const LOCATE_RULES: Rules<LocateOptions> = {
  lon: TEXT,
  lat: TEXT,
  crs: TEXT,
  geolocation: ANYTHING,
  index: FRAME_INDEX,
  onWarning: CALLBACK,
};

export async function locate(dataset: Dataset, name: string, options: LocateOptions = {}): Promise<Placement> {
  if (!(dataset instanceof Dataset)) throw invalid('locate', 'the data set', 'one from openDataset', dataset);
  check('locate', "the variable's name", name, TEXT);
  checkOptions('locate', options, LOCATE_RULES);
  return withDataset(options.geolocation ?? dataset, async (places) => {
    const locator = await locatorOf(dataset, options, places);
    const located = chooseVariable(locator, name);
    const { description, uses, load } = located.location;
    checkSides(`${dataset.name}: variable ${name}`, located);
    const start = chooseFrames(locator.catalog, located.variable, located.location.axes, {
      index: options.index,
    }).start(0);
    const geometry = await load(start, (message) =>
      options.onWarning?.(`${dataset.name}: variable ${name}: ${message}`),
    );
    return { ...geometry, description, variables: uses.map((each) => each.name) };
  });
}
