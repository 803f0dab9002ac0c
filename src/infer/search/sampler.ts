// Draws from the posterior by differential evolution: a step is the difference of two past states, so steps take on
// the posterior's own size and tilt. The chains share that past but are otherwise separate, so R̂ can judge them.
// The method is DE-MCz, of ter Braak & Vrugt 2008.

import type { Random } from "../../base/numerics/random.js";
import { type Convergence, convergenceOf, FEWEST_EFFECTIVE, hasConverged } from "./convergence.js";
import type { Evaluation, LogDensity } from "./log-density.js";
import type { Pause } from "./search.js";
import { slopesAt } from "./slopes.js";

const CHAINS = 8;
const THINNING = 10;
const FIRST_CHECK = 100;
/** Minima that cost more than this above the best hold no part of the posterior. */
const RELEVANT = 12;

export type Sample = Pick<Evaluation, "point" | "values" | "cost" | "recorded">;

export interface Posterior {
  /** Without the warm-up. */
  readonly chains: readonly (readonly Sample[])[];
  /** Of each free parameter. */
  readonly convergence: readonly Convergence[];
}

/** A whole evaluation may be too large to keep. */
const sampleAt = ({ point, values, cost, recorded }: Evaluation): Sample => ({
  point,
  values,
  cost,
  recorded,
});

/** `minima` are those of `search`, the best first. */
export async function samplePosterior(
  density: LogDensity,
  minima: readonly Evaluation[],
  mostSteps: number,
  random: Random,
  pause: Pause,
): Promise<Posterior> {
  const { free } = density;
  const starts = minima.filter(({ cost }) => cost < minima[0].cost + RELEVANT);
  const states = Array.from({ length: CHAINS }, (_, chain) => sampleAt(starts[chain % starts.length]));
  const { width } = slopesAt(density, minima[0]),
    widths = free.map((_, i) => width(i));
  const history: Sample[][] = [states.slice()];
  const past = (): Float64Array =>
    history[history.length - 1 - Math.floor((random() * history.length * 2) / 3)][
      Math.floor(random() * CHAINS)
    ].point;

  function step(chain: number): void {
    const [a, b] = [past(), past()];
    const choice = random();
    // A whole difference jumps between modes; short ones follow a curved valley. 2.38 is the best for a Gaussian.
    const reach = choice < 0.1 ? 1 : (2.38 / Math.sqrt(2 * free.length)) * 10 ** -random();
    const jitter = history.length < 10 ? 1 : 0.05;
    const point = states[chain].point.map(
      (value, i) => value + reach * (a[i] - b[i]) + jitter * widths[i] * (2 * random() - 1),
    );
    if (point.some((value, i) => !free[i].isRelative && (value < 0 || value > 1))) return;
    const next = density.evaluate(point);
    if (next && !next.wasOutside && 2 * Math.log(random()) < states[chain].cost - next.cost)
      states[chain] = sampleAt(next);
  }

  const longest = Math.max(12, Math.floor(mostSteps / (CHAINS * THINNING)));
  let fewest = 0,
    expected = Math.min(longest, 10 * FIRST_CHECK),
    fraction = 0;
  for (let check = Math.min(longest, FIRST_CHECK); ; check = Math.min(longest, Math.ceil(1.2 * check))) {
    while (history.length < check) {
      fraction = Math.max(fraction, history.length / Math.max(check, expected));
      for (let turn = 0; turn < CHAINS * THINNING; turn++) {
        step(turn % CHAINS);
        const waiting = pause(
          fraction,
          () => `posterior: ${Math.round(fewest)} of ${FEWEST_EFFECTIVE} effective samples`,
        );
        if (waiting) await waiting;
      }
      history.push(states.slice());
    }
    const chains = states.map((_, chain) =>
      history.slice(Math.ceil(history.length / 3)).map((row) => row[chain]),
    );
    const convergence = free.map(({ name }) =>
      convergenceOf(chains.map((chain) => chain.map(({ values }) => values[name]))),
    );
    if (convergence.every(hasConverged) || check === longest) return { chains, convergence };
    fewest = Math.min(...convergence.map(({ effectiveSamples }) => effectiveSamples));
    expected = Math.min(longest, (1.2 * check * FEWEST_EFFECTIVE) / Math.min(fewest, FEWEST_EFFECTIVE));
  }
}
