import { expect, test } from "vitest";
import * as t from "../../dist/index.js";
import { DWARFS, observeDwarf } from "../support/anisotropic-dwarfs.js";
import { expectClose } from "../support/physics.js";
import { dataFile } from "../support/tools.js";

test("the mass within the half-mass radius of mock dwarfs is found within its errors", async () => {
  const dwarf = DWARFS["core, Osipkov–Merritt"];
  const fixed = { background: 0, innerSlope: 1, outerSlope: 5, sharpness: 2 };
  const covered = [];
  for (const seed of [1, 2, 3, 4]) {
    const { observations, truth } = observeDwarf(dwarf, seed);
    const result = await t.fit({ ...observations, ...dwarf.fit, fixed, samples: 400 });
    const masses = result.posterior.array("massWithinHalfMassRadius");
    const below = masses.filter((mass) => mass < truth.massWithinHalfMassRadius).length / masses.length;
    covered.push(Math.abs(below - 0.5) < 0.475);
    const { median, low, high } = result.massProfile({ radii: [truth.halfMassRadius] }).object(0);
    // 1000 velocities cannot give σ² better than 4.5%.
    expect((high - low) / 2 / median).toBeGreaterThan(0.03);
    expect((high - low) / 2 / median).toBeLessThan(0.25);
  }
  // Honest 95% intervals miss twice in four with a chance of 1.4%.
  expect(covered.filter(Boolean).length).toBeGreaterThanOrEqual(3);
});

test("Sculptor with a free anisotropy has the mass of Wolf's estimator", async (context) => {
  const [density, dispersion] = await Promise.all(
    ["surfden", "sigp"].map((kind) => t.readTable(dataFile(context, `profiles/sculptor_${kind}.txt`))),
  );
  const { best } = await t.fit({ density, dispersion, anisotropy: "constant", samples: 0 });
  // M = 3 σ² r / G, with the profile's mean σ.
  expectClose(best.massWithinHalfMassRadius, (3 * 8.747 ** 2 * best.halfMassRadius) / t.G, 0.1);
});

test("the default cusp is flagged where a core fits as well and has another mass", async () => {
  const { observations } = observeDwarf(DWARFS["core, Osipkov–Merritt"], 5);
  const fixed = { background: 0, innerSlope: 1, outerSlope: 5, sharpness: 2 };
  const options = { ...observations, anisotropy: "osipkovMerritt", fixed, samples: 0 };
  const { flags, best } = await t.fit(options);
  const { message } = flags.find(({ kind }) => kind === "haloShape");
  const cored = Number(/has (\S+) M☉/.exec(message)[1]);
  const model = t.doublePowerLaw({ mass: 1e9, scaleRadius: 1, innerSlope: 0, outerSlope: 4 });
  const chosen = await t.fit({ ...options, model, free: ["mass", "scaleRadius"] });
  expectClose(cored, chosen.best.massWithinHalfMassRadius, 0.01);
  expect(Math.abs(cored / best.massWithinHalfMassRadius - 1)).toBeGreaterThan(0.1);
  expect(chosen.flags.map(({ kind }) => kind)).not.toContain("haloShape");
});
