// A measurement sorts particles into bins, and makes its result from weighted sums over each bin.
// Neither half knows the weights, so the direct sum and the response serve every measurement alike.

import type { PhasePoint, PhaseSpace } from "../base/particles.js";

/** A snapshot and its centre. */
export interface Frame {
  readonly phaseSpace: PhaseSpace;
  readonly centre: PhasePoint;
}

export interface Binning {
  readonly binCount: number;
  /** Each particle's bin, or −1. */
  readonly bins: Int32Array;
  /** Quantities of each particle whose weighted sums the measurement needs. */
  readonly values: readonly Float64Array[];
  /** Whether the values are also to be summed with the squared weights, as the error of a dispersion needs. */
  readonly needsSquaredMoments?: boolean;
}

/** For each bin, with w = P m. */
export interface Sums {
  /** Σ w */
  readonly mass: Float64Array;
  /** Σ w², the variance of Σ w from shot noise. */
  readonly squared: Float64Array;
  /** Σ w × value, for each of the binning's values. */
  readonly moments: readonly Float64Array[];
  /** Σ w² × value, if the binning asks for them. */
  readonly squaredMoments?: readonly Float64Array[];
}

export interface Measurement<Result> {
  /** Equal keys mean equal binnings of any one snapshot. */
  readonly key: string;
  /** True if it does not need the response's 0.5%, and so is never worth a direct sum. */
  readonly mayBeRough?: boolean;
  /** `first` gives the run's first snapshot. */
  classify(frame: Frame, first: () => Frame): Binning;
  finish(sums: Sums): Result;
}

export function keyOf(kind: string, ...settings: unknown[]): string {
  return JSON.stringify([kind, ...settings]);
}

/** A binning to be filled in, with every particle outside. */
export function emptyBinning(frame: Frame, binCount: number, valueCount: number): Binning {
  const count = frame.phaseSpace.x.length;
  const values = Array.from({ length: valueCount }, () => new Float64Array(count));
  return { binCount, bins: new Int32Array(count).fill(-1), values };
}

/** One bin that holds every particle. */
export const oneBin = (count: number): Binning => ({ binCount: 1, bins: new Int32Array(count), values: [] });

export function directSums(
  { binCount, bins, values, needsSquaredMoments }: Binning,
  shares: Float64Array,
  particleMass: Float64Array,
): Sums {
  const mass = new Float64Array(binCount),
    squared = new Float64Array(binCount);
  const moments = values.map(() => new Float64Array(binCount));
  const squaredMoments = needsSquaredMoments ? values.map(() => new Float64Array(binCount)) : undefined;
  for (let i = 0; i < bins.length; i++) {
    const bin = bins[i];
    if (bin < 0) continue;
    const weight = shares[i] * particleMass[i];
    mass[bin] += weight;
    squared[bin] += weight * weight;
    for (let k = 0; k < values.length; k++) moments[k][bin] += weight * values[k][i];
    if (!squaredMoments) continue;
    for (let k = 0; k < values.length; k++) squaredMoments[k][bin] += weight * weight * values[k][i];
  }
  return { mass, squared, moments, squaredMoments };
}
