import { expect, test } from "vitest";
import * as t from "../../../src/index.js";
import { distance, norm } from "../../../src/base/numerics/vectors.js";
import { unitHalo } from "../../../src/simulate/trials/halos.js";
import { variedHost } from "../../../src/simulate/trials/hosts.js";
import { tidalTensors, trialOrbit } from "../../../src/simulate/trials/orbit.js";

const host = t.mwPotential2014(),
  today = t.dwarf("Crater II").today;

test("a trial's orbit is a point mass's, and ends today", () => {
  const { points } = trialOrbit(host.field, today, 5);
  expect(points.at(-1)).toEqual(today);
  expect(distance(points[0].position, t.rewind({ host, ...today, lookbackTime: 5 }).position)).toBeLessThan(
    0.3,
  );
});

test("friction lifts the past orbit of a heavy halo, and leaves that of a light one", () => {
  const energy = (mass) => {
    const halo = mass && { profile: unitHalo(0).model.profile, mass, scaleRadius: 2 * Math.cbrt(mass / 2e9) };
    const [{ position, velocity }] = trialOrbit(host.field, today, 8, halo).points;
    return host.potential(position) + norm(velocity) ** 2 / 2;
  };
  const [light, heavy] = [2e7, 2e10].map((mass) => energy(mass) - energy(undefined));
  expect(heavy).toBeGreaterThan(1000);
  expect(Math.abs(light)).toBeLessThan(heavy / 100);
});

test("the tides of a point mass are GM (3 n nᵀ − 1) / r³", () => {
  const { field } = t.hernquistPotential({ mass: 1e12, scaleRadius: 0 }),
    point = { position: [30, 0, 40], velocity: [0, 100, 0] };
  const tensor = tidalTensors(field, { step: 0.002, points: [point] }, Math.sqrt((t.G * 1e12) / 50 ** 3));
  expect([...tensor]).toEqual([0.08, -1, 0.92, 0, 1.44, 0].map((value) => expect.closeTo(value, 3)));
});

test("a disc that is crossed between two points still gives its whole shock", () => {
  const { field } = t.miyamotoNagaiPotential({ mass: 6e10, scaleLength: 3, scaleHeight: 0.05 }),
    step = 0.005,
    stride = (300 * step) / t.GYR_PER_KPC_PER_KMS;
  const points = [-1.4, -0.4, 0.6, 1.6].map((k) => ({ position: [8, 0, k * stride], velocity: [0, 0, 300] }));
  const tensors = tidalTensors(field, { step, points }, 1),
    pull = (k) => field.acceleration([8, 0, k * stride], 0)[2];
  const shock = points.reduce((total, _, k) => total + stride * tensors[6 * k + 2], 0);
  expect(shock / (pull(2.1) - pull(-1.9))).toBeCloseTo(1, 6);
});

test("hostMass scales the halo alone, and lmcMass replaces the LMC", () => {
  const halo = t.nfwPotential({ characteristicMass: 4.3683325e11, scaleRadius: 16 });
  const varied = variedHost(t.milkyWayWithLmc().terms, { hostMass: 1.5, lmcMass: 1e11 });
  expect(varied.circularSpeed(50) ** 2 - host.circularSpeed(50) ** 2).toBeCloseTo(
    halo.circularSpeed(50) ** 2 / 2,
    6,
  );
  expect(varied.terms.filter(({ name }) => name === "LMC").map(({ friction }) => friction.mass)).toEqual([
    1e11,
  ]);
});

test("an LMC of another mass stays where the host has its own", () => {
  const lmcToday = t.dwarf("LMC", { pmRa: 2.1, distance: 52 }).today,
    masses = { hostMass: 1, lmcMass: 1e11 };
  for (const own of [{ lmcToday }, {}])
    expect(variedHost(t.milkyWayWithLmc(own).terms, masses).terms).toEqual(
      t.milkyWayWithLmc({ ...own, lmcMass: 1e11 }).terms,
    );
});

test("a trial follows a tilted halo and a rotating bar, and hostMass reaches that halo", () => {
  const halo = t.tilted(t.nfwPotential({ characteristicMass: 6e11, scaleRadius: 16, axisRatio: 0.7 }), {
    angle: 40,
  });
  const bar = t.potentialFromDensity({
    density: (x, y, z) => Math.exp(-(x * x + 2 * y * y + 2 * z * z) / 200),
    mass: 1e11,
  });
  const barred = halo.plus(t.rotating(bar, { patternSpeed: 10 }));
  const { position } = t.rewind({ host: barred, ...today, lookbackTime: 2 });
  expect(distance(trialOrbit(barred.field, today, 2).points[0].position, position)).toBeLessThan(0.2);
  expect(variedHost(halo.terms, { hostMass: 4 }).circularSpeed(50) / halo.circularSpeed(50)).toBeCloseTo(
    2,
    6,
  );
});
