// The one way to call things, and the older forms beside it (docs/conventions.md).

import { readFileSync } from "node:fs";
import { join } from "node:path";
import { table } from "arquero";
import { beforeAll, beforeEach, describe, expect, test } from "vitest";
import * as t from "../src/index.js";
import { scratch } from "./support/tools.js";
import { allowUnresolved } from "./support/warnings.js";

const END = 0.1;
const model = t.hernquist({ mass: 4.5e7, scaleRadius: 0.9, truncationRadius: 17 });
const start = { position: [30, 0, 40], velocity: [0, 150, 0] };
const options = { model, host: t.johnston95(), ...start, particles: 1000 };
const density = table({ radius: [0.3, 0.6, 1.2, 2.4], density: [90, 40, 9, 1], error: [9, 4, 1, 0.2] });
const [evolved, unevolved] = [new t.Satellite(options), new t.Satellite(options)];

beforeAll(() => evolved.evolve({ until: END, snapshotEvery: END / 2, threads: 1 }));
beforeEach(allowUnresolved);

async function written(write) {
  const path = join(scratch(), "snapshot.csv");
  await write(path);
  return readFileSync(path, "utf8");
}

const NEEDS_A_TIME = {
  snapshot: (s, when) => s.snapshot(when).objects(),
  centre: (s, when) => s.centre(when),
  halfMassRadius: (s, when) => s.total.halfMassRadius(when),
  massRadius: (s, when) => s.total.massRadius({ share: 0.2, ...when }),
  trustedRadius: (s, when) => s.total.trustedRadius(when),
  densityProfile: (s, when) => s.total.densityProfile(when).objects(),
  kinematicProfile: (s, when) => s.total.kinematicProfile(when).objects(),
  projectedProfile: (s, when) => s.total.projectedProfile(when).objects(),
  tails: (s, when) => s.total.tails(when).leading.profile.objects(),
  surfaceDensityMap: (s, when) => s.total.surfaceDensityMap({ pixels: 8, ...when }),
  shape: (s, when) => s.total.shape(when),
  rotationCurve: (s, when) => s.total.rotationCurve(when).objects(),
  propertyProfile: (s, when) =>
    s
      .populations({ old: { portion: t.extendedStars, properties: { age: ({ energy }) => 10 * energy } } })
      .propertyProfile({ property: "age", ...when })
      .objects(),
  writeSnapshot: (s, when) => written((path) => t.writeSnapshot(s, path, when)),
};
const quickFit = { density, fixed: { alpha: 3, beta: 1 }, samples: 0, starts: 1 };
const RELEASED_WITH_THE_LAST = {
  arrivalOffset: (s, when) => t.arrivalOffset(s, start, when),
  mockCatalogue: (s, when) => t.mockCatalogue(s.total, { stars: 5, ...when }).objects(),
  compareWithObservations: (s, when) => t.compareWithObservations(s.total, { density }, when).chiSquared,
  fit: async (satellite, when) => (await t.fit({ satellite, ...quickFit, ...when })).chiSquared,
};

describe.each(Object.entries({ ...NEEDS_A_TIME, ...RELEASED_WITH_THE_LAST }))("%s", (name, call) => {
  const at = async (time, satellite = evolved) => call(satellite, { time });

  test('takes a time, "first" or "last", and needs none for a single snapshot', async () => {
    const [first, last] = [await at(0), await at(END)];
    expect(first).not.toEqual(last);
    expect([await at("first"), await at("last")]).toEqual([first, last]);
    expect(await call(unevolved)).toEqual(await at(0, unevolved));
    await expect(at("end")).rejects.toThrow(
      `${name}: time must be a finite number, in Gyr, or "first" or "last"`,
    );
  });

  test("among several snapshots, a missing time is refused unless the release gave it a meaning", async () => {
    if (name in RELEASED_WITH_THE_LAST) expect(await at(undefined)).toEqual(await at(END));
    else
      await expect(at(undefined)).rejects.toThrow(
        RegExp(`^${name}: time is missing.* 3 snapshots.*time: "last"`),
      );
  });
});

test("the explorer opens at either word, and can be set to one", () => {
  const explorer = t.explore(evolved, { time: "first", show: false });
  expect(explorer.time).toBe(0);
  explorer.time = "last";
  expect(explorer.time).toBe(END);
  explorer.close();
});

test("the released forms keep their meaning", async () => {
  const { total } = evolved;
  expect(evolved.snapshot(END).objects()).toEqual(evolved.snapshot({ time: END }).objects());
  expect(evolved.centre(END)).toEqual(evolved.centre({ time: END }));
  expect(total.halfMassRadius(END)).toBe(total.halfMassRadius({ time: END }));
  expect(total.halfMassRadius()).toBe(total.halfMassRadius({ time: 0 }));
  expect(total.massRadius(0.2, END)).toBe(total.massRadius({ share: 0.2, time: END }));
  expect(total.massRadius(0.2)).toBe(total.massRadius({ share: 0.2, time: 0 }));
  expect(await written((path) => t.writeSnapshot(path, evolved))).toBe(
    await written((path) => t.writeSnapshot(evolved, path, { time: 0 })),
  );
  const exact = t.inEquilibrium(model);
  expect(exact.massRadius(0.2)).toBe(exact.massRadius({ share: 0.2 }));
  expect(exact.densityProfile({ radii: [0.5] }).get("density", 0)).toBe(exact.density(0.5));
  expect(() => exact.densityProfile({ radii: [1], edges: [0, 1] })).toThrow(/Leave radii out/);
});

describe("a component in equilibrium", () => {
  test("gives the closed-form means of a Plummer sphere, over narrow, wide and central bins", () => {
    const [M, a] = [1e8, 0.7];
    const exact = t.inEquilibrium(t.plummer({ mass: M, scaleRadius: a }));
    const edges = [0, 0.05, 0.051, 1, 30];
    const [shells, motions, rings] = ["density", "kinematic", "projected"].map((kind) =>
      exact[`${kind}Profile`]({ edges }).objects(),
    );
    for (let i = 0; i < edges.length - 1; i++) {
      const across = (f) => f(edges[i + 1] / a) - f(edges[i] / a);
      const shell = across((x) => x ** 3 / (1 + x * x) ** 1.5),
        ring = across((x) => (x * x) / (1 + x * x));
      // σ_r² = GM / (6 √(r² + a²)) and σ_los² = 3π GM / (64 √(R² + a²)), weighted by mass.
      const radial = across((x) => Math.atan(x) + (x * (x * x - 1)) / (1 + x * x) ** 2) / 16 / shell,
        projected = ((Math.PI / 32) * across((x) => -((1 + x * x) ** -1.5))) / ring;
      const ratios = [
        shells[i].density / ((M * shell) / ((4 / 3) * Math.PI * across((x) => (a * x) ** 3))),
        rings[i].surfaceDensity / ((M * ring) / (Math.PI * across((x) => (a * x) ** 2))),
        motions[i].radialDispersion / Math.sqrt((t.G * M * radial) / a),
        rings[i].dispersion / Math.sqrt((t.G * M * projected) / a),
      ];
      for (const ratio of ratios) expect(ratio).toBeCloseTo(1, 3);
    }
  });

  test("compares row by row with a simulated one, through one function", () => {
    const cusp = t.hernquist({
      mass: 4.5e7,
      scaleRadius: 0.9,
      anisotropy: t.osipkovMerritt({ radius: 1.8 }),
    });
    const portion = t.ofIntegral("osipkovMerrittEnergy", t.extendedStars);
    const bins = { time: "first", edges: [0, 0.4, 1, 4] };
    const measure = (component) => [
      component.densityProfile(bins),
      component.kinematicProfile(bins),
      component.projectedProfile({ ...bins, lineOfSight: "x" }),
    ];
    const simulated = measure(new t.Satellite({ model: cusp, particles: 20_000 }).component(portion));
    for (const [k, exact] of measure(t.inEquilibrium(cusp, portion)).entries()) {
      expect(exact.array("radius")).toEqual(simulated[k].array("radius"));
      for (const name of exact.columnNames().slice(1)) {
        for (const [i, row] of simulated[k].objects().entries())
          expect(Math.abs(exact.get(name, i) - row[name]), name).toBeLessThan(4 * row[`${name}Error`]);
      }
    }
  });

  test("takes a time and a line of sight that change nothing, and still checks them", () => {
    const exact = t.inEquilibrium(model, t.compactStars);
    expect(exact.halfMassRadius({ time: 3 })).toBe(exact.halfMassRadius());
    expect(
      t.compareWithObservations(exact, { density }, { time: "last", lineOfSight: "x" }).chiSquared,
    ).toEqual(t.compareWithObservations(exact, { density }).chiSquared);
    expect(() => exact.projectedProfile({ lineOfSight: "up" })).toThrow(/lineOfSight must be/);
    expect(() => exact.densityProfile({ bins: 3 })).toThrow(/The choices are: time, edges\.$/);
  });
});
