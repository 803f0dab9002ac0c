// Settles a column's unit from the option, the table and the comments, and converts its values.

import type { Column } from "../reading.js";
import { checkScaleInComments, checkUnitInComments, unitInComments } from "./comments.js";
import { type RoleName, ROLES } from "./roles.js";
import { type FoundUnit, ownUnit, statedScale, statedUnits } from "./stated-units.js";
import {
  conversion,
  type Conversion,
  isSameSize,
  type Kind,
  KINDS,
  NO_CONVERSION,
  type Scale,
  unscaled,
} from "./units.js";

/** A column, and how its numbers become kpc and km/s. */
export interface Measure {
  readonly column: Column;
  readonly kind: Kind;
  readonly unit: FoundUnit;
  readonly scale: Scale;
  /** Applied once the scale has been undone. */
  readonly factor: number;
  /** To the galaxy, in kpc. */
  readonly distance?: number;
}

const SCALE_REMARKS: Readonly<Record<Scale, string[]>> = {
  linear: [],
  log10: ["a logarithm to base 10"],
  ln: ["a natural logarithm"],
  squared: ["a square, so its root is taken"],
  magnitude: ["magnitudes"],
};
const OTHER_SCALE = /^(log_?2(?!\d)|sqrt|a(rc)?sinh|inv(erse)?_|1 ?\/)/i;

export const assumed = (written: string, unit: Conversion = NO_CONVERSION): FoundUnit => ({
  ...unit,
  written,
  from: "assumed",
});

/** The unit in an option overrules the file's, since that is how a wrong header is mended, but never in silence. */
function givenUnit(column: Column, kind: Kind, given: string): FoundUnit {
  const { reading } = column,
    unit = conversion(given, kind),
    option = reading.option(KINDS[kind].option, given);
  if (!unit)
    return reading.fail(`the unit in ${option} is unknown. The known ones are ${KINDS[kind].known}.`);
  const stated = statedUnits(column, kind).flatMap(({ written }) => {
    const own = conversion(written, kind);
    return own ? [{ written, agrees: isSameSize(own, unit) }] : [];
  });
  if (stated.length > 0 && !stated.some(({ agrees }) => agrees))
    reading.doubt(
      `${column.quoted} is said to be in ${stated[0].written}, but is read as ${given} because of ${option}.`,
    );
  return { ...unit, written: given, from: "as given" };
}

/** The unit that the user has `given`, or else the column's own, its `partner`'s, or one in the comments. */
export function settleUnit(
  column: Column,
  role: RoleName,
  given?: string,
  partner?: () => FoundUnit | undefined,
): FoundUnit | undefined {
  const { kind } = ROLES[role];
  if (given !== undefined) return givenUnit(column, kind, given);
  const unit = ownUnit(column, kind) ?? partner?.() ?? unitInComments(column, role);
  if ((unit?.scale ?? "linear") === "linear" && statedScale(column, kind) === "linear")
    checkScaleInComments(column, role);
  // The normalisation of a density is fitted, so its unit does not matter.
  if (!unit && kind !== "surfaceDensity") checkUnitInComments(column, role);
  return unit;
}

/** The factor from `unit` to kpc and km/s. */
export function fullFactor(column: Column, unit: Conversion, distance: number | undefined): number {
  if (unit.distancePower === 0) return unit.factor;
  if (distance !== undefined) return unit.factor * distance ** unit.distancePower;
  return column.refuse(
    `the unit holds an angle, so the galaxy's distance is needed. Give ${column.reading.option("distance")}, in kpc.`,
  );
}

/** Records the choice of a column and its unit. */
export function measure(
  role: string,
  column: Column,
  kind: Kind,
  unit: FoundUnit,
  distance?: number,
): Measure {
  if (OTHER_SCALE.test(column.parts.bare))
    column.refuse(
      "by its name, it is on a scale that is not known here. Derive a column of the plain values, and use that.",
    );
  const scale = unit.scale === "linear" ? statedScale(column, kind) : unit.scale;
  const factor = fullFactor(column, unit, distance);
  const away = unit.distancePower === 0 ? [] : [`at ${distance} kpc`];
  column.reading.choose(role, column, [unit.from, ...SCALE_REMARKS[scale], ...away], { unit: unit.written });
  return { column, kind, unit, scale, factor, distance };
}

/** Likewise, for a column of radii or of ring edges. */
export function measureRadii(
  role: string,
  column: Column,
  { radiusUnit, distance }: { radiusUnit?: string; distance?: number },
  partner?: () => FoundUnit | undefined,
): Measure {
  const unit = settleUnit(column, "radius", radiusUnit, partner);
  const isAngle = /^(theta|θ|ang)/.test(column.parts.subject);
  // A distance is no use with kpc, so it suggests that the unit was forgotten.
  if (!unit && (distance !== undefined || isAngle))
    column.refuse(
      `${isAngle ? "the name is that of an angle" : "a distance is given"}, but the radii have no unit. Add ${column.reading.option("radiusUnit", "arcmin")}, or kpc.`,
    );
  return measure(role, column, "radius", unit ?? assumed("kpc"), distance);
}

/** In kpc and km/s. Each must pass `test`, and `wanted` says what that takes. */
export function convertedValues(
  { column, scale, factor }: Measure,
  rows: readonly number[],
  test?: (value: number) => boolean,
  wanted: string = "",
): Float64Array {
  const convert = (value: number): number => factor * unscaled(scale, value);
  const isInRange = (value: number): boolean => Math.abs(convert(value)) !== Infinity;
  const values = column.values(rows, isInRange, "the value must be in a float's range once converted");
  for (let i = 0; i < values.length; i++) values[i] = convert(values[i]);
  if (test && !values.every(test)) column.values(rows, (value) => test(convert(value)), wanted);
  return values;
}

/** In degrees, within ±`limit`. A missing one is NaN. */
export const convertedAngles = (angle: Measure, rows: readonly number[], limit: number): Float64Array =>
  convertedValues(angle, rows, (value) => !(Math.abs(value) > limit), `the angle must be within ±${limit}°`);
