import { describe, expect, test } from "vitest";
import {
  dwarf,
  G,
  growing,
  GYR_PER_KPC_PER_KMS,
  hernquistPotential,
  logarithmicPotential,
  milkyWayWithLmc,
  miyamotoNagaiPotential,
  nfwPotential,
  orbit,
  rewind,
  toSky,
  withCompanion,
} from "../../../src/index.js";

const halo = nfwPotential({ characteristicMass: 6e11, scaleRadius: 16 });
const galaxy = halo.plus(
  miyamotoNagaiPotential({ mass: 6.8e10, scaleLength: 3, scaleHeight: 0.28 }),
  hernquistPotential({ mass: 5e9, scaleRadius: 0.5 }),
);
const today = { position: [-5, -10, -83], velocity: [20, 160, -95] };
const cloud = {
  potential: hernquistPotential({ mass: 1.5e11, scaleRadius: 17 }),
  position: [-0.6, -41, -27],
  velocity: [-64, -214, 207],
  friction: { mass: 1.5e11, coulombLogarithm: 1, dispersion: 120, background: halo },
};
const withCloud = withCompanion(galaxy, cloud);
const rising = growing(halo, { mass: (time) => Math.exp(time / 10) });

const gap = (a, b) => Math.hypot(...a.map((part, k) => part - b[k]));

describe("against galpy", () => {
  const back = (options) => () => orbit({ ...today, samples: 2, ...options }).end;
  test.each([
    [
      "a growing halo",
      back({ host: rising, until: -8 }),
      [12.1814, 45.1028, 128.4116],
      [-9.7221, -85.2525, 72.7805],
    ],
    [
      "friction with given constants",
      back({ host: halo, until: -5, friction: { mass: 1e10, coulombLogarithm: 3, dispersion: 120 } }),
      [-6.9511, -79.9997, 119.809],
      [-17.548, -104.9975, -42.5645],
    ],
    [
      "friction with galpy's defaults",
      back({ host: halo, until: -5, friction: { mass: 1e10, halfMassRadius: 5, coulombLogarithm: "galpy" } }),
      [-8.7218, -91.7309, 119.5576],
      [-16.6444, -94.2236, -59.4712],
    ],
    [
      "a companion",
      () => withCloud.companions({ time: -3 })[0],
      [-12.8825, 47.7968, 109.3558],
      [12.7417, 183.3805, 64.6487],
    ],
    [
      "a dwarf beside it",
      back({ host: withCloud, until: -3 }),
      [-19.9138, 152.7108, 8.9131],
      [39.5129, 74.8422, 80.513],
    ],
  ])("%s", (_, find, position, velocity) => {
    const found = find();
    expect(gap(found.position, position)).toBeLessThan(0.01);
    expect(gap(found.velocity, velocity)).toBeLessThan(0.01);
  });
});

describe("closed forms", () => {
  test("a grown potential is that of the grown mass and size", () => {
    const host = growing(halo, { mass: (time) => 2 ** (time / 3), scaleRadius: (time) => 1 + time / 20 });
    const then = nfwPotential({ characteristicMass: 1.5e11, scaleRadius: 11.2 }),
      point = [3, -20, 9];
    expect(host.potential(point, { time: -6 }) / then.potential(point)).toBeCloseTo(1, 5);
    expect(host.density(point, { time: -6 }) / then.density(point)).toBeCloseTo(1, 5);
    expect(host.circularSpeed(30, { time: -6 }) / then.circularSpeed(30)).toBeCloseTo(1, 5);
  });

  test("a table with a merger in it stays between its rows", () => {
    const mass = { times: [-10, -9, -8.9, -2, 0], factors: [0.3, 0.3, 0.6, 0.95, 1] };
    const host = growing(halo, { mass });
    const factorAt = (time) => (host.circularSpeed(50, { time }) / halo.circularSpeed(50)) ** 2;
    for (const [i, time] of mass.times.entries()) expect(factorAt(time)).toBeCloseTo(mass.factors[i], 12);
    for (let step = 0; step < 200; step++)
      expect(factorAt(-step / 20) - factorAt(-(step + 1) / 20)).toBeGreaterThan(-1e-12);
  });

  test("slow growth keeps M r constant on a circular orbit", () => {
    const point = hernquistPotential({ mass: 1e11, scaleRadius: 0 });
    const host = growing(point, { mass: { times: [-10, 0], factors: [0.5, 1] } });
    const { end } = orbit({
      host,
      position: [10, 0, 0],
      velocity: [0, point.circularSpeed(10), 0],
      until: -10,
    });
    expect(Math.hypot(...end.position) / 20).toBeCloseTo(1, 2);
  });

  test("a circular orbit sinks in an isothermal halo as r² falls by 0.605 lnΛ G m t / σ", () => {
    const host = logarithmicPotential({ circularSpeed: 200, coreRadius: 1e-3 });
    const friction = { mass: 1e9, coulombLogarithm: 4 };
    const { end } = orbit({ host, position: [30, 0, 0], velocity: [0, 200, 0], until: 5, friction });
    const fall = (0.605 * 4 * G * 1e9 * 5) / GYR_PER_KPC_PER_KMS / (200 / Math.SQRT2);
    expect(Math.hypot(...end.position) / Math.sqrt(900 - fall)).toBeCloseTo(1, 2);
  });

  test("two point masses go round in Kepler's period for the sum of their masses", () => {
    const point = (mass) => hernquistPotential({ mass, scaleRadius: 0 });
    const speed = Math.sqrt((G * 1.5e12) / 50);
    const host = withCompanion(point(1e12), {
      potential: point(5e11),
      position: [50, 0, 0],
      velocity: [0, speed, 0],
    });
    const period = (2 * Math.PI * 50 * GYR_PER_KPC_PER_KMS) / speed;
    for (const turns of [-2.5, 1.5]) {
      const [{ position, velocity }] = host.companions({ time: turns * period });
      expect(gap(position, [-50, 0, 0])).toBeLessThan(1e-4);
      expect(gap(velocity, [0, -speed, 0])).toBeLessThan(1e-3);
    }
    // The fourth Lagrange point stays where it is in the turning frame.
    const [cosine, sine] = [0.5, Math.sqrt(0.75)];
    const start = { position: [50 * cosine, 50 * sine, 0], velocity: [-speed * sine, speed * cosine, 0] };
    expect(gap(orbit({ host, ...start, until: period }).end.position, start.position)).toBeLessThan(0.01);
  });

  test("the acceleration is the potential's gradient, and none at the host's centre", () => {
    const point = [10, -30, 5],
      at = { time: -0.2 };
    const slope = point.map((_, k) => {
      const shifted = (by) => withCloud.potential(point.with(k, point[k] + by), at);
      return (shifted(-1e-3) - shifted(1e-3)) / 2e-3;
    });
    expect(gap(withCloud.acceleration(point, at), slope)).toBeLessThan(1e-3);
    expect(gap(withCloud.acceleration([0, 0, 0], at), [0, 0, 0])).toBeLessThan(1e-9);
  });
});

describe("the clock", () => {
  test.each([
    ["growing", rising],
    ["with a companion", withCloud],
  ])("a rewound start brings its time, in a host that is %s", (_, host) => {
    const start = rewind({ host, ...today, time: 4 });
    expect(start.lookbackTime).toBe(4);
    expect(gap(orbit({ host, ...start, until: 4 }).end.position, today.position)).toBeLessThan(1e-5);
  });

  test("a static host has no clock, so its start carries only its aim", () => {
    expect(Object.keys(rewind({ host: halo, ...today, time: 1 }))).toEqual(["position", "velocity", "today"]);
    expect(halo.span).toEqual([-Infinity, Infinity]);
  });

  test("nothing is given beyond the span", () => {
    const linear = growing(halo, { mass: (time) => 1 + time / 10 });
    expect(linear.span).toEqual([-10, 13.8]);
    expect(() => rewind({ host: linear, ...today, time: 11 })).toThrow(/not defined at -11 Gyr.*from -10 to/);
    expect(() => orbit({ host: withCloud, ...today, until: -20 })).toThrow(/age of the Universe/);
    expect(() => rising.density([1, 0, 0], { time: 14 })).toThrow(/host.span/);
    expect(() => orbit({ host: withCloud, ...today, until: 13 })).toThrow(/companion merges at/);
  });

  test.each([
    [{ mass: (time) => 1e12 * Math.exp(time) }, /is a factor/],
    [{ mass: { times: [-8, 1], factors: [1e11, 1e12] } }, /is a factor/],
    [{ mass: () => NaN }, /is a factor/],
    [{ mass: 2 }, /a function of the time/],
    [{ mass: { times: [3, 13.8], factors: [0.1, 1] } }, /0 today/],
    [{ mass: { times: [0, 13.8], factors: [0.1, 1] } }, /0 today/],
    [{ mass: (time) => 2 + Math.sin(1e4 * time) }, /too quickly/],
    [{}, /give mass, scaleRadius or both/],
  ])("growing refuses %o", (options, message) => {
    expect(() => growing(halo, options)).toThrow(message);
  });
});

test("the LMC is where it is seen, and is on its first passage in 4 Gyr", () => {
  const host = milkyWayWithLmc();
  const { ra, dec, distance } = toSky(host.companions()[0]);
  expect([ra, dec, distance].map((value) => +value.toFixed(2))).toEqual([81.28, -69.78, 49.6]);
  const distances = [-1, -2, -3].map((time) => Math.hypot(...host.companions({ time })[0].position));
  expect(distances[0]).toBeGreaterThan(150);
  expect(distances[2]).toBeGreaterThan(distances[0]);
});

test("changing a companion's point changes no host, though equal hosts share their field", () => {
  const x = () => milkyWayWithLmc().companions({ time: -0.1 })[0].position[0],
    before = x();
  milkyWayWithLmc().companions({ time: -0.1 })[0].position[0] += 10;
  expect(x()).toBe(before);
});

test("there is one LMC, and its present motion is an option", () => {
  const { position, velocity } = dwarf("LMC").today;
  expect(milkyWayWithLmc().companions()).toMatchObject([{ position, velocity }]);
  const lmcToday = dwarf("LMC", { pmRa: 1.9 }).today;
  expect(milkyWayWithLmc({ lmcToday }).companions()).toMatchObject([{ velocity: lmcToday.velocity }]);
});
