import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { decode } from "fast-png";
import { beforeAll, expect, test } from "vitest";
import * as t from "../../../dist/index.js";
import { smallSatellite } from "../../support/physics.js";
import { scratch } from "../../support/tools.js";

const SMALL = { width: 240 };
let explorer;

beforeAll(async () => {
  const satellite = await smallSatellite({ particles: 500 }).evolve({ until: 0.25, snapshotEvery: 0.25 });
  explorer = t.explore(satellite, { portion: t.extendedStars, show: false });
});

async function saved(name, options = SMALL) {
  const path = join(scratch(), name);
  await explorer.saveView(path, options);
  return readFileSync(path);
}

test("a PNG file has the galaxy bright in its middle, at twice the width", async () => {
  const { width, height, data, channels } = decode(await saved("view.PNG"));
  const red = (column, row) => data[channels * (row * width + column)];
  expect([width, height]).toEqual([480, 270]);
  expect([red(240, 135) > 150, red(478, 1) < 20]).toEqual([true, true]);
});

test("an SVG file shows the time and the view that are set, and a PDF file has a font", async () => {
  Object.assign(explorer, { time: 0, view: { show: "both" } });
  const svg = String(await saved("view.svg"));
  for (const text of [">0.00 Gyr<", ">dark matter (M☉/kpc²)<", " kpc<"]) expect(svg).toContain(text);
  expect((await saved("view.pdf")).toString("latin1")).toMatch(/^%PDF.*\/FontFile/s);
});

test("a GIF file has frames between the snapshots, and replaces only a movie of ours", async () => {
  const path = join(scratch(), "run.gif");
  const fractions = [];
  await explorer.saveView(path, { ...SMALL, onProgress: ({ fraction }) => fractions.push(fraction) });
  const gif = readFileSync(path);
  const letters = gif.toString("latin1");
  expect([letters.slice(0, 6), gif.readUInt16LE(6), gif.readUInt16LE(8), gif.at(-1)]).toEqual([
    "GIF89a",
    240,
    135,
    0x3b,
  ]);
  // Each frame opens with a block that holds its delay.
  expect(letters.split("\x21\xf9\x04\x00\x05\x00")).toHaveLength(1 + 25);
  expect(fractions.at(-1)).toBe(1);

  const still = t.explore(smallSatellite({ particles: 300 }), { show: false });
  await expect(still.saveView(path, { overwrite: false })).rejects.toThrow(/overwrite/);
  await still.saveView(path, SMALL);
  expect(readFileSync(path).length).toBeLessThan(gif.length / 5);
  writeFileSync(path, "GIF89a of my own");
  await expect(still.saveView(path)).rejects.toThrow(/not a movie that tidelab wrote/);
});

test("a picture replaces one of ours, and another file only on request", async () => {
  const path = join(scratch(), "view.png");
  writeFileSync(path, "mine");
  await expect(explorer.saveView(path, SMALL)).rejects.toThrow(/that tidelab wrote/);
  expect(readFileSync(path, "utf8")).toBe("mine");
  await explorer.saveView(path, { ...SMALL, overwrite: true });
  await explorer.saveView(path, { width: 256 });
  await expect(explorer.saveView(path, { overwrite: false })).rejects.toThrow(/overwrite/);
  expect(decode(readFileSync(path)).width).toBe(512);
});

test.each([
  ["view.mp4", {}, /must end in .png, .svg or .pdf, or for a movie in .gif/],
  ["view.png", { width: 10 }, /saveView: width/],
  ["view.png", { widht: 500 }, /Did you mean "width"/],
  ["view.gif", { signal: AbortSignal.abort(new Error("Enough.")) }, /Enough/],
  ["view.png", { signal: AbortSignal.abort(new Error("Enough.")) }, /Enough/],
])("%s is not written after a fault (%#)", async (name, options, message) => {
  const path = join(scratch(), name);
  await expect(explorer.saveView(path, options)).rejects.toThrow(message);
  expect(existsSync(path)).toBe(false);
});
