import fc from "fast-check";
import { expect, test } from "vitest";
import { gamma, lowerGamma } from "../../src/base/numerics/gamma.js";
import { linearGrid, roundDown } from "../../src/base/numerics/grids.js";
import { integrate } from "../../src/base/numerics/quadrature.js";
import { findRoot } from "../../src/base/numerics/roots.js";
import { Spline } from "../../src/base/numerics/spline.js";

test("one panel integrates a polynomial of degree 11 exactly", () => {
  expect(integrate((x) => 12 * x ** 11, 0, 2)).toBeCloseTo(4096, 9);
});

test("a spline follows a sine between its knots, and goes straight beyond them", () => {
  const x = linearGrid(0, Math.PI, 101);
  const spline = new Spline(x, x.map(Math.sin));
  fc.assert(
    fc.property(
      fc.double({ min: 0, max: Math.PI, noNaN: true }),
      (at) => Math.abs(spline.at(at) - Math.sin(at)) < 1e-8,
    ),
    { seed: 1 },
  );
  expect(spline.at(-2)).toBeCloseTo(-2, 6);
});

test("a root is found to the last digits", () => {
  expect(findRoot(Math.cos, 0, 3)).toBeCloseTo(Math.PI / 2, 14);
});

test("a limit is rounded down", () => {
  expect([roundDown(1.39799, 4), roundDown(0.0045, 2), roundDown(999.99, 2)]).toEqual([1.397, 0.0045, 990]);
});

test("the gamma functions have their closed forms", () => {
  const root = Math.sqrt(Math.PI);
  for (const [x, exact] of [
    [0.5, root],
    [1, 1],
    [2.5, 0.75 * root],
    [11, 3628800],
  ])
    expect(gamma(x) / exact).toBeCloseTo(1, 13);
  for (const x of [1e-9, 0.3, 7, 50]) expect(lowerGamma(1)(x) / -Math.expm1(-x)).toBeCloseTo(1, 13);
});
