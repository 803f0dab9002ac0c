// Arrow files, also called Feather. A field's metadata may hold its unit, description and UCD.

import { type Column, type DataType, type Table, tableFromIPC, Type } from "@uwdata/flechette";
import { joinBytes, viewOf } from "../../../base/bytes.js";
import { Refusal } from "../../../base/sources.js";
import { latin1 } from "../decode.js";
import { declaredUnit } from "../header.js";
import type { Heading, Layout, RawColumn } from "../layout.js";
import { checkSize, FILE_LIMIT, unpackingCounter } from "../limits.js";
import { loadArrowDecoder } from "./arrow-codecs.js";
import { cellsOfValues, typedColumns, type Value } from "./binary.js";

const SIGNATURE = "ARROW1";
const MOST_HEADER_READS = 10_000_000;
const NUMBERS: readonly number[] = [Type.Int, Type.Float, Type.Decimal, Type.Null];
const TEXTS: readonly number[] = [
  Type.Utf8,
  Type.LargeUtf8,
  Type.Utf8View,
  Type.Bool,
  Type.Date,
  Type.Timestamp,
];

export const isArrow = (bytes: Uint8Array): boolean => latin1(bytes.subarray(0, 7)) === `${SIGNATURE}\0`;

/**
 * The decoder trusts the lengths in the headers and reads zeros past the end, so that one damaged byte could fill the
 * memory. This view of the bytes throws instead. Its parts before `footer` are headers too; any others are text.
 */
function guarded(bytes: Uint8Array, footer: number, budget: { reads: number }): Uint8Array {
  return new Proxy(bytes, {
    get(target, key): unknown {
      if (key === "subarray")
        return (from: number, to: number) =>
          from < footer ? guarded(target.subarray(from, to), -Infinity, budget) : target.subarray(from, to);
      const value: unknown = Reflect.get(target, key);
      if (value === undefined || --budget.reads < 0) throw new RangeError("a header points past its end");
      return value;
    },
  });
}

function typeOf(type: DataType): Heading["type"] {
  const { typeId } = type.typeId === Type.Dictionary ? type.dictionary : type;
  return NUMBERS.includes(typeId) ? "number" : TEXTS.includes(typeId) ? "text" : undefined;
}

function fieldHeading(name: string | undefined, metadata?: Map<string, string> | null): Heading {
  const [unit, description, ucd] = ["unit", "description", "ucd"].map(
    (key) => metadata?.get(key) ?? undefined,
  );
  return { name: name ?? "", unit: declaredUnit(unit), description, ucd };
}

/** Of a schema that stands alone, as in a Parquet file. Zeros mark the end of a stream. */
export const headingsInSchema = (bytes: Uint8Array): Heading[] =>
  tableFromIPC(
    guarded(joinBytes([bytes, new Uint8Array(8)]), Infinity, { reads: MOST_HEADER_READS }),
  ).schema.fields.map((field) => fieldHeading(field.name, field.metadata));

function columnsIn(file: string, table: Table, size: number): RawColumn[] {
  checkSize(file, table.numRows, table.schema.fields.length);
  const fields = table.schema.fields.map(({ name, type: dataType, metadata }, index) => {
    const heading = { ...fieldHeading(name, metadata), type: typeOf(dataType) };
    return { heading, count: heading.type ? 1 : 0, index };
  });
  let letters = 0;
  return typedColumns(file, table.numRows, fields, ({ heading, index }) => {
    const column = table.getChildAt(index) as Column<Value | Date>;
    const lookups = column.data.map(
      (batch) => (batch as { dictionary?: { length: number } }).dictionary?.length ?? 0,
    );
    if (column.length !== table.numRows || lookups.some((length) => length > Math.max(size, table.numRows)))
      throw new RangeError("its columns differ in length");
    const values = Array.from(column, (value) => {
      if (typeof value === "string" && (letters += value.length) > 2 * FILE_LIMIT.bytes)
        throw FILE_LIMIT.refusal(file);
      if (value === undefined) throw new RangeError("a column lacks values");
      return value instanceof Date ? value.toISOString() : value;
    });
    return cellsOfValues(values, heading.type);
  });
}

export async function arrowLayout(file: string, bytes: Uint8Array): Promise<Layout> {
  const decode = await loadArrowDecoder();
  try {
    if (latin1(bytes.subarray(-6)) !== SIGNATURE) throw new RangeError("it lacks its end");
    const footer = bytes.length - 10 - viewOf(bytes).getInt32(bytes.length - 10, true);
    const source = guarded(bytes.byteOffset % 8 === 0 ? bytes : bytes.slice(), footer, {
      reads: MOST_HEADER_READS,
    });
    const table = decode(source, { useBigInt: true, useDate: true }, unpackingCounter(file));
    return { columns: columnsIn(file, table, bytes.length), comments: [], naming: "stated" };
  } catch (cause) {
    if (cause instanceof Refusal) throw cause;
    const { message } = cause as Error;
    throw new RangeError(
      `${file} is an Arrow file that is cut short or damaged: ${message}. Copy or write it again.`,
      { cause },
    );
  }
}
