// Builds the static site: the laboratory as its front page, the atlas, the manual with the API reference, and the course.
// node scripts/site/index.js [folder]

import { existsSync, mkdirSync, readdirSync, rmSync, writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { fileURLToPath } from "node:url";
import { buildAtlas } from "./atlas.js";
import { buildFrontPage } from "./front-page.js";
import { buildLite } from "./lite.js";
import { buildManual } from "./manual.js";

/** Marks a folder as ours to replace. */
const MARK = ".tidelab-site";

const [given] = process.argv.slice(2);
// npm runs a script in the package's folder, wherever the user is.
const site = given
  ? resolve(process.env.INIT_CWD ?? "", given)
  : fileURLToPath(new URL("../../out/site", import.meta.url));
if (existsSync(site) && readdirSync(site).length > 0 && !existsSync(join(site, MARK))) {
  console.error(`${site} holds other files than an earlier site. Name a new or empty folder.`);
  process.exit(1);
}
rmSync(site, { recursive: true, force: true });
mkdirSync(site, { recursive: true });
writeFileSync(join(site, MARK), "");
// Without this file, GitHub Pages drops the files whose names begin with an underscore.
writeFileSync(join(site, ".nojekyll"), "");

console.error("Building the laboratory");
await buildFrontPage(site);
console.error("Building the atlas");
await buildAtlas(join(site, "atlas"));
console.error("Building the manual and the API reference");
await buildManual(join(site, "manual"));
console.error("Building the course");
await buildLite(join(site, "course"));
console.log(`The site is in ${site}. To look at it: python3 -m http.server --bind 127.0.0.1 -d "${site}"`);
