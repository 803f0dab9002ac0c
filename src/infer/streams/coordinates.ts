// Coordinates along and across a stream, for simulated particles and observed stars alike.

import type { ColumnTable } from "arquero";
import { tableWithUnits } from "../../base/column-units.js";
import { checkOptions } from "../../base/options.js";
import { isTable } from "../../base/tables.js";
import type { TimedPoint } from "../../physics/potentials/points.js";
import { solarFrame } from "../../physics/sky/frame.js";
import type { Component } from "../../simulate/satellite/component.js";
import {
  COORDINATE_UNITS,
  COORDINATES,
  debrisOf,
  STREAM_RULES,
  type StreamOptions,
  viewOf,
} from "./debris.js";
import { checkFrame, type StreamFrame } from "./frame.js";
import { observedAngles } from "./observed.js";
import { publishedFrame, type StreamName } from "./published-frames.js";
import { unwrap } from "./wraps.js";

/**
 * The pole and origin of the great circle through a component's remnant, or through a Galactocentric point, along its
 * motion without the Sun's reflex. φ1 is 0 there, and positive towards the leading arm.
 *
 * For a stream's name, it gives the published frame, whose φ1 may be 0 elsewhere and may run either way.
 * @example
 * const { pole, origin } = streamFrame(stars, { time: "last" });
 */
export function streamFrame(
  subject: Component | TimedPoint | StreamName,
  options?: Omit<StreamOptions, "frame">,
): StreamFrame {
  const { time, sun } = STREAM_RULES;
  if (typeof subject === "string") {
    checkOptions("streamFrame", {}, options);
    return publishedFrame("streamFrame", subject);
  }
  if (typeof subject === "object" && subject !== null && "position" in subject)
    return checkFrame(
      "streamFrame",
      solarFrame(checkOptions("streamFrame", { sun }, options).sun ?? subject.sun),
      subject,
    );
  const settings = checkOptions("streamFrame", { time, sun }, options);
  return viewOf("streamFrame", subject, { ...settings, frame: undefined }).frame;
}

/**
 * For a component, the table `id mass phi1 phi2 distance pmPhi1 pmPhi2 radialVelocity bound wrap`, with a row for each
 * particle that has mass. φ1 is from −180° to 180°, and φ1 + 360° × `wrap` runs on along the stream; `wrap` is NaN if the
 * snapshots are too far apart to count turns. Motions are heliocentric, and `pmPhi1` includes cos φ2.
 *
 * For a table with `ra` and `dec`, the same table with `phi1` and `phi2`, and with `pmPhi1` and `pmPhi2` if it has `pmRa` and `pmDec`.
 * @remarks
 * A table needs `ra` and `dec`, and may have `distance`, `pmRa`, `pmDec` and `radialVelocity`. The names of Gaia, astropy
 * and the CDS are found too. Stated units are converted, and other columns are taken to be in the units of `fromSky`.
 * @example
 * const simulated = streamCoordinates(stars, { time: "last" });
 * const frame = streamFrame(stars, { time: "last" });
 * const observed = streamCoordinates(table({ ra: [190.1, 192.4], dec: [25.3, 26.0] }), { frame });
 */
export function streamCoordinates(subject: Component | ColumnTable, options?: StreamOptions): ColumnTable {
  const caller = "streamCoordinates",
    settings = checkOptions(caller, STREAM_RULES, options);
  if (isTable(subject)) {
    const { phi1, phi2, pmPhi1, pmPhi2 } = observedAngles(caller, subject, settings);
    const added = { phi1, phi2, ...(pmPhi1 && { pmPhi1, pmPhi2 }) };
    const taken = subject.columnNames().filter((name) => Object.hasOwn(added, name));
    if (taken.length > 0) {
      throw new RangeError(
        `${caller}: the table already has ${taken.join(" and ")}. Rename or drop them first, so that nothing is overwritten.`,
      );
    }
    return subject.reify().assign(tableWithUnits(added, COORDINATE_UNITS));
  }
  const debris = debrisOf(caller, subject, settings),
    unwrapped = unwrap(debris)?.phi1;
  const rows = Array.from(debris.mass.keys()).filter((i) => debris.mass[i] > 0),
    { id } = subject.run.particles;
  const numbers = (["mass", ...COORDINATES] as const).map(
    (name) => [name, Float64Array.from(rows, (i) => debris[name][i])] as const,
  );
  return tableWithUnits(
    {
      id: rows.map((i) => id[i]),
      ...Object.fromEntries(numbers),
      bound: rows.map((i) => debris.bound[i] === 1),
      wrap: Float64Array.from(rows, (i) => Math.round(((unwrapped?.[i] ?? NaN) - debris.phi1[i]) / 360) + 0),
    },
    COORDINATE_UNITS,
  );
}
