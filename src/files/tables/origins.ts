// Remembers each column's unit and its place in its file. Arquero shares columns between a table and what
// filter, select, rename, orderby and derive make of it, so the memory follows the column itself.

import type { ColumnTable } from "arquero";
import { measuredUnitOf } from "../../base/column-units.js";
import { show } from "../../base/options.js";
import { isTable } from "../../base/tables.js";
import { type Comment, type Naming, placeIn, placeOfCell, type StatedUnit } from "./layout.js";

export type { Comment, StatedUnit };

/** @internal */
export interface Origin {
  readonly file: string;
  /** Counted from 1. */
  readonly position: number;
  /** As the file spells it: in the name, a line of units, a declaration, or a comment that names or numbers the column. */
  readonly unit?: string;
  /** A second unit that the file gives this column, spelled otherwise. If it means something else, the user must choose. */
  readonly conflictingUnit?: StatedUnit;
  /**
   * Units in the comments that are tied to no column; the same list for all columns. Whoever would assume a unit for
   * this column must first look here for one of its kind. The unit of a value, as in "D = 86 kpc", is not listed.
   */
  readonly unplacedUnits: readonly StatedUnit[];
  readonly description?: string;
  /** The IVOA's Unified Content Descriptor, such as "spect.dopplerVeloc". */
  readonly ucd?: string;
  /** What the file declares to mean no value in this column. Such cells are NaN or null already. */
  readonly nullValue?: string;
  /** All that are not the names or the units; the same list for all columns. */
  readonly comments: readonly Comment[];
  readonly naming: Naming;
  readonly headerLine?: number;
  /** Of each row. Empty if the file has no lines, as FITS has none. */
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
 * Where a cell is, for a message: by its line, or in a binary file by its row. Without `row`, where the heading is.
 * @internal
 */
export function placeOf({ file, lines, headerLine, position }: Origin, name: string, row?: number): string {
  if (row === undefined) return placeIn(file, headerLine, position, name);
  return placeOfCell(file, lines, row, position, name);
}

/**
 * The unit that a column of this name had in its file. Verbs that copy columns keep this, but may have changed the values.
 * @internal
 */
export function formerUnitOf(table: ColumnTable, name: string): string | undefined {
  const units = (table.params() as { units?: Record<string, string> } | undefined)?.units;
  return units && Object.hasOwn(units, name) ? units[name] : undefined;
}

/**
 * The units of a measurement, or of a table from `readTable` as its file spells them, by column name. Columns without one are left out.
 * @example
 * await writeTable(stars.massHistory({ radius: 3 }), "history.ecsv");
 * console.log(columnUnits(await readTable("history.ecsv")).time); // "Gyr"
 */
export function columnUnits(table: ColumnTable): Record<string, string> {
  if (!isTable(table))
    throw new TypeError(`columnUnits takes a table from readTable, but got ${show(table)}.`);
  return Object.fromEntries(
    table.columnNames().flatMap((name) => {
      const origin = originOf(table, name);
      const unit = origin ? origin.unit : (measuredUnitOf(table, name) ?? formerUnitOf(table, name));
      return unit === undefined ? [] : [[name, unit]];
    }),
  );
}
