// Errors for bins whose weight rests on few particles.
//
// Σ w² knows only the particles that a bin holds. If the rare ones that carry the weight happen to be absent, a sum
// and its error are both too small, by any factor. So a sparse bin is pooled with its neighbours, whose typical
// weight Σ w² / Σ w tells what it may have missed. Only the bins' sums are needed, so the response serves as well.
// The error of a mass is unchanged if the bin is well filled, or if its neighbours' particles are no heavier.

import { cumulative } from "../base/numerics/grids.js";
import type { Sums } from "./binning.js";
import type { VelocityError } from "./statistics.js";

/** About ten effective particles speak for themselves. Not a whole number, which equal weights would meet to round-off. */
const ENOUGH = 9.5;
/** The Poisson mean that gives a count of none as rarely as a Gaussian falls one σ short: −ln 0.159. */
const UNSEEN = 1.84;

/** Of a row of bins, from the centre outwards. */
type Weights = Pick<Sums, "mass" | "squared">;

/** The bins from `first` to `last`, both included. */
interface Pool {
  readonly first: number;
  readonly last: number;
  /** The mass that the bin from which the pool grew may have missed. */
  readonly missed: number;
}

const typicalWeight = (mass: number, squared: number): number => (mass > 0 ? squared / mass : 0);

/**
 * Grows a pool from the bins `first` to `last`, whose sums are `mass` and `squared`. It grows outwards, since the
 * particles that cross a bin spend most of their time further out, and inwards only when no bins are left there.
 */
function growPool(bins: Weights, first: number, last: number, mass: number, squared: number): Pool {
  const own = typicalWeight(mass, squared),
    end = bins.mass.length - 1;
  while (!(squared > 0 && mass * mass >= ENOUGH * squared) && (last < end || first > 0)) {
    const next = last < end ? ++last : --first;
    mass += bins.mass[next];
    squared += bins.squared[next];
  }
  return { first, last, missed: UNSEEN * Math.max(0, typicalWeight(mass, squared) - own) };
}

/** The root mean square by mass of a pool's dispersions. */
function pooledDispersion({ first, last }: Pool, mass: Float64Array, dispersion: Float64Array): number {
  let weight = 0,
    total = 0;
  for (let bin = first; bin <= last; bin++) {
    if (Number.isNaN(dispersion[bin])) continue;
    weight += mass[bin];
    total += mass[bin] * dispersion[bin] ** 2;
  }
  return Math.sqrt(total / weight);
}

export interface BinNoise {
  /** NaN for an empty bin. */
  readonly massError: Float64Array;
  /** (mass / its error)²: so many equal particles would be as noisy. */
  readonly effectiveParticles: Float64Array;
  readonly velocityError: VelocityError;
}

export function binNoise(bins: Weights): BinNoise {
  const { mass, squared } = bins;
  const pools = Array.from(mass, (own, bin) =>
    own > 0 ? growPool(bins, bin, bin, own, squared[bin]) : { first: bin, last: bin, missed: NaN },
  );
  const massError = squared.map((variance, bin) => Math.sqrt(variance + pools[bin].missed ** 2));
  return {
    massError,
    effectiveParticles: mass.map((own, bin) => (massError[bin] > 0 ? (own / massError[bin]) ** 2 : 0)),
    velocityError: (dispersion, noise) =>
      dispersion.map((own, bin) => {
        const pool = pools[bin];
        if (pool.first === pool.last || Number.isNaN(own)) return own * noise[bin];
        // A few particles may move alike by chance, and their small dispersion must not make its own error small.
        const scale = Math.max(own, pooledDispersion(pool, mass, dispersion));
        // What was missed would have moved the result by about one dispersion, times its share of the mass.
        return scale * Math.hypot(noise[bin], pool.missed / (mass[bin] + pool.missed));
      }),
  };
}

/** The error of the mass in each bin and all before it. */
export function enclosedMassErrors(bins: Weights): Float64Array {
  const [mass, squared] = [bins.mass, bins.squared].map(cumulative);
  return squared.map((variance, bin) =>
    Math.sqrt(variance + growPool(bins, 0, bin, mass[bin], variance).missed ** 2),
  );
}
