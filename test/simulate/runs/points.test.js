// Points carry their time and their Sun from one call to the next, as plain data.

import { mkdirSync } from "node:fs";
import { join } from "node:path";
import { table } from "arquero";
import { beforeAll, beforeEach, describe, expect, test } from "vitest";
import * as t from "../../../dist/index.js";
import { copyOf } from "../../support/format-2.js";
import { scratch } from "../../support/tools.js";
import { allowUnresolved, takeWarnings } from "../../support/warnings.js";

const still = t.mwPotential2014(),
  host = t.milkyWayWithLmc(),
  { today } = t.dwarf("Sculptor"),
  model = t.plummer({ mass: 1e5, scaleRadius: 0.1 });
const gap = (a, b) => Math.hypot(...a.position.map((part, k) => part - b.position[k]));
const viaJson = (value) => JSON.parse(JSON.stringify(value));
const picked = ({ position, velocity }) => ({ position, velocity });
const expectWarning = (pattern) => expect(takeWarnings()).toEqual([expect.stringMatching(pattern)]);

beforeEach(allowUnresolved);

describe("the time of a point", () => {
  let start, past;
  beforeAll(() => {
    start = t.rewind({ host, ...today, lookbackTime: 2 });
    past = t.orbit({ host, ...today, until: -5 }).end;
  });

  test("brings an orbit back to today, from the past and from the future", () => {
    const { end } = t.orbit({ host, ...viaJson(past), until: 5 });
    expect(gap(end, today)).toBeLessThan(1e-4);
    expect([past.lookbackTime, past.hostTime, end.lookbackTime]).toEqual([5, -5, 0]);
    const future = t.orbit({ host, ...today, until: 0.5 }).end;
    expect(gap(t.orbit({ host, ...future, until: -0.5 }).end, today)).toBeLessThan(1e-4);
    expect(new t.Satellite({ model, host, ...future }).lookbackTime).toBe(-0.5);
  });

  test("comes with a run's centre, a merger's member and a companion", async () => {
    const satellite = new t.Satellite({ model, host, ...start, particles: 200 });
    await satellite.evolve({ until: 0.02, snapshotEvery: 0.02, threads: 1 });
    const centre = satellite.centre({ time: "last" });
    expect(gap(t.orbit({ host, ...centre, until: 1.98 }).end, today)).toBeLessThan(0.5);
    const members = { a: { model, ...centre }, b: { model, ...centre, position: [0, 0, 90] } };
    expect(new t.Merger({ host, members }).members.b.centre({ time: 0 }).lookbackTime).toBe(1.98);
    members.b = { model, ...past };
    expect(() => new t.Merger({ host, members })).toThrow(/both 1.98 and 5 Gyr/);
    expect(host.companions({ time: -1 })[0]).toMatchObject({ lookbackTime: 1, hostTime: -1 });
    t.arrivalOffset(satellite, past, { time: "last" });
    expectWarning(/snapshot is that of 1.98 Gyr ago, but the point is that of 5 Gyr ago/);
  });

  test("is where rewind begins, though rewind has a lookbackTime of its own", () => {
    for (const asked of [{ lookbackTime: 5 }, { time: 3 }]) {
      const further = t.rewind({ host, ...start, ...asked });
      expect(gap(further, past)).toBeLessThan(1e-4);
      expect(further).toMatchObject({ lookbackTime: 5, today: { ...today, time: 5 } });
    }
    expect(t.rewind({ host, ...past, time: 0.1 }).today).toBeUndefined();
    expect(() => t.rewind({ host, lookbackTime: 6, ...past })).toThrow(/5 Gyr ago already.*after the point/);
    expect(() => t.rewind({ host, ...past, lookbackTime: 1 })).toThrow(/go forwards with orbit/);
  });

  test("draws a warning where today's point is expected", async () => {
    const { warnings } = t.collectWarnings(() => [past, start].map((point) => t.toSky(point)));
    expect(warnings).toMatchObject([{ code: "notToday", message: expect.stringMatching(/5 Gyr ago/) }]);
    t.withCompanion(still, { potential: t.hernquistPotential({ mass: 1e9, scaleRadius: 1 }), ...past });
    expectWarning(/withCompanion: this point is that of 5 Gyr ago/);
    const signal = AbortSignal.abort(new Error("It began."));
    await expect(t.land({ model, host, today: past, lookbackTime: 1, signal })).rejects.toThrow("It began.");
    expectWarning(/land: this point is that of 5 Gyr ago/);
  });

  test("is found for a picked start only by its values, and only in its own host", () => {
    const copy = structuredClone(picked(start));
    expect(new t.Satellite({ model, host: t.milkyWayWithLmc(), ...copy }).lookbackTime).toBe(2);
    // Pasted numbers would mean another time after a restart.
    expectWarning(/those of a start that rewind gave, so they are taken as 2 Gyr ago/);
    expect(new t.Satellite({ model, host, ...picked(start) }).lookbackTime).toBe(2);
    const other = t.growing(still, { mass: { times: [-9, 0, 9], factors: [0.5, 1, 1] } });
    for (const change of [{ host: other }, { velocity: [1, 2, 3] }]) {
      const options = { host, ...picked(start), ...change };
      const { lookbackTime, history } = new t.Satellite({ model, ...options });
      expect([lookbackTime, history.today]).toEqual([0, undefined]);
      expectWarning(/starts today and goes into the future/);
      t.orbit({ ...options, until: 0.01 });
      expectWarning(/orbit starts today/);
    }
  });

  test("survives JSON with its aim, which ends when the start is moved or meets another clock", () => {
    const inStill = viaJson(t.rewind({ host: still, ...today, lookbackTime: 1 }));
    // An equal host with one more term, so that only what the start carries can tell its aim.
    const alike = still.plus(t.hernquistPotential({ mass: 1, scaleRadius: 1 }));
    const made = (changes) => new t.Satellite({ model, host: alike, ...inStill, ...changes });
    expect(made().history.today).toMatchObject({ position: today.position, time: 1 });
    expect(made({ position: [0, 0, 80] }).history.today).toBeUndefined();
    const { lookbackTime, history } = made({ host });
    expect([lookbackTime, history.today]).toEqual([0, undefined]);
    expectWarning(/starts today and goes into the future/);
    const fromHere = (point) => t.rewind({ host, ...point, time: 0.1 }).position;
    expect(fromHere({ ...inStill, ...today })).toEqual(fromHere(today));
  });

  test("is the default time of an effective potential, and does no harm to integrals", () => {
    const saddle = (point) => t.effectivePotential({ model, host, ...point }).lagrangePoints.L1.distance;
    expect(saddle(start)).toBe(saddle({ ...picked(start), time: -2 }));
    expect(saddle(start)).not.toBe(saddle(picked(start)));
    expect(model.integralsAt(start).energy).toBe(model.integralsAt(picked(start)).energy);
  });

  test("changes no name of a survey's run", () => {
    const run = { folder: scratch(), model: model.description, host: "milkyWayWithLmc", until: 2 };
    const name = (keys) => new t.Survey({ ...run, ...keys }).runs.get("run", 0);
    const inStill = t.rewind({ host: still, ...today, lookbackTime: 1 }),
      now = t.orbit({ host, ...start, until: 2 }).end,
      seen = t.dwarf("Sculptor", { sun: { distance: 8.5 } }).today;
    expect(name(start)).toBe(name({ ...picked(start), lookbackTime: 2 }));
    expect(name({ orbit: past, lookbackTime: 5 })).toBe(name({ orbit: picked(past), lookbackTime: 5 }));
    expect(name({ orbit: past })).not.toBe(name({ orbit: picked(past) }));
    const older = name({ ...picked(now), lookbackTime: 0 }),
      folder = scratch();
    mkdirSync(join(folder, older));
    expect(name({ folder, ...now, lookbackTime: 0 })).toBe(older);
    for (const point of [inStill, now, seen]) {
      expect(name(point)).toBe(name(picked(point)));
      expect(name({ orbit: point })).toBe(name({ orbit: picked(point) }));
      expect(name({ today: point })).toBe(name({ today: picked(point) }));
    }
  });
});

test("time is the older name of lookbackTime, and the two must agree", async () => {
  const common = { host: still, ...today };
  expect(t.rewind({ ...common, time: 1, lookbackTime: 1 })).toEqual(t.rewind({ ...common, lookbackTime: 1 }));
  const both = { host: still, time: 1, lookbackTime: 2 },
    refusal = /time is the older name of lookbackTime, but they are 1 and 2/;
  expect(() => t.rewind({ ...today, ...both })).toThrow(refusal);
  await expect(t.land({ model, today, ...both })).rejects.toThrow(refusal);
  await expect(t.reconstruct({ dwarf: "Fornax", ...both })).rejects.toThrow(refusal);
});

test("a survey's runs are all seen from the Sun that it names now", async () => {
  const run = { folder: scratch(), model: model.description, ...today, particles: 50, until: 0 };
  await new t.Survey({ ...run, sun: { distance: 8.3 }, seed: [1, 2] }).run();
  const later = new t.Survey({ ...run, sun: { distance: 7 }, seed: [1, 2] });
  expect((await later.satellite(0)).centre({ time: 0 }).sun.distance).toBe(7);
});

describe("a landed run", () => {
  const sun = { distance: 8.5, velocity: [10, 230, 7] },
    galaxy = t.dwarf("Sculptor", { sun });
  // No run can come so close.
  const tolerance = { distance: 1e-9, speed: 1e-9 },
    quick = { particles: 500, tolerance, maxRuns: 1 };
  async function landInEachWay() {
    const folder = join(scratch(), "run");
    const survey = new t.Survey({
      ...{ folder: scratch(), model: model.description, host: "mwPotential2014" },
      ...{ today: "Sculptor", sun, until: 0.01, ...quick },
    });
    const { result: landed } = await t.collectWarnings(async () => {
      await survey.run({ threads: 1 });
      const options = { model, host: still, today: galaxy, lookbackTime: 0.01, threads: 1 };
      return t.land({ ...options, ...quick, folder });
    });
    return [landed, await t.Satellite.open(folder), await survey.satellite(0)];
  }

  test("keeps its dwarf's Sun and is not told to land, also when reopened or made by a survey", async () => {
    for (const run of await landInEachWay()) {
      const { total } = run,
        time = "last";
      expect(t.toSky(run.centre({ time })).ra).toBeCloseTo(galaxy.sky.ra, 1);
      const density = table({
        radius: [0.05, 0.1, 0.2, 0.3],
        density: [9, 4, 1, 0.2],
        error: [1, 1, 1, 1],
      });
      const towards = (own) => ({ time, lineOfSight: own.sun ? own : "sun" });
      const views = [
        (own) => t.mockCatalogue(total, { stars: 5, time, ...own }).objects(),
        (own) => t.arrivalOffset(run, picked(today), { time, ...own }),
        (own) => t.streamFrame(total, { time, ...own }),
        (own) => total.surfaceDensityMap({ ...towards(own), width: 1, pixels: 32 }),
        (own) => total.projectedProfile({ ...towards(own), edges: [0, 0.1, 1] }).objects(),
        (own) => t.compareWithObservations(total, { density }, towards(own)).chiSquared,
      ];
      const { warnings } = t.collectWarnings(() => {
        for (const view of views) {
          expect(view({})).toEqual(view({ sun }));
          expect(view({})).not.toEqual(view({ sun: { distance: 20 } }));
        }
      });
      const [{ message }] = warnings.filter(({ code }) => code === "notLanded");
      expect(message).toMatch(/came no closer.*more particles/);
      expect(message).not.toMatch(/\bland/);
    }
  });

  test("from a folder that does not say who aimed it gets advice for either case", async () => {
    const { history, total } = await t.Satellite.open(copyOf("land"));
    history.today.tolerance = tolerance;
    t.mockCatalogue(total, { stars: 5, time: "last" });
    expectWarning(/If its start came from rewind.*If it was landed already/);
  });
});
