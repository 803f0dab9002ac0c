// The method itself: stars painted on a one-component run, against stars that have particles of their own.
// node validation/standard-method.js [seeds] [quick or full]
//
// The tails' dispersions are larger than the reference experiment's, because four wide rings take in the velocity
// gradient along each tail.

import { pathToFileURL } from "node:url";
import { mean } from "../bench/support.js";
import { compactStars, referenceExperiment, Satellite, standardModel } from "../dist/index.js";

const TIMES = [3, 6, 9, 12];
export const QUANTITIES = [
  ...TIMES.map((time) => `Mass history at ${time} Gyr`),
  "σ_tail, leading",
  "σ_tail, trailing",
];

/** [value, shot noise] of each quantity, for model C on the reference orbit. All particles of a run weigh the same. */
export async function measure(method, seed, size = "quick") {
  const { satellite: options, evolve } = referenceExperiment(size, seed);
  const isStandard = method === "standard";
  const model = isStandard
    ? standardModel({ model: options.model, populations: { stars: compactStars } })
    : options.model;
  const satellite = await new Satellite({ ...options, model }).evolve({ ...evolve, snapshotEvery: 3 });
  const stars = satellite.component(isStandard ? model.portions.stars : compactStars);
  const history = stars.massHistory({ radius: 3 }).objects().slice(1);
  // Wide rings: a dispersion from the few stars of a narrow one is biased low.
  const { leading, trailing } = stars.tails({ time: 12, slope: -1.8, bins: size === "quick" ? 4 : 24 });
  return [
    ...history.map(({ fraction, fractionError }) => [fraction, fractionError]),
    ...[leading, trailing].map(({ dispersion, dispersionError }) => [dispersion, dispersionError]),
  ];
}

/** The mean over runs, and its error: from their scatter, or from the shot noise if that is more. */
function combine(runs, k) {
  const value = mean(runs.map((run) => run[k][0]));
  const scatter = mean(runs.map((run) => (run[k][0] - value) ** 2)) / Math.max(1, runs.length - 1);
  return [value, Math.sqrt(Math.max(scatter, mean(runs.map((run) => run[k][1] ** 2)) / runs.length))];
}

if (import.meta.url === pathToFileURL(process.argv[1]).href) {
  const [seeds = 4, size = "quick"] = process.argv.slice(2);
  const runs = { effective: [], standard: [] };
  for (let seed = 1; seed <= seeds; seed++) {
    runs.effective.push(await measure("effective", seed, size));
    runs.standard.push(await measure("standard", seed, size));
  }
  console.log(
    `${seeds} ${size} runs of each\n\n| | Effective | Standard | Difference / noise |\n|---|---|---|---|`,
  );
  for (const [k, name] of QUANTITIES.entries()) {
    const [effective, standard] = [runs.effective, runs.standard].map((all) => combine(all, k));
    const score = (effective[0] - standard[0]) / Math.hypot(effective[1], standard[1]);
    const shown = (pair) => pair.map((value) => value.toFixed(3)).join(" ± ");
    console.log(`| ${name} | ${shown(effective)} | ${shown(standard)} | ${score.toFixed(1)} |`);
    if (!(Math.abs(score) <= 3)) process.exitCode = 1;
  }
}
