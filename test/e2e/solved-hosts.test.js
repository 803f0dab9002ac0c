import { mkdtempSync, readFileSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { expect, test } from "vitest";
import * as t from "../../dist/index.js";
import { RunBuilder } from "../../dist/simulate/surveys/build-run.js";
import { discLengthOf } from "../../dist/show/view/disc-length.js";
import { allowUnresolved, takeWarnings } from "../support/warnings.js";

const halo = { characteristicMass: 6e11, scaleRadius: 16, axisRatio: 0.7 };
const disc = () =>
  t.potentialFromDensity({ density: (R, z) => Math.exp(-R / 3 - Math.abs(z) / 0.3), mass: 5e10 });
const cutHalo = () => t.potentialFromDensity({ density: (r) => (r < 15 ? 1 / r : 0), mass: 2e11 });
function barred() {
  const bar = t.potentialFromDensity({
    density: (x, y, z) => Math.exp(-((x / 6) ** 2) - (y / 3) ** 2 - (z / 3) ** 2),
    mass: 5e10,
  });
  return t
    .tilted(t.nfwPotential(halo), { angle: 40 })
    .plus(t.rotating(bar, { patternSpeed: -40, angle: -27 }));
}
const start = { position: [12, 0, 2], velocity: [-40, 170, -90], lookbackTime: 0 };
const model = t.plummer({ mass: 1, scaleRadius: 1 });

test.for([
  ["mcMillan17", "tree", t.mcMillan17],
  ["mcMillan17", "expansion", t.mcMillan17],
  ["a flattened halo", "expansion", () => t.nfwPotential(halo)],
  ["a rotating bar and a tilted halo", "expansion", barred],
  ["a rotating bar and a tilted halo", "tree", barred],
  ["densities of one's own", "expansion", () => disc().plus(cutHalo())],
])(
  "in %s, a stored run with the %s resumes, and weightless particles follow their orbits",
  async ([, gravity, make]) => {
    allowUnresolved();
    const folder = mkdtempSync(join(tmpdir(), "tidelab-"));
    const host = make(),
      settings = { gravity, timeStep: 5e-5, snapshotEvery: 0.05, folder, threads: 1 };
    await new t.Satellite({ model, host, ...start, particles: 8 }).evolve({ until: 0.05, ...settings });
    const opened = await t.Satellite.open(folder);
    expect(opened.host.acceleration([3, 2, 1])).toEqual(host.acceleration([3, 2, 1]));
    const satellite = await new t.Satellite({ model, host: make(), ...start, particles: 8 }).evolve({
      until: 0.1,
      ...settings,
    });
    expect(takeWarnings().filter((warning) => !/Nothing is bound/.test(warning))).toEqual([]);
    const [first, last] = ["first", "last"].map((time) => satellite.snapshot({ time }).objects());
    for (const [i, { x, y, z, vx, vy, vz }] of first.entries()) {
      const { end } = t.orbit({ host, position: [x, y, z], velocity: [vx, vy, vz], until: 0.1, samples: 2 });
      const miss = [last[i].x, last[i].y, last[i].z].map((part, k) => part - end.position[k]);
      expect(Math.hypot(...miss)).toBeLessThan(0.002);
    }
  },
);

test("a run whose table of density has lost a number is damaged", async () => {
  allowUnresolved();
  const folder = mkdtempSync(join(tmpdir(), "tidelab-")),
    file = join(folder, "run.json");
  await new t.Satellite({ model, host: cutHalo(), ...start, particles: 8 }).evolve({ until: 0.01, folder });
  writeFileSync(file, readFileSync(file, "utf8").replace(/("densities": \[\s*\[\s*)[^,]*,/, "$1"));
  await expect(t.Satellite.open(folder)).rejects.toThrow(/is damaged/);
});

test("the expansion says when its table cannot follow a host", async () => {
  const ring = t.potentialFromDensity({
    density: (R, z) => Math.exp(-8 * ((R - 18) ** 2 + z * z)),
    mass: 1e10,
  });
  const run = () =>
    new t.Satellite({ model, host: ring, ...start, particles: 8 }).evolve({
      until: 0.001,
      gravity: "expansion",
      threads: 1,
    });
  // The table is made once, and a first run whose warnings were collected must not silence the second.
  expect((await t.collectWarnings(run)).warnings.map(({ code }) => code)).toContain("approximatePotential");
  await run();
  expect(takeWarnings()).toContainEqual(expect.stringMatching(/finer detail.*gravity: "tree"/));
});

test("run files name mcMillan17 and a flattened halo", async () => {
  const run = { model: { kind: "plummer", mass: 1e6, scaleRadius: 1 }, ...start, particles: 100, until: 0.1 };
  const termsOf = async (host) => (await new RunBuilder("Survey").build({ ...run, host })).setup.host.terms;
  expect(await termsOf("mcMillan17")).toEqual(t.mcMillan17().terms);
  expect(await termsOf({ kind: "nfw", ...halo })).toEqual(t.nfwPotential(halo).terms);
});

test("the view draws a disc for those terms that have one", () => {
  expect(discLengthOf(disc().terms[0])).toBeCloseTo(3, 0);
  expect(t.mcMillan17().terms.map(discLengthOf)).toEqual([expect.closeTo(2.7, 0), 0]);
  expect(discLengthOf(cutHalo().terms[0])).toBe(0);
});
