// Real dwarfs: `resolve`, the expansion and the control run, as users meet them.

import { describe, expect, test } from "vitest";
import { finishAtOnce } from "../../../src/base/work.js";
import {
  doublePowerLaw,
  flattenedKing,
  hernquist,
  johnston95,
  Merger,
  nfw,
  orbit,
  particleModel,
  plummer,
  portionFromDensity,
  Satellite,
} from "../../../src/index.js";
import { Integrator } from "../../../src/simulate/stepping/integrator.js";
import { sampleMultiMass } from "../../../src/physics/models/spheres/multi-mass.js";
import { expectClose, expectSameBits, reference, smallSatellite } from "../../support/physics.js";
import { run, scratch, scriptArguments } from "../../support/tools.js";
import { takeWarnings } from "../../support/warnings.js";

const halo = { mass: 2e9, scaleRadius: 2, truncationRadius: 20 };
const model = nfw(halo);
const stars = portionFromDensity({ model, profile: "exponential", mass: 1e6, size: 0.135 });
const onOrbit = { host: johnston95(), position: [90, 0, 0], velocity: [0, 45, 70] };
const distance = (a, b) => Math.hypot(...a.map((part, k) => part - b[k]));
const otherWarnings = () => takeWarnings().filter((text) => !/unresolved/.test(text));

describe("resolve", () => {
  test("a portion and its half-mass radius give the same particles", () => {
    const [byPortion, byRadius] = [stars, 0.361].map(
      (resolve) => new Satellite({ model, resolve, particles: 500 }),
    );
    expectSameBits(byPortion, byRadius);
  });

  test("smaller stars get more particles, up to a million", () => {
    const counts = [0.361, 0.0455, 0.005].map((resolve) => new Satellite({ model, resolve }).particles);
    expect(counts[0]).toBeLessThan(counts[1]);
    expect(counts[1]).toBeLessThan(counts[2]);
    expect(counts[2]).toBe(1e6);
  });

  test("it chooses the expansion, and programs without it keep the tree", async () => {
    const settings = async (options, more) =>
      (await new Satellite({ model, particles: 500, ...options }).evolve({ until: 0.01, ...more })).settings;
    expect(await settings({ resolve: stars })).toMatchObject({
      gravity: "expansion",
      order: 2,
      softening: 0.03,
    });
    expect((await settings({ resolve: stars }, { gravity: "tree" })).gravity).toBe("tree");
    expect((await settings({})).gravity).toBe("tree");
  });

  test.for([
    [{ resolve: -1 }, /resolve must be the portion of the stars, or their half-mass radius/],
    [{ resolve: 361 }, /Check that the stars' size is in kpc/],
    [{ resolve: () => 0 }, /has no mass/],
  ])("%o is refused", ([options, message]) => {
    expect(() => new Satellite({ model, ...options })).toThrow(message);
  });

  test("a flattened model is refused", async () => {
    const flattened = await flattenedKing({ mass: 1e8, halfMassRadius: 1, axisRatio: 0.8 });
    expect(() => new Satellite({ model: flattened, resolve: 0.3 })).toThrow(/needs a spherical model/);
  });
});

describe("the expansion", () => {
  test("any number of threads gives the same bits, with individual steps", async () => {
    const { phaseSpace, mass } = finishAtOnce(sampleMultiMass(model, 0.0455, 20_001, 1));
    const timeStep = 0.016,
      states = [];
    for (const threads of [1, 2, 5]) {
      const integrator = new Integrator(
        { phaseSpace, origin: { position: [0, 0, 0], velocity: [0, 0, 0] } },
        mass,
        {
          gravity: "expansion",
          host: [],
          order: 2,
          softening: 0.004,
          halfMassRadius: 6,
          timeStep,
          shortestStep: 0.001,
          stepShare: 0.25,
          threads,
        },
      );
      await integrator.advance({ steps: 3, timeStep }).finally(() => integrator.close());
      expect(new Set(integrator.team.data.setup.own.workspace.particleLevels).size).toBeGreaterThan(3);
      states.push(Buffer.from((await integrator.state()).phaseSpace.vx.buffer));
    }
    for (const state of states.slice(1)) expect(state.equals(states[0])).toBe(true);
  });

  test("a run killed with SIGKILL resumes to the same bits", async () => {
    const folder = scratch();
    const options = { position: [90, 0, 0], velocity: [0, 45, 70], resolve: 0.1, particles: 3000 };
    const script = `await new t.Satellite({ model: t.nfw(${JSON.stringify(halo)}), host: t.johnston95(), ...${JSON.stringify(options)} })
      .evolve({ until: 1, threads: 1, folder: ${JSON.stringify(folder)}, onProgress: ({ time }) => time >= 0.5 && process.kill(process.pid, "SIGKILL") });`;
    expect((await run(process.execPath, scriptArguments(script))).signal).toBe("SIGKILL");
    const straight = await new Satellite({ model, ...onOrbit, ...options }).evolve({ until: 1 });
    expectSameBits(await (await Satellite.open(folder)).evolve({ until: 1 }), straight);
  });

  test("individual steps keep the energies of deep stars as well as short steps for all do", async () => {
    const spread = async (settings) => {
      const satellite = new Satellite({ model, resolve: 0.0455, particles: 30_000 });
      await satellite.evolve({ until: 0.25, ...settings });
      const energies = (time) => {
        const { position, velocity } = satellite.centre(time);
        return satellite
          .snapshot(time)
          .objects()
          .map(
            ({ x, y, z, vx, vy, vz }) =>
              model.potential(distance([x, y, z], position)) -
              model.potential(0) +
              distance([vx, vy, vz], velocity) ** 2 / 2,
          );
      };
      const [before, after] = [0, 0.25].map(energies),
        deep = model.potential(0.1) - model.potential(0);
      const changes = before
        .flatMap((energy, i) => (energy < deep ? Math.abs(after[i] / energy - 1) : []))
        .sort((a, b) => a - b);
      return { median: changes[changes.length >> 1], ...satellite.settings };
    };
    const individual = await spread({});
    const shared = await spread({ timeStep: individual.shortestStep });
    expect(individual.timeStep).toBeGreaterThan(7 * shared.timeStep);
    expect(individual.median).toBeLessThan(1.5 * shared.median);
    expect(otherWarnings()).toEqual([]);
  });

  test("a satellite too light to pull itself follows the orbit of a point mass", async () => {
    const light = plummer({ mass: 1e4, scaleRadius: 0.01, truncationRadius: 0.03 });
    const satellite = await new Satellite({ ...reference, model: light, particles: 500 }).evolve({
      until: 1.5,
      gravity: "expansion",
    });
    const { end } = orbit({
      host: reference.host,
      position: reference.position,
      velocity: reference.velocity,
      until: 1.5,
    });
    expect(distance(satellite.centre(1.5).position, end.position)).toBeLessThan(0.1);
    expect(otherWarnings()).toEqual([]);
  });

  test("it strips a satellite as the tree does, at order 2 and 4", async () => {
    const kept = [];
    for (const settings of [{}, { gravity: "expansion" }, { gravity: "expansion", order: 4 }]) {
      const satellite = await smallSatellite({ particles: 4000 }).evolve({ until: 2, ...settings });
      kept.push(satellite.total.massHistory({ radius: 3 }).array("fraction").at(-1));
    }
    expectClose(kept.slice(1), [kept[0], kept[0]], 0.04);
    expect(kept[0]).toBeLessThan(0.8);
  });

  test("it says once what happens when nothing is bound", async () => {
    const fragile = doublePowerLaw({
      mass: 1e6,
      scaleRadius: 1,
      innerSlope: 0,
      outerSlope: 5,
      truncationRadius: 3,
    });
    const satellite = new Satellite({ model: fragile, ...onOrbit, particles: 2000 });
    await satellite.evolve({ until: 2, snapshotEvery: 0.5, gravity: "expansion" });
    await satellite.evolve({ until: 3 });
    expect(takeWarnings()).toEqual([expect.stringMatching(/Nothing is bound at .* The run goes on/)]);
  });

  test("it refuses a merger, also one that comes as particles", async () => {
    const small = hernquist({ mass: 1e7, scaleRadius: 0.3, truncationRadius: 3 });
    const merger = new Merger({
      members: {
        big: { model: reference.model, position: [0, 0, 0], velocity: [0, 0, 0] },
        small: { model: small, position: [10, 0, 0], velocity: [0, 3, 0] },
      },
      particles: 2000,
    });
    const settings = { until: 0.05, gravity: "expansion" };
    await expect(merger.evolve(settings)).rejects.toThrow(/cannot follow a merger/);
    const given = (satellite) => new Satellite({ model: particleModel(satellite.snapshot(0)) });
    await expect(given(merger).evolve(settings)).rejects.toThrow(/as a second galaxy would/);
    expect((await given(smallSatellite()).evolve(settings)).settings.order).toBe(6);
  });

  test.for([
    [{ gravity: "tree", order: 4 }, /order is a setting of the expansion/],
    [{ gravity: "expansion", accuracy: 1e-4 }, /Raise order instead/],
    [{ gravity: "expansion", order: 9 }, /order must be/],
    [{ gravity: "expansion", timeStep: 0.01, shortestStep: 1e-6 }, /up to 1024 times/],
  ])("%o is refused", async ([options, message]) => {
    await expect(smallSatellite().evolve({ until: 1, ...options })).rejects.toThrow(message);
  });
});

describe("a control run", () => {
  test("has the same particles and settings, and keeps the stars that the tides strip", async () => {
    const satellite = new Satellite({ model, resolve: stars, ...onOrbit, particles: 20_000 });
    await satellite.evolve({ until: 2 });
    const control = await satellite.controlRun();
    expect(control.host).toBeUndefined();
    expect(control.settings).toEqual(satellite.settings);
    expect(control.times).toEqual(satellite.times);
    expect(control.component(stars).weights).toEqual(satellite.component(stars).weights);
    const kept = (of) => of.total.massHistory({ radius: 3 }).array("fraction").at(-1);
    expect(kept(satellite)).toBeLessThan(0.4);
    expectClose(kept(control), 1, 0.04);
    expectClose(control.component(stars).halfMassRadius(2), 0.361, 0.06);
    expect(otherWarnings()).toEqual([]);
  });

  test("can be made of a stored run of given particles, and stored", async () => {
    const [folder, controlFolder] = [scratch(), scratch()];
    await smallSatellite({ model: particleModel(smallSatellite().snapshot(0)) }).evolve({
      until: 0.5,
      folder,
    });
    const control = await (await Satellite.open(folder)).controlRun({ until: 0.25, folder: controlFolder });
    expect(Math.hypot(...control.centre(0.25).position)).toBeLessThan(0.5);
    expectSameBits(await Satellite.open(controlFolder), control);
  });

  test("needs a run to take its settings from", async () => {
    await expect(smallSatellite().controlRun()).rejects.toThrow(/Call evolve first/);
  });
});

test("small stars in a flat core get almost no particles, and evolve says so", async () => {
  const model = plummer({ mass: 1e8, scaleRadius: 1.5 });
  const resolve = portionFromDensity({ model, profile: "exponential", mass: 1e-7, size: 0.017 });
  await new Satellite({ model, resolve, particles: 20_000 }).evolve({ until: 0.001 });
  expect(takeWarnings()).toEqual([
    expect.stringMatching(/unresolved.*only \d effective particles of 20,000/),
  ]);
});
