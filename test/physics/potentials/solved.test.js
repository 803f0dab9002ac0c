import { expect, test, vi } from "vitest";
import * as t from "../../../dist/index.js";
import { integrate } from "../../../dist/base/numerics/quadrature.js";
import { seededRandom } from "../../../dist/base/numerics/random.js";
import { isSame } from "../../../dist/base/numerics/same.js";
import { Potential } from "../../../dist/physics/potentials/potential.js";

const { G } = t;

/** [R, z] from 10 pc to 300 kpc, half of them close to the plane. */
function places(count) {
  const random = seededRandom(3);
  return Array.from({ length: count }, (_, i) => {
    const r = 10 ** (4.5 * random() - 2),
      latitude = (Math.PI / 2) * random() ** (i % 2 ? 6 : 1);
    return [r * Math.cos(latitude), r * Math.sin(latitude)];
  });
}

function worstError(host, exact, points = places(60)) {
  const errors = points.map(([R, z]) => {
    const [ax, ay, az] = host.acceleration([0.6 * R, -0.8 * R, -z]),
      [aR, up] = exact(R, z);
    return Math.hypot(ax - 0.6 * aR, ay + 0.8 * aR, az + up) / Math.hypot(aR, up);
  });
  return Math.max(...errors);
}

/** The pull of a spheroid ρ(m), as a sum of homoeoids (Binney & Tremaine 2008, §2.5). */
const spheroid = (density, q) => (R, z) =>
  [
    [R, 1],
    [z, q * q],
  ].map(([coordinate, axis]) => {
    const part = (tau) =>
      (tau * density(Math.sqrt(R ** 2 / (1 + tau) + z ** 2 / (q * q + tau)))) /
      ((1 + tau) * Math.sqrt(q * q + tau) * (axis + tau));
    return -2 * Math.PI * G * q * coordinate * integrate((u) => part(Math.exp(u)), -25, 55, 80);
  });

const nfwMass = (r) => Math.log1p(r / 16) - r / (r + 16);
const nfwDensity = (r) => 1 / (4 * Math.PI * r * (r + 16) ** 2);

test.each([
  ["an NFW halo", nfwDensity, nfwMass],
  ["a halo with a sharp edge", (r) => (r < 108 ? nfwDensity(r) : 0), (r) => nfwMass(Math.min(r, 108))],
  ["an isothermal sphere", (r) => r ** -2, (r) => 4 * Math.PI * r],
  ["a steep cusp", (r) => r ** -2.5 * (1 + r) ** -1.5, (r) => 8 * Math.PI * Math.sqrt(r / (1 + r))],
  ["a core", (r) => (1 + r * r) ** -2.5, (r) => ((4 * Math.PI) / 3) * r ** 3 * (1 + r * r) ** -1.5],
])("the density of %s gives its enclosed mass", (_, density, mass) => {
  const host = t.potentialFromDensity({ density });
  for (let r = 1e-3; r < 1e4; r *= 1.13)
    expect(Math.abs((host.circularSpeed(r) ** 2 * r) / (G * mass(r)) - 1)).toBeLessThan(1e-6);
});

test("mass scales a density, and the potential is zero at infinity", () => {
  const host = t.potentialFromDensity({ density: (r) => 1 / (r * (r + 2) ** 3), mass: 1e10 }),
    exact = t.hernquistPotential({ mass: 1e10, scaleRadius: 2 });
  for (const r of [0, 1e-8, 0.3, 40, 1e8])
    expect(host.potential([r, 0, 0]) / exact.potential([r, 0, 0])).toBeCloseTo(1, 6);
  expect(host.density([0, 3, 4]) / exact.density([0, 3, 4])).toBeCloseTo(1, 5);
  expect(host.density([0, 0, 0])).toBe(Infinity);
  expect(JSON.stringify(host.terms).length).toBeLessThan(3000);
});

test.each([0.1, 0.8, 1.5, 5])("an NFW halo of axis ratio %f pulls as its homoeoids do", (q) => {
  const host = t.nfwPotential({ characteristicMass: 1e12, scaleRadius: 16, axisRatio: q });
  expect(
    worstError(
      host,
      spheroid((m) => (1e12 * nfwDensity(m)) / q, q),
    ),
  ).toBeLessThan(5e-5);
  expect(host.density([0, 0, 7 * q]) / host.density([7, 0, 0])).toBeCloseTo(1, 12);
});

test("a round NFW halo keeps its formula", () => {
  const halo = { characteristicMass: 1e12, scaleRadius: 16 };
  for (const options of [halo, { ...halo, axisRatio: 1 }])
    expect(t.nfwPotential(options).terms).toEqual([{ kind: "nfw", ...halo }]);
});

test("a flattened density with an r⁻² tail pulls as its homoeoids do", () => {
  const density = (m) => 1e8 / (1 + m * m);
  const host = t.potentialFromDensity({ density: (R, z) => density(Math.hypot(R, z / 0.6)) });
  expect(worstError(host, spheroid(density, 0.6))).toBeLessThan(1e-4);
});

test("the density of a thin Miyamoto–Nagai disc gives its force and potential", () => {
  const [a, b] = [3, 0.03];
  const exact = t.miyamotoNagaiPotential({ mass: 1e11, scaleLength: a, scaleHeight: b });
  const density = (R, z) => {
    const h = Math.sqrt(z * z + b * b),
      d = R * R + (a + h) * (a + h);
    return (a * R * R + (a + 3 * h) * (a + h) * (a + h)) / (d * d * Math.sqrt(d) * h * h * h);
  };
  const host = t.potentialFromDensity({ density, mass: 1e11 });
  expect(worstError(host, (R, z) => exact.acceleration([R, 0, z]).toSpliced(1, 1))).toBeLessThan(3e-4);
  for (const [R, z] of places(20))
    expect(host.potential([R, 0, z]) / exact.potential([R, 0, z])).toBeCloseTo(1, 4);
});

/** On the axis of a body, by adding up its rings. */
const pullOnAxis = (density, reach, thickness) => (_, z) => {
  const ring = (R, h) => (R * density(R, h) * (h - z)) / Math.hypot(R, h - z) ** 3;
  const sheet = (h) => integrate((R) => ring(R, h), 0, reach, 40);
  return [0, 2 * Math.PI * G * integrate(sheet, -thickness, thickness, 40)];
};

test.each([
  ["a ring", (R, z) => 1e9 * Math.exp(-2 * ((R - 18) ** 2 + z * z)), 24],
  ["a disc with a sharp edge", (R, z) => (R < 12 ? 1e9 * Math.exp(-R / 3 - 5 * z * z) : 0), 12],
])("%s pulls as the sum of its rings", (_, density, reach) => {
  const points = [5, 11, 18, 60].map((z) => [0, z]);
  const host = t.potentialFromDensity({ density });
  expect(worstError(host, pullOnAxis(density, reach, 3), points)).toBeLessThan(3e-4);
});

test("mcMillan17 has galpy's circular speeds and vertical force", () => {
  const host = t.mcMillan17();
  const speeds = { 2: 195.59, 8.21: 233.2, 20: 222.99, 60: 205.89, 150: 177.24 };
  for (const [radius, speed] of Object.entries(speeds))
    expect(Math.abs(host.circularSpeed(Number(radius)) / speed - 1)).toBeLessThan(3e-4);
  const [inwards, , down] = host.acceleration([8.21, 0, 1.1]);
  expect(Math.abs(inwards / -6198 - 1)).toBeLessThan(5e-3);
  expect(Math.abs(down / -2002 - 1)).toBeLessThan(5e-3);
  expect(JSON.stringify(host.terms).length).toBeLessThan(1000);
});

test("mcMillan17 obeys Poisson's equation, even within its gas discs", () => {
  const host = t.mcMillan17(),
    step = 1e-4;
  for (const point of [
    [8.21, 0, 0.01],
    [4, 3, 0.05],
    [20, 0, 0.1],
    [1, 0, 0.5],
    [0, 12, -1],
  ]) {
    const shifted = (axis, by) => host.acceleration(point.with(axis, point[axis] + by))[axis];
    const divergence = [0, 1, 2].reduce(
      (sum, k) => sum + (shifted(k, step) - shifted(k, -step)) / (2 * step),
      0,
    );
    expect(Math.abs(-divergence / (4 * Math.PI * G * host.density(point)) - 1)).toBeLessThan(2e-3);
  }
});

test("orbits in mcMillan17 keep their energy, and an orbit in the plane stays there", () => {
  const host = t.mcMillan17();
  const energy = ({ position, velocity }) => host.potential(position) + Math.hypot(...velocity) ** 2 / 2;
  for (const velocity of [
    [30, 200, 60],
    [30, 100, 0],
    [0, 0, 0],
  ]) {
    const start = { position: [8, 0, 0], velocity };
    const { end } = t.orbit({ host, ...start, until: 0.3, samples: 2 });
    expect(energy(end) / energy(start)).toBeCloseTo(1, 8);
    if (velocity[2] === 0) expect(Math.abs(end.position[2])).toBe(0);
  }
});

test("a table is the same where the last bits of the function differ", () => {
  const random = seededRandom(5);
  const termsWith = (noise) =>
    t.potentialFromDensity({
      density: (R, z) => Math.exp(-R / 3 - Math.abs(z) / 0.3) * (1 + noise * random()),
      mass: 5e10,
    }).terms;
  expect(isSame(JSON.parse(JSON.stringify(termsWith(0))), termsWith(1e-15))).toBe(true);
});

test.each([
  [{ density: (r) => 1 - r }, /0 or more, but is -.* at r = .*Return 0/],
  [{ density: (r) => Math.sqrt(1 - r) }, /but is NaN at r = /],
  [{ density: (R, z) => Math.exp(-R - z * z) / R }, /but is Infinity at R = 0, z = /],
  [{ density: (r) => void r }, /return a number/],
  [{ density: (R, z) => Math.exp(-R - z) }, /same above and below.*Math.abs/],
  [{ density: (x, y, z, time) => x * y * z * time }, /takes 4 parameters/],
  [{ density: (x, y, z) => x * y * z }, /0 or more, but is -.* at x = .*, y = .*, z = /],
  [{ density: (R, z = 0) => Math.exp(-R - z * z) }, /Give symmetry/],
  [{ density: (r) => r ** -3 }, /infinite mass/],
  [{ density: (r) => 0 * r }, /0 wherever/],
  [{ density: nfwDensity, mass: 1e12 }, /falls as r\^-3 .*leave mass out/],
  [{ density: (R, z) => 1 + 0 * R * z }, /must fall/],
  [{ density: (R, z) => (z === 0 ? Math.exp(-R) : 0) }, /Give it a thickness/],
  [{ density: 3 }, /must be a function/],
])("a density that cannot be a host is refused: %#", (options, message) => {
  expect(() => t.potentialFromDensity(options)).toThrow(message);
});

test("a density with more detail than the table holds is warned of", () => {
  const warned = vi.spyOn(console, "warn").mockImplementation(() => {});
  t.potentialFromDensity({ density: (r) => Math.exp(-r / 10) * (1 + 0.05 * Math.sin(300 * r)) });
  expect(warned.mock.calls[0][0]).toMatch(/misplaces [\d.]+% of the mass within/);
  warned.mockRestore();
});

test("a stored term that lacks a number is refused", () => {
  const [table] = t.potentialFromDensity({ density: nfwDensity }).terms,
    [discs] = t.mcMillan17().terms;
  for (const term of [
    { ...table, densities: [table.densities[0].slice(1)] },
    { ...table, logRadii: table.logRadii.toReversed() },
    { kind: "tabulated" },
    { kind: "flattenedNfw", characteristicMass: 1e12, scaleRadius: 16 },
    { ...discs, discs: [{ ...discs.discs[0], scaleHeight: 0 }] },
    { ...discs, discs: [] },
    { kind: "discsAndBulge" },
  ])
    expect(() => new Potential([term])).toThrow(/lacks a number/);
});
