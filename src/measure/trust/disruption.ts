// The warning that nothing is bound any more, and whether the run itself may be to blame.

import { brief } from "../../base/options.js";
import { warnOnce } from "../../base/warnings.js";
import type { RunSummary } from "../timeline.js";
import { cureFor } from "./cures.js";
import { type HeatingTable, trustedRadiusIn, valueAt } from "./heating.js";

/** The slope of a density is too noisy within fewer particles. */
const FEWEST_FOR_SLOPE = 400;
/** The mean density within half of a radius, over that within the whole: 1 in a core, and 2 in an r⁻¹ cusp. */
const CORE_CONTRAST = 1.4;

/**
 * The radius at which the run stops following a density that still rises inwards; nothing if it resolves a core.
 * Tides alone leave a remnant of a cusp, and most disruption of one is numerical (van den Bosch & Ogiya 2018).
 */
export function unresolvedCusp(table: HeatingTable, size: number, elapsed: number): number | undefined {
  const counted = table.radius[table.particles.findIndex((count) => count >= FEWEST_FOR_SLOPE)];
  const radius = Math.max(trustedRadiusIn(table, size, elapsed), counted ?? size);
  const contrast = (8 * valueAt(table, table.mass, radius / 2)) / valueAt(table, table.mass, radius);
  return contrast <= CORE_CONTRAST ? undefined : radius;
}

function doubt(run: RunSummary, time: number, withCure?: boolean): string {
  const elapsed = time - run.times[0];
  for (const { table, halfMassRadius } of run.heating.galaxies) {
    const radius = unresolvedCusp(table, halfMassRadius, elapsed);
    if (radius === undefined) continue;
    const cure = withCure ? ` ${cureFor(run, { table, radius: radius / 2, elapsed, leastFactor: 4 })}` : "";
    return (
      ` Resolution may be the cause: the model's density still rises inside ${brief(radius, 2)} kpc, where the run cannot follow it, ` +
      `and a denser centre would last longer.${cure}`
    );
  }
  return "";
}

/** `member` is the name of a merger's. The cure names options of `Satellite`. */
export function describeDisruption(
  run: RunSummary,
  time: number,
  { member, withCure }: { member?: string; withCure?: boolean },
): string {
  const who = member === undefined ? "satellite" : `member "${member}"`;
  return (
    `The ${who} is fully disrupted at ${brief(time)} Gyr: nothing is bound to its centre, which is only the densest spot of the debris, ` +
    `so profiles about it describe no galaxy.${doubt(run, time, withCure)}`
  );
}

export function warnDisrupted(run: RunSummary, time: number, member?: string): void {
  const advice =
    member === undefined
      ? 'To see the debris, use surfaceDensityMap({ about: "host" }).'
      : "To measure it about the remnant's centre, use merger.component({ name: portion }).";
  warnOnce(run, "disrupted", () => `${describeDisruption(run, time, { member, withCure: true })} ${advice}`);
}
