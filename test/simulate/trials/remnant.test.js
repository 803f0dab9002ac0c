import { describe, expect, test } from "vitest";
import { followRemnant } from "../../../dist/simulate/trials/remnant.js";
import { TidalHistory } from "../../../dist/simulate/trials/remnant-tides.js";
import { dwarf, plunging, sculptor, trialOptions, trialRatios } from "../../support/remnants.js";

/** Each expected ratio comes with a relative tolerance, which covers the shot noise of two trials and of the reference. */
function expectRatios(setup, expected) {
  const options = trialOptions(setup),
    [one, other] = [1, 2].map((seed) => trialRatios(setup.stars, { ...options, seed }));
  for (const [name, [value, tolerance]] of Object.entries(expected))
    expect(Math.abs((one[name] + other[name]) / 2 / value - 1), name).toBeLessThan(tolerance);
  expect(one.effective).toBeGreaterThan(1000);
}

function lastSnapshot(options) {
  let last;
  followRemnant(options, (index, phaseSpace, particles) => (last = { index, ...phaseSpace, ...particles }));
  return last;
}

describe("a trial agrees with", () => {
  test("the published Gadget-4 run of Sculptor", () => {
    expectRatios(sculptor(), {
      speed: [0.695, 0.03],
      bound: [0.089, 0.08],
      size: [1.118, 0.05],
      dispersion: [0.898, 0.03],
    });
  });

  test("a full run of a small cusp that loses 99% of its mass", () => {
    expectRatios(dwarf({ ...plunging(), mass: 1.6e7, scaleRadius: 0.4, radius: 0.0722 }), {
      speed: [0.313, 0.06],
      bound: [0.0094, 0.15],
      stars: [0.59, 0.08],
      size: [1.41, 0.07],
      dispersion: [0.488, 0.06],
    });
  });

  test("a full run, of 100,000 particles, of a small core that loses 98%", () => {
    const halo = { core: 0.25, mass: 2e6, scaleRadius: 0.2, radius: 0.05 };
    expectRatios(dwarf({ ...plunging(), ...halo, velocity: [0, 84, 126] }), {
      speed: [0.327, 0.08],
      bound: [0.0232, 0.2],
      stars: [0.926, 0.03],
      size: [1.65, 0.06],
      dispersion: [0.572, 0.06],
    });
  });
});

test.each([0, 0.5])(
  "with no tides, an ultra-faint's stars keep their size for 9 Gyr, with a core of %d",
  (core) => {
    expectRatios(dwarf({ core, radius: 0.04 }), { bound: [1, 1e-3], size: [1, 0.03], dispersion: [1, 0.03] });
  },
);

test("a core that is less dense than the tide dissolves, and its debris stays finite", () => {
  const setup = dwarf({ ...plunging(), core: 4, velocity: [0, 30, 45] }),
    options = { ...trialOptions(setup), particles: 2001, seed: 1 };
  expect(trialRatios(setup.stars, options).bound).toBe(0);
  expect(lastSnapshot(options).x.every(Number.isFinite)).toBe(true);
});

test("a trial depends on its seed, and not on the trials before it", () => {
  const options = { ...trialOptions(dwarf({ ...plunging(), until: 1 })), particles: 1001, seed: 1 };
  const first = lastSnapshot(options);
  expect(lastSnapshot({ ...options, seed: 2, particles: 3000, resolve: 0.01 }).x[0]).not.toBe(first.x[0]);
  expect(lastSnapshot(options)).toEqual(first);
  expect(first.index).toBe(19);
  expect(first.mass.reduce((a, b) => a + b)).toBeCloseTo(1, 12);
});

test("a step gets the whole impulse of a shock that is shorter than itself", () => {
  const tensors = new Float64Array(6 * 11);
  tensors[6 * 5 + 2] = -40;
  const history = new TidalHistory({ step: 0.1, tensors });
  expect(history.impulse(0.23, 1)[2]).toBeCloseTo(-4, 12);
  expect(history.impulse(0, 0.45)[2]).toBeCloseTo(-0.5, 12);
});
