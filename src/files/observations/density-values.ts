// What a column of surface densities holds: an amount per area, magnitudes, or stars counted in rings.

import { show } from "../../base/options.js";
import {
  assumed,
  type FoundUnit,
  type Measure,
  measure,
  scaleOf,
  unitOf,
  unitsStatedFor,
  valuesOf,
} from "./columns/column-units.js";
import { risesOutwards } from "./plausibility.js";
import type { Reading } from "./reading.js";
import { areaOf, type Rings } from "./rings.js";
import { COUNTS, SURFACE_BRIGHTNESS } from "./columns/roles.js";
import { isCount, parseUnit, toPower } from "./columns/units.js";

/** The surface brightnesses that have been measured, in magnitudes per square arcsecond or arcminute. */
const MAGNITUDES = [10, 40];

/** Whether a column holds numbers of stars that are still to be divided by areas. */
export function holdsCounts(
  reading: Reading,
  column: string,
  givenUnit: string | undefined,
  hasRings: boolean,
): boolean {
  const unit = givenUnit ?? unitsStatedFor(reading, column, "surfaceDensity")[0]?.written;
  const isNamedSo = COUNTS.test(reading.name(column).subject);
  // "density [stars]" is a density that is short of its area.
  if (unit !== undefined) return isCount(unit) && (isNamedSo || givenUnit !== undefined);
  if (!isNamedSo) return false;
  const isWhole =
    scaleOf(reading, column, "surfaceDensity") === "linear" &&
    !reading.peek(column).some((value) => value % 1 > 0);
  if (isWhole || !hasRings) return isWhole;
  return reading.refuse(
    column,
    undefined,
    `${show(column)} may be stars counted in each ring, or a density. Say which, as in ${reading.option("unit", "stars")} or ${reading.option("unit", "stars/arcmin2")}.`,
  );
}

/** Of each row's ring, in kpc². */
export function ringAreas(
  reading: Reading,
  counts: string,
  area: string | undefined,
  rings: Rings,
  rows: readonly number[],
  distance: number | undefined,
): Float64Array {
  if (area !== undefined) {
    const unit =
      unitOf(reading, area, "area", undefined) ?? assumed(`${rings.unit.written}²`, toPower(rings.unit, 2));
    return valuesOf(
      reading,
      measure(reading, "area", area, "area", unit, distance),
      rows,
      (value) => value > 0,
      "an area must be above 0",
    );
  }
  if (!rings.edges) {
    const { option } = reading;
    return reading.refuse(
      counts,
      undefined,
      `it looks like stars counted in rings, whose areas are unknown. Name the edges with ${option("innerEdge")} and ${option("outerEdge")}, or the areas with ${option("area")}. If it is a density, say so with a unit, as in ${option("unit", "stars/arcmin2")}.`,
    );
  }
  const { innerRadius, outerRadius } = rings.edges;
  const areas = innerRadius.map((inner, i) => areaOf(inner, outerRadius[i]));
  if (areas.includes(0))
    reading.refuse(counts, rows[areas.indexOf(0)], "the ring has no width. Mend it, or remove the row.");
  reading.note("The counts are divided by the areas of whole circular rings.");
  return areas;
}

/** μ and SB are written for magnitudes and for light per area. Magnitudes lie in a narrow range, and rise outwards. */
function unitOfBrightness(
  reading: Reading,
  column: string,
  rings: Rings,
  rows: readonly number[],
): FoundUnit | undefined {
  const { subject, scale } = reading.name(column);
  if (!SURFACE_BRIGHTNESS.test(subject) || scale !== "linear") return undefined;
  const values = Float64Array.from(rows, (row) => reading.number(column, row));
  const inRange = values.every((value) => value > MAGNITUDES[0] && value < MAGNITUDES[1]);
  const rises = risesOutwards(rings.radius, values);
  if (subject.includes("mag") || (inRange && (rises || rows.length === 1)))
    return assumed("mag/arcsec²", parseUnit("surfaceDensity", "mag/arcsec2"));
  const hasBand = /^(mu|μ).$/.test(subject);
  if (!inRange && !rises && !hasBand) return undefined;
  return reading.refuse(
    column,
    undefined,
    `it has no unit, and may or may not be in magnitudes. Say which, as in ${reading.option("unit", "mag/arcsec2")} or ${reading.option("unit", "Lsun/pc2")}.`,
  );
}

export function densityMeasure(
  reading: Reading,
  column: string,
  stated: FoundUnit | undefined,
  rings: Rings,
  rows: readonly number[],
  distance: number | undefined,
): Measure {
  const length = rings.unit.written.replace(/^log\w*\((.*)\)$/, "$1");
  const unit =
    stated ??
    unitOfBrightness(reading, column, rings, rows) ??
    assumed(`1/${length}²`, toPower(rings.unit, -2));
  return measure(reading, "density", column, "surfaceDensity", unit, distance);
}
