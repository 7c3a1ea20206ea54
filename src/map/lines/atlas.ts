// Natural Earth's outlines, loaded on first use.
import { feature } from 'topojson-client';
import type { GeometryCollection, MultiLineString, MultiPolygon, Topology } from 'topojson-specification';
import { OUTLINES } from '../../../bindings/assets.js';
import type { GeoBox, Points } from '../../../bindings/projection.js';
import { isWholeGlobe } from '../geo-box.js';

export type Resolution = keyof typeof OUTLINES;
export type Layer = 'land' | 'countries' | 'borders' | 'lakes' | 'rivers' | 'states' | 'provinces';

/** A line, or the rings of a polygon, with its bounds. */
export interface Outline {
  paths: Points[];
  bounds: GeoBox;
  /** The country that it belongs to. */
  name?: string;
}

const topologies = new Map<unknown, Promise<Topology[]>>();
const layers = new Map<string, Promise<Outline[]>>();

function cached<Key, Value>(cache: Map<Key, Promise<Value>>, key: Key, make: () => Promise<Value>): Promise<Value> {
  // A download that failed is tried again the next time.
  if (!cache.has(key))
    cache.set(
      key,
      make().catch((error: unknown) => (cache.delete(key), Promise.reject(error))),
    );
  return cache.get(key) as Promise<Value>;
}

function outlineOf(positions: number[][][], name?: string): Outline {
  const bounds = { west: Infinity, south: Infinity, east: -Infinity, north: -Infinity };
  const paths = positions.map((line): Points => {
    const [lon, lat] = [new Float64Array(line.length), new Float64Array(line.length)];
    for (let i = 0; i < line.length; i++) {
      bounds.west = Math.min(bounds.west, (lon[i] = line[i][0]));
      bounds.south = Math.min(bounds.south, (lat[i] = line[i][1]));
      bounds.east = Math.max(bounds.east, lon[i]);
      bounds.north = Math.max(bounds.north, lat[i]);
    }
    return [lon, lat];
  });
  // Antarctica holds the pole, which its coast does not reach.
  if (bounds.north < -60 && bounds.east - bounds.west > 359) bounds.south = -90;
  return { paths, bounds, name };
}

function outlinesOf(topology: Topology, object: MultiPolygon | MultiLineString | GeometryCollection): Outline[] {
  if (object.type === 'GeometryCollection')
    return object.geometries.flatMap((part) => outlinesOf(topology, part as MultiPolygon));
  if (object.type === 'MultiLineString')
    return feature(topology, object).geometry.coordinates.map((line) => outlineOf([line]));
  const { name } = (object.properties ?? {}) as { name?: string };
  return feature(topology, object).geometry.coordinates.map((rings) => outlineOf(rings, name));
}

export function loadLayer(layer: Layer, resolution: Resolution): Promise<Outline[]> {
  return cached(layers, `${layer} ${resolution}`, async () => {
    const load = OUTLINES[resolution][['land', 'countries', 'borders'].includes(layer) ? 'land' : 'inland'];
    const all = await cached(topologies, load, async () => JSON.parse((await load()).TOPOLOGIES) as Topology[]);
    const topology = all.find(({ objects }) => layer in objects) as Topology;
    return outlinesOf(topology, topology.objects[layer] as MultiPolygon);
  });
}

export function overlaps(a: GeoBox, b: GeoBox): boolean {
  const apart = (a.west + a.east - b.west - b.east) / 2;
  const isAcross = Math.abs(apart - 360 * Math.round(apart / 360)) <= (a.east - a.west + b.east - b.west) / 2;
  return isAcross && a.south <= b.north && a.north >= b.south;
}

const uncropped = new WeakMap<Points, Points[]>();

/** The stretches of a path that may show in the region, less the edges that only close a polygon at 180 degrees or a pole. */
export function stretchesIn(path: Points, region: GeoBox): Points[] {
  if (!isWholeGlobe(region)) return findStretches(path, region);
  if (!uncropped.has(path)) uncropped.set(path, findStretches(path, region));
  return uncropped.get(path) as Points[];
}

function findStretches([lon, lat]: Points, region: GeoBox): Points[] {
  const stretches: Points[] = [];
  const step = { west: 0, south: 0, east: 0, north: 0 };
  for (let i = 1, start = 0; i <= lon.length; i++) {
    step.west = Math.min(lon[i - 1], lon[i]);
    step.east = Math.max(lon[i - 1], lon[i]);
    step.south = Math.min(lat[i - 1], lat[i]);
    step.north = Math.max(lat[i - 1], lat[i]);
    const isOnSeam = Math.min(Math.abs(step.west), Math.abs(step.east)) > 179.999 && step.north - step.south > 0.05;
    if (overlaps(step, region) && !isOnSeam && step.south > -89) continue;
    if (i - start > 1) stretches.push([lon.subarray(start, i), lat.subarray(start, i)]);
    start = i;
  }
  return stretches;
}
