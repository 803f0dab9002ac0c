// Remembers each column's unit and its place in its file. Arquero shares columns between a table and what
// filter, select, rename, orderby and derive make of it, so the memory follows the column itself.

import type { ColumnTable } from "arquero";
import { show } from "../../basics/options.js";
import { isTable } from "../../basics/tables.js";
import type { Naming } from "./layout.js";

/** @internal */
export interface Origin {
  readonly file: string;
  /** Counted from 1. */
  readonly position: number;
  readonly unit?: string;
  readonly naming: Naming;
  readonly headerLine?: number;
  /** Of each row. */
  readonly lines: Uint32Array;
}

const origins = new WeakMap<object, Origin>();

/** @internal */
export function remember(values: object, origin: Origin): void {
  origins.set(values, origin);
}

/** @internal */
export function originOf(table: ColumnTable, name: string): Origin | undefined {
  return origins.get(table.column(name) as object);
}

/**
 * The unit that a column of this name had in its file. Verbs that copy columns keep this, but may have changed the values.
 * @internal
 */
export function formerUnitOf(table: ColumnTable, name: string): string | undefined {
  const units = (table.params() as { units?: Record<string, string> } | undefined)?.units;
  return units && Object.hasOwn(units, name) ? units[name] : undefined;
}

/** The units of a table from `readTable`, by column name, as the file spells them. Columns without one are left out. */
export function columnUnits(table: ColumnTable): Record<string, string> {
  if (!isTable(table))
    throw new TypeError(`columnUnits takes a table from readTable, but got ${show(table)}.`);
  return Object.fromEntries(
    table.columnNames().flatMap((name) => {
      const origin = originOf(table, name);
      const unit = origin ? origin.unit : formerUnitOf(table, name);
      return unit === undefined ? [] : [[name, unit]];
    }),
  );
}
