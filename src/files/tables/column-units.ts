import type { ColumnTable } from "arquero";
import { columnFacts } from "../../base/column-facts.js";
import { show } from "../../base/options.js";
import { isTable } from "../../base/tables.js";

/**
 * The units of a measurement, or of a table from `readTable` as its file spells them, by column name. Columns without
 * one are left out, and so are those that a verb such as `derive` or `rollup` has computed.
 * @example
 * await writeTable(stars.massHistory({ radius: 3 }), "history.ecsv");
 * console.log(columnUnits(await readTable("history.ecsv")).time); // "Gyr"
 */
export function columnUnits(table: ColumnTable): Record<string, string> {
  if (!isTable(table))
    throw new TypeError(`columnUnits takes a table from readTable, but got ${show(table)}.`);
  const units = table.columnNames().map((name) => [name, columnFacts(table, name).unit]);
  return Object.fromEntries(units.filter(([, unit]) => unit !== undefined)) as Record<string, string>;
}
