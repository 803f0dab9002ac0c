// The reasons to doubt a fit.

import { extent, logGrid, sum } from "../../base/numerics/grids.js";
import { brief } from "../../base/options.js";
import { type Flag, raiseFlag, warn } from "../../base/warnings.js";
import { inEquilibrium } from "../../measure/equilibrium/equilibrium.js";
import type { SphericalModel } from "../../physics/models/spheres/spherical-model.js";
import type { Portion } from "../../physics/portions/portion.js";
import { FEWEST_EFFECTIVE, hasConverged, LARGEST_R_HAT } from "../search/convergence.js";
import type { Posterior } from "../search/sampler.js";
import { type Pause, settle } from "../search/search.js";
import { boundReached, type Unknown } from "../search/unknowns.js";
import type { FitFlag } from "./fit-flag.js";
import { type Match, sumOfTerms } from "./likelihood/likelihood.js";
import { likelyEdges, ringNodes } from "./likelihood/ring-average.js";
import { profileTerms, radiusRange } from "./likelihood/terms.js";
import { massWithin } from "./mass-profile.js";
import { effectiveParticlesIn, ringProfiles } from "./predictions/snapshot-target.js";
import type { Problem } from "./problem.js";
import { TracerStars } from "./stars/tracer-stars.js";

const FEWEST_PARTICLES = 500;
const NODE_TOLERANCE = 0.02;
/** A change of the model by this χ² can move a parameter by its error, and a smaller one cannot. */
const TELLING_CHANGE = 1;
/** From twice the error on, the flag is a warning too. */
const GRAVE_CHANGE = 4;

export function statisticalFlags(problem: Problem, best: Match, posterior: Posterior | undefined): FitFlag[] {
  const {
    terms,
    likelihood: { free },
  } = problem;
  const flags: FitFlag[] = [];
  for (const unknown of free) {
    const { name, min, max } = unknown,
      side = boundReached(unknown, best.values[name]);
    if (!side) continue;
    const message = `${name}, of the ${problem.ownerOf(name)}, lies on its ${side} bound, ${brief(side === "lower" ? min : max)}, so the data give only a limit on it. Fix it, or widen its bounds if it can lie beyond.`;
    flags.push({ ...raiseFlag("onBound", message), parameter: name });
  }
  return [
    ...flags,
    ...convergenceFlags(free, posterior),
    ...terms.flatMap(({ name, points }, k) => poorFitFlags(name, best.chiSquared[k], points)),
  ];
}

export function convergenceFlags(
  free: readonly Unknown[],
  posterior: Posterior | undefined,
): Flag<"notConverged">[] {
  const slow = free
    .filter((_, i) => posterior && !hasConverged(posterior.convergence[i]))
    .map(({ name }) => name);
  const message =
    `The chains have not converged in ${slow.join(", ")}: that takes R̂ ≤ ${LARGEST_R_HAT} and ${FEWEST_EFFECTIVE} effective samples. ` +
    "Do not trust the intervals. Raise maxSteps (--max-steps in a command), or fix a parameter that the data cannot tell.";
  return slow.length > 0 ? [raiseFlag("notConverged", message)] : [];
}

export function poorFitFlags(name: string, chiSquared: number, points: number): Flag<"poorFit">[] {
  // (χ²/n)^⅓ is nearly normal, with mean 1 − 2/(9n) and variance 2/(9n) (Wilson & Hilferty 1931). 3.09σ leaves 0.1%.
  const variance = 2 / (9 * points);
  if (!(Math.cbrt(chiSquared / points) > 1 - variance + 3.09 * Math.sqrt(variance))) return [];
  const message = `The ${name} has χ² = ${brief(chiSquared)} for ${points} points: its errors are too small, or the model does not suit it. The intervals are then too narrow.`;
  return [raiseFlag("poorFit", message)];
}

/** For a profile without edges: would it matter if its rows were means over rings that join up? */
export function ringFlags({ terms }: Problem, { profiles, values }: Match): FitFlag[] {
  return profileTerms(terms).flatMap((term): FitFlag[] => {
    const { name, radius, error } = term;
    if (term.innerRadius) return [];
    const { model, noise } = term.observe(profiles, values),
      mean = term.observe(profiles, values, ringNodes(radius, ...likelyEdges(radius))).model;
    const changes = mean.map((value, i) => Math.abs(value - model[i]));
    const scores = changes.map((change, i) => change / Math.hypot(error[i], noise[i]));
    const chiSquared = sum(scores.map((score) => score * score));
    if (!(chiSquared > TELLING_CHANGE)) return [];
    const worst = scores.indexOf(extent(scores)[1]),
      percent = (100 * changes[worst]) / mean[worst];
    const message =
      `The ${name} has no ring edges, so each row is compared with the model at one radius. If the rows are means over rings that join up, ` +
      `the model is off by about ${brief(percent, 2)}% at ${brief(radius[worst], 2)} kpc, or ${brief(scores[worst], 2)} times the error, and the fit is biased. ` +
      "Add the columns innerRadius and outerRadius; for values at single radii, make both equal to the radius.";
    if (chiSquared > GRAVE_CHANGE) warn("wideRings", `fit: ${message}`);
    return [raiseFlag("wideRings", message)];
  });
}

/** Holds the quick profiles of the likelihood against the exact ones of the fitted portion. */
export function numericalFlags(
  { terms, snapshot, stars }: Problem,
  best: Match,
  portion: Portion,
  model: SphericalModel | undefined,
): FitFlag[] {
  const flags: FitFlag[] = [];
  const radii = logGrid(...radiusRange(terms), 24),
    logRadii = radii.map(Math.log);
  let exact: Float64Array | undefined;
  if (snapshot) {
    const stars = snapshot.satellite.component(portion);
    const finding = stars.trust.finding(snapshot.time);
    if (finding) flags.push(raiseFlag("unresolved", `${finding.cause} ${finding.cure()}`));
    const sums = stars.sums(snapshot.rings.measurement, snapshot.time);
    exact = ringProfiles(snapshot.rings, sums)?.density(logRadii).values;
    const count = effectiveParticlesIn(sums);
    if (count < FEWEST_PARTICLES) {
      const message = `The fitted stars have only ${Math.round(count)} effective particles within the observed radii, so the run's shot noise rules the fit. It takes ${FEWEST_PARTICLES}: simulate more particles.`;
      flags.push(raiseFlag("fewParticles", message));
    }
  } else if (stars instanceof TracerStars) {
    exact = stars.finerProfiles(best.values, best.values.scaleRadius)?.density(logRadii).values;
  } else if (model) {
    const component = inEquilibrium(model, portion);
    exact = (component.projectedAt(radii).column("surfaceDensity") as Float64Array).map(
      (value) => value / component.mass,
    );
  }
  const quick = best.profiles.density(logRadii).values,
    floor = 1e-3 * extent(quick)[1];
  const miss = extent(exact?.map((value, i) => Math.abs(quick[i] - value) / (value + floor)) ?? [])[1];
  if (miss > NODE_TOLERANCE) {
    const message = `The fitted portion is too sharp for the fit's nodes: its surface density is off by up to ${brief(100 * miss, 2)}%. Smooth its edge, or bound what sharpens it.`;
    flags.push(raiseFlag("sharpPortion", message));
  }
  return flags;
}

/** Says so if the need for a distribution function holds the best fit back, and where the fit would go without it. */
export async function distributionFlags(
  { likelihood, terms, stars, sphere }: Problem,
  best: Match,
  pause: () => ReturnType<Pause>,
): Promise<FitFlag[]> {
  if (!(best.profiles.penalty && stars instanceof TracerStars && sphere)) return [];
  const jeansAlone = sumOfTerms(terms, likelihood.unknowns, (values) =>
    stars.jeansProfiles(values, values.scaleRadius),
  );
  const past = await settle(jeansAlone, jeansAlone.evaluate(best.point) as Match, pause, 60);
  const parameter = likelihood.free.find(({ name }) => name.startsWith("anisotropy"))?.name;
  const gain = sum(best.chiSquared) - sum(past.chiSquared);
  const radius = stars.halfMassRadius(best.values);
  const ratio = massWithin(sphere, past.values, radius) / massWithin(sphere, best.values, radius);
  const message =
    "The best fit lies where the stars' distribution function turns negative, which limits it as a bound does. " +
    `The Jeans equation alone would lower χ² by ${gain.toFixed(1)}${parameter ? `, with ${parameter} = ${brief(past.values[parameter], 2)}` : ""} ` +
    `and ${ratio.toFixed(2)} times the mass within ${brief(radius, 2)} kpc. If that matters, try a steeper centre for the stars, or another kind of anisotropy.`;
  return [{ ...raiseFlag("negativeDistribution", message), parameter }];
}
