import { expect, test } from "vitest";
import * as t from "../../../dist/index.js";
import { buildHost } from "../../../dist/physics/kinds.js";
import { ellipsoidPull, kernelPulls, pointsBetween, worstError } from "../../support/hosts.js";
import { takeWarnings } from "../../support/warnings.js";

const onEllipsoids = (density, [, b, c], options) =>
  t.potentialFromDensity({
    density: (x, y, z) => density(Math.sqrt(x * x + (y / b) ** 2 + (z / c) ** 2)),
    ...options,
  });
const pulls = (host, points, time = 0) => points.map((point) => host.acceleration(point, { time }));
const gaussian = (m) => 1e9 * Math.exp((-m * m) / 4);
const bar = onEllipsoids(gaussian, [1, 0.5, 0.4]);

test.for([
  ["a cusp", (m) => 1.6e8 / (m * (1 + m / 16) ** 2), [1, 0.8, 0.6], [0.01, 500]],
  ["a core with a flat rotation curve", (m) => 1e7 / (1 + (m / 16) ** 2), [1, 0.9, 1.2], [0.01, 500]],
  ["a Ferrers bar", (m) => 1e9 * Math.max(0, 1 - (m * m) / 16) ** 2, [1, 0.35, 0.2], [0.3, 12]],
])("the forces of %s are the exact ones, in float64 and in the kernel", ([, density, axes, range]) => {
  const host = onEllipsoids(density, axes),
    points = pointsBetween(...range, 120);
  const exact = points.map((point) => ellipsoidPull(density, axes, point));
  expect(worstError(pulls(host, points), exact)).toBeLessThan(2e-3);
  expect(worstError(kernelPulls(host, points), exact)).toBeLessThan(2e-3);
  expect(host.density([1, 0.3, 0.1]) / density(Math.hypot(1, 0.3 / axes[1], 0.1 / axes[2]))).toBeCloseTo(
    1,
    2,
  );
});

test("a sphere off the centre, which has every harmonic, has its own force, potential and mass", () => {
  const centre = [0.5, -0.7, 0.4],
    sphere = t.miyamotoNagaiPotential({ mass: 1e10, scaleLength: 0, scaleHeight: 2 });
  const host = t.potentialFromDensity({
    density: (x, y, z) => (4 + (x - 0.5) ** 2 + (y + 0.7) ** 2 + (z - 0.4) ** 2) ** -2.5,
    mass: 1e10,
  });
  const points = pointsBetween(0.01, 3e4, 90),
    own = points.map((point) => point.map((x, k) => x - centre[k]));
  expect(worstError(pulls(host, points), pulls(sphere, own))).toBeLessThan(1e-3);
  expect(worstError(kernelPulls(host, points).slice(0, 8), pulls(sphere, own).slice(0, 8))).toBeLessThan(
    1e-3,
  );
  expect(worstError(pulls(host, [[0, 0, 0]]), pulls(sphere, [centre.map((x) => -x)]))).toBeLessThan(1e-3);
  expect(host.potential([0, 0, 0]) / sphere.potential(centre)).toBeCloseTo(1, 5);
  for (const [k, point] of points.entries())
    expect(host.potential(point) / sphere.potential(own[k])).toBeCloseTo(1, 3);
});

test("a function of three parameters that is declared axisymmetric still takes R and z", () => {
  const host = t.potentialFromDensity({
    density: (R, z, unused) => (unused ?? 1e9) * (1 + R * R + 2 * z * z) ** -2.5,
    symmetry: "axisymmetric",
  });
  expect(host.density([0, 1, 1]) / 1e9).toBeCloseTo(4 ** -2.5, 5);
});

test("a bar turns anticlockwise at its pattern speed, and lies at its angle today", () => {
  const host = t.rotating(bar, { patternSpeed: 40, angle: 30 });
  for (const time of [0, -0.01, 0.3]) {
    const angle = Math.PI / 6 + (40 * time) / 0.977792221673;
    const along = host.density([2 * Math.cos(angle), 2 * Math.sin(angle), 0], { time });
    expect(along / gaussian(2)).toBeCloseTo(1, 2);
  }
  expect(host.circularSpeed(3, { time: 0.02 })).toBeCloseTo(bar.circularSpeed(3), 4);
});

test("an orbit in a rotating bar keeps its Jacobi energy, and not its energy", () => {
  const host = t.mwPotential2014().plus(t.rotating(bar, { patternSpeed: -40 }));
  const rows = t
    .orbit({ host, position: [3, 1, 0.5], velocity: [40, -150, 30], until: -0.3, samples: 30 })
    .path.objects();
  const energies = rows.map(
    ({ time, x, y, z, vx, vy, vz }) =>
      host.potential([x, y, z], { time }) + (vx * vx + vy * vy + vz * vz) / 2,
  );
  const jacobi = rows.map(({ x, y, vx, vy }, k) => energies[k] + 40 * (x * vy - y * vx));
  const range = (values) => Math.max(...values) - Math.min(...values);
  expect(range(energies)).toBeGreaterThan(100);
  expect(range(jacobi)).toBeLessThan(1e-3);
});

test("a tilt is anticlockwise about its axis, and leaves a host static", () => {
  const disc = t.miyamotoNagaiPotential({ mass: 5e10, scaleLength: 3, scaleHeight: 0.3 }),
    host = t.tilted(disc, { angle: 30 });
  expect(host.density([0, 4 * Math.sqrt(0.75), 2]) / disc.density([0, 4, 0])).toBeCloseTo(1, 10);
  expect(
    t.orbit({ host, position: [8, 0, 0], velocity: [0, 100, 0], until: 0.01 }).end.lookbackTime,
  ).toBeUndefined();
});

test("the kernel turns, scales and moves bodies as orbits do, and a host survives JSON", () => {
  const turning = t.tilted(
    t.rotating(t.growing(bar, { scaleRadius: (time) => Math.exp(time) }), { patternSpeed: 40 }),
    {
      angle: 30,
      axis: [1, 2, 0],
    },
  );
  const host = t.withCompanion(t.tilted(t.johnston95(), { angle: 70 }).plus(turning), {
    potential: t.tilted(bar, { angle: 50, axis: [0, 1, 1] }),
    position: [30, 0, 10],
    velocity: [0, 200, 0],
  });
  const points = pointsBetween(0.5, 60, 60),
    exact = pulls(host, points, -0.2);
  expect(worstError(kernelPulls(host, points, -0.2, [1, 2, 3]), exact)).toBeLessThan(5e-4);
  expect(pulls(buildHost(JSON.parse(JSON.stringify(host.terms))), points, -0.2)).toEqual(exact);
  expect(() => t.tilted(host, { angle: 5 })).toThrow(/add companions last/);
});

test("a multipole that has lost a number is refused", () => {
  const [term] = bar.terms;
  for (const change of [
    { coefficients: term.coefficients.slice(8) },
    { logRadii: term.logRadii.slice(1) },
    { harmonics: [] },
  ])
    expect(() => buildHost([{ ...term, ...change }])).toThrow(/lacks a number/);
});

test("a disc of negative mass may be a part of a host, but not the whole", () => {
  const hole = t.miyamotoNagaiPotential({ mass: -1e10, scaleLength: 6, scaleHeight: 0.3 }),
    start = { position: [8, 0, 1], velocity: [0, 200, 0], until: 0.01 };
  expect(t.johnston95().plus(hole).circularSpeed(8)).toBeLessThan(t.johnston95().circularSpeed(8) - 3);
  expect(() => t.orbit({ host: hole, ...start })).toThrow(/orbit: the host's total mass is negative/);
  expect(takeWarnings()).toEqual([]);
});
