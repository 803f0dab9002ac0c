// The exact actions in a sphere, with G = M = a = 1:  J_r = (1/π) ∫ v_r dr  and  J_z = L − |L_z|.

import { Spline } from "../../../base/numerics/spline.js";
import type { IntegralColumns } from "../../../base/particles.js";
import { radialIntegral, rootRule } from "../../potentials/action-integral.js";
import type { ActionColumns } from "../../potentials/integrals.js";
import type { MassProfile } from "./mass-profile.js";

const RULE = rootRule(16, "both");

export type FindActions = (integrals: IntegralColumns) => ActionColumns;

/** `knots` span the orbits that matter, in ln r. */
export function sphereActions(profile: MassProfile, knots: Float64Array): FindActions {
  const circularByReach = new Spline(
    knots.map((s) => profile.reach(profile.potential(s) - profile.circularSpeedSquared(s) / 2)),
    knots,
  );
  const radialAction = (energy: number, angularMomentum: number): number => {
    if (!(energy > 0)) return Infinity;
    if (energy >= profile.deepest) return 0;
    const squared = (r: number): number =>
      2 * r * r * (profile.potential(Math.log(r)) - energy) - angularMomentum * angularMomentum;
    // Every orbit crosses the radius of the circular one of its energy.
    const circular = Math.exp(circularByReach.at(profile.reach(energy)));
    const atCircular = squared(circular);
    return atCircular > 0 ? radialIntegral(squared, circular, atCircular, 0, RULE) : 0;
  };
  return ({ energy, angularMomentum, angularMomentumZ }) => ({
    radialAction: energy.map((value, i) => radialAction(value, angularMomentum[i])),
    verticalAction: angularMomentum.map((value, i) => Math.max(0, value - Math.abs(angularMomentumZ[i]))),
  });
}
