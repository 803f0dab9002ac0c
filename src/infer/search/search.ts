// The peak of a density, from several starts, because its cost may have local minima.

import type { Random } from "../../base/numerics/random.js";
import { descend } from "./descend.js";
import type { Cost, Evaluation, LogDensity } from "./log-density.js";

/** Lets the job show its progress and be stopped. It gives a promise only when it is time to wait. */
export type Pause = (fraction: number, detail: () => string) => Promise<void> | undefined;

const DRAWS_PER_START = 12;
const FIRST_STEPS = 40;
const LAST_STEPS = 300;
const FINALISTS = 3;

export async function settle<Found extends Cost>(
  density: LogDensity<Found>,
  from: Evaluation<Found>,
  pause: () => ReturnType<Pause>,
  steps: number = LAST_STEPS,
): Promise<Evaluation<Found>> {
  let best = from;
  for (best of descend(density, from, steps)) await pause();
  return best;
}

const byCost = (a: Evaluation, b: Evaluation): number => a.cost - b.cost;

/** The minima that were found, the best first. Each start is the best of a few draws from the prior. */
export async function search<Found extends Cost>(
  density: LogDensity<Found>,
  starts: number,
  random: Random,
  pause: Pause,
): Promise<Evaluation<Found>[]> {
  const { free, start } = density;
  const isDrawn = free.map(({ isRelative, isNearMin }) => !isRelative && !isNearMin);
  const rounds = isDrawn.includes(true) ? starts : 1;
  const minima: Evaluation<Found>[] = [];
  for (let round = 0; round < rounds; round++) {
    const breathe = (): ReturnType<Pause> =>
      pause((0.8 * round) / rounds, () => `start ${round + 1} of ${rounds}`);
    const given = round === 0 ? density.evaluate(start) : undefined;
    const drawn = given ? [given] : [];
    for (let draw = 0; !given && draw < DRAWS_PER_START * (drawn.length > 0 ? 1 : 10); draw++) {
      const evaluation = density.evaluate(start.map((value, i) => (isDrawn[i] ? random() : value)));
      if (evaluation) drawn.push(evaluation);
      await breathe();
    }
    if (drawn.length > 0) minima.push(await settle(density, drawn.sort(byCost)[0], breathe, FIRST_STEPS));
  }
  minima.sort(byCost);
  for (const [rank, minimum] of minima.slice(0, FINALISTS).entries())
    minima[rank] = await settle(density, minimum, () =>
      pause(0.8 + (0.2 * rank) / FINALISTS, () => "refining the best"),
    );
  return minima.sort(byCost);
}
