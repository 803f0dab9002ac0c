// The random choices of each run that its weight and its tails depend on. They follow a Halton sequence with a random shift.

import { probit } from "simple-statistics";
import { seededRandom } from "../../../base/numerics/random.js";

export interface Draw {
  /** Standard normal: the dispersion to which the halo was tuned, within the errors. */
  readonly dispersion: number;
  /** From 0 to 1: which of the stars that fit show the tails. */
  readonly stars: number;
}

const GOLDEN_RATIO = (1 + Math.sqrt(5)) / 2;

const radicalInverse = (index: number, base: number): number =>
  index === 0 ? 0 : ((index % base) + radicalInverse(Math.floor(index / base), base)) / base;

export function drawRun(index: number, seed: number): Draw {
  // The other shifts chose the orbit, the halo and the particles, which are stored.
  const shifts = Array.from({ length: 9 }, seededRandom(seed));
  return {
    dispersion: probit((radicalInverse(index, 7) + shifts[3]) % 1),
    stars: (index * GOLDEN_RATIO + shifts[8]) % 1,
  };
}
