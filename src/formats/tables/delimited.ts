// Tables that do not describe themselves: CSV, TSV and columns between spaces. VizieR's TSV is one with more hints.

import { show } from "../../basics/options.js";
import { warn } from "../../basics/warnings.js";
import { alignUnits, areUnits, headingsFrom, readings } from "./header.js";
import { checkSize, checkWidth, type Heading, type Layout, type Row, typeOfFormat } from "./layout.js";
import { isMissing, isNumber, isSexagesimal } from "./numbers.js";
import {
  commonest,
  type Delimiter,
  findDelimiter,
  isBlank,
  isComment,
  isRule,
  rowsOf,
  splitter,
} from "./rows.js";

const SAMPLE_ROWS = 200;

export interface DelimitedOptions {
  readonly delimiter?: Delimiter;
  readonly header?: boolean;
}

interface Header {
  readonly names: readonly string[];
  readonly units?: readonly string[];
  readonly line: number;
}

const isValue = (cell: string): boolean => isNumber(cell) || isSexagesimal(cell);
const filledCount = (cells: readonly string[]): number => cells.filter((cell) => cell !== "").length;

/** Which columns hold numbers, judged by the last rows, where no title or header is. */
function numericColumns(rows: readonly Row[], width: number): boolean[] {
  const sample = rows.slice(-SAMPLE_ROWS).filter(({ cells }) => cells.length === width);
  const first = Math.max(
    0,
    sample.findIndex(({ cells }) => cells.some(isValue)),
  );
  return Array.from({ length: width }, (_, index) => {
    const filled = sample
      .slice(first)
      .map(({ cells }) => cells[index])
      .filter((cell) => !isMissing(cell));
    return filled.length > 0 && 2 * filled.filter(isValue).length >= filled.length;
  });
}

/** Errs on the side of data, since a row taken for a title would be lost in silence. */
function looksLikeData({ cells }: Row, isNumeric: readonly boolean[]): boolean {
  if (cells.length !== isNumeric.length)
    return (
      2 * cells.filter(isValue).length > filledCount(cells) ||
      (isNumeric[0] && /^[+-]?\d*[.,]\d+$/.test(cells[0]))
    );
  const judged = cells.filter((cell, index) => isNumeric[index] && cell !== "");
  const values = judged.filter((cell) => isValue(cell) || (isMissing(cell) && !/^-+$/.test(cell)));
  const words = judged.filter((cell) => !isValue(cell) && !isMissing(cell));
  if (words.length === 0)
    return values.length > 0 || (judged.length > 0 && filledCount(cells) > judged.length);
  return 2 * values.length >= judged.length || values.some((cell) => /[.,]\d/.test(cell));
}

/** The last comment above the data that has a name for each column, and the units if they follow it. */
function headerInComments(
  lines: readonly string[],
  end: number,
  delimiter: Delimiter,
  isNumeric: readonly boolean[],
): Header | undefined {
  const cut = (index: number): string[][] =>
    isComment(lines[index]) && !isRule(lines[index].replace(/^\s*[#%!]+/, ""))
      ? readings(lines[index].replace(/^\s*[#%!]+ *((columns?|units?) *: *)?/i, ""), delimiter)
      : [];
  for (let index = end - 1; index >= 0; index--) {
    const options = cut(index);
    if (
      options.some((cells) => cells.length > 1 && areUnits(cells)) &&
      index > 0 &&
      isComment(lines[index - 1])
    )
      continue;
    const names = options.find(
      (cells) =>
        cells.length === isNumeric.length && !cells.some((cell) => isNumber(cell) || /[=:]$/.test(cell)),
    );
    if (!names) continue;
    const below = index + 1 < end ? cut(index + 1).filter(areUnits) : [];
    const units = below.map((cells) => alignUnits(cells, names, isNumeric)).find(Boolean);
    return { names, units, line: index + (units ? 2 : 1) };
  }
  return undefined;
}

/** Finds the header among the rows above the first that looks like data, and says where the data start. */
function headerInRows(
  lines: readonly string[],
  above: readonly Row[],
  delimiter: Delimiter,
  isNumeric: readonly boolean[],
): { header: Header; start: number } | undefined {
  const width = isNumeric.length;
  const cut = ({ line, cells }: Row): (readonly string[])[] =>
    delimiter === " " ? readings(lines[line - 1], delimiter) : [cells];
  const namesOf = (row: Row): readonly string[] | undefined => {
    const cells = cut(row).find(
      ({ length }) => length === width || (delimiter !== " " && Math.abs(length - width) === 1),
    );
    // R leaves out the name of its column of row names, and either line may end in a delimiter.
    if (
      !cells ||
      filledCount(cells.slice(width)) > 0 ||
      (cells.length < width && isNumeric[width - 1] && isNumeric[0])
    )
      return undefined;
    if (cells.length >= width) return cells.slice(0, width);
    return isNumeric[width - 1] ? ["", ...cells] : [...cells, ""];
  };
  const candidates = above.filter(
    (row) => filledCount(namesOf(row) ?? []) >= Math.max(Math.min(2, width), width / 2),
  );
  // A blank line parts a title from the table, and a header has no gaps where a row of group names has.
  const lastBlock = candidates.filter(
    (row) => !lines.slice(row.line, (candidates.at(-1) as Row).line - 1).some(isBlank),
  );
  const row =
    lastBlock.find((candidate) => filledCount(namesOf(candidate) ?? []) >= width - 1) ?? lastBlock.at(-1);
  if (!row) return undefined;
  const names = namesOf(row) as readonly string[],
    next = above.indexOf(row) + 1;
  const isOverRule = (below: Row): boolean => isRule(lines[below.line] ?? "");
  const units =
    above[next] &&
    cut(above[next])
      .filter((cells) => areUnits(cells) || isOverRule(above[next]))
      .map((cells) => alignUnits(cells, names, isNumeric))
      .find(Boolean);
  return { header: { names, units, line: (units ? above[next] : row).line }, start: next + (units ? 1 : 0) };
}

/** VizieR gives each column's format in a comment. */
function withDeclaredTypes(headings: readonly Heading[], comments: readonly string[]): Heading[] {
  const formats = new Map(
    comments.flatMap((line) => {
      const match = /^#Column[\t;|,]([^\t;|,]+)[\t;|,]\((\w+)/.exec(line);
      return match ? [[match[1], typeOfFormat(match[2])] as const] : [];
    }),
  );
  return headings.map((heading) => ({ ...heading, type: formats.get(heading.name) }));
}

export function delimitedLayout(file: string, given: readonly string[], options: DelimitedOptions): Layout {
  // Excel's way to name the delimiter.
  const hinted = /^"?sep=([\t;|,])"?[;,]*$/.exec(given[0])?.[1] as Delimiter | undefined;
  const lines = hinted ? given.with(0, "") : given;
  const delimiter = options.delimiter ?? hinted ?? findDelimiter(lines);
  const middle = lines.slice(lines.length >> 1).find((line) => !isBlank(line) && !isComment(line)) ?? "";
  checkSize(file, lines.length, splitter(delimiter)(middle.slice(0, 1e6)).length);
  const rows = rowsOf(file, lines, delimiter);
  if (rows.length === 0)
    throw new RangeError(`${file} holds no table: it has no line but blanks and comments. Check the file.`);

  const hasValues = rows.filter(({ cells }) => cells.some(isValue));
  const counted =
    hasValues.length > 2 ? hasValues : rows.toReversed().filter(({ cells }) => cells.length > 1);
  const width = commonest((counted.length > 0 ? counted : rows).map(({ cells }) => cells.length)).value;
  checkSize(file, rows.length, width);
  const isNumeric = numericColumns(rows, width);
  const firstData = isNumeric.includes(true) ? rows.findIndex((row) => looksLikeData(row, isNumeric)) : -1;
  const above = options.header === false ? [] : rows.slice(0, firstData < 0 ? SAMPLE_ROWS : firstData);
  const found =
    options.header && above.length === 0
      ? { header: { names: rows[0].cells, line: rows[0].line }, start: 1 }
      : headerInRows(lines, above, delimiter, isNumeric);
  const start = found?.start ?? (firstData < 0 ? 0 : above.length);
  const end = (rows[start]?.line ?? lines.length) - 1;
  const header: Header | undefined =
    found?.header ??
    (options.header === false ? undefined : headerInComments(lines, end, delimiter, isNumeric));
  const headings = withDeclaredTypes(
    headingsFrom(header?.names ?? new Array<string>(width).fill(""), header?.units),
    lines.slice(0, end),
  );

  const skipped = rows[start - 1];
  if (!header && skipped && skipped.line === end && filledCount(skipped.cells) > 1) {
    if (delimiter !== " ") checkWidth(file, skipped, headings);
    warn(
      `${file}, line ${end}: ${show(lines[end - 1])} does not have a name for each of the ${width} columns, so it is taken for a title. Start it with # if it is one.`,
    );
  }
  const data = rows.slice(start);
  for (const row of data) checkWidth(file, row, headings);
  const naming = !header ? "none" : found && delimiter !== " " ? "stated" : "guessed";
  return { headings, rows: data, naming, headerLine: header?.line, delimiter };
}
