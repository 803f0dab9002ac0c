// Computes one of the atlas's entries anew, and visits the atlas's pages in Chromium.

import { existsSync, mkdtempSync, readdirSync, readFileSync, rmSync, statSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll, beforeAll, expect, test } from "vitest";
import { buildAtlas } from "../../scripts/site/atlas.js";
import * as t from "../../src/index.js";
import { entriesIn } from "../../src/infer/atlas/atlas.js";
import { pastIn } from "../../src/infer/atlas/entry.js";
import { brightnessBand } from "../../src/infer/atlas/table.js";
import { startSlurm } from "../simulate/surveys/slurm-cluster.js";
import { closeBrowser, PHONE, visitSite } from "../support/page.js";
import { astronomy } from "../support/python.js";
import { ROOT, run, scratch, tidelab } from "../support/tools.js";
import { serveFolder } from "../support/web-page.js";

const entries = entriesIn(join(ROOT, "atlas"));
const BANDS = [
  ({ pericentre }) => pericentre,
  ({ totalLoss }) => totalLoss,
  ({ stellarLoss }) => stellarLoss,
  ({ initial }) => initial.maxCircularSpeed,
];

/** The medians differ by less than this share of the band's width. */
function expectAlike(band, known, share) {
  expect(Math.abs(band.median - known.median)).toBeLessThanOrEqual(share * (known.high - known.low) + 1e-4);
}

let site, server;
beforeAll(async () => {
  site = mkdtempSync(join(tmpdir(), "tidelab-"));
  await buildAtlas(site);
  server = await serveFolder(site);
});
afterAll(async () => {
  await closeBrowser();
  server?.close();
  rmSync(site, { recursive: true, force: true });
});

const visit = (context, path, options) => visitSite(context, server.address, path, options);

test("the command gives Antlia II's entry again, and so does the code on its page", async (context) => {
  const cwd = scratch(),
    kept = entries.find(({ name }) => name === "Antlia II"),
    command = [...kept.madeBy.command.split(" ").slice(1), "Ant 2", "--folder", "runs"];
  const { status, stdout, stderr } = await tidelab(command, { cwd });
  expect(status, stderr).toBe(0);
  expect(stdout).toMatch(/Stars lost[^]*Antlia II/);
  const [entry] = entriesIn(join(cwd, "runs/result"));
  // Another version of Node may round otherwise, and then draws other trials. Two medians of 16 draws differ by 0.22 widths.
  for (const band of BANDS) expectAlike(band(entry), band(kept), 0.45);
  expectAlike(brightnessBand(entry.tails), brightnessBand(kept.tails), 0.65);

  const written = () => statSync(join(cwd, "runs/result/antlia-ii.json")).mtimeMs,
    first = written();
  expect((await tidelab(command, { cwd })).stdout).toBe(stdout);
  expect(written()).toBe(first);

  // Each of these resumes the folder, which it would refuse if its options were other ones.
  const page = await visit(context, "antlia-ii.html"),
    [python, , shell] = await page.locator("details pre").allTextContents(),
    { python: interpreter, env } = astronomy(context);
  expect((await run(interpreter, ["-c", python], { cwd, env })).stdout).toContain(entry.summary);
  const words = shell.match(/"[^"]*"|\S+/g).map((word) => word.replaceAll('"', ""));
  expect((await tidelab(words.slice(2), { cwd })).stdout).toContain(entry.summary);
  expect(statSync(join(cwd, "runs/antlia-ii/result/summary.png")).size).toBeGreaterThan(20_000);

  const { result: past } = await t.collectWarnings(() =>
    t.reconstruct({ dwarf: entry.name, ...entry.options, folder: join(cwd, "runs/antlia-ii") }),
  );
  const changes = [
    { coreProbability: 0.05 },
    { lookbackTime: [6, 9] },
    { priors: { metallicity: { scatter: 0.8 } } },
    { priors: { stellarMass: { scatter: 0.05 }, size: { scatter: 1.2 } } },
  ];
  for (const change of changes)
    for (const band of BANDS)
      expectAlike(band(pastIn(entry).reweight(change)), band(past.reweight(change)), 0.2);
});

test("the command sends several dwarfs to Slurm at once", async (context) => {
  const { env } = await startSlurm(context),
    cwd = scratch();
  const { status, stdout, stderr } = await tidelab(
    ["atlas", "Leo I", "Leo II", "--trials", "16", "--slurm"],
    { env, cwd },
  );
  expect(status, stderr).toBe(0);
  expect(stdout).toMatch(/Leo I .*thinEnsemble.*\nLeo II .*thinEnsemble/);
  for (const name of ["leo-i", "leo-ii"])
    expect(existsSync(join(cwd, "runs/atlas", name, "trials/slurm"))).toBe(true);
});

test("astropy reads the table, with its units and its credit", async (context) => {
  const script = `import sys; from astropy.table import QTable
table = QTable.read(sys.argv[1])
print(len(table), table["pericentre"].unit, table["initialStellarMass"].unit, table["tailBrightness"].unit, table.meta["credit"])`;
  const { stdout, stderr } = await run(astronomy(context).python, ["-c", script, join(site, "atlas.ecsv")]);
  expect(stderr).toBe("");
  expect(stdout).toMatch(new RegExp(`^${entries.length} kpc solMass mag / arcsec2 .*Local Volume Database`));
});

test("the first page follows the survey's depth, and its table sorts and searches", async (context) => {
  const page = await visit(context, "index.html"),
    names = () => page.locator("tbody td:first-child").allTextContents();
  expect(await page.locator(".map .dwarf").count()).toBe(entries.length);
  expect(await page.textContent(".lede b")).toMatch(/Crater II/);
  expect(await page.locator(".card", { hasText: "Crater II" }).textContent()).toMatch(
    /Leading tail\d+\.\d\d°, −\d/,
  );
  await page.getByRole("button", { name: /diffuse light/ }).click();
  expect(await page.textContent(".lede")).not.toMatch(/Crater II/);

  const closest = entries
    .filter(({ refusal }) => !refusal)
    .sort((a, b) => a.pericentre.median - b.pericentre.median);
  for (const order of [closest, closest.toReversed()]) {
    await page.getByRole("button", { name: "Pericentre" }).click();
    expect((await names())[0]).toBe(order[0].name);
  }
  for (const [query, found] of [
    ["Boötes iii", ["Bootes III"]],
    ["UMi", ["Ursa Minor"]],
    ["<b>", []],
  ]) {
    await page.getByRole("searchbox").fill(query);
    expect(await names()).toEqual(found);
  }
  await page.getByRole("searchbox").fill("SMC");
  await page.locator("tbody a").click();
  await expect.poll(() => page.textContent(".notice")).toMatch(/no gas/);
});

test("a dwarf's page fits a phone, and its sliders move its bands", async (context) => {
  const page = await visit(context, "crater-ii.html", PHONE),
    lost = () =>
      page.locator(".tidelab-headlines tr", { hasText: "Stars lost" }).locator("td").allTextContents();
  await expect.poll(() => page.locator(".tidelab-chart :is(canvas, svg)").count()).toBe(3);
  expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(PHONE.viewport.width);
  const [, now, first] = await lost();
  expect(now).toBe(first);
  for (const name of ["Prior for a core", "Infall (Gyr ago), to"]) {
    await page.getByRole("slider", { name }).fill(name.startsWith("Prior") ? "0" : "10");
    await expect.poll(async () => (await lost())[1]).not.toBe(first);
    await page.getByRole("button", { name: "Reset" }).click();
    await expect.poll(async () => (await lost())[1]).toBe(first);
  }
});

test("every fifth page draws, and shows no missing number", async (context) => {
  const page = await visit(context, "index.html"),
    files = readdirSync(site).filter((file) => file.endsWith(".html"));
  expect(files).toHaveLength(entries.length + 1);
  for (const file of files.filter((_, k) => k % 5 === 0)) {
    await page.goto(server.address + file);
    expect(await page.innerText("body"), file).not.toMatch(/NaN|undefined|Infinity/);
    expect(await page.innerText("main"), file).not.toBe("");
  }
  expect(readFileSync(join(site, "index.html"), "utf8")).toContain(entries[0].madeBy.command);
});
