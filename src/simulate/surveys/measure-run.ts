// One run's row in a survey's table.

import type { ColumnTable } from "arquero";
import { show } from "../../base/options.js";
import type { SnapshotTime } from "../../base/snapshot-time.js";
import { warn } from "../../base/warnings.js";
import { massWithin } from "../../measure/mass.js";
import { matchTime } from "../../measure/timeline.js";
import { reachOfMassWithin } from "../../measure/trust/trust.js";
import { norm } from "../../base/numerics/vectors.js";
import type { Component } from "../satellite/component.js";
import type { Satellite } from "../satellite/satellite.js";
import type { PortionFunction } from "../../physics/portions/portion.js";

export interface SurveyTableOptions {
  /** The radius within which mass is counted, in kpc. Default 3. */
  radius?: number;
  /** A snapshot's time in Gyr, or "first" or "last" for the start or the end of each run. */
  time?: SnapshotTime;
  /** Gives further columns of a run's row. */
  measure?: (component: Component, satellite: Satellite, time: number) => Record<string, unknown>;
}

/** @internal */
export const MEASURED: readonly string[] = [
  "time",
  "distance",
  "mass",
  "fraction",
  "fractionError",
  "halfMassRadius",
  "dispersion",
  "dispersionError",
  "trustedRadius",
];

/** @internal */
export function measureRun(
  satellite: Satellite,
  given: PortionFunction | undefined,
  options: SurveyTableOptions & { radius: number; time: number },
): Record<string, unknown> {
  const { radius, measure } = options;
  const time = matchTime("table", satellite.times, options.time);
  const portion = given ?? satellite.resolvedPortion;
  if (!portion)
    throw new TypeError(
      "table: this run's resolve names no stars. Give a portion, as in survey.table(compactStars).",
    );
  const component = satellite.component(portion);
  const rowOf = (table: ColumnTable, index: number): Record<string, number> =>
    table.object(index) as Record<string, number>;
  const within = component.measure("table", massWithin(radius), time);
  const { mass, fraction, fractionError } = within;
  component.trust.check("table", time, reachOfMassWithin(radius, within, component.mass));
  const { dispersion, dispersionError } = rowOf(component.projectedProfile({ time, edges: [0, radius] }), 0);
  const more = measure ? measure(component, satellite, time) : {};
  if (typeof more !== "object" || more === null) {
    throw new TypeError(
      `table: measure must return an object, as in (stars) => ({ count: stars.effectiveParticles }), but gave ${show(more)}.`,
    );
  }
  const distance = norm(satellite.centre({ time }).position);
  return {
    time,
    distance,
    mass,
    fraction,
    fractionError,
    halfMassRadius: component.halfMassRadius({ time }),
    dispersion,
    dispersionError,
    trustedRadius: component.trustedRadius({ time }),
    ...more,
  };
}

/**
 * One warning for a whole table. `findings` are by the name of the run.
 * @internal
 */
export function warnOfUnresolvedRuns(findings: ReadonlyMap<string, string>, runs: number): void {
  if (findings.size === 0) return;
  const [[name, first]] = findings;
  warn(
    "unresolved",
    `table: ${findings.size} of the ${runs} runs are unresolved; see the column trustedRadius. The first is ${name}. ${first}`,
  );
}
