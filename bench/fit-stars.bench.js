// The time of a converged fit to single stars. With GRAVSPHERE2 set to a clone of github.com/dadams42/GravSphere2, that
// code's likelihood is timed beside ours. Its nested sampling is not run, but credited with our chains' efficiency.
//
// It gives 20 effective samples a second for 1500 stars, and 2.6 for 15,000. Sculptor's two populations take 70 s.

import { execFileSync } from "node:child_process";
import * as t from "../dist/index.js";
import { stars as plummerLike } from "../test/support/anisotropic-dwarfs.js";
import { centre, halo, observeStars } from "../test/support/star-catalogues.js";
import { printTable, printTargets, pythonWith } from "./support.js";

const dwarf = {
  halo: halo(1, 2e9, 1),
  density: plummerLike(0.1, 0.25),
  anisotropy: t.osipkovMerritt({ radius: 0.5 }),
};

async function timeFit(count) {
  const stars = observeStars(dwarf, 1, { stars: 0.9 * count, foreground: 0.1 * count, field: 3 }),
    start = performance.now();
  const { converged, evaluations, parameters } = await t.fitStars({ stars, centre });
  const seconds = converged ? (performance.now() - start) / 1000 : Infinity,
    effective = Math.min(...parameters.array("effectiveSamples").filter(Number.isFinite));
  return { seconds, rate: evaluations / seconds, effective: effective / seconds };
}

// Its script names one example, so the cusped Gaia Challenge mock, without its proper motions, goes in under that name.
const THEIRS = `
import sys, time, numpy as np
import initialise_PlumCuspOm as example
example.propermotion = False
sys.modules["initialise_Fornax"] = example
import gravsphere2 as code
random, times = np.random.default_rng(1), []
while len(times) < 200:
    point, start = code.ptform(random.random(code.ndims)), time.perf_counter()
    if np.isfinite(code.lnprob(point)): times.append(time.perf_counter() - start)
print(1 / np.median(times))`;

const [usual, large] = [await timeFit(1500), await timeFit(15_000)],
  rows = [
    ["tidelab, 1500 stars", usual.rate, usual.effective],
    ["tidelab, 15,000 stars", large.rate, large.effective],
  ];
if (process.env.GRAVSPHERE2) {
  const python = pythonWith(["numpy==1.26.4", "scipy==1.15.1"]),
    rate = Number(execFileSync(python, ["-B", "-c", THEIRS], { cwd: process.env.GRAVSPHERE2 }));
  rows.push(["GravSphere2, 1000 stars", rate, (rate * usual.effective) / usual.rate]);
}
printTable([["", "Likelihoods a second", "Effective samples a second"], ...rows]);
printTargets([
  ["1500 stars: converged posterior (s)", usual.seconds, "≤", 60],
  ["Ten times the stars, over that", large.seconds / usual.seconds, "≤", 10],
]);
