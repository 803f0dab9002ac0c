// The best fit of a model that is slow and noisy, such as a simulation, in a few dozen runs.
//
// Slopes come from runs of one seed, so that much of the noise cancels, and span several standard errors along the
// axes of the posterior, so that the rest matters little.

import { CholeskyDecomposition, inverse, Matrix } from "ml-matrix";
import { sum } from "../../base/numerics/grids.js";
import {
  type NoisyData,
  type NoisyStep,
  noisyStep,
  type Prediction,
  type Probe,
  symmetric,
  vector,
} from "./noisy-step.js";
import { clamp } from "./unknowns.js";

export interface NoisyProblem extends NoisyData {
  /** `reach` is the longest step over which the model is about straight. */
  readonly coordinates: readonly { readonly min: number; readonly max: number; readonly reach: number }[];
  /** The model at a new centre, for each of these seeds. */
  atCentre(point: readonly number[], seeds: readonly number[]): Promise<Prediction[]>;
  /** The model near the last centre of that seed. */
  nearCentre(points: readonly (readonly number[])[], seed: number): Promise<Prediction[]>;
  /** For a model that also has a discrete choice: makes the next likeliest one, and gives the function that takes it back. */
  chooseRival?(): (() => void) | undefined;
  /** Hears of each round as it begins. That of the errors is `MOST_ROUNDS`. */
  onRound(round: number): void;
}

export interface NoisyFit extends Pick<NoisyStep, "rows" | "model">, ReturnType<NoisyStep["errors"]> {
  readonly point: number[];
  readonly converged: boolean;
}

export const MOST_ROUNDS: number = 8;
/** In standard errors: what a slope spans, and a move that is left to the slopes with no further round. */
const [SPAN, NEAR] = [8, 4];
/** The shortest step of a slope, in reaches. */
const SHORTEST = 0.05;
/** The longest move, in reaches. */
const TRUST = 3;
/** The gain in χ² that makes one choice e times as likely as another. It would be 2, but for noise of about 10. */
const TELLING_GAIN = 7;
/** In χ²: as much as a miss by 2σ. */
const MISSED_ROW = 4;
const SEEDS = { search: [0, 1], last: [2, 3, 4, 5] };

const product = (a: Matrix, metric: Matrix, b: Matrix = a): number =>
  a.transpose().mmul(metric).mmul(b).get(0, 0);

/** So that no coordinate moves by more than `most` reaches. */
function shortened({ coordinates }: NoisyProblem, step: number[], most: number): number[] {
  const excess = Math.max(1, ...step.map((part, i) => Math.abs(part) / coordinates[i].reach / most));
  return step.map((part) => part / excess);
}

/** It stays a reach inside the bounds, to leave room for the slopes. */
const movedWithin = (
  { coordinates }: NoisyProblem,
  point: readonly number[],
  move: readonly number[],
): number[] =>
  coordinates.map(({ min, max, reach }, i) => clamp(point[i] + move[i], min + reach, max - reach));

/** In standard errors. */
function lengthOf(problem: NoisyProblem, point: readonly number[], { move, precision }: NoisyStep): number {
  return Math.sqrt(
    product(vector(movedWithin(problem, point, move.to1DArray())).sub(vector(point)), precision),
  );
}

function runsBeside(
  problem: NoisyProblem,
  { point, steps }: Pick<Probe, "point" | "steps">,
  sign: number,
  seed: number,
): Promise<Prediction[]> {
  const points = steps
    .transpose()
    .to2DArray()
    .map((step) => point.map((value, i) => value + sign * step[i]));
  return problem.nearCentre(points, seed);
}

/** Where a descent ended. A move shorter than `near` standard errors may be noise. */
interface Ending {
  readonly probe: Probe;
  readonly step: NoisyStep;
  readonly near: number;
}

/** In χ². A row that only one reached counts against the other, which could otherwise win by explaining less. */
const gainOver = (other: NoisyStep, { rows, costs }: NoisyStep): number =>
  sum(rows.map((row, k) => other.costs[other.rows.indexOf(row)] - costs[k] || 0)) +
  MISSED_ROW * (rows.length - other.rows.length);

/** With central differences of two seeds, and more seeds at the centre. */
async function finish(problem: NoisyProblem, { probe, near }: Ending): Promise<NoisyFit | undefined> {
  problem.onRound(MOST_ROUNDS);
  const { point } = probe;
  const differences = [
    { from: await runsBeside(problem, probe, -1, 0), to: probe.differences[0].to, length: 2 },
    { from: await runsBeside(problem, probe, -1, 1), to: await runsBeside(problem, probe, 1, 1), length: 2 },
  ];
  const centres = [...probe.centres, ...(await problem.atCentre(point, SEEDS.last))],
    step = noisyStep(problem, { ...probe, centres, differences });
  if (!step) return undefined;
  const best = movedWithin(problem, point, shortened(problem, step.move.to1DArray(), TRUST)),
    change = step.slopes.mmul(vector(best).sub(vector(point))).to1DArray();
  const model = { ...step.model, values: step.model.values.map((value, k) => value + change[k]) };
  const converged = lengthOf(problem, point, step) < SPAN + near,
    { covariance, noise } = step.errors();
  // A search that has not settled may be off by as much as it can move.
  if (!converged) covariance.add(Matrix.diag(problem.coordinates.map(({ reach }) => reach * reach)));
  return { point: best, rows: step.rows, model, converged, covariance, noise };
}

/** It gives up early if it is far behind the step `toBeat`. */
async function descend(
  problem: NoisyProblem,
  { point, steps }: Pick<Probe, "point" | "steps">,
  toBeat?: NoisyStep,
): Promise<Ending | undefined> {
  let [span, trust, last] = [Infinity, TRUST, Matrix.zeros(point.length, 1)];
  for (let round = 0; ; round++) {
    problem.onRound(round);
    const centres = await problem.atCentre(point, SEEDS.search),
      to = await runsBeside(problem, { point, steps }, 1, 0),
      probe = { point, steps, centres, differences: [{ from: to.map(() => centres[0]), to, length: 1 }] };
    const step = noisyStep(problem, probe);
    if (!step) return undefined;
    const near = NEAR + 2 * Math.sqrt(product(step.shifts.getColumnVector(0), step.precision));
    const isSettled = lengthOf(problem, point, step) < near && span < 2 * SPAN,
      isBeaten = toBeat && gainOver(step, toBeat) > step.rows.length / 2;
    if (isSettled || isBeaten || round === MOST_ROUNDS - 1) return { probe, step, near };
    // A move that undoes most of the last one shows that both were too long.
    const { move, precision } = step,
      isReturn = product(move, precision, last) < -0.5 * product(last, precision);
    if (isReturn) trust /= 2;
    span = Math.max(SPAN, lengthOf(problem, point, step) / 4);
    // Slopes that are mostly noise would ask for ever shorter steps.
    const length = Math.max(span, 2 * step.roughness);
    const next = movedWithin(
      problem,
      point,
      shortened(problem, Matrix.div(move, isReturn ? 2 : 1).to1DArray(), trust),
    );
    [last, point] = [vector(next).sub(vector(point)), next];
    const axes = new CholeskyDecomposition(symmetric(inverse(precision))).lowerTriangularMatrix.mul(length);
    const least = problem.coordinates.map(({ reach }) => SHORTEST * reach);
    steps = new Matrix(
      axes
        .transpose()
        .to2DArray()
        .map((axis, i) =>
          shortened(
            problem,
            axis.map((part) => part * Math.max(1, least[i] / axis[i])),
            1,
          ),
        ),
    ).transpose();
  }
}

/** The last slopes leave the first coordinates alone, so put last those that are cheap to change. Nothing if the model misses the data. */
export async function descendThroughNoise(problem: NoisyProblem): Promise<NoisyFit | undefined> {
  const origin = problem.coordinates.map(() => 0),
    steps = Matrix.diag(problem.coordinates.map(({ reach }) => Math.min(SPAN, reach / 2))),
    own = await descend(problem, { point: movedWithin(problem, origin, origin), steps });
  if (!own) return undefined;
  // The best point of one choice makes up for its faults, so the rival needs a descent of its own.
  const takeBack = problem.chooseRival?.(),
    rival = takeBack && (await descend(problem, own.probe, own.step)),
    gain = rival ? gainOver(own.step, rival.step) : 0,
    [winner, loser] = rival && gain > 0 ? [rival, own] : [own, rival];
  if (winner === own) takeBack?.();
  const fit = await finish(problem, winner);
  if (!fit || !loser) return fit;
  // The errors allow for the chance that the other choice is right.
  const move = shortened(problem, loser.step.move.to1DArray(), TRUST),
    apart = vector(movedWithin(problem, loser.probe.point, move)).sub(vector(fit.point));
  fit.covariance.add(apart.mmul(apart.transpose()).div(1 + Math.exp(Math.abs(gain) / TELLING_GAIN)));
  return fit;
}
