import { describe, expect, test } from "vitest";
import { G, hernquist, inEquilibrium, Satellite, sphere } from "../../../src/index.js";
import { expectClose, reference, unitHernquist, values } from "../../support/physics.js";

test("the untruncated distribution function is Hernquist's closed form", () => {
  const model = unitHernquist();
  for (const energy of [0.001, 0.01, 0.1, 0.3, 0.5, 0.8, 0.95, 0.999]) {
    const q = Math.sqrt(energy);
    const bracket =
      3 * Math.asin(q) + q * Math.sqrt(1 - energy) * (1 - 2 * energy) * (8 * energy ** 2 - 8 * energy - 3);
    expectClose(
      model.distributionFunction(energy),
      bracket / (8 * Math.SQRT2 * Math.PI ** 3 * (1 - energy) ** 2.5),
      1e-3,
    );
  }
});

test("the reference satellite has the independent values", () => {
  const { model } = reference;
  const centralScale = model.density(0.9) * 8 * Math.exp((0.9 / 17) ** 2);
  expectClose(
    [centralScale, model.deepestEnergy, model.halfMassRadius, model.dynamicalTime],
    [1.15154e7, 1.16021, 1.7019, 0.452],
    1e-3,
  );
  const distribution = [0.05, 0.2, 0.5, 0.8, 1.1].map((energy) => model.distributionFunction(energy));
  expectClose(distribution, [2.5398e-5, 1.2288e-3, 0.020501, 0.19043, 20.685], 1e-3);
});

test("a user's Plummer density gives f ∝ E^3.5", () => {
  const model = sphere({ density: (r) => (3 / (4 * Math.PI)) * (1 + r * r) ** -2.5, scaleRadius: 1 });
  expectClose(model.mass, 1, 1e-6);
  for (const energy of [0.02, 0.3, 0.9]) {
    expectClose(
      model.distributionFunction(energy),
      ((24 * Math.SQRT2) / (7 * Math.PI ** 3)) * energy ** 3.5,
      1e-3,
    );
  }
});

test.each([0.3, 2, 17, 1000])(
  "round-off at a truncation of %d kpc does not make f negative",
  (truncationRadius) => {
    expectClose(inEquilibrium(hernquist({ mass: 1e7, scaleRadius: 0.9, truncationRadius })).mass, 1e7, 1e-3);
  },
);

test("a hollow density is refused rather than clipped", () => {
  expect(() => sphere({ density: (r) => (0.01 + r * r) * Math.exp(-r * r) })).toThrow(/negative/);
});

describe("a sample", () => {
  const count = 400_000,
    model = unitHernquist();
  const satellite = new Satellite({ model, particles: count, seed: 5 });
  const { x, y, z, vx, vy, vz } = satellite.snapshot(0).data();

  test("has the model's mass profile (Kolmogorov–Smirnov)", () => {
    const radii = x.map((_, i) => Math.hypot(x[i], y[i], z[i])).sort();
    const distance = radii.reduce(
      (worst, r, i) => Math.max(worst, Math.abs((r / (1 + r)) ** 2 - i / count)),
      0,
    );
    expect(distance * Math.sqrt(count)).toBeLessThan(1.63);
  });

  test("has the kinetic energy GM²/12a, with no bias from a grid", () => {
    const kinetic = vx.reduce((total, _, i) => total + (vx[i] ** 2 + vy[i] ** 2 + vz[i] ** 2) / 2, 0) / count;
    expectClose(kinetic, G / 12, 3.3 / Math.sqrt(count));
  });

  test("has the integrals of its positions and velocities", () => {
    for (let i = 0; i < 200; i++) {
      const { energy, angularMomentum, angularMomentumZ } = satellite.integrals.object(i);
      const spin = [
        y[i] * vz[i] - z[i] * vy[i],
        z[i] * vx[i] - x[i] * vz[i],
        x[i] * vy[i] - y[i] * vx[i],
      ].map((part) => part / Math.sqrt(G));
      expect(energy).toBeCloseTo(
        1 / (1 + Math.hypot(x[i], y[i], z[i])) - Math.hypot(vx[i], vy[i], vz[i]) ** 2 / (2 * G),
        6,
      );
      expectClose(angularMomentum, Math.hypot(...spin), 1e-4);
      expect(Math.abs(angularMomentumZ - spin[2])).toBeLessThan(1e-4 * angularMomentum);
    }
  });

  test("depends on the seed alone, not on the host or the orbit", () => {
    const energies = (options) =>
      values(new Satellite({ particles: 50, model: reference.model, ...options }).integrals, "energy");
    expect(energies({ ...reference, particles: 50, seed: 3 })).toEqual(energies({ seed: 3 }));
    expect(energies({ seed: 4 })).not.toEqual(energies({ seed: 3 }));
  });
});

test.each([
  [{ mass: -1, scaleRadius: 1 }, /mass must be .* above 0.* got -1/],
  [{ mass: NaN, scaleRadius: 1 }, /mass must be .* got NaN/],
  [{ mass: 1 }, /scaleRadius .* is missing/],
  [{ mass: 1, scaleRadis: 1 }, /unknown option "scaleRadis". Did you mean "scaleRadius"/],
])("hernquist refuses %o", (options, message) => {
  expect(() => hernquist(options)).toThrow(message);
});
