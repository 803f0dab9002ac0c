// Cuts lines into cells, and finds what parts them.

import { dsvFormat } from "d3-dsv";
import { placeIn, type Row } from "./layout.js";
import { isNumber } from "./numbers.js";

export const DELIMITERS = ["\t", ";", "|", ",", " "] as const;

/** A space stands for any run of white space. */
export type Delimiter = (typeof DELIMITERS)[number];

const SAMPLE_LINES = 200;
const LONGEST_CELL_IN_LINES = 100;
const WORD = /"((?:[^"]|"")*)"(?=\s|$)|(#\s.*)|\S+/g;

/** #N/A and #DIV/0! are a spreadsheet's cells, not comments. A spreadsheet also quotes a comment that holds its delimiter. */
export const isComment = (line: string): boolean =>
  /^\s*(#(?!N\/A|[A-Z/0]+[!?]|#+[,;\t])|[%!]+(\s|$)|"# )/.test(line);

export const isBlank = (line: string): boolean => /^[\s,;|]*$/.test(line) || /^(""[\s,;]*)+$/.test(line);

/** A line of dashes, as under a header. */
export const isRule = (line: string): boolean =>
  /^[-=+|:;,\s]+$/.test(line) && /----|===|^---.---/.test(line);

export function splitter(delimiter: Delimiter): (line: string) => string[] {
  if (delimiter === " ") {
    return (line) =>
      /["#]/.test(line)
        ? [...line.matchAll(WORD)].flatMap(([word, quoted, remark]) =>
            remark ? [] : [quoted?.replaceAll('""', '"').trim() ?? word],
          )
        : line.trim().split(/\s+/);
  }
  const format = dsvFormat(delimiter);
  const paddedQuote = new RegExp(`(?<=^|[${delimiter}]) *("(?:[^"]|"")*") *(?=[${delimiter}]|$)`, "g");
  return (line) =>
    (line.includes('"') ? format.parseRows(line.replace(paddedQuote, "$1"))[0] : line.split(delimiter)).map(
      (cell) => cell.trim(),
    );
}

/** The value that occurs most often; of equals, the one that gets there last. */
export function commonest(values: readonly number[]): { value: number; count: number } {
  const counts = new Map<number, number>();
  let best = { value: 0, count: 0 };
  for (const value of values) {
    const count = (counts.get(value) ?? 0) + 1;
    counts.set(value, count);
    if (count >= best.count) best = { value, count };
  }
  return best;
}

export function isContent(line: string): boolean {
  return !isBlank(line) && !isComment(line) && !isRule(line);
}

/** The first delimiter that cuts at least half of the lines into equally many cells. */
export function findDelimiter(lines: readonly string[]): Delimiter {
  const sample: string[] = [];
  for (let i = 0; i < lines.length && sample.length < SAMPLE_LINES; i++)
    if (isContent(lines[i])) sample.push(lines[i].slice(0, 1e5));
  const words = sample.map(splitter(" "));
  const isHalf = (count: number): boolean => 2 * count >= sample.length;
  // Numbers in aligned columns, perhaps with decimal commas or tabs between.
  const areAligned = isHalf(words.filter((row) => row.length > 1 && row.every(isNumber)).length);
  const fits = (delimiter: Delimiter): boolean => {
    const rows = sample.map(splitter(delimiter));
    const widths = rows.map((row) => row.length).filter((width) => width > 1);
    if (!isHalf(widths.length)) return false;
    if (!areAligned) return isHalf(commonest(widths).count) || isHalf(widths.length / 2);
    const holdsTwoNumbers = rows.some((row) => row.some((cell) => /^[+-]?\d*[.,]\d+\S* +[+-]?\d/.test(cell)));
    const isPadded =
      commonest(widths).count < widths.length &&
      commonest(words.map((row) => row.length)).count === sample.length;
    return delimiter === "\t" && !holdsTwoNumbers && !isPadded;
  };
  return (
    DELIMITERS.find(fits) ??
    (sample.every((line) => line.includes(",") && !isNumber(line)) && !areAligned ? "," : " ")
  );
}

/** The rows from line `first` on (counted from 0), without comments, rules and blank lines. A quoted cell may span lines. */
export function rowsOf(
  file: string,
  lines: readonly string[],
  delimiter: Delimiter,
  first: number = 0,
): Row[] {
  const split = splitter(delimiter);
  const closed = new RegExp(`(?<=^|[${delimiter}]) *"(?:[^"]|"")*"(?!")`, "g");
  const opening = new RegExp(`(^|[${delimiter}]) *"`);
  const openQuoteIn = (record: string): RegExpExecArray | null =>
    delimiter !== " " && record.includes('"') ? opening.exec(record.replace(closed, "x")) : null;
  const rows: Row[] = [];
  for (let i = first; i < lines.length; i++) {
    if (!isContent(lines[i])) continue;
    const line = i + 1;
    let record = lines[i];
    for (let open = openQuoteIn(record); open; open = openQuoteIn(record)) {
      if (++i === lines.length || i - line > LONGEST_CELL_IN_LINES) {
        const column = open.input.slice(0, open.index + open[1].length).split(delimiter).length;
        throw new RangeError(
          `${placeIn(file, line, column)}: a quote opens here and never closes. Close or remove it.`,
        );
      }
      record += `\n${lines[i]}`;
    }
    rows.push({ line, cells: split(record) });
  }
  return rows;
}
