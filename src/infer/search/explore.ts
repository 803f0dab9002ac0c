// A density's peak and then its posterior, as one job that shows its progress and can be stopped.

import { platform } from "#platform";
import { seededRandom } from "../../base/numerics/random.js";
import type { Report } from "../../base/progress.js";
import type { Cost, Evaluation, LogDensity } from "./log-density.js";
import { type Posterior, samplePosterior } from "./sampler.js";
import { type Pause, search, settle } from "./search.js";

const MILLISECONDS_BETWEEN_PAUSES = 50;
/** Of the time of a job that samples too. */
const SEARCH_SHARE = 0.08;

const THINNING = 5;
/** Samples. A posterior converges with fewer, but its corner chart is then ragged. */
const ENOUGH_TO_DRAW = 2000;

export interface Explored<Found extends Cost> {
  readonly best: Evaluation<Found>;
  readonly posterior?: Posterior;
}

/** The pause of a stage that takes the job from one fraction to another. */
export function stage(pause: Pause, from: number, to: number): Pause {
  return (fraction, detail) => pause(from + (to - from) * fraction, detail);
}

export function pacer(signal: AbortSignal, report: Report<unknown>): Pause {
  let due = 0;
  return (fraction, detail) => {
    if (performance.now() < due) return undefined;
    report({ fraction, detail: detail() });
    return platform.threads.letEventsRun().then(() => {
      signal.throwIfAborted();
      due = performance.now() + MILLISECONDS_BETWEEN_PAUSES;
    });
  };
}

/** Nothing if no point with any density is found. With `samples` of 0 there is no posterior. */
export async function explore<Found extends Cost>(
  density: LogDensity<Found>,
  { starts, samples, maxSteps, seed }: Record<"starts" | "samples" | "maxSteps" | "seed", number>,
  pause: Pause,
): Promise<Explored<Found> | undefined> {
  const random = seededRandom(seed),
    isSampled = samples > 0 && density.free.length > 0;
  const minima = await search(density, starts, random, stage(pause, 0, isSampled ? SEARCH_SHARE : 1));
  const [best] = minima;
  if (!best || !isSampled) return best && { best };
  const lengths = {
    mostSteps: maxSteps,
    thinning: THINNING,
    fewestSamples: Math.min(samples, ENOUGH_TO_DRAW),
  };
  const posterior = await samplePosterior(density, minima, lengths, random, stage(pause, SEARCH_SHARE, 1));
  // The chains may have found a deeper valley than the searches did.
  const deepest = posterior.chains.flat().reduce((a, b) => (b.cost < a.cost ? b : a));
  const start = deepest.cost < best.cost && density.evaluate(deepest.point);
  return {
    posterior,
    best: start ? await settle(density, start, () => pause(1, () => "refining the best")) : best,
  };
}
