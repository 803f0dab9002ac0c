// Turns a LaTeX tabular, longtable or deluxetable into a journal's table between tabs.

import { chooseTable } from "../choose-table.js";
import { checkCells } from "../limits.js";

const OPENING = /\\begin\{(?:tabular[x*]?|longtable|(?:split)?deluxetable\*?)\}/g;
const SYMBOLS = new Map(
  Object.entries({
    pm: "±",
    times: "×",
    le: "≤",
    leq: "≤",
    ge: "≥",
    geq: "≥",
    lesssim: "≲",
    gtrsim: "≳",
    sim: "~",
    approx: "~",
    nodata: "...",
    ldots: "...",
    cdots: "...",
    dots: "...",
    odot: "sun",
    degr: "deg",
    arcdeg: "deg",
    circ: "°",
    prime: "′",
    kms: "km/s",
    mu: "μ",
    fdg: ".",
  }),
);
/** Commands that only set the type or the spacing. */
const SILENT =
  /^(colhead|text(bf|it|rm|sc|tt)?|math(rm|bf|it)|rm|bf|it|mbox|emph|ensuremath|ph[nsd]|left|right|hline|(top|mid|bottom)rule|tableline|smallskip|medskip|centering|q?quad|end(first)?head|end(last)?foot)$/;
/** Commands whose argument is no part of the table. */
const WITHOUT_ARGUMENT =
  /\\(?:tablenotemark|tablefootmark|footnotemark|tnote|phantom|cline|cmidrule(?:\(\w{1,2}\))?|noalign|label|[hv]space)\{[^{}]{0,100}\}/g;
const NOTE = /\\(?:(?:table)?caption|tablecomments|tablenotetext\{\w{1,3}\}|tablefoot)\s{0,3}\{/g;

export const isLatex = (lines: readonly string[]): boolean =>
  /^\s*[\\%]/.test(lines.find((line) => line.trim() !== "") ?? "") &&
  lines.some((line) => line.search(OPENING) >= 0);

/** Just past the brace that closes the one at `from`. */
function groupEnd(text: string, from: number): number {
  let depth = 0;
  for (let at = from; at < text.length; at++)
    if ((depth += Number(text[at] === "{") - Number(text[at] === "}")) === 0) return at + 1;
  return text.length;
}

function plain(latex: string): string {
  return latex
    .replace(WITHOUT_ARGUMENT, "")
    .replace(/~|\\[,;: ]/g, " ")
    .replace(/\\([a-zA-Z]+)( ?)/g, (_, name: string, space: string) =>
      SILENT.test(name) ? "" : (SYMBOLS.get(name) ?? name) + space,
    )
    .replace(/\\!|[${}]|\\(?=[%&#_])/g, "")
    .replace(/\^(?=[°′])/g, "")
    .replace("′′", "″")
    .replace(/(?<![\w.])[°′″]/g, (mark) => ({ "°": "deg", "′": "arcmin" })[mark] ?? "arcsec")
    .replace(/^\s*--(?=\d)/, "-")
    .replace(/\s+/g, " ")
    .replace(/^ ?([<>≤≥≲≳+-]) (?=[\d.])/, "$1")
    .trim();
}

function cellsOfRow(row: string): string[] {
  return row.split(/(?<!\\)&/).flatMap((cell) => {
    const [command = "", span = 1] = /\\multicolumn\{(\d{1,2})\}\{[^{}]{0,20}\}/.exec(cell) ?? [];
    return [plain(cell.replace(command, "")), ...new Array<string>(Math.max(0, Number(span) - 1)).fill("")];
  });
}

/** Each row stays on the line where it starts, if that is free. Captions and notes become comments. */
export function linesOfLatex(
  file: string,
  source: readonly string[],
  wanted: string | number | undefined,
): string[] {
  const text = source.map((line) => line.replace(/(?<!\\)%.*/s, "")).join("\n");
  const tables = Array.from(text.matchAll(OPENING), ({ index, 0: opening }) => ({
    name: "",
    index,
    opening,
  }));
  const chosen = chooseTable(file, tables, wanted);
  const ending = text.indexOf(chosen.opening.replace("begin", "end"), chosen.index);
  if (ending < 0)
    throw new RangeError(`${file} has ${chosen.opening} without its \\end. Check that the file is whole.`);
  // A caption stands outside a tabular, and a document's other captions are about other things.
  const opens = text.lastIndexOf("\\begin{table", chosen.index);
  const closes = opens < 0 ? -1 : text.indexOf("\\end{table", opens);
  const [from, to] = closes > ending ? [opens, closes] : [chosen.index, ending];

  const notes: string[] = [];
  const blanked = (part: string): string => part.replace(/[^\n]/g, " ");
  let body = blanked(text.slice(0, from));
  for (const { index, 0: command } of text.slice(from, to).matchAll(NOTE)) {
    const start = from + index;
    if (start < body.length) continue;
    const note = text.slice(start, groupEnd(text, start + command.length - 1));
    notes.push(`# ${plain(note.slice(command.length))}`);
    body += text.slice(body.length, start) + blanked(note);
  }
  body = (body + text.slice(body.length)).slice(0, ending);

  let start = chosen.index + chosen.opening.length;
  start += /^(\[\w{1,4}\])?/.exec(body.slice(start, start + 6))?.[0].length ?? 0;
  for (let groups = /tabular[x*]/.test(chosen.opening) ? 2 : 1; groups > 0; groups--)
    start = groupEnd(body, Math.max(start, body.indexOf("{", start)));
  const data = body.indexOf("\\startdata", start);
  if (data >= 0) {
    const head = body.indexOf("\\tablehead", start);
    const headEnd = head < 0 ? data : Math.min(data, groupEnd(body, body.indexOf("{", head)));
    const rows = body.slice(data + "\\startdata".length).split("\\enddata", 1)[0];
    start = head < 0 ? data : head + "\\tablehead".length;
    body = `${body.slice(0, headEnd)}\\\\${blanked(body.slice(headEnd, data))}${rows}`;
  }

  const lines: string[] = [];
  const breaks = (part: string): number => part.split("\n").length - 1;
  let [line, count] = [breaks(body.slice(0, start)), 0];
  for (const row of body.slice(start).split(/\\\\(?:\[[^\]\n]{0,20}\])?|\\tabularnewline/)) {
    const cells = cellsOfRow(row);
    checkCells(file, (count += cells.length));
    while (lines.length < line + breaks(row.slice(0, Math.max(0, row.indexOf("&"))))) lines.push("");
    if (cells.some(Boolean)) lines.push(cells.join("\t"));
    line += breaks(row);
  }
  return [...lines, ...notes];
}
