// The ways to cut a line of a header into cells, and how much each looks like columns' names.

import { isBracketed, splitName } from "../header.js";
import { MAX_COLUMNS } from "../limits.js";
import { joinUnits } from "../unit-words.js";
import { cellsOf, type Delimiter } from "./cells.js";

const LONGEST_BRACKET = 100;
const LONGEST_HEADER = 50 * MAX_COLUMNS;
const PROSE = /^(in|of|the|are|is|from|and|for|by|with|to|on|an|see)$/i;
const QUANTITY =
  /radi(us|al)|sigma|^sig|err|unc|disp|vel|dens|mass|mag|name|dist|prob|memb|count|value|time|decl|theta|flag|^v[a-z]{1,4}$|^pm/i;

/** Words, with anything in brackets kept whole. */
function bracketedWords(line: string): string[] {
  const closings = new Map<number, number>(),
    openings: number[] = [];
  for (const { index, 0: bracket } of line.matchAll(/[[\]()]/g)) {
    if ("[(".includes(bracket)) openings.push(index);
    else if (index - (openings.at(-1) ?? -Infinity) <= LONGEST_BRACKET)
      closings.set(openings.pop() as number, index);
  }
  const words: string[] = [];
  for (let start = 0, end = 0; start < line.length; start = ++end) {
    while (end < line.length && !/\s/.test(line[end])) end = (closings.get(end) ?? end) + 1;
    if (end > start) words.push(line.slice(start, end));
  }
  return words;
}

/** The plainest first. */
export function readings(line: string, delimiter: string): string[][] {
  if (line.length > LONGEST_HEADER) return [cellsOf(line, delimiter as Delimiter)];
  const words = bracketedWords(line);
  const withUnits: string[] = [];
  for (const word of words) {
    if (isBracketed(word) && withUnits.length > 0) withUnits[withUnits.length - 1] += ` ${word}`;
    else withUnits.push(word);
  }
  const plain = cellsOf(line, delimiter as Delimiter),
    listed = cellsOf(line, ",");
  if (delimiter !== " ") return [plain, withUnits, words, listed, joinUnits(words)];
  // Quotes round a name are no part of it.
  const spaced = line.includes('"') ? [plain, withUnits, words] : [withUnits, words, plain];
  return [listed, ...spaced, line.trim().split(/\s{2,}|\t/), joinUnits(words)];
}

/** Whether the words of a line make a sentence, as "radii in pc" does, and not a list of names. */
export const isProse = (cells: readonly string[]): boolean =>
  cells.slice(1, -1).some((cell) => PROSE.test(cell) && cell === cell.toLowerCase());

/** From 0 for plain words, through 1 for symbols and the usual quantities, to 2 for names with units. */
export function likenessToNames(cells: readonly string[]): number {
  const worth = (cell: string): number => {
    if (cell.length > 80) return 0;
    if (splitName(cell).unit !== undefined) return 2;
    return Number(
      QUANTITY.test(cell) || (!cell.includes(" ") && (cell.length <= 3 || /[_<]|^[a-z]+[A-Z]/.test(cell))),
    );
  };
  const filled = cells.filter((cell) => cell !== "");
  return filled.reduce((sum, cell) => sum + worth(cell), 0) / Math.max(1, filled.length);
}
