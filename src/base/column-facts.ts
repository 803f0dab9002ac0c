// What is known of a table's columns: their units, and where they came from. Facts are tied to a column's values,
// not to its name, so a column that is renamed keeps them, and one that is computed anew has none.

import { ColumnTable, from } from "arquero";

/** A title, comment or note of a file, without its comment mark. */
export interface Comment {
  /** Counted from 1. Binary files have none. */
  readonly line?: number;
  readonly text: string;
}

/** A unit as a comment spells it, such as the "arcmin" of "All radii are in arcmin". */
export interface StatedUnit extends Comment {
  readonly unit: string;
}

/** What a file says of all its columns. */
export interface FileFacts {
  /** All that are not the names or the units. */
  readonly comments: readonly Comment[];
  /** "guessed" names come from a line that might as well be a title or a comment. */
  readonly naming: "stated" | "guessed" | "none";
  /** The line that gives the units. */
  readonly headerLine?: number;
  /** Of each row, if the file has lines. */
  readonly lines?: Uint32Array;
}

export interface ColumnFacts {
  /** As the file spells it, or in a measurement, as astropy does. */
  readonly unit?: string;
  /** A second unit that the file gives this column, spelled otherwise. If it means something else, the user must choose. */
  readonly conflictingUnit?: StatedUnit;
  readonly description?: string;
  /** The IVOA's Unified Content Descriptor, such as "spect.dopplerVeloc". */
  readonly ucd?: string;
  readonly file?: FileFacts & {
    readonly name: string;
    /** Units in the comments that fit no column. Whoever would assume a unit must first look here for one of its kind. */
    readonly unplacedUnits: readonly StatedUnit[];
  };
  /** Among the file's columns, from 1. It is lost once the rows can no longer be traced to the file's. */
  readonly position?: number;
  /** The file's row for each value, from 0, if they are not simply in its order. */
  readonly fileRows?: Uint32Array;
  /** The record of how an observed profile was made. */
  readonly reading?: object;
}

const store = new WeakMap<object, ColumnFacts>();
const NONE: ColumnFacts = {};

export const columnFacts = (table: ColumnTable, name: string): ColumnFacts =>
  store.get(table.column(name) as object) ?? NONE;

/** Gives each column of `copy` that has no facts those that `inherited` finds under its name. */
function inherit<Table extends ColumnTable>(copy: Table, inherited: (name: string) => ColumnFacts): Table {
  for (const name of copy.columnNames()) {
    const facts = columnFacts(copy, name) === NONE ? inherited(name) : NONE;
    if (facts !== NONE) store.set(copy.column(name) as object, facts);
  }
  return copy;
}

/** What holds of a column that is put together from the rows of these. */
function commonFacts([first = NONE, ...others]: readonly ColumnFacts[]): ColumnFacts {
  const share = (key: keyof ColumnFacts): boolean => others.every((facts) => facts[key] === first[key]);
  if (first === NONE || !share("unit") || !share("conflictingUnit")) return NONE;
  return share("file") ? { ...first, position: undefined, reading: undefined } : { unit: first.unit };
}

/**
 * The class of the library's own tables, and so of all that Arquero's verbs make of them. Most verbs share their
 * columns with the result, facts and all. Those below copy the values, and hand the facts on.
 */
export class OwnTable extends ColumnTable {
  /** By name, of the columns that the library made this table or its ancestor with. */
  firstUnits?: ReadonlyMap<string, string | undefined>;

  override create(...given: Parameters<ColumnTable["create"]>): this {
    return Object.assign(super.create(...given), { firstUnits: this.firstUnits });
  }

  /** `slice`, `sample` and `dedupe` copy their rows through this. */
  override reify(indices?: number[]): this {
    let rows: Uint32Array | undefined;
    return inherit(super.reify(indices), (name) => {
      const facts = columnFacts(this, name),
        { position, fileRows } = facts;
      if (position === undefined) return facts;
      rows ??= Uint32Array.from(indices ?? this.indices());
      return { ...facts, fileRows: fileRows ? rows.map((row) => fileRows[row]) : rows };
    });
  }
}

/** Every table that the library gives out is made here. `names` keeps the order of names that look like numbers. */
export function ownTable(
  columns: object,
  factsFor?: (name: string) => ColumnFacts | undefined,
  names: string[] = Object.keys(columns),
): ColumnTable {
  const table = new OwnTable(columns as ReturnType<ColumnTable["data"]>, names);
  for (const name of names) {
    const facts = factsFor?.(name);
    if (facts) store.set(table.column(name) as object, facts);
  }
  table.firstUnits = new Map(names.map((name) => [name, columnFacts(table, name).unit]));
  // Programs read params().trustedUntil and the like without asking whether there are any.
  return table.params({}) as ColumnTable;
}

export const tableFromRows = (rows: object[]): ColumnTable => ownTable(from(rows).data());

/** The unit that a column of this name had before it was computed anew. It may or may not still hold. */
export const formerUnit = (table: ColumnTable, name: string): string | undefined =>
  columnFacts(table, name) === NONE ? (table as OwnTable).firstUnits?.get(name) : undefined;

/** Makes a verb hand on the facts that `sources` finds for each column that it copies. */
function handOn(
  verbs: readonly (keyof ColumnTable)[],
  sources: (name: string, table: ColumnTable, given: unknown[]) => ColumnFacts[],
): void {
  for (const verb of verbs) {
    const method = ColumnTable.prototype[verb] as (...given: unknown[]) => ColumnTable;
    function value(this: ColumnTable, ...given: unknown[]): ColumnTable {
      return inherit(method.apply(this, given), (name) => commonFacts(sources(name, this, given)));
    }
    Object.defineProperty(OwnTable.prototype, verb, { configurable: true, writable: true, value });
  }
}

handOn(["concat", "union"], (name, table, others) =>
  [table, ...(others.flat() as ColumnTable[])]
    .filter((part) => part.column(name))
    .map((part) => columnFacts(part, name)),
);
handOn(["impute"], (name, table) => [columnFacts(table, name)]);
handOn(["join", "join_left", "join_right", "join_full", "cross"], (name, table, [other, ...choices]) => {
  // An object among the choices holds expressions, by the names of the columns that they compute.
  const isComputed = choices.flat(3).some((choice) => typeof choice === "object" && choice && name in choice);
  const parts = isComputed ? [] : [table, other as ColumnTable];
  // A key is compared between the tables, so a unit that only one of them states holds for both.
  // By default all shared names are keys.
  const isKey = (choices[0] ?? name) === name;
  const sources = parts.filter((part) => part.column(name)).map((part) => columnFacts(part, name));
  return isKey ? sources.filter((facts) => facts !== NONE) : sources;
});
