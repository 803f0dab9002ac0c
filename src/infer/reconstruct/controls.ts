// How much the trials' own shot noise swells the stars, from trials that are repeated with no tides.

import { sampleBand } from "../../base/numerics/quantiles.js";
import { TRIALS_PER_TASK } from "../../simulate/trials/batch.js";
import type { Trial, TrialSummary } from "../../simulate/trials/summary.js";
import { RUNG } from "./design.js";
import type { PooledPosterior } from "./posterior.js";
import { predicted, type Progenitor, starsKept } from "./progenitors.js";
import { without } from "../../base/records.js";

export interface Heating {
  /** The relative growth of the half-light radius with no tides. */
  readonly swelling: number;
  /** By how much so large a growth changes the share of the stars that tides remove. */
  readonly loss: number;
}

/** Spread evenly over the posterior. */
const controlled = ({ samples }: PooledPosterior): Progenitor[] =>
  Array.from(
    { length: TRIALS_PER_TASK },
    (_, k) => samples[Math.floor(((k + 0.5) * samples.length) / TRIALS_PER_TASK)],
  );

export const controlTrials = (posterior: PooledPosterior): Trial[] =>
  controlled(posterior).map(({ trial }) => ({
    ...(without(trial, "summary", "progenitors") as Trial),
    isControl: true,
  }));

export function heatingIn(posterior: PooledPosterior, summaries: readonly TrialSummary[]): Heating {
  const { grid } = posterior.pool;
  const growths = controlled(posterior).map((each, k) => {
    const [size] = predicted(
      { ...each, trial: { ...each.trial, summary: summaries[k] } },
      grid,
      "halfLightRadius",
    );
    return size / each.halfLightRadius;
  });
  const { median: growth } = sampleBand(growths.filter(Number.isFinite));
  const { median: loss } = posterior.band((each) => {
    const [size, index] = each.place,
      smaller = Math.max(0, size - Math.log(Math.max(1, growth)) / Math.log(RUNG));
    return Math.max(0, starsKept({ ...each, place: [smaller, index] }, grid) - starsKept(each, grid));
  });
  return { swelling: growth - 1, loss };
}
