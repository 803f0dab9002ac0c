// Parquet files, read by hyparquet. Units come from astropy's header, or from the Arrow schema that pyarrow stores.

import type { Compressors, FileMetaData } from "hyparquet";
import { fromBase64, lettersOf } from "../../../base/bytes.js";
import { Refusal } from "../../../base/sources.js";
import type { Heading, Layout } from "../layout.js";
import { checkSize, unpackingCounter } from "../limits.js";
import { headingsInSchema } from "./arrow.js";
import { cellsOfValues, typedColumns, type Value } from "./binary.js";
import { astropyHeader } from "./ecsv.js";

/** The signature, and the first byte of a page's header or of the footer. */
export const isParquet = (bytes: Uint8Array): boolean => lettersOf(bytes.subarray(0, 5)) === "PAR1\x15";

async function declaredIn(
  metadata: FileMetaData,
): Promise<Pick<Layout, "comments"> & { headings?: Heading[] }> {
  const [yaml, schema] = ["table_meta_yaml", "ARROW:schema"].map(
    (wanted) => metadata.key_value_metadata?.find(({ key }) => key === wanted)?.value,
  );
  if (yaml) {
    const { headings, comments } = await astropyHeader(yaml.split("\n"));
    return { headings, comments: comments.map(({ text }) => ({ text })) };
  }
  return { headings: schema ? headingsInSchema(fromBase64(schema)) : [], comments: [] };
}

/** How many columns the values make, and of which type, judged by the first that is there. */
function shapeOf(values: readonly unknown[]): { count: number; type: Heading["type"] } {
  const first = values.find((value) => value !== null && value !== undefined) ?? NaN;
  if (Array.isArray(first)) {
    const isEven = values.every((value) => !value || (value as unknown[]).length === first.length);
    const { count, type } = shapeOf(first);
    return {
      count: isEven && first.length > 1 && count === 1 && !Array.isArray(first[0]) ? first.length : 0,
      type,
    };
  }
  const isNumber = typeof first === "number" || typeof first === "bigint";
  return {
    count: Number(typeof first !== "object" || first instanceof Date),
    type: isNumber ? "number" : "text",
  };
}

export async function parquetLayout(file: string, bytes: Uint8Array): Promise<Layout> {
  const [{ parquetMetadata, parquetRead, parquetSchema }, codecs] = await Promise.all([
    import("hyparquet"),
    import("hyparquet-compressors"),
  ]);
  const count = unpackingCounter(file);
  const compressors: Compressors = Object.fromEntries(
    Object.entries(codecs.compressors).map(([name, unpack]) => [
      name,
      (packed: Uint8Array, size: number) => (count(size), unpack(packed, size)),
    ]),
  );
  try {
    const { buffer } = new Uint8Array(bytes);
    const metadata = parquetMetadata(buffer),
      rows = Number(metadata.num_rows);
    const names = parquetSchema(metadata).children.map(({ element }) => element.name);
    checkSize(file, rows, names.length);
    const { headings, comments } = await declaredIn(metadata);
    let records: unknown[][] = [];
    await parquetRead({ file: buffer, metadata, compressors, onComplete: (all) => (records = all) });
    if (records.length !== rows) throw new RangeError(`it has ${records.length} of its ${rows} rows`);
    const declared = new Map(headings?.map((heading) => [heading.name, heading]));
    const fields = names.map((name, index) => {
      const values = records.map((record) => record[index]);
      const { count: elements, type } = shapeOf(values);
      return { heading: { ...declared.get(name), name, type }, count: elements, values };
    });
    const columns = typedColumns(file, rows, fields, ({ heading, values }, element) => {
      const cells = values.map((value) => {
        const cell: unknown = Array.isArray(value) ? value[element] : value;
        return cell instanceof Date ? cell.toISOString() : ((cell ?? null) as Value);
      });
      return cellsOfValues(cells, heading.type);
    });
    return { columns, comments, naming: "stated" };
  } catch (cause) {
    if (cause instanceof Refusal) throw cause;
    throw new RangeError(
      `${file} is a Parquet file that is cut short or damaged: ${(cause as Error).message}. Copy or write it again.`,
      { cause },
    );
  }
}
