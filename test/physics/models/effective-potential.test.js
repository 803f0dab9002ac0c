import { expect, test } from "vitest";
import * as t from "../../../src/index.js";

const mass = 1e8,
  distance = 100;
// All of its mass lies far inside the Lagrange points.
const model = t.plummer({ mass, scaleRadius: 1e-3 });
const circling = (host) =>
  t.effectivePotential({
    model,
    host,
    position: [0, distance, 0],
    velocity: [-host.circularSpeed(distance), 0, 0],
  });

test("about a point mass, the Lagrange points follow Hill's series", () => {
  const hill = Math.cbrt(mass / 3e12);
  const { L1, L2 } = circling(t.hernquistPotential({ mass: 1e12, scaleRadius: 0 })).lagrangePoints;
  // From 3h³/x² = x + 1 − 1/(1 + x)², for a host that is held still.
  expect(Math.abs(-L1.position[0] / distance / hill - (1 - hill / 3 - hill ** 2 / 9))).toBeLessThan(
    hill ** 3,
  );
  expect(Math.abs(L2.position[0] / distance / hill - (1 + hill / 3 - hill ** 2 / 9))).toBeLessThan(hill ** 3);
  expect(L1.potential).toBeLessThan(L2.potential);
});

test("with a flat rotation curve, they lie at (GmR²/2v²)^⅓, where the potential is −3Gm/2r", () => {
  const host = t.logarithmicPotential({ circularSpeed: 200, coreRadius: 1e-3 });
  const jacobi = Math.cbrt((t.G * mass * distance ** 2) / (2 * 200 ** 2));
  const { L1, L2 } = circling(host).lagrangePoints;
  expect((L1.distance + L2.distance) / 2 / jacobi).toBeCloseTo(1, 3);
  expect((L1.potential + L2.potential) / 2 / ((-1.5 * t.G * mass) / jacobi)).toBeCloseTo(1, 3);
});

test("on a circular orbit it is Φ − Ω²R²/2, but for a constant", () => {
  const host = t.johnston95(),
    field = circling(host);
  const usual = ([x, y, z]) =>
    model.potential(Math.hypot(x, y, z)) +
    host.potential([-y, distance + x, z]) -
    ((host.circularSpeed(distance) / distance) ** 2 * ((distance + x) ** 2 + y ** 2)) / 2;
  const [a, b] = [
    [1, 2, -3],
    [-30, 50, 5],
  ];
  expect(field.potential(a) - field.potential(b)).toBeCloseTo(usual(a) - usual(b), 6);
});

test("above a disc, the points leave the axis and are still level", () => {
  const start = { position: [8, 0, 4], velocity: [30, 150, 160] };
  const field = t.effectivePotential({ model, host: t.johnston95(), ...start });
  for (const { position, distance: radius } of Object.values(field.lagrangePoints)) {
    expect(Math.hypot(position[1], position[2])).toBeGreaterThan(0.02 * radius);
    for (const axis of [0, 1, 2]) {
      const at = (step) => field.potential(position.with(axis, position[axis] + step));
      expect(Math.abs(at(1e-4) - at(-1e-4)) / 2e-4).toBeLessThan((1e-5 * t.G * mass) / radius ** 2);
    }
  }
});

test("a host that grows is taken at the given time", () => {
  const hostOf = (hostMass) => t.hernquistPotential({ mass: hostMass, scaleRadius: 20 });
  const distanceIn = (host, time) =>
    t.effectivePotential({ model, host, time, position: [50, 0, 0], velocity: [0, 200, 0] }).lagrangePoints.L1
      .distance;
  const grown = t.growing(hostOf(1e12), { mass: (time) => 2 ** (time / 4) });
  expect(distanceIn(grown, -4)).toBeCloseTo(distanceIn(hostOf(5e11)), 5);
});

test.each([
  [{ velocity: [50, 0, 0] }, /has no plane/],
  [{ model: t.plummer({ mass: 1e6, scaleRadius: 3 }) }, /even at its centre/],
  [{ model: t.johnston95() }, /must be a spherical model/],
])("a case without Lagrange points is refused (%#)", (change, message) => {
  const options = { model, host: t.johnston95(), position: [50, 0, 0], velocity: [0, 200, 0], ...change };
  expect(() => t.effectivePotential(options)).toThrow(message);
});
