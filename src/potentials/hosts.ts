// The potentials that users build hosts from.

import { checkOptions, nonNegative, positive } from "../basics/options.js";
import { Potential } from "./potential.js";

export interface MiyamotoNagaiOptions {
  /** M☉ */
  mass: number;
  /** a, in kpc. With 0 the disc is a Plummer sphere. */
  scaleLength: number;
  /** b, in kpc. */
  scaleHeight: number;
}

/** A disc in the plane z = 0: Φ = −GM / √(R² + (a + √(z² + b²))²). */
export function miyamotoNagaiPotential(options: MiyamotoNagaiOptions): Potential {
  const rules = { mass: positive("M☉"), scaleLength: nonNegative("kpc"), scaleHeight: positive("kpc") };
  return new Potential([
    { kind: "miyamotoNagai", ...checkOptions("miyamotoNagaiPotential", rules, options) },
  ]);
}

export interface HernquistPotentialOptions {
  /** M☉ */
  mass: number;
  /** a, in kpc. With 0 the sphere is a point mass. */
  scaleRadius: number;
}

/** Φ = −GM / (r + a). */
export function hernquistPotential(options: HernquistPotentialOptions): Potential {
  const rules = { mass: positive("M☉"), scaleRadius: nonNegative("kpc") };
  return new Potential([{ kind: "hernquist", ...checkOptions("hernquistPotential", rules, options) }]);
}

export interface LogarithmicOptions {
  /** v, the circular speed far outside the core, in km/s. */
  circularSpeed: number;
  /** d, in kpc. */
  coreRadius: number;
}

/** A halo with a flat rotation curve: Φ = ½ v² ln(r² + d²), with r and d in kpc. */
export function logarithmicPotential(options: LogarithmicOptions): Potential {
  const rules = { circularSpeed: positive("km/s"), coreRadius: positive("kpc") };
  return new Potential([{ kind: "logarithmic", ...checkOptions("logarithmicPotential", rules, options) }]);
}

/** The Milky Way of Johnston, Spergel & Hernquist (1995): disc, bulge and halo. */
export function johnston95(): Potential {
  return miyamotoNagaiPotential({ mass: 1e11, scaleLength: 6.5, scaleHeight: 0.26 }).plus(
    hernquistPotential({ mass: 3.4e10, scaleRadius: 0.7 }),
    // Their halo is (128 km/s)² ln(r² + d²), with no factor ½.
    logarithmicPotential({ circularSpeed: 128 * Math.SQRT2, coreRadius: 12 }),
  );
}
