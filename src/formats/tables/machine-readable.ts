// The machine-readable tables of the AAS journals: fixed widths, described byte by byte.

import { show } from "../../basics/options.js";
import type { Column } from "./columns.js";
import { headingsFrom } from "./header.js";
import { checkSize, type Heading, type Layout, placeIn, type Row, typeOfFormat } from "./layout.js";

const OPENING = /^\s*Byte-by-byte Description/i;
const RULE = /^(-{20,}|={20,})\s*$/;
/** Bytes, format, unit, label, and a ?= that names the missing value. */
const FIELD =
  /^ {0,6}(\d+)(?: *- *(\d+))? +([AIFED]\d[\d.]*) +(\S+) +(\S+)(?: +\*?(?:[[\]]\S*?[[\]])?\?=(\S+))?/;

export const isMachineReadable = (lines: readonly string[]): boolean =>
  lines.slice(0, 500).some((line) => OPENING.test(line));

export function machineReadableLayout(file: string, lines: readonly string[]): Layout {
  const opening = lines.findIndex((line) => OPENING.test(line));
  const rules = lines.flatMap((line, index) => (index > opening && RULE.test(line) ? [index] : []));
  const fields = lines.slice(rules[1] + 1, rules[2]).flatMap((line) => {
    const [, first, last = first, format, unit, label, missing] = FIELD.exec(line) ?? [];
    return first ? [{ from: Number(first) - 1, to: Number(last), format, unit, label, missing }] : [];
  });
  if (rules.length < 3 || fields.length === 0)
    throw new RangeError(
      `${file}, line ${opening + 1}: the byte-by-byte description lists no columns. Check that the file is whole.`,
    );
  const headings = headingsFrom(fields.map(({ label }) => label)).map(({ name }, index): Heading => {
    const { unit, format, missing } = fields[index];
    return { name, unit: unit === "---" ? undefined : unit, type: typeOfFormat(format), missing };
  });

  // Notes, if there are any, lie between two more rules.
  const hasNotes = /^Note/.test(lines.slice(rules[2] + 1).find((line) => line.trim() !== "") ?? "");
  const start = (hasNotes ? rules[rules.length - 1] : rules[2]) + 1;
  checkSize(file, lines.length - start, fields.length);
  const rows = lines.slice(start).flatMap((text, index): Row[] => {
    if (text.trim() === "" || RULE.test(text)) return [];
    if (OPENING.test(text) || text.startsWith("(End)"))
      throw new RangeError(
        `${file} is a CDS ReadMe, which describes other files. Download the table from VizieR as TSV.`,
      );
    const line = start + index + 1;
    for (const [i, { from, to }] of fields.entries()) {
      const gap = text.slice(to, fields[i + 1]?.from);
      const isCut =
        text.trimEnd().length > from &&
        text.length < to &&
        headings[i].type === "number" &&
        line === lines.length;
      if (!/[^\s|:]/.test(gap) && !isCut) continue;
      throw new RangeError(
        `${placeIn(file, line, i + 1, headings[i].name)}: ${show(text.slice(from, to) + gap)} does not fit bytes ${from + 1} to ${to}, ` +
          "where the header puts this column. Realign the row, or download the file again.",
      );
    }
    return [{ line, cells: fields.map(({ from, to }) => text.slice(from, to).trim()) }];
  });
  return { headings, rows, naming: "stated", headerLine: rules[1] + 2 };
}

/** These tables give a sexagesimal position as up to seven columns. This adds RAdeg and DEdeg. */
export function joinedPositions(columns: readonly Column[]): Column[] {
  const valuesOf = (name: string): Column["values"] | undefined =>
    columns.find((column) => column.name === name)?.values;
  const join = (name: string, parts: string[], scale: number, signs?: Column["values"]): Column[] => {
    const [whole, minutes, seconds] = parts.map(valuesOf);
    if (valuesOf(name) || !(whole instanceof Float64Array) || !minutes) return [];
    const values = whole.map((value, i) => {
      const size = Math.abs(value) + Number(minutes[i]) / 60 + Number(seconds?.[i] ?? 0) / 3600;
      return (signs?.[i] === "-" || 1 / value < 0 ? -scale : scale) * size;
    });
    return [{ name, unit: "deg", values }];
  };
  return [
    ...join("RAdeg", ["RAh", "RAm", "RAs"], 15),
    ...join("DEdeg", ["DEd", "DEm", "DEs"], 1, valuesOf("DE-")),
  ];
}
