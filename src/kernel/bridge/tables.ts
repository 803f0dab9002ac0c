// Tables travel as Arrow. What else the library knows of a file's columns waits here until the table comes back.

import {
  type Column,
  columnFromArray,
  float64,
  int32,
  tableFromColumns,
  tableFromIPC,
  tableToIPC,
  utf8,
} from "@uwdata/flechette";
import type { ColumnTable } from "arquero";
import { LRUCache } from "lru-cache";
import { randomTag } from "../../base/bytes.js";
import { type ColumnFacts, columnFacts, ownTable } from "../../base/column-facts.js";
import { USUAL_UNITS } from "../../base/column-units.js";
import { withParams } from "../../base/tables.js";

export interface TableHeading {
  readonly columns: readonly { name: string; unit?: string; description?: string; isFromFile?: boolean }[];
  readonly params: Record<string, number>;
  /** The key of the facts. */
  readonly origin?: string;
}

const origins = new LRUCache<string, Map<string, ColumnFacts>>({ max: 1000 });

/** An observed profile is in our units but does not say so, and its density counts whatever was observed. */
const observedUnit = (name: string): string | undefined =>
  USUAL_UNITS.get(name.replace(/Error$/, ""))?.replace("Msun/", "1/");

function arrowColumn(table: ColumnTable, name: string): Column<unknown> {
  const stored: unknown = table.column(name);
  const isWhole = ArrayBuffer.isView(stored) && !table.isFiltered() && !table.isOrdered();
  if (isWhole && table.numRows() > 0) return columnFromArray(stored as Float64Array);
  const values = table.array(name) as unknown[];
  const present = values.filter((value) => value !== undefined && value !== null);
  const areAll = (type: string): boolean => present.every((value) => typeof value === type);
  if (areAll("number")) {
    const areCounts = values.length > 0 && values.every((value) => value === ((value as number) | 0));
    return columnFromArray(values, areCounts ? int32() : float64());
  }
  if (areAll("boolean") || areAll("bigint")) return columnFromArray(values);
  const text = (value: unknown): unknown =>
    typeof value === "object" ? JSON.stringify(value) : String(value);
  return columnFromArray(
    values.map((value) => (value === undefined || value === null ? null : text(value))),
    utf8(),
  );
}

export function packTable(table: ColumnTable): { heading: TableHeading; bytes: Uint8Array } {
  const facts = new Map(table.columnNames().map((name) => [name, columnFacts(table, name)]));
  const origin = [...facts.values()].some(({ file, reading }) => file ?? reading) ? randomTag() : undefined;
  if (origin) origins.set(origin, facts);
  const columns = [...facts].map(([name, { unit, description, file, reading }]) => ({
    name,
    unit: unit ?? (reading && observedUnit(name)),
    description,
    isFromFile: file !== undefined,
  }));
  const arrow = tableFromColumns(columns.map(({ name }) => [name, arrowColumn(table, name)]));
  return {
    heading: { columns, params: (table.params() ?? {}) as Record<string, number>, origin },
    bytes: tableToIPC(arrow, { format: "stream" }) as Uint8Array,
  };
}

export function unpackTable({ columns, params, origin = "" }: TableHeading, bytes: Uint8Array): ColumnTable {
  const arrow = tableFromIPC(bytes, { useBigInt: true });
  const factsFor = (name: string): ColumnFacts => {
    const { unit, description } = columns.find((column) => column.name === name) ?? {};
    // Python may have sorted or dropped rows, so they can no longer be traced to the file's lines.
    const { file, ...known } = origins.get(origin)?.get(name) ?? {};
    return { ...known, unit, description, file: file && { ...file, lines: undefined }, fileRows: undefined };
  };
  return withParams(ownTable(arrow.toColumns(), factsFor, arrow.names as string[]), params);
}
