// Named populations as users declare them, and the check that their shares leave room for each other.

import { UnphysicalError } from "../../base/errors.js";
import { extent, roundDown } from "../../base/numerics/grids.js";
import { brief, callback, checkOptions, checkValue, show, valueWhere } from "../../base/options.js";
import type { IntegralColumns } from "../../base/particles.js";
import { isMapping, mapValues } from "../../base/records.js";
import { combinePortions } from "./combine.js";
import { evaluate } from "./evaluate.js";
import { isShare, peakOverEnergies } from "./limits.js";
import { asPortion, type Integrals, type Portion, type PortionFunction } from "./portion.js";

/** The same for all of a population's stars, or a function of their initial integrals. */
export type Property = number | ((integrals: Integrals) => number);

/** One population, as you declare it. */
export interface PopulationOptions {
  /** The population's share of each particle's mass. */
  portion: PortionFunction;
  /** Such as { metallicity: -1.5 }, in any units. Default: none. */
  properties?: Readonly<Record<string, Property>>;
}

/** By name: a portion, or a portion with properties. */
export type PopulationsDeclaration<Name extends string = string> = Readonly<
  Record<Name, PortionFunction | PopulationOptions>
>;

/** One population, with its defaults filled in. */
export interface Population {
  readonly portion: Portion;
  readonly properties: Readonly<Record<string, Property>>;
}

/** The name of what the populations leave. */
export const DARK_MATTER = "darkMatter";

/**
 * The populations' shares add up to more than 1.
 * @example
 * try {
 *   satellite.populations({ young: () => 0.75, old: () => 0.5 });
 * } catch (error) {
 *   if (!(error instanceof SharesError)) throw error;
 *   console.log(error.largestFactor); // 0.8
 * }
 */
export class SharesError extends UnphysicalError {
  override name = "SharesError";
  /** The largest factor on all the shares that keeps their sum ≤ 1, rounded down to four digits. */
  readonly largestFactor: number;

  /** @internal */
  constructor(names: readonly string[], peak: number) {
    const factor = roundDown(1 / peak, 4);
    super(
      `The shares of ${names.join(" + ")} add up to ${brief(peak, peak < 1.001 ? 10 : 4)} on some orbits, which leaves the dark matter ` +
        `a negative mass. Lower one of them, or multiply all their amplitudes by ${factor} or less.`,
    );
    this.largestFactor = factor;
  }
}

const PROPERTY = valueWhere<Property>(
  (value) => typeof value === "function" || Number.isFinite(value),
  "a finite number, or a function of the integrals",
);
const RULES = {
  portion: callback<PortionFunction>("a portion, such as schechter({ … })"),
  properties: valueWhere<Record<string, Property>>(
    isMapping,
    "an object such as { metallicity: -1.5 }",
  ).default({}),
};

export function checkPopulations(caller: string, declaration: unknown): Record<string, Population> {
  if (!isMapping(declaration) || Object.keys(declaration).length === 0) {
    throw new TypeError(
      `${caller} takes portions by name, such as { metalRich: schechter({ … }), metalPoor: … }, but got ${show(declaration)}.`,
    );
  }
  return mapValues(declaration, (given, name) => {
    if (name === DARK_MATTER)
      throw new RangeError(`${caller}: "${name}" is the name of what the populations leave. Leave it out.`);
    const where = `${caller}: "${name}"`;
    const { portion, properties } = checkOptions(where, RULES, isMapping(given) ? given : { portion: given });
    for (const [key, value] of Object.entries(properties)) checkValue(`${where}: ${key}`, PROPERTY, value);
    return { portion: asPortion(portion, name), properties };
  });
}

/** The sum of the populations' shares, with all their parameters. */
export function allStars(populations: Readonly<Record<string, Population>>): Portion {
  const parts = mapValues(populations, ({ portion }) => portion);
  return combinePortions("stars", parts, (shares) => (integrals) => {
    let total = 0;
    for (const share of shares) total += share(integrals);
    return total;
  });
}

/** Judges the sum over the model's energies if it can, and otherwise on the particles. */
export function checkShares(
  names: readonly string[],
  stars: Portion,
  deepestEnergy: number,
  integrals: () => IntegralColumns,
): void {
  const peak =
    peakOverEnergies(stars, deepestEnergy) ??
    extent(evaluate(stars, integrals(), integrals().energy.length))[1];
  if (peak > 1 && !isShare(peak)) throw new SharesError(names, peak);
}
