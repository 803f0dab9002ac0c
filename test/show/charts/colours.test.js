import { table } from "arquero";
import { expect, test } from "vitest";
import { labelColours } from "../../../src/show/charts/colours.js";
import * as t from "../../../src/index.js";
import { smallSatellite } from "../../support/physics.js";

const [ORANGE, BLUE, GREY, GREEN] = ["#D55E00", "#0072B2", "#888888", "#009E73"];

test("a component keeps its colour in any order", () => {
  const labels = ["total", "12", "dark matter", "stars"];
  const curves = labels.map((label) => ({ label, table: table({ a: [1, 2] }) }));
  const chart = t.lineChart(curves, { x: { column: "a" }, y: { column: "a" } });
  expect(chart.layer[0].encoding.color.scale).toEqual({ domain: labels, range: [GREY, GREEN, BLUE, ORANGE] });
});

test("other labels start at orange, and take blue and grey only when the rest have run out", () => {
  expect(labelColours(["total", "old", "constructor"])).toEqual({
    total: GREY,
    old: ORANGE,
    constructor: GREEN,
  });
  expect(Object.values(labelColours([..."abcdefgh"])).slice(5)).toEqual([BLUE, GREY, ORANGE]);
  expect(Object.values(labelColours([..."abcdefgh", "dark matter"])).indexOf(BLUE)).toBe(8);
});

test("a map draws dense as bright, on a dark ground", async () => {
  const map = smallSatellite().total.surfaceDensityMap({ time: 0, pixels: 9 });
  const svg = await t.chartToSvg(t.mapChart(map, { inset: map }));
  const brightness = [...svg.matchAll(/fill="rgb\((\d+), (\d+), (\d+)\)"[^>]*stroke-width="0.4"/g)].map(
    ([, ...channels]) => channels.reduce((total, channel) => total + Number(channel), 0),
  );
  const filled = map.surfaceDensity.filter((value) => value > 0);
  expect(brightness.indexOf(Math.max(...brightness))).toBe(filled.indexOf(Math.max(...filled)));
  expect(svg.match(/fill="#000004"/g)).toHaveLength(2);
});
