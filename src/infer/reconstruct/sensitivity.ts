// Which assumption moves the answer most. Each is pushed to either side, and the trials are reweighted.

import type { ColumnTable } from "arquero";
import type { Band } from "../../base/numerics/quantiles.js";
import { brief } from "../../base/options.js";
import { type Posterior, tableOfRows } from "./bands.js";
import type { Range } from "./options.js";
import type { Pool } from "./pool.js";
import { type Assumptions, assumptionsIn, PooledPosterior } from "./posterior.js";
import { PRIOR_NAMES, PRIOR_WORDS } from "./priors.js";

/** A smaller change in a share that is lost is no change. */
const LEAST_LOSS = 0.005;

export const ANSWERS = {
  stellarLoss: ({ stellarLoss }: Posterior): Band => stellarLoss,
  totalLoss: ({ totalLoss }: Posterior): Band => totalLoss,
  maxCircularSpeed: ({ initial }: Posterior): Band => initial.maxCircularSpeed,
};
export type Answer = keyof typeof ANSWERS;

export interface Variant {
  /** The name of its option. */
  readonly assumption: string;
  /** The same in words, and how it was changed. */
  readonly words: string;
  readonly change: string;
  readonly posterior: Posterior;
  /** The answer that moves most, and by how many half-widths of its band. */
  readonly answer: Answer;
  readonly shift: number;
}

type Change = [assumption: string, words: string, change: string, changed: Partial<Assumptions>];

function changesTo(usual: Assumptions): Change[] {
  const halves = (
    name: "lookbackTime" | "hostMass" | "lmcMass",
    words: string,
    worded: (half: Range, k: number) => string,
  ): Change[] => {
    const [min, max] = usual[name] ?? [0, 0],
      middle = name === "lookbackTime" ? (min + max) / 2 : Math.sqrt(min * max);
    const ranges: Range[] =
      min < max
        ? [
            [min, middle],
            [middle, max],
          ]
        : [];
    return ranges.map((half, k) => [name, words, worded(half, k), { [name]: half }]);
  };
  const side = (body: string) => (_: Range, k: number) => `a ${k ? "heavier" : "lighter"} ${body}`;
  const cores = usual.coreProbability === undefined ? [] : [0, 1];
  return [
    ...halves(
      "lookbackTime",
      "the time of infall",
      ([from, to]) => `an infall ${brief(from, 3)} to ${brief(to, 3)} Gyr ago`,
    ),
    ...halves("hostMass", "the host's mass", side("host")),
    ...halves("lmcMass", "the LMC's mass", side("LMC")),
    ...cores.map((coreProbability): Change => [
      "coreRadius",
      "cusp or core",
      coreProbability ? "only cores" : "only cusps",
      { coreProbability },
    ]),
    ...PRIOR_NAMES.flatMap((name) => {
      const prior = usual.priors[name];
      return (prior ? [-prior.scatter, prior.scatter] : []).map((step): Change => {
        const moved = prior && { ...prior, offset: prior.offset + step };
        return [
          `priors.${name}`,
          PRIOR_WORDS[name][0],
          `its centre ${brief(Math.abs(step), 2)} dex ${step > 0 ? "higher" : "lower"}`,
          { priors: { ...usual.priors, [name]: moved } },
        ];
      });
    }),
  ];
}

/** The largest shift comes first. A change that leaves no trial is left out. */
export function variantsOf(pool: Pool, usual: Posterior): Variant[] {
  const assumed = assumptionsIn(pool.settings);
  const variants = changesTo(assumed).map(([assumption, words, change, changed]) => {
    const posterior = new PooledPosterior(pool, { ...assumed, ...changed });
    const shifts = Object.entries(ANSWERS).map(([answer, bandIn]) => {
      const { median, low, high } = bandIn(usual);
      return {
        answer: answer as Answer,
        shift: Math.abs(bandIn(posterior).median - median) / Math.max(LEAST_LOSS, (high - low) / 2),
      };
    });
    return { assumption, words, change, posterior, ...shifts.sort((a, b) => b.shift - a.shift)[0] };
  });
  return variants.filter(({ shift }) => shift >= 0).sort((a, b) => b.shift - a.shift);
}

export const sensitivityTable = (variants: readonly Variant[]): ColumnTable =>
  tableOfRows(variants, {
    assumption: ["", ({ assumption }) => assumption],
    change: ["", ({ change }) => change],
    shift: ["", ({ shift }) => shift],
    stellarLoss: ["", ({ posterior }) => posterior.stellarLoss.median],
    totalLoss: ["", ({ posterior }) => posterior.totalLoss.median],
    maxCircularSpeed: ["km/s", ({ posterior }) => posterior.initial.maxCircularSpeed.median],
    effectiveRuns: ["", ({ posterior }) => posterior.effectiveRuns],
  });
