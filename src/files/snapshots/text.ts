// Snapshots in text tables. `readTable` does the reading; this finds the count and time above the rows, and the
// meaning of columns that have no names.

import { platform } from "#platform";
import type { ColumnTable } from "arquero";
import { columnFacts } from "../../base/column-facts.js";
import { show } from "../../base/options.js";
import type { FileSource } from "../../base/sources.js";
import { splitName } from "../tables/header.js";
import { readTable } from "../tables/read-table.js";
import { readLines } from "../tables/source.js";
import { layoutOfColumns } from "./columns.js";
import { counted, lacks, truncated } from "./faults.js";
import type { Layout, Numbers, OpenOptions } from "./layout.js";
import { withComments } from "./text-comments.js";

const PHASE_SPACE = ["x", "y", "z", "vx", "vy", "vz"];

/** Without control characters, apart from the zeros of UTF-16; or gzipped, which readTable undoes. */
export function isText(start: Uint8Array): boolean {
  const letters = start.filter((byte) => byte !== 0);
  const controls = letters.filter((byte) => byte < 9 || (byte > 13 && byte < 26)).length;
  return (
    (letters.length >= start.length / 3 && controls <= letters.length / 100) ||
    (start[0] === 0x1f && start[1] === 0x8b)
  );
}

/** Up to three short lines of numbers above the first particle, such as a step, the count and the time. */
function preambleOf(lines: readonly string[]): { numbers: number[]; length: number } {
  const filled = lines.slice(0, 100).flatMap((line, index) => {
    const cells = line
      .replace(/#.*/, "")
      .trim()
      .replace(/[,;]+$/, "")
      .split(/[\s;]+|,(?=.*,)/);
    return cells[0] === ""
      ? []
      : [{ index, numbers: cells.map((cell) => Number(cell.replace(/d/i, "e").replace(",", "."))) }];
  });
  const firstRow = filled.findIndex(
    ({ numbers }) => numbers.length >= PHASE_SPACE.length || numbers.some(Number.isNaN),
  );
  const short = firstRow > 0 && firstRow <= 3 ? filled.slice(0, firstRow) : [];
  return {
    // Phi-GPU follows the count with those of each kind of particle.
    numbers: short.flatMap(({ numbers }) =>
      short.length === 3 || numbers.length > 3 ? numbers[0] : numbers,
    ),
    length: short.length > 0 ? short[firstRow - 1].index + 1 : 0,
  };
}

/** The preamble is "count", "count time" or "step count time". It must count the rows, lest it be something else. */
function timeAfterCount(path: string, numbers: readonly number[], rows: number): number | undefined {
  const [count, time] =
    numbers.length === 3 && numbers[0] !== rows
      ? numbers.slice(1)
      : [numbers[0], numbers.length > 1 ? numbers.at(-1) : undefined];
  if (count === rows) return time;
  if (count > rows)
    throw truncated(path, `its header counts ${counted(count)} particles, but it has ${counted(rows)} rows`);
  throw new RangeError(
    `${path} begins with the numbers ${numbers.join(", ")}, which do not count its ${counted(rows)} rows. Mend the count, or put a # before those lines.`,
  );
}

/** x y z vx vy vz, with an ID before them and a mass before or after, as far as the values leave no doubt. */
function guessNames(path: string, columns: readonly Numbers[]): string[] {
  const distinct = (values: Numbers): number => new Set<number | bigint>(values).size;
  const isId = (values: Numbers): boolean =>
    values.length > 1 &&
    values.every((value) => Number.isInteger(Number(value)) && value >= 0) &&
    distinct(values) > values.length / 2;
  const isMass = (values: Numbers): boolean =>
    values.every((value) => value > 0) && distinct(values) <= values.length / 2;
  const id = isId(columns[0]) ? ["id"] : [];
  const rest = columns.slice(id.length);
  if (rest.length < 6 || (rest.length === 6 && isMass(rest[0])))
    throw lacks(path, "velocities", `it has only ${columns.length} columns, and no names for them`);
  if (rest.length === 6) return [...id, ...PHASE_SPACE];
  if (rest.length === 7 && isMass(rest[0]) !== isMass(rest[6]))
    return isMass(rest[0]) ? [...id, "mass", ...PHASE_SPACE] : [...id, ...PHASE_SPACE, "mass"];
  throw new RangeError(
    `${path} has ${columns.length} columns without names, and their values do not tell which is which. Name each, as in columns: ["mass", "x", "y", "z", "vx", "vy", "vz"].`,
  );
}

function numbersIn(path: string, table: ColumnTable, name: string): Numbers {
  const values = table.column(name) as Float64Array | (string | null)[];
  // IDs past 2⁵³ arrive as text.
  const row =
    values instanceof Float64Array
      ? values.findIndex((value) => !Number.isFinite(value))
      : values.findIndex((cell) => !/^\d{1,20}$/.test(cell ?? ""));
  if (row < 0)
    return values instanceof Float64Array ? values : BigUint64Array.from(values as string[], BigInt);
  const bad =
    values instanceof Float64Array
      ? row
      : Math.max(
          row,
          values.findIndex((cell) => cell === null || Number.isNaN(Number(cell))),
        );
  const found = typeof values[bad] === "string" ? show(values[bad]) : "no number";
  const line = columnFacts(table, name).file?.lines?.[bad];
  throw new RangeError(
    `${path}, ${line ? `line ${line}` : `row ${bad + 1}`}: the column ${name} has ${found}. Mend that line; if it is the last, the file may be truncated.`,
  );
}

const sourceOf = (path: string, { files }: OpenOptions): FileSource =>
  files === platform.disk ? path : new File([files.read(path) as BlobPart], path);

export async function openText(path: string, options: OpenOptions): Promise<Layout> {
  return openTable(path, (await readLines(sourceOf(path, options), undefined)).slice(0, 100), options);
}

/** `top` holds the file's first lines, of which a binary table has none. */
export async function openTable(path: string, top: readonly string[], options: OpenOptions): Promise<Layout> {
  const preamble = preambleOf(top);
  const table = await readTable(sourceOf(path, options), { skipLines: preamble.length });
  const headings = table.columnNames(),
    count = table.numRows();
  if (count === 0)
    throw new RangeError(`${path} has no rows of numbers, so it is no snapshot. Check the path.`);
  const headerTime = preamble.numbers.length > 0 ? timeAfterCount(path, preamble.numbers, count) : undefined;
  const checked: Numbers[] = [];
  const values = (place: number): Numbers => (checked[place] ??= numbersIn(path, table, headings[place]));
  const isUnnamed = !options.columns && headings.every((name) => /^column\d+$/.test(name));
  const names = isUnnamed
    ? guessNames(path, [...headings.keys()].map(values))
    : headings.map((name) => splitName(name).bare);
  const facts = headings.map((name) => columnFacts(table, name)),
    units = facts.map(({ unit }) => unit);
  const layout = layoutOfColumns(path, "text", { count, names, units, values }, options);
  const conflicting = facts.flatMap(({ conflictingUnit = [] }, place) =>
    layout.usedPlaces.has(place) ? conflictingUnit : [],
  );
  const mentioned = [...(facts[0].file?.unplacedUnits ?? []), ...conflicting].map(({ unit }) => unit);
  return withComments(layout, top, {
    headerTime,
    mentioned,
    setsUnitsAside: Boolean(options.columns && options.units),
  });
}
