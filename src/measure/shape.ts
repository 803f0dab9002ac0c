// The axes of a component, from its inertia tensor inside an ellipsoid that is iterated to the same shape.

import { EigenvalueDecomposition } from "ml-matrix";
import { AXES, dot, forwards } from "../base/numerics/vectors.js";
import type { Vector } from "../base/particles.js";
import { emptyBinning, keyOf, type Measurement, type Sums } from "./binning.js";
import { effectiveCount } from "./statistics.js";

const PAIRS = [
  [0, 0],
  [1, 1],
  [2, 2],
  [0, 1],
  [0, 2],
  [1, 2],
];
const FEWEST = 10;
/** The density's slope is measured out to this many times the ellipsoid. */
const SLOPE_REACH = 1.4;
/** Where the density does not fall outwards, any ellipsoid fits, and the error is merely large. */
const LEAST_SLOPE = 0.05;

/** All are NaN if the ellipsoid holds fewer than ten effective particles. */
export interface Shape {
  /** The shortest axis over the geometric mean of the other two: height over width, in a flattened model. */
  readonly axisRatio: number;
  /** The standard error from shot noise. Noise also makes a sphere look flattened, by about twice this. */
  readonly axisRatioError: number;
  /** b/a */
  readonly middleToLong: number;
  /** c/a */
  readonly shortToLong: number;
  /** A unit vector along the shortest axis. */
  readonly shortAxis: Vector;
  /** A unit vector along the longest axis. */
  readonly longAxis: Vector;
}

/** `rulers` are the ellipsoid's axes, each divided by its length squared. */
function inertiaWithin(rulers: readonly Vector[]): Measurement<Sums> {
  return {
    key: keyOf("inertia", rulers),
    classify(frame) {
      const binning = emptyBinning(frame, 1, PAIRS.length);
      const { x, y, z } = frame.phaseSpace,
        [x0, y0, z0] = frame.centre.position;
      const [first, second, third] = rulers;
      for (let i = 0; i < x.length; i++) {
        const at: Vector = [x[i] - x0, y[i] - y0, z[i] - z0];
        if (!(dot(at, first) ** 2 + dot(at, second) ** 2 + dot(at, third) ** 2 < 1)) continue;
        binning.bins[i] = 0;
        for (let k = 0; k < PAIRS.length; k++) binning.values[k][i] = at[PAIRS[k][0]] * at[PAIRS[k][1]];
      }
      return binning;
    },
    finish: (sums) => sums,
  };
}

/** Bin 0 is the ellipsoid, and bin 1 a shell around it. `rulers` begin with the short axis. */
function noiseAround(rulers: readonly Vector[]): Measurement<Sums> {
  return {
    key: keyOf("inertia noise", rulers),
    classify(frame) {
      const binning = emptyBinning(frame, 2, 4);
      const [squares, flattenings, windows, windowSlopes] = binning.values;
      const { x, y, z } = frame.phaseSpace,
        [x0, y0, z0] = frame.centre.position;
      for (let i = 0; i < x.length; i++) {
        const at: Vector = [x[i] - x0, y[i] - y0, z[i] - z0];
        const height = dot(at, rulers[0]) ** 2;
        const square = height + dot(at, rulers[1]) ** 2 + dot(at, rulers[2]) ** 2;
        const left = 1 - square / SLOPE_REACH ** 2;
        if (!(left > 0)) continue;
        binning.bins[i] = square < 1 ? 0 : 1;
        squares[i] = square;
        flattenings[i] = ((3 * height - square) / 2) ** 2;
        windows[i] = square * left ** 2;
        windowSlopes[i] = square * left * (6 * left - 4);
      }
      return { ...binning, needsSquaredMoments: true };
    },
    finish: (sums) => sums,
  };
}

/**
 * The error of ln(axisRatio). Let u be the position in units of the ellipsoid, and u₁ its part along the short axis.
 * The tensor within a fixed ellipsoid has the error (3/2) √(Σ w² d²) / Σ w u², with d = (3 u₁² − u²) / 2.
 * But the ellipsoid follows the noise: where ρ ∝ u^−γ, each round passes on 1 − γ/5 of the last one's change, which sums
 * to a factor 5/γ. By parts, γ = 3 + Σ w u K′ / Σ w K, here for the window K = u² (1 − u²/SLOPE_REACH²)².
 */
function relativeError(sums: Sums): number {
  const [[squares], , windows, windowSlopes] = sums.moments;
  const [, [flattenings]] = sums.squaredMoments as Float64Array[];
  const ofTensor = (1.5 * Math.sqrt(flattenings)) / squares;
  const slope = 3 + (windowSlopes[0] + windowSlopes[1]) / (windows[0] + windows[1]);
  return (5 * ofTensor) / Math.max(slope, LEAST_SLOPE);
}

/** The ellipsoid keeps the volume of a sphere of `radius`. */
export function findShape(radius: number, sumsOf: (measurement: Measurement<Sums>) => Sums): Shape {
  let axes = AXES;
  let lengths = [1, 1, 1];
  const rulers = (): Vector[] =>
    axes.map((axis, k) => axis.map((part) => part / (radius * lengths[k])) as unknown as Vector);
  for (let round = 0, change = 1; round < 100 && change > 3e-4; round++) {
    const sums = sumsOf(inertiaWithin(rulers()));
    if (effectiveCount(sums, 0) < FEWEST) {
      [axes, lengths] = [axes.map(() => [NaN, NaN, NaN]), [NaN, NaN, NaN]];
      break;
    }
    const [xx, yy, zz, xy, xz, yz] = sums.moments.map(([moment]) => moment);
    const { realEigenvalues, eigenvectorMatrix } = new EigenvalueDecomposition(
      [
        [xx, xy, xz],
        [xy, yy, yz],
        [xz, yz, zz],
      ],
      { assumeSymmetric: true },
    );
    const roots = realEigenvalues.map((value) => Math.sqrt(Math.max(value, 1e-12 * (xx + yy + zz))));
    const next = roots.map((root) => root / Math.cbrt(roots[0] * roots[1] * roots[2]));
    change = Math.max(...next.map((length, k) => Math.abs(length / lengths[k] - 1)));
    lengths = next;
    axes = lengths.map((_, k) => forwards(eigenvectorMatrix.getColumn(k) as unknown as Vector));
  }
  const [short, middle, long] = lengths;
  const axisRatio = short / Math.sqrt(middle * long);
  return {
    axisRatio,
    axisRatioError: Math.min(1, axisRatio * relativeError(sumsOf(noiseAround(rulers())))),
    middleToLong: middle / long,
    shortToLong: short / long,
    shortAxis: axes[0],
    longAxis: axes[2],
  };
}
