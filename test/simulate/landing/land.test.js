import { readdirSync } from "node:fs";
import { join } from "node:path";
import { beforeAll, expect, test } from "vitest";
import {
  arrivalOffset,
  collectWarnings,
  dwarf,
  land,
  mockCatalogue,
  mwPotential2014,
  nfw,
  observe,
  orbit,
  rewind,
  Satellite,
} from "../../../src/index.js";
import { Shooting } from "../../../src/simulate/landing/shooting.js";
import { scratch } from "../../support/tools.js";
import { allowUnresolved, takeWarnings } from "../../support/warnings.js";

const host = mwPotential2014(),
  { today } = dwarf("Sculptor"),
  model = nfw({ mass: 2e9, scaleRadius: 2, truncationRadius: 20 });
const options = { model, host, today, time: 4, particles: 3000, snapshotEvery: 2, threads: 1 };

let rewound;
beforeAll(async () => {
  rewound = new Satellite({ model, host, ...rewind({ host, ...today, time: 4 }), particles: 3000 });
  await rewound.evolve({ until: 4, snapshotEvery: 2, gravity: "expansion", threads: 1 });
});

test("a run that misses by kiloparsecs is landed, stored, and opened again with no new trial", async () => {
  expect(arrivalOffset(rewound, today, { time: 4 }).distance).toBeGreaterThan(3);
  const folder = join(scratch(), "run");
  const landed = await land({ ...options, folder });
  const { distance, speed } = arrivalOffset(landed, today, { time: 4 });
  expect(distance).toBeLessThan(1);
  expect(speed).toBeLessThan(3);

  const again = await land({ ...options, folder });
  expect(again.centre({ time: 4 })).toEqual(landed.centre({ time: 4 }));
  await expect(land({ ...options, folder, time: 3 })).rejects.toThrow(/another aim or time/);
  await expect(land({ ...options, folder, seed: 2 })).rejects.toThrow(/holds another run: its seed/);

  allowUnresolved();
  const opened = await Satellite.open(folder);
  mockCatalogue(opened.total, { stars: 10, time: 4 });
  expect(takeWarnings()).toEqual([]);
  mockCatalogue(opened.total, { stars: 10, time: 2 });
  expect(takeWarnings()).toEqual([expect.stringMatching(/not where the galaxy is today.*Today is at 4 Gyr/)]);
});

test("observe warns of a run that has missed, but only at today's time", () => {
  const codes = (time) =>
    collectWarnings(() => observe(rewound.total, { time })).warnings.map(({ code }) => code);
  expect(codes(4)).toContain("notLanded");
  expect(codes(0)).toEqual([]);
});

test("the view from the Sun warns once of a run that has missed, and other views do not", () => {
  allowUnresolved();
  rewound.total.projectedProfile({ time: 4 });
  rewound.total.projectedProfile({ time: 2, lineOfSight: "sun" });
  expect(takeWarnings()).toEqual([]);
  rewound.total.projectedProfile({ time: 4, lineOfSight: "sun" });
  rewound.total.surfaceDensityMap({ time: 4, lineOfSight: "sun" });
  expect(takeWarnings()).toEqual([expect.stringMatching(/not where the galaxy is today.*° away.*land\(/)]);
});

test("a landing that does not converge says so, with its miss and a cure", async () => {
  await land({ ...options, maxRuns: 1 });
  expect(takeWarnings()).toEqual([
    expect.stringMatching(/did not converge. The run ends [\d.]+ kpc.*maxRuns/),
  ]);
});

test("a landing that is stopped repeats no finished trial, and ends with the same bits", async () => {
  async function trialsOf(folder, stopAt) {
    const begun = new Set(),
      stop = new AbortController();
    function onProgress({ detail }) {
      const [trial] = /^(cheap )?run \d+/.exec(detail) ?? [];
      if (trial) begun.add(trial);
      if (trial && trial === stopAt) stop.abort();
    }
    const tight = { ...options, time: 2, particles: 1000, tolerance: { distance: 0.3 } };
    const landed = await land({ ...tight, folder, onProgress, signal: stop.signal }).catch((error) => {
      if (!stop.signal.aborted) throw error;
    });
    return { begun: [...begun], end: landed?.snapshot({ time: "last" }).array("x") };
  }
  const whole = await trialsOf(join(scratch(), "whole")),
    folder = join(scratch(), "stopped");
  expect(whole.begun).toContain("run 2");
  expect((await trialsOf(folder, "run 2")).end).toBeUndefined();
  expect(readdirSync(folder)).toEqual(["landing.json"]);
  const resumed = await trialsOf(folder);
  expect(resumed.begun).toEqual(whole.begun.slice(whole.begun.indexOf("run 2")));
  expect(resumed.end).toEqual(whole.end);
  expect(readdirSync(folder)).not.toContain("landing.json");
});

test.for([
  ["Sculptor", 6, "its track", 3e9, 0.1],
  ["Sagittarius", 3, "its track", 1e9, 0.23],
  ["Sculptor", 6, "its end alone", 3e9, 0.1],
])(
  "a point mass with an unknown drag lands on %s after %i Gyr, from %s",
  ([name, time, known, mass, distance]) => {
    const aim = dwarf(name).today,
      friction = { mass, coulombLogarithm: 3, dispersion: 120 };
    const shooting = new Shooting(host, { ...aim, time, tolerance: { distance, speed: 3 * distance } });
    const misses = Array.from({ length: 5 }, () => {
      const { path, end } = orbit({ host, ...shooting.start(), until: time, samples: 151, friction });
      const track = path
        .objects()
        .map((at) => ({ position: [at.x, at.y, at.z], velocity: [at.vx, at.vy, at.vz] }));
      shooting.correct(end, known === "its track" ? track : undefined);
      return Math.hypot(...end.position.map((part, k) => part - aim.position[k]));
    });
    expect(misses[0]).toBeGreaterThan(20);
    expect(misses.at(-1)).toBeLessThan(distance);
  },
);

test.each([
  [{ until: 4 }, /takes no until/],
  [{ today: "Sculpter" }, /Sculptor/],
  [{ today: [1, 2, 3] }, /today must be where the galaxy is now/],
  [{ host: undefined }, /host must be a potential/],
  [{ tolerance: { distance: 0 } }, /tolerance: distance/],
  [{ partciles: 10 }, /Did you mean "particles"/],
])("land refuses %o", async (change, message) => {
  await expect(land({ ...options, ...change })).rejects.toThrow(message);
});
