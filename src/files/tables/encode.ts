// From columns to the contents of a CSV, ECSV or Arrow file.

import {
  bool,
  columnFromArray,
  float64,
  int64,
  tableFromColumns,
  tableToIPC,
  uint64,
  utf8,
} from "@uwdata/flechette";
import { withApostrophe } from "./formulas.js";
import { splitName } from "./header.js";

const ROWS_AT_ONCE = 5000;
const ARROW_TYPES = { float64, int64, uint64, bool, string: utf8 };

/** As ECSV names them. */
type Datatype = keyof typeof ARROW_TYPES;

export interface OutgoingColumn {
  readonly name: string;
  readonly values: readonly unknown[];
  readonly datatype: Datatype;
  readonly unit?: string;
  readonly description?: string;
  readonly ucd?: string;
}

const isNothing = (value: unknown): boolean => value === null || value === undefined;

/** `stored` is the table's own array, whose class tells whole numbers from floats that happen to be whole. */
export function datatypeOf(values: readonly unknown[], stored: object): Datatype {
  const all = (test: (value: unknown) => boolean): boolean =>
    values.every((value) => isNothing(value) || test(value));
  const fits = (wrap: typeof BigInt.asIntN): boolean =>
    all((value) => typeof value === "bigint" && wrap(64, value) === value);
  if (/^(Int|Uint)\d/.test(stored.constructor.name)) return "int64";
  if (all((value) => typeof value === "number")) return "float64";
  if (fits((bits, value) => BigInt.asIntN(bits, value))) return "int64";
  if (fits((bits, value) => BigInt.asUintN(bits, value))) return "uint64";
  return all((value) => typeof value === "boolean") ? "bool" : "string";
}

/** Lists and objects, such as a survey's choices, become JSON. */
function textOf(value: unknown): string {
  if (value instanceof Date) return value.toJSON() ?? "";
  if (typeof value !== "object") return String(value as string);
  return JSON.stringify(value, (_, part: unknown) =>
    typeof part === "bigint" ? String(part) : ArrayBuffer.isView(part) ? [...(part as Float64Array)] : part,
  );
}

const quoted = (text: string): string => `"${text.replaceAll('"', '""')}"`;

/** A huge one gets an exponent, lest it be read as an identifier. */
function floatOf(value: number): string {
  if (!Number.isFinite(value)) return Number.isNaN(value) ? "NaN" : value > 0 ? "inf" : "-inf";
  const digits = Object.is(value, -0) ? "-0" : String(value);
  if (/[.e]/.test(digits)) return digits;
  return Number.isSafeInteger(value) ? digits : value.toExponential();
}

function* rowsOf(
  columns: readonly OutgoingColumn[],
  delimiter: string,
  guard: (text: string) => string,
  lastEnding: string = "\n",
): Generator<string> {
  const cellOf = (value: unknown, datatype: Datatype): string => {
    if (datatype === "float64") return floatOf((value ?? NaN) as number);
    if (isNothing(value)) return '""';
    if (datatype === "bool") return value ? "True" : "False";
    return datatype === "string" ? quoted(guard(textOf(value))) : textOf(value);
  };
  const count = columns[0].values.length;
  for (let start = 0; start < count; start += ROWS_AT_ONCE) {
    let text = "";
    for (let row = start; row < Math.min(count, start + ROWS_AT_ONCE); row++)
      text += `${columns.map(({ values, datatype }) => cellOf(values[row], datatype)).join(delimiter)}${row === count - 1 ? lastEnding : "\n"}`;
    yield text;
  }
}

const nameOf = (name: string, special: RegExp): string =>
  special.test(name) || name === "" ? quoted(name) : name;

/**
 * Whether `csvPieces` put units into the names of this text. Its sign is that the last line alone ends as on Windows,
 * which no other reader minds. Names in other people's files stay as they are written.
 */
export const hasAddedUnits = (text: string): boolean =>
  text.endsWith("\r\n") && text.indexOf("\r\n") === text.length - 2 && text.indexOf("\n") < text.length - 1;

/** The units go in the names, since a comment or a second header line would trip pandas and spreadsheets. */
export function* csvPieces(columns: readonly OutgoingColumn[]): Generator<string> {
  const names = columns.map(({ name, unit }) => {
    const { bare, unit: own } = splitName(name);
    return withApostrophe(unit === undefined || unit === own ? name : `${bare} [${unit}]`);
  });
  yield `${names.map((name) => nameOf(name, /[,;|"\t\r\n]/)).join(",")}\n`;
  const isLabelled = names.some((name, index) => name !== withApostrophe(columns[index].name));
  yield* rowsOf(columns, ",", withApostrophe, isLabelled ? "\r\n" : "\n");
}

export function* ecsvPieces(columns: readonly OutgoingColumn[], meta?: object): Generator<string> {
  // JSON is YAML, once the characters that YAML forbids or takes for line ends are escaped.
  const yaml = (value: unknown): string =>
    JSON.stringify(value).replace(
      /[\x7f-\x9f\u2028\u2029\ufeff]/g,
      (letter) => `\\u${letter.charCodeAt(0).toString(16).padStart(4, "0")}`,
    );
  yield "# %ECSV 1.0\n# ---\n# datatype:\n";
  for (const { name, unit, datatype, description, ucd } of columns) {
    const facts = Object.entries({ name, unit, datatype, description, meta: ucd && { ucd } });
    yield `# - {${facts.flatMap(([key, value]) => (value === undefined ? [] : [`${key}: ${yaml(value)}`])).join(", ")}}\n`;
  }
  if (meta) yield `# meta: ${yaml(meta)}\n`;
  yield `# schema: astropy-2.0\n${columns.map(({ name }) => nameOf(name, /[\s"#]/)).join(" ")}\n`;
  yield* rowsOf(columns, " ", String);
}

export function arrowPieces(columns: readonly OutgoingColumn[]): Uint8Array[] {
  const table = tableFromColumns(
    columns.map(({ name, values, datatype }) => {
      const convert = datatype === "string" ? textOf : datatype.endsWith("int64") ? BigInt : undefined;
      const cells = values.map((value) => (isNothing(value) ? null : (convert?.(value as number) ?? value)));
      return [name, columnFromArray(cells, ARROW_TYPES[datatype]())];
    }),
  );
  for (const [index, { unit, description, ucd }] of columns.entries()) {
    const facts = Object.entries({ unit, description, ucd }).filter(([, value]) => value !== undefined);
    if (facts.length > 0) table.schema.fields[index].metadata = new Map(facts as [string, string][]);
  }
  return [tableToIPC(table, { format: "file" }) as Uint8Array];
}
