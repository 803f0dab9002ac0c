// Records a release's API in test/fixtures/released-api/: node scripts/api/report.js RELEASE [BUILT_CLONE]

import { writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { fileURLToPath } from "node:url";
import { format, resolveConfig } from "prettier";
import { commandLineOf } from "./command-line.js";
import { flatDeclarations } from "./flatten.js";

const ROOT = fileURLToPath(new URL("../..", import.meta.url));

const [release, clone = ROOT] = process.argv.slice(2);
if (!release) throw new Error("Name the release: node scripts/api/report.js RELEASE [BUILT_CLONE]");
const path = join(ROOT, "test/fixtures/released-api", release);
const text = `// The API of release ${release}, from scripts/api/report.js. Never edit it. Names with _ are not exported.
${flatDeclarations(resolve(clone, "dist/index.d.ts"), { isReport: true })}`;
writeFileSync(`${path}.d.ts`, await format(text, { ...(await resolveConfig(path)), parser: "typescript" }));
writeFileSync(`${path}.txt`, `${(await commandLineOf(resolve(clone, "bin/tidelab.js"))).join("\n")}\n`);
