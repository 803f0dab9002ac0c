// Friction beside live hosts. Each satellite sinks in a host of particles, with the tree, and in the same host as a
// potential. The Coulomb logarithm was fitted to the first group of cases alone, and the second group checks it.
// The live runs take about 35 s each, and are kept in the system's temporary folder.
//
//   node validation/friction.js [threads]
//
// In the checks, the bound share is within 0.06 of the live run's. In the figure, a satellite of 2·10¹⁰ M☉ has
// apocentres of 75, 56 and 42 kpc, against 72, 53 and 40 in the live host and 68, 46 and 32 with galpy's logarithm. Its
// pericentres come up to 0.25 Gyr late.

import { existsSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { table } from "arquero";
import { formatRows } from "../dist/cli/terminal.js";
import * as t from "../dist/index.js";
import { apocentresOf, sinking } from "../test/support/live-host.js";

const threads = process.argv[2] && Number(process.argv[2]);
const HOSTS = {
  Hernquist: t.hernquist({ mass: 1e12, scaleRadius: 30 }),
  NFW: t.nfw({ mass: 8e11, scaleRadius: 18, truncationRadius: 220 }),
  isothermal: t.doublePowerLaw({
    ...{ mass: 1.2e12, scaleRadius: 4, truncationRadius: 160 },
    ...{ innerSlope: 1, outerSlope: 2, sharpness: 2 },
  }),
};
const cusp = (mass, scaleRadius) =>
  t.hernquist({ mass, scaleRadius, truncationRadius: (20 / 3) * scaleRadius });
const halo = (mass, scaleRadius) => t.nfw({ mass, scaleRadius, truncationRadius: 8 * scaleRadius });
const core = (mass, scaleRadius) => t.plummer({ mass, scaleRadius, truncationRadius: 8 * scaleRadius });

const PICTURED = ["Hernquist", cusp(2e10, 3), 100, 0.6, 4];
/** The host, the satellite, its first apocentre in kpc, its speed there over the circular speed, and the Gyr. */
const GROUPS = {
  fitted: [
    ["Hernquist", cusp(6e9, 1.5), 60, 0.6, 3],
    ["Hernquist", core(1.5e10, 1.2), 80, 0.5, 3],
    ["Hernquist", halo(5e10, 5), 120, 0.5, 4],
    ["NFW", halo(1e10, 2.5), 70, 0.4, 3.5],
    ["NFW", cusp(2.5e10, 3), 80, 0.75, 4],
    ["NFW", halo(8e10, 7), 130, 0.6, 5],
    PICTURED,
    ["NFW", core(8e9, 2), 70, 0.55, 3.5],
    ["isothermal", halo(3e10, 4), 100, 0.35, 3.5],
    ["isothermal", cusp(1.2e10, 2), 55, 0.7, 3],
  ],
  checked: [
    ["isothermal", core(2e10, 2), 90, 0.6, 3],
    ["Hernquist", halo(2e10, 2.5), 90, 0.7, 4],
    ["NFW", cusp(4e10, 4), 120, 0.45, 4.5],
    ["isothermal", cusp(5e9, 1.2), 60, 0.4, 2.5],
  ],
};

const nameOf = ([host, { description, mass }, radius]) =>
  `${description.kind} ${mass.toExponential()} from ${radius} kpc in ${host}`;

function runsOf(row) {
  const [host, satellite, radius, speed, until] = row;
  const runs = sinking(t, {
    ...{ host: HOSTS[host], satellite, radius, speed, particles: { host: 40_000, satellite: 2000 } },
    ...{ until, snapshotEvery: 0.05, softening: 0.4, timeStep: 0.0036, threads },
  });
  const folder = join(tmpdir(), "tidelab-live-hosts"),
    file = join(folder, `${nameOf(row)}.json`);
  mkdirSync(folder, { recursive: true });
  async function live() {
    if (!existsSync(file)) writeFileSync(file, JSON.stringify(await runs.live()));
    return JSON.parse(readFileSync(file, "utf8"));
  }
  return { ...runs, live };
}

const quietly = async (work) =>
  (await t.collectWarnings(work, { codes: ["unresolved", "disrupted"] })).result;
const listed = (values) => values.map((value) => value.toFixed(0)).join(", ");
const rows = [["", "", "Live apocentres, kpc", "Ours", "Worst, %", "Bound at the last: live", "ours"]];
for (const [group, cases] of Object.entries(GROUPS))
  for (const row of cases) {
    const runs = runsOf(row),
      live = await quietly(runs.live),
      ours = await quietly(() => runs.rigid(true));
    // A remnant of under 5% has too few particles to compare.
    const boundAt = (course, apocentre) => course.bound[course.distance.indexOf(apocentre)];
    const wanted = apocentresOf(live).filter((apocentre, k) => k < 3 && boundAt(live, apocentre) > 0.05),
      found = apocentresOf(ours).slice(0, wanted.length);
    const [worst] = wanted.map((value, k) => 100 * (found[k] / value - 1)).sort((a, b) => b * b - a * a);
    const bound = [boundAt(live, wanted.at(-1)), boundAt(ours, found.at(-1))].map((share) =>
      share.toFixed(2),
    );
    rows.push([group, nameOf(row), listed(wanted), listed(found), worst.toFixed(0), ...bound]);
    if (row !== PICTURED) continue;
    const galpy = await quietly(() => runs.rigid({ coulombLogarithm: "galpy" }));
    const courses = { "Live host": live, "Our friction": ours, "galpy's logarithm": galpy };
    for (const [name, course] of Object.entries(courses))
      console.log(
        `${name}: apocentres ${listed(apocentresOf(course))}; ${course.bound.at(-1).toFixed(2)} bound at the end`,
      );
    const tables = Object.fromEntries(Object.entries(courses).map(([name, course]) => [name, table(course)]));
    const axes = {
      x: { column: "time", title: "Time (Gyr)" },
      y: { column: "distance", title: "Distance (kpc)" },
    };
    await t.saveChart(t.lineChart(tables, axes), "out/friction.png");
  }
console.log(formatRows(rows));
