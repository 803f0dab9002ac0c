// What each format's reader makes of a file: columns of cells that are still text, and where they came from.

import { show } from "../../basics/options.js";
import { tooLarge } from "./source.js";

export const MAX_CELLS: number = 20_000_000;
const MAX_COLUMNS = 10_000;

export interface Heading {
  readonly name: string;
  readonly unit?: string;
  /** What the file says that the column holds. */
  readonly type?: "number" | "text";
  /** A cell that means no value, in this column alone. */
  readonly missing?: string;
}

export interface Row {
  /** Counted from 1. */
  readonly line: number;
  readonly cells: readonly string[];
}

/** "guessed" names come from a line that might as well be a title or a comment. */
export type Naming = "stated" | "guessed" | "none";

export interface Layout {
  readonly headings: readonly Heading[];
  readonly rows: readonly Row[];
  readonly naming: Naming;
  /** The line that gives the units. */
  readonly headerLine?: number;
  readonly delimiter?: string;
}

export function placeIn(file: string, line: number | undefined, column: number, name?: string): string {
  const named = name === undefined || name === `column${column}` ? "" : ` (${show(name)})`;
  return `${file}, ${line === undefined ? "" : `line ${line}, `}column ${column}${named}`;
}

export function checkSize(file: string, rows: number, columns: number): void {
  if (columns > MAX_COLUMNS) throw tooLarge(file, `${MAX_COLUMNS.toLocaleString("en")} columns`);
  if (rows * columns > MAX_CELLS) throw tooLarge(file, `${MAX_CELLS.toLocaleString("en")} cells`);
}

/** Empty cells past the last column are only a trailing delimiter. */
export function checkWidth(file: string, { line, cells }: Row, headings: readonly Heading[]): void {
  const width = headings.length;
  if (cells.length === width || (cells.length > width && cells.slice(width).every((cell) => cell === "")))
    return;
  const column = Math.min(cells.length, width) + 1;
  const advice =
    cells.length < width
      ? "Fill in the row, with NaN for a missing value, or start the line with # to leave it out."
      : "Remove what is extra, or put quotes round text that holds the delimiter.";
  throw new RangeError(
    `${placeIn(file, line, column, headings[column - 1]?.name)}: the row has ${cells.length} ` +
      `${cells.length === 1 ? "cell" : "cells"}, but the table has ${width} columns. ${advice}`,
  );
}

/** From a Fortran format such as F5.2 or A9. */
export function typeOfFormat(format: string): Heading["type"] {
  return /^\d*A/i.test(format) ? "text" : /^\d*[IFED]/i.test(format) ? "number" : undefined;
}
