import fc from "fast-check";
import { expect, test } from "vitest";
import { G, hernquist, Satellite, sphere } from "../../../dist/index.js";
import { Multipole } from "../../../dist/physics/potentials/multipole.js";
import { axisymmetricMultipole } from "../../../dist/physics/potentials/particle-multipole.js";
import { StaeckelActions } from "../../../dist/physics/potentials/staeckel.js";
import { expectClose } from "../../support/physics.js";

const UNIT = { mass: 1 / G, scaleRadius: 1 };
const number = (min, max) => fc.double({ min, max, noNaN: true });

test("an orbit in a Hernquist sphere has galpy's actions", () => {
  const at = hernquist(UNIT).integralsAt({ position: [1, 0, 0], velocity: [0.2, 0.4, 0.1] });
  expectClose([at.radialAction, at.angularMomentumZ, at.verticalAction], [0.034175, 0.4, 0.012311], 1e-4);
});

test("both methods give the isochrone's closed form", () => {
  const density = (r) => {
    const a = Math.hypot(1, r);
    return (1 + 2 * a) / ((1 + a) ** 2 * a ** 3);
  };
  const model = sphere({ ...UNIT, density });
  const staeckel = new StaeckelActions({ relative: (R, z) => 1 / (1 + Math.hypot(1, R, z)) }, 3);
  const speed = number(-0.2, 0.2);
  const agree = (R, z, outwards, around, upwards) => {
    const at = model.integralsAt({ position: [R, 0, z], velocity: [outwards, around, upwards] });
    const { energy, angularMomentum: L } = at;
    const exact = 1 / Math.sqrt(2 * energy) - (L + Math.hypot(L, 2)) / 2;
    const fudged = staeckel.at(R, z, outwards, upwards, around);
    expect(Math.abs(at.radialAction - exact)).toBeLessThan(1e-4 * (exact + L) + 1e-7);
    expect(Math.abs(fudged.radialAction - exact)).toBeLessThan(2e-3 * (exact + L) + 1e-7);
    expect(Math.abs(fudged.verticalAction - at.verticalAction)).toBeLessThan(2e-3 * (exact + L) + 1e-7);
  };
  fc.assert(fc.property(number(0.05, 5), number(-3, 3), speed, speed, speed, agree), { seed: 1 });
});

test("in a Stäckel potential the focus is found, and the actions stay along an orbit", () => {
  // Kuzmin and Kutuzov's, with a = 0.8 and c = 0.3, so that Δ² = a² − c².
  const relative = (R, z) =>
    (R * R + z * z + 0.73 + 2 * Math.sqrt(0.0576 + 0.09 * R * R + 0.64 * z * z)) ** -0.5;
  const finder = new StaeckelActions({ relative }, 1.5);
  expectClose(
    [0.2, 0.5].map((energy) => finder.focusSquared(energy)),
    [0.55, 0.55],
    0.01,
  );
  let [R, z, outwards, upwards] = [1, 0, 0.25, 0.3];
  const start = finder.at(R, z, outwards, upwards, 0.3);
  for (let step = 1; step <= 20_000; step++) {
    [R, z] = [R + 0.001 * outwards, z + 0.001 * upwards];
    outwards += 0.002 * ((relative(R + 1e-5, z) - relative(R - 1e-5, z)) / 2e-5 + 0.09 / R ** 3);
    upwards += (0.002 * (relative(R, z + 1e-5) - relative(R, z - 1e-5))) / 2e-5;
    [R, z] = [R + 0.001 * outwards, z + 0.001 * upwards];
    if (step % 1000 === 0)
      expectClose(Object.values(finder.at(R, z, outwards, upwards, 0.3 / R)), Object.values(start), 0.005);
  }
  expect(finder.at(1, 0, 3, 0, 0).radialAction).toBe(Infinity);
});

test("the multipole potential of particles is that of their model", () => {
  const particles = new Satellite({ model: hernquist(UNIT), particles: 50_000 }).snapshot(0).data();
  const potential = new Multipole(
    axisymmetricMultipole(
      particles,
      particles.mass.map((mass) => G * mass),
    ),
  );
  const radii = [0.3, 1, 10, 1e7];
  expectClose(
    radii.map((r) => potential.relative(0.6 * r, 0.8 * r)),
    radii.map((r) => 1 / (1 + r)),
    0.015,
  );
});

test("the table of integrals offers the actions, and computes them once, when they are read", () => {
  const model = hernquist(UNIT);
  const satellite = new Satellite({ model, particles: 100 });
  const { integrals } = satellite;
  expect(integrals.columnNames()).toContain("radialAction");
  expect(integrals.select("energy").objects()).toHaveLength(100);
  expect(model.findActions).toBeUndefined();
  const first = integrals.column("radialAction")[0];
  expect(model.findActions).toBeDefined();
  expect(first).toBeGreaterThan(0);
  expect(integrals.array("radialAction")[0]).toBe(first);
  expect(integrals.filter((row) => row.radialAction >= 0).numRows()).toBe(100);
});
