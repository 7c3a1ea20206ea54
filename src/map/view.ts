// A map in a window: what MAP_SET sets up, as a value.
import { type GeoBox, type Points, Transform, transformPoints } from '../../bindings/projection.js';
import type { Rule } from '../core/options.js';
import type { CompiledMap } from './compile.js';
import type { UvBox } from './extent.js';
import type { MapDecorations } from './decoration-options.js';
import { regionAround } from './geo-box.js';
import { MAP_STRUCTURE, type MapStructure, compiledMap } from './routines/map-proj-init.js';

/** Plain data. Device coordinates count from the lower left corner of the picture; they are pixels unless it is scalable. */
export interface MapView {
  readonly mapStructure: MapStructure;
  /** [width, height] of the whole picture. */
  readonly size: readonly number[];
  /** [left, bottom, right, top] of the map's window. */
  readonly window: readonly number[];
  /** The points of the map's plane at those two corners. A flipped axis runs from high to low. */
  readonly uvBox: readonly number[];
  /** [latitude, longitude]. */
  readonly center: readonly number[];
  /** [latmin, lonmin, latmax, lonmax], if a limit of four was given. */
  readonly limit?: readonly number[];
  readonly pixelsPerCm: number;
  readonly scalable: boolean;
  /** What `mapDecorations` draws. */
  readonly decorations: MapDecorations;
}

export const MAP_VIEW: Rule = [
  'a result of mapSet',
  (value) => {
    const { mapStructure, size, window, uvBox } = (value ?? {}) as Partial<MapView>;
    return MAP_STRUCTURE[1](mapStructure) && [size, window, uvBox].every(Array.isArray);
  },
];

/** CSS's 96 pixels an inch. */
export const SCREEN_PIXELS_PER_CM = 96 / 2.54;

/** The device units in a pixel, which is what the sizes of letters and lines are given in. */
export function unitsPerPixel({ scalable, pixelsPerCm }: Pick<MapView, 'scalable' | 'pixelsPerCm'>): number {
  return scalable ? pixelsPerCm / SCREEN_PIXELS_PER_CM : 1;
}

/** The places are found on a mesh this fine, so a region may reach one step farther than they do. */
const MESH = 32;
/** A view of the map's edge that spans less than this is a close one. */
const CLOSE_DEGREES = 20;

/** A view, ready for use. Its own coordinates are pixels, whatever the device's are. */
export class Viewport {
  readonly map: CompiledMap;
  readonly size: number[];
  readonly window: number[];
  /** The window in the plane, from low to high. */
  readonly uvBox: UvBox;
  /** The smaller side of a pixel, in the plane. */
  readonly pixelSize: number;
  readonly #corners: readonly number[];

  constructor(routine: string, view: MapView) {
    this.map = compiledMap(routine, 'mapStructure', view.mapStructure);
    [this.size, this.window] = [view.size, view.window].map((values) =>
      values.map((value) => value / unitsPerPixel(view)),
    );
    const [u0, v0, u1, v1] = (this.#corners = view.uvBox);
    this.uvBox = [Math.min(u0, u1), Math.min(v0, v1), Math.max(u0, u1), Math.max(v0, v1)];
    this.pixelSize = Math.min(Math.abs(this.#step(0)), Math.abs(this.#step(1)));
  }

  #step(axis: number): number {
    return (this.#corners[axis + 2] - this.#corners[axis]) / (this.window[axis + 2] - this.window[axis]);
  }

  toPixels(points: Points): Points {
    return points.map((values, axis) => {
      const [start, corner, step] = [this.window[axis], this.#corners[axis], this.#step(axis)];
      const pixels = new Float64Array(values.length);
      for (let i = 0; i < pixels.length; i++) pixels[i] = start + (values[i] - corner) / step;
      return pixels;
    }) as Points;
  }

  toPlane(pixels: Points): Points {
    return pixels.map((values, axis) => {
      const [start, corner, step] = [this.window[axis], this.#corners[axis], this.#step(axis)];
      const plane = new Float64Array(values.length);
      for (let i = 0; i < plane.length; i++) plane[i] = corner + (values[i] - start) * step;
      return plane;
    }) as Points;
  }

  isInWindow(x: number, y: number, margin = 1e-6): boolean {
    const [left, bottom, right, top] = this.window;
    return x >= left - margin && x <= right + margin && y >= bottom - margin && y <= top + margin;
  }

  /** The pixels of places; NaN for one that the window does not show. */
  pixelsOf(places: Points): Points {
    const [x, y] = this.toPixels(transformPoints(this.map, Transform.ForwardClipped, places));
    for (let i = 0; i < x.length; i++) if (!this.isInWindow(x[i], y[i])) x[i] = y[i] = NaN;
    return [x, y];
  }

  /** The places that pixels show; NaN for one that shows none. */
  placesOf(pixels: Points): Points {
    const [lon, lat] = transformPoints(this.map, Transform.InverseClipped, this.toPlane(pixels));
    for (let i = 0; i < lon.length; i++) if (!this.isInWindow(pixels[0][i], pixels[1][i])) lon[i] = lat[i] = NaN;
    return [lon, lat];
  }

  /** About the ground that the window shows. It is the whole globe unless the map fills the window, is seen close up, or has a limit. */
  region(): GeoBox {
    const count = (MESH + 1) ** 2;
    const mesh = (axis: number, stepOf: (i: number) => number): Float64Array =>
      new Float64Array(count).map(
        (_, i) => this.window[axis] + ((this.window[axis + 2] - this.window[axis]) * stepOf(i)) / MESH,
      );
    const [lon, lat] = this.placesOf([mesh(0, (i) => i % (MESH + 1)), mesh(1, (i) => Math.floor(i / (MESH + 1)))]);
    const [poles] = this.pixelsOf([Float64Array.of(0, 0), Float64Array.of(-90, 90)]);
    const seen = regionAround([lon, lat], Array.from(poles, Number.isFinite));
    const isClose =
      seen &&
      Math.min(seen.east - seen.west, seen.north - seen.south) > 0 &&
      Math.max(seen.east - seen.west, seen.north - seen.south) < CLOSE_DEGREES;
    if (seen && !lon.some(Number.isNaN)) return seen;
    return this.map.limit ?? (isClose ? seen : { west: -180, south: -90, east: 180, north: 90 });
  }

  /** A region that surely holds all that the window shows. */
  reach(): GeoBox {
    const { west, south, east, north } = this.region();
    const [across, up] = [Math.min((east - west) / 4, (360 - east + west) / 2), (north - south) / 4];
    return {
      west: west - across,
      south: Math.max(-90, south - up),
      east: east + across,
      north: Math.min(90, north + up),
    };
  }
}
