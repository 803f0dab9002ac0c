// Errors that no run could be weighed by are refused before the first run. They usually mean a wrong unit or column.

import { extent } from "../../base/numerics/grids.js";
import { brief } from "../../base/options.js";
import type { Observations } from "../../files/observations/profiles.js";
import type { Dwarf } from "../../physics/dwarfs/dwarf.js";
import { KMS_PER_MAS_KPC } from "../../physics/sky/coordinates.js";
import { observedTerms, profileTerms } from "../fit/likelihood/terms.js";

/** A profile whose errors are all so many times its values measures nothing. */
const LOOSEST = 10;
/** Draws of a dwarf's figure are log-normal, so a larger relative error spans decades. The catalogue's largest is 0.63. */
const LOOSEST_FIGURE = 2;
/** Of an error's own value, below which round-off rules χ², and of the largest value, below which χ² overflows. */
const [TIGHTEST, OVERFLOWING] = [1e-12, 1e-100];
/** km/s. Draws within a larger error escape from any Milky Way, and lose nothing. The catalogue's largest is 270. */
const LOOSEST_SPEED = 1000;

export function checkErrorBars(observed: Observations & { dwarf: Dwarf }): void {
  const terms = profileTerms(observedTerms(observed));
  for (const term of terms) {
    const { name, radius, value, error } = term;
    // This throws if the values cannot bound the term's own parameters.
    term.unknowns("reconstruct");
    const sizes = value.map(Math.abs),
      least = OVERFLOWING * extent(sizes)[1];
    const tight = error.findIndex((each, i) => each < Math.max(least, TIGHTEST * sizes[i]));
    if (tight < 0 && error.some((each, i) => each <= LOOSEST * sizes[i])) continue;
    const row = Math.max(0, tight);
    throw new RangeError(
      `reconstruct: the errors of the ${name} are too ${tight < 0 ? "large to measure anything" : "small for χ² to be computed"}: ` +
        `at ${brief(radius[row])} kpc it is ${brief(value[row])} ± ${brief(error[row])}. Check the column of errors and its unit.`,
    );
  }
  const { name, description } = observed.dwarf;
  // A profile takes the place of the dwarf's own size or dispersion.
  const isUsed = {
    distance: true,
    halfLightRadius: terms.every(({ hasSpeeds }) => hasSpeeds),
    dispersion: !terms.some(({ hasSpeeds }) => hasSpeeds),
  };
  for (const figure of ["distance", "halfLightRadius", "dispersion"] as const) {
    const { [figure]: value = NaN, [`${figure}Error` as const]: error = 0 } = description;
    if (isUsed[figure] && error > LOOSEST_FIGURE * value)
      throw new RangeError(
        `reconstruct: ${name} has a ${figure} of ${brief(value)} ± ${brief(error)}, which measures nothing. Give its ${figure}Error in the same unit as its ${figure}.`,
      );
  }
  for (const figure of ["pmRa", "pmDec", "radialVelocity"] as const) {
    const [unit, kms] =
      figure === "radialVelocity" ? ["km/s", 1] : ["mas/yr", KMS_PER_MAS_KPC * description.distance];
    const speed = (description[`${figure}Error`] ?? 0) * kms;
    if (speed > LOOSEST_SPEED)
      throw new RangeError(
        `reconstruct: the ${figure}Error of ${name} amounts to ${brief(speed, 2)} km/s, so its orbit is not known at all. Check that it is in ${unit}.`,
      );
  }
}
