// The rows of a profile by quadrature: means over shells or rings, or values at points.

import { column } from "../../base/numerics/grids.js";
import { integrate } from "../../base/numerics/quadrature.js";
import { middles } from "../shells.js";

/** In ln r. A bin that starts at 0 is summed from this far inside its outer edge, or inside the scale radius. */
const DEPTH = 25;
/** In ln r, for shells and for rings. Projection smooths a profile, and makes each point costly. */
const PANEL_WIDTH = { 3: 0.05, 2: 0.4 };

export interface Rows {
  /** kpc */
  readonly radius: Float64Array;
  /** For each row, of a function of s = ln(r / a): by volume in 3 dimensions, and by area in 2. */
  mean(dimensions: 2 | 3, valueAt: (s: number) => number): Float64Array;
}

export function rowsAt(radius: Float64Array, scaleRadius: number): Rows {
  return { radius, mean: (_, valueAt) => radius.map((r) => valueAt(Math.log(r / scaleRadius))) };
}

/** The model has no mass beyond s = `outermost`. */
export function rowsBetween(edges: readonly number[], scaleRadius: number, outermost: number): Rows {
  const scaled = edges.map((edge) => edge / scaleRadius);
  return {
    radius: middles(edges),
    mean: (dimensions, valueAt) =>
      column(edges.length - 1, (bin) => {
        const [inner, outer] = [scaled[bin], scaled[bin + 1]];
        const to = Math.min(Math.log(outer), outermost),
          from = Math.max(Math.log(inner), Math.min(to, 0) - DEPTH);
        if (from >= to) return 0;
        const panels = Math.ceil((to - from) / PANEL_WIDTH[dimensions]);
        const total = integrate((s) => Math.exp(dimensions * s) * valueAt(s), from, to, panels);
        return (dimensions * total) / (outer ** dimensions - inner ** dimensions);
      }),
  };
}
