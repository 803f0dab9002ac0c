import { describe, expect, test } from "vitest";
import {
  cutoffPowerLawPotential,
  G,
  GYR_PER_KPC_PER_KMS,
  hernquistPotential,
  johnston95,
  mwPotential2014,
  nfwPotential,
  orbit,
  rewind,
} from "../../../src/index.js";
import { integrate } from "../../../src/base/numerics/quadrature.js";
import { expectClose, reference } from "../../support/physics.js";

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
  expect(() => orbit({ host: point, position: [1, 0, 0], velocity: [0, 0, 0], until: 1 })).toThrow(
    /stuck.*point mass/,
  );
});

describe("through a cusp", () => {
  const REST = [0, 0, 0];
  const milkyWay = mwPotential2014();
  const bulge = (slope) => cutoffPowerLawPotential({ mass: 1e10, slope, cutoffRadius: 2 });
  const energyIn = (host, { position, velocity }) =>
    host.potential(position) + Math.hypot(...velocity) ** 2 / 2;

  /** ∫ dr / v from rest at `start`, with r = start sin⁴θ, which is smooth enough at both ends. */
  function fallTime(host, start) {
    const perAngle = (angle) => {
      const [sin, cos] = [Math.sin(angle), Math.cos(angle)];
      const drop = host.potential(start) - host.potential(start.map((part) => part * sin ** 4));
      return (4 * Math.hypot(...start) * sin ** 3 * cos) / Math.sqrt(2 * drop);
    };
    return GYR_PER_KPC_PER_KMS * integrate(perAngle, 0, Math.PI / 2, 20);
  }

  test("a fall along the Milky Way's axis passes through, and is rewound", () => {
    const { end } = orbit({ host: milkyWay, position: [0, 0, 30], velocity: REST, until: 1 });
    expect(end.position.slice(0, 2).map(Math.abs)).toEqual([0, 0]);
    // By quadrature of dz / v in galpy's potential.
    expect(end.position[2]).toBeCloseTo(-7.1934, 4);
    expect(rewind({ host: milkyWay, ...end, time: 1 }).position[2]).toBeCloseTo(30, 6);
  });

  // galpy 1.12.1 with dop853_c. The cusp is so steep that it bends even these orbits by degrees.
  test.each([
    [8e-8, -0.99988, -7.11656],
    [8e-9, -0.93179, -7.12718],
  ])("a fall from %d kpc beside the axis ends where galpy's does", (offset, x, z) => {
    const { end } = orbit({ host: milkyWay, position: [offset, 0, 30], velocity: REST, until: 1 });
    expectClose([end.position[0], end.position[2]], [x, z], 1e-5);
  });

  test.each([
    ["the Milky Way's plane", milkyWay, [5, -7, 0], 1],
    ["johnston95", johnston95(), [0, 0, -20], 1],
    ["Hernquist's", hernquistPotential({ mass: 1e11, scaleRadius: 1e-3 }), [3, 4, 12], -1],
    ["NFW", nfwPotential({ characteristicMass: 1e12, scaleRadius: 20 }), [100, -30, 7], 1],
    ["a slope of 0.5", bulge(0.5), [0.01, 0.02, 0.03], 1],
    ["a slope of 1.5", bulge(1.5), [1, 2, 3], -1],
    ["a slope of 1.99", bulge(1.99), [-3, 0.7, 1.1], 1],
  ])("in %s, a radial orbit keeps its line and its period", (_, host, position, sense) => {
    const fall = sense * fallTime(host, position);
    const { end, pericentres, apocentres } = orbit({
      host,
      position,
      velocity: REST,
      until: 6.0001 * fall,
      samples: 2,
    });
    expectClose(
      pericentres.map(({ time }) => time / fall),
      [1, 3, 5],
      1e-6,
    );
    expectClose(
      apocentres.map(({ time }) => time / fall),
      [2, 4, 6],
      1e-6,
    );
    const radius = Math.hypot(...position);
    expect(Math.max(...pericentres.map((apsis) => apsis.radius))).toBeLessThan(1e-9 * radius);
    expect(Math.hypot(...end.position.map((part, k) => part + position[k]))).toBeLessThan(1e-6 * radius);
  });

  test.each([1e-3, 1e-7, 1e-9, 1e-11, 1e-20])("a near miss at %d km/s keeps its energy", (vx) => {
    for (const host of [milkyWay, bulge(1.99)]) {
      const start = { position: [0, 0, 30], velocity: [vx, 0, 0] };
      const { end, pericentres } = orbit({
        host,
        ...start,
        until: 1.5 * fallTime(host, start.position),
        samples: 2,
      });
      expect(pericentres).toHaveLength(1);
      expect(end.position[2]).toBeLessThan(-20);
      expectClose(energyIn(host, end), energyIn(host, start), 1e-7);
    }
  });

  test("an orbit may end or start in the very centre", () => {
    const start = { host: milkyWay, position: [0, 0, 30], velocity: REST };
    const [{ time }] = orbit({ ...start, until: 0.3 }).pericentres;
    const { end } = orbit({ ...start, until: time });
    expect(Math.abs(end.position[2])).toBeLessThan(1e-7);
    expect(rewind({ host: milkyWay, ...end, time }).position[2]).toBeCloseTo(30, 6);

    const speed = Math.sqrt(2 * (milkyWay.potential([0, 0, 30]) - milkyWay.potential(REST)));
    const from = (velocity) => orbit({ host: milkyWay, position: REST, velocity, until: 0.3 });
    const [top] = from([0, 0, speed]).apocentres;
    expectClose([top.time, top.radius], [time, 30], 1e-7);
    expect(from(REST).end.position).toEqual(REST);
    expect(() => from([1, 0, 0])).toThrow(/too slow to leave/);
    expect(() => from([50, 0, 0])).toThrow(/goes round too often/);
  });
});
