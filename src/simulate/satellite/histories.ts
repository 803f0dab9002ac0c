// The tables of what stays bound, with a row for each snapshot.

import type { ColumnTable } from "arquero";
import { tableWithUnits } from "../../base/column-units.js";
import { sum } from "../../base/numerics/grids.js";
import type { Measurement, Sums } from "../../measure/binning.js";
import { boundHalfMassRadius, boundShells, boundTotals } from "../../measure/bound-part.js";
import { peakCircularSpeed } from "../../measure/circular-speed.js";
import { findTidalRadius, tidalStretch } from "../../measure/tidal-radius.js";
import type { Timeline } from "../../measure/timeline.js";
import { widened } from "../../measure/trust/scatter.js";
import type { Trust } from "../../measure/trust/trust.js";
import type { Potential } from "../../physics/potentials/potential.js";

const REMNANT_UNITS = { boundMass: "Msun", maxCircularSpeed: "km/s", radiusOfMax: "kpc", tidalRadius: "kpc" };

interface Subject {
  readonly run: Timeline;
  readonly trust: Trust;
  readonly mass: number;
  sums(measurement: Measurement<unknown>, time: number): Sums;
}

function resultOf<Result>(
  subject: Subject,
  measurementAt: (timeline: Timeline, time: number) => Measurement<Result>,
  time: number,
): Result {
  const measurement = measurementAt(subject.run, time);
  return measurement.finish(subject.sums(measurement, time));
}

/** The values come first and their errors after them, as in the other tables. */
function historyOf<Name extends string>(
  times: readonly number[],
  rows: readonly Record<NoInfer<Name | `${Name}Error`>, number>[],
  names: readonly Name[],
): ColumnTable {
  const columns = [...names, ...names.map((name) => `${name}Error` as const)].map(
    (name) => [name, Float64Array.from(rows, (row) => row[name])] as const,
  );
  return tableWithUnits({ time: Float64Array.from(times), ...Object.fromEntries(columns) }, REMNANT_UNITS);
}

export function boundHistory(component: Subject): ColumnTable {
  const { times } = component.run;
  const rows = times.map((time) => {
    const totals = resultOf(component, boundTotals, time),
      { mass, speed, size } = component.trust.scatter(time, totals.fraction);
    return widened(
      { ...totals, ...boundHalfMassRadius(resultOf(component, boundShells, time)) },
      { mass, fraction: mass, halfMassRadius: size, dispersion: speed },
    );
  });
  return component.trust.markHistory(
    "boundHistory",
    historyOf(times, rows, ["mass", "fraction", "halfMassRadius", "dispersion"]),
    rows.map(({ halfMassRadius, fraction }) => ({ radius: halfMassRadius, kept: fraction })),
  );
}

/** `host` is left out unless it alone raises the tides. */
export function remnantHistory(
  total: Subject,
  host: Potential | undefined,
  lookbackTime: number,
): ColumnTable {
  const { run, mass } = total;
  const rows = run.times.map((time) => {
    const shells = resultOf(total, boundShells, time);
    // The last shell reaches to infinity.
    const peak = peakCircularSpeed(shells.sums, shells.edges.slice(0, -1));
    const counted = {
      boundMass: sum(shells.sums.mass),
      boundMassError: Math.sqrt(sum(shells.sums.squared)),
      maxCircularSpeed: peak.speed,
      maxCircularSpeedError: peak.speedError,
      radiusOfMax: peak.radius,
      radiusOfMaxError: peak.radiusError,
      ...findTidalRadius(shells, host ? tidalStretch(host, run.centre(time), time - lookbackTime) : NaN),
    };
    const scatter = total.trust.scatter(time, counted.boundMass / mass);
    return widened(counted, {
      boundMass: scatter.mass,
      maxCircularSpeed: scatter.speed,
      // The peak is flat, and so moves twice as far as a half-mass radius does.
      radiusOfMax: 2 * scatter.size,
      tidalRadius: scatter.mass / 3,
    });
  });
  return total.trust.markHistory(
    "remnantHistory",
    historyOf(run.times, rows, ["boundMass", "maxCircularSpeed", "radiusOfMax", "tidalRadius"]),
    rows.map(({ radiusOfMax, boundMass }) => ({ radius: radiusOfMax, kept: boundMass / mass })),
  );
}
