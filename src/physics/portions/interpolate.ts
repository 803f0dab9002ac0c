import { between, checkValue } from "../../base/options.js";
import { mapValues } from "../../base/records.js";
import { asPortion, type Portion, type PortionFunction } from "./portion.js";

/**
 * The portion a `fraction` of the way from one to another. If both are of the same kind, such as two Schechter
 * functions, their parameters are interpolated. Otherwise their values are: (1 − q) P₁ + q P₂.
 * @example
 * const halfway = interpolatePortions(compactStars, extendedStars, 0.5);
 */
export function interpolatePortions(from: PortionFunction, to: PortionFunction, fraction: number): Portion {
  const q = checkValue("interpolatePortions: the fraction", between(0, 1), fraction);
  const first = asPortion(from),
    second = asPortion(to);
  const mix = (a: number, b: number): number => (a === b ? a : (1 - q) * a + q * b);
  if (first.family.rules !== second.family.rules || first.label !== second.label) {
    return asPortion(
      (integrals) => mix(first(integrals), second(integrals)),
      `${first.label} to ${second.label}`,
    );
  }
  return first.with(mapValues(first.values, (value, name) => mix(value, second.values[name])));
}
