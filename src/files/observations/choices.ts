// The record of how a profile was made from a table.

import type { ColumnTable } from "arquero";
import { columnFacts, ownTable } from "../../base/column-facts.js";
import { show } from "../../base/options.js";
import { isTable } from "../../base/tables.js";

/** How one column of an observed table was read. */
export interface ColumnChoice {
  /** Such as "radius", "velocity", "error" or "membership". */
  readonly role: string;
  /** Its name in the table that was read. */
  readonly column: string;
  /** As it was spelled. Missing for a column that needs none. */
  readonly unit?: string;
  /** Where the unit came from, and what was done to the numbers. */
  readonly remarks: readonly string[];
}

/** How an observed profile was made from its table. */
export interface ObservationChoices {
  /** The file, or "the table". */
  readonly source: string;
  readonly columns: readonly ColumnChoice[];
  /** In the table that was read, before any filter. */
  readonly rows: number;
  readonly rowsUsed: number;
  /** Each cut, in the order in which it was made, and the rows that it removed. */
  readonly leftOut: readonly { readonly reason: string; readonly rows: number }[];
  /** Other choices, such as the columns that were passed over. */
  readonly notes: readonly string[];
  /** Those that were printed as the profile was made. */
  readonly warnings: readonly string[];
  /** All of this, as lines of text. */
  readonly summary: string;
}

type Facts = (readonly [string, string])[];

type Choices = Omit<ObservationChoices, "summary">;

const counted = (rows: number): string => `${rows.toLocaleString("en")} ${rows === 1 ? "row" : "rows"}`;

export function describeChoices(choices: Choices): { title: string; facts: Facts } {
  const { source, columns, rows, rowsUsed, leftOut, notes, warnings } = choices;
  const facts: Facts = [
    ...columns.map(({ role, column, unit, remarks }): Facts[number] => [
      role,
      `${show(column)}${unit ? ` in ${unit}` : ""}${remarks.length > 0 ? ` (${remarks.join("; ")})` : ""}`,
    ]),
    ...leftOut.map(({ reason, rows: count }) => ["left out", `${counted(count)}: ${reason}`] as const),
    ...notes.map((note) => ["note", note] as const),
    ...warnings.map((warning) => ["warning", warning] as const),
  ];
  const share = rowsUsed === rows ? "" : `${rowsUsed.toLocaleString("en")} of `;
  return { title: `${share}${counted(rows)} of ${source}`, facts };
}

export function profileTable(columns: object, choices: Choices): ColumnTable {
  const reading = { choices, points: (columns as { radius: Float64Array }).radius.length };
  return ownTable(columns, () => ({ reading }));
}

/**
 * The columns, units and cuts with which `observedDensity`, `observedDispersion`, `densityFromStars` or
 * `dispersionFromStars` made a profile. Nothing for any other table.
 * @example
 * const counts = table({ Rin_arcmin: [0, 4, 10], Rout_arcmin: [4, 10, 20], N: [563, 1082, 565] });
 * console.log(observationChoices(observedDensity(counts, { distance: 84 }))?.summary);
 */
export function observationChoices(profile: ColumnTable): ObservationChoices | undefined {
  if (!isTable(profile))
    throw new TypeError(
      `observationChoices takes a table, such as observedDensity gives, but got ${show(profile)}.`,
    );
  const found = new Set(profile.columnNames().flatMap((name) => columnFacts(profile, name).reading ?? []));
  if (found.size !== 1) return undefined;
  const [{ choices: made, points }] = found as Set<{ choices: Choices; points: number }>,
    hidden = points - profile.numRows();
  const choices = {
    ...made,
    notes:
      hidden > 0 ? [...made.notes, `A filter then removed ${counted(hidden)} of the profile.`] : made.notes,
  };
  const { title, facts } = describeChoices(choices);
  const width = Math.max(...facts.map(([name]) => name.length));
  const lines = facts.map(([name, value]) => `  ${name.padEnd(width)}  ${value}`);
  return { ...choices, summary: [title, ...lines].join("\n") };
}
