// The data that the build embeds: the outlines of letters, and of the Earth's land.
import { LARGE_MODULES } from '#large-modules';

export { GLYPHS, UNITS_PER_EM } from '../wasm-build/generated/font.js';

type Asset = () => Promise<{ TOPOLOGIES: string }>;

/** Lakes, rivers and states stop at the middle scale. */
export const OUTLINES: Record<'low' | 'medium' | 'high', { land: Asset; inland: Asset }> = {
  low: { land: LARGE_MODULES.land110m, inland: LARGE_MODULES.inland110m },
  medium: { land: LARGE_MODULES.land50m, inland: LARGE_MODULES.inland50m },
  high: { land: LARGE_MODULES.land10m, inland: LARGE_MODULES.inland50m },
};
