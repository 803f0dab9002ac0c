import type { ColumnTable } from "arquero";

/** Not by its class, since a notebook's folder may hold another copy of Arquero. */
export const isTable = (value: unknown): value is ColumnTable =>
  ["columnNames", "numRows", "objects"].every(
    (name) => typeof (value as Record<string, unknown>)?.[name] === "function",
  );

/** Attaches values that `table.params()` gives back, also after a filter or a select. */
export function withParams(table: ColumnTable, values: Record<string, number>): ColumnTable {
  table.params(values);
  return table;
}

export function paramOf(table: ColumnTable, name: string): number | undefined {
  return (table.params?.() as Record<string, number> | undefined)?.[name];
}
