// The record of how a profile was made from a table.

import type { ColumnTable } from "arquero";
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

/** Keyed by column, since Arquero shares columns with what filter, select and orderby make of a table. */
const records = new WeakMap<object, Omit<ObservationChoices, "summary">>();

const counted = (rows: number): string => `${rows.toLocaleString("en")} ${rows === 1 ? "row" : "rows"}`;

/** @internal */
export function describeChoices(choices: Omit<ObservationChoices, "summary">): {
  title: string;
  facts: Facts;
} {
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

/** @internal */
export function recordChoices(
  profile: ColumnTable,
  choices: Omit<ObservationChoices, "summary">,
): ColumnTable {
  for (const name of profile.columnNames()) records.set(profile.column(name) as object, choices);
  return profile;
}

/** @internal */
export const isRecorded = (table: ColumnTable, name: string): boolean =>
  records.has(table.column(name) as object);

/**
 * The columns, units and cuts with which `observedDensity`, `observedDispersion`, `densityFromStars` or
 * `dispersionFromStars` made a profile. Nothing for any other table, or once a verb such as `slice` has copied it.
 * @example
 * const counts = table({ Rin_arcmin: [0, 4, 10], Rout_arcmin: [4, 10, 20], N: [563, 1082, 565] });
 * console.log(observationChoices(observedDensity(counts, { distance: 84 }))?.summary);
 */
export function observationChoices(profile: ColumnTable): ObservationChoices | undefined {
  if (!isTable(profile))
    throw new TypeError(
      `observationChoices takes a table, such as observedDensity gives, but got ${show(profile)}.`,
    );
  const found = new Set(
    profile.columnNames().flatMap((name) => records.get(profile.column(name) as object) ?? []),
  );
  if (found.size !== 1) return undefined;
  const [made] = found,
    hidden = profile.totalRows() - profile.numRows();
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
