// Tables and lists of facts, each as HTML and as plain text.

import { platform } from "#platform";
import type { ColumnTable } from "arquero";
import { columnFacts } from "../../base/column-facts.js";
import { printedUnit, USUAL_UNITS } from "../../base/column-units.js";
import { asText } from "../../base/markup.js";

export interface Shown {
  readonly html: string;
  readonly text: string;
}

export type Fact = readonly [name: string, value: string];

const HEAD_ROWS = 30;
const LONGEST_TEXT = 200;

/** Jupyter would take text between two dollar signs for LaTeX, so each stands in an element of its own. */
export function escapeHtml(text: string): string {
  return asText(text).replaceAll("$", "<span>$</span>");
}

const cells = (tag: string, row: readonly string[], style: string = ""): string =>
  row.map((cell) => `<${tag}${style}>${escapeHtml(cell)}</${tag}>`).join("");

/** The first row is the header. `units` stand below it, if there are any. */
export function grid(
  [header, ...body]: readonly (readonly string[])[],
  units: readonly string[] = [],
): Shown {
  const hasUnits = units.some(Boolean);
  const rows = [header, ...(hasUnits ? [units] : []), ...body];
  const widths = header.map((_, i) => Math.max(...rows.map((row) => row[i].length)));
  const below = hasUnits
    ? `<tr>${cells("th", units, ' style="font-weight: normal; padding-top: 0"')}</tr>`
    : "";
  const lines = body.map((row) => `<tr>${cells("td", row)}</tr>`).join("");
  return {
    html: `<table style="margin: 4px 0"><thead><tr>${cells("th", header)}</tr>${below}</thead><tbody>${lines}</tbody></table>`,
    text: rows.map((row) => row.map((cell, i) => cell.padStart(widths[i])).join("  ")).join("\n"),
  };
}

/** Leaves out the facts that do not apply. */
export function card(title: string, given: readonly (Fact | false | undefined)[]): Shown {
  const facts = given.filter((fact) => !!fact);
  const left = ' style="text-align: left"';
  const rows = facts.map(
    ([name, value]) => `<tr>${cells("th", [name], left)}${cells("td", [value], left)}</tr>`,
  );
  const width = Math.max(0, ...facts.map(([name]) => name.length));
  return {
    html: `<div><strong>${escapeHtml(title)}</strong></div><table style="margin: 4px 0 8px">${rows.join("")}</table>`,
    text: [title, ...facts.map(([name, value]) => `  ${name.padEnd(width)}  ${value}`)].join("\n"),
  };
}

export const plainText = (value: unknown): string =>
  typeof value === "string" ? value : platform.inspect(value);

export function paragraph(text: string): Shown {
  return { html: `<div style="white-space: pre-wrap">${escapeHtml(text)}</div>`, text };
}

/** A warning that stands out, or with no text, nothing. */
export function noticeOf(text: string): Shown {
  return { text, html: text && `<div class="tidelab-notice" role="status">${escapeHtml(text)}</div>` };
}

export function joined(parts: readonly Shown[]): Shown {
  return { html: parts.map(({ html }) => html).join(""), text: parts.map(({ text }) => text).join("\n") };
}

function cellText(value: unknown): string {
  if (value == null) return "";
  if (value instanceof Date) return value.toJSON() ?? "";
  if (typeof value !== "number")
    return String(value).replace(new RegExp(`(?<=^.{${LONGEST_TEXT}}).+`, "s"), "…");
  if (Number.isSafeInteger(value) || !Number.isFinite(value)) return String(value);
  const size = Math.abs(value);
  return size >= 1e-3 && size < 1e6 ? String(Number(value.toPrecision(6))) : value.toExponential(4);
}

/** A file's unit stays as the file spells it. */
function unitText(table: ColumnTable, name: string): string {
  const { unit, file, reading, conflictingUnit } = columnFacts(table, name);
  if (file) return [unit, conflictingUnit?.unit].filter(Boolean).join(" or ");
  // An observed profile is converted to the usual units, except that its density need not be a mass.
  const converted = reading && !/density/i.test(name) && USUAL_UNITS.get(name.replace(/Error$/, ""));
  return printedUnit(unit ?? (converted || ""));
}

/** Its first rows, and its size. */
export function showTable(table: ColumnTable): Shown {
  const names = table.columnNames(),
    count = table.numRows();
  const rows = table.objects({ limit: HEAD_ROWS, grouped: false }) as Record<string, unknown>[];
  const size = `${count.toLocaleString("en")} ${count === 1 ? "row" : "rows"}`;
  const head = grid(
    [names, ...rows.map((row) => names.map((name) => cellText(row[name])))],
    names.map((name) => cellText(unitText(table, name))),
  );
  return joined([head, paragraph(count > HEAD_ROWS ? `The first ${HEAD_ROWS} of ${size}` : size)]);
}
