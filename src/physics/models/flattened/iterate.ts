// Finds the potential in which a distribution function makes the very density that causes that potential.
// Each step integrates f in the last potential, scales the density to a mass of 1, and solves Poisson's equation.

import { UnphysicalError } from "../../../base/errors.js";
import { abortSignal, between, brief, callback, wholeNumber } from "../../../base/options.js";
import { type JobOptions, runJob } from "../../../base/progress.js";
import { warn } from "../../../base/warnings.js";
import { describeOrbits, NEGLIGIBLE, ROUND_OFF } from "../spheres/negative.js";
import { DensityGrid } from "./density-grid.js";
import { finenessFor, type FoundDensity, integrateDensity } from "./density-integral.js";
import { type DistributionFunction, PhaseSpaceProbe } from "./distribution.js";

/** The iteration ends when no radius that holds one of these shares of the mass, nor the axis ratio, moves by more. */
const TOLERANCE = 5e-4;
const SHARES = [0.02, 0.1, 0.3, 0.5, 0.7, 0.9];
/** A finer quadrature may move them by this much. */
const DOUBTFUL = 0.01;
const PAUSE_MILLISECONDS = 100;

/** The options of the iteration that makes a model self-consistent. */
export interface IterationOptions extends JobOptions {
  /** From 1 to 4; it multiplies the points along each axis of the quadrature. Default 1. */
  resolution?: number;
  /** After so many steps the iteration is given up. Default 60. */
  maxIterations?: number;
}

export const ITERATION = {
  resolution: between(1, 4).default(1),
  maxIterations: wholeNumber(1, 10_000).default(60),
  signal: abortSignal(),
  onProgress: callback<IterationOptions["onProgress"]>().optional(),
};

export interface Problem extends IterationOptions {
  readonly caller: string;
  readonly scaleRadius: number;
  readonly resolution: number;
  readonly maxIterations: number;
  distributionFor(flattening: number): DistributionFunction;
  /** If given, the flattening is moved by `gain` × ln(axis ratio / `axisRatio`) at each step. */
  readonly target?: { readonly axisRatio: number; readonly gain: number };
}

function sphereOf(density: (radius: number) => number): DensityGrid {
  const rows = Array.from({ length: 60 }, (_, row) => [density(Math.exp(-6 + 0.3 * row))]);
  return new DensityGrid({ first: -6, spacing: 0.3, rows });
}

const landmarksOf = (grid: DensityGrid): number[] => [
  grid.axisRatio(),
  ...SHARES.map((share) => grid.holding(share)),
];

const largestChange = (before: number[], after: number[]): number =>
  Math.max(...after.map((value, i) => Math.abs(Math.log(value / before[i]))));

function judgeNegative(
  { caller, scaleRadius }: Problem,
  { negative: { share, from, to } }: FoundDensity,
): void {
  if (share <= ROUND_OFF) return;
  const where = describeOrbits({ share, from: from * scaleRadius, to: to * scaleRadius });
  const found = `${caller}: the distribution function is negative ${where}.`;
  if (share > NEGLIGIBLE)
    throw new UnphysicalError(
      `${found} Change it there; if it is meant to end there, say so with Math.max(0, …).`,
    );
  warn("negativeDistribution", `${found} Those orbits are left empty.`);
}

function readsActions(distribution: DistributionFunction, grid: DensityGrid): boolean {
  const probe = new PhaseSpaceProbe(distribution, grid);
  for (let i = 0; i < 200 && !probe.usesActions; i++) {
    probe.goTo(Math.exp(i / 20 - 5), 0.5);
    probe.setSpeed(((i % 10) + 0.5) / 10);
    probe.setDirection(i % 3 ? 0.6 : -0.3, 1);
    probe.value();
  }
  return probe.usesActions;
}

export function iterate(problem: Problem): Promise<{ grid: DensityGrid; flattening: number }> {
  const { caller, resolution, maxIterations, target, distributionFor } = problem;
  return runJob("Finding the model's own potential", problem, async (signal, report) => {
    let grid = sphereOf((r) => (1 + r * r) ** -2.5);
    const usesActions = readsActions(distributionFor(0), grid);
    if (usesActions) grid = sphereOf((r) => 1 / (r * (1 + r) ** 3));
    let landmarks = landmarksOf(grid);
    let flattening = target ? -target.gain * Math.log(target.axisRatio) : 0;
    let change = 1,
      fraction = 0,
      paused = -Infinity;

    const step = (fineness: number, detail: string): Promise<FoundDensity> => {
      const probe = new PhaseSpaceProbe(distributionFor(flattening), grid);
      return integrateDensity(probe, grid.halfMassRadius, finenessFor(usesActions, fineness), async () => {
        if (performance.now() - paused < PAUSE_MILLISECONDS) return;
        report({ fraction, detail });
        await new Promise((resolve) => setTimeout(resolve));
        signal.throwIfAborted();
        paused = performance.now();
      });
    };

    for (let count = 1; ; count++) {
      const found = await step(resolution, `step ${count}`);
      const next = landmarksOf(found.grid);
      const miss = target ? Math.log(next[0] / target.axisRatio) : 0;
      change = Math.max(largestChange(landmarks, next), Math.abs(miss));
      [grid, landmarks] = [found.grid, next];
      fraction = Math.max(fraction, 0.8 * Math.min(1, Math.log(change) / Math.log(TOLERANCE)) || 0);
      const hasRunAway = !(Math.abs(Math.log(grid.halfMassRadius)) < 7);
      if (change <= TOLERANCE || count === maxIterations || hasRunAway) judgeNegative(problem, found);
      if (change <= TOLERANCE) break;
      if (count === maxIterations || hasRunAway) {
        throw new UnphysicalError(
          `${caller}: the iteration does not converge. After ${count} steps the half-mass radius is ${brief(grid.halfMassRadius, 3)} scale radii, ` +
            `and the model still changes by ${brief(100 * change, 2)}% a step. ` +
            (change < 0.02 ? "Raise maxIterations. " : "") +
            (target
              ? "Ask for a rounder or a less concentrated model."
              : "A model that shrinks or swells without end may have no equilibrium of this mass: write f in terms of the actions, or of energy / deepestEnergy."),
        );
      }
      flattening += (target?.gain ?? 0) * miss;
    }

    const doubt = largestChange(landmarks, landmarksOf((await step(1.25 * resolution, "checking")).grid));
    if (!(doubt <= DOUBTFUL)) {
      warn(
        "notInEquilibrium",
        `${caller}: the distribution function is too sharp for this resolution: a finer one changes the model by ${brief(100 * doubt, 2)}%, ` +
          "so it will not stay quite in equilibrium. Raise resolution.",
      );
    }
    report({ fraction: 1, detail: "converged" });
    return { grid, flattening };
  });
}
