// What each format's reader makes of a file: its columns, what it says of them, and where they came from.

import type { ColumnFacts, FileFacts } from "../../base/column-facts.js";
import { show } from "../../base/options.js";

export interface Heading extends Pick<ColumnFacts, "unit" | "conflictingUnit" | "description" | "ucd"> {
  readonly name: string;
  /** What the file says that the column holds. */
  readonly type?: "number" | "text";
  /** A cell that means no value, in this column alone. */
  readonly nullValue?: string;
}

export interface Row {
  /** Counted from 1. */
  readonly line: number;
  readonly cells: readonly string[];
  /** The line, if every delimiter in it parts two cells. */
  readonly plainText?: string;
}

/** Text that is still to be parsed, in which "" is no value; or numbers. */
export type Cells = readonly string[] | Float64Array;

export interface RawColumn extends Heading {
  readonly cells: Cells;
  /** The text of cells that are numbers already, if they had any. */
  readonly written?: () => readonly string[];
}

export const isIdentifier = (name: string): boolean =>
  /^(name|id|star|target|object|designation)$|[_ ](id|name)$/i.test(name);

export interface Layout extends FileFacts {
  readonly columns: readonly RawColumn[];
  readonly delimiter?: string;
}

export function placeIn(file: string, line: number | undefined, column: number, name?: string): string {
  const named = name === undefined || name === `column${column}` ? "" : ` (${show(name)})`;
  return `${file}, ${line === undefined ? "" : `line ${line}, `}column ${column}${named}`;
}

/** By its line, or in a file without lines, by its row, which is given from 0. */
export function placeOfCell(
  file: string,
  lines: Uint32Array | undefined,
  row: number,
  column: number,
  name: string,
): string {
  const line = lines?.at(row);
  return placeIn(line === undefined ? `${file}, row ${row + 1}` : file, line, column, name);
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
