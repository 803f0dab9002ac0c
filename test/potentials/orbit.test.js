import { expect, test } from "vitest";
import { G, GYR_PER_KPC_PER_KMS, hernquistPotential, orbit } from "../../src/index.js";
import { expectClose, reference } from "../support/physics.js";

const { host, position, velocity } = reference;

test("the reference orbit has the independent apsides and end", () => {
  const { pericentres, apocentres, end } = orbit({ host, position, velocity, until: 12 });
  expectClose(
    pericentres.map(({ time }) => time),
    [1.058, 3.444, 5.83, 8.216, 10.602],
    1e-3,
  );
  expectClose(Math.min(...pericentres.map(({ radius }) => radius)), 61.113, 1e-3);
  expectClose(Math.max(...apocentres.map(({ radius }) => radius)), 143.439, 1e-3);
  expectClose(end.position, [31.441, 53.623, -125.505], 1e-3);
});

test("a Kepler orbit has Kepler's period and pericentre", () => {
  const mu = G * 1e11,
    semiMajor = 1 / (2 / 50 - 40 ** 2 / mu);
  const period = 2 * Math.PI * Math.sqrt(semiMajor ** 3 / mu) * GYR_PER_KPC_PER_KMS;
  const point = hernquistPotential({ mass: 1e11, scaleRadius: 0 });
  const [first] = orbit({
    host: point,
    position: [50, 0, 0],
    velocity: [0, 40, 0],
    until: period,
  }).pericentres;
  expectClose([first.time, first.radius], [period / 2, 2 * semiMajor - 50], 1e-8);
});

test("going back undoes going forward", () => {
  const { end } = orbit({ host, position, velocity, until: 5 });
  expectClose(orbit({ host, ...end, until: -5 }).end.velocity, velocity, 1e-6);
});

test("a fall into a point mass is an error, not a hang", () => {
  const point = hernquistPotential({ mass: 1e11, scaleRadius: 0 });
  expect(() => orbit({ host: point, position: [1, 0, 0], velocity: [0, 0, 0], until: 1 })).toThrow(/stuck/);
});
