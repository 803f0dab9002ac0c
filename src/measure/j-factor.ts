// What a halo would shine with in gamma rays: J = ∫∫ ρ² dl dΩ if dark matter annihilates, and D = ∫∫ ρ dl dΩ if it decays.

import type * as z from "zod";
import { integrate } from "../base/numerics/quadrature.js";
import { numberWhere } from "../base/options.js";
import { GRAMS_PER_SUN, RADIANS_PER_DEGREE } from "../base/units.js";

const GEV_PER_SUN = GRAMS_PER_SUN / 1.78266192e-24;
const CM_PER_KPC = 3.0856775814913673e21;
/** In kpc. A cusp of slope 1.5 would otherwise have no finite J. */
const INNERMOST = 1e-4;

/** For `jFactor` and `dFactor`. */
export interface FactorOptions {
  /** The radius of the field about the centre, in degrees, up to 10. Default 0.5. */
  angle?: number;
}

export const ANGLE: z.ZodType<number> = numberWhere(
  (angle) => angle >= 1e-3 && angle <= 10,
  "an angle from 0.001 to 10 degrees",
).default(0.5);

/**
 * J in GeV² cm⁻⁵ if `power` is 2, and D in GeV cm⁻² if it is 1. `density` is in M☉/kpc³ at s = ln(r / kpc), and ends at
 * `outermost`. All of the halo is taken to lie at `distance`, in kpc, which errs by about (r / distance)².
 */
export function factorWithin(
  density: (s: number) => number,
  power: 1 | 2,
  distance: number,
  angle: number,
  outermost: number = distance / 2,
): number {
  const edge = Math.min(outermost, distance * Math.sin(angle * RADIANS_PER_DEGREE)),
    shell = (s: number): number => 4 * Math.PI * Math.exp(3 * s) * density(s) ** power;
  const inside = integrate(shell, Math.log(Math.min(INNERMOST, edge / 100)), Math.log(edge), 8);
  // At r = edge × cosh u, a share 1 − tanh u of a shell is in the field.
  const caps = (u: number): number =>
    shell(Math.log(edge * Math.cosh(u))) * Math.tanh(u) * (1 - Math.tanh(u));
  const total = (inside + integrate(caps, 0, Math.acosh(outermost / edge), 5)) / distance ** 2;
  return total * (GEV_PER_SUN / CM_PER_KPC ** 3) ** power * CM_PER_KPC;
}
