// Gives columns the units that a file states in its comments and descriptions, and lists those that fit no column.

import type { Comment, StatedUnit } from "../../base/column-facts.js";
import { warn } from "../../base/warnings.js";
import { readings } from "./delimited/readings.js";
import { alignUnits, areUnits, splitName, unitFrom, withUnit } from "./header.js";
import type { Layout, RawColumn } from "./layout.js";
import { isNumber } from "./numbers.js";
import { type ColumnFinder, mentionsIn } from "./unit-mentions.js";
import { isPlainlyUnit } from "./unit-words.js";

const MOST_CHARACTERS = 1_000_000;
/** "Column 2: …", "(2) …" or "2. …". */
const NUMBERED = /^(col(?:umn)?\.? ?#? ?)?[([]?(\d{1,4})[)\]]?(?:\s*[:.=–-])?\s*(?=[\p{L}_<])/iu;
const NEXT_NUMBERED = /(?<=\s)(?=\(\d{1,4}\) |col(?:umn)?\.? ?\d)|(?<=[,;] )(?=\d{1,4}[:=)])/i;

/** By its name or that without the unit; and in any case, unless it is so short that R and r may differ. */
function finderOf(columns: readonly RawColumn[]): ColumnFinder {
  const places = new Map<string, number>();
  const spellings = [
    (name: string): string => (name.length > 2 ? splitName(name).bare.toLowerCase() : name),
    (name: string): string => splitName(name).bare,
    (name: string): string => name,
  ];
  for (const spell of spellings)
    for (const [index, { name }] of columns.entries()) places.set(spell(name), index);
  return (word) => places.get(word) ?? (word.length > 2 ? places.get(word.toLowerCase()) : undefined);
}

/** The unit in text that is all about one column, if it has just one. */
function unitOfDescription(description: string): string | undefined {
  const subject = "\0";
  const mentions = mentionsIn(`${subject} : ${description.replace(/[,;]|\band\b/g, " ")}`, (word) =>
    word === subject ? 0 : undefined,
  );
  return mentions.length === 1 ? mentions[0].unit : undefined;
}

/** The comments that describe a column by its number. A list that does not say "column" must number them all. */
function numberedIn(comments: readonly Comment[], width: number): Map<Comment, [number, string][]> {
  const entries = comments.flatMap((comment) =>
    comment.text.split(NEXT_NUMBERED, width + 1).flatMap((part) => {
      const [opening, word, number] = NUMBERED.exec(part) ?? [];
      const column = Number(number) - 1;
      const text = part.slice(opening?.length).trim().replace(/[,;]$/, "");
      return column >= 0 && column < width ? [{ comment, column, text, isSure: Boolean(word) }] : [];
    }),
  );
  const unsure = entries.filter(({ isSure }) => !isSure);
  const isWhole = unsure.length === width && unsure.every(({ column }, index) => column === index);
  const found = new Map<Comment, [number, string][]>();
  for (const { comment, column, text, isSure } of entries) {
    if (!isSure && !isWhole) continue;
    if (!found.has(comment)) found.set(comment, []);
    found.get(comment)?.push([column, text]);
  }
  return found;
}

/** A unit for each column, if the comment is a line of units. */
function lineOfUnits(
  text: string,
  { columns, delimiter }: Layout,
  isNumeric: boolean[],
): string[] | undefined {
  // Each column needs a character, so most comments of a wide table need no more look than this.
  if (2 * text.length < isNumeric.filter(Boolean).length) return undefined;
  const names = columns.map(({ name }) => name);
  const list = text.replace(/^(units?( are)?|in)\b\s*[:=]?/i, "").trim();
  const bare = /^[[(][^[\]()]*,[^[\]()]*[)\]]$/.test(list) ? list.slice(1, -1) : list;
  return readings(bare, delimiter ?? " ")
    .filter((cells) => areUnits(cells) && cells.some((cell) => isPlainlyUnit(unitFrom(cell) ?? "")))
    .map((cells) => alignUnits(cells, names, isNumeric))
    .find(Boolean);
}

/** Comments that may hold a unit. Rows that were commented out can be many, and have no words. */
function worded(file: string, comments: readonly Comment[]): Comment[] {
  let size = 0;
  const all = comments.filter(({ text }) => /[a-z]{2}|[[(]|\/s/i.test(text));
  const first = all.filter(({ text }) => (size += text.length + 20) <= MOST_CHARACTERS);
  if (first.length < all.length)
    warn(
      "incompleteFile",
      `${file} has over a megabyte of comments. Units that are stated after that are not seen.`,
    );
  return first;
}

/** The first word of each description, if all are written as "name [unit]", "name: meaning" or "name   meaning". */
function namesInDescriptions(columns: readonly RawColumn[]): string[] | undefined {
  const names = columns.map(
    ({ description = "" }) => /^[^\s[(:,]+(?=$|[:,\t]| {2}| ?[[(]| in | [-=] )/.exec(description)?.[0],
  );
  return names.every((name) => name !== undefined) ? names : undefined;
}

export function withStatedUnits(file: string, layout: Layout): Layout & { unplacedUnits: StatedUnit[] } {
  const columns = [...layout.columns];
  const comments = worded(file, layout.comments);
  const unplacedUnits: StatedUnit[] = [];
  const state = (index: number, unit: string | undefined, comment: Comment): void => {
    if (unit !== undefined) columns[index] = withUnit(columns[index], { ...comment, unit });
  };

  const numbered = numberedIn(comments, columns.length);
  const find = finderOf(columns);
  const isNumeric = columns.map(({ cells, type }) =>
    type ? type === "number" : [...cells.slice(0, 20)].some((cell) => isNumber(String(cell))),
  );
  for (const comment of comments) {
    const entries = numbered.get(comment);
    const units = entries ? undefined : lineOfUnits(comment.text, layout, isNumeric);
    for (const [index, cell] of units?.entries() ?? []) state(index, unitFrom(cell), comment);
    if (units) continue;
    const placed = new Set<string | undefined>();
    for (const [index, description] of entries ?? []) {
      const unit = unitOfDescription(description) ?? /\[([a-z][^[\]]*)\]$/.exec(description)?.[1];
      columns[index] = { description, ...columns[index] };
      state(index, unit, comment);
      placed.add(unit?.replace(/^log\((.*)\)$/, "$1"));
    }
    for (const { unit, columns: subjects } of mentionsIn(comment.text, entries ? () => undefined : find)) {
      for (const index of subjects) state(index, unit, comment);
      if (subjects.length === 0 && !placed.has(unit)) unplacedUnits.push({ ...comment, unit });
    }
  }
  for (const [index, { unit, description = "" }] of layout.columns.entries())
    if (unit === undefined && isNumeric[index])
      state(index, unitOfDescription(description.slice(0, 500)), { text: description });

  const names = layout.naming === "none" ? namesInDescriptions(columns) : undefined;
  if (!names || new Set([...names, "__proto__"]).size <= names.length)
    return { ...layout, columns, unplacedUnits };
  const renamed = columns.map((column, index) => ({ ...column, name: names[index] }));
  return { ...layout, columns: renamed, naming: "stated", unplacedUnits };
}
