// Tables that do not describe themselves: CSV, TSV and columns between spaces.

import type { Comment } from "../../../base/column-facts.js";
import { show } from "../../../base/options.js";
import { warn } from "../../../base/warnings.js";
import { withoutApostrophe } from "../formulas.js";
import { areUnits, named, unitFrom } from "../header.js";
import { checkWidth, type Layout, type Row } from "../layout.js";
import { checkSize } from "../limits.js";
import { isMissing, isNumber, isSexagesimal } from "../numbers.js";
import { cellsOf, type Delimiter } from "./cells.js";
import { type Body, filledCount, findHeader, type Header, numbersColumns } from "./find-header.js";
import {
  endsInTotal,
  isJournal,
  isMeasurement,
  joinErrors,
  notesStart,
  splitMeasurements,
  withShortRowsFilled,
} from "./journal.js";
import { isLatex, linesOfLatex } from "./latex.js";
import { commonest, findDelimiter, isContent, rowsOf, withoutAligningTabs } from "./rows.js";
import { transpose } from "./transpose.js";
import { linesOfOneTable, linesOfTextView, withDeclarations } from "./vizier.js";

const SAMPLE_ROWS = 200;
/** A first name that the count of the rows may well have. */
const COUNTER = /^"?(id|n[or]?|num(ber)?|i|index|seq|row|bin|ring|star)\b/i;

export interface DelimitedOptions {
  readonly delimiter?: Delimiter;
  readonly header?: boolean;
  readonly table?: string | number;
  readonly text: readonly string[];
}

const isValue = (cell: string): boolean => isNumber(cell) || isSexagesimal(cell) || isMeasurement(cell);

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
function looksLikeData({ line, cells }: Row, isNumeric: readonly boolean[]): boolean {
  // pandas numbers the columns that have no names.
  if (line === 1 && cells.every((cell, index) => cell === (index === 0 ? "" : String(index - 1))))
    return false;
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

/** Whether a row between the header and the data is a remark, and no damaged row. */
function isNote({ cells }: Row, { isNumeric, delimiter }: Body): boolean {
  if (numbersColumns(cells) || areUnits(cells)) return true;
  const words = cells.join(" ").trim().split(/\s+/, 10);
  if (!isNumeric.includes(true) || words.length < 2) return false;
  if (delimiter !== " ")
    return (
      filledCount(cells) < isNumeric.length &&
      cells[0].includes(" ") &&
      (isNumeric[0] || cells.length !== isNumeric.length)
    );
  return (
    words.length > 2 &&
    (cells.length !== isNumeric.length || !isNumeric.includes(false)) &&
    !isValue(cells[0])
  );
}

function widthOf(rows: readonly Row[]): number {
  const sample = rows.slice(0, 10 * SAMPLE_ROWS);
  const hasValues = sample.filter(({ cells }) => cells.some(isValue));
  const counted =
    hasValues.length > 2 ? hasValues : sample.toReversed().filter(({ cells }) => cells.length > 1);
  return commonest((counted.length > 0 ? counted : sample).map(({ cells }) => cells.length)).value;
}

/** A line that gives the number of rows, and perhaps of columns, before the first of them. */
function countLine(rows: readonly Row[], width: number): Row | undefined {
  const row = rows.slice(0, SAMPLE_ROWS).find(({ cells }) => cells.some(isValue) && isValue(cells[0]));
  if (!row || !/^\d+$/.test(row.cells[0])) return undefined;
  const [, second, ...rest] = row.cells;
  const isCount = second === undefined || (Number(second) === width && rest.length === 0);
  const isFirst = rows.find(({ cells }) => cells.length === width && cells.some(isValue));
  return isCount && row.cells.length < width && row.line < (isFirst?.line ?? 0) ? row : undefined;
}

function hasRowLabels(rows: readonly Row[], lines: readonly string[], delimiter: Delimiter): boolean {
  const first = Number(rows[0]?.cells[0]);
  const sample = rows.slice(0, SAMPLE_ROWS);
  // R quotes its labels. Without quotes they must count the rows, and between spaces, the header must start further right.
  if (sample.length > 0 && sample.every(({ line }) => lines[line - 1].startsWith('"')))
    return lines[sample[0].line - 2]?.startsWith('"') ?? false;
  const isCounting = first <= 1 && sample.every(({ cells }, index) => cells[0] === String(first + index));
  const header = isCounting ? (lines[sample[0].line - 2] ?? "") : "";
  return delimiter === " "
    ? /^\s{2}/.test(header)
    : sample.length > 1 && header !== "" && !COUNTER.test(header);
}

export function delimitedLayout(file: string, given: readonly string[], options: DelimitedOptions): Layout {
  // Excel's way to name the delimiter.
  const hinted = /^"?sep=([\t;|,])"?[;,]*$/.exec(given[0])?.[1] as Delimiter | undefined;
  const fromLatex = isLatex(given);
  const chosen = (fromLatex ? linesOfLatex : linesOfOneTable)(
    file,
    hinted ? given.with(0, "") : linesOfTextView(given),
    options.table,
  );
  const fromJournal = fromLatex || isJournal(chosen);
  const delimiter = options.delimiter ?? hinted ?? (fromJournal ? "\t" : findDelimiter(chosen));
  const mayAlign = delimiter === "\t" && !fromJournal;
  const lines = delimiter === " " ? chosen.map(joinErrors) : mayAlign ? withoutAligningTabs(chosen) : chosen;
  const middle = lines.slice(lines.length >> 1).find(isContent) ?? "";
  checkSize(file, lines.length, cellsOf(middle, delimiter).length - 1);
  const { rows: all, comments } = rowsOf(file, lines, delimiter);
  if (all.length === 0)
    throw new RangeError(`${file} holds no table: it has no line but blanks and comments. Check the file.`);

  const end = notesStart(file, all, isValue);
  const width = widthOf(all.slice(0, end));
  const count = countLine(all, width);
  const rows = all.slice(0, end).filter((row) => row !== count);
  checkSize(file, rows.length, width);
  const isNumeric = numericColumns(rows, width);
  const firstData = isNumeric.includes(true) ? rows.findIndex((row) => looksLikeData(row, isNumeric)) : -1;
  const above = options.header === false ? [] : rows.slice(0, firstData < 0 ? SAMPLE_ROWS : firstData);
  const top = rows[Math.max(0, firstData)].line;
  const labelled = hasRowLabels(
    rows.slice(Math.max(0, firstData), firstData + SAMPLE_ROWS),
    lines,
    delimiter,
  );
  const body = { lines, delimiter, isNumeric, hasRowLabels: labelled };
  const header: Header | undefined =
    options.header && above.length === 0
      ? { names: rows[0].cells, lines: [rows[0].line], isComment: false }
      : options.header === false
        ? undefined
        : findHeader(
            above,
            comments.filter(({ line = 0 }) => line < top),
            body,
          );

  const headerLines = new Set(header?.lines);
  const isAbove = (row: Row, index: number): boolean => {
    if (headerLines.has(row.line)) return true;
    if (header && !header.isComment)
      return row.line < header.lines[0] || (index < above.length && isNote(row, body));
    return firstData >= 0 && index < above.length;
  };
  const written = rows.filter((row, index) => !isAbove(row, index));
  const prose = [...rows.filter((row, index) => isAbove(row, index)), ...all.slice(end)];
  const names = header?.names ?? new Array<string>(width).fill("");
  const headings = named(
    names.map((name, index) => ({ name: withoutApostrophe(name), unit: unitFrom(header?.units?.[index]) })),
  );

  const skipped = above.at(-1);
  if (
    !header &&
    firstData > 0 &&
    skipped?.line === top - 1 &&
    filledCount(skipped.cells) > 1 &&
    !areUnits(skipped.cells)
  ) {
    if (delimiter !== " ") checkWidth(file, skipped, headings);
    warn(
      "ambiguousFile",
      `${file}, line ${skipped.line}: ${show(lines[skipped.line - 1])} does not have a name for each of the ${width} columns, so it is taken for a title. Start it with # if it is one.`,
    );
  }
  if (endsInTotal(written, lines, (column) => options.text.includes(headings[column]?.name))) {
    const { line, cells } = written.pop() as Row;
    warn(
      "ambiguousFile",
      `${file}, line ${line}: the row ${show(cells.find(Boolean))} is taken to sum up the others, and is left out. If it is data, give it another label.`,
    );
  }
  const data = fromJournal && !fromLatex ? withShortRowsFilled(file, written, width) : written;
  const table = transpose(file, headings, data, delimiter);
  if (count && Number(count.cells[0]) !== data.length)
    throw new RangeError(
      `${file}, line ${count.line}: ${show(lines[count.line - 1].trim())} is no whole row, nor the number of rows, which is ${data.length}. ` +
        "Check that the file is whole, and then mend the line or start it with #.",
    );

  const asComment = ({ line, cells }: Row): Comment => ({
    line,
    text: filledCount(cells) === 1 ? cells.join("") : lines[line - 1].trim(),
  });
  const remarks = header?.remark ? [{ line: header.lines[0], text: header.remark }] : [];
  const unused = [...comments, ...prose.map(asComment)].filter(
    ({ line = 0, text }) => text !== "" && !headerLines.has(line),
  );
  const layout: Layout = {
    ...table,
    comments: [...unused, ...remarks].sort((a, b) => (a.line as number) - (b.line as number)),
    naming: !header ? "none" : !header.isComment && delimiter !== " " ? "stated" : "guessed",
    headerLine: header?.lines.at(-1),
    delimiter,
  };
  return splitMeasurements(file, withDeclarations(layout), fromJournal, options.text);
}
