// VizieR's TSV is a delimited table whose comments declare its columns, and which other tables may follow.
// The text view of the CDS is one between bars.

import { chooseTable } from "../choose-table.js";
import { type Heading, type Layout, typeOfFormat } from "../layout.js";
import { isNumber } from "../numbers.js";

/** The lines of the other tables are made blank, so that the numbers of the rest hold. */
export function linesOfOneTable(
  file: string,
  lines: readonly string[],
  wanted: string | number | undefined,
): readonly string[] {
  const tables: { name: string; start: number }[] = [];
  for (let start = 0; start < lines.length; start++)
    if (/^#Table[\t;|,]/.test(lines[start]))
      tables.push({ name: /^#Name: (.*)/.exec(lines[start + 1] ?? "")?.[1].trim() ?? "", start });
  const chosen = chooseTable(file, tables.length > 0 ? tables : [{ name: "", start: 0 }], wanted);
  if (tables.length < 2) return lines;
  const end = tables[tables.indexOf(chosen) + 1]?.start ?? lines.length;
  return lines.map((line, index) => (index >= chosen.start && index < end ? line : ""));
}

/** From comments such as "#Column  HRV  (F6.1)  Heliocentric velocity  [ucd=spect.dopplerVeloc]". */
export function withDeclarations(layout: Layout): Layout {
  const declared = new Map<string, Partial<Heading>>();
  const comments = layout.comments.filter(({ text }) => {
    const [, name, format, rest] =
      /^Column[\t;|,]([^\t;|,]+)[\t;|,]\(([\w.]+)\)[\t;|,]?(.*)/s.exec(text) ?? [];
    if (name === undefined) return true;
    const [description, ucd] = rest.split(/[\t;|,]\[ucd=/);
    declared.set(name, {
      type: typeOfFormat(format),
      description: description.replace(/^\? */, "").trim() || undefined,
      ucd: ucd?.split("]")[0],
    });
    return false;
  });
  const columns = layout.columns.map((column) => ({ ...column, ...declared.get(column.name) }));
  return { ...layout, columns, comments };
}

/** The text view wraps long names over several lines, and puts no bar between the parts of a position. This mends both. */
export function linesOfTextView(lines: readonly string[]): readonly string[] {
  const top = lines.slice(0, 1000);
  const rule = top.findIndex((line) => /^-+\|[-|]+$/.test(line.trim()));
  const first = top.findLastIndex((line, index) => index < rule && !line.includes("|")) + 1;
  if (
    first >= rule ||
    !/^-+$/.test(top[first - 1]?.trim() ?? "") ||
    !top.some((line) => line.startsWith("#Table:"))
  )
    return lines;
  const pieces = lines.slice(first, rule).map((line) => line.split("|"));
  const names = pieces[0].map((_, column) => pieces.map((cells) => cells[column]?.trim() ?? "").join(""));
  const isRow = (line: string, index: number): boolean =>
    index > rule && line.includes("|") && !line.startsWith("#") && /[^-|]/.test(line);
  const wordsIn = (cell = ""): string[] => cell.split(" ").filter(Boolean);
  const rows = lines.filter(isRow).map((line) => line.split("|"));
  const parts = names.map((name, column) => {
    const count = /[[(]/.test(name) ? 1 : wordsIn(name).length;
    const fits = (words: string[]): boolean =>
      words.length === 0 || (words.length === count && words.every(isNumber));
    return count > 1 && rows.every((cells) => fits(wordsIn(cells[column]))) ? count : 1;
  });
  const parted = (cells: readonly string[]): string =>
    cells
      .map((cell, column) =>
        parts[column] > 1 ? wordsIn(cell).join("|") || "|".repeat(parts[column] - 1) : cell,
      )
      .join("|");
  return lines.map((line, index) => {
    if (index >= first && index < rule) return index === rule - 1 ? parted(names) : "";
    return isRow(line, index) ? parted(line.split("|")) : line;
  });
}
