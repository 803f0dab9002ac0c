import fc from "fast-check";
import { beforeAll, beforeEach, expect, test } from "vitest";
import { compactStars, extendedStars, schechter } from "../../src/index.js";
import { peakOverEnergies } from "../../src/physics/portions/limits.js";
import { expectClose, smallSatellite } from "../support/physics.js";
import { allowUnresolved } from "../support/warnings.js";

const satellite = smallSatellite({ particles: 20_000 });
const time = 2;
beforeAll(() => satellite.evolve({ until: time, snapshotEvery: 1, softening: 0.1 }));
// Two ways to sum the same particles must agree, whether or not those resolve the stars.
beforeEach(allowUnresolved);

/** Within 0.5% in every bin that holds more than 10⁻⁴ of the mass. */
function expectAgreement(portion) {
  const direct = satellite.component(portion),
    quick = satellite.response().component(portion);
  const compare = (measure, massOf, names) => {
    const theirs = measure(quick).objects();
    for (const [i, row] of measure(direct).objects().entries()) {
      if (!(massOf(row) > 1e-4 * direct.mass)) continue;
      for (const name of names)
        if (!Number.isNaN(row[name] + theirs[i][name])) expectClose(theirs[i][name], row[name], 0.005);
    }
  };
  const shell = 10 ** (1 / 16);
  expectClose(quick.mass, direct.mass, 0.005);
  compare(
    (part) => part.massHistory({ radius: 3 }),
    (row) => row.mass,
    ["mass", "fraction"],
  );
  compare(
    (part) => part.densityProfile({ time }),
    (row) => row.density * 4.19 * row.radius ** 3 * (shell ** 3 - shell ** -3),
    ["density"],
  );
  compare(
    (part) => part.projectedProfile({ time }),
    (row) => row.surfaceDensity * 1.83 * row.radius ** 2,
    ["surfaceDensity", "dispersion"],
  );
  compare(
    (part) => part.tails({ time }).leading.profile,
    (row) => row.surfaceDensity * 12.7 * row.radius,
    ["surfaceDensity", "dispersion"],
  );
}

test("the response agrees with the direct sum for any Schechter portion", () => {
  const logUniform = (low, high) =>
    fc.noBias(fc.nat(1000)).map((step) => low * (high / low) ** (step / 1000));
  const shapes = fc.record({
    alpha: logUniform(0.05, 40),
    beta: logUniform(0.3, 100),
    energyScale: logUniform(0.05, 1.5),
  });
  const property = (shape) => {
    const portion = schechter({ ...shape, amplitude: 1 });
    expectAgreement(
      portion.with({ amplitude: 0.9 / peakOverEnergies(portion, satellite.model.deepestEnergy) }),
    );
  };
  fc.assert(fc.property(shapes, property), { seed: 1, numRuns: 150 });
});

test.each([
  ["a step", ({ energy }) => (energy > 0.4321 ? 1 : 0)],
  ["a spike between nodes", ({ energy }) => (Math.abs(energy - 0.30007) < 1e-4 ? 1 : 0)],
  ["two integrals", ({ energy, angularMomentum }) => energy / (2 + angularMomentum)],
  ["a second integral at some energies only", (at) => (at.energy > 0.9 ? 1 / (1 + at.angularMomentum) : 0.1)],
  ["a signed integral", ({ angularMomentumZ }) => 0.5 + 0.5 * Math.tanh(angularMomentumZ)],
  ["a constant", () => 0.3],
  ["a complement", compactStars.complement()],
])("and for %s", (_, portion) => {
  expectAgreement(portion);
});

test("a smooth portion is never evaluated on the particles", () => {
  for (const smooth of [compactStars, extendedStars]) {
    let calls = 0;
    const stars = satellite.response().component((integrals) => (calls++, smooth(integrals)));
    stars.massHistory({ radius: 3 });
    stars.densityProfile({ time });
    stars.tails({ time });
    expectClose(stars.halfMassRadius(0), satellite.component(smooth).halfMassRadius(0), 0.005);
    expect(calls).toBeLessThan(1100);
  }
});
