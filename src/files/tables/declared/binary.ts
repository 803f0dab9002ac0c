// What the formats with typed values share: big-endian numbers, and the way from values to columns.

import { sum } from "../../../base/numerics/grids.js";
import { show } from "../../../base/options.js";
import { warn } from "../../../base/warnings.js";
import { named } from "../header.js";
import type { Cells, Heading, RawColumn } from "../layout.js";
import { checkSize } from "../limits.js";

/** No value is null or NaN. */
export type Value = number | bigint | string | boolean | null;

interface NumberType {
  /** Its letter in FITS, and its name in a VOTable. */
  readonly names: readonly string[];
  readonly bytes: number;
  read(view: DataView, at: number): number | bigint;
}

const NUMBER_TYPES: readonly NumberType[] = [
  { names: ["B", "unsignedByte"], bytes: 1, read: (view, at) => view.getUint8(at) },
  { names: ["I", "short"], bytes: 2, read: (view, at) => view.getInt16(at) },
  { names: ["J", "int"], bytes: 4, read: (view, at) => view.getInt32(at) },
  { names: ["K", "long"], bytes: 8, read: (view, at) => view.getBigInt64(at) },
  { names: ["E", "float"], bytes: 4, read: (view, at) => view.getFloat32(at) },
  { names: ["D", "double"], bytes: 8, read: (view, at) => view.getFloat64(at) },
];

export const numberType = (name: string): NumberType | undefined =>
  NUMBER_TYPES.find(({ names }) => names.includes(name));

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

export interface TypedField {
  readonly heading: Heading;
  /** Of values in a row. None if the field cannot be read. */
  readonly count: number;
}

/** A vector becomes the columns name_1, name_2, …. `cells` gives one element of a field, for all the rows. */
export function typedColumns<Field extends TypedField>(
  file: string,
  rows: number,
  fields: readonly Field[],
  cells: (field: Field, element: number) => Cells,
): RawColumn[] {
  const isKept = ({ count }: Field): boolean => count > 0 && count <= LONGEST_VECTOR;
  const kept = fields.filter(isKept);
  checkSize(file, rows, sum(kept.map(({ count }) => count)));
  const columns = kept.flatMap((field) =>
    Array.from({ length: field.count }, (_, element) => ({
      ...field.heading,
      name: field.heading.name + (field.count > 1 ? `_${element + 1}` : ""),
      cells: cells(field, element),
    })),
  );
  const leftOut = fields.filter((field) => !isKept(field)).map(({ heading }) => heading.name);
  if (leftOut.length > 0)
    warn(
      "incompleteFile",
      `${file}: the columns ${show(leftOut)} are left out, since their cells are neither plain values nor vectors of one length up to ${LONGEST_VECTOR}.`,
    );
  return named(columns);
}
