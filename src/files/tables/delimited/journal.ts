// What journals print in a table besides numbers: errors, limits and footnote marks in its cells, and notes below it.

import { show } from "../../../base/options.js";
import { warn } from "../../../base/warnings.js";
import { named, splitName } from "../header.js";
import type { Layout, RawColumn, Row } from "../layout.js";
import { isMissing, isNumber } from "../numbers.js";

const PLUS_MINUS = /±|\+or-|\+\/?-|\\pm/;
const NOTE = /^(Notes?|References?|Comments?) ?[.:—-]|^\^[a-z*]|^\(?(Only a portion|This table is)/i;
const TOTAL = /^((grand )?totals?|sum) ?:?$/i;
const LONGEST_CELL = 100;

/** The text tables of the AAS journals and IOP open with "Table 1", and have tabs between their cells. */
export function isJournal(lines: readonly string[]): boolean {
  const top = lines.slice(0, 30).filter((line) => line.trim() !== "");
  return /^Table [A-Z]?\.?\d+\b/.test(top[0] ?? "") && top.filter((line) => /\S\t/.test(line)).length > 1;
}

/** A journal drops the last cells of a row that only adds another observation of the star above it. */
export function withShortRowsFilled(file: string, rows: readonly Row[], width: number): readonly Row[] {
  const isShort = ({ cells }: Row): boolean =>
    cells[0] === "" && cells.length < width && 2 * cells.length > width;
  const first = rows.find(isShort);
  if (!first) return rows;
  warn(
    "ambiguousFile",
    `${file}, line ${first.line}: this row is short, as are ${rows.filter(isShort).length} in all. Their last cells are taken to be blank; check that their values are in the right columns.`,
  );
  return rows.map((row) =>
    isShort(row)
      ? { line: row.line, cells: Array.from({ length: width }, (_, i) => row.cells[i] ?? "") }
      : row,
  );
}

/** Makes one cell of "110.5 ± 1.1" between spaces. */
export const joinErrors = (line: string): string =>
  PLUS_MINUS.test(line) ? line.replace(/(?<=[\d.])\s+(±|\+or-|\+\/?-|\\pm)\s+(?=[\d.])/g, "±") : line;

interface Measurement {
  readonly value: string;
  readonly lower?: string;
  readonly upper?: string;
}

/** From 1.2 ± 0.3, or 1.2^+0.3_-0.2 in any order and with any of LaTeX's braces. */
function measurementIn(cell: string): Measurement | undefined {
  if (cell.length > LONGEST_CELL || !/[±+\\]/.test(cell)) return undefined;
  const text = cell.replace(/[${}\s]|\\,/g, "").replace(/[−–]/g, "-");
  const [value, error, ...more] = text.split(PLUS_MINUS);
  if (error !== undefined)
    return more.length === 0 && isNumber(value) && isNumber(error)
      ? { value, lower: error, upper: error }
      : undefined;
  const [middle, ...sides] = text.split(/[_^]+/).filter(Boolean);
  const [lower, upper] = ["-", "+"].map((sign) => sides.find((side) => side[0] === sign)?.slice(1) ?? "");
  return sides.length === 2 && [middle, lower, upper].every(isNumber)
    ? { value: middle, lower, upper }
    : undefined;
}

export const isMeasurement = (cell: string): boolean => measurementIn(cell) !== undefined;

const isLimit = (cell: string): boolean =>
  /^([<>≤≥≲≳]|[<>]=|[lg]t)/.test(cell) && isNumber(cell.replace(/^[^\d.+−-]+/, ""));

/** Where the notes below the table start: at one that says it is a note, if no row of values follows. */
export function notesStart(file: string, rows: readonly Row[], isValue: (cell: string) => boolean): number {
  let start = rows.length;
  for (let index = rows.length - 1; index > 0; index--) {
    const filled = rows[index].cells.filter((cell) => cell !== "");
    if (NOTE.test(filled.slice(0, 4).join(" "))) start = index;
    else if (
      filled.some(isValue) &&
      (filled.length < 8 || 4 * filled.filter(isValue).length > filled.length)
    ) {
      if (rows.slice(start).some(({ cells }) => /^\(?Only a portion/.test(cells.join(" "))))
        warn(
          "incompleteFile",
          `${file} says that it shows only a portion of the table. Download the machine-readable version for all rows.`,
        );
      return start;
    }
  }
  return rows.length;
}

/**
 * Whether the last of the `rows` sums up the others. It is data if its label is in a column that is kept as text, recurs
 * in that column, or is quoted where the header is not, as `writeTable` quotes text.
 */
export function endsInTotal(
  rows: readonly Row[],
  lines: readonly string[],
  isKept: (column: number) => boolean,
): boolean {
  const { cells = [], line = 1 } = rows.at(-1) ?? {};
  const column = cells.findIndex((cell) => cell !== "");
  if (rows.length < 3 || !TOTAL.test(cells[column] ?? "") || isKept(column)) return false;
  if (lines[line - 1].includes(`"${cells[column]}"`) && !lines[0].startsWith('"')) return false;
  return !rows.slice(-1000, -1).some((row) => row.cells[column] === cells[column]);
}

/**
 * A column of values with errors becomes two, named as the CDS does: v and e_v, and E_v too if the upper errors differ.
 * In a journal's table, footnote marks go, and limits move to l_v, lest they pass for measurements.
 */
export function splitMeasurements(
  file: string,
  layout: Layout,
  fromJournal: boolean,
  keptAsText: readonly string[],
): Layout {
  const columns = layout.columns.flatMap((column): RawColumn[] => {
    const written = column.cells;
    if (written instanceof Float64Array || column.type || keptAsText.includes(column.name)) return [column];
    if (!fromJournal && !written.some(isMeasurement)) return [column];
    const cells = fromJournal
      ? written.map((cell) => cell.replace(/ ?\^[a-z*†](,[a-z]){0,5}\^?$/, ""))
      : written;
    const parts = cells.map(measurementIn);
    const limits = cells.map((cell) => (fromJournal && isLimit(cell) ? cell : ""));
    const filled = cells.filter((cell) => !isMissing(cell));
    const numbers = cells.filter((cell, row) => parts[row] ?? (limits[row] || isNumber(cell)));
    if (2 * numbers.length <= filled.length) return [{ ...column, cells }];

    const { bare } = splitName(column.name);
    const side = (prefix: string, which: "lower" | "upper"): RawColumn => ({
      name: `${prefix}_${column.name}`,
      unit: column.unit,
      cells: parts.map((part) => part?.[which] ?? ""),
    });
    const hasLimits = limits.some(Boolean);
    if (hasLimits)
      warn(
        "doubtfulData",
        `${file}: the column ${show(column.name)} has limits, such as ${show(limits.find(Boolean))}. They are read as NaN, and kept as text in ${show(`l_${bare}`)}.`,
      );
    return [
      { ...column, cells: cells.map((cell, row) => parts[row]?.value ?? (limits[row] ? "" : cell)) },
      ...(parts.some(Boolean) ? [side("e", "lower")] : []),
      ...(parts.some((part) => part?.lower !== part?.upper) ? [side("E", "upper")] : []),
      ...(hasLimits ? [{ name: `l_${bare}`, type: "text" as const, cells: limits }] : []),
    ];
  });
  return { ...layout, columns: columns.length > layout.columns.length ? named(columns) : columns };
}
