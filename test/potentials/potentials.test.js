import fc from "fast-check";
import { describe, expect, test } from "vitest";
import * as t from "../../src/index.js";
import { expectClose } from "../support/physics.js";

const POTENTIALS = {
  miyamotoNagai: t.miyamotoNagaiPotential({ mass: 1e11, scaleLength: 6.5, scaleHeight: 0.26 }),
  hernquist: t.hernquistPotential({ mass: 3e10, scaleRadius: 0.7 }),
  logarithmic: t.logarithmicPotential({ circularSpeed: 200, coreRadius: 12 }),
  johnston95: t.johnston95(),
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
