// The experiment of Nipoti, Cherchi, Iorio & Calura 2021 (arXiv:2012.06600).

import { LARGEST_SEED } from "../../base/numerics/random.js";
import { checkValue, oneOf, wholeNumber } from "../../base/options.js";
import { hernquist } from "../../physics/models/spheres/spheres.js";
import type { SphericalModel } from "../../physics/models/spheres/spherical-model.js";
import { johnston95 } from "../../physics/potentials/hosts.js";
import type { EvolveOptions, SatelliteOptions } from "../../simulate/runs/options.js";

/** The quick run has 10⁴ particles, and the full run has 10⁵. */
export type ReferenceSize = "quick" | "full";

export const END = 12;
/** The body lies within this many kpc of the centre, and the tails beyond. */
export const BODY_RADIUS = 3;
/** Of the line that parts the tails at the end. */
export const TAIL_SLOPE = -1.8;

export const SIZES = {
  quick: { particles: 10_000, softening: 0.05, timeStep: 0.007 },
  full: { particles: 100_000, softening: 0.02, timeStep: 0.0035 },
};

/** The result of `referenceExperiment`. */
export interface ReferenceExperiment {
  /** For `new Satellite`. */
  satellite: Required<Omit<SatelliteOptions, "resolve" | "lookbackTime" | "sun" | "friction" | "model">> & {
    model: SphericalModel;
  };
  /** For its `evolve`. */
  evolve: EvolveOptions;
}

/**
 * The options of a dwarf galaxy on a polar orbit for 12 Gyr: 10⁴ particles if "quick" (the default), 10⁵ if "full".
 * @example
 * const experiment = referenceExperiment("quick");
 * const dwarf = new Satellite({ ...experiment.satellite, particles: 500 });
 * await dwarf.evolve({ until: 0.1 }); // experiment.evolve has the options for all 12 Gyr
 */
export function referenceExperiment(size: ReferenceSize = "quick", seed: number = 1): ReferenceExperiment {
  const { particles, ...steps } =
    SIZES[checkValue("referenceExperiment: the size", oneOf("quick", "full"), size)];
  return {
    satellite: {
      model: hernquist({ mass: 4.5e7, scaleRadius: 0.9, truncationRadius: 17 }),
      host: johnston95(),
      position: [35.814, 0, 137.389],
      velocity: [-94.875, -77.81, 2.901],
      particles,
      seed: checkValue("referenceExperiment: the seed", wholeNumber(0, LARGEST_SEED), seed),
    },
    evolve: { until: END, snapshotEvery: 0.25, ...steps },
  };
}

/**
 * The full run's particles, softening and step, with the expansion. At l = 2 the first seed's centre ends just outside
 * its range, though other seeds hardly depend on the order: see docs/validation.md.
 */
export function expansionExperiment(seed?: number): ReferenceExperiment {
  const { satellite, evolve } = referenceExperiment("full", seed);
  return { satellite, evolve: { ...evolve, gravity: "expansion", order: 4 } };
}
