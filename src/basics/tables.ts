import type { ColumnTable } from "arquero";

/** Not by its class, since a notebook's folder may hold another copy of Arquero. */
export const isTable = (value: unknown): value is ColumnTable =>
  ["columnNames", "numRows", "objects"].every(
    (name) => typeof (value as Record<string, unknown>)?.[name] === "function",
  );
