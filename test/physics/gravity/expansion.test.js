// The expansion's forces, read from the velocities that particles at rest gain in a very short step.

import { expect, test } from "vitest";
import {
  G,
  GYR_PER_KPC_PER_KMS,
  hernquist,
  johnston95,
  mcMillan17,
  nfwPotential,
  mwPotential2014,
} from "../../../src/index.js";
import { randomDirection, seededRandom } from "../../../src/base/numerics/random.js";
import { minus, plus } from "../../../src/base/numerics/vectors.js";
import { Integrator } from "../../../src/simulate/stepping/integrator.js";

const timeStep = 1e-7;
const scaled = (vector, factor) => vector.map((part) => factor * part);
const gap = (a, b) => Math.hypot(...a.map((part, k) => part - b[k]));

async function accelerations(points, mass, options) {
  const column = (k) => Float64Array.from(points, (point) => point[k] ?? 0);
  const phaseSpace = Object.fromEntries(
    ["x", "y", "z", "vx", "vy", "vz"].map((name, k) => [name, column(k)]),
  );
  const integrator = new Integrator({ phaseSpace }, Float64Array.from(mass), {
    gravity: "expansion",
    firstCentre: { position: [0, 0, 0], velocity: [0, 0, 0] },
    host: [],
    order: 2,
    softening: 0.001,
    halfMassRadius: 1,
    threads: 1,
    timeStep,
    shortestStep: timeStep,
    stepShare: 1,
    ...options,
  });
  await integrator.advance({ steps: 1, timeStep }).finally(() => integrator.close());
  const {
    phaseSpace: { vx, vy, vz },
    origin,
  } = await integrator.state();
  return points.map((_, i) =>
    scaled(plus(origin.velocity, [vx[i], vy[i], vz[i]]), GYR_PER_KPC_PER_KMS / timeStep),
  );
}

/** Of a unit mass at `source`, up to `order`: Φ = −G Σ r_<^l / r_>^(l+1) P_l(cos γ). */
function legendreAcceleration(source, order, point) {
  const potential = (at) => {
    const radii = [Math.hypot(...source), Math.hypot(...at)];
    const cosine = at.reduce((total, part, k) => total + part * source[k], 0) / radii[0] / radii[1];
    let total = 0;
    for (let l = 0, before = 0, legendre = 1; l <= order; l++) {
      total -= (G * legendre * Math.min(...radii) ** l) / Math.max(...radii) ** (l + 1);
      [before, legendre] = [legendre, ((2 * l + 1) * cosine * legendre - l * before) / (l + 1)];
    }
    return total;
  };
  return point.map(
    (part, k) => (potential(point.with(k, part - 1e-5)) - potential(point.with(k, part + 1e-5))) / 2e-5,
  );
}

test.for([0, 1, 2, 3, 5, 8])("at order %d, a rod has the field of its Legendre series", async (order) => {
  const random = seededRandom(order);
  const direction = randomDirection(random);
  // Smooth in radius, as the splines are, and as sharp as can be in angle.
  const logRadii = Array.from({ length: 2000 }, (_, i) => i / 500 - 2);
  const rod = logRadii.map((logRadius) => scaled(direction, Math.exp(logRadius)));
  const mass = logRadii.map((logRadius) => 1e5 * Math.exp(-2 * logRadius ** 2));
  const tracers = Array.from({ length: 11 }, (_, i) => scaled(randomDirection(random), 0.5 + 0.2 * i));
  const found = await accelerations([...tracers, ...rod], [...tracers.map(() => 0), ...mass], { order });
  const exact = tracers.map((tracer) =>
    rod.reduce(
      (total, source, i) =>
        legendreAcceleration(source, order, tracer).map((part, k) => total[k] + mass[i] * part),
      [0, 0, 0],
    ),
  );
  const typical = exact.reduce((total, pull) => total + Math.hypot(...pull), 0) / exact.length;
  for (const [i, pull] of exact.entries()) expect(gap(found[i], pull) / typical).toBeLessThan(0.01);
});

test("a Hernquist sphere pulls as GM / (r + a)², to its shot noise", async () => {
  const {
    phaseSpace: { x, y, z },
    mass,
  } = hernquist({ mass: 1e8, scaleRadius: 1 }).sample(50_000, 1);
  const points = Array.from(x, (_, i) => [x[i], y[i], z[i]]);
  const found = await accelerations(points, mass, { softening: 0.03, halfMassRadius: 2.4 });
  const errors = points
    .map((point, i) => {
      const radius = Math.hypot(...point),
        pull = (G * 1e8) / (radius + 1) ** 2;
      return gap(found[i], scaled(point, -pull / radius)) / pull;
    })
    .sort((a, b) => a - b);
  expect(errors[errors.length >> 1]).toBeLessThan(0.02);
});

test.for([
  ["johnston95", johnston95()],
  ["mwPotential2014", mwPotential2014()],
])("the kernel's %s is the library's, from 0.1 to 1000 kpc", async ([, host]) => {
  const random = seededRandom(1);
  const points = Array.from({ length: 101 }, (_, i) => scaled(randomDirection(random), 0.1 * 10 ** (i / 25)));
  const found = await accelerations(
    points,
    points.map(() => 0),
    { host: host.terms },
  );
  for (const [i, point] of points.entries()) {
    const exact = host.acceleration(point);
    expect(gap(found[i], exact) / Math.hypot(...exact)).toBeLessThan(1e-5);
  }
});

test.for([
  ["mcMillan17", () => mcMillan17()],
  ["flattened NFW halo", () => nfwPotential({ characteristicMass: 1e12, scaleRadius: 16, axisRatio: 0.6 })],
])("the kernel's %s has the library's pull, and its tides across 30 pc", async ([, make]) => {
  const host = make(),
    random = seededRandom(1);
  // Every other pair lies close to the plane.
  const pairs = Array.from({ length: 200 }, (_, i) => {
    const [x, y, z] = scaled(randomDirection(random), 0.3 * 10 ** (i / 70));
    const point = [x, y, i % 2 ? z * random() ** 6 : z];
    return [point, plus(point, scaled(randomDirection(random), 0.03))];
  });
  const points = pairs.flat();
  const found = await accelerations(
    points,
    points.map(() => 0),
    { host: host.terms },
  );
  for (const [i, pair] of pairs.entries()) {
    const exact = pair.map((point) => host.acceleration(point));
    const tide = minus(exact[0], exact[1]);
    expect(gap(found[2 * i], exact[0]) / Math.hypot(...exact[0])).toBeLessThan(1e-5);
    expect(gap(minus(found[2 * i], found[2 * i + 1]), tide) / Math.hypot(...tide)).toBeLessThan(2e-3);
  }
});
