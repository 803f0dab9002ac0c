// Tells a cosmological snapshot from its header, which is all that Gadget's formats offer.

import { GYR_PER_KPC_PER_KMS } from "../../units.js";
import type { Expansion } from "./layout.js";

export interface GadgetCosmology {
  readonly time: number;
  readonly redshift: number;
  readonly boxSize: number;
  /** 0 where the header has none. */
  readonly omegaMatter: number;
  readonly omegaLambda: number;
  readonly hubble: number;
}

/** In a comoving run the header's time is 1/(1 + z). Other runs leave z at 0, so at a time of 1 it takes more to tell. */
export function looksComoving({ time, redshift, boxSize, omegaMatter }: GadgetCosmology): boolean {
  return Math.abs(time * (1 + redshift) - 1) < 1e-3 && (redshift !== 0 || (omegaMatter > 0 && boxSize > 0));
}

/** t = ∫ da / (a H), without radiation; by midpoints in √a, in which the integrand is smooth. */
function age({ time: scaleFactor, omegaMatter, omegaLambda, hubble }: GadgetCosmology): number {
  if (!(omegaMatter > 0 && hubble > 0)) return NaN;
  const steps = 2000,
    step = Math.sqrt(scaleFactor) / steps;
  let total = 0;
  for (let i = 0.5; i < steps; i++) {
    const a = (i * step) ** 2;
    total +=
      (2 * a * step) / Math.sqrt(omegaMatter + (1 - omegaMatter - omegaLambda) * a + omegaLambda * a ** 3);
  }
  return (total * GYR_PER_KPC_PER_KMS) / (0.1 * hubble);
}

/** Gadget stores lengths and masses in units of 1/h, and peculiar velocities over √a. */
export function gadgetExpansion(header: GadgetCosmology): Expansion {
  return { scaleFactor: header.time, hubble: header.hubble || NaN, velocityPower: 0.5, age: age(header) };
}
