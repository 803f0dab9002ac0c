// The Python package's names, signatures, docstrings and units, from the TypeScript declarations.

import { writeFileSync } from "node:fs";
import { resolve } from "node:path";

export const inputs = ["dist/public.d.mts", "scripts/python", "src/kernel/bridge/wording.ts"];
export const output = "python/tidelab/_api.py";

export async function build() {
  const [{ describeLibrary }, { pythonModule }] = await Promise.all([
    import("../python/describe.js"),
    import("../python/module.js"),
  ]);
  const library = describeLibrary(resolve("dist/public.d.mts"));
  // The docstrings are in the module, and would only slow the import.
  const json = JSON.stringify(library, (key, value) => (key === "doc" ? undefined : value));
  writeFileSync("python/tidelab/_api.json", json);
  writeFileSync(output, pythonModule(library));
}
