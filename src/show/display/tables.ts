// Makes tables answer a misspelt column or a row from the end. Only calls that would otherwise fail or give nonsense
// change. It is done to a class, so that it holds after every verb.

import type { ColumnTable } from "arquero";
import { show, suggest } from "../../base/options.js";

type Method = (this: ColumnTable, ...given: unknown[]) => unknown;

function checkColumn(table: ColumnTable, name: unknown): void {
  if (table.column(name as string)) return;
  const names = table.columnNames();
  throw new RangeError(`The table has no column ${show(name)}. ${suggest(String(name), names)}`);
}

function fromEnd(table: ColumnTable, row: unknown): unknown {
  if (typeof row !== "number" || row >= 0) return row;
  const rows = table.numRows();
  if (-row > rows) throw new RangeError(`The table has ${rows} rows, so there is no row ${row}.`);
  return rows + row;
}

export function explainTableSlips(prototype: ColumnTable): void {
  /** `settle` gives the arguments that Arquero's own method gets. */
  function before(
    name: keyof ColumnTable,
    settle: (table: ColumnTable, given: unknown[]) => unknown[],
  ): void {
    const method = prototype[name] as Method;
    const value: Method = function (...given) {
      return method.apply(this, settle(this, given));
    };
    Object.defineProperty(prototype, name, { configurable: true, writable: true, value });
  }
  for (const name of ["array", "getter"] as const)
    before(name, (table, given) => (checkColumn(table, given[0]), given));
  before("get", (table, [name, row]) => (checkColumn(table, name), [name, fromEnd(table, row)]));
  before("object", (table, [row]) => [fromEnd(table, row)]);
  for (const verb of ["orderby", "groupby", "select"] as const)
    before(verb, (table, keys) => {
      // desc("name") keeps the name as `expr`.
      for (const key of keys.flat().map((each) => (each as { expr?: unknown })?.expr ?? each))
        if (typeof key === "string") checkColumn(table, key);
      return keys;
    });
}
