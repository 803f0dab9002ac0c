// Crank–Nicolson steps about a Student's t that is fitted to past states (Karamanis & Seljak 2025). A step leaves that
// distribution unchanged, so only the posterior's departure from it can refuse one, however many parameters there are.

import { CholeskyDecomposition, Matrix } from "ml-matrix";
import { gaussian, type Random } from "../../base/numerics/random.js";

/** Degrees of freedom, an even number. The long wings let a chain return from the posterior's own. */
const FREEDOM = 8;

export class Reference {
  private readonly mean: Float64Array;
  /** The rows of the covariance's lower Cholesky factor. */
  private readonly factor: readonly Float64Array[];

  /** `floors` are added to the standard deviations in quadrature, so that few states still span every direction. */
  constructor(points: readonly Float64Array[], floors: readonly number[]) {
    const size = floors.length,
      mean = (this.mean = new Float64Array(size));
    for (const point of points) for (let i = 0; i < size; i++) mean[i] += point[i] / points.length;
    const lower = floors.map(() => new Float64Array(size));
    for (const point of points)
      for (let i = 0; i < size; i++)
        for (let j = 0; j <= i; j++) lower[i][j] += (point[i] - mean[i]) * (point[j] - mean[j]);
    const entry = (i: number, j: number): number =>
      lower[Math.max(i, j)][Math.min(i, j)] / points.length +
      (i === j ? floors[i] ** 2 + (1e-6 * lower[i][i]) / points.length : 0);
    const covariance = new Matrix(floors.map((_, i) => floors.map((_, j) => entry(i, j))));
    this.factor = new CholeskyDecomposition(covariance).lowerTriangularMatrix
      .to2DArray()
      .map((row) => Float64Array.from(row));
  }

  /** `reach` is from 0 to 1, where the step is an independent draw. `gain` is −2 ln of the t's density there, less that here. */
  propose(from: Float64Array, reach: number, random: Random): { point: Float64Array; gain: number } {
    const { mean, factor } = this,
      size = mean.length,
      white = new Float64Array(size);
    let before = FREEDOM;
    for (let i = 0; i < size; i++) {
      let rest = from[i] - mean[i];
      for (let j = 0; j < i; j++) rest -= factor[i][j] * white[j];
      white[i] = rest / factor[i][i];
      before += white[i] * white[i];
    }
    // χ² of FREEDOM + size degrees
    let squares = size % 2 ? gaussian(random) ** 2 : 0;
    for (let pair = 0; pair < (FREEDOM + size) >> 1; pair++) squares -= 2 * Math.log(1 - random());
    const kept = Math.sqrt(1 - reach * reach),
      scale = reach * Math.sqrt(before / squares),
      point = mean.slice();
    let after = FREEDOM;
    for (let i = 0; i < size; i++) {
      white[i] = kept * white[i] + scale * gaussian(random);
      after += white[i] * white[i];
      for (let j = 0; j <= i; j++) point[i] += factor[i][j] * white[j];
    }
    return { point, gain: (FREEDOM + size) * Math.log(after / before) };
  }
}
