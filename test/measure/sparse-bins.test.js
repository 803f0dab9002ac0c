import { table } from "arquero";
import { expect, test } from "vitest";
import { curveRows } from "../../dist/show/charts/lines.js";
import { nowAndStart } from "../../dist/show/charts/overview.js";
import { AXES } from "../../dist/show/charts/profiles.js";
import * as t from "../../dist/index.js";
import { CLASSICAL, dwarf } from "../support/dwarfs.js";
import { expectClose, values } from "../support/physics.js";

const reference = t.referenceExperiment().satellite;
const satellite = new t.Satellite(reference);
// Its weight in the middle rests on the few fast particles that are passing through.
const hollow = t.extendedStars.with({ energyScale: 0.5 });
const stars = satellite.component(hollow);
const edgesFrom = (power, bins) => Array.from({ length: bins + 1 }, (_, i) => 10 ** (power + i / 8));
const edges = edgesFrom(-1.5, 24);
const truth = values(t.inEquilibrium(reference.model, hollow).densityProfile({ edges }), "density");

test("a bin that has missed its heavy particles says so, directly and through the response", () => {
  const profile = stars.densityProfile({ time: 0, edges });
  const hole = profile.object(4);
  expect(hole.density).toBeLessThan(truth[4] / 1e3);
  expect(truth[4] - hole.density).toBeLessThan(2 * hole.densityError);
  expect(hole.effectiveParticles).toBeLessThan(1);
  const quick = satellite.response().component(hollow).densityProfile({ time: 0, edges });
  for (const name of ["densityError", "enclosedMassError"])
    expectClose(values(quick, name), values(profile, name), 0.005);
});

test("equal weights keep the error of a count", () => {
  const small = new t.Satellite({ ...reference, particles: 300 });
  const rows = small.total.densityProfile({ time: 0, edges }).objects();
  const filled = rows.filter(({ density }) => density > 0);
  expect(filled.some(({ effectiveParticles }) => effectiveParticles < 3)).toBe(true);
  for (const { density, densityError, effectiveParticles } of filled) {
    expectClose(effectiveParticles, Math.round(effectiveParticles), 1e-9);
    expectClose(densityError, density / Math.sqrt(effectiveParticles), 1e-9);
  }
});

const resolved = dwarf(CLASSICAL);

test.each([
  ["stars that avoid the middle", { ...reference, particles: 3000 }, hollow, edges],
  ["particles of unequal mass", { ...resolved, particles: 2000 }, resolved.resolve, edgesFrom(-1.75, 28)],
])("the errors of sparse bins cover the truth, for %s", (_, options, portion, edges) => {
  const exact = t.inEquilibrium(options.model, portion);
  const samples = Array.from({ length: 30 }, (_, seed) =>
    new t.Satellite({ ...options, seed }).component(portion),
  );
  for (const [method, name] of [
    ["densityProfile", "density"],
    ["densityProfile", "enclosedMass"],
    ["projectedProfile", "surfaceDensity"],
    ["projectedProfile", "dispersion"],
    ["kinematicProfile", "radialDispersion"],
  ]) {
    const wanted = values(exact[method]({ edges }), name);
    const misses = samples
      .flatMap((sample) =>
        sample[method]({ time: 0, edges })
          .objects()
          .map((row, i) =>
            row.effectiveParticles < 9.5 ? Math.abs(row[name] - wanted[i]) / row[`${name}Error`] : NaN,
          ),
      )
      .filter((miss) => !Number.isNaN(miss));
    const within = (errors) => misses.filter((miss) => miss < errors).length / misses.length;
    expect(misses.length, name).toBeGreaterThan(50);
    expect(within(3), name).toBeGreaterThan(0.93);
    // Nor are they so wide as to say nothing.
    expect(within(1), name).toBeLessThan(0.95);
  }
});

test("charts leave the false hole out, also of a curve without errors", () => {
  const curves = nowAndStart("stars", [0, 0], (time) => stars.densityProfile({ time, edges }));
  for (const curve of curves) {
    const rows = curveRows([curve], AXES.radius, AXES.density);
    expect(rows.map(({ y }) => y !== null)).toEqual(truth.map((_, i) => i > 4));
    for (const [i, { y }] of rows.entries())
      if (y) expect(Math.abs(Math.log(y / truth[i]))).toBeLessThan(0.7);
  }
  const drawn = (chart) => chart.data.values.filter(({ y }) => y !== null).length;
  expect(drawn(t.densityChart([curves[1]], { sparse: true }))).toBe(24);
});

test("an enclosed mass is drawn beyond the last particle, and other tables whole", () => {
  const profile = stars.densityProfile({ time: 0, edges: [0.03, 0.06, 1, 100, 200] });
  const rows = curveRows({ profile }, AXES.radius, AXES.enclosedMass);
  expect(rows.map(({ y }) => y !== null)).toEqual([false, true, true, true]);
  const observed = table({ radius: [1], density: [1], densityError: [5] });
  expect(curveRows({ observed }, AXES.radius, AXES.density)[0].y).toBe(1);
});
