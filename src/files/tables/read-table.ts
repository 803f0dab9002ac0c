import type { ColumnTable } from "arquero";
import { checkOptions, checkValue, flag, oneOf, valueWhere, wholeNumber } from "../../base/options.js";
import { FILE_SOURCE, type FileSource, nameOf } from "../../base/sources.js";
import { DELIMITERS } from "./delimited/cells.js";
import { parseTable } from "./parse-table.js";
import { readBytes, readMesFor } from "./source.js";

/** Each is needed only where the file leaves it in doubt. */
export interface ReadTableOptions {
  /** A space stands for any run of white space. Default: found from the file. */
  delimiter?: "," | ";" | "\t" | "|" | " ";
  /** Whether the file has a line of names. Default: found from the file. */
  header?: boolean;
  /** Lines at the top to pass over. Default 0; titles and comments need none. */
  skipLines?: number;
  /** Default: found from the file. */
  decimal?: "." | ",";
  /** Cells that mean no value, such as -99, besides blanks, NaN, NA, null and dashes. Default: none. */
  missing?: readonly (string | number)[];
  /** Columns to keep as text, whatever they hold. Default: none. */
  text?: readonly string[];
  /** Such as "windows-1251". Default: UTF-16 or UTF-8 if the file is that, and else Windows-1252. */
  encoding?: string;
  /** Of several tables in a FITS file, a VOTable or VizieR's TSV: its name, or its number from 1. Default: the first, with a warning. */
  table?: string | number;
  /** The CDS ReadMe that describes the file. Default: the one beside it, if that names the file. */
  readMe?: FileSource;
}

function isEncoding(value: unknown): boolean {
  try {
    return typeof value === "string" && new TextDecoder(value).encoding !== "";
  } catch {
    return false;
  }
}

const isListOf = (types: string[]) => (value: unknown) =>
  Array.isArray(value) && value.every((item) => types.includes(typeof item));

const RULES = {
  delimiter: oneOf(...DELIMITERS).optional(),
  header: flag().optional(),
  skipLines: wholeNumber(0, 1e6).default(0),
  decimal: oneOf(".", ",").optional(),
  missing: valueWhere<(string | number)[]>(
    isListOf(["string", "number"]),
    'a list such as [-99, "?"]',
  ).default([]),
  text: valueWhere<string[]>(isListOf(["string"]), "a list of column names").default([]),
  encoding: valueWhere<string>(isEncoding, 'the name of an encoding, such as "windows-1251"').optional(),
  table: valueWhere<string | number>(
    (value) => typeof value === "string" || (Number.isInteger(value) && (value as number) > 0),
    "a table's name, or its number from 1",
  ).optional(),
  readMe: FILE_SOURCE.optional(),
};

/**
 * Reads a table of up to 128 MiB from a path, an http(s) address or a File: CSV and other delimited text, ECSV, FITS, VOTable,
 * Arrow (Feather), Parquet, IPAC, a CDS or AAS fixed-width table, or a journal's text or LaTeX. A missing number is NaN, and missing text null.
 * @remarks
 * The format is recognised from the contents, which may be gzipped. Spreadsheets and JSON are refused. The limits are
 * 5 million lines, 10,000 columns, 20 million cells, and five minutes for a download. A Parquet file that is cut short
 * is refused, but one with damaged bytes within may be misread, or exhaust time and memory.
 *
 * - Units are kept, not converted. They come from the format's own fields, a name such as `R [kpc]`, a row of units, or
 *   a comment such as `# R in pc`. A name keeps its `[kpc]`, unless `writeTable` put it there.
 * - Columns without names are `column1`, `column2` and so on. A repeated name gets `_2`.
 * - Sexagesimal angles become degrees. In CDS tables, `RAh RAm RAs` and `DE- DEd DEm DEs` also give `RAdeg` and
 *   `DEdeg`.
 * - Whole numbers beyond 2⁵³, such as Gaia's identifiers, make their column text, so that no digit is lost.
 * - In a journal's table, `110.5 ± 1.1` in the column `v` becomes `v` and `e_v`, with `E_v` for an upper error that
 *   differs. A limit such as `<3` is NaN, and is kept as text in `l_v`.
 * - Short vectors become `pm_1`, `pm_2` and so on. Long vectors, such as spectra, are left out with a warning.
 * - A column of unstated type holds numbers if most of its values are numbers, and any text in it is then an error.
 *   Titles, comments and notes are skipped. So is a last row labelled "Total" or "Sum", with a warning.
 * @example
 * await writeTable(satellite.snapshot({ time: "first" }), "particles.csv");
 * const particles = await readTable("particles.csv");
 */
export async function readTable(source: FileSource, options?: ReadTableOptions): Promise<ColumnTable> {
  const file = checkValue("readTable: the first argument", FILE_SOURCE, source);
  const settings = checkOptions("readTable", RULES, options);
  return parseTable(nameOf(file), await readBytes(file), settings, () => readMesFor(file, settings.readMe));
}
