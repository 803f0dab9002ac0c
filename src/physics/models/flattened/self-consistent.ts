// The builder of flattened and rotating models from a user's distribution function.

import { doubtBody } from "../../../base/likely-units.js";
import { callback, checkOptions, positive } from "../../../base/options.js";
import { AxisymmetricModel } from "./axisymmetric-model.js";
import type { DensityGrid } from "./density-grid.js";
import { type DistributionFunction, PhaseSpaceProbe } from "./distribution.js";
import { iterate, ITERATION, type IterationOptions } from "./iterate.js";

export interface SelfConsistentOptions extends IterationOptions {
  /**
   * f of the energy and L_z, or of the actions, in units where G = M = a = 1 and with any normalisation.
   * Its part that is odd in L_z sets the rotation.
   */
  distribution: DistributionFunction;
  /** M☉ */
  mass: number;
  /** The a of the integrals' units, in kpc. */
  scaleRadius: number;
}

/** f on a few orbits. With these, a run folder can tell two functions that make one density, as opposite rotations do. */
function fingerprint(distribution: DistributionFunction, grid: DensityGrid): number[] {
  const probe = new PhaseSpaceProbe(distribution, grid);
  const values = Array.from({ length: 24 }, (_, i) => {
    probe.goTo(grid.holding((i + 0.5) / 24), 0.3);
    probe.setSpeed(0.2 + 0.2 * (i % 3));
    probe.setDirection(0.3 * ((i % 7) - 3), i);
    return probe.value();
  });
  const largest = Math.max(...values) || 1;
  return values.map((value) => value / largest);
}

/**
 * The axisymmetric model that a distribution function makes in its own potential.
 * @remarks
 * Each step integrates f over velocities, scales the density to the mass, and solves for a multipole potential up to l
 * = 14, or l = 8 with actions. The iteration ends when the axis ratio, and the radii that hold 2% to 90% of the mass,
 * change by under 0.05%. A last, finer step warns if it changes the model by over 1%.
 *
 * A function of the actions nearly always converges. A function of the energy may shrink or swell without end; writing
 * it in terms of `energy / deepestEnergy` often helps. A stored run opens and continues without your function, but
 * drawing new particles needs the model to be made again.
 * @example
 * const oblate = await selfConsistentModel({
 *   mass: 4.5e7,
 *   scaleRadius: 0.9,
 *   distribution: ({ energy, angularMomentumZ }) =>
 *     energy ** 3.5 + 5 * angularMomentumZ ** 2 * energy ** 6.5,
 * });
 */
export async function selfConsistentModel(options: SelfConsistentOptions): Promise<AxisymmetricModel> {
  const caller = "selfConsistentModel";
  const rules = {
    distribution: callback<DistributionFunction>(
      "a function of { energy, angularMomentumZ, radialAction, verticalAction }",
    ),
    mass: positive("M☉"),
    scaleRadius: positive("kpc"),
  };
  const { distribution, mass, ...rest } = checkOptions(caller, { ...rules, ...ITERATION }, options);
  const { scaleRadius } = rest;
  doubtBody(caller, { mass }, { scaleRadius });
  const { grid } = await iterate({ ...rest, caller, distributionFor: () => distribution });
  return new AxisymmetricModel(
    { kind: caller, mass, scaleRadius, samples: fingerprint(distribution, grid), density: grid.table },
    distribution,
  );
}
