// Builds the site, and visits it at a sub-path of a plain file server.

import { existsSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import { afterAll, beforeAll, expect, test } from "vitest";
import * as library from "../../src/index.js";
import { closeBrowser, PHONE, plotted, visitSite } from "../support/page.js";
import { MANUAL, ROOT, run, scratch } from "../support/tools.js";
import { serveFolder } from "../support/web-page.js";

const SUB_PATH = "people/vera/tides/";
const build = (folder) => run(process.execPath, [join(ROOT, "scripts/site/index.js"), folder]);
const pageOf = (file) => file.replace("README", "index").replace(/(docs\/)?(.*)md/, "$2html");

let root, site, built, server;
beforeAll(async () => {
  root = mkdtempSync(join(tmpdir(), "tidelab-"));
  site = join(root, SUB_PATH);
  built = await build(site);
  server = await serveFolder(root);
});
afterAll(async () => {
  await closeBrowser();
  server?.close();
  rmSync(root, { recursive: true, force: true });
});

const visit = (context, path, options) => visitSite(context, server.address + SUB_PATH, path, options);

async function search(page, words) {
  await page.click("#tsd-search-trigger");
  await page.fill("#tsd-search-input", words);
  return page.locator("#tsd-search-results a");
}

test("the build has no warning, such as of a public name or an option without a description", () => {
  expect(built.stdout + built.stderr).not.toMatch(/\[(warning|error)\]/);
  expect(built.status).toBe(0);
});

test("the build leaves a folder of other files alone", async () => {
  const folder = scratch();
  writeFileSync(join(folder, "thesis.tex"), "");
  expect(await build(folder)).toMatchObject({ status: 1, stderr: expect.stringContaining("empty folder") });
  expect(readdirSync(folder)).toEqual(["thesis.tex"]);
});

test("the front page simulates, and leads to the manual and its menu", async (context) => {
  const page = await visit(context, "index.html");
  expect(Object.keys(await plotted(page))).not.toEqual([]);
  await page.getByRole("link", { name: "Manual" }).click();
  await page.locator(".site-menu").getByText("Guides").click();
  await page.locator(".site-menu").getByRole("link", { name: "Paint my own stars" }).click();
  await page.locator(".tsd-typography").getByRole("link", { name: "portionFromDensity" }).click();
  await page.waitForURL(/functions\/portionFromDensity/);
  await page.getByRole("link", { name: "Laboratory", exact: true }).click();
  await page.waitForURL(new RegExp(`${SUB_PATH}index.html`));
});

test("the front page leads to the first lesson, and the manual's page that a lesson names opens", async (context) => {
  const page = await visit(context, "index.html");
  await page.getByRole("link", { name: "Course" }).click();
  await page.locator(".jp-Notebook").getByRole("link", { name: "lesson 9" }).click();
  const named = await page.locator(".jp-Notebook code", { hasText: /^docs\// }).textContent();
  await page.goto(new URL(`?path=${named}`, page.url()).href);
  await page.waitForFunction(() => document.querySelector(".jp-MarkdownViewer img")?.naturalWidth > 0);
});

test("the search finds a guide by a word in its text, and a method by its name", async (context) => {
  const page = await visit(context, "manual/functions/fit.html");
  await (await search(page, "pandas")).filter({ hasText: "From Python" }).click();
  await page.waitForURL(/manual\/python.html/);
  await (await search(page, "massHistory")).filter({ hasText: "Component.massHistory" }).click();
  await page.waitForURL(/Component.html#masshistory/);
});

test("the search puts a guide among its first answers, though many options have the same word", async (context) => {
  const page = await visit(context, "manual/index.html");
  const found = await search(page, "tidal radius");
  await found.first().waitFor();
  expect((await found.allInnerTexts()).slice(0, 5)).toContainEqual(
    expect.stringMatching(/Measurements.*The tidal radius/s),
  );
  await found.filter({ hasText: "The tidal radius" }).click();
  await page.waitForURL(/measurements.html#the-tidal-radius/);
});

test("each dwarf's name finds its page in the atlas, or else the guide to dwarfs", async (context) => {
  const page = await visit(context, "manual/functions/fit.html");
  const found = await search(page, "Sculptor");
  await found.first().waitFor();
  const names = library.dwarfTable().array("name");
  const spellings = { "Boötes III": "Bootes III", "crater 2": "Crater II", "Large Magellanic Cloud": "LMC" };
  for (const words of [...names, ...Object.keys(spellings)]) {
    const name = spellings[words] ?? words;
    await page.fill("#tsd-search-input", words);
    const first = found.first().filter({ hasText: new RegExp(`^${name}$`) });
    const slug = name.toLowerCase().replaceAll(" ", "-");
    const path = existsSync(join(ROOT, `atlas/${slug}.json`)) ? `atlas/${slug}.html` : "manual/dwarfs.html";
    expect(await first.evaluate((link) => link.pathname)).toBe(`/${SUB_PATH}${path}`);
    expect(existsSync(join(site, path)), path).toBe(true);
  }
});

test("a former page's address leads to its section, where the formulas are typeset", async (context) => {
  const page = await visit(context, "manual/remnants.html");
  await page.waitForURL(/measurements.html#bound-remnants/);
  expect(await page.evaluate(() => document.fonts.load("italic 1em KaTeX_Math"))).toHaveLength(1);
  for (const file of MANUAL) {
    const html = readFileSync(join(site, "manual", pageOf(file)), "utf8");
    expect(html.replace(/<code\b.*?<\/code>/gs, ""), file).not.toMatch(/\$|katex-error/);
  }
});

test("the API reference lists the public names, and gives options with units and defaults", async (context) => {
  const page = await visit(context, "manual/api.html");
  const links = page.locator(
    ".tsd-member-summary-name a:is([href^=functions], [href^=classes], [href^=variables])",
  );
  expect((await links.allTextContents()).sort()).toEqual(Object.keys(library).sort());
  await links.getByText("Satellite", { exact: true }).click();
  await page.waitForURL(/Satellite.html/);
  const text = await page.locator(".col-content").innerText();
  expect(text).toMatch(/softening\?: number\s+In kpc.*\s*Default: 1.2 half-mass radii/);
  expect(await page.locator(".tsd-index-link").allInnerTexts()).not.toContain("history");
});

test("each page of the manual loads its pictures, and fits a phone", async (context) => {
  const page = await visit(context, "manual/index.html", PHONE);
  for (const file of MANUAL) {
    await page.goto(new URL(pageOf(file), page.url()).href);
    const found = await page.evaluate(() => ({
      width: document.documentElement.scrollWidth,
      broken: [...document.images].filter((image) => image.naturalWidth === 0).length,
    }));
    expect(found, file).toEqual({ width: PHONE.viewport.width, broken: 0 });
  }
});

test("every link within the site leads to a file, and to a place in it", () => {
  const manual = readdirSync(join(site, "manual"), { recursive: true }).map((file) => join("manual", file));
  const pages = ["index.html", ...manual]
    .filter((file) => file.endsWith(".html"))
    .map((file) => join(site, file));
  const html = new Map(pages.map((path) => [path, readFileSync(path, "utf8")]));
  const broken = [...html].flatMap(([path, text]) =>
    [...text.matchAll(/<(?:a|img|link|script)\b[^<>]*? (?:href|src)="(?!https?:|data:)([^"$]+)"/g)].flatMap(
      ([, link]) => {
        const url = new URL(link, pathToFileURL(path));
        const target = fileURLToPath(url);
        const place = decodeURIComponent(url.hash.slice(1));
        const isThere = target.startsWith(site) && existsSync(target);
        return isThere && (!place || html.get(target)?.includes(`id="${place}"`)) ? [] : `${path}: ${link}`;
      },
    ),
  );
  expect(pages.length).toBeGreaterThan(MANUAL.length + Object.keys(library).length);
  expect(broken.slice(0, 20)).toEqual([]);
});
