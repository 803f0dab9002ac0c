import { expect, test } from "vitest";
import { finishAtOnce } from "../../../src/base/work.js";
import { constantAnisotropy, doublePowerLaw, hernquist, nfw, osipkovMerritt } from "../../../src/index.js";
import { sampleMultiMass } from "../../../src/physics/models/spheres/multi-mass.js";

const halo = { mass: 2e9, scaleRadius: 2, truncationRadius: 20 };

/** The mass between two radii, its shot noise, and its anisotropy beside the mean of `betaAt`. */
function shell({ phaseSpace: { x, y, z, vx, vy, vz }, mass }, inner, outer, betaAt = () => 0) {
  let total = 0,
    variance = 0,
    radial = 0,
    whole = 0,
    expected = 0;
  for (let i = 0; i < mass.length; i++) {
    const radius = Math.hypot(x[i], y[i], z[i]);
    if (radius < inner || radius >= outer) continue;
    total += mass[i];
    variance += mass[i] ** 2;
    const pressure = mass[i] * ((x[i] * vx[i] + y[i] * vy[i] + z[i] * vz[i]) / radius) ** 2;
    radial += pressure;
    expected += pressure * betaAt(radius);
    whole += mass[i] * (vx[i] ** 2 + vy[i] ** 2 + vz[i] ** 2);
  }
  return {
    total,
    error: Math.sqrt(variance),
    beta: 1 - (whole - radial) / (2 * radial),
    expectedBeta: expected / radial,
  };
}

test.for([
  ["an NFW halo", () => nfw(halo), 0.045, () => 0],
  ["a core", () => doublePowerLaw({ ...halo, innerSlope: 0, outerSlope: 3 }), 0.3, () => 0],
  [
    "radial orbits",
    () => hernquist({ ...halo, anisotropy: constantAnisotropy({ beta: 0.4 }) }),
    0.2,
    () => 0.4,
  ],
  ["tangential orbits", () => nfw({ ...halo, anisotropy: constantAnisotropy({ beta: -1 }) }), 0.2, () => -1],
  [
    "Osipkov–Merritt orbits",
    () => hernquist({ mass: 2e9, scaleRadius: 1, anisotropy: osipkovMerritt({ radius: 1.5 }) }),
    0.2,
    (r) => r ** 2 / (r ** 2 + 2.25),
  ],
])("unequal masses keep the density and anisotropy of %s", ([, make, radius, beta]) => {
  const model = make(),
    sample = finishAtOnce(sampleMultiMass(model, radius, 30_000, 1));
  expect(sample.mass.reduce((a, b) => a + b) / model.mass).toBeCloseTo(1, 10);
  for (let inner = radius / 2; inner < 8; inner *= 2) {
    const found = shell(sample, inner, 2 * inner, beta);
    const exact = model.enclosedMass(2 * inner) - model.enclosedMass(inner);
    expect(Math.abs(found.total - exact)).toBeLessThan(4 * found.error);
    // β is a ratio of variances, and so about three times as noisy as the mass.
    const expected = found.expectedBeta;
    expect(Math.abs(found.beta - expected)).toBeLessThan((4 * 3 * (1 - expected) * found.error) / exact);
  }
});

test("the stars' region gets many times its share of the particles", () => {
  const model = nfw(halo);
  const { total, error } = shell(finishAtOnce(sampleMultiMass(model, 0.361, 20_000, 1)), 0, 0.361);
  expect((total / error) ** 2).toBeGreaterThan((8 * 20_000 * model.enclosedMass(0.361)) / model.mass);
});
