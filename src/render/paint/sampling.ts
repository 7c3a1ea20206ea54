// How the pixels of a view take their values from the cells.
import { Sampling } from '../../../bindings/resample.js';
import { indicesOf } from '../../../bindings/warp.js';
import { product } from '../../core/array.js';
import type { GridGeometry, NoGeometry } from '../../geo/geometry.js';
import type { Lease } from '../cache.js';
import type { Field } from '../field/field.js';
import type { View } from '../view/view.js';
import { placingOf } from './lookups.js';

export interface SamplingChoice {
  /**
   * By default nearest for whole numbers that are not packed, and for cells that are in no rows; else average where a
   * pixel covers several cells of a grid; else bilinear.
   */
  resample?: 'nearest' | 'bilinear' | 'average';
  /** A draft is never averaged unasked. */
  resolution?: 'low' | 'medium' | 'high' | 'draft';
  onWarning?: (message: string) => void;
}

const SAMPLINGS = { nearest: Sampling.Nearest, bilinear: Sampling.BilinearOverGood, average: Sampling.Average };

/** So many pixels each way are looked at. */
const LATTICE = 32;

/** Bilinear sampling passes cells over once a pixel is two of them long, or has three under it. */
const SEVERAL = { length: 1.99, area: 3 };

/** Whether most pixels cover several cells. */
function coversSeveral(context: string, geometry: GridGeometry | NoGeometry, view: View): boolean {
  const { width, height, u0, v0, du, dv } = view.pixels;
  const [across, up] = [width / LATTICE, height / LATTICE];
  const [here, beside, above] = [
    [0, 0],
    [1, 0],
    [0, 1],
  ].map(([x, y]) => {
    const pixels = {
      width: LATTICE,
      height: LATTICE,
      u0: u0 + du * (across / 2 - 1 + x),
      v0: v0 + dv * (up / 2 - 1 + y),
      du: du * across,
      dv: dv * up,
    };
    return indicesOf(placingOf(context, geometry, { ...view, pixels }, false).indices, LATTICE ** 2);
  });
  let [placed, several] = [0, 0];
  for (let i = 0; i < LATTICE ** 2; i++) {
    const [a, b, c, d] = [
      beside[0][i] - here[0][i],
      beside[1][i] - here[1][i],
      above[0][i] - here[0][i],
      above[1][i] - here[1][i],
    ];
    if (Number.isNaN(a + b + c + d)) continue;
    placed++;
    if (Math.max(a * a + b * b, c * c + d * d) >= SEVERAL.length ** 2 || Math.abs(a * d - b * c) >= SEVERAL.area)
      several++;
  }
  // A grid that slips through the lattice is smaller than one of its squares.
  return placed > 0 ? 2 * several > placed : product(geometry.dims) >= SEVERAL.area * across * up;
}

export function chooseSampling(
  field: Field,
  view: View,
  { resample, resolution, isSmooth, onWarning }: SamplingChoice & { isSmooth?: boolean },
  lease: Lease,
): Sampling {
  const [{ context, geometry }, isDiscrete] = [field, field.isDiscrete && !isSmooth];
  if (geometry.kind === 'mesh' || geometry.kind === 'points') {
    if (resample === 'average' && geometry.kind === 'mesh')
      onWarning?.(`${context}: only grids and images are averaged, so this mesh is sampled as usual`);
    const hasLooseCells = geometry.kind === 'mesh' && geometry.dims.length === 1 && !geometry.faces && !isSmooth;
    return SAMPLINGS[
      resample && resample !== 'average' ? resample : isDiscrete || hasLooseCells ? 'nearest' : 'bilinear'
    ];
  }
  if (resample || isDiscrete || resolution === 'draft')
    return SAMPLINGS[resample ?? (isDiscrete ? 'nearest' : 'bilinear')];
  return lease.keep('sampling', [view.pixels, view.choice?.structure, geometry], () => ({
    sampling: SAMPLINGS[coversSeveral(context, geometry, view) ? 'average' : 'bilinear'],
  })).sampling;
}
