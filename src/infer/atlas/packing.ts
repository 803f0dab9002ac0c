// Rows of numbers, rounded and compressed, so that the whole atlas stays small.

import { packNumbers, unpackNumbers } from "../../base/packed-numbers.js";

export interface PackedRows {
  readonly columns: number;
  /** To which the values are rounded. */
  readonly step: number;
  readonly text: string;
}

/** Each finite value is kept as its change along the row, which is small where the row is a curve. The lowest bit is the sign. */
export function packRows(rows: readonly (readonly number[])[], step: number): PackedRows {
  const changes = rows.flatMap((row) =>
    row.map((value, k) => Math.round(value / step) - Math.round((row[k - 1] ?? 0) / step)),
  );
  const text = packNumbers(Int32Array.from(changes, (change) => (change << 1) ^ (change >> 31)));
  return { columns: rows[0].length, step, text };
}

export function unpackRows({ columns, step, text }: PackedRows): number[][] {
  const codes = unpackNumbers(text, Int32Array);
  return Array.from({ length: codes.length / columns }, (_, row) => {
    let steps = 0;
    return Array.from(
      codes.subarray(row * columns, (row + 1) * columns),
      (code) => step * (steps += (code >>> 1) ^ -(code & 1)),
    );
  });
}
