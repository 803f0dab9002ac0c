// What the formats with typed values share: big-endian numbers, and the way from values to columns.

import { show } from "../../../base/options.js";
import { warn } from "../../../base/warnings.js";
import type { Cells, Heading } from "../layout.js";

/** No value is null or NaN. */
export type Value = number | bigint | string | boolean | null;

export interface NumberType {
  readonly bytes: number;
  read(view: DataView, at: number): number | bigint;
}

export const NUMBER_TYPES: Record<"uint8" | "int16" | "int32" | "int64" | "float32" | "float64", NumberType> =
  {
    uint8: { bytes: 1, read: (view, at) => view.getUint8(at) },
    int16: { bytes: 2, read: (view, at) => view.getInt16(at) },
    int32: { bytes: 4, read: (view, at) => view.getInt32(at) },
    int64: { bytes: 8, read: (view, at) => view.getBigInt64(at) },
    float32: { bytes: 4, read: (view, at) => view.getFloat32(at) },
    float64: { bytes: 8, read: (view, at) => view.getFloat64(at) },
  };

/** A longer vector is a spectrum or an image. */
export const LONGEST_VECTOR = 100;

export const truthOf = (letter: string): boolean | null =>
  /^[T1]/i.test(letter) ? true : /^[F0]/i.test(letter) ? false : null;

const UTF8 = new TextDecoder();

/** A zero ends the text, and spaces pad it. */
export const textAt = (bytes: Uint8Array, at: number, length: number, decoder = UTF8): string =>
  decoder
    .decode(bytes.subarray(at, at + length))
    .split("\0", 1)[0]
    .trim();

/** Truth is spelled as ECSV spells it. Whole numbers that a float cannot hold stay digits. */
export function cellsOfValues(values: readonly Value[], type: Heading["type"]): Cells {
  const fits = (value: Value): boolean =>
    typeof value === "bigint" ? Number.isSafeInteger(Number(value)) : typeof value !== "string";
  if (type === "number" && values.every(fits))
    return new Float64Array(values.map((value) => Number(value ?? NaN)));
  return values.map((value) => {
    if (typeof value === "boolean") return value ? "True" : "False";
    return value === null || Number.isNaN(value) ? "" : String(value);
  });
}

/** A vector becomes the columns name_1, name_2, …. */
export const elementsOf = (heading: Heading, count: number): Heading[] =>
  count === 1
    ? [heading]
    : Array.from({ length: count }, (_, i) => ({ ...heading, name: `${heading.name}_${i + 1}` }));

export function warnOfLeftOut(file: string, names: readonly string[]): void {
  if (names.length > 0)
    warn(
      "incompleteFile",
      `${file}: the columns ${show(names)} are left out, since their cells are neither plain values nor vectors of one length up to ${LONGEST_VECTOR}.`,
    );
}
