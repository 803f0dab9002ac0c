// The stand-alone page, opened from disk in Chromium.

import { mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { decode } from "fast-png";
import { afterAll, beforeAll, beforeEach, expect, test } from "vitest";
import * as t from "../../dist/index.js";
import { contentsOf, expectLibraryValues } from "../show/page/support.js";
import {
  closeBrowser,
  drag,
  galaxy,
  PHONE,
  playUntil,
  plotted,
  press,
  settledAddress,
  tabStops,
  visit,
} from "../support/page.js";
import { allowUnresolved } from "../support/warnings.js";

const folder = mkdtempSync(join(tmpdir(), "tidelab-"));
const DEFAULTS = { ...t.compactStars.values, time: 4 };
let satellite, standard;

beforeAll(async () => {
  const { satellite: options, evolve } = t.referenceExperiment();
  satellite = await new t.Satellite(options).evolve({ ...evolve, until: 4 });
  standard = await t.savePage(satellite, join(folder, "standard.html"));
});

// The page must agree with the library for any slider position, resolved or not.
beforeEach(allowUnresolved);

afterAll(async () => {
  await closeBrowser();
  rmSync(folder, { recursive: true, force: true });
});

const pictures = (page) => page.$$eval("canvas", (all) => all.map((canvas) => canvas.toDataURL()));

async function expectPlotOf(page, path, portion) {
  const { state, ...rows } = await plotted(page);
  const { time, ...values } = state;
  expectLibraryValues(rows, satellite.component(portion.with(values)), contentsOf(path).overview, time);
  return state;
}

test("sliders redraw the view and all three charts with the library's values, and the address shares the view", async (context) => {
  const page = await visit(context, standard);
  expect(await expectPlotOf(page, standard, t.compactStars)).toEqual(DEFAULTS);
  await galaxy(page);
  const before = await pictures(page);
  await drag(page, "amplitude", 0.5);
  await drag(page, "beta", 0.4);
  await page.locator("input[name=time]").press("ArrowLeft");
  const state = await expectPlotOf(page, standard, t.compactStars);
  expect(state).toMatchObject({ beta: expect.closeTo(3, 0), time: 3.75 });
  expect((await pictures(page)).map((picture, i) => picture === before[i])).toEqual([
    false,
    false,
    false,
    false,
  ]);

  await page.waitForURL(/time=3.75/);
  const shared = await visit(context, standard, new URL(page.url()).hash);
  expect(await plotted(shared)).toEqual(await plotted(page));
});

test("presets, pinning, play and unpinning work", async (context) => {
  const page = await visit(context, standard, "#time=3");
  expect(await page.textContent(".tidelab-symbols")).toMatch(/E its binding energy/);
  const { tails } = await plotted(page);
  await press(page, "Pin");
  await press(page, "Extended (E)");
  expect((await plotted(page, "pinned")).tails).toMatchObject(tails);
  await press(page, "Play");
  await page.waitForURL(/time=4/);
  expect(await expectPlotOf(page, standard, t.compactStars)).toEqual({ ...t.extendedStars.values, time: 4 });
  await press(page, "Unpin");
  await press(page, "Compact (C)");
  expect(await plotted(page, "pinned")).toMatchObject({ state: DEFAULTS, tails: [] });
});

test("a damaged fragment falls back to the defaults, and an edited one is followed", async (context) => {
  const page = await visit(context, standard, "#alpha=2&beta=%E0%A4<b>");
  expect((await plotted(page)).state).toEqual(DEFAULTS);
  expect(await page.textContent("#trouble")).toMatch(/damaged/);
  await page.evaluate(() => (location.hash = "#amplitude=9"));
  await page.getByText("The largest amplitude that fits").waitFor();
  expect(await page.textContent("#trouble")).not.toMatch(/damaged/);
});

test("at phone width nothing overflows or is cut off, and each chart can stay in sight above any slider", async (context) => {
  const page = await visit(context, standard, "#amplitude=9", PHONE);
  expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(320);
  const status = page.locator(".tidelab-status");
  expect(await status.textContent()).toMatch(/largest amplitude/);
  expect(await status.evaluate((box) => box.scrollHeight - box.clientHeight)).toBeLessThan(2);
  const slider = page.locator("input[name=energyScale]");
  for (const name of ["Density", "Mass loss", "Tails"]) {
    await press(page, name);
    await slider.evaluate((input) => input.scrollIntoView({ block: "end" }));
    const chart = page.locator(".tidelab-chart:visible canvas");
    await expect.poll(async () => (await chart.boundingBox()).width).toBeCloseTo(292, -1);
    const [drawn, moved] = [await chart.boundingBox(), await slider.boundingBox()];
    expect([drawn.y >= 0, drawn.y + drawn.height <= moved.y, moved.y < 640]).toEqual([true, true, true]);
  }
  await press(page, "Compact (C)");
  await page.locator("input[name=time]").tap();
  expect((await expectPlotOf(page, standard, t.compactStars)).time).toBe(2);
});

test("the view turns, zooms and changes frame, and the address gives the same picture", async (context) => {
  const page = await visit(context, standard);
  const seen = [await galaxy(page)];
  const surface = page.locator(".tidelab-surface");
  for (const act of [
    () => page.getByLabel("Frame").selectOption("sky"),
    () => page.getByLabel("Frame").selectOption("host"),
    () => surface.dragTo(surface, { sourcePosition: { x: 200, y: 200 }, targetPosition: { x: 260, y: 170 } }),
    () => page.mouse.wheel(0, -200),
    () => surface.press("ArrowLeft"),
    () => surface.press("+"),
    () => page.getByLabel("Show").selectOption("both"),
  ]) {
    await act();
    // A turn of the wheel is not awaited.
    await expect.poll(async () => (await galaxy(page)) === seen.at(-1)).toBe(false);
    seen.push(await galaxy(page));
  }
  expect(new Set(seen).size).toBe(seen.length);
  const shared = await visit(context, standard, await settledAddress(page, /view.show=both/));
  expect((await galaxy(shared)) === seen.at(-1)).toBe(true);
  await page.getByLabel("Show").selectOption("stars");
  await surface.press("0");
  expect((await galaxy(page)) === seen[2]).toBe(true);
});

test("Play draws moments between the snapshots, and Pause rests on a snapshot", async (context) => {
  const page = await visit(context, standard, "#time=1");
  const caption = page.locator(".tidelab-surface text", { hasText: "Gyr" });
  await playUntil(
    page,
    () => press(page, "Play"),
    () => {
      const time = parseFloat(document.querySelector(".tidelab-surface text[font-size]").textContent);
      return time > 1.25 && time % 0.25 !== 0;
    },
  );
  const { time } = await expectPlotOf(page, standard, t.compactStars);
  await galaxy(page);
  expect([time < 4, await caption.textContent()]).toEqual([true, `${time.toFixed(2)} Gyr`]);
});

test("the buttons save a picture, a movie and the curves", async (context) => {
  const path = await t.savePage(satellite, join(folder, "short.html"), { times: [3.75, 4] });
  const page = await visit(context, path);
  const save = async (button, name) => {
    const [download] = await Promise.all([page.waitForEvent("download"), press(page, button)]);
    expect(download.suggestedFilename()).toBe(name);
    await download.saveAs(join(folder, name));
    return readFileSync(join(folder, name));
  };
  const { width, height, data, channels } = decode(await save("Picture", "galaxy.png"));
  expect([width, height, data[channels * (540 * width + 960)] > 200]).toEqual([1920, 1080, true]);
  expect(
    (await save("Movie", "galaxy.gif")).toString("latin1").split("\x21\xf9\x04\x00\x05\x00"),
  ).toHaveLength(1 + 25);
  await save("Table", "curves.csv");
  const rows = (await t.readTable(join(folder, "curves.csv"))).objects();
  expect(rows.filter(({ chart }) => chart === "Mass loss").map(({ y }) => y)).toEqual(
    (await plotted(page)).massLoss.map(({ y }) => y),
  );
});

test("the Tab key reaches every control", async (context) => {
  const { controls, reached } = await tabStops(await visit(context, standard));
  expect(controls).toEqual(expect.arrayContaining(["Frame", "Play", "t", "β", "Movie"]));
  expect(reached).toEqual(controls);
});

test("titles and labels stay text", async (context) => {
  const text = `</script><!--<script><img src=x onerror="alert(1)"> &amp; $& '`;
  const portion = t.declarePortion({
    label: text,
    parameters: { slope: { value: 1, min: 0.5, max: 2, label: text } },
    share: ({ energy }, { slope }) => Math.tanh(energy ** slope) + 0 * "</script>".length,
  });
  const path = await t.savePage(satellite, join(folder, "text.html"), {
    portion,
    title: text,
    description: text,
    label: text,
  });
  const page = await visit(context, path);
  for (const selector of ["title", "h1", "#description", ".tidelab-panel label span"])
    expect(await page.textContent(selector)).toBe(text);
  expect((await plotted(page)).tails[0].label).toBe(text);
  expect([await page.locator("img").count(), await page.locator("script").count()]).toEqual([0, 2]);
});

test("a portion that travels as a table gives the library's values", async (context) => {
  const shape = (energy, slope) => Math.tanh(energy ** slope);
  const portion = t.declarePortion({
    parameters: { slope: { value: 1, min: 0.5, max: 4, scale: "log" } },
    share: ({ energy }, { slope }) => shape(energy, slope),
  });
  const path = await t.savePage(satellite, join(folder, "table.html"), { portion });
  const page = await visit(context, path);
  await drag(page, "slope", 0.9);
  expect((await expectPlotOf(page, path, portion)).slope).toBeGreaterThan(3);
});

test("a galaxy with no host and one snapshot shows what it can", async (context) => {
  const alone = new t.Satellite({ model: satellite.model, particles: 2000 });
  const path = await t.savePage(alone, join(folder, "alone.html"));
  const page = await visit(context, path);
  expectLibraryValues(await plotted(page), alone.component(t.compactStars), contentsOf(path).overview, 0);
  expect(await page.textContent(".tidelab-status")).toMatch(/no tails/);
});
