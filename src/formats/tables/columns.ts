// From columns of text to columns of values.

import { show } from "../../basics/options.js";
import { type Heading, type Layout, placeIn } from "./layout.js";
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

export interface Column {
  readonly name: string;
  readonly unit?: string;
  readonly values: Float64Array | (string | null)[];
}

export interface CellRules {
  readonly text: readonly string[];
  readonly missing: readonly (string | number)[];
  readonly decimal?: DecimalMark;
}

type Kind = "text" | "identifier" | "number" | "hours" | "degrees";

const RIGHT_ASCENSION = /^_?(ra|r\.a\.|alpha|α|right.?ascension)(?![a-z])|^_?ra(j|b|icrs|hms)/i;
const DECLINATION = /^_?(de|dec|decl|delta|δ|declination)(?![a-z])|^_?dec?(j|b|icrs|dms)/i;
const IDENTIFIER = /^(name|id|star|target|object|designation)$|[_ ](id|name)$/i;

/** A time of day looks the same, so an angle must be called one. */
function angleKind({ name, unit = "" }: Heading, example: string): Kind | undefined {
  const isRa = RIGHT_ASCENSION.test(name);
  if (/^(d:m|dms)/.test(unit) || DECLINATION.test(name) || /\d[d°]/.test(example)) return "degrees";
  if (isRa || unit === "hourangle" || /\dh/.test(example)) return "hours";
  return /^(h:m|hms)/.test(unit) && !/time|^ut|exp/i.test(name) ? "hours" : undefined;
}

function kindOf(heading: Heading, filled: readonly string[]): Kind {
  const most = (test: (cell: string) => boolean): boolean =>
    2 * filled.reduce((count, cell) => count + Number(test(cell)), 0) > filled.length;
  const angle = angleKind(heading, filled[0] ?? "");
  if (angle && heading.type !== "number" && most(isSexagesimal)) return angle;
  if (heading.type === "text") return "text";
  if (filled.some(isLongInteger) && filled.every(isWhole)) return "identifier";
  if (heading.type === "number" || filled.length === 0) return "number";
  if (IDENTIFIER.test(heading.name))
    return filled.every((cell) => /^-?(0|[1-9]\d*)(\.\d+)?$/.test(cell)) ? "number" : "text";
  return most(isNumber) ? "number" : "text";
}

/** One mark holds for the whole file. Where no cell proves it, only semicolons speak for the comma. */
function findDecimalMark(
  file: string,
  { headings, rows, delimiter }: Layout,
  columns: readonly number[],
): DecimalMark {
  const seen: Partial<Record<DecimalMark | "either" | "eitherPoint", string>> = {};
  if (!rows.some(({ cells }) => columns.some((index) => cells[index].includes(",")))) return ".";
  for (const { line, cells } of rows) {
    for (const index of columns) {
      const mark = decimalMarkOf(cells[index]);
      const key = mark === "either" && !cells[index].includes(",") ? "eitherPoint" : mark;
      if (key) seen[key] ??= `${placeIn(file, line, index + 1, headings[index].name)}: ${show(cells[index])}`;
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
  throw new RangeError(
    `${seen.either} may hold a decimal comma or a mark for thousands. Say which, with { decimal: "," } or { decimal: "." }.`,
  );
}

export function columnsOf(file: string, layout: Layout, rules: CellRules): Column[] {
  const { headings, rows } = layout;
  const marks = new Set(rules.missing.map(String));
  const isMarked = (cell: string, index: number): boolean =>
    cell === "" || marks.has(cell) || cell === headings[index].missing;
  const kinds = headings.map((heading, index) => {
    if (rules.text.includes(heading.name)) return "text";
    const cells = rows.map((row) => row.cells[index]);
    return kindOf(
      heading,
      cells.filter((cell) => !isMarked(cell, index) && !isMissing(cell)),
    );
  });
  const numeric = kinds.flatMap((kind, index) => (kind === "number" ? [index] : []));
  const decimal = rules.decimal ?? findDecimalMark(file, layout, numeric);

  return headings.map(({ name, unit, missing }, index): Column => {
    const kind = kinds[index];
    if (kind === "text" || kind === "identifier") {
      const written = (cell: string): string => (kind === "identifier" ? cell.replace(/\.0$/, "") : cell);
      const isBlank = (cell: string): boolean =>
        isMarked(cell, index) || (kind === "identifier" && isMissing(cell));
      return {
        name,
        unit,
        values: rows.map(({ cells }) => (isBlank(cells[index]) ? null : written(cells[index]))),
      };
    }
    // −99 also stands for −99.0.
    const sentinels = [...rules.missing, missing].flatMap((mark) => parseNumber(String(mark), ".") ?? []);
    const values = new Float64Array(rows.length);
    for (let i = 0; i < rows.length; i++) {
      const cell = rows[i].cells[index];
      const value = kind === "number" ? parseNumber(cell, decimal) : parseAngle(cell, kind === "hours");
      if (value === undefined && !isMarked(cell, index) && !isMissing(cell)) {
        throw new RangeError(
          `${placeIn(file, rows[i].line, index + 1, name)}: ${show(cell)} is not ${kind === "number" ? "a number" : "a sexagesimal angle"}. ` +
            `Mend it, or read it as no value with { missing: [${show(cell)}] }, or the column as text with { text: [${show(name)}] }.`,
        );
      }
      values[i] = value === undefined || sentinels.includes(value) ? NaN : value;
    }
    return { name, unit: kind === "number" ? unit : "deg", values };
  });
}
