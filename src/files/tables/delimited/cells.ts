// Cuts a record into cells, in one pass.

import { MAX_COLUMNS } from "../limits.js";

export const DELIMITERS = ["\t", ";", "|", ",", " "] as const;

/** A space stands for any run of white space. */
export type Delimiter = (typeof DELIMITERS)[number];

export interface Cut {
  readonly cells: string[];
  /** What follows a # at the end of a line between spaces. */
  readonly remark?: string;
  /** The column, counted from 1, in which a quote opens and does not close. It is read as plain text. */
  readonly unclosed?: number;
}

/** Enough to tell that a row is too wide. */
const MOST_CELLS = MAX_COLUMNS + 2;

/** The quote that closes the one before `from`, or -1. A quote within is doubled, or by R, put after a backslash. */
export function closingQuote(record: string, from: number, hasEscapes: boolean): number {
  for (let at = record.indexOf('"', from); at >= 0; at = record.indexOf('"', at + 1)) {
    const next = record[at + 1];
    if (hasEscapes && record[at - 1] === "\\" && next !== undefined && isEscaped(record, at)) continue;
    if (next !== '"') return at;
    at++;
  }
  return -1;
}

/** A backslash may also end a cell, or stand before a doubled quote. */
const isEscaped = (record: string, at: number): boolean =>
  /^("(\s|$)|[^\s"])/.test(record.slice(at + 1, at + 3));

export function cut(record: string, delimiter: Delimiter, hasEscapes: boolean = delimiter === " "): Cut {
  const isSpaced = delimiter === " ";
  if (isSpaced && !/["#]/.test(record)) return { cells: record.trim().split(/\s+/, MOST_CELLS) };
  if (!isSpaced && !record.includes('"'))
    return { cells: record.split(delimiter, MOST_CELLS).map((cell) => cell.trim()) };

  const [padding, boundary] = isSpaced ? [/\s*/y, /\s/g] : [/ */y, new RegExp(`[${delimiter}]`, "g")];
  const afterPadding = (from: number): number => {
    padding.lastIndex = from;
    return padding.test(record) ? padding.lastIndex : from;
  };
  const endOfCell = (from: number): number => {
    boundary.lastIndex = from;
    return boundary.exec(record)?.index ?? record.length;
  };
  const cells: string[] = [];
  let unclosed: number | undefined;
  for (let at = 0; at <= record.length && cells.length < MOST_CELLS;) {
    const start = afterPadding(at);
    if (isSpaced && start === record.length) break;
    if (isSpaced && /^#\s/.test(record.slice(start, start + 2)))
      return { cells, unclosed, remark: record.slice(start + 1).trim() };
    const isQuoted = record[start] === '"' && unclosed === undefined;
    const close = isQuoted ? closingQuote(record, start + 1, hasEscapes) : -1;
    if (isQuoted && close < 0) unclosed = cells.length + 1;
    const end = endOfCell(Math.max(start, close));
    // Text after the closing quote shows that the quotes are part of the cell.
    const isWhole = close >= 0 && record.slice(close + 1, end).trim() === "";
    const quote = hasEscapes ? /""|\\"(?!")/g : /""/g;
    cells.push(
      (isWhole ? record.slice(start + 1, close).replace(quote, '"') : record.slice(start, end)).trim(),
    );
    at = end + 1;
  }
  return { cells, unclosed };
}

export const cellsOf = (line: string, delimiter: Delimiter): string[] => cut(line, delimiter).cells;
