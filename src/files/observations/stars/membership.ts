// Which rows of a star catalogue are members.

import { extent } from "../../../base/numerics/grids.js";
import { listed, show } from "../../../base/options.js";
import { isMissing, parseNumber } from "../../tables/numbers.js";
import { legend } from "../columns/comments.js";
import { chooseColumn } from "../columns/find-columns.js";
import type { GapRules } from "../columns/gaps.js";
import { type Column, listColumns, type Reading } from "../reading.js";

const YES = /^(m|mem|memb|member|y|yes|t|true)$/i;
const NO = /^(nm|non[- _]?mem(b|ber)?|not[- _]?(a )?member|n|no|f|false|field|foreground|fg|mw)$/i;
/** Cells that speak of membership whatever their column is called. */
const TELLING = /^(nm|mem|member|non[- _]?member|foreground|mw|contaminant|interloper)$/i;
/** Remarks such as "probable nonmember", and classes that set stars apart from a galaxy's own. */
const SUGGESTIVE =
  /\b(non[- _]?members?|not a member|foreground|contaminant|interloper)\b|^(halo|disk|disc|milky way)$/i;

const MEMBERSHIP =
  /^(p|pr|prob|is|f|flag|[a-z]*(?=memb))?(mem(?!o)|mmb|mbr)|^(p|prob)?mm$|mem(flag|prob|p)?$|^(p|prob)(sat|dsph|dwarf|gal)$|^logodds$/;
const NON_MEMBERSHIP =
  /^(is|p|prob|flag)?((non|not)mem(b|ber)?|foreground|contam(inant)?|interloper)(flag|prob)?$|^(is|p|prob)(mw|fg|bg|field|background)$/;
const PROBABILITY = /^(p|pr|prob|probability)$/;
/** The distance modulus, a number of members, or their names. */
const NO_MEMBERSHIP = /^\(?m ?- ?M|^[nN](um|umber)?(_?of)?[_ ]?[mM]em|(id|ID|[nN]ame)$/;
const PHOSPHORUS = /^p(fe|h)$/;
/** Of these, only the user knows whether they mark members, and which way round. */
const VAGUE =
  /^(m|pm|(is)?(good|bad|use|used|keep|sel|select|selected|accept|accepted|reject|rejected|outlier|in|(in|ex)cluded?|clipped|valid|clean)(star|flag)?|flag|fg|mw|cont(amination)?|belongs?|mship|assoc(iated)?|likelihood|[a-z]*sample|mask|w|weight|class|status|\w+pr(ob)?|prob\w+|p(?!m|ar|lx|ha|er|bin|var|a$)[a-z]{1,8}|i[ns](dwarf|gal(axy)?|sat|dsph|cluster|system|sample))$/;
/** Of those, the ones that mark the stars to leave out. */
const REJECTION = /^(is)?(bad|reject|outlier|exclude|clipped)|^(fg|mw|cont(amination)?)$/;
/** The CDS's columns of notes, flags and errors on another column. */
const ABOUT_ANOTHER = /^[eEfnrlquo]_(.+)$|^(.+?)_?(err|error|ref|note|ERR|ERROR|Err|Error)$/;

export interface MembershipRules extends GapRules {
  /** null if membership is to be fitted. */
  readonly membership?: string | false | null;
  readonly minimumMembership: number;
  readonly memberFlags?: readonly (string | number | boolean)[];
}

const cellText = (column: Column, row: number): string => String(column.at(row) ?? "").trim();

const distinctCells = (column: Column): string[] =>
  [...new Set(column.reading.rows.map((row) => cellText(column, row)))].filter((cell) => !isMissing(cell));

const isFlagOrProbability = (cell: string): boolean =>
  YES.test(cell) || NO.test(cell) || (Number(cell) >= 0 && Number(cell) <= 1);

/** 0 if a column is surely about membership, 1 if it serves for want of a surer one, and 2 if the user must say. */
function rank(column: Column): number {
  const { name, description } = column,
    { plain } = column.parts,
    about = ABOUT_ANOTHER.exec(name);
  if (about && column.reading.column(about[1] ?? about[2])) return Infinity;
  if (NON_MEMBERSHIP.test(plain)) return 2;
  if (NO_MEMBERSHIP.test(name) || PHOSPHORUS.test(plain)) return Infinity;
  if (
    MEMBERSHIP.test(plain) ||
    /^P\(M\)$/i.test(name) ||
    /code\.member|CODE_MEMB/i.test(column.facts.ucd ?? "")
  )
    return 0;
  const isDescribed = /\bmember/i.test(description);
  const isText = !ArrayBuffer.isView(column.cells) && typeof column.at(0) !== "number";
  const isInLegend = /\bmember/i.test(legend(column));
  if (!isDescribed && !isInLegend && !isText && !PROBABILITY.test(plain) && !VAGUE.test(plain))
    return Infinity;
  const cells = distinctCells(column);
  const fits = cells.length > 0 && cells.every(isFlagOrProbability);
  if (cells.some((cell) => TELLING.test(cell))) return fits && cells.some((cell) => YES.test(cell)) ? 1 : 2;
  if (cells.some((cell) => SUGGESTIVE.test(cell))) return 2;
  if (isDescribed)
    return fits && /^(\w+ ){0,3}member/i.test(description)
      ? 1
      : fits || /membership/i.test(description)
        ? 2
        : Infinity;
  if (PROBABILITY.test(plain)) return fits || plain !== "p" ? 1 : 2;
  return (isInLegend || VAGUE.test(plain)) && fits && cells.length > 1 ? 2 : Infinity;
}

/** The columns that are plainly about membership, and by which some row is no likely member. */
export const columnsWithNonMembers = (reading: Reading): Column[] =>
  reading.columns.filter(
    (column) => rank(column) < 2 && distinctCells(column).some((cell) => NO.test(cell) || Number(cell) < 0.5),
  );

/** Whether a flag is set in this row. */
export const isFlagged = (column: Column, row: number): boolean =>
  YES.test(cellText(column, row)) || Number(cellText(column, row)) === 1;

function findMembership(reading: Reading, named: string | undefined): Column | undefined {
  if (named !== undefined) return chooseColumn(reading, "membership", named);
  const ranks = new Map(reading.columns.map((column) => [column, rank(column)]));
  const candidates = reading.columns.filter((column) => ranks.get(column) !== Infinity);
  if (candidates.length === 0) return undefined;
  const best = Math.min(...candidates.map((column) => ranks.get(column) as number));
  const found = candidates.filter((column) => ranks.get(column) === best);
  if (best === 2) {
    const { option } = reading;
    reading.fail(
      `${listColumns(found)} of ${reading.source} may say which stars are members. If so, give ${option("membership", found[0].name)}, and the values that mark a member with ${option("memberFlags")}. To count every star, give ${option("membership", false)}.`,
    );
  }
  return chooseColumn(reading, "membership", undefined, {
    found,
    passedOver: candidates.filter((column) => !found.includes(column)),
  });
}

/** How a column's numbers become the probability of membership, and the words for that. */
function probabilityScale(column: Column): { of: (value: number) => number; remarks: string[] } {
  const { plain, scale } = column.parts;
  if (/logodds|logit/.test(plain) || /log.odds/i.test(column.description))
    return { of: (value) => 1 / (1 + Math.exp(-value)), remarks: ["the natural logarithm of the odds"] };
  if (scale === "log10" || scale === "ln")
    return { of: (value) => (scale === "ln" ? Math.E : 10) ** value, remarks: ["a logarithm"] };
  // One large value may be a placeholder, and small whole numbers are codes.
  const large = new Set(column.peek().filter((value) => value > 1));
  const highest = extent([...large])[1];
  const isPercent =
    /^(%|percent|pct)$/i.test(column.unit ?? "") ||
    ((large.size > 1 || large.has(100)) && highest >= 50 && highest <= 100 && /^p|prob/.test(plain));
  return isPercent
    ? { of: (value) => value / 100, remarks: ["in per cent"] }
    : { of: (value) => value, remarks: [] };
}

function flaggedRows(column: Column, flags: readonly (string | number | boolean)[]): number[] {
  const { reading } = column;
  const key = (cell: string): string | number => parseNumber(cell, ".") ?? cell.toLowerCase();
  const wanted = new Set(flags.map((flag) => key(String(flag))));
  reading.choose("membership", column, [`members have ${listed(flags)}`]);
  return reading.keep(reading.rows, (row) => wanted.has(key(cellText(column, row))), "not members");
}

/** With each row's probability, if the column holds more than flags. */
export function memberRows(
  reading: Reading,
  rules: MembershipRules,
): { rows: number[]; chances?: readonly number[] } {
  const { membership, minimumMembership, memberFlags, skipMissing, placeholders } = rules,
    { option } = reading;
  if (membership === null) {
    reading.note("Membership is fitted, so no column of it is read.");
    return { rows: reading.rows };
  }
  const column = membership === false ? undefined : findMembership(reading, membership);
  if (column === undefined) {
    if (memberFlags)
      reading.fail(`${option("memberFlags")} needs a column. Name one with ${option("membership")}.`);
    reading.note(
      `Every star counts as a member, ${membership === false ? "as asked" : "since no column gives membership"}.`,
    );
    return { rows: reading.rows };
  }
  if (memberFlags) return { rows: flaggedRows(column, memberFlags) };
  const askForFlags = (row: number | undefined, problem: string): never =>
    column.refuse(
      `${problem} The column holds ${listed(distinctCells(column).slice(0, 12))}. List the values that mark a member with ${option("memberFlags")}, or count every star with ${option("membership", false)}.`,
      row,
    );
  if (/\b0 ?[=:] ?(a |confirmed |probable )?member/i.test(column.description))
    askForFlags(undefined, "by its description, 0 marks a member.");

  const scale = probabilityScale(column);
  const isReversed = NON_MEMBERSHIP.test(column.parts.plain) || REJECTION.test(column.parts.plain);
  const chances = reading.rows.map((row) => {
    const cell = cellText(column, row);
    if (isMissing(cell) || placeholders?.includes(Number(cell))) return NaN;
    const chance = YES.test(cell) ? 1 : NO.test(cell) ? 0 : scale.of(parseNumber(cell, ".") ?? NaN);
    if (chance >= 0 && chance <= 1) return isReversed ? 1 - chance : chance;
    const mark = Number.isNaN(Number(cell))
      ? ""
      : ` If it stands for no value, give ${option("placeholders", [Number(cell)])}.`;
    return askForFlags(
      row,
      `${show(cell)} is neither a probability from 0 to 1 nor a flag such as M or NM.${mark}`,
    );
  });
  const blank = skipMissing
    ? -1
    : chances.findIndex((chance, row) => Number.isNaN(chance) && isMissing(cellText(column, row)));
  if (blank >= 0)
    column.refuse(
      `the membership is missing. Fill it in, or leave such rows out with ${option("skipMissing", true)}.`,
      blank,
    );
  const isGraded = chances.some((chance) => chance > 0 && chance < 1);
  const remarks = [
    ...scale.remarks,
    ...(isReversed ? ["it marks non-members"] : []),
    isGraded ? `members have a probability of at least ${minimumMembership}` : "a flag",
  ];
  reading.choose("membership", column, remarks);
  const known = reading.keep(
    reading.rows,
    (row) => !Number.isNaN(chances[row]),
    `no value in ${column.quoted}`,
  );
  // A float32 holds 0.9 as 0.89999998, and a flag for "no" is not a probability that a threshold of 0 lets in.
  const rows = reading.keep(
    known,
    (row) => chances[row] >= minimumMembership - 1e-7 && (isReversed || !NO.test(cellText(column, row))),
    "not members",
  );
  return { rows, chances: isGraded ? chances : undefined };
}
