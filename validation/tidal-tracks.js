// Strips NFW halos in an isothermal host, and compares them with the published tidal tracks and with the time law of
// Errani & Navarro 2021. Then it changes one thing at a time, to find what sets the offset from that law.
// node validation/tidal-tracks.js [docs/tidal-tracks.png]
//
// The host has 220 km/s, the pericentre is 20 kpc, and each halo has three seeds. In the worked example, V_max moves by
// at most 0.011 of its initial value with a truncation at 5 or 30 scale radii, a hundredth of the mass, order 4 or half
// the step. On circular orbits, three halos agree with the law after one orbit to 0.002, 0.02 and 0.05, and later lose
// mass more slowly. By the law, the halo needs 5.1 of the eccentric orbits to lose what it would in one circular orbit.
// Ours needs 2.8 at first, 4.0 by the third orbit and 5.1 by the seventh.

import { from } from "arquero";
import { PUBLISHED_TRACKS } from "../dist/show/charts/tidal-track.js";
import * as tidelab from "../dist/index.js";
import { findRoot } from "../dist/base/numerics/roots.js";

const { G, GYR_PER_KPC_PER_KMS } = tidelab;
const SEEDS = [1, 2, 3];
const [HOST_SPEED, PERICENTRE] = [220, 20];
const host = tidelab.logarithmicPotential({ circularSpeed: HOST_SPEED, coreRadius: 0.001 });
const [errani, penarrubia] = Object.values(PUBLISHED_TRACKS);

/** Their worked example. `slowness` is T_mx / T_peri at the start, where T = 2πr/V; `mass` lies within r_max. */
const EXAMPLE = { slowness: 2.2 / 13.95 / (PERICENTRE / HOST_SPEED), mass: 1e8, apocentre: 100, cut: 10 };
const DEFAULTS = { ...EXAMPLE, orbits: 3, particles: 30_000, resolve: 0.15 };
const TRACKS = {
  "Their example, 1:5": { orbits: 12, particles: 60_000, resolve: 0.08 },
  "Denser halo, 1:5": { slowness: 0.9, orbits: 6 },
  "Denser halo, circular": { slowness: 0.9, apocentre: PERICENTRE, orbits: 5 },
};
const SUSPECTS = {
  "Example, fewer particles": {},
  "Cut at 5 scale radii": { cut: 5 },
  "Cut at 30 scale radii": { cut: 30 },
  "A hundredth of the mass": { mass: 1e6 },
  "Order 4": { settings: { order: 4 } },
  "Half the step": { settings: { timeStep: 0.0012, shortestStep: 0.0012 } },
  "The tree": { orbits: 1, particles: 20_000, settings: { gravity: "tree" } },
  "Their halo, circular": { apocentre: PERICENTRE },
  "Their second regime, circular": { slowness: 0.5, apocentre: PERICENTRE },
};

/** T_mx / T_peri after so many circular orbits: their equations 12 to 17, with the constants of the author's tipy. */
function timeLaw(start, orbits) {
  const isHeavy = start > 0.66;
  const end = isHeavy ? 0.22 : start / (1 + start) ** 2.17;
  const decay = isHeavy ? 0.65 / (start - end) : 1.2 / Math.sqrt(start);
  const power = isHeavy ? 1 - Math.exp(-2.5 * (start - end)) : 0.67;
  return end + (start - end) * (1 + (orbits / decay) ** power) ** (-1 / power);
}

/** So many eccentric orbits count as one circular one: their equation 4. */
const delayOf = (apocentre) => ((2 * apocentre) / (apocentre + PERICENTRE)) ** 3.2;

/** V_max over its initial value, at the point of a track where `measure` of r_max and V_max has this value. */
const speedOn = (track, measure, value) =>
  track(findRoot((along) => measure(...track(along)) - value, 1e-9, 1.5))[1];

function orbitTo(apocentre) {
  const ratio = apocentre / PERICENTRE;
  const speed = HOST_SPEED * (ratio === 1 ? 1 : Math.sqrt((2 * Math.log(ratio)) / (ratio ** 2 - 1)));
  const start = { host, position: [apocentre, 0, 0], velocity: [0, speed, 0] };
  const period =
    ratio === 1
      ? ((2 * Math.PI * PERICENTRE) / HOST_SPEED) * GYR_PER_KPC_PER_KMS
      : 2 * tidelab.orbit({ ...start, until: 5 }).pericentres[0].time;
  return { start, period };
}

/** The means over the seeds at each apocentre, with the errors of those means. */
async function strip({ slowness, mass, apocentre, cut, orbits, particles, resolve, settings }) {
  const frequency = HOST_SPEED / PERICENTRE / slowness;
  const radius = Math.cbrt((G * mass) / frequency ** 2);
  // A concentration of 2.163 puts the "virial" radius on the r_max of the uncut halo.
  const model = tidelab.nfw({
    virialMass: mass,
    concentration: 2.163,
    overdensity: 2 * (frequency / 0.07) ** 2,
    truncationRadius: (cut * radius) / 2.163,
  });
  const { start, period } = orbitTo(apocentre);
  const runs = [];
  for (const seed of SEEDS) {
    const satellite = new tidelab.Satellite({ model, ...start, particles, resolve: resolve * radius, seed });
    await satellite.evolve({ until: orbits * period, snapshotEvery: period, threads: 1, ...settings });
    runs.push(satellite.remnantHistory());
  }
  const overSeeds = (name, unit, row) => {
    const values = runs.map((run) => run.get(name, row) / unit);
    const mean = values.reduce((a, b) => a + b) / values.length;
    const error =
      Math.hypot(...values.map((value) => value - mean)) / Math.sqrt(values.length * (values.length - 1));
    return { [name]: mean, [`${name}Error`]: error };
  };
  return Array.from({ length: orbits + 1 }, (_, row) => ({
    time: row,
    ...overSeeds("maxCircularSpeed", radius * frequency, row),
    ...overSeeds("radiusOfMax", radius, row),
  }));
}

function compare({ slowness, apocentre }, row) {
  const { time, maxCircularSpeed: speed, maxCircularSpeedError: error, radiusOfMax: radius } = row;
  const lawAt = (orbits) => timeLaw(slowness, orbits) / slowness;
  const lawSpeedAt = (orbits) => speedOn(errani, (r, v) => r / v, lawAt(orbits));
  const delay = delayOf(apocentre);
  return {
    orbit: time,
    V_max: `${speed.toFixed(3)} ± ${error.toFixed(3)}`,
    law: lawSpeedAt(time / delay).toFixed(3),
    "T_mx / law": (radius / speed / lawAt(time / delay)).toFixed(2),
    "delay that fits": `${(time / findRoot((orbits) => lawSpeedAt(orbits) - speed, 1e-3, 100)).toFixed(1)} (${delay.toFixed(1)})`,
    "V_max / E&N track": (speed / errani(radius)[1]).toFixed(2),
    "V_max / P+ track": (speed / speedOn(penarrubia, (r) => r, radius)).toFixed(2),
  };
}

const results = {};
for (const [name, changes] of Object.entries({ ...TRACKS, ...SUSPECTS })) {
  const setup = { ...DEFAULTS, ...changes };
  results[name] = await strip(setup);
  console.log(`\n${name}`);
  console.table(results[name].slice(1).map((row) => compare(setup, row)));
}

if (process.argv[2]) {
  const [example] = Object.values(results);
  const law = example.map(({ time }) => ({
    time,
    maxCircularSpeed: Number(compare(EXAMPLE, { ...example[1], time: time || 1e-6 }).law),
  }));
  const size = { width: 380, height: 300 };
  const charts = [
    tidelab.tidalTrackChart(
      Object.fromEntries(Object.keys(TRACKS).map((name) => [name, from(results[name])])),
      {
        ...size,
        title: "Tidal tracks, at each apocentre",
      },
    ),
    tidelab.lineChart(
      { tidelab: from(example), "Errani & Navarro's time law": from(law) },
      {
        ...size,
        title: "Their example",
        points: true,
        legend: "top-right",
        x: { column: "time", title: "Orbits" },
        y: { column: "maxCircularSpeed", title: "Vₘₐₓ / its initial value", scale: "log" },
      },
    ),
  ];
  await tidelab.saveChart(tidelab.chartGrid(charts), process.argv[2]);
}
