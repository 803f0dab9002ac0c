// Draws from the posterior with steps that past states shape, so that they take on the posterior's own size and tilt.
// The chains share that past but are otherwise separate, so R̂ can judge them. Most steps are those of `Reference`. The
// others are differences of two past states (DE-MCz; ter Braak & Vrugt 2008), which jump between modes.

import type { Random } from "../../base/numerics/random.js";
import { type Convergence, convergenceOf, FEWEST_EFFECTIVE, hasConverged } from "./convergence.js";
import type { Evaluation, LogDensity } from "./log-density.js";
import { Reference } from "./reference.js";
import type { Pause } from "./search.js";
import { slopesAt } from "./slopes.js";

const CHAINS = 8;
const FIRST_CHECK = 100;
/** Minima that cost more than this above the best hold no part of the posterior. */
const RELEVANT = 12;
const DIFFERENCE_SHARE = 0.2;
/** The share of the reference's steps that should be taken. */
const ACCEPTANCE = 0.25;

export type Sample = Pick<Evaluation, "point" | "values" | "cost" | "recorded">;

export interface Posterior {
  /** Without the warm-up. */
  readonly chains: readonly (readonly Sample[])[];
  /** Of each free parameter. */
  readonly convergence: readonly Convergence[];
}

export interface ChainLengths {
  /** Of all the chains together. */
  readonly mostSteps: number;
  /** A chain keeps one state in so many. */
  readonly thinning: number;
  /** The chains go on until they have so many, even if they converge sooner. */
  readonly fewestSamples?: number;
}

/** Chains move in the log-odds of each bounded coordinate, which has no bound to run into. */
interface State extends Sample {
  readonly place: Float64Array;
  /** The cost of the place, with the Jacobian. */
  readonly height: number;
}

/** `minima` are those of `search`, the best first. */
export async function samplePosterior(
  density: LogDensity,
  minima: readonly Evaluation[],
  { mostSteps, thinning, fewestSamples = 0 }: ChainLengths,
  random: Random,
  pause: Pause,
): Promise<Posterior> {
  const { free } = density;
  function stateAt(place: Float64Array): State | undefined {
    const asked = place.slice();
    let jacobian = 0;
    for (let i = 0; i < free.length; i++) {
      if (free[i].isRelative) continue;
      asked[i] = 1 / (1 + Math.exp(-place[i]));
      jacobian += Math.log(asked[i] * (1 - asked[i]));
    }
    const found = density.evaluate(asked);
    if (!found || found.wasOutside) return undefined;
    // A whole evaluation may be too large to keep.
    const { point, values, cost, recorded } = found;
    return { point, values, cost, recorded, place, height: cost - 2 * jacobian };
  }

  // A minimum on a bound is moved just inside it.
  const { width } = slopesAt(density, minima[0]),
    inside = (fraction: number, i: number, margin: number): number =>
      Math.min(1 - margin * width(i), Math.max(margin * width(i), fraction));
  const placeOf = ({ point }: Evaluation, margin: number): Float64Array =>
    point.map((fraction, i) =>
      free[i].isRelative ? fraction : -Math.log(1 / inside(fraction, i, margin) - 1),
    );
  const starts = minima
    .filter(({ cost }) => cost < minima[0].cost + RELEVANT)
    .map(
      (start) =>
        stateAt(placeOf(start, 0.1)) ??
        stateAt(placeOf(start, 1e-6)) ?? { ...start, place: placeOf(start, 1e-6), height: Infinity },
    );
  const widths = free.map(({ isRelative }, i) => {
    const fraction = inside(minima[0].point[i], i, 1);
    return isRelative ? width(i) : width(i) / (fraction * (1 - fraction));
  });

  const states: State[] = Array.from({ length: CHAINS }, (_, chain) => starts[chain % starts.length]),
    history: State[][] = [states.slice()];
  const recent = (): State[][] => history.slice(Math.floor(history.length / 3));
  const past = (): Float64Array =>
    history[history.length - 1 - Math.floor((random() * history.length * 2) / 3)][
      Math.floor(random() * CHAINS)
    ].place;
  let reference: Reference | undefined,
    logReach = -1;

  function difference(from: Float64Array): Float64Array {
    const [a, b] = [past(), past()];
    // A whole difference jumps between modes; short ones follow a curved valley. 2.38 is the best for a Gaussian.
    const reach = random() < 0.1 ? 1 : (2.38 / Math.sqrt(2 * free.length)) * 10 ** -random();
    const jitter = (reference ? 0.05 : 2) / Math.sqrt(free.length);
    return from.map((value, i) => value + reach * (a[i] - b[i]) + jitter * widths[i] * (2 * random() - 1));
  }

  function step(chain: number): void {
    const { place, height } = states[chain];
    const proposal =
      random() > DIFFERENCE_SHARE
        ? reference?.propose(place, Math.min(1, Math.exp(logReach + 2 * random() - 1)), random)
        : undefined;
    const next = stateAt(proposal?.point ?? difference(place)),
      isTaken = next !== undefined && 2 * Math.log(random()) < height - next.height + (proposal?.gain ?? 0);
    if (isTaken) states[chain] = next;
    if (proposal) logReach = Math.min(1, logReach + (Number(isTaken) - ACCEPTANCE) / history.length);
  }

  const longest = Math.max(12, Math.floor(mostSteps / (CHAINS * thinning)));
  const firstCheck = Math.max(FIRST_CHECK, Math.ceil((1.5 * fewestSamples) / CHAINS));
  let fewest = 0,
    expected = Math.min(longest, 10 * FIRST_CHECK),
    refit = 10,
    fraction = 0;
  for (let check = Math.min(longest, firstCheck); ; check = Math.min(longest, Math.ceil(1.15 * check))) {
    while (history.length < check) {
      fraction = Math.max(fraction, history.length / Math.max(check, expected));
      if (history.length >= refit) {
        const places = recent().flatMap((row) => row.map(({ place }) => place));
        reference = new Reference(
          places,
          widths.map((each) => (5 * each) / history.length),
        );
        refit *= 1.1;
      }
      for (let turn = 0; turn < CHAINS * thinning; turn++) {
        step(turn % CHAINS);
        const waiting = pause(
          fraction,
          () => `posterior: ${Math.round(fewest)} of ${FEWEST_EFFECTIVE} effective samples`,
        );
        if (waiting) await waiting;
      }
      history.push(states.slice());
    }
    const kept = recent(),
      chains = states.map((_, chain) => kept.map((row) => row[chain]));
    const convergence = free.map(({ name }) =>
      convergenceOf(chains.map((chain) => chain.map(({ values }) => values[name]))),
    );
    if (convergence.every(hasConverged) || check === longest) return { chains, convergence };
    fewest = Math.min(...convergence.map(({ effectiveSamples }) => effectiveSamples));
    expected = Math.min(longest, (1.15 * check * FEWEST_EFFECTIVE) / Math.min(fewest, FEWEST_EFFECTIVE));
  }
}
