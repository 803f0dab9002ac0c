// Finds the units in a line of prose, and the columns that it gives them to.

import { closeUnits } from "../../base/unit-grammar.js";
import { unitFrom } from "./header.js";
import { isNumber } from "./numbers.js";
import { continuesUnit, isPlainlyUnit, isUnit, isUnitLike, joinUnits } from "./unit-words.js";

export interface Mention {
  readonly unit: string;
  /** The columns that the line names for it, counted from 0. */
  readonly columns: readonly number[];
}

/** The place of the column that a word names. */
export type ColumnFinder = (word: string) => number | undefined;

/** Words, marks, and what stands in brackets, which may hold one more pair. */
const TOKEN = /\[[^[\]]{0,80}\]|\((?:[^()]|\([^()]{0,40}\)){0,80}\)|[,;:=]|[^\s[(,;:=]+/g;
const NEW_CLAUSE = /^([,;&]|and|with|while|where|but)$/i;
const FILLER = /^(the|all|both|units?|of|for|columns?|[:*-])$/i;
const VERB = /^([:=–—-]|--|->|is|are|in|has|have|given|measured|expressed)$/i;
const LOGARITHM = /^(log(_?10)?|lg|ln|logarithm(ic)?)(?![a-z])/i;
const VALUE = String.raw`[~≈+−-]?\.?\d[\d.]{0,20}(?:e[+-]?\d{1,3})?`;
/** A value, perhaps with its error, or a pair of coordinates, that ends its clause: "is 11.3 ± 0.2". */
const STATED_VALUE = new RegExp(
  String.raw`^(?:(?:is|was|are|[:=~≈]) (?:about )?\(?)?${VALUE}(?: ?(?:±|\+\/?-|,)? ?${VALUE})?\)?(?:$| [;(]| (?:, |and |from )(?![\d.]))`,
  "i",
);
/** The extent of the table's own bins is likely to be given in its own unit. */
const OWN_EXTENT = /^(bins?|binning|rings?|annul(us|i)|edges?|range|steps?|radii|units?)$/i;
const CONVERTED = /^(conver(ted|sion)|transformed|rescaled)$/i;

const isGroup = (token: string): boolean => /^[[(]/.test(token);

/** Without the quotes and braces of JSON and of FITS cards, and with (km/s)^2 as one word. */
const asProse = (text: string): string =>
  closeUnits(text)
    .replace(/(?<=^|[\s:={[(,])(["'])(\w[^"']{0,40})\1/g, "$2")
    .replace(/^\{(.*)\}$/s, "$1")
    .replace(/\(([kc]?m)(?:\/s| s\^?-1)\)(?:\^2|\*\*2|²|2)/g, "$12/s2");

function tokensOf(text: string, find: ColumnFinder): string[] {
  return (asProse(text).match(TOKEN) ?? []).flatMap((token) => {
    if (isGroup(token)) {
      // A remark in brackets is more prose: "(all in km/s)".
      const inner = token.slice(1, -1);
      if (!/^in | in |[,;:=]|\d .*[a-z]{2}/.test(inner) || isUnit(inner)) return [token];
      const words: string[] = inner.match(TOKEN) ?? [];
      return find(words[0] ?? "") === undefined ? words : [";", ...words];
    }
    if (token.length > 1 && token.endsWith(".") && !/^sq\.$/i.test(token)) return [token.slice(0, -1), ";"];
    // R/pc and R_pc.
    const cut = isUnitLike(token) ? -1 : token.includes("/") ? token.indexOf("/") : token.lastIndexOf("_");
    if (cut > 0 && isPlainlyUnit(token)) return [token];
    const ending = token.slice(cut + 1);
    return cut > 0 && isPlainlyUnit(ending) ? [token.slice(0, cut), "in", ending] : [token];
  });
}

/** The columns that a clause is about, and whether it plainly goes on to describe them. */
function subjectOf(words: readonly string[], find: ColumnFinder): { columns: number[]; isPlain: boolean } {
  const clauses: string[][] = [[]];
  for (const word of words) {
    const clause = clauses.at(-1) as string[];
    // A colon after anything but a column's name ends a heading: "Sculptor: R in pc".
    if (NEW_CLAUSE.test(word) || (word === ":" && find(clause[0] ?? "") === undefined)) clauses.push([]);
    else if (clause.length > 0 || !FILLER.test(word) || find(word) !== undefined) clause.push(word);
  }
  // "R: the radius, in pc".
  if (clauses.length > 1 && (clauses.at(-1) as string[]).every((word) => VERB.test(word))) clauses.pop();
  const [first = "", ...rest] = clauses.pop() as string[];
  const last = find(first);
  if (last === undefined) return { columns: [], isPlain: false };
  const columns = [last];
  // "sigma and err in km/s".
  for (const clause of clauses.reverse()) {
    if (clause.length === 0) continue;
    const column = clause.length === 1 ? find(clause[0]) : undefined;
    if (column === undefined) break;
    columns.push(column);
  }
  return { columns, isPlain: rest.length === 0 || VERB.test(rest[0]) };
}

/** The unit that starts at `start`, if one does, and where it ends. */
function unitAt(
  tokens: readonly string[],
  start: number,
  find: ColumnFinder,
): { words: string[]; end: number } | undefined {
  const [token, before = ""] = [tokens[start], tokens[start - 1]];
  if (isGroup(token)) {
    const inner = unitFrom(token) ?? "";
    // Square brackets after a column's name hold its unit, even one that is not known here.
    const isOwn = token[0] === "[" && find(before) !== undefined && /^[a-z]{2}/.test(inner);
    return isUnit(inner) || isOwn ? { words: [inner], end: start + 1 } : undefined;
  }
  const followsUnitsOf = /^in units? of$/i.test(tokens.slice(Math.max(0, start - 3), start).join(" "));
  const isExpected =
    followsUnitsOf ||
    /^(in|units?)$/i.test(before) ||
    /^units? [:=]$/i.test(`${tokens[start - 2]} ${before}`);
  let end = start;
  if (followsUnitsOf) {
    while (end < tokens.length && end < start + 6 && !NEW_CLAUSE.test(tokens[end])) end++;
    return end > start ? { words: [tokens.slice(start, end).join(" ")], end } : undefined;
  }
  // "in 100 pc" is a unit, but "in 100 pc bins" is a value.
  const hasFactor = isExpected && /^\d/.test(token) && isNumber(token.replace("^", "e"));
  if (hasFactor) end++;
  while (
    end < tokens.length &&
    end < start + 12 &&
    !/^[,;:=[(]/.test(tokens[end]) &&
    isUnitLike(tokens[end])
  ) {
    const isName = find(tokens[end]) !== undefined && !isPlainlyUnit(tokens[end]);
    if (isName && (end > start ? !continuesUnit(tokens[end - 1], tokens[end]) : !isExpected)) break;
    end++;
  }
  while (end > start && !isUnit(tokens[end - 1])) end--;
  const words = tokens.slice(start, end);
  const unit = words.slice(Number(hasFactor)).join(" ");
  if (/^[-.:*\\]+$/.test(token) || !(isExpected ? isUnit(unit) : isPlainlyUnit(unit))) return undefined;
  const isValue = hasFactor
    ? !NEW_CLAUSE.test(tokens[end] ?? ";")
    : /^[~<>≈±+-]?\.?\d/.test(before) || /^\d+$/.test(token);
  return { words: isValue ? [] : words, end };
}

/** Whether a unit is that of one number ("r_h in arcmin is 11"), or one that was given up ("converted from arcmin"). */
function isAside(clause: readonly string[], following: readonly string[]): boolean {
  const words = clause.slice(clause.findLastIndex((word) => NEW_CLAUSE.test(word)) + 1);
  if (/^from$/i.test(words.at(-1) ?? "") && words.some((word) => CONVERTED.test(word))) return true;
  return STATED_VALUE.test(following.join(" ")) && !words.some((word) => OWN_EXTENT.test(word));
}

/** The unit of a value, as in "D = 86 kpc", is not among them. */
export function mentionsIn(text: string, find: ColumnFinder): Mention[] {
  const tokens = tokensOf(text, find);
  const mentions: Mention[] = [];
  let from = 0;
  for (let start = 0; start < tokens.length; start++) {
    const found = unitAt(tokens, start, find);
    if (!found) continue;
    const clause = tokens.slice(from, start);
    const { columns, isPlain } = subjectOf(clause, find);
    // "R   projected radius [pc]" is a line of a legend.
    const isLegend = from === 0 && found.end === tokens.length && /^\S+(\t| {2})/.test(text);
    const isPlaced = columns.length > 0 && (isPlain || isLegend);
    if (!isPlaced && isAside(clause, tokens.slice(found.end, found.end + 8))) found.words = [];
    const isLogarithm = clause.some((word) => LOGARITHM.test(word) && find(word) === undefined);
    const units = isPlaced || found.words.length === 0 ? [found.words.join(" ")] : joinUnits(found.words);
    for (const unit of units.filter(isPlaced ? Boolean : (each) => found.words.length === 1 || isUnit(each)))
      mentions.push({
        unit: isLogarithm && isPlaced ? `log(${unit})` : unit,
        columns: isPlaced ? columns : [],
      });
    from = found.end;
    start = found.end - 1;
  }
  return mentions;
}
