import { describe, expect, test } from "vitest";
import * as t from "../../../src/index.js";
import { integrate } from "../../../src/base/numerics/quadrature.js";
import { radialExcess } from "../../../src/physics/models/spheres/radial-instability.js";
import { frictionMatters, orbitalDecay } from "../../../src/physics/potentials/friction.js";
import { expectClose } from "../../support/physics.js";

const host = t.mwPotential2014();
const messages = ({ warnings }) => warnings.map(({ message }) => message);
const suggested = (name) => t.collectWarnings(() => t.dwarf(name).suggest()).result.model;

async function warningsOf(options, settings) {
  const satellite = new t.Satellite({ particles: 200, ...options });
  const steps = { snapshotEvery: settings.until, threads: 1, ...settings };
  return messages(await t.collectWarnings(() => satellite.evolve(steps)));
}

describe("friction", () => {
  test("shrinks a compact body's orbit as the estimate says, whichever way time is counted", () => {
    const host = t.logarithmicPotential({ circularSpeed: 200, coreRadius: 0.001 });
    const body = { mass: 1e8, halfMassRadius: 0.01 },
      start = { position: [50, 0, 0], velocity: [0, host.circularSpeed(50), 0] };
    const radii = t.orbit({ host, ...start, until: 3, friction: body }).path.array("radius");
    for (const to of [3, -3])
      expectClose(orbitalDecay({ host, body, ...start, from: 0, to }), 1 - radii.at(-1) / 50, 0.1);
  });

  test.for([
    ["SMC", true],
    ["Sculptor", false],
    ["Crater II", false],
  ])("whether it matters over 3 Gyr to %s is %s", ([name, matters]) => {
    expect(frictionMatters({ host, body: suggested(name), ...t.dwarf(name).today, from: 0, to: -3 })).toBe(
      matters,
    );
  });

  test("a run that needs it warns, unless it was asked for or declined", async () => {
    const start = { model: suggested("SMC"), host, position: [30, 0, 0], velocity: [0, 150, 0] };
    const run = (friction) => warningsOf({ ...start, friction }, { until: 0.3 });
    expect(await run(undefined)).toEqual([expect.stringMatching(/no dynamical friction.*friction: true/)]);
    expect([...(await run(true)), ...(await run(false))]).toEqual([]);
  });

  test("a satellite that outweighs its host warns even with friction", async () => {
    const model = t.plummer({ mass: 1e13, scaleRadius: 30 });
    const start = { model, host, position: [100, 0, 0], velocity: [0, 150, 0], friction: true };
    expect(await warningsOf(start, { until: 0.01 })).toEqual([
      expect.stringMatching(/outweighs its host.*Merger/),
    ]);
  });

  test("an orbit that sinks ends at rest in the centre", () => {
    const options = { host, position: [20, 0, 5], velocity: [0, 150, 0], until: 5, friction: { mass: 1e10 } };
    const sunk = t.collectWarnings(() => t.orbit(options));
    expect(sunk.result.end).toEqual({ position: [0, 0, 0], velocity: [0, 0, 0] });
    expect(sunk.result.path.numRows()).toBe(1001);
    expect(messages(sunk)).toEqual([expect.stringMatching(/to the host's centre by 0\.6\d Gyr/)]);
  });

  test("an orbit that only passes through the centre goes on", () => {
    const options = {
      host,
      position: [0, 0, 30],
      velocity: [0.5, 0, 0],
      until: 0.25,
      friction: { mass: 1e8 },
    };
    const { pericentres, end } = t.orbit(options);
    expect(pericentres[0].radius).toBeLessThan(0.05);
    expect(end.position[2]).toBeLessThan(-5);
  });
});

describe("radial orbits", () => {
  const halo = (anisotropy) => t.nfw({ mass: 2e9, scaleRadius: 2, truncationRadius: 20, anisotropy });

  test("their excess is 1 / (1 − β) for a constant β, and has its closed form in a Plummer sphere", () => {
    expectClose(radialExcess(halo(t.constantAnisotropy({ beta: 0.4 }))), 1 / 0.6, 1e-9);
    const model = t.plummer({ mass: 1e8, scaleRadius: 1, anisotropy: t.osipkovMerritt({ radius: 1 }) });
    // With r_a = a, the Jeans equation gives ρ σ_r² ∝ (1 + r²)^−3, and σ_t² = σ_r² / (1 + r²).
    const within = (power) => integrate((r) => r * r * (1 + r * r) ** -power, 0, model.halfMassRadius, 10);
    expectClose(radialExcess(model), within(3) / within(4), 0.005);
  });

  test("a model that will become a bar warns, unless the solver keeps it round", async () => {
    const run = (anisotropy, settings) =>
      warningsOf({ model: halo(anisotropy) }, { until: 0.01, ...settings });
    const radial = t.constantAnisotropy({ beta: 0.4 });
    for (const anisotropy of [radial, t.osipkovMerritt({ radius: 2.5 })])
      expect(await run(anisotropy)).toEqual([expect.stringMatching(/likely to become a bar/)]);
    expect(await run(radial, { gravity: "expansion", order: 0 })).toEqual([]);
    expect(await run(t.constantAnisotropy({ beta: 0.3 }))).toEqual([]);
  });
});

test("going back to an earlier passage of the LMC draws a warning, and staying after it does not", () => {
  const heavy = t.milkyWayWithLmc({ milkyWay: t.mcMillan17() }),
    { today } = t.dwarf("Leo I"),
    model = t.plummer({ mass: 1e6, scaleRadius: 0.2 });
  const calls = (host, lookbackTime) =>
    [
      () => t.orbit({ host, ...today, until: -lookbackTime, samples: 2 }),
      () => t.rewind({ host, ...today, lookbackTime }),
      () => new t.Satellite({ model, host, ...today, lookbackTime }),
    ].flatMap((call) => messages(t.collectWarnings(call)));
  expect(calls(heavy, 3.2)).toEqual(Array(3).fill(expect.stringMatching(/to 7\d kpc at (2\.9|3) Gyr ago/)));
  expect(calls(heavy, 2)).toEqual([]);
  expect(calls(t.milkyWayWithLmc(), 8)).toEqual([]);
});
