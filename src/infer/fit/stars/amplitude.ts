// The data cannot tell a portion's amplitude, so it is set after the fit.

import { nonNegative, roundTo } from "../../../base/options.js";
import { raiseFlag } from "../../../base/warnings.js";
import { AmplitudeError } from "../../../physics/portions/limits.js";
import { memberOf, type Portion } from "../../../physics/portions/portion.js";
import type { FitFlag } from "../fit-flag.js";

export interface Scaled {
  readonly portion: Portion;
  /** M☉ */
  readonly stellarMass: number;
  /** Set if the portion is not what was asked for. */
  readonly flag?: FitFlag;
}

/** By how much the portion could grow before P passes 1, if its kind has a check of its own that knows. */
export function ownHeadroom({ family, values }: Portion): number | undefined {
  const amplitude = family.amplitude as string;
  try {
    // The check tells its limit when asked for far too much.
    family.check?.({ ...values, [amplitude]: 1e100 });
    return undefined;
  } catch (error) {
    if (error instanceof AmplitudeError) return error.largestAmplitude / values[amplitude];
    throw error;
  }
}

/** A portion that holds `mass`, scaled to the mass that was `asked` for, or else to the largest that keeps P ≤ 1. */
export function withAmplitude(
  { family, values }: Portion,
  mass: number,
  headroom: number,
  asked?: number,
): Scaled {
  const amplitude = family.amplitude as string,
    largest = mass * headroom;
  const stellarMass = Math.min(asked ?? largest, largest);
  const value = (values[amplitude] * stellarMass) / mass;
  // The declared range of the amplitude was chosen for other values of the rest.
  const rules = { ...family.rules, [amplitude]: nonNegative() };
  const kind = family.rules[amplitude].safeParse(value).success ? family : { ...family, rules };
  const portion = memberOf(kind, { ...values, [amplitude]: value });
  if (asked === undefined || asked <= largest) return { portion, stellarMass };
  const message = `A stellar mass of ${asked.toExponential(2)} M☉ would need P above 1. The portion has the most that fits, ${roundTo(largest, 3).toExponential()} M☉.`;
  return { portion, stellarMass, flag: raiseFlag("stellarMass", message) };
}
