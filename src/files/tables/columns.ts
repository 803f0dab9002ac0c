// From columns of text to columns of values.

import { advisingError, IN_BRACES } from "../../base/advice.js";
import { show } from "../../base/options.js";
import { warn } from "../../base/warnings.js";
import { withoutApostrophe } from "./formulas.js";
import { type Heading, isIdentifier, type Layout, placeOfCell, type RawColumn } from "./layout.js";
import {
  type DecimalMark,
  decimalMarkOf,
  isLongInteger,
  isMissing,
  isNumber,
  isSexagesimal,
  isWhole,
  parseAngle,
  parseNumber,
} from "./numbers.js";

export interface Column extends Heading {
  readonly values: Float64Array | (string | null)[];
}

export interface CellRules {
  readonly text: readonly string[];
  readonly missing: readonly (string | number)[];
  readonly decimal?: DecimalMark;
}

type Kind = "text" | "identifier" | "number" | "hours" | "degrees";

const RIGHT_ASCENSION = /^_?(ra|r\. ?a\.?|alpha|α|right.?ascension)(?![a-z])|^_?ra(j|b|icrs|hms)/i;
const DECLINATION = /^_?(de|dec|decl|delta|δ|declination)(?![a-z])|^_?dec?(j|b|icrs|dms)/i;

/** A time of day looks the same, so an angle must be called one. */
function angleKind({ name, unit = "", ucd = "" }: Heading, example: string): Kind | undefined {
  const isRa = RIGHT_ASCENSION.test(name) || /^pos.eq.ra/i.test(ucd);
  const isDec = DECLINATION.test(name) || /^pos.eq.dec/i.test(ucd);
  if (/^(d:m|dms)/.test(unit) || isDec || /\d[d°]/.test(example)) return "degrees";
  if (isRa || unit === "hourangle" || /\dh/.test(example)) return "hours";
  return /^(h:m|hms)/.test(unit) && !/time|^ut|exp/i.test(name) ? "hours" : undefined;
}

function kindOf(heading: Heading, filled: readonly string[]): Kind {
  const most = (test: (cell: string) => boolean): boolean => {
    let [passed, failed] = [0, 0];
    while (2 * passed <= filled.length && 2 * failed < filled.length)
      if (test(filled[passed + failed])) passed++;
      else failed++;
    return 2 * passed > filled.length;
  };
  const angle = angleKind(heading, filled[0] ?? "");
  if (angle && heading.type !== "number" && most((cell) => isSexagesimal(withoutApostrophe(cell))))
    return angle;
  if (heading.type === "text") return "text";
  if (filled.some(isLongInteger) && (filled.every(isWhole) || isIdentifier(heading.name)))
    return "identifier";
  if (heading.type === "number" || filled.length === 0) return "number";
  if (isIdentifier(heading.name))
    return filled.every((cell) => /^-?(0|[1-9]\d*)(\.\d+)?$/.test(cell)) ? "number" : "text";
  return most(isNumber) ? "number" : "text";
}

const asWritten = (column: RawColumn): RawColumn => ({
  ...column,
  cells: column.written?.() ?? column.cells,
});

/** One mark holds for the whole file. Where no cell proves it, only semicolons speak for the comma. */
function findDecimalMark(
  file: string,
  { columns, lines, delimiter }: Layout,
  kinds: readonly Kind[],
): DecimalMark {
  const hasComma = ({ cells }: RawColumn, index: number): boolean =>
    kinds[index] === "number" && !(cells instanceof Float64Array) && cells.some((cell) => cell.includes(","));
  if (!columns.some(hasComma)) return ".";
  const numeric = columns
    .map(asWritten)
    .flatMap(({ name, cells }, index) =>
      kinds[index] === "number" && !(cells instanceof Float64Array)
        ? [{ name, cells, position: index + 1 }]
        : [],
    );
  const seen: Partial<Record<DecimalMark | "either" | "eitherPoint", string>> = {};
  for (let row = 0; row < numeric[0].cells.length; row++) {
    for (const { name, cells, position } of numeric) {
      const mark = decimalMarkOf(cells[row]);
      const key = mark === "either" && !cells[row].includes(",") ? "eitherPoint" : mark;
      if (key) seen[key] ??= `${placeOfCell(file, lines, row, position, name)}: ${show(cells[row])}`;
    }
  }
  if (seen[","] && seen["."]) {
    throw new RangeError(
      `${seen[","]} has a decimal comma, but ${seen["."].slice(file.length + 2)} has a point. Write all numbers one way.`,
    );
  }
  if (seen["."]) return ".";
  if (seen[","] || (delimiter === ";" && !seen.eitherPoint)) return ",";
  if (!seen.either) return ".";
  throw advisingError(
    RangeError,
    IN_BRACES,
    ({ option }) =>
      `${seen.either} may hold a decimal comma or a mark for thousands. Say which, with ${option("decimal", ",")} or ${option("decimal", ".")}.`,
  );
}

/** pandas turns whole numbers into floats if one is missing, and then saves them without their last digits. */
function warnOfRoundedIdentifiers(file: string, name: string, values: Float64Array): void {
  if (isIdentifier(name) && values.some((value) => value > Number.MAX_SAFE_INTEGER && value < 2 ** 64))
    warn(
      "doubtfulData",
      `${file}: the column ${show(name)} holds identifiers that were saved as floats, which has rounded them. Save them again as whole numbers or as text.`,
    );
}

export function columnsOf(file: string, layout: Layout, rules: CellRules): Column[] {
  const marks = new Set(rules.missing.map(String));
  const isMarked = (cell: string, { nullValue }: Heading): boolean =>
    cell === "" || (marks.size > 0 && marks.has(cell)) || cell === nullValue;
  const kinds = layout.columns.map((column): Kind => {
    const { name, cells } = column;
    if (rules.text.includes(name) || (column.written && column.type === "text")) return "text";
    if (cells instanceof Float64Array) return "number";
    return kindOf(
      column,
      cells.filter((cell) => !isMarked(cell, column) && !isMissing(cell)),
    );
  });
  const decimal = rules.decimal ?? findDecimalMark(file, layout, kinds);

  const textIn = (column: RawColumn, kind: Kind): (string | null)[] =>
    [...asWritten(column).cells].map((value) => {
      const cell = Number.isNaN(value) ? "" : String(value);
      if (isMarked(cell, column) || (kind === "identifier" && isMissing(cell))) return null;
      if (kind === "identifier") return cell.endsWith(".0") ? cell.slice(0, -2) : cell;
      return column.type ? cell : withoutApostrophe(cell);
    });

  const numbersIn = (column: RawColumn, kind: Kind, position: number): Float64Array => {
    const { name, cells, nullValue } = column;
    // −99 also stands for −99.0. A binary file's own null value has been applied, before any scaling.
    const sentinels = [...rules.missing, cells instanceof Float64Array ? "" : nullValue].flatMap(
      (mark) => parseNumber(String(mark), ".") ?? [],
    );
    if (cells instanceof Float64Array)
      return sentinels.length > 0 ? cells.map((value) => (sentinels.includes(value) ? NaN : value)) : cells;
    const values = new Float64Array(cells.length);
    for (let row = 0; row < cells.length; row++) {
      const cell = cells[row];
      const value =
        kind === "number"
          ? parseNumber(cell, decimal)
          : parseAngle(withoutApostrophe(cell), kind === "hours");
      if (value === undefined && !isMarked(cell, column) && !isMissing(cell)) {
        throw advisingError(
          RangeError,
          IN_BRACES,
          ({ option, lacks }) =>
            `${placeOfCell(file, layout.lines, row, position, name)}: ${show(cell)} is not ${kind === "number" ? "a number" : "a sexagesimal angle"}. ` +
            `Mend it, or read it as no value with ${option("missing", [cell])}` +
            (lacks?.includes("text") ? "." : `, or the column as text with ${option("text", [name])}.`),
        );
      }
      values[row] = value === undefined || sentinels.includes(value) ? NaN : value;
    }
    return values;
  };

  return layout.columns.map((column, index): Column => {
    const kind = kinds[index];
    if (kind === "text" || kind === "identifier") return { ...column, values: textIn(column, kind) };
    const values = numbersIn(decimal === "," ? asWritten(column) : column, kind, index + 1);
    warnOfRoundedIdentifiers(file, column.name, values);
    return kind === "number"
      ? { ...column, values }
      : { ...column, unit: "deg", conflictingUnit: undefined, values };
  });
}
