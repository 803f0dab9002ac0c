import { tableFromRows } from "../../base/column-facts.js";
import { runJob } from "../../base/progress.js";
import { strict } from "../../base/strict-calls.js";
import { raiseFlag, warn } from "../../base/warnings.js";
import type { Model } from "../../physics/models/model.js";
import { endSlopes } from "../../physics/models/spheres/density-table.js";
import type { SphericalModel } from "../../physics/models/spheres/spherical-model.js";
import { hasConverged } from "../search/convergence.js";
import { explore, type Explored, pacer, stage } from "../search/explore.js";
import type { Pause } from "../search/search.js";
import { comparisonAt } from "./compare.js";
import type { FitFlag } from "./fit-flag.js";
import { distributionFlags, numericalFlags, ringFlags, statisticalFlags } from "./flags.js";
import { haloShapeFlags } from "./halo-shape.js";
import type { Matched } from "./likelihood/likelihood.js";
import { massProfiler } from "./mass-profile.js";
import { checkFitOptions, type FitOptions } from "./options.js";
import { rescaled } from "./predictions/equilibrium-target.js";
import { speedFactor } from "./predictions/profiles.js";
import { DERIVED_LABELS, Problem } from "./problem.js";
import { type FitResult, summarise } from "./result.js";
import { derivedFrom, parameterRows, tabulateSamples } from "./tabulate.js";

/** These make the result other than what was asked for; the other flags are facts about the data. */
const WARNED: readonly FitFlag["kind"][] = [
  "notConverged",
  "fewParticles",
  "unresolved",
  "sharpPortion",
  "stellarMass",
  "noPortion",
];

function describeSphere({ description, profile }: SphericalModel): string {
  const slope = Math.round(-100 * endSlopes(profile.logDensity.y).inner) / 100;
  const centre = slope > 0 ? `a cusp of slope ${slope}` : "a core";
  return `Total mass: the model "${description.kind}" in equilibrium, whose shape is assumed: it has ${centre}.`;
}

async function describeFit(
  problem: Problem,
  { best, posterior }: Explored<Matched>,
  pause: Pause,
): Promise<FitResult> {
  const { likelihood, terms, stars, sphere, snapshot, settings } = problem;
  const derived = derivedFrom(problem, best.values),
    values = { ...best.values, ...derived };
  const { samples, band } = await tabulateSamples(problem, posterior, Object.keys(derived), pause);
  const fitted =
    sphere && (problem.isTied ? sphere : rescaled(sphere, best.values.mass, best.values.scaleRadius));
  const mass = best.profiles.mass * speedFactor(best.profiles, best.values) ** 2;
  const { portion, stellarMass, flag } = stars.scaled(best.values, fitted, mass, settings.stellarMass);
  const flags = [
    ...statisticalFlags(problem, best, posterior),
    ...ringFlags(problem, best),
    ...numericalFlags(problem, best, portion, fitted),
    ...(await distributionFlags(problem, best, () => pause(1, () => "checking the best"))),
    ...(await haloShapeFlags(problem, best, samples, () => pause(1, () => "trying a core"))),
  ];
  if (flag) flags.push(flag);
  if (sphere && !settings.model && !problem.weighedSphere && !("mass" in settings.fixed)) {
    const message =
      "Only dispersions can tell the mass, so the model's is arbitrary, and so are its velocities. Give dispersion, or fix the mass.";
    flags.push({ ...raiseFlag("massNotFitted", message), parameter: "mass" });
  }
  const comparison = comparisonAt(terms, best);
  const result = {
    ...comparison,
    portion,
    model: (fitted ?? snapshot?.satellite.model) as Model,
    best: values,
    stellarMass,
    degreesOfFreedom: comparison.points.total - likelihood.free.length,
    parameters: tableFromRows(parameterRows(likelihood, values, samples, posterior)),
    posterior: samples,
    massProfile: strict("massProfile", massProfiler(problem, best.values, samples)),
    assumptions: [...(sphere ? [describeSphere(sphere)] : []), stars.describe(best.values, best.profiles)],
    curves: comparison.curves.assign(band),
    converged: posterior?.convergence.every(hasConverged) ?? false,
    flags,
    evaluations: likelihood.evaluations,
    labels: {
      ...DERIVED_LABELS,
      ...Object.fromEntries(likelihood.free.map(({ name, label }) => [name, label])),
    },
  };
  return { ...result, summary: summarise(result, (name) => problem.ownerOf(name)) };
}

/**
 * Fits a portion, or stars of their own anisotropy, to observed profiles, in a model in equilibrium or in a snapshot of a run.
 * @remarks
 * See docs/fitting.md for a guide. Besides the portion's own parameters, these are fitted:
 *
 * | Parameter | Default bounds | The prior is flat in |
 * | --- | --- | --- |
 * | `mass`, `scaleRadius` | 10⁶ to 10¹¹ M☉, and 0.05 to 10 kpc | The logarithm |
 * | `normalisation`, such as the number of stars | 10⁻³ to 10⁶ times the largest πR²Σ | The logarithm |
 * | `background`, per kpc² | 0 to the largest observed density | The value |
 * | `anisotropy`, a constant β | −3 to 0.9 | The value |
 * | `anisotropyRadius` | ⅓ of the smallest observed radius to 10 times the largest | Its inverse |
 * | The stars' `size` | ⅓ of the smallest observed radius to 3 times the largest | The logarithm |
 * | The stars' `innerSlope` | 0 to 2 | The value |
 * | The stars' `outerSlope`, `sharpness` | 4 to 20, and 0.5 to 4 | The logarithm |
 *
 * The last five rows need the option `anisotropy`. The prior of `anisotropyRadius` keeps the many large radii, which
 * all mean isotropy, from dominating. Values are refused if the distribution function would be negative for over 0.1%
 * of the stars. The background does not dilute the dispersions.
 *
 * If a profile has `innerRadius` and `outerRadius`, the model is averaged over each ring: the density by area, and σ²
 * by light. For values at single radii, set both edges to the radius.
 *
 * In equilibrium, the portion may read only the energy, or `osipkovMerrittEnergy` in such a sphere. Both profiles are
 * then linear in P, and come from matrices at about 550 energies. In a snapshot, the response gives sums in rings of at
 * least 40 particles, and a spline carries them to the observed radii. A ring's shot noise is an error that all its
 * points share, and the likelihood keeps the determinant, so that a noisier model gains nothing. The first third of
 * each chain is discarded.
 * @example
 * const density = table({
 *   radius: [0.1, 0.2, 0.4, 0.8, 1.6],
 *   density: [98, 62, 27, 7, 1],
 *   error: [9, 6, 3, 1, 0.2],
 * });
 * const result = await fit({ density, model, fixed: { beta: 1, background: 0 }, starts: 2, samples: 0 });
 * console.log(result.summary);
 */
export async function fit(options: FitOptions): Promise<FitResult> {
  return solve(new Problem(checkFitOptions(options)));
}

export async function solve(problem: Problem): Promise<FitResult> {
  const { likelihood, settings } = problem;
  const result = await runJob("Fitting", settings, async (signal, report) => {
    const pause = pacer(signal, report);
    const explored = await explore(likelihood, settings, stage(pause, 0, 0.95));
    if (!explored) throw new RangeError(`fit: ${problem.failure}`);
    const finished = await describeFit(problem, explored, stage(pause, 0.95, 1));
    report({ fraction: 1, detail: `χ² = ${finished.chiSquared.total.toFixed(1)}` });
    return finished;
  });
  for (const { kind, message } of result.flags) if (WARNED.includes(kind)) warn(kind, `fit: ${message}`);
  return result;
}
