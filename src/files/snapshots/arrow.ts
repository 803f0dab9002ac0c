// Snapshots in Arrow files, such as tidelab's own.

import { platform } from "#platform";
import type { Table } from "@uwdata/flechette";
import { lettersOf } from "../../base/bytes.js";
import type { Files } from "../../base/platform/contract.js";
import { type ArrowDecoder, loadArrowDecoder } from "../tables/declared/arrow-codecs.js";
import { splitName } from "../tables/header.js";
import { layoutOfColumns } from "./columns.js";
import { damaged, truncated } from "./faults.js";
import type { Layout, Numbers, OpenOptions } from "./layout.js";
import { OUR_UNITS } from "./units.js";

/** What `writeSnapshot` puts under "units" in the schema's metadata. */
export const ARROW_UNITS = "kpc, km/s, Msun, Gyr";

const SIGNATURE = "ARROW1";

export const isArrow = (start: Uint8Array): boolean => lettersOf(start.subarray(0, 6)) === SIGNATURE;

/** The file that was read last is kept until the work at hand is done, since each of its fields asks for it. */
let last: { owner: object; table: Table; columns: Numbers[] } | undefined;

function load(owner: { decode: ArrowDecoder }, files: Files, path: string): NonNullable<typeof last> {
  if (last?.owner === owner) return last;
  const bytes = files.read(path);
  if (lettersOf(bytes.subarray(-6)) !== SIGNATURE) throw truncated(path, "it lacks the end of an Arrow file");
  try {
    last = {
      owner,
      table: owner.decode(bytes, { useBigInt: true }),
      columns: [],
    };
  } catch (error) {
    throw damaged(path, (error as Error).message);
  }
  platform.threads.later(() => (last = undefined), 0);
  return last;
}

function asNumbers(values: ArrayLike<unknown>): Numbers {
  if (values instanceof BigInt64Array)
    return new BigUint64Array(values.buffer, values.byteOffset, values.length);
  const isPlain = [Float32Array, Float64Array, Uint32Array, BigUint64Array].some(
    (type) => values instanceof type,
  );
  return isPlain ? (values as Numbers) : Float64Array.from(values, (value) => Number(value ?? NaN));
}

export async function openArrow(path: string, options: OpenOptions): Promise<Layout> {
  const owner = { decode: await loadArrowDecoder() };
  const {
    names,
    numRows: count,
    schema: { metadata, fields },
  } = load(owner, options.files, path).table;
  const values = (place: number): Numbers => {
    const { table, columns } = load(owner, options.files, path);
    return (columns[place] ??= asNumbers(table.getChildAt(place).toArray()));
  };
  const headings = (names as string[]).map(splitName);
  const units = fields.map((field, place) => field.metadata?.get("unit") || headings[place].unit);
  const layout = layoutOfColumns(
    path,
    "arrow",
    { count, names: headings.map(({ bare }) => bare), units, values },
    options,
  );
  if (metadata?.get("units") !== ARROW_UNITS) return layout;
  return {
    ...layout,
    time: Number(metadata.get("time")),
    units: { ...layout.units, stated: { ...OUR_UNITS, time: 1 } },
  };
}
