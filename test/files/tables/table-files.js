import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { readTable } from "../../../dist/index.js";
import { scratch } from "../../support/tools.js";

/** Saves the contents, with any `others` beside them by name, and reads them. */
export function read(contents, options, { name = "table.txt", ...others } = {}) {
  const folder = scratch();
  for (const [file, text] of Object.entries({ [name]: contents, ...others }))
    writeFileSync(join(folder, file), text);
  return readTable(join(folder, name), options);
}

/** Column by column. */
export const contentsOf = (table) =>
  Object.fromEntries(table.columnNames().map((name) => [name, [...table.array(name)]]));
