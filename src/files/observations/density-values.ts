// What a column of surface densities holds: an amount per area, magnitudes, or stars counted in rings.

import { assumed, convertedValues, measure, type Measure, settleUnit } from "./columns/measure.js";
import { COUNTS, SURFACE_BRIGHTNESS } from "./columns/roles.js";
import { type FoundUnit, statedScale, statedUnits } from "./columns/stated-units.js";
import { conversion, isCount, toPower } from "./columns/units.js";
import { risesOutwards } from "./plausibility.js";
import type { Column } from "./reading.js";
import { areaOf, type Rings } from "./rings.js";

/** The surface brightnesses that have been measured, in magnitudes per square arcsecond or arcminute. */
const MAGNITUDES = [10, 40];

/** Whether a column holds numbers of stars that are still to be divided by areas. */
export function holdsCounts(column: Column, givenUnit: string | undefined, hasRings: boolean): boolean {
  const unit = givenUnit ?? statedUnits(column, "surfaceDensity")[0]?.written;
  const { option } = column.reading;
  const isNamedSo = COUNTS.test(column.parts.subject);
  // "density [stars]" is a density that is short of its area.
  if (unit !== undefined) return isCount(unit) && (isNamedSo || givenUnit !== undefined);
  if (!isNamedSo) return false;
  const isWhole =
    statedScale(column, "surfaceDensity") === "linear" && !column.peek().some((value) => value % 1 > 0);
  if (isWhole || !hasRings) return isWhole;
  return column.refuse(
    `${column.quoted} may be stars counted in each ring, or a density. Say which, as in ${option("unit", "stars")} or ${option("unit", "stars/arcmin2")}.`,
  );
}

/** Of each row's ring, in kpc². */
export function ringAreas(
  counts: Column,
  area: Column | undefined,
  rings: Rings,
  rows: readonly number[],
  distance: number | undefined,
): Float64Array {
  const { option } = counts.reading;
  if (area !== undefined) {
    const unit = settleUnit(area, "area") ?? assumed(`${rings.unit.written}²`, toPower(rings.unit, 2));
    const areas = measure("area", area, "area", unit, distance);
    return convertedValues(areas, rows, (value) => value > 0, "an area must be above 0");
  }
  if (!rings.edges) {
    return counts.refuse(
      `it looks like stars counted in rings, whose areas are unknown. Name the edges with ${option("innerEdge")} and ${option("outerEdge")}, or the areas with ${option("area")}. If it is a density, say so with a unit, as in ${option("unit", "stars/arcmin2")}.`,
    );
  }
  const { innerRadius, outerRadius } = rings.edges;
  const areas = innerRadius.map((inner, i) => areaOf(inner, outerRadius[i]));
  if (areas.includes(0))
    counts.refuse("the ring has no width. Mend it, or remove the row.", rows[areas.indexOf(0)]);
  counts.reading.note("The counts are divided by the areas of whole circular rings.");
  return areas;
}

/** μ and SB are written for magnitudes and for light per area. Magnitudes lie in a narrow range, and rise outwards. */
function brightnessUnit(column: Column, rings: Rings, rows: readonly number[]): FoundUnit | undefined {
  const { subject, scale } = column.parts;
  if (!SURFACE_BRIGHTNESS.test(subject) || scale !== "linear") return undefined;
  const values = Float64Array.from(rows, (row) => column.number(row));
  const inRange = values.every((value) => value > MAGNITUDES[0] && value < MAGNITUDES[1]);
  const rises = risesOutwards(rings.radius, values);
  if (subject.includes("mag") || (inRange && (rises || rows.length === 1)))
    return assumed("mag/arcsec²", conversion("mag/arcsec2", "surfaceDensity"));
  const { option } = column.reading;
  const hasBand = /^(mu|μ).$/.test(subject);
  if (!inRange && !rises && !hasBand) return undefined;
  return column.refuse(
    `it has no unit, and may or may not be in magnitudes. Say which, as in ${option("unit", "mag/arcsec2")} or ${option("unit", "Lsun/pc2")}.`,
  );
}

export function densityMeasure(
  column: Column,
  stated: FoundUnit | undefined,
  rings: Rings,
  rows: readonly number[],
  distance: number | undefined,
): Measure {
  const length = rings.unit.written.replace(/^log\w*\((.*)\)$/, "$1");
  const unit =
    stated ?? brightnessUnit(column, rings, rows) ?? assumed(`1/${length}²`, toPower(rings.unit, -2));
  return measure("density", column, "surfaceDensity", unit, distance);
}
