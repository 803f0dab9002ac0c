// The random choices of each run: its orbit, the size of its halo and of its core, and its dispersion within the errors.
// They follow a Halton sequence with a random shift, so a few runs cover the ranges evenly, and more can be added.

import { probit } from "simple-statistics";
import { seededRandom } from "../../base/numerics/random.js";

export interface Draw {
  /** Standard normal, as `Dwarf.todayAt` takes them. */
  readonly orbit: readonly number[];
  /** Standard normal. */
  readonly dispersion: number;
  /** From 0 to 1. */
  readonly scaleRadius: number;
  readonly coreRadius: number;
  /** From 0 to 1: which of the stars that fit show the tails. */
  readonly stars: number;
  /** Of its particles. */
  readonly seed: number;
}

/** Small bases cover best, and go to what the loss depends on most. */
const BASES = [2, 3, 5, 7, 11, 13, 17];
const GOLDEN_RATIO = (1 + Math.sqrt(5)) / 2;

const radicalInverse = (index: number, base: number): number =>
  index === 0 ? 0 : ((index % base) + radicalInverse(Math.floor(index / base), base)) / base;

export function drawRun(index: number, seed: number): Draw {
  const random = seededRandom(seed);
  const [pmRa, pmDec, scaleRadius, dispersion, coreRadius, distance, radialVelocity] = BASES.map(
    (base) => (radicalInverse(index, base) + random()) % 1,
  );
  return {
    orbit: [0.5, 0.5, distance, pmRa, pmDec, radialVelocity].map((share) => probit(share)),
    dispersion: probit(dispersion),
    scaleRadius,
    coreRadius,
    seed: Math.floor(random() * 2 ** 31) + index,
    stars: (index * GOLDEN_RATIO + random()) % 1,
  };
}
