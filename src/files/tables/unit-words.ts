// Tells units from other words, in names and in prose. What a unit is worth is for `parseUnit` to say.

import { type Telling, unitWords } from "../../base/unit-grammar.js";

/** One of the grammar's words, perhaps with a `power`, or one of the `others`. */
const anyWord = (telling: Telling, power: string = "", ...others: string[]): RegExp =>
  new RegExp(`^(${[`(${unitWords(telling)})${power}`, ...others].join("|")})$`, "i");

const UNMISTAKABLE = anyWord("plain", "[1-3]?", "dex[1-3]?");
const LENGTH = anyWord("length", "[23]?");
const TIME = anyWord("time", "", "s2");
const DOUBTFUL = anyWord("doubtful");
const AMOUNT = anyWord("amount", "", "1|1e\\+?\\d+|10");
const JOINING = /^(per|square|sq|\/)$/i;
const LONGEST_UNIT = 80;

/** "km s^-1" is made of km, s and 1. */
const factorsOf = (text: string): string[] => text.split(/[\s/^*.:·⁻²³¹{}$\\−-]+/).filter(Boolean);

const isMeasure = (factor: string): boolean =>
  [UNMISTAKABLE, LENGTH, TIME, DOUBTFUL].some((pattern) => pattern.test(factor));

/** Whether it could be a unit, or a word of one. */
export function isUnitLike(text: string): boolean {
  return (
    text.length <= LONGEST_UNIT &&
    factorsOf(text).every(
      (factor) => isMeasure(factor) || AMOUNT.test(factor) || JOINING.test(factor) || /^[23]$/.test(factor),
    )
  );
}

/** Whether it is a unit where one is expected, as in brackets. */
export const isUnit = (text: string): boolean => isUnitLike(text) && factorsOf(text).some(isMeasure);

/** Whether it can be nothing else. */
export function isPlainlyUnit(text: string): boolean {
  if (!isUnitLike(text)) return false;
  const factors = factorsOf(text);
  const has = (pattern: RegExp): boolean => factors.some((factor) => pattern.test(factor));
  return has(UNMISTAKABLE) || (has(LENGTH) && has(TIME) && /\/|per|[-⁻−]/.test(text));
}

/** Whether the word `next` continues a unit, as in "km s^-1", "km / s" and "stars per square degree". */
export function continuesUnit(last: string, next: string): boolean {
  const isJoint = (word: string): boolean => JOINING.test(word.replace(/\.$/, ""));
  return (
    isJoint(last) ||
    isJoint(next) ||
    last.endsWith("/") ||
    next.startsWith("/") ||
    /^[^/]+[-⁻−][1-3¹²³][}$^]*$/.test(next)
  );
}

/** Words joined into units: "pc km s^-1 km s^-1" is three. */
export function joinUnits(words: readonly string[]): string[] {
  const units: string[] = [];
  for (const [index, word] of words.entries()) {
    if (index > 0 && continuesUnit(words[index - 1], word)) units[units.length - 1] += ` ${word}`;
    else units.push(word);
  }
  return units;
}
