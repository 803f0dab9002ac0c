// The unit and the scale that a table states for a column: in its header, its name, its description or its cells.

import { formerUnit } from "../../../base/column-facts.js";
import { show } from "../../../base/options.js";
import { splitLogarithm } from "../../../base/unit-grammar.js";
import type { Column } from "../reading.js";
import { isUnitless } from "./column-names.js";
import {
  conversion,
  type Conversion,
  isSameSize,
  type Kind,
  KINDS,
  NO_CONVERSION,
  type Scale,
} from "./units.js";

/** A unit with its spelling, and where it was found. */
export interface FoundUnit extends Conversion {
  readonly written: string;
  readonly from: string;
}

const UNIT_IN_DESCRIPTION = /\b(?:in(?: units of)?|per) ([^,;()]+)|[([]([^()[\]]+)[)\]]/g;
const ARBITRARY = /^(arb(itrary|\.)?( units?)?|a\.u\.|normali[sz]ed|relative|1)$/i;

/** The first unit of this kind in a description such as "Projected radius in arcmin from the centre". */
function unitInDescription(description: string, kind: Kind): string | undefined {
  return [...description.matchAll(UNIT_IN_DESCRIPTION)]
    .flatMap(([whole, phrase, bracketed]) => {
      const words = (whole.startsWith("per") ? whole : (phrase ?? bracketed)).replace(/\.$/, "").split(" ");
      return [4, 3, 2, 1].map((count) => words.slice(0, count).join(" "));
    })
    .find((unit) => conversion(unit, kind));
}

/** The cells of a column such as R_unit, and those of a column "unit" that are of this kind. */
function unitsInCells({ reading, parts }: Column, kind: Kind): string[] {
  return reading.columns.flatMap((other) => {
    const [name, before, after] = /^(?:(.*?)units?|units?(.+))$/.exec(other.parts.plain) ?? [];
    const subject = before ?? after;
    if (!name || (subject !== "" && subject !== parts.plain)) return [];
    return [...new Set(reading.rows.map((row) => other.at(row)))].filter(
      (cell): cell is string =>
        typeof cell === "string" && cell !== "" && Boolean(subject || conversion(cell, kind)),
    );
  });
}

/** Each unit that the table gives this very column. */
export function statedUnits(column: Column, kind: Kind): { written: string; from: string }[] {
  const { name, facts, parts } = column;
  // The brackets of "log (R/pc)" or "RA (J2000)" pass for a unit in the header.
  const isArgument = /^(log(10)?|lg|ln) ?\(/i.test(name) && name.includes(`(${facts.unit})`);
  // R/Rh is a radius in units of Rh.
  const divisor =
    kind === "radius" || kind === "velocity" ? /(?:\/\s*|_over_)(\S+)$/.exec(parts.bare)?.[1] : undefined;
  const elsewhere = [
    [parts.unit ?? divisor, "from its name"],
    [parts.otherUnit, "from its name"],
    [facts.conflictingUnit?.unit, "from a comment"],
    [unitInDescription(column.description, kind), "from its description"],
  ] as const;
  const statements = [
    [isArgument ? undefined : facts.unit, facts.file ? "from the file" : "from the table"],
    // The reader has turned sexagesimal angles into degrees, whatever the rest of the file calls them.
    ...(kind === "angle" && facts.unit === "deg" ? [] : elsewhere),
    ...unitsInCells(column, kind).map((cell) => [cell, "from a column of units"] as const),
  ] as const;
  return statements.flatMap(([written, from]) => {
    if (written === undefined || isUnitless(written) || splitLogarithm(written).rest === "") return [];
    if (kind === "surfaceDensity" && ARBITRARY.test(written)) return [];
    return [{ written: kind === "area" ? written.replace(/^1\//, "") : written, from }];
  });
}

/** The one unit that the table gives this very column, if it gives one. */
export function ownUnit(column: Column, kind: Kind): FoundUnit | undefined {
  const { option, known } = KINDS[kind],
    advice = column.reading.option(option);
  const units = statedUnits(column, kind).map(({ written, from }) => {
    const unit = conversion(written, kind);
    if (unit) return { ...unit, written, from };
    return column.refuse(
      `the unit ${show(written)} is unknown here. The known ones are ${known}. Name the right one with ${advice}.`,
    );
  });
  const other = units.find((unit) => !isSameSize(unit, units[0]));
  if (other) {
    const both = [units[0], other].map(({ written, from }) => `${show(written)} ${from}`).join(", and ");
    column.refuse(`it has two units: ${both}. Say which is right with ${advice}.`);
  }
  const former = formerUnit(column.reading.table, column.name);
  if (units.length > 0 || former === undefined || isUnitless(former)) return units[0];
  const unit = conversion(former, kind);
  if (unit?.scale === "linear" && isSameSize(unit, NO_CONVERSION)) return undefined;
  return column.refuse(
    `its unit was ${show(former)}, but it has been copied or computed anew since. Say what it is now with ${advice}.`,
  );
}

/** The scale that a column's name, its own unit or its description gives it. */
export function statedScale({ reading, name, parts, unit = "", description }: Column, kind: Kind): Scale {
  const { scale, plain, bare } = parts,
    ofUnit = conversion(unit, kind)?.scale;
  // The 2 of sigma2 may only tell it from sigma1.
  const hasSibling = [bare.replace("2", "1"), bare.replace(/_2$/, "")].some(
    (other, which) => reading.column(other) && (which === 0 || other !== name),
  );
  const isNumbered =
    scale === "squared" &&
    /2(los|p|v)?$/.test(plain) &&
    (kind !== "velocity" || ofUnit === "linear" || hasSibling);
  if (scale !== "linear" && !isNumbered) return scale;
  if (/^natural log/i.test(description)) return "ln";
  if (/^(decimal |base.10 )?log(10|arithm|arithmic)?\b/i.test(description)) return "log10";
  if (kind === "velocity" && /^(\S+ ){0,2}(variance|squared?)\b/i.test(description)) return "squared";
  return splitLogarithm(unit).logarithm ?? ofUnit ?? "linear";
}
