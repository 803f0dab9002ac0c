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

test("the shooting lands a point mass that feels a drag of which it knows nothing", () => {
  const shooting = new Shooting(host, { ...today, time: 6, tolerance: { distance: 0.1, speed: 0.3 } });
  const misses = Array.from({ length: 5 }, () => {
    const friction = { mass: 3e9, coulombLogarithm: 3, dispersion: 120 };
    const { end } = orbit({ host, ...shooting.start(), until: 6, samples: 2, friction });
    shooting.correct(end);
    return Math.hypot(...end.position.map((part, k) => part - today.position[k]));
  });
  expect(misses[0]).toBeGreaterThan(20);
  expect(misses[4]).toBeLessThan(0.1);
});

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
