import { table } from "arquero";
import { expect, test } from "vitest";
import * as t from "../../../dist/index.js";
import { expectClose, values } from "../../support/physics.js";
import { takeWarnings } from "../../support/warnings.js";

const [mass, a] = [3e8, 0.5];
const model = t.plummer({ mass, scaleRadius: a });
const edges = [0, 0.25, 0.3, 0.7, 2, 6];
const [innerRadius, outerRadius] = [edges.slice(0, -1), edges.slice(1)];
const radius = innerRadius.map((inner, i) => (inner + outerRadius[i]) / 2);

// With q = 1 + R²/a², a Plummer sphere has the share 1/q outside R, and σ² = (3π/64) (GM/a) q^−½.
const across = (power) =>
  radius.map((_, i) => (1 + (edges[i] / a) ** 2) ** power - (1 + (edges[i + 1] / a) ** 2) ** power);
const light = across(-1);
const exact = {
  density: light.map((share, i) => (1e4 * share) / (Math.PI * (edges[i + 1] ** 2 - edges[i] ** 2))),
  dispersion: across(-1.5).map((part, i) =>
    Math.sqrt((((Math.PI / 32) * t.G * mass) / a) * (part / light[i])),
  ),
};
const observed = (rings) =>
  Object.fromEntries(
    Object.entries(exact).map(([name, numbers]) => [
      name,
      table({ radius, [name]: numbers, error: numbers.map((value) => 0.02 * value), ...rings }),
    ]),
  );
const inRings = observed({ innerRadius, outerRadius });
const options = {
  model: t.plummer({ mass: 1e9, scaleRadius: 1 }),
  free: ["mass", "scaleRadius"],
  portion: () => 1,
  fixed: { background: 0 },
  samples: 0,
  starts: 2,
};

test("wide rings give the closed forms: the density by area, and the dispersion by light", async () => {
  const result = await t.fit({ ...inRings, ...options });
  expectClose([result.best.mass, result.best.scaleRadius, result.normalisation], [mass, a, 1e4], 1e-3);
  expectClose(values(result.residuals, "model"), [...exact.density, ...exact.dispersion], 1e-3);
  expect([result.flags, values(result.residuals, "outerRadius")]).toEqual([
    [],
    [...outerRadius, ...outerRadius],
  ]);
  expect(await t.chartToSvg(t.fitChart(result))).toContain("mean over each ring");
});

test("without edges the bias is announced, unless the rows are said to be single radii", async () => {
  const result = await t.fit({ ...observed(), ...options });
  expect(Math.abs(result.best.scaleRadius / a - 1)).toBeGreaterThan(0.02);
  expect(result.flags.map(({ kind }) => kind)).toContain("wideRings");
  expect(takeWarnings()[0]).toMatch(/density has no ring edges.*innerRadius and outerRadius/);
  const points = await t.fit({ ...observed({ innerRadius: radius, outerRadius: radius }), ...options });
  expectClose(points.best.scaleRadius, result.best.scaleRadius, 1e-6);
});

test("a lone dispersion without edges is announced too", async () => {
  const dispersion = table({
    radius: [2 * a],
    dispersion: [Math.sqrt(((Math.PI / 32) * t.G * mass) / a)],
    error: [0.2],
  });
  const { flags } = await t.fit({ ...options, density: inRings.density, dispersion });
  expect(flags.map(({ kind }) => kind)).toEqual(["wideRings"]);
  expect(takeWarnings()).toEqual([expect.stringMatching(/dispersion has no ring edges/)]);
});

test("a snapshot is averaged too, and a ring's shot noise is that of all its particles", () => {
  const particles = 50_000;
  const everything = new t.Satellite({ model, particles }).component(() => 1);
  const { residuals } = t.compareWithObservations(everything, inRings);
  for (const [i, row] of residuals.objects().entries()) {
    const noise = 1 / Math.sqrt((row.data === "density" ? 1 : 2) * particles * light[i % radius.length]);
    expect(Math.abs(row.model / row.observed - 1)).toBeLessThan(3.5 * noise);
    expectClose(row.modelError / row.model, noise, 0.3);
  }
});
