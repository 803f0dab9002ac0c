// Finds the names and units among the titles, comments and notes above a table's data.

import type { Comment } from "../../../base/column-facts.js";
import { alignUnits, areUnits, isBracketed, unitFrom } from "../header.js";
import type { Row } from "../layout.js";
import { isNumber } from "../numbers.js";
import { isPlainlyUnit } from "../unit-words.js";
import { cut, type Delimiter } from "./cells.js";
import { isProse, likenessToNames, readings } from "./readings.js";
import { isBlank, isRule } from "./rows.js";

/** Only so many lines above the data are searched for the names. */
const MOST_LINES = 300;

export interface Header {
  readonly names: readonly string[];
  readonly units?: readonly string[];
  /** The lines that give the names and the units, in that order. */
  readonly lines: readonly number[];
  readonly isComment: boolean;
  /** What follows the names on their line. */
  readonly remark?: string;
}

/** What is known of a table before its header is. */
export interface Body {
  readonly lines: readonly string[];
  readonly delimiter: Delimiter;
  readonly isNumeric: readonly boolean[];
  /** Whether the first column labels the rows, as R and pandas do without giving it a name. */
  readonly hasRowLabels: boolean;
}

export const filledCount = (cells: readonly string[]): number => cells.filter((cell) => cell !== "").length;

/** Journals number their columns: (1), (2), …. */
export const numbersColumns = (cells: readonly string[]): boolean =>
  filledCount(cells) > 1 && cells.every((cell, index) => cell === "" || cell === `(${index + 1})`);

const areSurelyUnits = (cells: readonly string[]): boolean =>
  areUnits(cells) && cells.some((cell) => isBracketed(cell) || isPlainlyUnit(cell));

/** Parts the names from a remark such as "# in km/s" or "(pc, km/s, km/s)". */
function withoutRemark(text: string): { text: string; remark?: string } {
  const at = text.search(/\s(#\s|[[(][^[\]()]{0,200}[)\]]$)/);
  const remark = text.slice(at).trim();
  return at >= 0 && /^#|,/.test(remark)
    ? { text: text.slice(0, at), remark: remark.replace(/^#\s+/, "") }
    : { text };
}

/** Of the candidates, the one most like names. The earlier in the list wins, unless a later one is clearly better. */
function best(candidates: readonly Header[]): Header | undefined {
  const likeness = candidates.map(({ names }) => likenessToNames(names));
  let chosen = 0;
  for (const [index, value] of likeness.entries()) if (value > likeness[chosen] + 0.3) chosen = index;
  return candidates[chosen];
}

function headerInComments(comments: readonly Comment[], { delimiter, isNumeric }: Body): Header | undefined {
  const cuts = comments.map((comment) => {
    const { text, remark } = withoutRemark(comment.text.replace(/^(columns?|units?) *: */i, ""));
    return { line: comment.line as number, remark, options: isRule(text) ? [] : readings(text, delimiter) };
  });
  const candidates = cuts.flatMap(({ line, options, remark }, index): Header[] => {
    const followsComment = cuts[index - 1]?.line === line - 1;
    if (options.some((cells) => cells.length > 1 && (followsComment ? areUnits : areSurelyUnits)(cells)))
      return [];
    const names = options.find(
      (cells) =>
        cells.length === isNumeric.length &&
        !isProse(cells) &&
        !cells.some(
          (cell) =>
            isNumber(cell) ||
            /[=:]$/.test(cell) ||
            (isBracketed(cell) && isPlainlyUnit(unitFrom(cell) ?? "")),
        ),
    );
    if (!names) return [];
    const below = cuts[index + 1]?.line === line + 1 ? cuts[index + 1].options.filter(areUnits) : [];
    const units = below.map((cells) => alignUnits(cells, names, isNumeric)).find(Boolean);
    return [{ names, units, remark, lines: units ? [line, line + 1] : [line], isComment: true }];
  });
  return best(candidates.reverse());
}

const readingsOf = ({ line, cells }: Row, { lines, delimiter }: Body): (readonly string[])[] => {
  if (delimiter !== " ") return [cells];
  const text = lines[line - 1];
  return readings(cut(text, " ").remark || /\)$|\]$/.test(text) ? withoutRemark(text).text : text, " ");
};

function namesIn(row: Row, body: Body): readonly string[] | undefined {
  const { isNumeric, delimiter, hasRowLabels } = body,
    width = isNumeric.length;
  const options = readingsOf(row, body).filter((cells) => delimiter !== " " || !isProse(cells));
  const whole = options.find(
    (cells) => cells.length >= width && cells.length <= width + Number(delimiter !== " "),
  );
  if (whole) return filledCount(whole.slice(width)) > 0 ? undefined : whole.slice(0, width);
  // R and pandas leave out the name of the row labels, and the rows may end in a delimiter.
  const short = options.find((cells) => cells.length === width - 1);
  if (short && hasRowLabels) return ["", ...short];
  if (!short || delimiter === " " || (isNumeric[width - 1] && isNumeric[0])) return undefined;
  return isNumeric[width - 1] ? ["", ...short] : [...short, ""];
}

/** The header with the units from the rows below it. A journal may give an epoch first, and the unit under that. */
function withUnitsBelow(header: Header, above: readonly Row[], body: Body): Header {
  let { units, lines } = header;
  for (const row of above.filter(({ line }) => line > header.lines[0])) {
    const isOverRule = lines.length === 1 && isRule(body.lines[row.line] ?? "");
    const found = readingsOf(row, body)
      .filter((cells) => (areUnits(cells) || isOverRule) && !numbersColumns(cells))
      .map((cells) => alignUnits(cells, header.names, body.isNumeric))
      .find(Boolean);
    if (!found || found.some((unit, index) => unitFrom(unit) && unitFrom(units?.[index]))) continue;
    units = found.map((unit, index) => (unitFrom(unit) ? unit : (units?.[index] ?? "")));
    lines = [...lines, row.line];
  }
  return { ...header, units, lines };
}

function headerInRows(above: readonly Row[], body: Body): Header | undefined {
  const width = body.isNumeric.length;
  // The bars at both ends of a line make two columns that have no name.
  const nameable = body.delimiter === "|" ? width - 2 : width;
  const all = above.flatMap((row): Header[] => {
    const names = namesIn(row, body) ?? [];
    const remark = body.delimiter === " " ? withoutRemark(body.lines[row.line - 1]).remark : undefined;
    // A title fills the first cell alone. pandas leaves that one empty over the index of a Series.
    const fewest = Math.max(Math.min(names[0] === "" ? 1 : 2, width), nameable / 2);
    return filledCount(names) >= fewest && !numbersColumns(names)
      ? [{ names, remark, lines: [row.line], isComment: false }]
      : [];
  });
  // Without a column of numbers, nothing tells the rows from the header but their order.
  if (!body.isNumeric.includes(true)) return all[0];
  const candidates = all.filter(({ names }, index) => !(index > 0 ? areUnits : areSurelyUnits)(names));
  // A blank line parts a title from the table, and a header has no gaps where a row of group names has.
  const last = candidates.at(-1)?.lines[0] ?? 0;
  let top = last;
  while (top > (candidates[0]?.lines[0] ?? 0) && !isBlank(body.lines[top - 2])) top--;
  const block = candidates.filter(({ lines }) => lines[0] >= top);
  const full = block.filter(({ names }) => filledCount(names) >= width - 1);
  return (
    best(full.length > 0 ? full : block.slice(-1)) ??
    (all.length > 0 && body.delimiter !== " " ? all[0] : undefined)
  );
}

/** `above` are the rows before the first that looks like data, and `comments` those before it. */
export function findHeader(
  above: readonly Row[],
  comments: readonly Comment[],
  body: Body,
): Header | undefined {
  const rows =
    above.length > 2 * MOST_LINES ? [...above.slice(0, MOST_LINES), ...above.slice(-MOST_LINES)] : above;
  const inRows = headerInRows(rows, body);
  // A line of plain words is a title or a note, if a comment has what look like names.
  const isDoubtful =
    !inRows || areUnits(inRows.names) || (body.delimiter === " " && likenessToNames(inRows.names) === 0);
  const inComments = isDoubtful ? headerInComments(comments.slice(-MOST_LINES), body) : undefined;
  const header = inComments && (!inRows || likenessToNames(inComments.names) > 0.5) ? inComments : inRows;
  if (!header) return undefined;
  const isText = !body.isNumeric.includes(true);
  return withUnitsBelow(
    header,
    isText ? rows.filter(({ line }) => line === header.lines[0] + 1) : rows,
    body,
  );
}
