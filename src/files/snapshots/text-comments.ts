// The time and the units that the comments above a text table's rows may give.

import { show } from "../../base/options.js";
import type { Layout } from "./layout.js";
import { knownWorth, QUANTITIES, type Quantity } from "./unit-names.js";

const LONGEST_COMMENT = 500;
const TIME = /^(?:t|time) ?(?:[[(](\w+)[\])])? ?[=:] ?([-+]?(?:\d+(?:\.\d*)?|\.\d+)(?:e[-+]?\d+)?) ?(.*)$/i;
const UNITS = /^(?:all )?units?(?: are\b:?| ?[=:]) ?(.*)$/i;
const LABEL =
  /^(?:length|position|distance|coordinate|velocit(?:y|ie)|mass(?:e)?|time)s?(?: units?)?(?: are)?(?: in | ?[=:] ?)/i;

const bare = (unit: string): string => unit.replace(/^[[(](.*)[\])]$/, "$1");

/** "units: kpc, km/s, 1e10 Msun", or "positions in pc, masses in Msun". Each piece is a unit, or else is returned. */
function unitsIn(comments: readonly string[]): {
  stated: Partial<Record<Quantity, number>>;
  unread: string[];
} {
  const stated: Partial<Record<Quantity, number>> = {},
    unread: string[] = [];
  for (const comment of comments) {
    const list =
      UNITS.exec(comment)?.[1] ?? (LABEL.test(comment) && !TIME.test(comment) ? comment : undefined);
    for (const piece of list?.replace(/\.$/, "").split(/[,;]| and /) ?? []) {
      const unit = bare(piece.trim().replace(LABEL, ""));
      // "mass = 1e8 Msun" is more likely the whole system's than a unit.
      const isValue = !UNITS.test(comment) && /^\d/.test(unit) && !/ in | unit/i.test(piece);
      const quantity = QUANTITIES.find((name) => knownWorth(name, unit));
      const worth = quantity && knownWorth(quantity, unit);
      if (isValue || unit === "") continue;
      if (quantity && (stated[quantity] ?? worth) === worth) stated[quantity] = worth;
      else unread.push(piece.trim());
    }
  }
  return { stated, unread };
}

interface Surroundings {
  /** The time on the line with the count. */
  readonly headerTime: number | undefined;
  /** Units that the file's prose mentions, and that no column took. */
  readonly mentioned: readonly string[];
  readonly setsUnitsAside: boolean;
}

/** What the columns state comes first. */
export function withComments(
  layout: Layout,
  lines: readonly string[],
  { headerTime, mentioned, setsUnitsAside }: Surroundings,
): Layout {
  const comments = lines
    .filter((line) => line.length <= LONGEST_COMMENT && /^\s*[#%!]/.test(line))
    .map((line) =>
      line
        .replace(/^[\s#%!]+/, "")
        .replace(/[\s,;]+$/, "")
        .replace(/\s+/g, " "),
    );
  const { stated, unread } = unitsIn(setsUnitsAside ? [] : comments);
  const [, before, time, after] =
    (layout.time === undefined && comments.map((line) => TIME.exec(line)).find(Boolean)) || [];
  const timeUnit = before ?? bare(after?.split(/[,;]/)[0].trim() ?? "");
  if (timeUnit) stated.time = knownWorth("time", timeUnit) ?? stated.time;
  if (timeUnit && !stated.time) unread.push(`${time} ${timeUnit}`);
  for (const name of QUANTITIES) stated[name] = layout.units.stated?.[name] ?? stated[name];
  const isOpen =
    !stated.length || !stated.velocity || !(stated.mass || layout.units.isMassless) || (time && !stated.time);
  const doubt = `${layout.path} has a comment with ${unread.map((piece) => show(piece)).join(", ")}, which tidelab does not understand as a unit and passes over.`;
  const unused = [...new Set(setsUnitsAside ? [] : mentioned)].filter((unit) =>
    (["length", "velocity", "mass"] as const).some(
      (name) => (knownWorth(name, unit) ?? stated[name]) !== stated[name],
    ),
  );
  const doubtOfUnused = `${layout.path} mentions ${unused
    .slice(0, 5)
    .map((unit) => show(unit))
    .join(
      ", ",
    )} in a comment, but is not read in that unit. If it is a column's unit, put it in the column's name, as in "x [pc]".`;
  return {
    ...layout,
    time: layout.time ?? (time ? Number(time) : headerTime),
    units: { ...layout.units, stated },
    doubts: [...(unread.length > 0 && isOpen ? [doubt] : []), ...(unused.length > 0 ? [doubtOfUnused] : [])],
  };
}
