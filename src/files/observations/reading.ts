// One reading of a table: its cells, the questions that it raises, and the choices made so far.

import type { ColumnTable } from "arquero";
import { AS_OPTIONS, type Spelling } from "../../base/advice.js";
import { show } from "../../base/options.js";
import { isTable } from "../../base/tables.js";
import { warn } from "../../base/warnings.js";
import { isMissing, parseNumber } from "../tables/numbers.js";
import { type Origin, originOf, placeOf } from "../tables/origins.js";
import { type ColumnChoice, recordChoices } from "./choices.js";
import { type Name, parseName } from "./columns/column-names.js";

export const MAX_ROWS: number = 1_000_000;

export type ColumnOption =
  | "radius"
  | "value"
  | "error"
  | "innerEdge"
  | "outerEdge"
  | "area"
  | "velocity"
  | "membership"
  | "ra"
  | "dec";

export type OptionName =
  | ColumnOption
  | "radiusUnit"
  | "unit"
  | "angleUnit"
  | "distance"
  | "centre"
  | "skipMissing"
  | "placeholders"
  | "defaultError"
  | "outerRadius"
  | "minimumMembership"
  | "memberFlags"
  | "outliers";

/** Who asks for the reading. The command line has its own words for the options. */
export interface Caller extends Spelling<OptionName> {
  readonly name: string;
}

export const functionCalled = (name: string): Caller => ({ name, ...AS_OPTIONS });

function checkTable(caller: string, table: ColumnTable, mostRows: number): void {
  if (!isTable(table)) {
    const hint =
      (table as unknown) instanceof Promise ? "a promise: put await before readTable" : show(table);
    throw new TypeError(`${caller} takes a table, such as await readTable(path) gives, but got ${hint}.`);
  }
  const rows = table.numRows();
  if (rows === 0) throw new RangeError(`${caller}: the table has no rows. Check the file, and any filter.`);
  if (rows > mostRows) {
    throw new RangeError(
      `${caller}: the table has ${rows} rows, past the limit of ${mostRows.toLocaleString("en")}. Bin or thin it first.`,
    );
  }
}

/** Rows are counted among those that the table's filter and order leave. */
export class Reading {
  readonly columns: readonly string[];
  readonly source: string;
  readonly option: Caller["option"];
  private readonly indices: ArrayLike<number>;
  private readonly names: ReadonlyMap<string, Name>;
  private readonly chosen: ColumnChoice[] = [];
  private readonly leftOut: { reason: string; rows: number }[] = [];
  private readonly notes: string[] = [];
  private readonly warnings: string[] = [];

  constructor(
    private readonly caller: Caller,
    readonly table: ColumnTable,
    mostRows: number,
  ) {
    checkTable(caller.name, table, mostRows);
    this.option = caller.option;
    this.indices = table.indices();
    this.columns = table.columnNames();
    this.names = new Map(this.columns.map((column) => [column, parseName(column)]));
    this.source = this.columns.map((column) => this.origin(column)?.file).find(Boolean) ?? "the table";
    if (table.totalRows() > table.numRows())
      this.leftOut.push({ reason: "the table's own filter", rows: table.totalRows() - table.numRows() });
  }

  get rows(): number[] {
    return Array.from(this.indices, (_, row) => row);
  }

  name(column: string): Name {
    return this.names.get(column) as Name;
  }

  origin(column: string): Origin | undefined {
    return originOf(this.table, column);
  }

  /** Without the range and the "?" with which the CDS starts it. */
  description(column: string): string {
    const text = this.origin(column)?.description ?? "";
    return text.slice(0, 300).replace(/^\*?(\[[^\]]*\])?(\?(=\S*)?)?\s*/, "");
  }

  at(column: string, row: number): unknown {
    return (this.table.column(column) as { at(index: number): unknown }).at(this.indices[row]);
  }

  /** NaN if the cell is missing, and nothing if it holds something else. */
  private parse(column: string, row: number): number | undefined {
    const cell = this.at(column, row) ?? NaN;
    if (typeof cell === "string") return isMissing(cell) ? NaN : parseNumber(cell, ".");
    return typeof cell === "number" || typeof cell === "bigint" ? Number(cell) : undefined;
  }

  /** NaN if it is missing. */
  number(column: string, row: number): number {
    const value = this.parse(column, row);
    if (value !== undefined && Math.abs(value) !== Infinity) return value;
    return this.refuse(
      column,
      row,
      `${show(this.at(column, row))} is not a finite number. Mend it, or remove the row.`,
    );
  }

  /** Row by row, with NaN for all that is no number: for judging a column that may not be used. */
  peek(column: string): Float64Array {
    return Float64Array.from(this.indices, (_, row) => this.parse(column, row) ?? NaN);
  }

  /** The column's values in `rows`, each of which must pass `test`; `wanted` says what that takes. */
  values(
    column: string,
    rows: readonly number[],
    test: (value: number) => boolean,
    wanted: string,
  ): Float64Array {
    return Float64Array.from(rows, (row) => {
      const value = this.number(column, row);
      if (test(value)) return value;
      const advice = `If it stands for no value, give ${this.option("placeholders", [value])}.`;
      return this.refuse(column, row, `${wanted}, but is ${value}. Mend it, or remove the row. ${advice}`);
    });
  }

  fail(problem: string, Kind: ErrorConstructor = RangeError): never {
    throw new Kind(`${this.caller.name}: ${problem}`);
  }

  /** Points at a cell, or without `row` at the column's heading. */
  refuse(column: string, row: number | undefined, problem: string): never {
    const origin = this.origin(column);
    const place = origin
      ? placeOf(origin, column, row === undefined ? undefined : this.indices[row])
      : `${row === undefined ? "" : `row ${row + 1}, `}column ${show(column)}`;
    return this.fail(`${place}: ${problem}`);
  }

  choose(choice: ColumnChoice): void {
    this.chosen.push(choice);
  }

  /** Those of `items` that pass `test`. The others are recorded as left out for `reason`. */
  keep<T>(items: readonly T[], test: (item: T, index: number) => boolean, reason: string): T[] {
    const kept = items.filter(test);
    if (kept.length < items.length) this.leftOut.push({ reason, rows: items.length - kept.length });
    return kept;
  }

  note(text: string): void {
    this.notes.push(text);
  }

  /** It is printed by `finish`, so that a reading that fails says only why. */
  doubt(text: string): void {
    this.warnings.push(text);
  }

  finish(profile: ColumnTable, rowsUsed: number): ColumnTable {
    const { source, chosen: columns, leftOut, notes, warnings } = this;
    for (const warning of warnings) warn("doubtfulData", `${this.caller.name}: ${source}: ${warning}`);
    const rows = this.table.totalRows();
    return recordChoices(profile, { source, columns, rows, rowsUsed, leftOut, notes, warnings });
  }
}
