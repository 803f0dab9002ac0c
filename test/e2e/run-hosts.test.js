import { mkdtempSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { expect, test } from "vitest";
import * as t from "../../dist/index.js";
import { haloDisplacement, kernelPulls, pointsBetween, worstError } from "../support/hosts.js";
import { allowUnresolved, takeWarnings } from "../support/warnings.js";

const newFolder = () => mkdtempSync(join(tmpdir(), "tidelab-"));
const pulls = (host, points, time = 0) => points.map((point) => host.acceleration(point, { time }));

test("a sampled sphere has its model's force, to within its noise", () => {
  const shape = { mass: 1e12, scaleRadius: 30 },
    host = t.potentialFromRun(new t.Satellite({ model: t.hernquist(shape), particles: 40_000 }));
  const noise = pointsBetween(3, 3000, 90).map(
    (point) =>
      worstError(pulls(host, [point]), pulls(t.hernquistPotential(shape), [point])) ** 2 *
      (40_000 / (1 + 30 / Math.hypot(...point)) ** 2),
  );
  // The error is about 2 / √n, for the n particles within a radius.
  expect(Math.sqrt(noise.reduce((sum, square) => sum + square) / noise.length)).toBeLessThan(2.5);
  expect(host.span).toEqual([-Infinity, Infinity]);
});

test("in a merger as a host, orbits are those of the merger's own particles", async () => {
  allowUnresolved();
  const members = {
    small: {
      model: t.plummer({ mass: 2e11, scaleRadius: 8 }),
      position: [70, -30, 10],
      velocity: [-60, 150, 0],
      particles: 5000,
    },
    big: {
      model: t.plummer({ mass: 8e11, scaleRadius: 15 }),
      position: [5, 5, 0],
      velocity: [10, -30, 0],
      particles: 7000,
    },
  };
  const merger = await new t.Merger({ members }).evolve({
    until: 0.4,
    snapshotEvery: 0.025,
    timeStep: 0.005,
    softening: 1.2,
    threads: 1,
  });
  const host = t.potentialFromRun(merger),
    { big, small } = merger.members;
  expect(host.span).toEqual([-0.4, 0]);
  const relative = (values, origin) => values.map((value, k) => value - origin[k]);
  const today = relative(small.centre({ time: "last" }).position, big.centre({ time: "last" }).position);
  expect(host.companions()).toMatchObject([
    { name: "small", position: today.map((x) => expect.closeTo(x, -0.5)) },
  ]);

  const [first, last] = ["first", "last"].map((time) => {
    const [inRun, [inHost]] = [
      small.centre({ time }),
      host.companions({ time: time === "first" ? -0.4 : 0 }),
    ];
    const centre = {
      position: relative(inRun.position, inHost.position),
      velocity: relative(inRun.velocity, inHost.velocity),
    };
    return big
      .snapshot({ time })
      .objects()
      .map(({ x, y, z, vx, vy, vz }) => ({
        position: relative([x, y, z], centre.position),
        velocity: relative([vx, vy, vz], centre.velocity),
      }));
  });
  const outer = [...first.keys()].filter((i) => Math.hypot(...first[i].position) > 60).slice(0, 21);
  const medianMiss = (potential) =>
    outer
      .map((i) => t.orbit({ host: potential, ...first[i], lookbackTime: 0.4, until: 0.4, samples: 2 }).end)
      .map(({ position }, k) => Math.hypot(...relative(position, last[outer[k]].position)))
      .sort((a, b) => a - b)[10];
  expect(
    medianMiss(t.miyamotoNagaiPotential({ mass: 8e11, scaleLength: 0, scaleHeight: 15 })),
  ).toBeGreaterThan(10);
  expect(medianMiss(host)).toBeLessThan(2);
  takeWarnings();
});

test("a satellite joins its host as a companion, and doubts are told", async () => {
  allowUnresolved();
  const start = { position: [30, 0, 0], velocity: [0, 150, 50] },
    model = t.plummer({ mass: 1e9, scaleRadius: 0.5 });
  const run = new t.Satellite({ model, host: t.johnston95(), ...start, particles: 500 });
  expect(() => t.potentialFromRun(run)).toThrow(/two snapshots or more/);
  await run.evolve({ until: 0.6, snapshotEvery: 0.3, gravity: "expansion", threads: 1 });
  takeWarnings();
  const host = t.potentialFromRun(run, { name: "Sgr", lookbackTime: 0.3 });
  expect(takeWarnings()).toEqual([
    expect.stringMatching(/Sgr has 500 particles/),
    expect.stringMatching(/too far apart/),
  ]);
  expect(host.companions({ time: -0.3 })).toMatchObject([{ name: "Sgr", position: start.position }]);
  expect(() => t.potentialFromRun(run, { lookbackTime: 1 })).toThrow(/Evolve it up to today/);
});

const folder = newFolder(),
  options = { particles: 30_000, threads: 1, folder };

test("the wake and the reflex together move the halo as Newton's law does", async () => {
  const host = await t.responsiveMilkyWay(options),
    rigid = t.milkyWayWithLmc();
  expect(host.companions()[0].velocity).toEqual(
    t.dwarf("LMC").today.velocity.map((v) => expect.closeTo(v, 6)),
  );
  // A halo that moved with its centre would have gone 13 kpc further.
  const { byHost, byNewton } = haloDisplacement(host, rigid);
  expect(Math.hypot(...byNewton)).toBeGreaterThan(25);
  expect(Math.hypot(...byHost.map((length, k) => length - byNewton[k]))).toBeLessThan(5);
  // The frame keeps the centre at rest, and before the runs begin the host is the rigid one.
  expect(Math.hypot(...host.acceleration([0, 0, 0], { time: -0.11 }))).toBeLessThan(2);
  const points = pointsBetween(1, 150, 60);
  expect(worstError(pulls(host, points, -5), pulls(rigid, points, -5))).toBeLessThan(0.01);
  expect(worstError(kernelPulls(host, points, -0.13, [5, 5, 5]), pulls(host, points, -0.13))).toBeLessThan(
    2e-3,
  );
});

test("it is read from its folder, and made again if the file there is damaged", async () => {
  const heard = [],
    { terms } = await t.responsiveMilkyWay({ ...options, onProgress: (progress) => heard.push(progress) });
  expect(heard).toEqual([]);
  const file = join(folder, ...readdirSync(folder)),
    text = readFileSync(file, "utf8");
  writeFileSync(file, text.replace('"LMC"', '"SMC"'));
  expect(JSON.stringify((await t.responsiveMilkyWay(options)).terms)).toBe(JSON.stringify(terms));
  expect(readFileSync(file, "utf8")).toBe(text);
});

test.for(["expansion", "tree"])(
  "a run of the %s in it resumes to the same bits, on any number of threads",
  async (gravity) => {
    allowUnresolved();
    const host = await t.responsiveMilkyWay(options),
      model = t.plummer({ mass: 1e8, scaleRadius: 0.5 });
    const make = () =>
      new t.Satellite({
        model,
        host,
        position: [30, -20, -20],
        velocity: [0, 80, 150],
        lookbackTime: 0.1,
        particles: 600,
      });
    const settings = { gravity, snapshotEvery: 0.05, timeStep: 0.002 },
      stored = newFolder();
    const whole = await make().evolve({ until: 0.1, ...settings, threads: 2 });
    await make().evolve({ until: 0.05, ...settings, threads: 1, folder: stored });
    const resumed = await (await t.Satellite.open(stored)).evolve({ until: 0.1, threads: 1 });
    expect(resumed.snapshot({ time: 0.1 }).data()).toEqual(whole.snapshot({ time: 0.1 }).data());
    takeWarnings();
  },
);

test("an LMC that does not fall in, or a Milky Way that changes, is refused", async () => {
  const lmcToday = { position: [0, 50, 0], velocity: [0, 0, 60] };
  await expect(t.responsiveMilkyWay({ lmcToday, lmcMass: 1e10 })).rejects.toThrow(/does not fall in/);
  await expect(t.responsiveMilkyWay({ milkyWay: t.milkyWayWithLmc() })).rejects.toThrow(/must be static/);
});
