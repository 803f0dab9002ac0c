// Building models, drawing their particles and finding actions; the sampler beside galpy's.

import { execFileSync } from "node:child_process";
import * as tidelab from "../dist/index.js";
import { median, printTable, printTargets, pythonWith, timings } from "./support.js";

const { constantAnisotropy, hernquist, osipkovMerritt, Satellite } = tidelab;
const DWARF = { mass: 4.5e7, scaleRadius: 0.9 };
const TRUNCATED = { ...DWARF, truncationRadius: 17 };

/** Imports aside, and the better of two tries. */
const GALPY = `
import time, warnings
warnings.simplefilter("ignore")
from galpy.df import eddingtondf
from galpy.potential import HernquistPotential
def seconds():
    start = time.perf_counter()
    eddingtondf(pot=HernquistPotential(amp=2, a=1)).sample(n=1_000_000, return_orbit=False)
    return time.perf_counter() - start
print(min(seconds(), seconds()))
`;

const seconds = async (repeats, work) => median(await timings(repeats, work)) / 1000;
const readActions = (satellite) => satellite.integrals.get("radialAction", 0);
const targets = [],
  others = [];

const SPHERES = {
  Hernquist: () => hernquist(DWARF),
  "NFW, Osipkov–Merritt": () => tidelab.nfw({ ...TRUNCATED, anisotropy: osipkovMerritt({ radius: 3 }) }),
  "Plummer, β = −0.5": () => tidelab.plummer({ ...DWARF, anisotropy: constantAnisotropy({ beta: -0.5 }) }),
  "a user's density": () => tidelab.sphere({ density: (r) => Math.exp(-4 * Math.cbrt(r)) }),
};
for (const [name, build] of Object.entries(SPHERES))
  targets.push([`Build ${name} (s)`, await seconds(1, build), "≤", 1]);

const MODELS = {
  "a sphere": () => hernquist(TRUNCATED),
  flattenedKing: () => tidelab.flattenedKing({ mass: 4.5e7, halfMassRadius: 1.7, axisRatio: 0.6 }),
  flattenedHernquist: () => tidelab.flattenedHernquist({ ...DWARF, axisRatio: 0.6 }),
};
for (const [name, build] of Object.entries(MODELS)) {
  let model;
  const building = await seconds(1, async () => (model = await build()));
  if ("axisRatio" in model) targets.push([`Build ${name} (s)`, building, "≤", 30]);
  const satellite = new Satellite({ model, particles: 1e5 });
  others.push([`Draw 10⁵ particles of ${name} (s)`, await seconds(1, () => satellite.snapshot(0))]);
  targets.push([
    `Actions of 10⁵ particles in ${name} (s)`,
    await seconds(1, () => readActions(satellite)),
    "≤",
    5,
  ]);
}

const stars = tidelab.portionFromDensity({
  model: hernquist(TRUNCATED),
  profile: "exponential",
  mass: 1e6,
  size: 0.2,
});
others.push([
  "A new size for stars from a density (s)",
  await seconds(21, (i) => stars.with({ size: 0.21 + i / 100 })),
]);

const ours =
  Math.min(
    ...(await timings(2, () => new Satellite({ model: hernquist(DWARF), particles: 1e6 }).snapshot(0))),
  ) / 1000;
const theirs = Number(execFileSync(pythonWith(["galpy==1.12.1"]), ["-c", GALPY], { encoding: "utf8" }));
others.push(
  ["Build a Hernquist sphere and draw 10⁶ particles (s)", ours],
  ["The same with galpy 1.12.1's eddingtondf (s)", theirs],
);
targets.push(["galpy's time over ours", theirs / ours, "≥", 1]);

printTable([["", "Measured"], ...others]);
printTargets(targets);
