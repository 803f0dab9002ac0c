// One Gauss–Newton step for a noisy model, and the errors of its result. Coordinates have a standard normal prior.

import { EigenvalueDecomposition, inverse, Matrix } from "ml-matrix";
import { dotProduct, sum } from "../../base/numerics/grids.js";

/** NaN where the model has nothing to say. `variances` are of one run's noise. */
export interface Prediction {
  readonly values: readonly number[];
  readonly variances: readonly number[];
}

export interface NoisyData {
  readonly data: readonly number[];
  /** Of these rows of the data less the model. `share` of the residuals' freedom is left after the fit. */
  covariance(rows: readonly number[], residuals: number[], modelVariances: number[], share: number): Matrix;
}

/** Runs of one seed. For each column of the steps, `to` lies `length` such steps beyond `from`. */
export interface Differences {
  readonly from: readonly Prediction[];
  readonly to: readonly Prediction[];
  readonly length: number;
}

/** The runs about one point. */
export interface Probe {
  readonly point: readonly number[];
  readonly steps: Matrix;
  /** At the point, one for each seed. */
  readonly centres: readonly Prediction[];
  readonly differences: readonly Differences[];
}

export interface NoisyStep {
  /** Of the data, those that every run reached. */
  readonly rows: readonly number[];
  /** The centres' mean in those rows, with the variance of its noise. */
  readonly model: Prediction;
  readonly slopes: Matrix;
  readonly precision: Matrix;
  readonly move: Matrix;
  /** For each row, −2 ln of its likelihood after the move, with its share of the prior's. */
  readonly costs: readonly number[];
  /** A column for each seed: how its noise moves the fit. */
  readonly shifts: Matrix;
  /** How far apart the first two centres lie, in standard errors: what noise adds to a difference. */
  readonly roughness: number;
  /** It needs the differences of two seeds. `noise` is the part that comes from the model's noise. */
  errors(): { covariance: Matrix; noise: Matrix };
}

const REWEIGHINGS = 8;

const mean = (values: readonly number[]): number => sum(values) / values.length;
export const vector = (values: readonly number[]): Matrix => Matrix.columnVector(values as number[]);
export const symmetric = (matrix: Matrix): Matrix => Matrix.add(matrix, matrix.transpose()).div(2);
const sandwich = (outer: Matrix, inner: Matrix): Matrix => outer.mmul(inner).mmul(outer.transpose());

/** The information that the noise of two seeds' slopes would pass for. */
const falseInformation = ([first, second]: readonly Matrix[], weights: Matrix): Matrix =>
  sandwich(Matrix.sub(first, second).div(2).transpose(), weights);

/**
 * The product of two seeds' slopes has no false information on average, but scatters by 2/√rows of it, so some more
 * is taken off. A few rows may hold most of the noise, and then only they count.
 */
function cautiousCovariance([first, second]: readonly Matrix[], weights: Matrix): Matrix {
  const byRow = sandwich(Matrix.sub(first, second), Matrix.eye(first.columns)).mmul(weights).diag(),
    rows = sum(byRow) ** 2 / dotProduct(byRow, byRow) || 1,
    noise = falseInformation([first, second], weights).mul(3 / Math.sqrt(rows));
  const { realEigenvalues, eigenvectorMatrix } = new EigenvalueDecomposition(
    symmetric(first.transpose().mmul(weights).mmul(second).sub(noise)),
  );
  return sandwich(
    eigenvectorMatrix,
    Matrix.diag(realEigenvalues.map((value) => 1 / (1 + Math.max(0, value)))),
  );
}

/** Nothing if the runs reach too few of the data. */
export function noisyStep(
  problem: NoisyData,
  { point, steps, centres, differences }: Probe,
): NoisyStep | undefined {
  const all = [...centres, ...differences.flatMap(({ from, to }) => [...from, ...to])];
  const rows = [...problem.data.keys()].filter((row) =>
    all.every(({ values }) => Number.isFinite(values[row])),
  );
  if (rows.length <= point.length) return undefined;
  const values = rows.map((row) => mean(centres.map((run) => run.values[row]))),
    variances = rows.map((row) => mean(centres.map((run) => run.variances[row])) / centres.length),
    residuals = vector(rows.map((row, k) => problem.data[row] - values[k]));
  const eachSlopes = differences.map(({ from, to, length }) => {
    const changes = rows.map((row) => to.map((run, i) => (run.values[row] - from[i].values[row]) / length));
    return new Matrix(changes).mmul(inverse(steps));
  });
  const slopes = Matrix.div(
    eachSlopes.reduce((a, b) => Matrix.add(a, b)),
    differences.length,
  );

  // The data's errors may depend on the residuals, so each is found from the other's last guess.
  for (let pass = 0, move = Matrix.zeros(point.length, 1); ; pass++) {
    const left = Matrix.sub(residuals, slopes.mmul(move)).to1DArray(),
      ofData = problem.covariance(rows, left, variances, 1 - point.length / rows.length),
      weights = Matrix.diag(ofData.diag().map((variance) => 1 / variance));
    const precision = symmetric(sandwich(slopes.transpose(), weights)).add(Matrix.eye(point.length)),
      naive = inverse(precision),
      gain = naive.mmul(slopes.transpose()).mmul(weights),
      cautious = eachSlopes.length > 1 ? cautiousCovariance(eachSlopes, weights) : naive;
    // Where the data say nothing, the prior takes back whatever noise has led a search to.
    move = gain.mmul(residuals).sub(cautious.mmul(vector(point)));
    if (pass < REWEIGHINGS) continue;

    const end = vector(point).add(move).to1DArray(),
      costs = ofData
        .diag()
        .map(
          (variance, k) => left[k] ** 2 / variance + Math.log(variance) + dotProduct(end, end) / rows.length,
        ),
      shifts = gain.mmul(new Matrix(rows.map((row, k) => centres.map((run) => run.values[row] - values[k]))));
    const apart = vector(rows.map((row) => centres[0].values[row] - centres[1].values[row])),
      roughness = Math.sqrt(sandwich(apart.transpose(), weights).get(0, 0));
    const errors = (): ReturnType<NoisyStep["errors"]> => {
      // Noise that all rows share shows only between seeds, and so few give a Student's t.
      const shared = shifts.mmul(shifts.transpose()).div(centres.length * (centres.length - 3)),
        fromPrior = naive.mmul(naive),
        fromSlopes = sandwich(naive, falseInformation(eachSlopes, weights)).add(cautious).sub(naive);
      return {
        covariance: sandwich(gain, ofData).add(fromPrior).add(fromSlopes).add(shared),
        noise: sandwich(gain, Matrix.diag(variances)).add(fromSlopes).add(shared),
      };
    };
    return { rows, model: { values, variances }, slopes, precision, move, costs, shifts, roughness, errors };
  }
}
