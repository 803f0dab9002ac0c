// A user's table of stars, in a stream's frame. Its columns and units are found as for any other observations.

import type { ColumnTable } from "arquero";
import { suggest } from "../../base/options.js";
import { warn } from "../../base/warnings.js";
import { candidatesFor, lookalikes } from "../../files/observations/columns/find-columns.js";
import {
  assumed,
  convertedAngles,
  convertedValues,
  measure,
  type Measure,
  settleUnit,
} from "../../files/observations/columns/measure.js";
import { GALACTIC_FRAME, type RoleName, ROLES } from "../../files/observations/columns/roles.js";
import { type Column, listColumns, Reading } from "../../files/observations/reading.js";
import { columnsWithNonMembers } from "../../files/observations/stars/membership.js";
import { combine, compassOf, solarFrame } from "../../physics/sky/frame.js";
import type { Coordinates, StreamOptions } from "./debris.js";
import { axesOf, checkFrame, sight } from "./frame.js";

export type Points = Pick<Coordinates, "phi1" | "phi2"> & Partial<Coordinates>;
type Settings = { frame?: unknown } & Omit<StreamOptions, "frame">;

const ownName = (role: RoleName): string => (role === "velocity" ? "radialVelocity" : role);
const bare = (name: string): string => name.toLowerCase().replaceAll("_", "");

/** These functions have no options for columns, so a name must say what an option would. */
const startReading = (name: string, stars: ColumnTable): Reading =>
  new Reading({ name, option: () => 'a new name, such as "distance [kpc]"', lacks: ["placeholders"] }, stars);

/** The library's own name comes before the names of catalogues, whatever its case and underscores. */
function ownColumn(reading: Reading, role: RoleName): Column | undefined {
  const wanted = ownName(role);
  return reading.column(wanted) ?? reading.columns.find(({ name }) => bare(name) === bare(wanted));
}

function measureRole(reading: Reading, role: RoleName): Measure | undefined {
  const own = ownColumn(reading, role);
  // Motions must be heliocentric, and the V of U, V and W is not along the line of sight. A V with no unit may be a magnitude.
  const hasW = reading.columns.some(({ parts }) => parts.plain === "w");
  const among = reading.columns.filter(
    ({ parts, unit }) => !GALACTIC_FRAME.test(parts.subject) && !((hasW || !unit) && parts.plain === "v"),
  );
  const found = own ? [own] : candidatesFor(reading, role, among).found;
  if (found.length > 1)
    reading.fail(`${listColumns(found)} could each be the ${ownName(role)}. Rename or drop all but one.`);
  return found[0] && measure(role, found[0], ROLES[role].kind, settleUnit(found[0], role) ?? assumed(""));
}

function warnOfUnused({ caller }: Reading, unused: readonly Column[], consequence: string): void {
  if (unused.length > 0)
    warn("doubtfulData", `${caller.name}: the table has ${listColumns(unused)}, but ${consequence}`);
}

/** What to do about columns that resemble a quantity which was not found. Two proper motions need only one warning. */
const REMEDIES: Partial<Record<RoleName, string>> = {
  distance: 'no distance is read. Derive a column "distance", in kpc from the Sun.',
  velocity: 'no radial velocity is read. Call the heliocentric one "radialVelocity".',
  pmRa: 'no proper motion is read. Call those along right ascension and declination "pmRa" and "pmDec".',
  pmPhi1:
    'no proper motion is read. Give frame, or call those along the stream and across it "pmPhi1" and "pmPhi2".',
};

/** An empty cell is NaN. A doubtful column is left out with a warning, unless it has the library's own name. */
function optionalColumn(reading: Reading, role: RoleName): Float64Array | undefined {
  try {
    const measured = measureRole(reading, role);
    const remedy = REMEDIES[role];
    if (!measured && remedy) warnOfUnused(reading, lookalikes(reading, role), remedy);
    return measured && convertedValues(measured, reading.rows);
  } catch (error) {
    if (!(error instanceof RangeError) || ownColumn(reading, role)) throw error;
    warn("doubtfulData", `${error.message} Meanwhile no ${ownName(role)} is read.`);
    return undefined;
  }
}

function angleColumn(reading: Reading, role: RoleName, limit: number): Float64Array {
  const measured = measureRole(reading, role);
  if (measured) return convertedAngles(measured, reading.rows, limit);
  return reading.fail(`the table needs a column "${role}". ${suggest(role, reading.table.columnNames())}`);
}

/** φ1 and φ2 from right ascensions and declinations, and the motions along them if the table has both proper motions. */
function inFrame(reading: Reading, { frame, sun, time }: Settings): Points {
  if (frame === undefined || time !== undefined)
    reading.fail(
      "a table of stars needs a frame, and takes no time. To compare it with a run, give frame: streamFrame(component, { time }).",
      TypeError,
    );
  const axes = axesOf(checkFrame(reading.caller.name, solarFrame(sun), frame));
  const [ra, dec] = [angleColumn(reading, "ra", 360), angleColumn(reading, "dec", 90)];
  const [pmDec, pmRa] = [optionalColumn(reading, "pmDec"), optionalColumn(reading, "pmRa")];
  if (!pmRa !== !pmDec)
    warn(
      "doubtfulData",
      `${reading.caller.name}: the table has only one proper motion, so none is read. Call the other "${pmRa ? "pmDec" : "pmRa"}".`,
    );
  const [phi1, phi2, pmPhi1, pmPhi2] = [0, 1, 2, 3].map(() => new Float64Array(ra.length));
  for (let i = 0; i < ra.length; i++) {
    const { east, north, away } = compassOf(ra[i], dec[i]);
    const seen = sight(axes, away, combine([east, north], [pmRa?.[i] ?? NaN, pmDec?.[i] ?? NaN]));
    [phi1[i], phi2[i], pmPhi1[i], pmPhi2[i]] = [seen.phi1, seen.phi2, ...seen.motion];
  }
  return { phi1, phi2, ...(pmRa && pmDec && { pmPhi1, pmPhi2 }) };
}

export const observedAngles = (caller: string, stars: ColumnTable, settings: Settings): Points =>
  inFrame(startReading(caller, stars), settings);

/** All the coordinates that the table has the columns for. Without a frame, it may have its own φ1 and φ2. */
export function observedCoordinates(caller: string, stars: ColumnTable, settings: Settings): Points {
  const reading = startReading(caller, stars);
  const hasOwnFrame =
    !settings.frame && settings.time === undefined && candidatesFor(reading, "phi1").found.length > 0;
  const angles = hasOwnFrame
    ? {
        phi1: angleColumn(reading, "phi1", Infinity),
        phi2: angleColumn(reading, "phi2", 90),
        pmPhi2: optionalColumn(reading, "pmPhi2"),
        pmPhi1: optionalColumn(reading, "pmPhi1"),
      }
    : inFrame(reading, settings);
  warnOfUnused(
    reading,
    columnsWithNonMembers(reading),
    "every row counts as a member. Filter the table first.",
  );
  return {
    ...angles,
    distance: optionalColumn(reading, "distance"),
    radialVelocity: optionalColumn(reading, "velocity"),
  };
}
