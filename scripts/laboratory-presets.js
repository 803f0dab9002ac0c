// Writes src/show/page/laboratory/progenitors.ts: the atlas's typical progenitors, landed with the laboratory's particles.
// Usage: node scripts/laboratory-presets.js [FOLDER], after a build. The default folder is atlas.
// An address names a progenitor, so figures that have been released must stay under their names.

import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { coordinates, norm, pointFrom } from "../dist/base/numerics/vectors.js";
import { roundTo } from "../dist/base/options.js";
import { mapValues, pick } from "../dist/base/records.js";
import { collectWarnings, orbit, Satellite } from "../dist/index.js";
import { radiusToResolve } from "../dist/infer/reconstruct/full-runs.js";
import { fileNameOf } from "../dist/physics/dwarfs/names.js";
import { frictionMatters } from "../dist/physics/potentials/friction.js";
import { offsetBetween } from "../dist/physics/sky/rewind.js";
import { hostOf } from "../dist/show/page/laboratory/real-dwarfs.js";
import { HOSTS, PARTICLES, SNAPSHOTS } from "../dist/show/page/laboratory/setup.js";
import { haloModel } from "../dist/simulate/trials/halos.js";
import { trialOrbit } from "../dist/simulate/trials/orbit.js";

const NAMES = ["Sculptor", "Fornax", "Crater II", "Sagittarius"];
/** Without the LMC the progenitor is no fit in any case, so less is spent on landing it. */
const MOST_RUNS = { lmc: 9, alone: 3 };
/** Of today's distance and speed. */
const CLOSE_ENOUGH = 0.015;
/** Gyr. A run that is early or late by more has not come round to the same passage. */
const LONGEST_DELAY = 0.6;

export const atlasFile = (name, folder = "atlas") => join(folder, `${fileNameOf(name)}.json`);

const rounded = (value, digits = 4) =>
  typeof value === "number"
    ? roundTo(value, digits)
    : Array.isArray(value)
      ? value.map((item) => rounded(item))
      : mapValues(value, (item) => rounded(item));

/** All of a progenitor but its landing. */
export function figuresOf(member) {
  const halo = pick(member, "core", "haloMass", "scaleRadius", "hostMass", "lmcMass", "lookbackTime");
  return {
    ...rounded({ ...halo, ...pick(member, "stellarMass", "halfLightRadius", "index", "expected") }),
    seed: member.seed,
    resolve: radiusToResolve(member),
  };
}

const gap = (point, aim) => coordinates(point).map((part, k) => part - coordinates(aim)[k]);

/** As a share of today's distance and speed. */
function missOf(point, today) {
  const { distance, speed } = offsetBetween(point, today);
  return Math.hypot(distance / norm(today.position), speed / norm(today.velocity));
}

/** Where the orbit through `end` passes closest to today's point, and how many Gyr later. */
function nearestPassage(host, end, today) {
  const rows = [-LONGEST_DELAY, LONGEST_DELAY].flatMap((until) =>
    orbit({ host, ...end, lookbackTime: 0, until, samples: 1201 }).path.objects(),
  );
  return rows
    .map(({ time, x, y, z, vx, vy, vz }) => ({ delay: time, point: pointFrom([x, y, z, vx, vy, vz]) }))
    .map((passage) => ({ ...passage, miss: missOf(passage.point, today) }))
    .reduce((best, next) => (next.miss < best.miss ? next : best));
}

/**
 * Starts on the atlas's own orbit. `land` holds the time of infall fixed, and so cannot land a dwarf at pericentre with
 * so few particles: each new start brings a new delay, by chance. Here a delay changes the time of infall instead, which
 * the atlas knows only to a Gyr. What then remains moves the aim.
 */
async function landed(figures, today, word) {
  const { core, haloMass, scaleRadius, lookbackTime, resolve, seed } = figures;
  const model = haloModel(core, haloMass, scaleRadius),
    host = hostOf(figures, word);
  // A heavy dwarf's own tails drag it about as much as the atlas's friction does. With both, it would sink too fast.
  const options = { model, host, resolve, seed, friction: false, particles: PARTICLES };
  const startFor = (aim) => trialOrbit(host.field, aim, lookbackTime, model).points[0];
  let [aim, best, timeStep] = [today];
  // Every digit of the start is kept, since which particles escape hangs on the last.
  let run = { ...startFor(aim), lookbackTime };
  for (let count = 0; count < MOST_RUNS[word] && !(best?.miss < CLOSE_ENOUGH); count++) {
    const satellite = new Satellite({ ...options, ...run });
    await satellite.evolve({ until: run.lookbackTime, ...SNAPSHOTS, timeStep, threads: 1 });
    timeStep = satellite.settings.timeStep;
    const end = pick(satellite.centre({ time: "last" }), "position", "velocity"),
      miss = missOf(end, today),
      passage = nearestPassage(host, end, today);
    if (!(best?.miss < miss)) best = { run, miss, ...offsetBetween(end, today) };
    if (passage.miss < miss / 2)
      run = { ...run, lookbackTime: Number((run.lookbackTime + passage.delay).toFixed(3)) };
    else {
      aim = pointFrom(gap(aim, pointFrom(gap(passage.point, today))));
      run = { ...run, ...startFor(aim) };
    }
  }
  const needsFriction = frictionMatters({ host, body: model, ...today, from: 0, to: -lookbackTime });
  return { ...best, run: { ...best.run, timeStep, needsFriction } };
}

if (process.argv[1] === fileURLToPath(import.meta.url)) {
  const lines = [];
  for (const name of NAMES) {
    const { typical } = JSON.parse(readFileSync(atlasFile(name, process.argv[2]), "utf8"));
    const progenitor = { ...figuresOf(typical), landed: {} };
    for (const word of Object.keys(HOSTS)) {
      const { run, distance, angle } = (await collectWarnings(() => landed(progenitor, typical.today, word)))
        .result;
      console.log(
        `${name}, ${word}: after ${run.lookbackTime} Gyr, ${distance.toFixed(2)} kpc and ${angle.toFixed(2)}° from its aim`,
      );
      progenitor.landed[word] = run;
    }
    lines.push(`  ${JSON.stringify(name)}: ${JSON.stringify(progenitor)},`);
  }
  writeFileSync(
    new URL("../src/show/page/laboratory/progenitors.ts", import.meta.url),
    `// The atlas's typical progenitors, and the starts from which they land. scripts/laboratory-presets.js writes this file.

import type { Progenitor } from "./setup.js";

// prettier-ignore
export const PROGENITORS: Readonly<Record<string, Progenitor>> = {
${lines.join("\n")}
};
`,
  );
}
