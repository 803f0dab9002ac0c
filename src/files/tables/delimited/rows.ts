// Tells rows from comments, and finds what parts their cells.

import type { Comment } from "../../../base/column-facts.js";
import { placeIn, type Row } from "../layout.js";
import { checkCells, checkSize } from "../limits.js";
import { isNumber } from "../numbers.js";
import { cellsOf, closingQuote, cut, type Delimiter, DELIMITERS } from "./cells.js";

const SAMPLE_LINES = 200;
const LONGEST_CELL_IN_LINES = 100;

/** #N/A and #DIV/0! are a spreadsheet's cells, not comments. A spreadsheet also quotes a comment that holds its delimiter. */
export const isComment = (line: string): boolean =>
  /^\s*(#(?!N\/A|[A-Z/0]+[!?]|#+[,;\t])|[%!]+(\s|$)|"# )/.test(line);

/** Without its mark, and without the quotes and delimiters that a spreadsheet puts round it. */
function commentText(line: string): string {
  let end = line.length;
  while (end > 0 && /[\s,;]/.test(line[end - 1])) end--;
  const text = line.slice(0, end).trimStart();
  return (/^"#.*"$/s.test(text) ? text.slice(1, -1) : text).replace(/^"?[#%!]+\s*/, "");
}

export const isBlank = (line: string): boolean =>
  /^[\s,;|"]*$/.test(line) && !line.replaceAll('""', "").includes('"');

/** A line of dashes, as under a header, or the fence round a table that was copied from Markdown. */
export const isRule = (line: string): boolean =>
  line.startsWith("```") ||
  (/^[-=+|:;,\s]+$/.test(line) && /----|===|^---.---|^\|[ :]?-{2,}:? ?\|[ :]?-{3}|:--|--:/.test(line));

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

export const isContent = (line: string): boolean => !isBlank(line) && !isComment(line) && !isRule(line);

/** The first delimiter that cuts at least half of the lines into equally many cells. */
export function findDelimiter(lines: readonly string[]): Delimiter {
  const sample: string[] = [];
  for (let i = 0, size = 0; i < lines.length && sample.length < SAMPLE_LINES && size < 1e6; i++) {
    if (!isContent(lines[i])) continue;
    sample.push(lines[i].slice(0, 3e5));
    size += lines[i].length;
  }
  const words = sample.map((line) => cellsOf(line, " "));
  const isHalf = (count: number): boolean => 2 * count >= sample.length;
  // Numbers in aligned columns, perhaps with decimal commas or tabs between.
  const areAligned = isHalf(words.filter((row) => row.length > 1 && row.every(isNumber)).length);
  const fits = (delimiter: Delimiter): boolean => {
    const rows = sample.map((line) => cellsOf(line, delimiter));
    const widths = rows.map((row) => row.length).filter((width) => width > 1);
    // Under a long title, or over long notes, a short table has less than half of the lines.
    const numeric = rows.filter((row) => row.length > 1 && row.some(isNumber));
    if (delimiter === "\t" && !areAligned && numeric.length > 1 && !isHalf(widths.length))
      return (
        commonest(numeric.map((row) => row.length)).count === numeric.length &&
        !words.some((row, i) => rows[i].length === 1 && 2 * row.filter(isNumber).length > row.length)
      );
    if (!isHalf(widths.length)) return false;
    if (!areAligned) return isHalf(commonest(widths).count) || isHalf(widths.length / 2);
    const holdsTwoNumbers = rows.some((row) => row.some((cell) => /^[+-]?\d*[.,]\d\S* +[+-]?\d/.test(cell)));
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

/** Tabs that align columns come in runs. The lines then differ in width, and agree once each run is one tab. */
export function withoutAligningTabs(lines: readonly string[]): readonly string[] {
  if (!lines.some((line) => line.includes("\t\t"))) return lines;
  const rows = lines.filter((line) => line.includes("\t") && isContent(line));
  const agree = (count: (line: string) => number): boolean => {
    const first = count(rows[0] ?? "");
    return rows.every((line) => count(line) === first);
  };
  const isAligned =
    !agree((line) => line.split("\t").length) && agree((line) => line.trimEnd().split(/\t+/).length);
  return isAligned ? lines.map((line) => line.trimEnd().replace(/\t+/g, "\t")) : lines;
}

/** A row that is cut into cells only if they are asked for. */
class PlainRow implements Row {
  private own?: string[];

  constructor(
    readonly line: number,
    readonly plainText: string,
    private readonly cut: (text: string) => string[],
  ) {}

  get cells(): string[] {
    return (this.own ??= this.cut(this.plainText));
  }
}

/** Tells the lines in which every delimiter parts two cells, and any quotes stand round a whole cell. */
function plainnessTest(delimiter: Delimiter): (line: string) => boolean {
  if (delimiter === " ") return (line) => !/[^ !$-~]/.test(line);
  const quoted = new RegExp(`(?<![^${delimiter}])"[^"${delimiter}]*"(?![^${delimiter}])`, "g");
  return (line) => !line.includes('"') || !line.replace(quoted, "").includes('"');
}

/**
 * The rows and the comments, from line `first` on (counted from 0). A quoted cell may span lines. In a file that a
 * person may have typed, rules and rows of empty cells are passed over, and a lone quote between spaces is an arcsecond.
 */
export function rowsOf(
  file: string,
  lines: readonly string[],
  delimiter: Delimiter,
  { first = 0, isStrict = false }: { first?: number; isStrict?: boolean } = {},
): { rows: Row[]; comments: Comment[] } {
  const rows: Row[] = [],
    comments: Comment[] = [];
  let size = 0;
  const counted = (cells: string[]): string[] => {
    checkSize(file, 1, cells.length - 1);
    checkCells(file, (size += cells.length));
    return cells;
  };
  const isPlain = plainnessTest(delimiter),
    cutPlain = (text: string): string[] => counted(cellsOf(text, delimiter));
  for (let i = first; i < lines.length; i++) {
    const line = i + 1;
    if (isStrict ? lines[i].trim() === "" || lines[i].startsWith("#") : !isContent(lines[i])) {
      if (isComment(lines[i])) comments.push({ line, text: commentText(lines[i]) });
      continue;
    }
    if (isPlain(lines[i])) {
      rows.push(new PlainRow(line, lines[i], cutPlain));
      continue;
    }
    let record = cut(lines[i], delimiter, delimiter === " " && !isStrict);
    if (record.unclosed && (isStrict || delimiter !== " ")) {
      for (let isOpen = true; isOpen;) {
        if (++i === lines.length || i - line > LONGEST_CELL_IN_LINES)
          throw new RangeError(
            `${placeIn(file, line, record.unclosed as number)}: a quote opens here and never closes. Close or remove it.`,
          );
        isOpen =
          closingQuote(lines[i], 0, false) < 0 ||
          cut(`"\n${lines[i]}`, delimiter, false).unclosed !== undefined;
      }
      record = cut(lines.slice(line - 1, i + 1).join("\n"), delimiter, false);
    }
    if (record.remark) comments.push({ line, text: record.remark });
    rows.push({ line, cells: counted(record.cells) });
  }
  return { rows, comments };
}
