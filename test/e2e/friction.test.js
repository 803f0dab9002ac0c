// Friction beside a live host, as validation/friction.js has it for many cases, and a landing that needs it.

import { expect, test } from "vitest";
import * as t from "../../src/index.js";
import { apocentresOf, sinking } from "../support/live-host.js";
import { allowUnresolved } from "../support/warnings.js";

test("a run and a rigid body sink as in a live host, and with galpy's logarithm too fast", async () => {
  allowUnresolved();
  const host = { mass: 1e12, scaleRadius: 30 },
    satellite = t.plummer({ mass: 2e10, scaleRadius: 1.5, truncationRadius: 12 });
  const runs = sinking(t, {
    ...{ host: t.hernquist(host), satellite, radius: 70, speed: 0.55 },
    ...{ particles: { host: 20_000, satellite: 500 }, softening: 0.5, timeStep: 0.004 },
    ...{ until: 2, snapshotEvery: 0.04, threads: 1 },
  });
  const live = apocentresOf(await runs.live()).slice(0, 2);
  expect(live).toHaveLength(2);
  const worst = (found) => Math.max(...live.map((radius, k) => Math.abs(found[k] / radius - 1)));
  expect(worst(apocentresOf(await runs.rigid(true)))).toBeLessThan(0.1);
  expect(worst(apocentresOf(await runs.rigid({ coulombLogarithm: "galpy" })))).toBeGreaterThan(0.2);

  const potential = t.hernquistPotential(host);
  const { apocentres } = t.orbit({
    ...{ host: potential, position: [70, 0, 0], velocity: [0, 0.55 * potential.circularSpeed(70), 0] },
    ...{ until: 2, friction: { mass: satellite.mass, halfMassRadius: satellite.halfMassRadius } },
  });
  expect(worst(apocentres.filter(({ time }) => time > 0.1).map(({ radius }) => radius))).toBeLessThan(0.1);
});

test("Sagittarius lands just after a pericentre, with a cored halo, friction and the LMC", async () => {
  // The progenitor and its place are those of Vasiliev, Belokurov & Erkal 2021.
  const stars = t.king({ mass: 2e8, scaleRadius: 0.805, centralDepth: 4 }),
    halo = t.doublePowerLaw({
      ...{ mass: 3.6e9, scaleRadius: 6.44, truncationRadius: 3.62 },
      ...{ innerSlope: 0, outerSlope: 3 },
    });
  const model = t.sphere({ density: (r) => stars.density(r) + halo.density(r) }),
    today = { position: [17.9, 2.6, -6.6], velocity: [239.5, -29.6, 213.5] };
  const host = t.milkyWayWithLmc();
  const landed = await t.land({ model, host, today, lookbackTime: 3, friction: true, threads: 1 });
  const { angle, speed } = t.arrivalOffset(landed, today, { time: "last" });
  expect(angle).toBeLessThan(0.5);
  expect(speed).toBeLessThan(3);
});
