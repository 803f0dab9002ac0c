// The projection of a sphere, by r = R cosh u, which removes the singularity at r = R.

import { PANEL } from "../../base/numerics/quadrature.js";

const PANELS_PER_UNIT = 6;

/**
 * Visits points along the line of sight at ln R = `logRadius`, out to s = ln r = `outermost`. Σ is the sum of
 * weight × ρ, and Σσ² that of weight × [(1 − across) ρσ_r² + across ρσ_t²], where `across` is (R/r)².
 */
export function alongLineOfSight(
  logRadius: number,
  outermost: number,
  visit: (s: number, weight: number, across: number) => void,
): void {
  const end = Math.acosh(Math.max(1, Math.exp(outermost - logRadius))),
    panels = Math.ceil(PANELS_PER_UNIT * end);
  for (let panel = 0; panel < panels; panel++) {
    for (const [i, point] of PANEL.points.entries()) {
      const stretch = Math.cosh(((panel + point) * end) / panels),
        s = logRadius + Math.log(stretch);
      visit(s, (2 * Math.exp(s) * PANEL.weights[i] * end) / panels, stretch ** -2);
    }
  }
}
