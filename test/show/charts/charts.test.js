import { readFileSync } from "node:fs";
import { join } from "node:path";
import { table } from "arquero";
import { expect, test } from "vitest";
import { logTicks } from "../../../src/show/charts/axes.js";
import * as t from "../../../src/index.js";
import { smallSatellite } from "../../support/physics.js";
import { scratch } from "../../support/tools.js";

const stars = smallSatellite({ particles: 5000 }).component(t.compactStars);
const both = (method, options = { time: 0 }) => ({
  stars: stars[method](options),
  "dark matter": stars.complement()[method](options),
});

test.each([
  ["massHistoryChart", both("massHistory", { radius: 3 }), "t (Gyr)"],
  ["densityChart", both("densityProfile"), "ρ (M☉ / kpc³)"],
  ["enclosedMassChart", both("densityProfile"), "(M☉)"],
  ["kinematicChart", both("kinematicProfile"), ">tangential<"],
  ["anisotropyChart", both("kinematicProfile"), "Anisotropy β"],
  ["surfaceDensityChart", both("projectedProfile"), "Σ (M☉ / kpc²)"],
  ["dispersionChart", both("projectedProfile"), "σ (km/s)"],
  ["tailChart", both("tails"), ">trailing<"],
  ["portionChart", { stars: t.compactStars, "dark matter": t.compactStars.complement() }, "E (GM/a)"],
])("%s draws two components, with units", async (name, curves, text) => {
  const svg = await t.chartToSvg(t[name](curves));
  for (const part of [text, ">stars<", ">dark matter<", 'stroke="#0072B2"', 'stroke="#D55E00"'])
    expect(svg).toContain(part);
  expect(svg).not.toContain("NaN");
});

test("a map draws each pixel that holds mass", async () => {
  const map = stars.surfaceDensityMap({ time: 0, pixels: 8 });
  const svg = await t.chartToSvg(t.mapChart(map));
  expect(svg.match(/<path [^>]*stroke-width="0.4"/g)).toHaveLength(
    map.surfaceDensity.filter((value) => value > 0).length,
  );
  expect(svg).toContain("z (kpc)");
});

test("a map leaves out the pixels below its colour scale", async () => {
  const map = stars.surfaceDensityMap({ time: 0, pixels: 8 });
  const faintest = map.surfaceDensity.toSorted().at(-6);
  const svg = await t.chartToSvg(t.mapChart(map, { domain: [faintest, 1e9] }));
  expect(svg.match(/<path [^>]*stroke-width="0.4"/g)).toHaveLength(6);
});

test("a missing value breaks the line", async () => {
  const curve = table({ a: [1, 2, 3, 4, 5], b: [1, 2, NaN, 2, 1] });
  const svg = await t.chartToSvg(t.lineChart({ curve }, { x: { column: "a" }, y: { column: "b" } }));
  expect(/ d="([^"]*)" stroke="#D55E00" stroke-width="1.8"/.exec(svg)[1].match(/M/g)).toHaveLength(2);
});

test("a log axis labels more ticks the fewer its decades", () => {
  expect(logTicks([0.09, 6]).labelExpr).toMatch(/^\["","0.1","0.2","","","0.5",/);
  expect(logTicks([1e-3, 1e5]).labelExpr).toMatch(/^\["10⁻³","10⁻²",/);
});

test("a label stays text", async () => {
  const svg = await t.chartToSvg(
    t.densityChart({ "<script>x</script>": stars.densityProfile({ time: 0 }) }, { title: "<b>&" }),
  );
  expect(svg).toContain("&lt;script&gt;x");
  expect(svg).not.toMatch(/<script>|<b>/);
});

test("charts are saved by the path's ending", async () => {
  const folder = join(scratch(), "figures"),
    chart = t.densityChart(both("densityProfile"));
  for (const name of ["a.svg", "a.PNG"]) await t.saveChart(chart, join(folder, name));
  expect(readFileSync(join(folder, "a.svg"), "utf8")).toMatch(/^<svg/);
  expect(readFileSync(join(folder, "a.PNG")).toString("latin1", 1, 4)).toBe("PNG");
  await expect(t.saveChart(chart, join(folder, "a.jpg"))).rejects.toThrow(/must end in .svg, .png or .pdf/);
});

test("the wrong table is named", () => {
  expect(() => t.densityChart(both("projectedProfile"))).toThrow(/"stars" has no column "density"/);
  expect(() => t.densityChart(stars.densityProfile({ time: 0 }))).toThrow(/tables by label/);
});

test.each(["constructor", "toString", "if", "\\xi (kpc)"])(
  "a column and a title may be called %s",
  async (name) => {
    const data = { rows: table({ x: [1, 2], [name]: [3, 4] }) };
    for (const chart of [t.lineChart, t.scatterChart]) {
      const svg = await t.chartToSvg(chart(data, { x: "x", y: name, title: name }));
      expect(svg.split(`>${name}</text>`)).toHaveLength(3);
    }
  },
);

test("__proto__ is drawn as a title, and as a column that Arquero has dropped it is refused", async () => {
  const rows = table({ x: [1, 2], ["__proto__"]: [3, 4] });
  const svg = await t.chartToSvg(t.lineChart({ rows }, { x: "x", y: "x", title: "__proto__" }));
  expect(svg).toContain(">__proto__</text>");
  expect(() => t.lineChart({ rows }, { x: "x", y: "__proto__" })).toThrow(/Arquero drops.*another name/);
});

test("a character that XML forbids is drawn as the replacement character", async () => {
  const chart = t.lineChart({ "a\0\ud800b": table({ x: [1, 2] }) }, { x: "x", y: "x", title: "\beta 🌌" });
  const svg = await t.chartToSvg(chart);
  for (const text of [">a\ufffd\ufffdb<", ">\ufffdeta 🌌<"]) expect(svg).toContain(text);
  // The PNG's maker parses the SVG strictly.
  expect((await t.chartToPng(chart, { scale: 0.5 })).length).toBeGreaterThan(1000);
});

test.each(["linear", "log"])("a %s axis holds the whole error band, unless that is not drawn", (scale) => {
  const curves = { a: table({ x: [1, 2, 3], y: [1, 2, 3], yError: [2, 0.1, 4] }) };
  const chart = (errors) => t.lineChart(curves, { x: "x", y: { column: "y", scale }, errors });
  const domain = (errors) => chart(errors).layer[0].encoding.y.scale.domain;
  expect(domain(true)[0]).toBeLessThan(scale === "log" ? 1 / 3 : -1);
  expect(domain(true)[1]).toBeGreaterThan(7);
  expect(domain(false)[1]).toBeLessThan(4);
});
