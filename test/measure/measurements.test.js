import { beforeAll, describe, expect, test } from "vitest";
import { compactStars, extendedStars, inEquilibrium } from "../../src/index.js";
import { expectClose, reference, smallSatellite, values } from "../support/physics.js";
import { allowAnyUnits, takeWarnings } from "../support/warnings.js";

const total = (numbers) => numbers.reduce((a, b) => a + b, 0);
const spread = (numbers) =>
  Math.sqrt(total(numbers.map((x) => x * x)) / numbers.length - (total(numbers) / numbers.length) ** 2);

describe.each([
  ["C", compactStars],
  ["E", extendedStars],
])("the particles of model %s", (_, portion) => {
  const stars = smallSatellite({ particles: 200_000 }).component(portion);
  const exact = inEquilibrium(reference.model, portion);
  const edges = Array.from({ length: 31 }, (_, i) => 0.15 * 1.1 ** i);

  test.each([
    ["densityProfile", "density", {}],
    ["kinematicProfile", "radialDispersion", {}],
    ["kinematicProfile", "tangentialDispersion", {}],
    ["kinematicProfile", "anisotropy", {}],
    ["projectedProfile", "surfaceDensity", {}],
    ["projectedProfile", "dispersion", { lineOfSight: [1, -2, 3] }],
  ])("scatter about the quadrature by their errors: %s %s", (method, name, options) => {
    const measured = stars[method]({ time: 0, edges, ...options });
    const expected = values(exact[method]({ radii: measured.array("radius") }), name);
    const pulls = measured.objects().map((row, i) => (row[name] - expected[i]) / row[`${name}Error`]);
    expect(Math.abs(total(pulls)) / Math.sqrt(30)).toBeLessThan(3.3);
    expect(spread(pulls)).toBeGreaterThan(0.55);
    expect(spread(pulls)).toBeLessThan(1.45);
  });

  test("have the enclosed mass of the radius in the same row", () => {
    for (const { radius, enclosedMass, enclosedMassError } of stars.densityProfile({ time: 0 })) {
      expect(Math.abs(enclosedMass - exact.enclosedMass(radius))).toBeLessThan(4 * enclosedMassError);
    }
  });
});

describe("an evolved satellite, against sums written out by hand", () => {
  const satellite = smallSatellite({ particles: 3000 });
  let stars, rows;
  beforeAll(async () => {
    await satellite.evolve({ until: 4, snapshotEvery: 2, softening: 0.1 });
    stars = satellite.component(extendedStars);
    const [x0, y0, z0] = satellite.centre(4).position;
    rows = satellite
      .snapshot(4)
      .objects()
      .map(({ x, y, z, vy, mass }, i) => ({
        x: x - x0,
        y: y - y0,
        z: z - z0,
        vy,
        w: mass * stars.weights[i],
      }));
  });
  const massOf = (some) => total(some.map(({ w }) => w));

  test("mass, effective particles and history", () => {
    expectClose(
      [stars.mass, stars.effectiveParticles],
      [massOf(rows), massOf(rows) ** 2 / total(rows.map(({ w }) => w * w))],
      1e-12,
    );
    const [first, , last] = stars.massHistory({ radius: 3 }).objects();
    const inside = massOf(rows.filter(({ x, y, z }) => Math.hypot(x, y, z) < 3));
    expectClose([first.fraction, last.mass, last.fraction], [1, inside, inside / first.mass], 1e-12);
  });

  test("the half-mass radius", () => {
    let missing = massOf(rows) / 2;
    const sorted = rows.map(({ x, y, z, w }) => ({ r: Math.hypot(x, y, z), w })).sort((a, b) => a.r - b.r);
    expectClose(stars.halfMassRadius(4), sorted.find(({ w }) => (missing -= w) <= 0).r, 1e-5);
  });

  test("the tail dispersion is weighted by surface density", () => {
    const [vx, , vz] = satellite.centre(4).velocity,
      width = 5;
    const rings = [3, 8, 13].map((inner) => {
      const members = rows.filter(
        ({ x, z }) => x * vx + z * vz > 0 && Math.hypot(x, z) >= inner && Math.hypot(x, z) < inner + width,
      );
      const mean = total(members.map(({ w, vy }) => w * vy)) / massOf(members);
      const variance = total(members.map(({ w, vy }) => w * (vy - mean) ** 2)) / massOf(members);
      return { variance, density: massOf(members) / ((Math.PI / 2) * ((inner + width) ** 2 - inner ** 2)) };
    });
    const { leading } = stars.tails({ time: 4, outerRadius: 18, bins: 3 });
    expectClose(
      values(leading.profile, "surfaceDensity"),
      rings.map(({ density }) => density),
      1e-9,
    );
    expectClose(
      leading.dispersion ** 2,
      total(rings.map((ring) => ring.variance * ring.density)) / total(rings.map((ring) => ring.density)),
      1e-9,
    );
  });

  test("a slope that puts the leading tail behind draws a warning", () => {
    const [vx, , vz] = satellite.centre(4).velocity;
    stars.tails({ time: 4, slope: vz / vx + Math.sign(vx) });
    expect(takeWarnings()).toEqual([expect.stringMatching(/called leading trails/)]);
  });

  test("a map has x across and z up", () => {
    const map = stars.surfaceDensityMap({ time: 4, width: 20, pixels: 2 });
    const upperLeft = rows.filter(({ x, z }) => x < 0 && x >= -10 && z >= 0 && z < 10);
    expect(map.labels).toEqual(["x", "z"]);
    expectClose(map.surfaceDensity[2], massOf(upperLeft) / 100, 1e-12);
  });

  test("an empty bin, or an empty component, gives missing values", () => {
    allowAnyUnits();
    const far = { time: 4, edges: [5000, 6000] };
    expect(stars.densityProfile(far).object(0)).toMatchObject({ density: NaN, densityError: NaN });
    expect(stars.projectedProfile(far).object(0)).toMatchObject({ surfaceDensity: NaN, dispersion: NaN });
    const nothing = satellite.component(() => 0);
    expect([nothing.halfMassRadius(4), nothing.tails({ time: 4 }).leading.dispersion]).toEqual([NaN, NaN]);
    expect(values(nothing.massHistory({ radius: 3 }), "fraction")).toEqual([NaN, NaN, NaN]);
  });

  test.each([
    ["densityProfile", { time: 3 }, /no snapshot at 3 Gyr. The nearest are at 2 and 4/],
    ["densityProfile", { time: 0, edges: [2, 1] }, /edges must be .* rising/],
    ["projectedProfile", { time: 0, lineOfSight: [0, 0, 0] }, /lineOfSight must be/],
    ["surfaceDensityMap", { time: 0, pixels: 1e6 }, /pixels must be .* 2,048/],
    ["massHistory", { radious: 3 }, /Did you mean "radius"/],
  ])("%s refuses %o", (method, options, message) => {
    expect(() => stars[method](options)).toThrow(message);
  });
});

test("an isolated system has no tails", () => {
  expect(smallSatellite({ host: undefined }).total.tails({ time: 0 }).leading.dispersion).toBeNaN();
});
