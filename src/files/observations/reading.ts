// One reading of a table: its columns, the questions that they raise, and the choices made so far.

import type { ColumnTable } from "arquero";
import { AS_OPTIONS, type Spelling } from "../../base/advice.js";
import { columnFacts, type ColumnFacts } from "../../base/column-facts.js";
import { column as filled } from "../../base/numerics/grids.js";
import { listed, show } from "../../base/options.js";
import { isTable } from "../../base/tables.js";
import { warn } from "../../base/warnings.js";
import { placeIn, placeOfCell } from "../tables/layout.js";
import { isMissing, parseNumber } from "../tables/numbers.js";
import { type ColumnChoice, profileTable } from "./choices.js";
import { type Name, parseName } from "./columns/column-names.js";

export const MAX_ROWS: number = 1_000_000;

/** Who asks for the reading. The command line has its own words for the options. */
export interface Caller extends Spelling {
  readonly name: string;
}

export const functionCalled = (name: string): Caller => ({ name, ...AS_OPTIONS });

export const listColumns = (columns: readonly Column[]): string => listed(columns.map(({ name }) => name));

/** For a profile, which needs at least one row. */
export function startReading(caller: Caller, table: ColumnTable, mostRows: number): Reading {
  if (!isTable(table)) {
    const hint =
      (table as unknown) instanceof Promise ? "a promise: put await before readTable" : show(table);
    throw new TypeError(
      `${caller.name} takes a table, such as await readTable(path) gives, but got ${hint}.`,
    );
  }
  const rows = table.numRows(),
    reading = new Reading(caller, table);
  if (rows === 0) reading.fail("the table has no rows. Check the file, and any filter.");
  if (rows > mostRows)
    reading.fail(
      `the table has ${rows} rows, past the limit of ${mostRows.toLocaleString("en")}. Bin or thin it first.`,
    );
  return reading;
}

/** Rows are counted among those that the table's filter and order leave. */
export class Column {
  readonly quoted: string;
  /** What its name says. */
  readonly parts: Name;
  readonly facts: ColumnFacts;
  /** Its file's, or else its name's. */
  readonly unit: string | undefined;
  /** Without the range and the "?" with which the CDS starts it. */
  readonly description: string;
  readonly cells: { at(index: number): unknown };

  constructor(
    readonly reading: Reading,
    readonly name: string,
  ) {
    this.quoted = show(name);
    this.parts = parseName(name);
    this.facts = columnFacts(reading.table, name);
    this.unit = this.facts.unit ?? this.parts.unit;
    this.description = (this.facts.description ?? "")
      .slice(0, 300)
      .replace(/^\*?(\[[^\]]*\])?(\?(=\S*)?)?\s*/, "");
    this.cells = reading.table.column(name) as Column["cells"];
  }

  at(row: number): unknown {
    return this.cells.at(this.reading.indices[row]);
  }

  /** NaN if the cell is missing, and nothing if it holds something else. */
  private parse(row: number): number | undefined {
    const cell = this.at(row) ?? NaN;
    if (typeof cell === "string") return isMissing(cell) ? NaN : parseNumber(cell, ".");
    return typeof cell === "number" || typeof cell === "bigint" ? Number(cell) : undefined;
  }

  /** NaN if it is missing. */
  number(row: number): number {
    const value = this.parse(row);
    if (value !== undefined && Math.abs(value) !== Infinity) return value;
    return this.refuse(`${show(this.at(row))} is not a finite number. Mend it, or remove the row.`, row);
  }

  /** Row by row, with NaN for all that is no number: for judging a column that may not be used. */
  peek(): Float64Array {
    return filled(this.reading.indices.length, (row) => this.parse(row) ?? NaN);
  }

  /** Those in `rows`, each of which must pass `test`; `wanted` says what that takes. */
  values(rows: readonly number[], test: (value: number) => boolean, wanted: string): Float64Array {
    return filled(rows.length, (i) => {
      const value = this.number(rows[i]);
      if (test(value)) return value;
      const { option, lacks } = this.reading.caller;
      const advice = lacks?.includes("placeholders")
        ? ""
        : ` If it stands for no value, give ${option("placeholders", [value])}.`;
      return this.refuse(`${wanted}, but is ${value}. Mend it, or remove the row.${advice}`, rows[i]);
    });
  }

  /** Points at a cell, or without `row` at the heading. */
  refuse(problem: string, row?: number): never {
    return this.reading.fail(`${this.place(row)}: ${problem}`);
  }

  private place(row: number | undefined): string {
    const { file, position, fileRows } = this.facts;
    if (!file || !position) return `${row === undefined ? "" : `row ${row + 1}, `}column ${this.quoted}`;
    if (row === undefined) return placeIn(file.name, file.headerLine, position, this.name);
    const index = this.reading.indices[row];
    return placeOfCell(file.name, file.lines, fileRows?.[index] ?? index, position, this.name);
  }
}

export class Reading {
  readonly columns: readonly Column[];
  readonly source: string;
  readonly option: Caller["option"];
  readonly indices: ArrayLike<number>;
  private readonly byName: ReadonlyMap<string | undefined, Column>;
  private readonly chosen: ColumnChoice[] = [];
  private readonly leftOut: { reason: string; rows: number }[] = [];
  private readonly notes: string[] = [];
  private readonly warnings: string[] = [];

  constructor(
    readonly caller: Caller,
    readonly table: ColumnTable,
  ) {
    this.option = caller.option;
    this.indices = table.indices();
    this.columns = table.columnNames().map((name) => new Column(this, name));
    this.byName = new Map(this.columns.map((column) => [column.name, column]));
    this.source = this.columns.map(({ facts }) => facts.file?.name).find(Boolean) ?? "the table";
    if (table.totalRows() > table.numRows())
      this.leftOut.push({ reason: "the table's own filter", rows: table.totalRows() - table.numRows() });
  }

  get rows(): number[] {
    return Array.from(new Array(this.indices.length).keys());
  }

  column(name: string | undefined): Column | undefined {
    return this.byName.get(name);
  }

  fail(problem: string, Kind: ErrorConstructor = RangeError): never {
    throw new Kind(`${this.caller.name}: ${problem}`);
  }

  choose(role: string, { name }: Column, remarks: string[], unit?: Pick<ColumnChoice, "unit">): void {
    this.chosen.push({ role, column: name, ...unit, remarks });
  }

  isChosen({ name }: Column): boolean {
    return this.chosen.some(({ column }) => column === name);
  }

  /** Those of `items` that pass `test`. The others are recorded as left out for `reason`. */
  keep<T>(items: readonly T[], test: (item: T, index: number) => boolean, reason: string): T[] {
    const kept = items.filter(test);
    if (kept.length < items.length) this.leftOut.push({ reason, rows: items.length - kept.length });
    return kept;
  }

  hasLeftOut(reason: string): boolean {
    return this.leftOut.some((cut) => cut.reason === reason);
  }

  note(text: string): void {
    this.notes.push(text);
  }

  /** It is printed by `finish`, so that a reading that fails says only why. */
  doubt(text: string): void {
    this.warnings.push(text);
  }

  finish(profile: object, rowsUsed: number): ColumnTable {
    const { source, chosen: columns, leftOut, notes, warnings } = this;
    for (const warning of warnings) warn("doubtfulData", `${this.caller.name}: ${source}: ${warning}`);
    const rows = this.table.totalRows();
    return profileTable(profile, { source, columns, rows, rowsUsed, leftOut, notes, warnings });
  }
}
