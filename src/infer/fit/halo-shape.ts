// A fit's errors take the halo's shape as known. Nobody chose the default cusp, so a core is tried against it.

import type { ColumnTable } from "arquero";
import { sampleBand } from "../../base/numerics/quantiles.js";
import { seededRandom } from "../../base/numerics/random.js";
import { brief } from "../../base/options.js";
import { raiseFlag } from "../../base/warnings.js";
import { doublePowerLaw } from "../../physics/models/spheres/spheres.js";
import type { SphericalModel } from "../../physics/models/spheres/spherical-model.js";
import { type Pause, search } from "../search/search.js";
import type { FitFlag } from "./fit-flag.js";
import type { Match } from "./likelihood/likelihood.js";
import { Problem } from "./problem.js";
import { derivedFrom } from "./tabulate.js";

/** A halo whose χ² is higher by more than this is disfavoured at 2σ. */
const AS_GOOD = 4;
/** Stands in for the interval of a fit that was not sampled. */
const TELLING_SHARE = 0.1;
const FREE = ["mass", "scaleRadius"];

let core: SphericalModel | undefined;

export async function haloShapeFlags(
  problem: Problem,
  best: Match,
  samples: ColumnTable,
  pause: Pause,
): Promise<FitFlag[]> {
  const { settings, likelihood } = problem;
  const isFree = FREE.every((name) => likelihood.free.some((unknown) => unknown.name === name));
  if (!settings.anisotropy || settings.model || settings.portion || !isFree) return [];
  core ??= doublePowerLaw({ mass: 1e9, scaleRadius: 1, innerSlope: 0, outerSlope: 4 });
  const cored = new Problem({ ...settings, model: core, free: FREE }, problem.terms);
  const other = (await search(cored.likelihood, settings.starts, seededRandom(settings.seed), pause)).at(0);
  if (!other || other.cost > best.cost + AS_GOOD) return [];

  const own = derivedFrom(problem, best.values).massWithinHalfMassRadius,
    mass = derivedFrom(cored, other.values).massWithinHalfMassRadius;
  const interval = sampleBand(samples.column("massWithinHalfMassRadius") as Float64Array | undefined);
  const low = interval.low || (1 - TELLING_SHARE) * own,
    high = interval.high || (1 + TELLING_SHARE) * own;
  if (mass >= low && mass <= high) return [];
  const change = other.cost - best.cost;
  const message =
    `The default halo has a cusp, but one with a core fits ${change < -AS_GOOD ? "better" : "as well"} (χ² is ${change < 0 ? "lower" : "higher"} by ${Math.abs(change).toFixed(1)}), ` +
    `and has ${brief(mass, 3)} M☉ within the half-mass radius in place of ${brief(own, 3)}. The interval does not allow for that. ` +
    "Fit a core as well, and quote both: give a doublePowerLaw of innerSlope 0 as the model, and free it (--halo-slope 0 in a command).";
  return [raiseFlag("haloShape", message)];
}
