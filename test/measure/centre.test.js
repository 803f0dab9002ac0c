import { expect, test } from "vitest";
import { G, hernquist, logarithmicPotential, nfw, orbit, plummer, Satellite } from "../../src/index.js";
import { boundParticles } from "../../src/measure/centre/bound.js";
import { findCentre } from "../../src/measure/centre/centre.js";
import { seededRandom } from "../../src/base/numerics/random.js";
import { reference, smallSatellite } from "../support/physics.js";
import { takeWarnings } from "../support/warnings.js";

test("the centre is the remnant's, though most of the mass lies elsewhere", () => {
  const { phaseSpace, mass, integrals } = reference.model.sample(20_000, 1);
  for (const [i, energy] of integrals.energy.entries()) {
    if (energy > 0.65) continue;
    phaseSpace.x[i] = 80 + 5 * phaseSpace.x[i];
    phaseSpace.vx[i] += 100;
  }
  const { position, velocity, disrupted } = findCentre(phaseSpace, mass, integrals.energy);
  expect(Math.hypot(...position)).toBeLessThan(0.03);
  expect(Math.hypot(...velocity)).toBeLessThan(0.6);
  expect(disrupted).toBe(false);
});

const AXES = ["x", "y", "z", "vx", "vy", "vz"];

function joined(...parts) {
  const join = (columnOf) => Float64Array.from(parts.flatMap((part) => Array.from(columnOf(part))));
  return {
    phaseSpace: Object.fromEntries(AXES.map((name) => [name, join((part) => part.phaseSpace[name])])),
    mass: join((part) => part.mass),
    energy: join((part) => part.integrals.energy),
  };
}

/** A shearing stream along x, which passes the origin at 10 km/s. Its particles were bound as deeply as `deepest`. */
function stream(count, particleMass, deepest, seed) {
  const random = seededRandom(seed);
  const spread = (middle, width) =>
    Float64Array.from({ length: count }, () => middle + width * (random() - 0.5));
  const x = spread(20, 100);
  return {
    phaseSpace: {
      x,
      y: spread(0, 3),
      z: spread(0, 3),
      vx: spread(10, 8).map((v, i) => v + 3 * x[i]),
      vy: spread(0, 8),
      vz: spread(0, 8),
    },
    mass: spread(particleMass, 0),
    integrals: { energy: spread(deepest / 2, deepest) },
  };
}

test.each([
  ["as heavy", 1],
  ["10⁴ times heavier", 1e4],
])("a remnant of 50 particles is found among debris that is %s", (_, ratio) => {
  const model = hernquist({ mass: 1e5, scaleRadius: 0.1, truncationRadius: 0.3 });
  for (let seed = 1; seed <= 8; seed++) {
    const { phaseSpace, mass, energy } = joined(
      stream(5000, 2000, model.deepestEnergy / 2, seed),
      model.sample(50, seed),
      stream(ratio > 1 ? 20 : 15_000, 2000 * ratio, model.deepestEnergy / 4, 100 + seed),
    );
    const centre = findCentre(phaseSpace, mass, energy);
    expect(centre.disrupted).toBe(false);
    expect(Math.hypot(...centre.position)).toBeLessThan(0.04);
    expect(Math.hypot(...centre.velocity)).toBeLessThan(0.5);
  }
});

test("light particles 40 pc across give the centre, though a heavy one passes through them", () => {
  const core = plummer({ mass: 1e5, scaleRadius: 0.03 }).sample(5000, 1);
  const halo = plummer({ mass: 1e9, scaleRadius: 2 }).sample(500, 2);
  halo.phaseSpace.x.forEach((x, i) => (halo.phaseSpace.x[i] = x + 0.1));
  for (const [axis, name] of AXES.entries()) halo.phaseSpace[name][0] = [0.02, 0, 0, 0, 20, 0][axis];
  const { phaseSpace, mass, energy } = joined(halo, core);
  for (const known of [energy, undefined]) {
    const { position, velocity } = findCentre(phaseSpace, mass, known);
    expect(Math.hypot(...position)).toBeLessThan(0.004);
    expect(Math.hypot(...velocity)).toBeLessThan(0.15);
  }
});

test("of two galaxies, the centre is that of the deeper well, whichever has more particles", () => {
  const small = hernquist({ mass: 1e7, scaleRadius: 0.5, truncationRadius: 3 }).sample(8000, 1);
  small.phaseSpace.x.forEach((x, i) => (small.phaseSpace.x[i] = x + 30));
  const { phaseSpace, mass, energy } = joined(
    small,
    hernquist({ mass: 1e9, scaleRadius: 2 }).sample(2000, 2),
  );
  expect(Math.hypot(...findCentre(phaseSpace, mass, energy).position)).toBeLessThan(0.2);
});

test("the bound particles are those that unbinding one by one leaves", () => {
  const model = hernquist({ mass: 1e6, scaleRadius: 0.3, truncationRadius: 2 });
  const hot = model.sample(400, 1);
  for (const name of ["vx", "vy", "vz"]) hot.phaseSpace[name].forEach((v, i, all) => (all[i] = 1.5 * v));
  const { phaseSpace, mass } = joined(hot, stream(200, 5000, 1, 2));
  const size = (names, i) => Math.hypot(...names.map((name) => phaseSpace[name][i]));
  const radius = mass.map((_, i) => size(AXES.slice(0, 3), i));
  let left = [...mass.keys()];
  const isBound = (i) =>
    size(AXES.slice(3), i) ** 2 / 2 <
    left.reduce((sum, j) => (j === i ? sum : sum + (G * mass[j]) / Math.max(radius[i], radius[j])), 0);
  while (!left.every(isBound)) left = left.filter(isBound);
  const found = boundParticles(phaseSpace, mass, { position: [0, 0, 0], velocity: [0, 0, 0] });
  expect(left.length).toBeGreaterThan(100);
  expect(left.length).toBeLessThan(380);
  expect([...found]).toEqual(left);
});

test("the centre follows the orbit of a point mass", async () => {
  const satellite = await smallSatellite({ particles: 3000 }).evolve({ until: 1.5, softening: 0.1 });
  const { host, position, velocity } = reference;
  const { end } = orbit({ host, position, velocity, until: 1.5 });
  expect(
    Math.hypot(...satellite.centre(1.5).position.map((part, axis) => part - end.position[axis])),
  ).toBeLessThan(0.6);
});

test("Errani & Navarro's halo is followed until 1% of it is left", async () => {
  const satellite = await new Satellite({
    model: nfw({ mass: 2.765e8, scaleRadius: 1.017, truncationRadius: 10.17 }),
    host: logarithmicPotential({ circularSpeed: 220, coreRadius: 0.001 }),
    position: [100, 0, 0],
    velocity: [0, 80.57, 0],
    particles: 6000,
  }).evolve({ until: 6.15, snapshotEvery: 1.23, gravity: "expansion", softening: 0.07, threads: 1 });
  const { history } = satellite;
  // The expansion's centre is a test particle that sits in the cusp, and owes nothing to findCentre.
  const counts = history.store.entries.slice(1).map(({ time, centre, expansionCentre }) => {
    const miss = (name) => Math.hypot(...centre[name].map((part, k) => part - expansionCentre[name][k]));
    expect(centre.disrupted).toBe(false);
    expect(miss("position")).toBeLessThan(0.1);
    expect(miss("velocity")).toBeLessThan(1.2);
    return boundParticles(history.phaseSpace(time), history.particles.mass, centre).length;
  });
  expect(counts.at(-1)).toBeLessThan(100);
});

test("in a flat core the centre stays among small stars, where the density has no peak to find", async () => {
  const model = plummer({ mass: 1e9, scaleRadius: 1.5, truncationRadius: 15 });
  const satellite = new Satellite({ model, resolve: 0.1, particles: 30_000 });
  await satellite.evolve({ until: 1.5, snapshotEvery: 0.25, softening: 0.02, threads: 1 });
  const misses = satellite.history.store.entries
    .slice(1)
    .map(({ centre, expansionCentre }) =>
      Math.hypot(...centre.position.map((part, k) => part - expansionCentre.position[k])),
    );
  // The density peak alone misses by 0.08 kpc.
  expect(misses.reduce((a, b) => a + b) / misses.length).toBeLessThan(0.04);
});

test("the most bound particles of two galaxies do not draw the centre to a place between them", () => {
  const model = hernquist({ mass: 1e8, scaleRadius: 0.5, truncationRadius: 3 });
  const other = model.sample(5000, 2);
  other.phaseSpace.x.forEach((x, i) => (other.phaseSpace.x[i] = x + 4));
  const { phaseSpace, mass, energy } = joined(model.sample(5000, 1), other);
  const [x] = findCentre(phaseSpace, mass, energy).position;
  expect(Math.min(Math.abs(x), Math.abs(x - 4))).toBeLessThan(0.05);
});

test("a fully disrupted satellite draws a warning", async () => {
  const fluffy = {
    model: hernquist({ mass: 1e5, scaleRadius: 1, truncationRadius: 3 }),
    position: [20, 0, 0],
    velocity: [0, 30, 150],
  };
  const satellite = await smallSatellite(fluffy).evolve({ until: 3, snapshotEvery: 3, softening: 0.2 });
  satellite.total.densityProfile({ time: 3 });
  expect(takeWarnings()).toEqual([expect.stringMatching(/fully disrupted at 3 Gyr/)]);
});

test.for([
  ["barely bound", 1.7],
  ["not bound at all", 2],
])("a shaken core that is %s is still a galaxy, with a centre among its stars", ([, shake]) => {
  const model = plummer({ mass: 1e8, scaleRadius: 1, truncationRadius: 3 });
  for (let seed = 1; seed <= 4; seed++) {
    const core = model.sample(4000, seed);
    for (const name of AXES.slice(3)) core.phaseSpace[name].forEach((v, i, all) => (all[i] = shake * v));
    const { phaseSpace, mass, energy } = joined(core, stream(4000, 2.5e4, model.deepestEnergy / 4, seed));
    const centre = findCentre(phaseSpace, mass, energy);
    expect(boundParticles(phaseSpace, mass, centre).length).toBeLessThan(shake < 2 ? 2000 : 1);
    expect(centre.disrupted).toBe(false);
    expect(Math.hypot(...centre.position)).toBeLessThan(0.05);
    expect(Math.hypot(...centre.velocity)).toBeLessThan(1.5);
  }
});
