import { table } from "arquero";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import * as t from "../../../src/index.js";
import { isolines } from "../../../src/base/numerics/isolines.js";
import { smallSatellite } from "../../support/physics.js";

const rowsOf = (chart, layer = 0) => chart.layer[layer].data.values;
const spanOf = (chart, name) => chart.encoding[name].scale.domain.reduce((low, high) => high - low);

describe("scatterChart", () => {
  const particles = smallSatellite({ particles: 2000 }).snapshot({ time: 0 });
  const count = 40_000;
  const ramp = table({
    a: Float64Array.from({ length: count }, (_, i) => i / count),
    b: new Float64Array(count),
    w: Float64Array.from({ length: count }, (_, i) => (i < count / 2 ? 1 : 3)),
  });

  test("its axes have units, and positions have one scale", async () => {
    const chart = t.scatterChart({ particles }, { x: "x", y: "z", colour: "vy", width: 400, height: 200 });
    expect(spanOf(chart, "x") / spanOf(chart, "y")).toBeCloseTo(2, 9);
    const svg = await t.chartToSvg(chart);
    for (const title of [">x (kpc)<", ">z (kpc)<", ">vy (km/s)<"]) expect(svg).toContain(title);
    expect(rowsOf(chart)).toHaveLength(2000);
  });

  test("a long table is sampled fairly, and the chart says so", async () => {
    const chart = t.scatterChart({ ramp }, { x: "a", y: "b", maxPoints: 1000 });
    expect(rowsOf(chart)).toHaveLength(1000);
    expect(Math.abs(rowsOf(chart).filter(({ x }) => x < 0.5).length - 500)).toBeLessThan(50);
    expect(await t.chartToSvg(chart)).toContain("ramp: 1,000 of 40,000 drawn");
  });

  test("a zoom draws all the rows within it", () => {
    const chart = t.scatterChart({ ramp }, { x: { column: "a", domain: [0, 0.05] }, y: "b" });
    expect(rowsOf(chart)).toHaveLength(2001);
  });

  test.each([4000, 100_000])("dots follow the weights, with room for %i", (maxPoints) => {
    const rows = rowsOf(t.scatterChart({ ramp }, { x: "a", y: "b", weight: "w", maxPoints }));
    expect(Math.abs(rows.filter(({ x }) => x < 0.5).length / rows.length - 0.25)).toBeLessThan(0.02);
  });

  test("a path keeps the order of its rows, and missing values are left out", async () => {
    const loop = table({ a: [1, 3, 2, 1], b: [1, 2, 3, 1] }),
      dots = table({ a: [1, NaN, null, -1], b: [1, 1, 1, 1] });
    const options = { x: { column: "a", scale: "log" }, y: "b", paths: { loop }, markers: { "<b>": [2, 2] } };
    const chart = t.scatterChart({ dots }, options);
    expect(rowsOf(chart)).toHaveLength(1);
    const svg = await t.chartToSvg(chart);
    const corners = /d="M([^"]*L[^"]*L[^"]*L[^"]*)" stroke="#777"/.exec(svg)[1].split("L");
    expect(corners[3]).toBe(corners[0]);
    expect(svg).toContain("&lt;b&gt;");
  });

  test.each([
    [{ x: "x", y: "vzz" }, /Did you mean "vz"/],
    [{ x: "x" }, /y must be a column's name/],
    [{ x: "x", y: "z", weight: "vx" }, /a weight must be 0 or more/],
    [{ x: { column: "x", scale: "log", domain: [0, 1] }, y: "z" }, /above 0 on a log scale/],
  ])("bad input is refused (%#)", (options, message) =>
    expect(() => t.scatterChart({ particles }, options)).toThrow(message),
  );
});

describe("contourChart", () => {
  const axes = { x: { domain: [-2, 2], title: "x (kpc)" }, y: { domain: [-1, 1], title: "y (kpc)" } };

  test("the contour of a bowl is one closed circle, drawn round", async () => {
    const chart = t.contourChart((x, y) => x * x + y * y, { ...axes, levels: [0.49] });
    const rows = rowsOf(chart);
    for (const { x, y } of rows) expect(Math.hypot(x, y)).toBeCloseTo(0.7, 3);
    expect(rows.at(-1)).toEqual({ ...rows[0], row: rows.length - 1 });
    expect(chart.width / chart.height).toBe(2);
    expect(await t.chartToSvg(chart)).not.toContain("NaN");
  });

  test("a point mass does not take all the default levels", () => {
    const rows = rowsOf(t.contourChart((x, y) => -1 / Math.hypot(x, y), axes));
    const far = new Set(rows.filter(({ x, y }) => Math.hypot(x, y) > 0.3).map(({ value }) => value));
    expect(far.size).toBeGreaterThanOrEqual(5);
    expect(rows.every(({ x, y }) => Number.isFinite(x + y))).toBe(true);
  });

  test("log scales hold for the axes and the levels", () => {
    const x = { domain: [1, 1e4], scale: "log" };
    const rows = rowsOf(t.contourChart((a, b) => a * b, { x, y: x, colour: { scale: "log" } }));
    expect(rows.length).toBeGreaterThan(500);
    expect(rows.filter(({ x, y, value }) => Math.abs((x * y) / value - 1) > 1e-9)).toEqual([]);
  });

  test("the contour of a cone is a circle, on a grid that is wider than it is high", () => {
    const cone = new Float64Array(31 * 21).map((_, at) =>
      Math.hypot((at % 31) - 20, Math.floor(at / 31) - 10),
    );
    const [line, ...others] = isolines(cone, 31, 7.3);
    const length = line
      .slice(1)
      .reduce((sum, [x, y], k) => sum + Math.hypot(x - line[k][0], y - line[k][1]), 0);
    expect(others).toEqual([]);
    expect(length / (2 * Math.PI * 7.3)).toBeCloseTo(1, 2);
  });

  test("on any grid, each crossed edge is on one line, which closes or ends at the border", () => {
    const side = 6;
    const grids = fc.array(fc.integer({ min: -3, max: 3 }), { minLength: side ** 2, maxLength: side ** 2 });
    const property = fc.property(grids, (values) => {
      const differ = (a, b) => values[a] > 0 !== values[b] > 0;
      const crossed =
        values.filter((_, n) => n % side < side - 1 && differ(n, n + 1)).length +
        values.filter((_, n) => n + side < side ** 2 && differ(n, n + side)).length;
      const lines = isolines(values, side, 0.5);
      const open = lines.filter((line) => String(line[0]) !== String(line.at(-1)));
      expect(lines.flat().length - (lines.length - open.length)).toBe(crossed);
      for (const end of open.flatMap((line) => [line[0], line.at(-1)]))
        expect(end.some((part) => part === 0 || part === side - 1)).toBe(true);
    });
    fc.assert(property, { seed: 1 });
  });

  test.each([
    [() => 1, axes, /is constant/],
    [() => undefined, axes, /must give a number/],
    [Math.hypot, { x: "x", y: "y" }, /an axis with a domain/],
    [Math.hypot, { ...axes, samples: 1e5 }, /samples must be/],
    [[1, 2], axes, /must be a function/],
  ])("bad input is refused (%#)", (value, options, message) =>
    expect(() => t.contourChart(value, options)).toThrow(message),
  );
});
