// A halo and stars from the posterior that can be simulated. They need a distribution function, which the Jeans equations
// do not supply, so each draw's anisotropy is replaced by the nearest for which tidelab has one.

import { UnphysicalError } from "../../base/errors.js";
import { dotProduct, sum } from "../../base/numerics/grids.js";
import { positive, roundTo } from "../../base/options.js";
import { collectWarnings, raiseFlag } from "../../base/warnings.js";
import type { Anisotropy } from "../../physics/models/spheres/anisotropy.js";
import { doublePowerLaw } from "../../physics/models/spheres/spheres.js";
import { portionOfTracer, type Tracer } from "../../physics/models/stars/from-density.js";
import { rescaled } from "../fit/predictions/equilibrium-target.js";
import { ownHeadroom, withAmplitude } from "../fit/stars/amplitude.js";
import type { Values } from "../search/unknowns.js";
import type { Draw, Drawn } from "./draws.js";
import { anisotropyAt, type Galaxy, lightShape, populationShare } from "./galaxy.js";
import type { Problem } from "./problem.js";
import type { FitStarsFlag, FitStarsResult } from "./result.js";

const MOST_TRIES = 12;
/** A candidate must fit the stars better than this share of the posterior's draws fail to. */
const TYPICAL = 0.98;
/** The halo ends so many times further out than its scale radius and the members, whichever is larger. */
const TRUNCATION = 10;

interface Candidate {
  readonly values: Values;
  readonly anisotropies: readonly Anisotropy[];
  /** −2 ln L of the stars */
  readonly cost: number;
}

export type Simulated = Pick<FitStarsResult, "model" | "portions"> & { readonly flags: FitStarsFlag[] };

export const noPortions = (why: string): Simulated => ({
  model: undefined,
  portions: undefined,
  flags: [raiseFlag("noPortion", `The result has no model to simulate, since ${why}`)],
});

function costOf({ galaxy, stars }: Problem, values: Values): number {
  const profiles = galaxy.profilesFor(values);
  return profiles ? -2 * stars.weigh(profiles, values) : Infinity;
}

/** Each has the draw's β near the half-mass radius. */
function nearestAnisotropies(galaxy: Galaxy, values: Values, p: number): [Anisotropy, Values][] {
  const size = values["stars.size"],
    beta = Math.min(0.9, anisotropyAt(galaxy.orbits(values, p), size)),
    radius = size * Math.sqrt(1 / beta - 1);
  const changes = (inner: number, outer: number, at: number): Values =>
    Object.fromEntries(
      Object.entries({ innerAnisotropy: inner, outerAnisotropy: outer, anisotropyRadius: at }).map(
        ([key, value]) => [`${galaxy.names[p]}.${key}`, value],
      ),
    );
  const constant: [Anisotropy, Values] = [
    { kind: "constantAnisotropy", beta },
    changes(beta, beta / (2 - beta), size),
  ];
  return beta > 0 ? [constant, [{ kind: "osipkovMerritt", radius }, changes(0, 1, radius)]] : [constant];
}

function candidateFrom(problem: Problem, draw: Draw): Candidate {
  let candidate: Candidate = { values: draw.values, anisotropies: [], cost: NaN };
  for (const p of problem.galaxy.names.keys()) {
    const { values: before, anisotropies } = candidate;
    [candidate] = nearestAnisotropies(problem.galaxy, before, p)
      .map(([anisotropy, changes]) => {
        const values = { ...before, ...changes };
        return { values, anisotropies: [...anisotropies, anisotropy], cost: costOf(problem, values) };
      })
      .sort((a, b) => a.cost - b.cost || 0);
  }
  return candidate;
}

function build(
  { galaxy, settings }: Problem,
  { values, anisotropies }: Candidate,
  range: readonly [number, number],
): Simulated {
  const { scaleRadius, innerSlope, outerSlope, sharpness, pivotMass } = values,
    truncationRadius = roundTo(TRUNCATION * Math.max(scaleRadius, range[1]), 2);
  const shape = doublePowerLaw({
      mass: pivotMass,
      scaleRadius,
      innerSlope,
      outerSlope,
      sharpness,
      truncationRadius,
    }),
    model = rescaled(shape, pivotMass ** 2 / shape.enclosedMass(galaxy.pivotRadius), scaleRadius);
  const size = values["stars.size"],
    light = lightShape(values),
    whole = 1e-6 * model.mass;
  const { masses } = galaxy.grid.densityOf(light, size) as { masses: Float64Array };
  const parts = anisotropies.map((anisotropy, p) => {
    const share = galaxy.names.length > 1 ? populationShare(values, p) : (): number => 1;
    const tracer: Tracer = {
      label: galaxy.names[p],
      anisotropy,
      ranges: { size: { min: size / 5, max: 5 * size, scale: "log", label: "Size (kpc)" } },
      rules: { size: positive("kpc") },
      shape: () => (x) => light(x) * share(x),
    };
    const mass =
      whole *
      dotProduct(
        masses,
        galaxy.grid.radii.map((radius) => share(radius / size)),
      );
    return portionOfTracer(tracer, model, { mass, size }, true);
  });
  // Together the populations must leave P ≤ 1, which they do if their peaks do.
  const headroom = 1 / sum(parts.map((portion) => 1 / (ownHeadroom(portion) as number)));
  const scaled = parts.map((portion) => withAmplitude(portion, whole, headroom, settings.stellarMass)),
    { flag } = scaled[0];
  return {
    model,
    portions: Object.fromEntries(galaxy.names.map((name, p) => [name, scaled[p].portion])),
    flags: flag ? [raiseFlag("stellarMass", flag.message)] : [],
  };
}

export function simulatable(problem: Problem, { few }: Drawn, range: readonly [number, number]): Simulated {
  const costs = Float64Array.from(few, ({ values }) => costOf(problem, values)).sort(),
    limit = costs[Math.floor(TYPICAL * costs.length)];
  // A bend sharper than 2 leaves a core without a distribution function, so such draws come last.
  const sharpness = ({ values }: Candidate): number =>
    Math.max(2, values.sharpness, values["stars.sharpness"]);
  const candidates = few
    .map((draw) => candidateFrom(problem, draw))
    .filter(({ cost }) => cost <= limit)
    .sort((a, b) => sharpness(a) - sharpness(b) || a.cost - b.cost);
  let why = "neither a constant anisotropy nor an Osipkov–Merritt one fits the stars.";
  for (const candidate of candidates.slice(0, MOST_TRIES)) {
    try {
      return collectWarnings(() => build(problem, candidate, range), {
        codes: ["doubtfulUnit", "negativeDistribution"],
      }).result;
    } catch (error) {
      if (!(error instanceof UnphysicalError)) throw error;
      why = `none of the draws that were tried has a distribution function. For the last: ${error.message}`;
    }
  }
  return noPortions(`${why} Its other values hold.`);
}
