// Measures a survey: a table with a row for each run.

import type { ColumnTable } from "arquero";
import { tableWithUnits } from "../../base/column-units.js";
import { norm } from "../../base/numerics/vectors.js";
import { callback, checkOptions, positive, show } from "../../base/options.js";
import { lastIfOmitted } from "../../base/released-forms.js";
import { type SnapshotTime, TIME, timeInGyr } from "../../base/snapshot-time.js";
import { collectWarnings, heardByCaller, warn } from "../../base/warnings.js";
import { matchTime } from "../../measure/timeline.js";
import { doubtRadiiInRun } from "../../measure/too-far.js";
import { reachOfMassWithin } from "../../measure/trust/trust.js";
import { asPortion, type PortionFunction } from "../../physics/portions/portion.js";
import type { Component } from "../satellite/component.js";
import type { Satellite } from "../satellite/satellite.js";
import { mayHoldAnother, type Plan } from "./plan.js";
import { refuseChangedFiles } from "./start-file.js";
import { anotherRun, openPlanned, storedStatus } from "./status.js";

export interface SurveyTableOptions {
  /** The radius within which mass is counted, in kpc. Default 3. */
  radius?: number;
  /** A snapshot's time in Gyr, or "first" or "last" for the start or the end of each run. */
  time?: SnapshotTime;
  /** Gives further columns of a run's row. */
  measure?: (component: Component, satellite: Satellite, time: number) => Record<string, unknown>;
}

const MEASURED: readonly string[] = [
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

/** A table with every key that any row has. The units of the user's own columns are not known. */
export function tableOfRows(rows: readonly Record<string, unknown>[]): ColumnTable {
  const names = [...new Set(rows.flatMap(Object.keys))];
  const own = names.filter((name) => !MEASURED.includes(name));
  return tableWithUnits(
    Object.fromEntries(names.map((name) => [name, rows.map((row) => row[name])])),
    Object.fromEntries(own.map((name) => [name, ""])),
  );
}

function measureRun(
  satellite: Satellite,
  given: PortionFunction | undefined,
  options: SurveyTableOptions & { time: number },
  isFirst: boolean,
): Record<string, unknown> {
  const { radius = 3, measure } = options;
  const time = matchTime("table", satellite.times, options.time);
  const portion = given ?? satellite.resolvedPortion;
  if (!portion)
    throw new TypeError(
      "table: this run's resolve names no stars. Give a portion, as in survey.table(compactStars).",
    );
  const component = satellite.component(portion);
  if (isFirst) doubtRadiiInRun("table: radius", options.radius, component);
  const within = component.massWithin(radius, time);
  const { mass, fraction, fractionError } = within;
  component.trust.check("table", time, reachOfMassWithin(radius, within, component.mass));
  const { result: profile } = collectWarnings(
      () => component.projectedProfile({ time, edges: [0, radius] }),
      { codes: ["doubtfulUnit"] },
    ),
    { dispersion, dispersionError } = profile.object(0) as Record<string, number>;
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

export async function measureSurvey(
  plan: Plan,
  portion: PortionFunction | undefined,
  options: SurveyTableOptions,
): Promise<ColumnTable> {
  const rules = {
    radius: positive("kpc").optional(),
    time: TIME,
    measure: callback<SurveyTableOptions["measure"]>().optional(),
  };
  const checked = checkOptions("table", rules, options);
  if (portion !== undefined) asPortion(portion);
  await refuseChangedFiles(plan);
  const rows: Record<string, unknown>[] = [];
  let unfinished = 0;
  const unresolved: string[] = [],
    measure = checked.measure && heardByCaller(checked.measure);
  for (const run of plan.runs) {
    const time = timeInGyr("table", [0, run.description.until], lastIfOmitted(checked.time));
    if (mayHoldAnother(run)) throw new Error(`table: ${anotherRun(run)}`);
    const status = storedStatus(run);
    const isReady = status.state === "done" || (status.time > 0 && status.time >= time);
    if (!isReady) unfinished++;
    const satellite = isReady && (await openPlanned(run));
    const { result, warnings } = collectWarnings(
      () =>
        satellite
          ? measureRun(satellite, portion, { ...checked, measure, time }, rows.length === unfinished)
          : Object.fromEntries(MEASURED.map((name) => [name, NaN])),
      { codes: ["unresolved"] },
    );
    if (warnings.length > 0) unresolved.push(`${run.name}. ${warnings[0].message.replace(/^\w+: /, "")}`);
    rows.push({ run: run.name, ...run.choices, ...result });
  }
  if (unfinished > 0)
    warn(
      "unfinished",
      `${unfinished} of the ${rows.length} runs have not got that far, so their rows hold NaN. See survey.status().`,
    );
  if (unresolved.length > 0)
    warn(
      "unresolved",
      `table: ${unresolved.length} of the ${rows.length} runs are unresolved; see the column trustedRadius. The first is ${unresolved[0]}`,
    );
  return tableOfRows(rows);
}
