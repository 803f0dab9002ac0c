// Whether the data and the priors can both be right.

import { sum } from "../../base/numerics/grids.js";
import { brief } from "../../base/options.js";
import { describeDatum } from "./data.js";
import { heldAt, heldScaleRadius } from "./design.js";
import type { PooledPosterior } from "./posterior.js";
import { PRIOR_NAMES, PRIOR_WORDS } from "./priors.js";
import { priorDeviate, type Progenitor } from "./progenitors.js";

/** Chance passes it for 2% of dwarfs. */
const SIGNIFICANT = 2;
/** A prior or a datum that is missed by fewer of its widths is not named as a cause. */
const NOTABLE = 1.3;

export interface Tension {
  /** As a Gaussian's σ. */
  readonly significance: number;
  /** Whether a prior is strained, and not only the data. */
  readonly hasPrior: boolean;
  readonly message: string;
}

/**
 * Over the posterior, the χ² of the data and the priors together has a mean of its least value plus the number of free
 * parameters. That least value is judged as a χ² (by the cube root of Wilson & Hilferty 1931). Nothing if it passes.
 */
export function tensionIn({ samples, pool: { settings } }: PooledPosterior): Tension | undefined {
  if (samples.length === 0) return undefined;
  const { priors, dwarf, data } = settings,
    mean = (value: (each: Progenitor) => number): number => sum(samples.map(value)) / samples.length;
  const moments = (deviate: (each: Progenitor) => number): { mean: number; square: number } => ({
    mean: mean(deviate),
    square: mean((each) => deviate(each) ** 2),
  });
  const ofPriors = PRIOR_NAMES.filter((name) => priors[name]).map((name) => ({
    name,
    ...moments((each) => priorDeviate(each, name, priors, dwarf.metallicityError ?? 0)),
  }));
  const ofData = data.figures.map((datum, k) => ({ datum, ...moments(({ residuals }) => residuals[k]) })),
    terms = [...ofPriors, ...ofData];
  // The halo's density and size, and the stars' size.
  const free =
      3 -
      [heldScaleRadius(settings, samples[0].trial.core), heldAt(settings.maxCircularSpeed)].filter(Boolean)
        .length,
    degrees = Math.max(1, terms.length - free);
  const least = Math.max(0, sum(terms.map(({ square }) => square)) - Math.min(free, terms.length)),
    variance = 2 / (9 * degrees),
    significance = (Math.cbrt(least / degrees) - 1 + variance) / Math.sqrt(variance);
  if (!(significance > SIGNIFICANT)) return undefined;

  const notable = <Term extends { mean: number }>(all: Term[]): Term[] =>
    all.filter((term) => Math.abs(term.mean) > NOTABLE).sort((a, b) => Math.abs(b.mean) - Math.abs(a.mean));
  const widths = ({ mean: deviate }: { mean: number }): string => `${brief(Math.abs(deviate), 2)}σ`;
  const strained = notable(ofPriors).map((term) => {
    const [name, below, above] = PRIOR_WORDS[term.name];
    return `${term.mean < 0 ? below : above}, ${widths(term)} from ${name} (priors.${term.name})`;
  });
  const missed = notable(ofData).map(
    (term) =>
      `${term.mean < 0 ? "fall short of" : "exceed"} the ${describeDatum(term.datum)} by ${widths(term)}`,
  );
  const findings = [
    strained.length > 0 && `To come near them, the models need ${strained.join(", and ")}.`,
    missed.length > 0 && `The models ${strained.length > 0 ? "still " : ""}${missed.join(", and ")}.`,
  ];
  const message =
    `the data (${data.figures.map(describeDatum).join(", ")}) disagree with ${strained.length > 0 ? "the priors" : "these models"} ` +
    `at ${brief(significance, 2)}σ. ${findings.filter(Boolean).join(" ")}`;
  return { significance, hasPrior: strained.length > 0, message: message.trimEnd() };
}
