// The README and the manual name only what exists. test/e2e/manual.test.js runs their examples.

import { existsSync, readdirSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { describe, expect, test } from "vitest";
import { anchorOf, chapters } from "../scripts/site/contents.js";
import { examplesOf } from "../scripts/site/examples.js";
import * as library from "../src/index.js";
import { MANUAL, ROOT } from "./support/tools.js";

const textOf = (page) => readFileSync(join(ROOT, page), "utf8");
const anchorsOf = (page) =>
  textOf(page)
    .match(/(?<=^#+ ).*/gm)
    .map(anchorOf);

describe.each(MANUAL)("%s", (page) => {
  const text = textOf(page);

  test("the names that it imports and the files that it links to exist", () => {
    const imported = [...text.matchAll(/import \{([^}]*)\} from "tidelab"/g)].flatMap(([, names]) =>
      names.match(/\w+/g),
    );
    expect(imported.filter((name) => !(name in library))).toEqual([]);
    const links = [...text.matchAll(/\]\((?!https?:|#)([^)#\s]+)/g)].map(([, path]) => path);
    expect(links.filter((path) => !existsSync(join(ROOT, dirname(page), path)))).toEqual([]);
  });

  test("the headings that it links to exist", () => {
    const broken = [...text.matchAll(/\]\(([\w/-]+\.md)?#(.+?)\)/g)].filter(
      ([, path, anchor]) => !anchorsOf(path ? join(dirname(page), path) : page).includes(anchor),
    );
    expect(broken.map(([link]) => link)).toEqual([]);
  });
});

test("the README's table, and so the site's menu, lists each page once", () => {
  const listed = chapters().flatMap(({ pages }) => pages.map(({ file }) => `docs/${file}`));
  expect(["README.md", ...listed].sort()).toEqual([...MANUAL].sort());
});

test("the manual has at most 30 pages and 21,000 words, counted as `wc -w docs/*.md` does", () => {
  const pages = MANUAL.filter((page) => page.startsWith("docs/"));
  expect(pages.length).toBeLessThanOrEqual(30);
  expect(pages.flatMap((page) => textOf(page).match(/\S+/g)).length).toBeLessThanOrEqual(21_000);
});

test("each file in docs/pictures/ belongs to one page", () => {
  const shown = MANUAL.flatMap((page) => examplesOf(page).pictures);
  expect(shown.sort()).toEqual(readdirSync(join(ROOT, "docs/pictures")).sort());
});

test("the code and the lessons name only pages that exist", () => {
  const named = ["src", "notebooks"].flatMap((folder) =>
    readdirSync(join(ROOT, folder), { recursive: true })
      .filter((file) => /\.(ts|ipynb)$/.test(file))
      .flatMap((file) => readFileSync(join(ROOT, folder, file), "utf8").match(/docs\/[\w-]+\.md/g) ?? []),
  );
  expect(named.filter((page) => !MANUAL.includes(page))).toEqual([]);
});

test("the design's picture shows each wing and its folders, and its text names only files that exist", () => {
  const foldersIn = (path) =>
    readdirSync(join(ROOT, path), { withFileTypes: true }).flatMap((entry) =>
      entry.isDirectory() ? entry.name : [],
    );
  const drawn = [
    ...readFileSync(join(ROOT, "docs/wings.svg"), "utf8").matchAll(/<g id="(\w+)">(.*?)<\/g>/gs),
  ].flatMap(([, wing, rooms]) => [
    wing,
    ...[...rooms.matchAll(/class="room".*?>([\w-]+)</g)].map(([, room]) => `${wing}/${room}`),
  ]);
  const built = foldersIn("src").flatMap((wing) => [
    wing,
    ...foldersIn(`src/${wing}`).map((room) => `${wing}/${room}`),
  ]);
  expect(drawn.sort()).toEqual(built.sort());
  const named = readFileSync(join(ROOT, "docs/architecture.md"), "utf8").match(
    /(?<=`)[\w-]+\/[\w./-]*(?=`)/g,
  );
  const exists = (path) => ["", "src", "test/fixtures"].some((base) => existsSync(join(ROOT, base, path)));
  expect(named.filter((path) => !exists(path))).toEqual([]);
});
