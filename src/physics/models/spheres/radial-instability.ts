// Whether a sphere's orbits are so radial that it will become a bar.

import { runningIntegrals } from "../../../base/numerics/quadrature.js";
import type { SphericalModel } from "./spherical-model.js";

/** Of `radialExcess`. docs/validation.md has the runs on either side of it. */
export const MOST_RADIAL_EXCESS: number = 1.6;

/**
 * 2 T_r / T_t within the half-mass radius, which is 1 for isotropic orbits. Over the whole sphere (Polyachenko & Shukhman
 * 1981) it would count radial outskirts, which are harmless.
 */
export function radialExcess({ profile, mix }: SphericalModel): number {
  const { knots } = profile,
    edge = profile.holding(0.5);
  // The Jeans equation: ρ σ_r² = ∫ F ρ g dr / F outwards, with F = r^2β (1 + r²/r_a²)^(1 − β).
  const factor = (s: number): number => Math.exp(-mix.logRadialFactor(s));
  const { above } = runningIntegrals(
    (s) => factor(s) * profile.density(s) * profile.circularSpeedSquared(s),
    knots,
  );
  let radial = 0,
    tangential = 0;
  for (const [i, s] of knots.entries()) {
    const inside = Math.min(1, (edge - s) / (knots[1] - knots[0]) + 0.5);
    if (inside <= 0) break;
    const energy = (inside * Math.exp(3 * s) * above[i]) / factor(s);
    radial += energy;
    tangential += (energy * (1 - mix.beta)) / mix.stretch(Math.exp(s));
  }
  return radial / tangential;
}
