// A user's table of stars, in a stream's frame.

import type { ColumnTable } from "arquero";
import { show, suggest } from "../../base/options.js";
import { columnUnits } from "../../files/tables/origins.js";
import { combine, compassOf, solarFrame } from "../../physics/sky/frame.js";
import type { Coordinates, StreamOptions } from "./debris.js";
import { axesOf, checkFrame, sight } from "./frame.js";

const UNITS: Record<string, [string, RegExp]> = {
  ra: ["degrees", /^deg/i],
  dec: ["degrees", /^deg/i],
  distance: ["kpc", /^kpc$/i],
  pmRa: ["mas/yr", /^mas\W*(yr|year|a)/i],
  pmDec: ["mas/yr", /^mas\W*(yr|year|a)/i],
  radialVelocity: ["km/s", /^km\W*s/i],
};
const LIMITS: Record<string, number> = { ra: 360, dec: 90 };

const bare = (name: string): string => name.toLowerCase().replaceAll("_", "");

/** Case and underscores do not count, so Gaia's `pmra` and `radial_velocity` are found. An empty cell is NaN. */
function readColumn(caller: string, stars: ColumnTable, role: string): Float64Array | undefined {
  const names = stars.columnNames();
  const name = names.includes(role) ? role : names.find((each) => bare(each) === bare(role));
  if (name === undefined && role in LIMITS)
    throw new RangeError(
      `${caller}: the table needs a column "${role}", in degrees. ${suggest(role, names)}`,
    );
  if (name === undefined) return undefined;
  const [wanted, spelling] = UNITS[role],
    unit = columnUnits(stars)[name];
  if (unit && !spelling.test(unit))
    throw new RangeError(`${caller}: the column "${name}" is in ${unit}. Convert it to ${wanted} first.`);
  return Float64Array.from(stars.array(name) as ArrayLike<unknown>, (cell, row) => {
    const value = cell ?? NaN;
    if (typeof value === "number" && !(Math.abs(value) > (LIMITS[role] ?? Number.MAX_VALUE))) return value;
    throw new RangeError(
      `${caller}: row ${row} of the column "${name}" holds ${show(value)}, which is no ${role} in ${wanted}. Correct it, or filter the row out.`,
    );
  });
}

/** The angles, and whichever other coordinates the table has the columns for. */
export function observedCoordinates(
  caller: string,
  stars: ColumnTable,
  { frame, sun, time }: { frame?: unknown } & Omit<StreamOptions, "frame">,
): Pick<Coordinates, "phi1" | "phi2"> & Partial<Coordinates> {
  if (frame === undefined || time !== undefined) {
    throw new TypeError(
      `${caller}: a table of stars needs a frame, and takes no time. To compare it with a run, give frame: streamFrame(component, { time }).`,
    );
  }
  const axes = axesOf(checkFrame(caller, solarFrame(sun), frame));
  const [ra, dec, distance, pmRa, pmDec, radialVelocity] = Object.keys(UNITS).map((role) =>
    readColumn(caller, stars, role),
  );
  const [phi1, phi2, pmPhi1, pmPhi2] = [0, 1, 2, 3].map(() => new Float64Array(stars.numRows()));
  for (let i = 0; i < phi1.length; i++) {
    const { east, north, away } = compassOf(ra?.[i] ?? NaN, dec?.[i] ?? NaN);
    const seen = sight(axes, away, combine([east, north], [pmRa?.[i] ?? NaN, pmDec?.[i] ?? NaN]));
    [phi1[i], phi2[i], pmPhi1[i], pmPhi2[i]] = [seen.phi1, seen.phi2, ...seen.motion];
  }
  return {
    phi1,
    phi2,
    ...(distance && { distance }),
    ...(pmRa && pmDec && { pmPhi1, pmPhi2 }),
    ...(radialVelocity && { radialVelocity }),
  };
}
