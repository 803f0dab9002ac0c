// Rows in which each column has its own bytes.

import { show } from "../../../base/options.js";
import { warn } from "../../../base/warnings.js";
import { named } from "../header.js";
import { type Heading, type Layout, placeIn, type Row } from "../layout.js";
import { checkSize } from "../limits.js";

/** From 0, and without `to`. */
export interface Field extends Heading {
  readonly from: number;
  readonly to: number;
}

/** Text between the fields shows that a row has slipped, and would be read as other numbers. */
export function fixedWidthColumns(
  file: string,
  lines: readonly string[],
  isRow: (text: string, index: number) => boolean,
  declared: readonly Field[],
): Pick<Layout, "columns" | "lines"> {
  checkSize(file, lines.filter(isRow).length, declared.length);
  const fields = named(declared);
  const inOrder = fields.map((field, index) => ({ ...field, index })).sort((a, b) => a.from - b.from);
  const rows = lines.flatMap((text, row): Row[] => {
    if (!isRow(text, row)) return [];
    const length = text.trimEnd().length;
    let end = 0;
    for (const [i, { from, to, type, name, index }] of inOrder.entries()) {
      end = Math.max(end, to);
      const before = i === 0 ? text.slice(0, from) : "";
      const after = text.slice(end, inOrder[i + 1]?.from);
      const isCut = length > from && text.length < to && type === "number" && row === lines.length - 1;
      if (!/[^\s|:]/.test(before + after) && !isCut) continue;
      throw new RangeError(
        `${placeIn(file, row + 1, index + 1, name)}: ${show(before + text.slice(from, to) + after)} does not fit bytes ${from + 1} to ${to}, ` +
          "where the header puts this column. Realign the row, or download the file again.",
      );
    }
    return [{ line: row + 1, cells: fields.map(({ from, to }) => text.slice(from, to).trim()) }];
  });
  // Rows may lack their last blanks, so a short one is suspect only where the file stops without ending it.
  const last = rows.at(-1)?.line === lines.length ? lines[lines.length - 1].length : Infinity;
  const { from = 0, to = 0 } = inOrder.at(-1) ?? {};
  if (
    last <= from ||
    (last < to && rows.length > 1 && rows.slice(0, -1).every(({ line }) => lines[line - 1].length >= to))
  )
    warn(
      "incompleteFile",
      `${file}, line ${lines.length}: the file stops at byte ${last} of a row of ${to}, so it seems to be cut short. Download it again.`,
    );
  return {
    columns: fields.map((field, index) => ({ ...field, cells: rows.map(({ cells }) => cells[index]) })),
    lines: Uint32Array.from(rows, ({ line }) => line),
  };
}

/** Fields may overlap, as a name and its parts do, but not so that a small file makes a huge table. */
export function checkOverlap(file: string, fields: readonly Field[]): void {
  const width = fields.reduce((most, { to }) => Math.max(most, to), 0);
  const total = fields.reduce((sum, { from, to }) => sum + to - from, 0);
  if (total > 3 * width || fields.some(({ from, to }) => !(from >= 0 && to > from)))
    throw new RangeError(
      `${file}: the bytes that the header gives the columns overlap or run backwards. Mend the header.`,
    );
}
