// Draws particles from f(E), with G = M = a = 1: first the energy, from the differential energy
// distribution, then the radius at that energy, by rejection. No grid of speeds can bias the result.

import { extent, linearGrid } from "../numerics/grids.js";
import { integrate, runningIntegrals } from "../numerics/quadrature.js";
import type { Random } from "../numerics/random.js";
import { Spline } from "../numerics/spline.js";
import type { MassProfile } from "./mass-profile.js";

const SCAN = linearGrid(0.02, 0.98, 49);
/** Covers what the scan and the spline can miss of a smooth peak. */
const CEILING_MARGIN = 1.05;

export interface Draw {
  radius: number;
  speed: number;
  energy: number;
}

export function isotropicSampler(profile: MassProfile, logDistribution: Spline): (random: Random) => Draw {
  const knots = logDistribution.x;
  const speedAt = (reach: number, fraction: number): number =>
    Math.sqrt(2 * Math.max(0, profile.potentialDrop(reach + Math.log(fraction), reach)));
  /** At one energy, the chance of being at `fraction` of the reach goes as r² v. */
  const chance = (reach: number, fraction: number): number => fraction * fraction * speedAt(reach, fraction);

  // dM/ds ∝ f(E) |dE/ds| ∫ r² v dr
  const logMassPerReach = new Spline(
    knots,
    knots.map((reach, i) => {
      const volume = integrate((t) => 2 * t * chance(reach, 1 - t * t), 0, 1, 8);
      return logDistribution.y[i] + 3 * reach + Math.log(volume * profile.circularSpeedSquared(reach));
    }),
  );
  const { below, above } = runningIntegrals((s) => Math.exp(logMassPerReach.at(s)), knots);
  const inside = knots.subarray(1, -1);
  const reachByOdds = new Spline(
    inside.map((_, i) => Math.log(below[i + 1] / above[i + 1])),
    inside,
  );
  const logCeiling = new Spline(
    knots,
    knots.map((reach) =>
      Math.log(CEILING_MARGIN * extent(SCAN.map((fraction) => chance(reach, fraction)))[1]),
    ),
  );

  return (random) => {
    const share = random();
    const reach = Math.max(knots[0], reachByOdds.at(Math.log(share / (1 - share))) || knots[0]);
    const ceiling = Math.exp(logCeiling.at(reach));
    for (;;) {
      const fraction = 1 - random();
      const speed = speedAt(reach, fraction);
      if (random() * ceiling < fraction * fraction * speed) {
        return { radius: fraction * Math.exp(reach), speed, energy: profile.potential(reach) };
      }
    }
  };
}
