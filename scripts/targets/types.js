// The package's types: only what the public names reach, so that a kernel need not read the types of our dependencies.

import { writeFileSync } from "node:fs";
import { resolve } from "node:path";

export const inputs = ["src", "scripts/api"];
export const output = "dist/public.d.mts";

export async function build() {
  const { flatDeclarations } = await import("../api/flatten.js");
  writeFileSync(output, `${flatDeclarations(resolve("dist/index.d.ts"))}\n`);
}
