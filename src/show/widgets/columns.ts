// How a table travels to a chart in the browser, which runs this file too.

export type Row = Record<string, unknown>;

/** A chart's state has a key for each table and each parameter, so that only what changes is sent. */
export const TABLE_KEY = "table:";
export const PARAMETER_KEY = "parameter:";

/** A column of numbers is binary, with NaN for what is missing. Any other is a list. */
export interface Columns {
  readonly length: number;
  readonly columns: Record<string, ArrayBufferView | unknown[]>;
}

const isNumeric = (value: unknown): boolean =>
  typeof value === "number" || value == null || value instanceof Date;

export function encodeColumns(
  length: number,
  columns: readonly (readonly [string, ArrayLike<unknown>])[],
): Columns {
  const encode = (column: ArrayLike<unknown>): Float64Array | unknown[] => {
    // As text, since an identifier of 19 digits does not fit a double.
    const values = Array.from(column, (value) => (typeof value === "bigint" ? String(value) : value));
    return values.every(isNumeric) ? new Float64Array(values.map((value) => Number(value ?? NaN))) : values;
  };
  return { length, columns: Object.fromEntries(columns.map(([name, column]) => [name, encode(column)])) };
}

export function encodeRows(rows: readonly object[]): Columns {
  const names = new Set<string>();
  for (const row of rows) for (const name in row) names.add(name);
  return encodeColumns(
    rows.length,
    [...names].map((name) => [name, rows.map((row) => (row as Row)[name])]),
  );
}

export function decodeRows({ length, columns }: Columns): Row[] {
  const rows = Array.from({ length }, (): Row => ({}));
  for (const [name, column] of Object.entries(columns)) {
    if (Array.isArray(column)) {
      rows.forEach((row, i) => (row[name] = column[i]));
      continue;
    }
    // A buffer may arrive at any offset, where a Float64Array could not start.
    const bytes = new DataView(column.buffer, column.byteOffset, column.byteLength);
    rows.forEach((row, i) => {
      const value = bytes.getFloat64(8 * i, true);
      row[name] = Number.isFinite(value) ? value : null;
    });
  }
  return rows;
}
