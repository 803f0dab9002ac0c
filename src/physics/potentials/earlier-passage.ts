// In a heavy Milky Way, today's LMC has been here before. That follows from the choice of host, and few users mean it.

import { linearGrid } from "../../base/numerics/grids.js";
import { norm } from "../../base/numerics/vectors.js";
import { brief } from "../../base/options.js";
import { warnOnce } from "../../base/warnings.js";
import type { Potential } from "./potential.js";
import { isCompanion } from "./terms.js";

/** kpc. Most of the known dwarfs and streams lie further in. */
const CLOSE = 100;
/** Gyr between the distances that are compared. */
const STEP = 0.05;

/** Warns if, within the last `lookbackTime` Gyr, the rigid companion called LMC came close before its latest apocentre. */
export function warnOfEarlierPassage(
  caller: string,
  { terms, field }: Potential,
  lookbackTime: number,
): void {
  const lmc = terms.filter(isCompanion).findIndex(({ name, track }) => name === "LMC" && !track);
  if (lmc < 0 || !(lookbackTime > 0)) return;
  const times = linearGrid(0, lookbackTime, Math.ceil(lookbackTime / STEP) + 1),
    radii = times.map((ago) => norm(field.at(-ago).companions[lmc].position));
  const apocentre = radii.findIndex((radius, k) => radius > radii[k - 1] && radius > radii[k + 1]);
  const closest = radii.findIndex((radius, k) => k > apocentre && radius < CLOSE && !(radii[k + 1] < radius));
  if (apocentre < 0 || closest < 0) return;
  const message = (): string =>
    `${caller}: in this Milky Way the LMC came close once before, to ${brief(radii[closest], 2)} kpc at ${brief(times[closest], 2)} Gyr ago. ` +
    "Whether the real LMC did is not known, and this rigid one lost no mass there, so orbits that go back so far are doubtful. " +
    `Go back less than ${brief(times[apocentre], 2)} Gyr, or compare with a lighter milkyWay, in which the LMC stays away for longer.`;
  warnOnce(field, "approximatePotential", message, { aside: "This is said only once for this host." });
}
