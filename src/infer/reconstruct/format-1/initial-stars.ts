// The posterior of a run's initial stars: Sérsic profiles, on a grid of sizes that is refined where they fit.

import { platform } from "#platform";
import { UnphysicalError } from "../../../base/errors.js";
import { linearGrid } from "../../../base/numerics/grids.js";
import { portionFromDensity } from "../../../physics/models/stars/from-density.js";
import type { Component } from "../../../simulate/satellite/component.js";
import type { Satellite } from "../../../simulate/satellite/satellite.js";
import { goodnessOfFit, type GoodnessOfFit, type Observed } from "./goodness-of-fit.js";

/** The prior of Sérsic's n is log-normal, about that of the Milky Way's dwarfs today (Muñoz et al. 2018). */
export const USUAL_INDEX: number = 0.85;
const INDEX_SCATTER = 0.35;
/** In scatters. Only a density profile can favour the last two. */
const INDEX_STEPS = [-1.5, -0.75, 0, 0.75, 1.5, 2.25, 3];

export const indicesFor = ({ density }: Observed): number[] =>
  INDEX_STEPS.slice(0, density ? undefined : -2).map((deviate) =>
    Number((USUAL_INDEX * Math.exp(deviate * INDEX_SCATTER)).toFixed(2)),
  );

/** The prior of the initial half-light radius is flat in its logarithm, between these multiples of today's. */
export const SIZES: readonly [number, number] = [0.25, 3];
const FIRST_SIZES = 6;
const REFINEMENTS = 9;
/** M☉. The shape does not depend on the mass, and so little always fits in the halo. */
export const TRIAL_MASS: number = 1;

export interface Candidate extends GoodnessOfFit {
  /** The initial half-light radius, in kpc. */
  readonly size: number;
  readonly index: number;
  /** Of `TRIAL_MASS`. */
  readonly stars: Component;
  /** The share of the prior for which it stands. */
  readonly prior: number;
  /** The prior's density there, up to a factor. */
  readonly density: number;
}

type Tried = Omit<Candidate, "prior" | "density">;

function tryStars(satellite: Satellite, observed: Observed, size: number, index: number): Tried | undefined {
  const { model, times } = satellite;
  try {
    const portion = portionFromDensity({ model, profile: "sersic", mass: TRIAL_MASS, size, index });
    const stars = satellite.response().component(portion);
    const goodness = goodnessOfFit(stars, observed, times[times.length - 1]);
    return goodness && { ...goodness, size, index, stars };
  } catch (error) {
    // Such stars have no equilibrium in this halo.
    if (error instanceof UnphysicalError) return undefined;
    throw error;
  }
}

/** Where the data scatter more than their errors, or the model does not suit them, χ² is divided by this. */
export const excessScatter = ({ chiSquared, points }: GoodnessOfFit): number =>
  Math.max(1, chiSquared / points);

export const bestFitting = <T extends GoodnessOfFit>(list: readonly T[]): T | undefined =>
  list.toSorted((a, b) => a.chiSquared - b.chiSquared)[0];

function alongSizes(satellite: Satellite, observed: Observed, index: number): Candidate[] {
  const at = (logSize: number): { logSize: number; tried: Tried | undefined } => ({
    logSize,
    tried: tryStars(satellite, observed, observed.dwarf.halfLightRadius * Math.exp(logSize), index),
  });
  const [first, last] = SIZES.map(Math.log);
  const grid = Array.from(linearGrid(first, last, FIRST_SIZES), at);
  for (let round = 0; round < REFINEMENTS; round++) {
    const best = bestFitting(grid.flatMap(({ tried }) => tried ?? []));
    if (!best) return [];
    // The interval that may hold the most of the posterior is halved.
    const holds = grid.slice(1).map((end, i) => {
      const least = Math.min(...[grid[i], end].map(({ tried }) => tried?.chiSquared ?? Infinity));
      return (end.logSize - grid[i].logSize) * Math.exp((best.chiSquared - least) / 2 / excessScatter(best));
    });
    const i = holds.indexOf(Math.max(...holds));
    grid.splice(i + 1, 0, at((grid[i].logSize + grid[i + 1].logSize) / 2));
  }
  const ofIndex = Math.exp(-((Math.log(index / USUAL_INDEX) / INDEX_SCATTER) ** 2) / 2);
  return grid.flatMap(({ tried, logSize }, i) => {
    const width = ((grid[i + 1]?.logSize ?? logSize) - (grid[i - 1]?.logSize ?? logSize)) / 2;
    return tried ? [{ ...tried, density: ofIndex, prior: (ofIndex * width) / (last - first) }] : [];
  });
}

/** None if nothing is bound today. */
export async function candidatesIn(
  satellite: Satellite,
  observed: Observed,
  indices: readonly number[],
  signal: AbortSignal,
): Promise<Candidate[]> {
  const found: Candidate[] = [];
  for (const index of indices) {
    await platform.threads.letEventsRun();
    signal.throwIfAborted();
    found.push(...alongSizes(satellite, observed, index));
  }
  return found;
}
