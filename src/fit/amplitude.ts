// The data cannot tell a portion's amplitude, so it is set after the fit.

import { brief, nonNegative } from "../basics/options.js";
import { extent } from "../numerics/grids.js";
import { evaluate } from "../portions/evaluate.js";
import { AmplitudeError, peakOverEnergies } from "../portions/limits.js";
import { asPortion, memberOf, type Portion } from "../portions/portion.js";
import type { Evaluation } from "./likelihood.js";
import type { Problem } from "./problem.js";
import { sharesAlong } from "./profiles.js";

export interface Scaled {
  readonly portion: Portion;
  /** M☉ */
  readonly stellarMass: number;
  /** Set if the mass that was asked for does not fit. */
  readonly shortfall?: string;
}

/** By how much the portion could grow before P passes 1. */
function headroomOf(portion: Portion, amplitude: string, { sphere, snapshot }: Problem): number {
  const { family, values } = portion;
  try {
    // A kind with a check of its own knows its limit, and tells it when asked for far too much.
    family.check?.({ ...values, [amplitude]: 1e100 });
  } catch (error) {
    if (error instanceof AmplitudeError) return error.largestAmplitude / values[amplitude];
    throw error;
  }
  const timeline = snapshot?.satellite.source.timeline;
  const ofEnergy = sphere
    ? asPortion(({ energy }) => sharesAlong(portion, sphere.mix.integral, Float64Array.of(energy))[0])
    : portion;
  const overEnergies = peakOverEnergies(ofEnergy, (timeline ?? sphere)?.deepestEnergy as number) ?? 0;
  const particles = timeline?.particles;
  const overParticles = particles
    ? extent(evaluate(portion, particles.integrals, particles.mass.length))[1]
    : 0;
  // A little less, so that another scan for the peak finds none above 1.
  return (1 - 1e-6) / Math.max(overEnergies, overParticles);
}

/** The best portion, with the stellar mass that was asked for, or else the largest that keeps P ≤ 1. */
export function withAmplitude(problem: Problem, best: Evaluation): Scaled {
  const { family } = problem.portion,
    { amplitude } = family;
  const values = problem.portionValues(best.values);
  const portion = memberOf(family, values);
  const mass = best.profiles.mass * problem.likelihood.scalings(best.values).dispersion[0] ** 2;
  if (!amplitude) return { portion, stellarMass: mass };

  const largest = mass * headroomOf(portion, amplitude, problem);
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
