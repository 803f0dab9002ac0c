// Columns' names, and the units written in or under them.

import type { StatedUnit } from "../../base/column-facts.js";
import { closeUnits } from "../../base/unit-grammar.js";
import type { Heading } from "./layout.js";
import { isNumber } from "./numbers.js";
import { isPlainlyUnit, isUnit, isUnitLike } from "./unit-words.js";

const ERROR_PREFIX = /^(e_?|err_?|d_?|sig(ma)?_?)(?=.)/;
const ERROR_SUFFIX = /_?(err|error)$/;
/** Written where a unit would be, but none: a dash, an epoch, a frame, or the number of a column or a footnote. */
const NO_UNIT = /^(-*|[JB]?(1950|20[01]\d)(\.0)?|ICRS|FK[45])$/;
/** An abundance ratio, an index and a colour are parts of a name. */
const PART_OF_NAME = /^([A-Zα][a-z]?\/(H|Fe)|alpha\/\w+|[\d.,]*|\w-\w)$/;
const LONGEST_NAME = 300;

export const isBracketed = (text: string): boolean =>
  text.length > 1 && ["[]", "()"].includes(text[0] + text.at(-1));

const withoutBrackets = (unit: string): string => (isBracketed(unit) ? unit.slice(1, -1).trim() : unit);

/** A unit as a format declares it, or nothing if that means none. Brackets stay, since the CDS means a logarithm by them. */
export function declaredUnit(written: string | undefined): string | undefined {
  const unit = (written ?? "").trim().replace(/^"(.+)"$/, "$1");
  return NO_UNIT.test(unit) ? undefined : unit;
}

/** What a header writes for a unit, or nothing if that means none. */
export const unitFrom = (cell: string | undefined): string | undefined =>
  declaredUnit(withoutBrackets(declaredUnit(cell) ?? "").replace(/^in (units of )?/, ""));

/** "R [kpc]" and "R in kpc" are R in kpc, but "e_[Fe/H]" and "E(B-V)" are only names. */
export function splitName(name: string): { bare: string; unit?: string } {
  if (name.length > LONGEST_NAME) return { bare: name };
  const groups = [...name.matchAll(/\[[^[\]]*\]|\([^()]*\)/g)].filter(({ index }) => index > 0);
  const known = groups.findLast(([group]) => isUnit(closeUnits(withoutBrackets(group))));
  for (let open = 1; open < name.length; open++) {
    if (!"[(".includes(name[open])) continue;
    // Brackets within brackets are one unit, and of "σ(R) [km/s]" the first pair is part of the name.
    const isEarlier = groups.some(
      ({ index, 0: group }) => index === open && index + group.length < name.length,
    );
    const written = open === known?.index ? known[0] : isEarlier ? "" : name.slice(open);
    if (!isBracketed(written)) continue;
    const head = name.slice(0, open).replace(/(?<![\s_])[\s_]+$/, "");
    const inner = withoutBrackets(written);
    const isApart = /\s/.test(name.slice(head.length, open));
    if (
      head &&
      (isApart || isUnitLike(closeUnits(inner)) || (written[0] === "[" && !PART_OF_NAME.test(inner)))
    )
      return { bare: head + name.slice(open + written.length), unit: unitFrom(written) };
  }
  for (const { index, 0: gap } of name.matchAll(/ in |, ?| \/ | /g)) {
    const unit = name.slice(index + gap.length);
    if (index > 0 && isPlainlyUnit(closeUnits(unit))) return { bare: name.slice(0, index), unit };
  }
  return { bare: name };
}

export function areUnits(cells: readonly string[]): boolean {
  const filled = cells.filter((cell) => cell !== "");
  const units = filled.filter(
    (cell) => !isNumber(cell) && (isBracketed(cell) || isUnitLike(closeUnits(cell))),
  );
  return 2 * units.length > filled.length && !filled.some((cell) => /^\d*[.,]\d/.test(cell));
}

/** A line of units between spaces cannot show gaps. If it is short, it may leave out the text columns, and the errors too. */
export function alignUnits(
  units: readonly string[],
  names: readonly string[],
  isNumeric: readonly boolean[],
): string[] | undefined {
  if (units.length >= names.length)
    return units.slice(names.length).every((unit) => unit === "") ? units.slice(0, names.length) : undefined;
  const places = new Map(names.map((name, index) => [name, index]));
  const measured = names.map((name) =>
    [ERROR_PREFIX, ERROR_SUFFIX]
      .map((mark) => (mark.test(name) ? places.get(name.replace(mark, "")) : undefined))
      .find((place) => place !== undefined),
  );
  for (const skipsErrors of [false, true]) {
    const owners = names.flatMap((_, i) =>
      isNumeric[i] && !(skipsErrors && measured[i] !== undefined) ? [i] : [],
    );
    if (owners.length !== units.length) continue;
    const owned = new Map(owners.map((owner, index) => [owner, units[index]]));
    return names.map((_, i) => owned.get(i) ?? owned.get(measured[i] ?? -1) ?? "");
  }
  return undefined;
}

/** The heading with a unit that the file states for it. The first that is stated holds, and one that differs is kept beside it. */
export function withUnit<T extends Heading>(heading: T, stated: StatedUnit): T {
  if (heading.unit === undefined) return { ...heading, unit: stated.unit };
  const spelling = (unit: string): string => unit.replace(/\s/g, "");
  return heading.conflictingUnit || spelling(heading.unit) === spelling(stated.unit)
    ? heading
    : { ...heading, conflictingUnit: stated };
}

/** An empty name becomes column1, column2, …, and a repeated one gets _2, _3, …. A unit in a name is taken up. */
export function named<T extends Heading>(headings: readonly T[]): T[] {
  const lastCopy = new Map([["__proto__", 1]]);
  return headings.map((heading, index) => {
    const base = heading.name.replace(/\s+/g, " ") || `column${index + 1}`;
    let name = base;
    while (lastCopy.has(name)) {
      const copy = (lastCopy.get(base) as number) + 1;
      lastCopy.set(base, copy);
      name = `${base}_${copy}`;
    }
    lastCopy.set(name, 1);
    const { unit } = splitName(base);
    return unit === undefined ? { ...heading, name } : withUnit({ ...heading, name }, { unit, text: base });
  });
}
