// Measurements of the part of a component that is still bound to the remnant.

import { remembered } from "../base/cache.js";
import { sum } from "../base/numerics/grids.js";
import type { ParticleSet } from "../base/particles.js";
import { emptyBinning, keyOf, type Measurement, type Sums } from "./binning.js";
import { boundParticles } from "./centre/bound.js";
import { massRadius } from "./mass.js";
import { binOf, distanceIn, narrowEdges } from "./shells.js";
import { effectiveCount, mean, variance, type WithErrors } from "./statistics.js";
import type { Timeline } from "./timeline.js";

const [BOUND, UNBOUND] = [0, 1];
/** Among a binning's values, after the three components of the velocity. */
const [SQUARE, FOURTH_POWER] = [3, 4];
/** The half-mass radius takes its error from the slope between the radii that hold this much less and more. */
const SLOPE_SHARE = 0.15;

/** One bit for each particle and snapshot, shared by all components of a run. */
const knownBits = new WeakMap<ParticleSet, Map<number, Uint8Array>>();

export function boundAt(timeline: Timeline, time: number): (particle: number) => boolean {
  const { particles } = timeline;
  const byTime = remembered(knownBits, particles, () => new Map());
  const bits = remembered(byTime, time, () => {
    const found = new Uint8Array(Math.ceil(particles.mass.length / 8));
    for (const i of boundParticles(timeline.phaseSpace(time), particles.mass, timeline.centre(time)))
      found[i >> 3] |= 1 << (i & 7);
    return found;
  });
  return (i) => (bits[i >> 3] & (1 << (i & 7))) !== 0;
}

export interface BoundShells {
  /** Shell k ends at `edges[k]`. */
  readonly edges: readonly number[];
  readonly sums: Sums;
}

/** The bound mass in narrow shells. It serves only the snapshot at `time`. */
export function boundShells(timeline: Timeline, time: number): Measurement<BoundShells> {
  const edges = narrowEdges(timeline);
  return {
    key: keyOf("boundShells", edges),
    classify(frame) {
      const binning = emptyBinning(frame, edges.length, 0);
      const isBound = boundAt(timeline, time),
        distance = distanceIn(frame),
        all = Float64Array.of(0, ...edges);
      for (let i = 0; i < binning.bins.length; i++) if (isBound(i)) binning.bins[i] = binOf(all, distance(i));
      return binning;
    },
    finish: (sums) => ({ edges, sums }),
  };
}

export function boundHalfMassRadius({ edges, sums }: BoundShells): WithErrors<"halfMassRadius"> {
  const holding = (share: number): number => massRadius(share, edges).finish(sums).radius;
  const slope = (holding(0.5 + SLOPE_SHARE) - holding(0.5 - SLOPE_SHARE)) / (2 * SLOPE_SHARE);
  // Each particle adds ± w/2 to the mass inside less half of the whole.
  const shareError = Math.sqrt(sum(sums.squared)) / (2 * sum(sums.mass));
  return { halfMassRadius: holding(0.5), halfMassRadiusError: slope * shareError };
}

type BoundTotals = WithErrors<"mass" | "fraction" | "dispersion">;

/** The mass of the bound part, its share of the whole, and σ² = (σx² + σy² + σz²) / 3. It serves only the snapshot at `time`. */
export function boundTotals(timeline: Timeline, time: number): Measurement<BoundTotals> {
  return {
    key: keyOf("boundTotals"),
    classify(frame) {
      const binning = emptyBinning(frame, 2, 5);
      const { bins, values } = binning;
      const { vx, vy, vz } = frame.phaseSpace;
      const [u, v, w] = frame.centre.velocity;
      const isBound = boundAt(timeline, time);
      bins.fill(UNBOUND);
      for (let i = 0; i < bins.length; i++) {
        if (!isBound(i)) continue;
        bins[i] = BOUND;
        const square =
          (values[0][i] = vx[i] - u) ** 2 + (values[1][i] = vy[i] - v) ** 2 + (values[2][i] = vz[i] - w) ** 2;
        values[SQUARE][i] = square;
        values[FOURTH_POWER][i] = square * square;
      }
      return { ...binning, needsSquaredMoments: true };
    },
    finish(sums) {
      const { mass, squared, squaredMoments = [] } = sums;
      const whole = sum(mass),
        fraction = mass[BOUND] / whole;
      const dispersion = Math.sqrt(variance(sums, { parts: [0, 1, 2], square: SQUARE }, BOUND) / 3);
      // Σ w² (v² − ⟨v²⟩)², in full: bound velocities end at the escape speed, and so are not Gaussian.
      const square = mean(sums, SQUARE, BOUND);
      const scatter =
        squaredMoments[FOURTH_POWER][BOUND] +
        square * (square * squared[BOUND] - 2 * squaredMoments[SQUARE][BOUND]);
      const squareError =
        Math.sqrt(Math.max(0, scatter) / (1 - 1 / effectiveCount(sums, BOUND))) / mass[BOUND];
      return {
        mass: mass[BOUND],
        fraction,
        dispersion,
        massError: Math.sqrt(squared[BOUND]),
        fractionError:
          Math.sqrt(squared[BOUND] * (1 - fraction) ** 2 + squared[UNBOUND] * fraction ** 2) / whole,
        dispersionError: squareError / (6 * dispersion),
      };
    },
  };
}
