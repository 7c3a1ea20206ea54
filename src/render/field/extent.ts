import { sameData } from '../../core/same-data.js';
import { type Footprint, footprintOf, unionOf } from '../../geo/footprint.js';
import type { Geometry, NoGeometry } from '../../geo/geometry.js';
import type { Lease } from '../cache.js';
import type { Field } from './field.js';

/** The ground that all the frames of a field cover. It must have places. */
export async function footprintOfField(
  { context, geometry: first, geometryAt, frameCount }: Field,
  lease?: Lease,
): Promise<Footprint> {
  const of = (geometry: Geometry): Footprint => footprintOf(context, geometry as Exclude<Geometry, NoGeometry>);
  // A grid's few numbers are quicker to compare than to project.
  const all = [first.kind === 'grid' && lease ? lease.keep('footprint', first, () => of(first)) : of(first)];
  for (let frame = 1; geometryAt && frame < frameCount; frame++) {
    const geometry = await geometryAt(frame);
    if (!sameData(geometry, first)) all.push({ ...of(geometry), places: undefined });
  }
  return unionOf(context, all);
}
