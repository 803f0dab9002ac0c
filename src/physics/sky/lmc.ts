// The Milky Way with the Large Magellanic Cloud. The cloud's halo, its place and the law of its friction are those that
// Vasiliev, Belokurov & Erkal (2021) and AGAMA calibrated on N-body runs.

import { between, checkedLater, checkOptions, valueWhere } from "../../base/options.js";
import type { PhasePoint } from "../../base/particles.js";
import { withCompanion } from "../potentials/changing-hosts.js";
import { potentialFromDensity } from "../potentials/from-density.js";
import { mwPotential2014 } from "../potentials/hosts.js";
import { POINT } from "../potentials/points.js";
import { POTENTIAL, type Potential } from "../potentials/potential.js";
import { fromSky } from "./coordinates.js";
import type { SunOptions } from "./frame.js";

export interface MilkyWayWithLmcOptions {
  /** The Milky Way without the cloud. It may grow. Default `mwPotential2014()`. */
  milkyWay?: Potential;
  /** Of the cloud with its halo, in M☉, from 10⁹ to 5·10¹¹. Default 1.5·10¹¹. */
  lmcMass?: number;
  /** The cloud's position in kpc and velocity in km/s today. Default `dwarf("LMC", { sun }).today`. */
  lmcToday?: { readonly position: readonly number[]; readonly velocity: readonly number[] };
  /** Where the Sun is, which places the cloud. Default: astropy's values. */
  sun?: SunOptions;
}

/** Position and radial velocity from van der Marel et al. 2002, distance from Pietrzyński et al. 2019, proper motion from Gaia EDR3. */
export const LMC_ON_THE_SKY = {
  ra: 81.28,
  dec: -69.78,
  distance: 49.6,
  pmRa: 1.858,
  pmDec: 0.385,
  radialVelocity: 262.2,
};

export const LMC_RULES = {
  milkyWay: POTENTIAL.optional(),
  lmcMass: between(1e9, 5e11).default(1.5e11),
  lmcToday: valueWhere<PhasePoint>(
    (value) => POINT.safeParse(value).success,
    '{ position, velocity }, such as dwarf("LMC").today',
  ).optional(),
  sun: checkedLater<SunOptions>().optional(),
};

/** With this radius, every mass gives about the observed inner rotation curve. */
const scaleRadiusOf = (mass: number): number => 8.5 * (mass / 1e11) ** 0.6;

/** A truncated NFW halo, in no unit. */
export const lmcDensity =
  (mass: number) =>
  (radius: number): number => {
    const x = radius / scaleRadiusOf(mass);
    return Math.exp(-((x / 10) ** 2)) / (x * (1 + x) ** 2);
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
  const { milkyWay, lmcMass: mass, lmcToday, sun } = checkOptions("milkyWayWithLmc", LMC_RULES, options);
  return withCompanion(milkyWay ?? mwPotential2014(), {
    name: "LMC",
    potential: potentialFromDensity({ density: lmcDensity(mass), mass }),
    ...(lmcToday ?? fromSky(LMC_ON_THE_SKY, sun)),
    friction: {
      mass,
      coulombLogarithm: (radius) => Math.sqrt(Math.max(0, Math.log(radius / (2 * scaleRadiusOf(mass))))),
    },
  });
}
