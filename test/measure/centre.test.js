import { expect, test } from "vitest";
import { hernquist, orbit } from "../../src/index.js";
import { findCentre } from "../../src/measure/centre.js";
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

test("the centre follows the orbit of a point mass", async () => {
  const satellite = await smallSatellite({ particles: 3000 }).evolve({ until: 1.5, softening: 0.1 });
  const { host, position, velocity } = reference;
  const { end } = orbit({ host, position, velocity, until: 1.5 });
  expect(
    Math.hypot(...satellite.centre(1.5).position.map((part, axis) => part - end.position[axis])),
  ).toBeLessThan(0.6);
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
