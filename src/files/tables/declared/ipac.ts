// IPAC tables, from IRSA and NED: keywords after backslashes, then names, types, units and nulls between bars.

import { warn } from "../../../base/warnings.js";
import { declaredUnit } from "../header.js";
import type { Layout } from "../layout.js";
import { MAX_COLUMNS } from "../limits.js";
import { type Field, fixedWidthColumns } from "./fixed-width.js";

const isKeyword = (line: string): boolean => line.startsWith("\\");
const isRow = (line: string): boolean => line.trim() !== "" && !isKeyword(line);
const cellsOf = (line = ""): string[] =>
  line
    .trimEnd()
    .split("|", MAX_COLUMNS + 3)
    .slice(1, -1);
/** Dashes may pad a name or a type. */
const unpadded = (cell = ""): string => cell.replace(/^[\s-]+|(?<![\s-])[\s-]+$/g, "");

function typeOf(written: string): Field["type"] {
  const isShortFor = (...types: string[]): boolean =>
    written !== "" && types.some((type) => type.startsWith(written.toLowerCase()));
  if (isShortFor("integer", "long", "double", "float", "real")) return "number";
  return isShortFor("char", "date") ? "text" : undefined;
}

/** The lines between bars: where they start, and where they end. */
function headerOf(lines: readonly string[]): [number, number] {
  const start = lines.findIndex(isRow);
  let end = start;
  while (/^\|.*\|$/.test(lines[end]?.trimEnd() ?? "") && end < start + 4) end++;
  return [start, end];
}

/** In other tables between bars, the rows have them too. */
export function isIpac(lines: readonly string[]): boolean {
  const [start, end] = headerOf(lines);
  if (end === start) return false;
  const row = lines.slice(end).find(isRow);
  const hasTypes = end > start + 1 && cellsOf(lines[start + 1]).every((cell) => typeOf(unpadded(cell)));
  // A file that is cut short in its header stops within a line between bars.
  if (
    row === lines.at(-1) &&
    row?.startsWith("|") &&
    !row.trimEnd().endsWith("|") &&
    (hasTypes || isKeyword(lines[0]))
  )
    return true;
  return row === undefined
    ? hasTypes
    : !row.startsWith("|") && (hasTypes || (end === start + 1 && !row.includes("|")));
}

export function ipacLayout(file: string, lines: readonly string[]): Layout {
  const [start, end] = headerOf(lines);
  const [names, types = [], units = [], nulls = []] = lines.slice(start, end).map(cellsOf);
  let to = 0;
  const fields = names.map((name, index): Field => {
    const from = to + 1;
    to = from + name.length;
    return {
      name: unpadded(name),
      from,
      to,
      type: typeOf(unpadded(types[index])),
      unit: declaredUnit(units[index]),
      nullValue: nulls[index]?.trim() || undefined,
    };
  });
  const last = lines[lines.length - 1];
  if (lines.length <= end + 1 && last.startsWith("|") && last.length <= to)
    throw new RangeError(`${file} is an IPAC table that is cut short in its header. Download it again.`);
  const table = fixedWidthColumns(file, lines, (text, index) => index >= end && isRow(text), fields);
  const comments = lines.flatMap((text, index) =>
    isKeyword(text) && text.slice(1).trim() ? [{ line: index + 1, text: text.slice(1).trim() }] : [],
  );
  const promised = comments.map(({ text }) => /^RowsRetrieved *= *(\d+)$/i.exec(text)?.[1]).find(Boolean);
  if (promised && Number(promised) !== table.lines?.length)
    warn(
      "incompleteFile",
      `${file} has ${table.lines?.length} rows, but its header says ${promised}. Check that the file is whole.`,
    );
  return { ...table, comments, naming: "stated", headerLine: start + (units.length > 0 ? 3 : 1) };
}
