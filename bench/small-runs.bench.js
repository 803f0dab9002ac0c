// What a run costs before it has any particles: 100 of them beside 100,000, in a host with the LMC, once workers are warm.
//
// The small run costs 2.2% of the large one.

import { collectWarnings } from "../dist/base/warnings.js";
import { hernquist, milkyWayWithLmc, Satellite } from "../dist/index.js";
import { median, printTable, printTargets, timings } from "./support.js";

const host = milkyWayWithLmc(),
  model = hernquist({ mass: 4.5e7, scaleRadius: 0.9 });

let runs = 0;
/** Each run has an orbit and a seed of its own, as in a survey, so only the host and the workers are reused. */
function run(particles, until, settings) {
  const start = { position: [60, 20, 80], velocity: [-40, 120, 30 + 0.01 * ++runs], lookbackTime: until };
  return new Satellite({ model, host, ...start, particles, seed: runs }).evolve({ ...settings, until });
}

/** The median milliseconds of a run. The first few small runs warm up the code. */
async function smallRun(until, settings) {
  // So few particles may dissolve, which draws a warning.
  const times = await timings(25, () => collectWarnings(() => run(100, until, settings)));
  return median(times.slice(10));
}

const rows = [["", "100,000 particles (ms)", "100, same settings (ms)", "%", "100, defaults (ms)", "%"]];
for (const [gravity, until] of Object.entries({ expansion: 5, tree: 1 })) {
  const byDefault = await smallRun(until, { gravity });
  let settings;
  const [large] = await timings(1, async () => ({ settings } = await run(1e5, until, { gravity })));
  const same = await smallRun(until, settings);
  rows.push([
    `${gravity}, ${until} Gyr`,
    large,
    same,
    (100 * same) / large,
    byDefault,
    (100 * byDefault) / large,
  ]);
}
printTable(rows);
printTargets([["The expansion: 100 particles, in % of 100,000 with the same settings", rows[1][3], "≤", 3]]);
