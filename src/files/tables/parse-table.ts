// From the bytes of a file in any format to a table that remembers what the file says of each column.

import type { ColumnTable } from "arquero";
import { type ColumnFacts, ownTable } from "../../base/column-facts.js";
import { suggest } from "../../base/options.js";
import { type CellRules, type Column, columnsOf } from "./columns.js";
import { withStatedUnits } from "./comment-units.js";
import { arrowLayout, isArrow } from "./declared/arrow.js";
import { ecsvLayout, isEcsv } from "./declared/ecsv.js";
import { isFits } from "./declared/fits-header.js";
import { fitsLayout } from "./declared/fits.js";
import { ipacLayout, isIpac } from "./declared/ipac.js";
import {
  isMachineReadable,
  joinedPositions,
  layoutByReadMe,
  machineReadableLayout,
  type ReadMe,
} from "./declared/machine-readable.js";
import { isParquet, parquetLayout } from "./declared/parquet.js";
import { isVotable } from "./declared/votable-xml.js";
import { votableLayout } from "./declared/votable.js";
import { linesOf, textOf } from "./decode.js";
import { delimitedLayout, type DelimitedOptions } from "./delimited/delimited.js";
import { hasAddedUnits } from "./encode.js";
import { splitName } from "./header.js";
import type { Layout } from "./layout.js";

export interface ParseOptions extends CellRules, DelimitedOptions {
  readonly skipLines: number;
  readonly encoding?: string;
  readonly readMe?: unknown;
}

/** Called only for a file that does not describe itself. */
type ReadMeSource = () => Promise<readonly ReadMe[]>;

async function describedByReadMe(
  file: string,
  lines: readonly string[],
  { readMe: given, delimiter, header }: ParseOptions,
  readMes: ReadMeSource,
): Promise<Layout | undefined> {
  if (given === undefined && (delimiter !== undefined || header !== undefined)) return undefined;
  const name = (file.split(/[/\\]/).at(-1) as string).replace(/\.gz$/, "");
  for (const readMe of await readMes()) {
    const layout = layoutByReadMe(file, name, lines, readMe);
    if (layout) return layout;
  }
  if (given === undefined) return undefined;
  throw new RangeError(
    `readTable: ${given} has no byte-by-byte description of a file called ${name}. Give the table the name that it has in the ReadMe.`,
  );
}

async function layoutOf(
  file: string,
  bytes: Uint8Array,
  options: ParseOptions,
  readMes: ReadMeSource,
): Promise<Layout & { isByteByByte?: boolean; hasAddedUnits?: boolean }> {
  if (isFits(bytes)) return fitsLayout(file, bytes, options.table);
  if (isArrow(bytes)) return arrowLayout(file, bytes);
  if (isParquet(bytes)) return parquetLayout(file, bytes);
  const text = textOf(file, bytes, options.encoding);
  if (isVotable(text)) return votableLayout(file, text, options.table);
  const lines = linesOf(file, text).fill("", 0, options.skipLines);
  if (isEcsv(lines)) return ecsvLayout(file, lines);
  if (isIpac(lines)) return ipacLayout(file, lines);
  const described = isMachineReadable(lines)
    ? machineReadableLayout(file, lines)
    : await describedByReadMe(file, lines, options, readMes);
  if (described) return { ...described, isByteByByte: true };
  return { ...delimitedLayout(file, lines, options), hasAddedUnits: hasAddedUnits(text) };
}

/** astropy may save a masked column as its values, hidden ones too, and the truth column NAME.mask. */
function withMasksApplied(columns: readonly Column[]): Column[] {
  const byName = new Map(columns.map(({ name, values }) => [name, values]));
  const isMask = ({ name, values }: Column): boolean =>
    name.endsWith(".mask") &&
    byName.has(name.slice(0, -5)) &&
    [...values].every((cell) => cell === "True" || cell === "False");
  for (const { name, values: mask } of columns.filter(isMask)) {
    const values = byName.get(name.slice(0, -5)) as (number | string | null)[];
    for (const [row, cell] of mask.entries())
      if (cell === "True") values[row] = Array.isArray(values) ? null : NaN;
  }
  return columns.filter((column) => !isMask(column));
}

function namesWithoutUnits(columns: readonly Column[]): string[] {
  const bare = columns.map(({ name, unit }) => (name.endsWith(` [${unit}]`) ? splitName(name).bare : name));
  return new Set([...bare, "__proto__"]).size > bare.length ? bare : columns.map(({ name }) => name);
}

/** `file` is the name for messages, and the one that a ReadMe must know. */
export async function parseTable(
  file: string,
  bytes: Uint8Array,
  options: ParseOptions,
  readMes: ReadMeSource = () => Promise.resolve([]),
): Promise<ColumnTable> {
  const found = await layoutOf(file, bytes, options, readMes);
  const layout = withStatedUnits(file, found);
  const names = layout.columns.map(({ name }) => name);
  const unknown = options.text.find((name) => !names.includes(name));
  if (unknown !== undefined)
    throw new RangeError(
      `readTable: ${file} has no column "${unknown}" to keep as text. ${suggest(unknown, names)}`,
    );
  const read = columnsOf(file, layout, options);
  const columns = [...read, ...(found.isByteByByte ? joinedPositions(read) : [])];

  // A delimiter at the start or end of every line leaves a column with neither a name nor a value.
  const filled = columns.filter(
    ({ name, values }, index) =>
      !/^column\d+$/.test(name) ||
      layout.columns[index].type ||
      values.length === 0 ||
      (values as Float64Array).some(Boolean) ||
      (layout.columns[index].written?.() ?? layout.columns[index].cells).some((cell) => cell !== ""),
  );
  const kept = withMasksApplied(filled);
  const { naming, headerLine, comments, unplacedUnits, lines } = layout;
  const shared = { name: file, naming, headerLine, comments, unplacedUnits, lines };
  const facts = new Map<string, ColumnFacts>();
  const shown = found.hasAddedUnits ? namesWithoutUnits(kept) : kept.map(({ name }) => name);
  for (const [index, { name, unit, conflictingUnit, description, ucd }] of columns.entries())
    facts.set(name, { unit, conflictingUnit, description, ucd, file: shared, position: index + 1 });
  // A column that has lost the unit from its name still answers to the whole name, which programs may use.
  const entries = kept.flatMap(({ name, values }, index) => [name, shown[index]].map((key) => [key, values]));
  return ownTable(
    Object.fromEntries(entries) as object,
    (name) => facts.get(kept[shown.indexOf(name)].name),
    shown,
  );
}
