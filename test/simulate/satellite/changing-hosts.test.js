import { mkdtempSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import {
  growing,
  hernquist,
  importSatellite,
  Merger,
  milkyWayWithLmc,
  mwPotential2014,
  nfwPotential,
  orbit,
  plummer,
  rewind,
  Satellite,
  Survey,
  writeSnapshot,
} from "../../../src/index.js";
import { allowUnresolved, takeWarnings } from "../../support/warnings.js";

const today = { position: [-5, -10, -83], velocity: [20, 160, -95] };
const milkyWay = growing(mwPotential2014(), {
  mass: (time) => Math.exp(time / 4),
  scaleRadius: (time) => Math.exp(time / 8),
});
const host = milkyWayWithLmc({ milkyWay });
const gap = (a, b) => Math.hypot(...a.map((part, k) => part - b[k]));

describe.each(["tree", "expansion"])("with the %s", (gravity) => {
  test("weightless particles follow their own orbits in a host that grows and has a companion", async () => {
    allowUnresolved();
    const start = rewind({ host, ...today, time: 1.5 });
    const model = plummer({ mass: 1, scaleRadius: 3 });
    const satellite = new Satellite({ model, host, ...start, particles: 8 });
    await satellite.evolve({ until: 1.5, gravity, timeStep: 0.001, snapshotEvery: 0.5 });
    takeWarnings();
    const [first, last] = ["first", "last"].map((time) => satellite.snapshot({ time }).objects());
    for (const [i, { x, y, z, vx, vy, vz }] of first.entries()) {
      const own = { position: [x, y, z], velocity: [vx, vy, vz], lookbackTime: 1.5 };
      const { end } = orbit({ host, ...own, until: 1.5, samples: 2 });
      expect(gap([last[i].x, last[i].y, last[i].z], end.position)).toBeLessThan(0.01);
    }
  });

  test("a satellite that keeps its mass sinks as a point mass does", async () => {
    const halo = nfwPotential({ characteristicMass: 6e11, scaleRadius: 16 });
    const law = { coulombLogarithm: 10, dispersion: 120 };
    const start = { host: halo, position: [60, 0, 0], velocity: [0, 150, 0] };
    const model = plummer({ mass: 1e10, scaleRadius: 1 });
    // The same particles with and without it, so that their chance momentum cancels.
    const shiftOf = ([free, dragged]) => dragged.position.map((part, k) => part - free.position[k]);
    const ends = [];
    for (const friction of [false, law]) {
      const satellite = new Satellite({ model, ...start, friction, particles: 400 });
      await satellite.evolve({ until: 0.5, gravity, snapshotEvery: 0.25 });
      ends.push(satellite.centre({ time: "last" }));
    }
    const expected = shiftOf(
      [undefined, { mass: 1e10, ...law }].map((friction) => orbit({ ...start, until: 0.5, friction }).end),
    );
    expect(Math.hypot(...expected)).toBeGreaterThan(5);
    expect(gap(shiftOf(ends), expected)).toBeLessThan(0.05 * Math.hypot(...expected));
  });
});

test("a stored run keeps its host, clock and friction, and resumes with the same bits", async () => {
  const folder = mkdtempSync(join(tmpdir(), "tidelab-"));
  const model = hernquist({ mass: 1e9, scaleRadius: 1.5 });
  const options = { model, host, ...rewind({ host, ...today, time: 0.2 }), friction: true, particles: 500 };
  const settings = { gravity: "expansion", snapshotEvery: 0.1 };
  const whole = await new Satellite(options).evolve({ until: 0.2, ...settings });
  await new Satellite(options).evolve({ until: 0.1, folder, ...settings });
  const resumed = await (await Satellite.open(folder)).evolve({ until: 0.2 });
  expect(resumed.snapshot({ time: 0.2 }).array("vx")).toEqual(whole.snapshot({ time: 0.2 }).array("vx"));
  expect(resumed.host.companions({ time: -1 })).toEqual(host.companions({ time: -1 }));
  await expect(new Satellite({ ...options, friction: false }).evolve({ until: 0.2, folder })).rejects.toThrow(
    /another run: its friction is true, not false/,
  );
  await expect(resumed.evolve({ until: 15 })).rejects.toThrow(/host is not defined at 14.8 Gyr/);
});

test("the clock comes with a rewound position, and its lack is not passed over", () => {
  const model = hernquist({ mass: 1e9, scaleRadius: 1.5 });
  const { position, velocity } = rewind({ host, ...today, time: 2 });
  expect(new Satellite({ model, host, position, velocity }).lookbackTime).toBe(2);
  expect(gap(orbit({ host, position, velocity, until: 2 }).end.position, today.position)).toBeLessThan(1e-4);
  new Satellite({ model, host, ...today });
  expect(takeWarnings()).toEqual([expect.stringMatching(/starts today and goes into the future/)]);
  expect(() => new Satellite({ model, friction: true })).toThrow(/Give a host/);
  expect(() => new Satellite({ model, host, ...today, lookbackTime: 0, friction: { mass: 1e9 } })).toThrow(
    /no mass or size/,
  );
});

test("a merger takes the clock from its members' rewound starts", () => {
  const model = hernquist({ mass: 1e9, scaleRadius: 1.5 });
  const member = (x, time) => ({ model, ...rewind({ host, ...today, position: [x, 0, -80], time }) });
  const merger = (time) => new Merger({ host, members: { a: member(0, 0.2), b: member(20, time) } });
  expect(merger(0.2).history.lookbackTime).toBe(0.2);
  expect(() => merger(0.3)).toThrow(/Rewind them all by the same time/);
});

test("another code's snapshots are put on the host's clock, or a warning asks for it", async () => {
  const path = join(mkdtempSync(join(tmpdir(), "tidelab-")), "start.arrow");
  const model = plummer({ mass: 1e9, scaleRadius: 1 });
  const own = new Satellite({ model, host, ...today, lookbackTime: 5, particles: 500 });
  await writeSnapshot(own, path, { time: "first" });
  allowUnresolved();
  const tidalRadius = (satellite) => satellite.remnantHistory().get("tidalRadius", 0);
  const imported = await importSatellite(path, { host, lookbackTime: 5 });
  const unsaid = await importSatellite(path, { host });
  expect(takeWarnings()).toEqual([expect.stringMatching(/Give lookbackTime/)]);
  // An import finds its own centre, so it does not match to the last digit.
  const errorOf = (satellite) => Math.abs(tidalRadius(satellite) - tidalRadius(own));
  expect(errorOf(imported)).toBeLessThan(errorOf(unsaid) / 10);
});

test("a run file's landing takes the expansion's settings, and its lookbackTime is never ignored", async () => {
  const survey = (keys) =>
    new Survey({
      folder: mkdtempSync(join(tmpdir(), "tidelab-")),
      model: { kind: "plummer", mass: 1e7, scaleRadius: 0.3 },
      ...{ host: "mwPotential2014", until: 0.01, particles: 200, ...keys },
    });
  const landed = survey({ today, order: 2 });
  await landed.run({ threads: 1 });
  expect((await landed.satellite(0)).settings.order).toBe(2);
  const sky = { ra: 15, dec: -33, distance: 84, pmRa: 0.1, pmDec: -0.1, radialVelocity: 111 };
  await expect(survey({ orbit: sky, lookbackTime: 3 }).run()).rejects.toThrow(/leave lookbackTime out/);
});
