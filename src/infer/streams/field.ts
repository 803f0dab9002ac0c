// The default field of a map. Debris that is too faint or too sparse to show may lie all round the sky, so the field
// follows the light: it starts as the whole sky, and closes in on what a coarse map shows.

import { extent } from "../../base/numerics/grids.js";
import { roundTo } from "../../base/options.js";
import { FEWEST_PARTICLES } from "../../measure/statistics.js";
import { intensityOf } from "./brightness.js";
import { roundStep } from "./ranges.js";
import { type SkyGrid, type SkyPoints, smoothOnSphere } from "./smoothing.js";

export type Range = readonly [number, number];

/** mag/arcsec². Default fields and colours reach this depth, which is beyond any survey's. */
export const FAINTEST = 36;
/** The first rounds look deeper, as their large pixels dilute a thin stream. */
const EXTRA_DEPTHS = [3, 1.5, 0, 0];
const COARSE_PIXELS = 72;
const MARGIN = 1.25;
/** Of the field's length to its height. */
const [SQUAREST, LONGEST] = [1.6, 3.5];

export function gridOf(phi1: Range, phi2: Range, columns: number): SkyGrid {
  const rows = Math.max(1, Math.round((columns * (phi2[1] - phi2[0])) / (phi1[1] - phi1[0])));
  return { phi1, phi2, columns, rows };
}

/** With round ends, about the middle of `range`, and no further from `centre` than `limit`. */
function widened([low, high]: Range, length: number, centre: number, limit: number): Range {
  const step = roundStep(length / 80),
    middle = (low + high) / 2;
  return [
    Math.max(centre - limit, roundTo(Math.floor((middle - length / 2) / step) * step, 12)),
    Math.min(centre + limit, roundTo(Math.ceil((middle + length / 2) / step) * step, 12)),
  ];
}

/** The field holds the remnant, unless the range that the caller gave leaves it out. */
export function defaultField(
  points: SkyPoints,
  remnant: { phi1: number; phi2: number },
  given: { phi1?: Range; phi2?: Range },
): [Range, Range] {
  if (given.phi1 && given.phi2) return [given.phi1, given.phi2];
  const middle = Math.round(remnant.phi1) + 0;
  let field: [Range, Range] = [given.phi1 ?? [middle - 180, middle + 180], [-90, 90]];
  const span = ([low, high]: Range): number => high - low;
  // A short range that is given takes its height from its length, unless the light needs less.
  if (given.phi1) field[1] = widened([remnant.phi2, remnant.phi2], span(given.phi1), 0, 90);
  for (const extra of EXTRA_DEPTHS) {
    const grid = gridOf(...field, COARSE_PIXELS),
      { intensity, variance } = smoothOnSphere(points, grid);
    const [dx, dy] = [span(grid.phi1) / grid.columns, span(grid.phi2) / grid.rows];
    // A component that is faint all over still gets its brightest five magnitudes.
    const least = Math.min(intensityOf(FAINTEST + extra), extent(intensity)[1] / 100);
    const shown = Array.from(intensity.keys()).filter(
      (at) => intensity[at] > least && intensity[at] ** 2 >= FEWEST_PARTICLES * variance[at],
    );
    if (shown.length === 0) break;
    const xs = extent([remnant.phi1, ...shown.map((at) => grid.phi1[0] + ((at % grid.columns) + 0.5) * dx)]),
      ys = extent([
        remnant.phi2,
        ...shown.map((at) => grid.phi2[0] + (Math.floor(at / grid.columns) + 0.5) * dy),
      ]);
    const tall = given.phi2 ? span(given.phi2) : MARGIN * (span(ys) + dy);
    const length = given.phi1
      ? span(given.phi1)
      : Math.min(360, Math.max(MARGIN * (span(xs) + dx), SQUAREST * tall));
    field = [
      given.phi1 ?? (length === 360 ? [middle - 180, middle + 180] : widened(xs, length, middle, 180)),
      widened(ys, Math.max(Math.min(tall, length), length / LONGEST), 0, 90),
    ];
  }
  return [field[0], given.phi2 ?? field[1]];
}
