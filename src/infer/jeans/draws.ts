// From the chains to what each draw implies, and to what the draws say of each star.

import { median } from "simple-statistics";
import { column, cumulative, dotProduct, sum } from "../../base/numerics/grids.js";
import { Spline } from "../../base/numerics/spline.js";
import { mapValues } from "../../base/records.js";
import { cellIntegrals } from "../fit/predictions/jeans.js";
import type { Profiles } from "../fit/predictions/profiles.js";
import { drawsFrom, evenPicks } from "../fit/tabulate.js";
import type { Posterior, Sample } from "../search/sampler.js";
import type { Pause } from "../search/search.js";
import type { Values } from "../search/unknowns.js";
import { type Galaxy, type GalaxyProfiles, haloSlope } from "./galaxy.js";
import type { Problem } from "./problem.js";
import { meanMetallicity } from "./stars-term.js";

/** So many draws serve for the probabilities and the curves, which need a pass over the stars. */
const FEW_DRAWS = 200;
const LIGHT_STEP = 0.1;
/** ln(R / size) */
const LIGHT_GRID = column(110, (i) => -5 + i * LIGHT_STEP);

export interface Draw extends Sample {
  readonly chain: number;
  readonly derived: Values;
}

export interface Drawn {
  readonly draws: readonly Draw[];
  readonly few: readonly Draw[];
  /** Each star's probability of being a member, and of being in each population. */
  readonly membership: Float64Array;
  readonly byPopulation: readonly Float64Array[];
}

/** On the sky, in kpc. */
function halfLightRadius(profiles: Pick<Profiles, "density">, size: number): number {
  const logRadii = LIGHT_GRID.map((s) => s + Math.log(size)),
    rings = profiles
      .density(logRadii)
      .values.map((surface, i) => 2 * Math.PI * Math.exp(2 * logRadii[i]) * surface * LIGHT_STEP);
  const cells = cellIntegrals(rings),
    within = cumulative(cells),
    half = sum(cells) / 2,
    cell = within.findIndex((share) => share >= half);
  return Math.exp(logRadii[cell + 1] - (LIGHT_STEP * (within[cell] - half)) / cells[cell]);
}

/** In M☉, against the radius in kpc. */
export function massWithin(galaxy: Galaxy, values: Values): (radius: number) => number {
  const { grid } = galaxy,
    logMasses = galaxy.halo(values).masses.map(Math.log),
    spline = new Spline(grid.logRadii, logMasses);
  return (radius) => Math.exp(spline.at(Math.log(radius)));
}

function probabilities({ galaxy, stars }: Problem, few: readonly Sample[]): Float64Array[] {
  const totals = galaxy.names.map(() => new Float64Array(stars.points));
  for (const { values } of few) {
    stars.weigh(galaxy.profilesFor(values) as GalaxyProfiles, values);
    for (let i = 0; i < stars.points; i++) {
      let whole = 0;
      for (const densities of stars.densities) whole += densities[i];
      for (let p = 0; p < totals.length; p++) totals[p][i] += stars.densities[p][i] / (whole * few.length);
    }
  }
  return totals;
}

/** `members` has the members with velocities in each ring, since a dispersion is quoted for those. */
function derive({ galaxy, stars }: Problem, values: Values, members: Float64Array): Values {
  const profiles = galaxy.profilesFor(values) as GalaxyProfiles,
    radius = halfLightRadius(profiles, galaxy.size);
  const light = profiles.density(stars.logRadii).values,
    counts = profiles.populations.map((own) =>
      own.density(stars.logRadii).values.map((part, ring) => (members[ring] * part) / light[ring] || 0),
    );
  const squares = profiles.populations.map((own, p) =>
    dotProduct(counts[p], own.moments("lineOfSight", stars.logRadii).variance),
  );
  const derived: Values = {
    dispersion: Math.sqrt(sum(squares) / sum(counts.map(sum))),
    halfLightRadius: radius,
    massWithinHalfLightRadius: massWithin(galaxy, values)(radius),
    slopeAtHalfLightRadius: haloSlope(values, radius),
  };
  for (const [p, name] of galaxy.names.length > 1 ? galaxy.names.entries() : []) {
    derived[`${name}.dispersion`] = Math.sqrt(squares[p] / sum(counts[p]));
    derived[`${name}.halfLightRadius`] = halfLightRadius(profiles.populations[p], galaxy.size);
    derived[`${name}.share`] = sum(counts[p]) / sum(counts.map(sum));
    derived[`${name}.metallicity`] = meanMetallicity(values, p);
  }
  return derived;
}

export async function describeDraws(problem: Problem, posterior: Posterior, pause: Pause): Promise<Drawn> {
  const { stars, settings } = problem,
    samples = drawsFrom(posterior, settings.samples),
    byPopulation = probabilities(problem, evenPicks(samples, FEW_DRAWS));
  const { values: velocities } = stars.data.motions[0];
  const membership = column(stars.points, (i) => Math.min(1, sum(byPopulation.map((chances) => chances[i])))),
    measured = membership.map((chance, i) => (Number.isNaN(velocities[i]) ? 0 : chance));
  const counts = stars.logRadii.map((_, ring) =>
    sum(measured.subarray(stars.starts[ring], stars.starts[ring + 1])),
  );
  const draws: Draw[] = [];
  for (const sample of samples) {
    draws.push({ ...sample, derived: derive(problem, sample.values, counts) });
    await pause(draws.length / samples.length, () => "tabulating the posterior");
  }
  return { draws, few: evenPicks(draws, FEW_DRAWS), membership, byPopulation };
}

/** The median of each parameter, fitted or derived. */
export const medians = (draws: readonly Draw[]): Values =>
  mapValues({ ...draws[0].values, ...draws[0].derived }, (_, name) =>
    median(draws.map(({ values, derived }) => values[name] ?? derived[name])),
  );
