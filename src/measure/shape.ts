// The axes of a component, from its inertia tensor inside an ellipsoid that is iterated to the same shape.

import { EigenvalueDecomposition } from "ml-matrix";
import type { Vector } from "../basics/particles.js";
import { dot } from "../numerics/vectors.js";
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

/** All are NaN if the ellipsoid holds fewer than ten effective particles. */
export interface Shape {
  /** The shortest axis over the geometric mean of the other two: height over width, in a flattened model. */
  readonly axisRatio: number;
  /** An estimate of the shot noise. Noise also makes a sphere look flattened, by one or two times this. */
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

/** The ellipsoid keeps the volume of a sphere of `radius`. */
export function findShape(radius: number, sumsOf: (measurement: Measurement<Sums>) => Sums): Shape {
  let axes: Vector[] = [
    [1, 0, 0],
    [0, 1, 0],
    [0, 0, 1],
  ];
  let lengths = [1, 1, 1],
    count = 0;
  for (let round = 0, change = 1; round < 40 && change > 3e-4; round++) {
    const rulers = axes.map(
      (axis, k) => axis.map((part) => part / (radius * lengths[k])) as unknown as Vector,
    );
    const sums = sumsOf(inertiaWithin(rulers));
    count = effectiveCount(sums, 0);
    if (count < FEWEST) {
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
    axes = lengths.map((_, k) => {
      const axis = eigenvectorMatrix.getColumn(k);
      const sign = Math.sign(axis.reduce((a, b) => (Math.abs(b) > Math.abs(a) ? b : a)));
      return [sign * axis[0], sign * axis[1], sign * axis[2]];
    });
  }
  const [short, middle, long] = lengths;
  const axisRatio = short / Math.sqrt(middle * long);
  return {
    axisRatio,
    // An estimate: the tensor alone has about 1/√n, and the iteration of the ellipsoid adds to that.
    axisRatioError: (1.5 * axisRatio) / Math.sqrt(count),
    middleToLong: middle / long,
    shortToLong: short / long,
    shortAxis: axes[0],
    longAxis: axes[2],
  };
}
