// Does fitStream recover the host and the LMC within its errors? Each mock is a free run of a dwarf on an orbit like
// that of Sagittarius, in a host that is drawn at random, of which 600 stars are observed. The fit starts from the default host.
//
//   node validation/stream-mocks.js [FIRST [LAST [expansion|tree]]]
//
// In mocks 1 to 6, the host's mass is within 1σ in four and 2σ in five, and the LMC's is within 1σ in three and 2σ in
// all. The errors are about 0.03 in hostMass and axisRatio, and 10% in lmcMass. All 36 values miss by 1.15σ rms.

import * as t from "../dist/index.js";
import { mockDwarfStream } from "../test/support/mock-streams.js";

const [first = 1, last = 6, gravity = "expansion"] = process.argv.slice(2);
const pulls = {};

for (let seed = Number(first); seed <= Number(last); seed++) {
  const { truth, options } = await mockDwarfStream(seed, {
    gravity,
    particles: gravity === "tree" ? 20_000 : 40_000,
  });
  const start = process.cpuUsage();
  const { result } = await t.collectWarnings(() => t.fitStream({ ...options, threads: 1 }));
  const { user, system } = process.cpuUsage(start);
  console.log(
    `Mock ${seed}: ${result.runs} runs, ${Math.round((user + system) / 1e6)} s of processor time`,
    result.flags.map(({ code }) => code),
  );
  console.log(
    "  χ²:",
    result.misfit
      .objects()
      .map(({ quantity, chiSquared, bins }) => `${quantity} ${chiSquared.toFixed(0)}/${bins}`)
      .join(", "),
  );
  for (const { name, best, error, low, high, shotNoise } of result.parameters.objects()) {
    const pull = (best - truth[name]) / (best > truth[name] ? best - low : high - best);
    (pulls[name] ??= []).push(pull);
    console.log(
      `  ${name}: true ${truth[name].toPrecision(3)}, found ${best.toPrecision(3)} ± ${error.toPrecision(2)} (shot noise ${shotNoise.toPrecision(2)}), ${pull.toFixed(1)}σ`,
    );
  }
}

console.table(
  Object.entries(pulls).map(([name, own]) => ({
    name,
    "within 1σ": own.filter((pull) => Math.abs(pull) < 1).length,
    "within 2σ": own.filter((pull) => Math.abs(pull) < 2).length,
    mean: (own.reduce((a, b) => a + b) / own.length).toFixed(2),
    rms: (Math.hypot(...own) / Math.sqrt(own.length)).toFixed(2),
  })),
);
