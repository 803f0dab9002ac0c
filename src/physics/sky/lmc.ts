// The Milky Way with the Large Magellanic Cloud. The cloud's halo, its place and the law of its friction are those that
// Vasiliev, Belokurov & Erkal (2021) and AGAMA calibrated on N-body runs.

import { between, checkedLater, checkOptions } from "../../base/options.js";
import { withCompanion } from "../potentials/changing-hosts.js";
import { potentialFromDensity } from "../potentials/from-density.js";
import { mwPotential2014 } from "../potentials/hosts.js";
import { POTENTIAL, type Potential } from "../potentials/potential.js";
import { fromSky } from "./coordinates.js";
import type { SunOptions } from "./frame.js";

export interface MilkyWayWithLmcOptions {
  /** The Milky Way without the cloud. It may grow. Default `mwPotential2014()`. */
  milkyWay?: Potential;
  /** Of the cloud with its halo, in M☉, from 10⁹ to 5·10¹¹. Default 1.5·10¹¹. */
  lmcMass?: number;
  /** Where the Sun is, which places the cloud. Default: astropy's values. */
  sun?: SunOptions;
}

/** Position and radial velocity from van der Marel et al. 2002, distance from Pietrzyński et al. 2019, proper motion from Gaia EDR3. */
const ON_THE_SKY = {
  ra: 81.28,
  dec: -69.78,
  distance: 49.6,
  pmRa: 1.858,
  pmDec: 0.385,
  radialVelocity: 262.2,
};

const RULES = {
  milkyWay: POTENTIAL.optional(),
  lmcMass: between(1e9, 5e11).default(1.5e11),
  sun: checkedLater<SunOptions>().optional(),
};

/**
 * The Milky Way and the Large Magellanic Cloud, as a rigid halo on its orbit, with friction on it and the Milky Way's reflex.
 * @remarks
 * The LMC is a truncated NFW halo, with the Coulomb logarithm √ln(r / 2r_s). See docs/hosts.md for its source and its
 * limits.
 * @example
 * const host = milkyWayWithLmc();
 * const past = orbit({ host, position: [-5, -10, -83], velocity: [20, 160, -95], until: -3 });
 */
export function milkyWayWithLmc(options?: MilkyWayWithLmcOptions): Potential {
  const { milkyWay, lmcMass: mass, sun } = checkOptions("milkyWayWithLmc", RULES, options);
  // With this radius, every mass gives about the observed inner rotation curve.
  const scaleRadius = 8.5 * (mass / 1e11) ** 0.6;
  const truncatedNfw = (radius: number): number => {
    const x = radius / scaleRadius;
    return Math.exp(-((x / 10) ** 2)) / (x * (1 + x) ** 2);
  };
  return withCompanion(milkyWay ?? mwPotential2014(), {
    name: "LMC",
    potential: potentialFromDensity({ density: truncatedNfw, mass }),
    ...fromSky(ON_THE_SKY, sun),
    friction: {
      mass,
      coulombLogarithm: (radius) => Math.sqrt(Math.max(0, Math.log(radius / (2 * scaleRadius)))),
    },
  });
}
