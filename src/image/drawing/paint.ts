import { type Brush, Coverage } from './coverage.js';
import { type Color, type Drawing, HALO_PIXELS, type Path, dashesOf } from './drawing.js';
import { outlinesOf } from './font.js';

/** A level or upright stroke goes through pixel centres, which keeps it sharp, and keeps one on the picture's edge. */
function snapped(path: Path, width: number, height: number): Path {
  const snap = (values: Float64Array, length: number): Float64Array => {
    const isStill = (i: number, other: number): boolean => Math.abs(values[i] - values[other]) < 1e-3;
    const isStraight = values.every(
      (_, i) => isStill(i, 0) || (values.length <= 5 && (isStill(i, i - 1) || isStill(i, i + 1))),
    );
    const center = (value: number): number =>
      Math.abs(value - length) < 1e-3 ? length - 0.5 : Math.floor(value + 1e-3) + 0.5;
    return isStraight ? values.map(center) : values;
  };
  return { x: snap(path.x, width), y: snap(path.y, height) };
}

type BrushFor = (color: Color, kind: string) => Brush;

function paintOn(coverage: Coverage, drawing: Drawing, width: number, height: number, brushFor: BrushFor): void {
  for (const { rings, color, kind } of drawing.fills) {
    coverage.fill(rings, true);
    coverage.flush(brushFor(color, kind));
  }
  for (const line of drawing.lines) {
    for (const path of line.paths) coverage.stroke(snapped(path, width, height), line.thick, dashesOf(line));
    coverage.flush(brushFor(line.color, line.kind));
  }
  for (const label of drawing.labels) {
    const letters = outlinesOf(label);
    if (label.halo) {
      // So wide a stroke hides the finer steps of a curve.
      for (const { x, y } of letters.flat()) coverage.path(x, y, 2 * HALO_PIXELS, HALO_PIXELS);
      coverage.flush(brushFor('background', 'halo'));
    }
    for (const rings of letters) coverage.fill(rings, false);
    coverage.flush(brushFor(label.color, 'label'));
  }
}

/** Rasterises drawings whose coordinates are pixels. `brushFor` is also told the kind of each shape. */
export function paint(drawings: Drawing[], width: number, height: number, brushFor: BrushFor): void {
  const coverage = new Coverage(width, height);
  try {
    for (const drawing of drawings) paintOn(coverage, drawing, width, height, brushFor);
  } finally {
    coverage.dispose();
  }
}
