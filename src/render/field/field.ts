// What a picture shows. Mostly that is a field: physical values and where they lie, in one frame or many.
import type { CellBox } from '../../../bindings/cover.js';
import type { FloatType } from '../../../bindings/float-room.js';
import type { Values } from '../../../bindings/lookup.js';
import type { Flag } from '../../core/options.js';
import type { FloatArray } from '../../core/types.js';
import type { Calendar } from '../../formats/time/calendars.js';
import type { Footprint } from '../../geo/footprint.js';
import type { Geometry } from '../../geo/geometry.js';
import type { LocateOptions } from '../../geo/locate.js';
import type { Selection } from '../../geo/selection.js';
import type { Stamps } from './stamps.js';

export interface Captions {
  /** For messages. */
  context: string;
  /** That of its variable, if it has one. */
  name?: string;
  title: string;
  units: string;
  /** What the values are in a word or two, if the file says. */
  quantity?: string;
  /** Set where the file asks for a logarithmic scale. */
  prefersLog?: boolean;
  frameCount: number;
  extraAxes: { name: string; length: number }[];
  /** The first frame's index along each of those. */
  index?: number[];
  /** For each frame, its time and level. */
  stamps(): Promise<Stamps>;
  dispose(): void;
}

/** A value has a meaning if it equals `value` in the bits of `mask`. */
export interface Meaning {
  text: string;
  value: number;
  mask?: number;
}

interface Placed extends Captions {
  /** That of the first frame. */
  geometry: Geometry;
  /** Whether the values are whole numbers that may stand for classes, between which nothing lies. */
  isDiscrete: boolean;
  meanings?: Meaning[];
}

export interface Field extends Placed {
  kind: 'field';
  /** Set where the frames may differ in their places. */
  geometryAt?(frame: number): Promise<Geometry>;
  /** Set for an image with colours of its own: that of a value, as 0xrrggbb. */
  colorOf?(value: number): number;
  /** In the order of the file, as rows and columns. What is missing is NaN. They last until another frame is read, and must not be changed. */
  read(frame: number): Promise<Values>;
  /** Set where a part of a frame can be read alone. */
  parts?: Parts;
  /** Other variables to draw over it, with the same frames. */
  contour?: Field;
  vectors?: Vectors;
}

export interface Vectors {
  parts: [u: Field, v: Field];
  /** Whether the parts are along the grid's own x and y, and not to the east and north. */
  areAlongGrid: boolean;
}

/** The fields of many files, of which one is open at a time. */
export interface Collection extends Placed {
  kind: 'collection';
  /** Absent for images. */
  footprint?: Footprint;
  /** Calls `use` for each piece of a frame, the earliest first. */
  visit(frame: number, use: (field: Field, frame: number) => Promise<void>): Promise<void>;
  contour?: Collection;
  vectors?: { parts: Captions[] };
}

export type AxisScale = 'linear' | 'log' | Calendar;

export interface PlotAxis {
  label: string;
  scale: AxisScale;
  /** NaN where one is missing. They need not be in order. */
  values: Float64Array;
}

/** Lines along one axis. */
export interface Chart extends Captions {
  kind: 'chart';
  x: PlotAxis;
  lines: { label: string; values: Float64Array }[];
}

/** Records of bins, as of energy or frequency. */
export interface Spectrum extends Captions {
  kind: 'spectrum';
  x: PlotAxis;
  /** It has a value for each bin, or for each of `values` where the bins change. */
  y: PlotAxis & { runsDown: boolean };
  /** Record by record. */
  values: Float64Array;
}

/** What can be painted in colours. */
export type Surface = Field | Collection | Spectrum;
export type Subject = Surface | Chart;

export interface Opened {
  subject: Subject;
  /** The identities of its files. */
  inputs: (string | undefined)[];
  close(): Promise<void>;
}

export interface Parts {
  type: FloatType;
  /** The columns and rows of a box that costs as much to read as any part of it. */
  chunkDims: number[];
  /** Gives a way to fill an array with the values of whole rows of the box, from one on, which lasts until the next call. */
  read(frame: number, box: CellBox): Promise<(row: number, values: FloatArray) => void>;
}

export interface FieldChoice extends LocateOptions {
  /** The variable to draw; by default the likeliest. */
  variable?: string;
  /** Picks along the other axes by the values of their coordinates. */
  select?: Selection;
  /** Makes a GIF along time: of one file, or of a list of them in the order of their times. */
  animate?: Flag;
  /** Puts a list of granules or tiles on one map. The latest lies on top. */
  mosaic?: Flag;
  /** Draws labelled contours: of the variable itself, or of the one that is named. */
  contour?: Flag | string;
  /** The names of the two parts of a vector, to draw as arrows. */
  vectors?: readonly string[];
  /** Whether those point east and north, or along the grid's x and y. By default their attributes say. */
  vectorsAlong?: 'earth' | 'grid';
  /** Plots a variable that would otherwise go on a map, or be an image. */
  plot?: 'lines' | 'spectrogram';
  /** Told what `select` took. */
  onNote?: (message: string) => void;
  /** Draws the stored values, without their scale and offset. */
  raw?: Flag;
  /** The most that a file that is compressed as a whole may hold; 2 GiB by default. */
  maxBytes?: number;
  /** Decodes the chunks of a large grid on so many threads in Node; 1 by default. */
  threads?: number;
}

/** Any of these sets an image's own colours aside. */
export interface ColorWishes {
  colors?: unknown;
  min?: number;
  max?: number;
  format?: string;
  scale?: string;
  levels?: unknown;
  range?: string;
}

/** A frame is asked for more than once: for the range of its colours, and to be painted. */
export function keepingLast<Result>(make: (frame: number) => Promise<Result>): (frame: number) => Promise<Result> {
  let last: { frame: number; result: Promise<Result> } | undefined;
  return (frame) => (last = last?.frame === frame ? last : { frame, result: make(frame) }).result;
}
