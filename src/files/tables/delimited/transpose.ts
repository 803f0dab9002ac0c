// From rows to columns. Most of a large file is plain numbers, and those are read at once, so that their text need not be kept.

import { checkWidth, type Heading, isIdentifier, type Layout, type Row } from "../layout.js";
import { isMissing, plainNumber } from "../numbers.js";
import type { Delimiter } from "./cells.js";
import { decimalAt } from "./decimal.js";

const SAMPLE_ROWS = 100;
const SPACE = 32;
const QUOTE = 34;

const isPlain = (cell: string): boolean => !Number.isNaN(plainNumber(cell)) || isMissing(cell);

/** Notes where the cells of a plain line start and end. False if it has more or fewer than `bounds` has room for. */
function findCells(text: string, delimiter: Delimiter, bounds: Int32Array): boolean {
  let at = 0;
  for (let i = 0; i < bounds.length; i += 2) {
    while (at < text.length && text.charCodeAt(at) === SPACE) at++;
    if (at > text.length || (at === text.length && delimiter === " ")) return false;
    const next = text.indexOf(delimiter, at);
    bounds[i] = at;
    bounds[i + 1] = next < 0 ? text.length : next;
    at = bounds[i + 1] + 1;
  }
  return at > text.length || (delimiter === " " && text.slice(at).trim() === "");
}

const cellAt = (text: string, from: number, to: number): string =>
  (text.charCodeAt(from) === QUOTE ? text.slice(from + 1, to - 1) : text.slice(from, to)).trim();

/** Refuses a row of the wrong width. */
export function transpose(
  file: string,
  headings: readonly Heading[],
  rows: readonly Row[],
  delimiter: Delimiter,
): Pick<Layout, "columns" | "lines"> {
  const sample = rows.slice(0, SAMPLE_ROWS);
  const texts = headings.map(({ name, type }, index): string[] | undefined =>
    type !== "text" && !isIdentifier(name) && sample.every(({ cells }) => isPlain(cells[index] ?? ""))
      ? undefined
      : [],
  );
  const numbers = texts.map((text) => new Float64Array(text ? 0 : rows.length));
  const isSpoilt = new Uint8Array(headings.length);
  const bounds = new Int32Array(2 * headings.length);
  const [encoder, bytes] = [new TextEncoder(), new Uint8Array(100 * headings.length)];
  const lines = new Uint32Array(rows.length);

  function readRow(row: Row, at: number): void {
    const { plainText = "" } = row;
    const isFound = plainText !== "" && findCells(plainText, delimiter, bounds);
    if (!isFound) checkWidth(file, row, headings);
    lines[at] = row.line;
    const { read, written } = encoder.encodeInto(plainText, bytes);
    const isAscii = isFound && read === plainText.length && written === read;
    for (let index = 0; index < headings.length; index++) {
      const from = bounds[2 * index],
        to = bounds[2 * index + 1],
        text = texts[index];
      if (!text && isAscii && !Number.isNaN((numbers[index][at] = decimalAt(bytes, from, to)))) continue;
      const cell = isFound ? cellAt(plainText, from, to) : row.cells[index];
      if (text) text.push(cell);
      else if (Number.isNaN((numbers[index][at] = plainNumber(cell))) && !isMissing(cell))
        isSpoilt[index] = 1;
    }
  }
  rows.forEach(readRow);

  const columns = headings.map((heading, index) => {
    const written = (): string[] => rows.map(({ cells }) => cells[index]);
    const cells = texts[index] ?? (isSpoilt[index] ? written() : undefined);
    return cells ? { ...heading, cells } : { ...heading, cells: numbers[index], written };
  });
  return { columns, lines };
}
