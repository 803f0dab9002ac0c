import fc from "fast-check";
import { describe, expect, test } from "vitest";
import * as t from "../../../src/index.js";
import { expectClose } from "../../support/physics.js";

const POTENTIALS = {
  miyamotoNagai: t.miyamotoNagaiPotential({ mass: 1e11, scaleLength: 6.5, scaleHeight: 0.26 }),
  hernquist: t.hernquistPotential({ mass: 3e10, scaleRadius: 0.7 }),
  logarithmic: t.logarithmicPotential({ circularSpeed: 200, coreRadius: 12 }),
  nfw: t.nfwPotential({ characteristicMass: 4e11, scaleRadius: 16 }),
  cutoffPowerLaw: t.cutoffPowerLawPotential({ mass: 5e9, slope: 1.8, cutoffRadius: 6 }),
  johnston95: t.johnston95(),
  mwPotential2014: t.mwPotential2014(),
};

const coordinate = fc.integer({ min: -300, max: 300 }).map((tenths) => tenths / 10 + 0.05);
const points = fc.tuple(coordinate, coordinate, coordinate);
const STEP = 1e-5;
const slope = (f, point, axis) =>
  (f(point.with(axis, point[axis] + STEP)) - f(point.with(axis, point[axis] - STEP))) / (2 * STEP);

describe.each(Object.entries(POTENTIALS))("%s", (_, host) => {
  test("the acceleration is minus the potential's gradient", () => {
    const property = (point) => {
      const acceleration = host.acceleration(point);
      const misses = acceleration.map((part, axis) => part + slope((at) => host.potential(at), point, axis));
      expect(Math.hypot(...misses) / Math.hypot(...acceleration)).toBeLessThan(1e-6);
    };
    fc.assert(fc.property(points, property), { seed: 1 });
  });

  test("Poisson's equation holds", () => {
    const property = (point) => {
      const parts = [0, 1, 2].map((axis) => slope((at) => host.acceleration(at)[axis], point, axis));
      const miss = parts[0] + parts[1] + parts[2] + 4 * Math.PI * t.G * host.density(point);
      expect(Math.abs(miss) / Math.hypot(...parts)).toBeLessThan(1e-6);
    };
    fc.assert(fc.property(points, property), { seed: 2 });
  });
});

test("potentials add up", () => {
  const { hernquist, logarithmic } = POTENTIALS;
  expectClose(
    hernquist.plus(logarithmic).potential([1, 2, 3]),
    hernquist.potential([1, 2, 3]) + logarithmic.potential([1, 2, 3]),
    1e-14,
  );
});

test("mwPotential2014 has galpy's rotation curve", () => {
  const speeds = [1, 8, 30, 100].map((radius) => POTENTIALS.mwPotential2014.circularSpeed(radius));
  expectClose(speeds, [140.461, 220, 188.527, 155.384], 1e-5);
});

test("a cut-off power law of slope 0 is a Gaussian, and from afar a point mass", () => {
  const gaussian = t.cutoffPowerLawPotential({ mass: 1e9, slope: 0, cutoffRadius: 2 });
  expectClose(gaussian.density([0, 0, 0]), 1e9 / (Math.PI ** 1.5 * 8), 1e-13);
  expectClose(gaussian.potential([0, 0, 0]), (-t.G * 1e9) / Math.sqrt(Math.PI), 1e-13);
  expectClose(gaussian.potential([0, 50, 0]), (-t.G * 1e9) / 50, 1e-13);
});

test("the NFW pull is constant in the cusp, and every centre is calm", () => {
  expectClose(POTENTIALS.nfw.acceleration([1e-9, 0, 0])[0], (-t.G * 4e11) / (2 * 16 ** 2), 1e-9);
  expectClose(POTENTIALS.nfw.circularSpeed(0.016 - 1e-12), POTENTIALS.nfw.circularSpeed(0.016 + 1e-12), 1e-8);
  for (const host of Object.values(POTENTIALS)) {
    expect(Math.hypot(...host.acceleration([0, 0, 0]))).toBe(0);
    expect(Number.isFinite(host.potential([0, 0, 0]))).toBe(true);
  }
});
