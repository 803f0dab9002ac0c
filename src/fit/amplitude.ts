// The data cannot tell a portion's amplitude, so it is set after the fit.

import { brief, nonNegative } from "../basics/options.js";
import { extent } from "../numerics/grids.js";
import { evaluate } from "../portions/evaluate.js";
import { peakOverEnergies } from "../portions/limits.js";
import { memberOf, type Portion } from "../portions/portion.js";
import type { Evaluation } from "./likelihood.js";
import type { Problem } from "./problem.js";

export interface Scaled {
  readonly portion: Portion;
  /** M☉ */
  readonly stellarMass: number;
  /** Set if the mass that was asked for does not fit. */
  readonly shortfall?: string;
}

function peakOf(portion: Portion, { sphere, snapshot }: Problem): number {
  const timeline = snapshot?.satellite.source.timeline;
  const overEnergies = peakOverEnergies(portion, (timeline ?? sphere)?.deepestEnergy as number) ?? 0;
  const particles = timeline?.particles;
  return Math.max(
    overEnergies,
    particles ? extent(evaluate(portion, particles.integrals, particles.mass.length))[1] : 0,
  );
}

/** The best portion, with the stellar mass that was asked for, or else the largest that keeps P ≤ 1. */
export function withAmplitude(problem: Problem, best: Evaluation): Scaled {
  const { family } = problem.portion,
    { amplitude } = family;
  const values = problem.portionValues(best.values);
  const portion = memberOf(family, values);
  const mass = best.profiles.mass * problem.likelihood.scalings(best.values).dispersion[0] ** 2;
  if (!amplitude) return { portion, stellarMass: mass };

  // A little under 1, so that another scan for the peak finds none above it.
  const largest = ((1 - 1e-6) * mass) / peakOf(portion, problem);
  const asked = problem.settings.stellarMass ?? largest;
  const stellarMass = Math.min(asked, largest);
  const value = (values[amplitude] * stellarMass) / mass;
  // The declared range of the amplitude was chosen for other values of the rest.
  const rules = { ...family.rules, [amplitude]: nonNegative() };
  const kind = family.rules[amplitude].safeParse(value).success ? family : { ...family, rules };
  return {
    portion: memberOf(kind, { ...values, [amplitude]: value }),
    stellarMass,
    shortfall:
      asked > largest
        ? `A stellar mass of ${asked.toExponential(2)} M☉ would need P above 1. The portion has the most that fits, ${Number(brief(largest, 3)).toExponential()} M☉.`
        : undefined,
  };
}
