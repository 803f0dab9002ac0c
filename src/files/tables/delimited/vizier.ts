// VizieR's TSV is a delimited table whose comments declare its columns, and which other tables may follow.

import { chooseTable } from "../choose-table.js";
import { type Heading, type Layout, typeOfFormat } from "../layout.js";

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
