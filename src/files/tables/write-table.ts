import type { ColumnTable } from "arquero";
import { columnFacts, formerUnit } from "../../base/column-facts.js";
import {
  checkOptions,
  checkValue,
  flag,
  oneOf,
  show,
  suggest,
  text,
  valueWhere,
} from "../../base/options.js";
import { isTable } from "../../base/tables.js";
import { warn } from "../../base/warnings.js";
import { saveFile } from "../storage/save-file.js";
import { arrowPieces, csvPieces, datatypeOf, ecsvPieces, type OutgoingColumn } from "./encode.js";
import { splitName } from "./header.js";

export interface WriteTableOptions {
  /** Default: by the path's ending, which is .csv, .ecsv, or .arrow (or .feather). */
  format?: "csv" | "ecsv" | "arrow";
  /**
   * Units by column name, such as { R: "pc" }, or "" for none. They label the values, and do not convert them.
   * Default: those that a measurement or `readTable` gave the columns.
   */
  units?: Record<string, string>;
  /** Whether a file at the path may be replaced. Default false. */
  overwrite?: boolean;
}

const ENCODERS = { csv: csvPieces, ecsv: ecsvPieces, arrow: arrowPieces };

const RULES = {
  format: oneOf("csv", "ecsv", "arrow").optional(),
  units: valueWhere<Record<string, string>>(
    (value) =>
      typeof value === "object" &&
      value !== null &&
      !(value instanceof Map) &&
      Object.values(value).every((unit) => typeof unit === "string"),
    'units by column name, such as { R: "pc" }',
  ).default({}),
  overwrite: flag().optional(),
};

function formatOf(path: string): keyof typeof ENCODERS {
  const ending = /\.(csv|ecsv|arrow|feather)$/i.exec(path)?.[1].toLowerCase();
  if (ending) return ending === "feather" ? "arrow" : (ending as keyof typeof ENCODERS);
  throw new RangeError(
    `writeTable: the ending of ${path} does not tell a format. Use .csv, .ecsv or .arrow, or give format.`,
  );
}

/** Of the columns that go without a unit, although their table once had one for them. */
function warnOfLostUnits(path: string, table: ColumnTable, bare: readonly string[]): void {
  const remade = bare.filter((name) => formerUnit(table, name));
  if (remade.length > 0) {
    const [name] = remade;
    warn(
      "writtenFile",
      `${path} has no units for ${show(remade)}, since these columns were copied or computed anew after they got theirs. ` +
        `Name the units that they have now, as in units: { ${show(name)}: "…" }. That column was in ${show(formerUnit(table, name))} before.`,
    );
  }
  const [stated] = bare.flatMap((name) => columnFacts(table, name).file?.unplacedUnits.slice(0, 1) ?? []);
  if (stated)
    warn(
      "writtenFile",
      `${path} has no units for ${show(bare)}, although the file that they came from says ${show(stated.text)}. Name the units with the units option.`,
    );
}

/**
 * Saves a table as CSV, ECSV or Arrow, with its units. ECSV suits astropy, Arrow suits pandas, and CSV suits spreadsheets.
 * @remarks
 * ECSV has the units in its header, Arrow in each field's metadata, and CSV in the names, as in `radius [kpc]`. `readTable`
 * takes them out of the names again, as long as the file's line endings are unchanged. In CSV, text that a spreadsheet would run as a formula gets a leading apostrophe, which `readTable` removes but pandas does
 * not.
 * @example
 * await writeTable(stars.projectedProfile({ time: "first" }), "profile.ecsv");
 */
export async function writeTable(
  table: ColumnTable,
  path: string,
  options?: WriteTableOptions,
): Promise<void> {
  if (!isTable(table) || table.numCols() === 0)
    throw new TypeError(
      `writeTable: the first argument must be a table with columns, as in writeTable(table, path), but got ${show(table)}.`,
    );
  checkValue("writeTable: the second argument", text("a path"), path);
  const { format = formatOf(path), units, overwrite } = checkOptions("writeTable", RULES, options);
  const names = table.columnNames();
  const unknown = Object.keys(units).find((name) => !names.includes(name));
  if (unknown !== undefined)
    throw new RangeError(
      `writeTable: units names ${show(unknown)}, which is no column. ${suggest(unknown, names)}`,
    );

  const columns = names.map((name): OutgoingColumn => {
    const { unit: stated, description, ucd } = columnFacts(table, name);
    const unit = Object.hasOwn(units, name) ? units[name] : (stated ?? splitName(name).unit);
    const values = table.array(name) as unknown[];
    const datatype = datatypeOf(values, table.column(name) as object);
    return { name, values, datatype, unit: unit || undefined, description, ucd };
  });
  await saveFile(path, ENCODERS[format](columns), { overwrite });
  const bare = columns
    .filter(({ name, unit, datatype }) => !unit && datatype === "float64" && !Object.hasOwn(units, name))
    .map(({ name }) => name);
  warnOfLostUnits(path, table, bare);
}
