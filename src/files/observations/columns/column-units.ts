// Settles a column's unit and scale from all that states them: the option, the header, the name and the comments.

import { show } from "../../../base/options.js";
import { formerUnitOf, type StatedUnit } from "../../tables/origins.js";
import { isUnitless } from "./column-names.js";
import { commentOnScale, commentOnUnit } from "./comments.js";
import type { OptionName, Reading } from "../reading.js";
import { type Role, type RoleName, ROLES } from "./roles.js";
import {
  DEFAULT_UNIT,
  isAnyUnit,
  isSameSize,
  type Kind,
  KNOWN_UNITS,
  parseUnit,
  type Scale,
  splitLogarithm,
  type Unit,
  unscaled,
} from "./units.js";

/** A unit with its spelling, and where it was found. */
export interface FoundUnit extends Unit {
  readonly written: string;
  readonly from: string;
}

/** A column, and how its numbers become kpc and km/s. */
export interface Measure {
  readonly column: string;
  readonly unit: FoundUnit;
  readonly scale: Scale;
  /** Applied once the scale has been undone. */
  readonly factor: number;
}

const UNIT_OPTIONS: Readonly<Record<Kind, OptionName>> = {
  radius: "radiusUnit",
  area: "radiusUnit",
  angle: "angleUnit",
  velocity: "unit",
  surfaceDensity: "unit",
};
const SCALE_REMARKS: Readonly<Record<Scale, string[]>> = {
  linear: [],
  log10: ["a logarithm to base 10"],
  ln: ["a natural logarithm"],
  squared: ["a square, so its root is taken"],
  magnitude: ["magnitudes"],
};
const UNIT_IN_DESCRIPTION = /\b(?:in(?: units of)?|per) ([^,;()]+)|[([]([^()[\]]+)[)\]]/g;
/** These are properties of the galaxy, although their names hold a column's. */
const GLOBAL_QUANTITY =
  /\b(?:half.(?:light|mass)|core|scale|tidal|effective|virial|Plummer|King) radi(?:us|i)\b/gi;
const OTHER_SCALE = /^(log_?2(?!\d)|sqrt|a(rc)?sinh|inv(erse)?_|1 ?\/)/i;
const ARBITRARY = /^(arb(itrary|\.)?( units?)?|a\.u\.|normali[sz]ed|relative|1)$/i;

export const assumed = (written: string, unit: Unit = DEFAULT_UNIT): FoundUnit => ({
  ...unit,
  written,
  from: "assumed",
});

/** The first unit of this kind in a description such as "Projected radius in arcmin from the centre". */
function unitInDescription(description: string, kind: Kind): string | undefined {
  return [...description.matchAll(UNIT_IN_DESCRIPTION)]
    .flatMap(([whole, phrase, bracketed]) => {
      const words = (whole.startsWith("per") ? whole : (phrase ?? bracketed)).replace(/\.$/, "").split(" ");
      return [4, 3, 2, 1].map((count) => words.slice(0, count).join(" "));
    })
    .find((unit) => parseUnit(kind, unit));
}

/** The cells of a column such as R_unit, and those of a column "unit" that are of this kind. */
function unitsInCells(reading: Reading, column: string, kind: Kind): string[] {
  const own = reading.name(column).plain;
  return reading.columns.flatMap((other) => {
    const [name, before, after] = /^(?:(.*?)units?|units?(.+))$/.exec(reading.name(other).plain) ?? [];
    const subject = before ?? after;
    if (!name || (subject !== "" && subject !== own)) return [];
    const cells = new Set(reading.rows.map((row) => reading.at(other, row)));
    return [...cells].filter(
      (cell): cell is string =>
        typeof cell === "string" && cell !== "" && (subject !== "" || parseUnit(kind, cell) !== undefined),
    );
  });
}

/** Each unit that the table gives this very column. */
export function unitsStatedFor(
  reading: Reading,
  column: string,
  kind: Kind,
): { written: string; from: string }[] {
  const origin = reading.origin(column),
    { bare, unit, otherUnit } = reading.name(column);
  // The brackets of "log (R/pc)" or "RA (J2000)" pass for a unit in the header.
  const isArgument = /^(log(10)?|lg|ln) ?\(/i.test(column) && column.includes(`(${origin?.unit})`);
  // R/Rh is a radius in units of Rh.
  const divisor =
    kind === "radius" || kind === "velocity" ? /(?:\/\s*|_over_)(\S+)$/.exec(bare)?.[1] : undefined;
  // The reader has turned sexagesimal angles into degrees, whatever the rest of the file calls them.
  const isConverted = kind === "angle" && origin?.unit === "deg";
  const statements = [
    [isArgument ? undefined : origin?.unit, "from the file"],
    [isConverted ? undefined : (unit ?? divisor), "from its name"],
    [isConverted ? undefined : otherUnit, "from its name"],
    [isConverted ? undefined : origin?.conflictingUnit?.unit, "from a comment"],
    [isConverted ? undefined : unitInDescription(reading.description(column), kind), "from its description"],
    ...unitsInCells(reading, column, kind).map((cell) => [cell, "from a column of units"] as const),
  ] as const;
  return statements.flatMap(([written, from]) => {
    if (written === undefined || isUnitless(written) || splitLogarithm(written).rest === "") return [];
    if (kind === "surfaceDensity" && ARBITRARY.test(written)) return [];
    return [{ written: kind === "area" ? written.replace(/^1\//, "") : written, from }];
  });
}

/** Comments such as "All radii are in arcmin", which name no column. */
function unitInComments(reading: Reading, column: string, roleName: RoleName): FoundUnit | undefined {
  const { kind, words }: Role = ROLES[roleName];
  const stated = reading.origin(column)?.unplacedUnits ?? [];
  const speaksOfIt = ({ text, unit }: StatedUnit): boolean =>
    text
      .split(/[,;]|\. | and /)
      .some((clause) => clause.includes(unit) && words.test(clause.replace(GLOBAL_QUANTITY, "")));
  const isOfCoordinates = (text: string): boolean =>
    /\b(ra|dec|coordinates|J2000|ICRS)\b/i.test(text) && !words.test(text);
  const ofKind = stated.filter(({ unit, text }) => {
    const parsed = parseUnit(kind, unit);
    // No catalogue gives positions in arcminutes, or declinations in hours.
    if (kind === "angle") return parsed && parsed.factor >= 1 && (roleName === "ra" || parsed.factor !== 15);
    return parsed && !(kind === "radius" && /^deg/i.test(unit) && isOfCoordinates(text));
  });
  const about = stated.filter((each) => speaksOfIt(each) && (ofKind.includes(each) || !isAnyUnit(each.unit)));
  const relevant = about.length > 0 ? about : ofKind;
  if (relevant.length === 0) return undefined;
  const [first, ...others] = relevant.map(({ unit }) => parseUnit(kind, unit));
  const isAgreed = first && others.every((other) => other && isSameSize(first, other));
  if (
    isAgreed &&
    (about.length > 0 || (kind !== "radius" && kind !== "angle") || isSameSize(first, DEFAULT_UNIT))
  )
    return { ...first, written: relevant[0].unit, from: "from a comment" };
  const quoted = [...new Set(relevant.map(({ text }) => show(text)))].slice(0, 3).join(" and ");
  return reading.refuse(
    column,
    undefined,
    `the column has no unit of its own, but the file says ${quoted}. Say which unit it has with ${reading.option(UNIT_OPTIONS[kind])}.`,
  );
}

/** The unit that the table gives this very column, if it gives one. */
export function ownUnit(reading: Reading, column: string, kind: Kind): FoundUnit | undefined {
  const advice = reading.option(UNIT_OPTIONS[kind]);
  const units = unitsStatedFor(reading, column, kind).map(({ written, from }) => {
    const unit = parseUnit(kind, written);
    if (unit) return { ...unit, written, from };
    const problem = `the unit ${show(written)} is unknown here. The known ones are ${KNOWN_UNITS[kind]}.`;
    return reading.refuse(column, undefined, `${problem} Name the right one with ${advice}.`);
  });
  const other = units.find((unit) => !isSameSize(unit, units[0]));
  if (other) {
    const both = [units[0], other].map(({ written, from }) => `${show(written)} ${from}`).join(", and ");
    reading.refuse(column, undefined, `it has two units: ${both}. Say which is right with ${advice}.`);
  }
  const former = units.length > 0 || reading.origin(column) ? undefined : formerUnitOf(reading.table, column);
  if (former === undefined || isUnitless(former)) return units[0];
  const unit = parseUnit(kind, former);
  if (unit?.scale === "linear" && isSameSize(unit, DEFAULT_UNIT)) return undefined;
  return reading.refuse(
    column,
    undefined,
    `its unit was ${show(former)} in the file, but the column has been remade since. Say what it is now with ${advice}.`,
  );
}

/** The unit in an option overrules the file's, since that is how a wrong header is mended, but never in silence. */
function givenUnit(reading: Reading, column: string, kind: Kind, given: string): FoundUnit {
  const unit = parseUnit(kind, given),
    option = reading.option(UNIT_OPTIONS[kind], given);
  if (!unit)
    return reading.fail(`the unit in ${option} is unknown. The known ones are ${KNOWN_UNITS[kind]}.`);
  const stated = unitsStatedFor(reading, column, kind).flatMap(({ written }) => {
    const own = parseUnit(kind, written);
    return own ? [{ written, agrees: isSameSize(own, unit) }] : [];
  });
  if (stated.length > 0 && !stated.some(({ agrees }) => agrees))
    reading.doubt(
      `${show(column)} is said to be in ${stated[0].written}, but is read as ${given} because of ${option}.`,
    );
  return { ...unit, written: given, from: "as given" };
}

/** The unit that the user has `given`, or else the column's own, its `partner`'s, or one in the comments. */
export function unitOf(
  reading: Reading,
  column: string,
  role: RoleName,
  given: string | undefined,
  partner: () => FoundUnit | undefined = () => undefined,
): FoundUnit | undefined {
  const { kind } = ROLES[role];
  if (given !== undefined) return givenUnit(reading, column, kind, given);
  const unit = ownUnit(reading, column, kind) ?? partner() ?? unitInComments(reading, column, role);
  if ((unit?.scale ?? "linear") === "linear" && scaleOf(reading, column, kind) === "linear")
    checkScaleInComments(reading, column, role);
  // The normalisation of a density is fitted, so its unit does not matter.
  const comment = unit || kind === "surfaceDensity" ? undefined : commentOnUnit(reading, column, role);
  if (comment !== undefined) {
    reading.refuse(
      column,
      undefined,
      `the file says ${show(comment)}. Give the column's unit with ${reading.option(UNIT_OPTIONS[kind])}, which may have a factor, as in "${kind === "velocity" ? "9 km/s" : "280 pc"}".`,
    );
  }
  return unit;
}

/** Comments such as "All values are logarithms", of a column that seems plain. */
function checkScaleInComments(reading: Reading, column: string, roleName: RoleName): void {
  const { kind } = ROLES[roleName];
  if (kind === "angle") return;
  const comment = commentOnScale(reading, column, roleName);
  if (!comment) return;
  const example = { radius: "log(pc)", area: "log(pc)", velocity: "km2/s2", surfaceDensity: "log(1/kpc2)" }[
    kind
  ];
  reading.refuse(
    column,
    undefined,
    `the file says ${show(comment)}. Give the column's unit with its scale, if it has one, as in ${reading.option(UNIT_OPTIONS[kind], example)}.`,
  );
}

/** The scale that a column's name, its own unit or its description gives it. */
export function scaleOf(reading: Reading, column: string, kind: Kind): Scale {
  const { scale, plain, bare, unit = "" } = reading.name(column);
  const written = reading.origin(column)?.unit ?? unit;
  // The 2 of sigma2 may only tell it from sigma1.
  const isNumbered =
    scale === "squared" &&
    /2(los|p|v)?$/.test(plain) &&
    (kind !== "velocity" ||
      parseUnit(kind, written)?.scale === "linear" ||
      reading.columns.some(
        (other) =>
          other === bare.replace("2", "1") || (other === bare.replace(/_2$/, "") && other !== column),
      ));
  if (scale !== "linear" && !isNumbered) return scale;
  const description = reading.description(column);
  if (/^natural log/i.test(description)) return "ln";
  if (/^(decimal |base.10 )?log(10|arithm|arithmic)?\b/i.test(description)) return "log10";
  if (kind === "velocity" && /^(\S+ ){0,2}(variance|squared?)\b/i.test(description)) return "squared";
  return splitLogarithm(written).scale ?? parseUnit(kind, written)?.scale ?? "linear";
}

/** The factor from `unit` to kpc and km/s. */
export function factorOf(reading: Reading, column: string, unit: Unit, distance: number | undefined): number {
  if (unit.distancePower === 0) return unit.factor;
  if (distance !== undefined) return unit.factor * distance ** unit.distancePower;
  return reading.refuse(
    column,
    undefined,
    `the unit holds an angle, so the galaxy's distance is needed. Give ${reading.option("distance")}, in kpc.`,
  );
}

/** Records the choice of a column and its unit. */
export function measure(
  reading: Reading,
  role: string,
  column: string,
  kind: Kind,
  unit: FoundUnit,
  distance?: number,
): Measure {
  if (OTHER_SCALE.test(reading.name(column).bare)) {
    reading.refuse(
      column,
      undefined,
      "by its name, it is on a scale that is not known here. Derive a column of the plain values, and use that.",
    );
  }
  const scale = unit.scale === "linear" ? scaleOf(reading, column, kind) : unit.scale;
  const factor = factorOf(reading, column, unit, distance);
  const away = unit.distancePower === 0 ? [] : [`at ${distance} kpc`];
  reading.choose({
    role,
    column,
    unit: unit.written,
    remarks: [unit.from, ...SCALE_REMARKS[scale], ...away],
  });
  return { column, unit, scale, factor };
}

/** The unit of a column of radii, or of ring edges. */
export function radiusUnitOf(
  reading: Reading,
  column: string,
  { radiusUnit, distance }: { radiusUnit?: string; distance?: number },
  partner?: () => FoundUnit | undefined,
): FoundUnit {
  const unit = unitOf(reading, column, "radius", radiusUnit, partner);
  if (unit) return unit;
  const isAngle = /^(theta|θ|ang)/.test(reading.name(column).subject);
  // A distance is no use with kpc, so it suggests that the unit was forgotten.
  if (distance === undefined && !isAngle) return assumed("kpc");
  return reading.refuse(
    column,
    undefined,
    `${isAngle ? "the name is that of an angle" : "a distance is given"}, but the radii have no unit. Add ${reading.option("radiusUnit", "arcmin")}, or kpc.`,
  );
}

/** In kpc and km/s. Each must pass `test`, and `wanted` says what that takes. */
export function valuesOf(
  reading: Reading,
  { column, scale, factor }: Measure,
  rows: readonly number[],
  test: (value: number) => boolean,
  wanted: string,
): Float64Array {
  const convert = (value: number): number => factor * unscaled(scale, value);
  const inRange = reading.values(
    column,
    rows,
    (value) => Math.abs(convert(value)) !== Infinity,
    "the value must be in a float's range once converted",
  );
  reading.values(column, rows, (value) => test(convert(value)), wanted);
  return inRange.map(convert);
}
