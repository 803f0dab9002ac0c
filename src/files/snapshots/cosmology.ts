// The age of an expanding universe.

import { integrate } from "../../base/numerics/quadrature.js";

/** Today's densities over the critical one. Curvature makes up the rest. */
export interface Densities {
  readonly matter: number;
  readonly lambda: number;
  readonly radiation?: number;
  /** Dark energy with the constant equation of state `w`. */
  readonly darkEnergy?: number;
  readonly w?: number;
}

/** H₀ t = ∫ da / (a E), in the variable √a, in which the integrand is smooth. NaN without matter. */
export function ageInHubbleTimes(scaleFactor: number, densities: Densities): number {
  const { matter, lambda, radiation = 0, darkEnergy = 0, w = -1 } = densities;
  if (!(matter > 0)) return NaN;
  const curvature = 1 - matter - lambda - radiation - darkEnergy;
  const rate = (a: number): number =>
    Math.sqrt(
      radiation / a ** 4 + matter / a ** 3 + curvature / a ** 2 + lambda + darkEnergy / a ** (3 + 3 * w),
    );
  return integrate((root) => 2 / (root * rate(root ** 2)), 0, Math.sqrt(scaleFactor), 50);
}
