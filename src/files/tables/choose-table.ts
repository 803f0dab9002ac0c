import { listed, show } from "../../base/options.js";
import { warn } from "../../base/warnings.js";

/** The table of a file that the user `wanted`, by its name or its number from 1; or else the first. */
export function chooseTable<T extends { readonly name: string }>(
  file: string,
  tables: readonly T[],
  wanted: string | number | undefined,
): T {
  const list = listed(tables, 20, ({ name }, index) => `${index + 1}${name && ` (${show(name)})`}`);
  if (wanted === undefined && tables.length > 1)
    warn(
      "ambiguousFile",
      `${file} holds the tables ${list}. The first is read. Choose one with an option such as { table: 2 }.`,
    );
  const chosen =
    typeof wanted === "string"
      ? tables.find(({ name }) => name.toLowerCase() === wanted.toLowerCase())
      : tables[(wanted ?? 1) - 1];
  if (chosen) return chosen;
  throw new RangeError(`readTable: ${file} has no table ${show(wanted)}. Choose from ${list}.`);
}
