// Names and units, from the lines above a table's data.

import type { Heading } from "./layout.js";
import { isNumber } from "./numbers.js";
import { type Delimiter, splitter } from "./rows.js";

const UNIT_WORD =
  /^(|-+|[kM]?pc\d?|deg(rees?)?\d?|arc(min|sec)\d?|rad|mas|[kc]?m|kms|s|[GM]?yr|d|h|mag|dex|K|Msun|Lsun|solMass|stars|N|1|2)$/i;
const BRACKETED = /^(\[.*\]|\(.*\))$/;
const ERROR_NAME = /^(e_?|err_?|d_?|sig(ma)?_?)(.+)$|^(.+?)_?(err|error)$/;

const withoutBrackets = (unit: string): string => (BRACKETED.test(unit) ? unit.slice(1, -1).trim() : unit);

/** What a file writes for a unit, or nothing if that means none. */
export function unitFrom(cell: string | undefined): string | undefined {
  const unit = withoutBrackets(cell?.replaceAll('"', "").trim() ?? "");
  return /^-*$/.test(unit) ? undefined : unit;
}

/** "R [kpc]" is R in kpc, but "e_[Fe/H]" and "E(B-V)" are only names. */
export function splitName(name: string): { bare: string; unit?: string } {
  const [, bare, gap, unit] = /^(.*?[^\s_])([\s_]*)(\[.*\]|\(.*\))$/s.exec(name) ?? [];
  return unit && (/\s/.test(gap) || isKnownUnit(withoutBrackets(unit)))
    ? { bare, unit: unitFrom(unit) }
    : { bare: name };
}

const isKnownUnit = (cell: string): boolean =>
  cell.split(/[\s/^*.:⁻²¹-]+/).every((word) => UNIT_WORD.test(word));

export function areUnits(cells: readonly string[]): boolean {
  const filled = cells.filter((cell) => cell !== "");
  const units = filled.filter((cell) => !isNumber(cell) && (BRACKETED.test(cell) || isKnownUnit(cell)));
  return 2 * units.length > filled.length && !filled.some((cell) => /^\d*[.,]\d/.test(cell));
}

/** Words, with anything in brackets kept whole. */
function bracketedWords(line: string): string[] {
  return line.match(/(?:\((?:[^()]|\([^()]*\))*\)|\[[^\]]*\]|\S)+/g) ?? [];
}

/** The ways to cut a header line into cells, the plainest first. */
export function readings(line: string, delimiter: Delimiter): string[][] {
  const words = bracketedWords(line);
  const withUnits = words.reduce<string[]>(
    (names, word) =>
      BRACKETED.test(word) && names.length > 0 ? names.with(-1, `${names.at(-1)} ${word}`) : [...names, word],
    [],
  );
  const plain = splitter(delimiter)(line);
  if (delimiter !== " ") return [plain, withUnits];
  return [splitter(",")(line), withUnits, words, plain, line.trim().split(/\s{2,}|\t/)];
}

/** A line of units between spaces cannot show gaps. If it is short, it may leave out the text columns, and the errors too. */
export function alignUnits(
  units: readonly string[],
  names: readonly string[],
  isNumeric: readonly boolean[],
): string[] | undefined {
  if (units.length === names.length) return [...units];
  const measured = names.map((name) => {
    const match = ERROR_NAME.exec(name);
    return names.indexOf(match?.[3] ?? match?.[4] ?? "");
  });
  for (const skipsErrors of [false, true]) {
    const owners = names.flatMap((_, i) => (isNumeric[i] && !(skipsErrors && measured[i] >= 0) ? [i] : []));
    if (owners.length === units.length)
      return names.map((_, i) => units[owners.indexOf(owners.includes(i) ? i : measured[i])] ?? "");
  }
  return undefined;
}

/** An empty name becomes column1, column2, …, and a repeated one gets _2, _3, …. */
export function headingsFrom(names: readonly string[], units: readonly string[] = []): Heading[] {
  const taken = new Set<string>();
  return names.map((given, index) => {
    const base = given.replace(/\s+/g, " ") || `column${index + 1}`;
    let name = base;
    for (let copy = 2; taken.has(name) || name === "__proto__"; copy++) name = `${base}_${copy}`;
    taken.add(name);
    return { name, unit: unitFrom(units[index]) ?? splitName(base).unit };
  });
}
