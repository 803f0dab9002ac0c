// How large a table may be. Each limit is checked before the memory for it is taken.

import { Refusal, type SizeLimit } from "../../base/sources.js";

const MAX_BYTES = 128 * 2 ** 20;
export const MAX_LINES: number = 5_000_000;
export const MAX_COLUMNS: number = 10_000;
const MAX_CELLS = 20_000_000;

export function tooLarge(file: string, limit: number, what: string): Error {
  return new Refusal(
    `${file} is past readTable's limit of ${limit.toLocaleString("en")} ${what}. Cut it to the rows and columns you need.`,
  );
}

export const FILE_LIMIT: SizeLimit = {
  bytes: MAX_BYTES,
  refusal: (file) => tooLarge(file, MAX_BYTES / 2 ** 20, "MiB"),
};

export function checkCells(file: string, cells: number): void {
  if (cells > MAX_CELLS) throw tooLarge(file, MAX_CELLS, "cells");
}

export function checkSize(file: string, rows: number, columns: number): void {
  if (columns > MAX_COLUMNS) throw tooLarge(file, MAX_COLUMNS, "columns");
  checkCells(file, rows * columns);
  if (rows > MAX_LINES + 1) throw tooLarge(file, MAX_LINES, "rows");
}

/** Adds up the sizes to which a file's compressed parts unpack. The most cells, of 8 bytes each, must fit. */
export function unpackingCounter(file: string): (size: number) => void {
  let total = 0;
  return (size) => {
    if ((total += size) > 2 * MAX_BYTES) throw tooLarge(file, (2 * MAX_BYTES) / 2 ** 20, "MiB unpacked");
  };
}
