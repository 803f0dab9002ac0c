// Runs the examples of the README and the manual. A page's `js` blocks make one script, in an empty folder.
// Blocks marked `ts` are for notebook cells or long runs, and are only held to names that exist.

import { existsSync, mkdirSync, readdirSync, readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { describe, expect, test } from "vitest";
import * as library from "../src/index.js";
import { ROOT, run, scratch } from "./support/tools.js";

const PAGES = [
  "README.md",
  ...readdirSync(join(ROOT, "docs"))
    .filter((name) => name.endsWith(".md"))
    .map((name) => `docs/${name}`),
];

describe.each(PAGES)("%s", (page) => {
  const text = readFileSync(join(ROOT, page), "utf8");
  const script = [...text.matchAll(/^```js\n(.*?)^```/gms)].map(([, code]) => code).join("\n");

  if (script) {
    test("its examples run without a warning", async () => {
      const folder = scratch();
      mkdirSync(join(folder, "node_modules"));
      symlinkSync(ROOT, join(folder, "node_modules/tidelab"), "junction");
      symlinkSync(join(ROOT, "node_modules/arquero"), join(folder, "node_modules/arquero"), "junction");
      writeFileSync(join(folder, "example.mjs"), script);
      expect(await run(process.execPath, ["example.mjs"], { cwd: folder })).toMatchObject({
        status: 0,
        stderr: "",
      });
    });
  }

  test("the names that it imports and the files that it links to exist", () => {
    const imported = [...text.matchAll(/import \{([^}]*)\} from "tidelab"/g)].flatMap(([, names]) =>
      names.match(/\w+/g),
    );
    expect(imported.filter((name) => !(name in library))).toEqual([]);
    const links = [...text.matchAll(/\]\((?!https?:|#)([^)#\s]+)/g)].map(([, path]) => path);
    expect(links.filter((path) => !existsSync(join(ROOT, dirname(page), path)))).toEqual([]);
  });
});
