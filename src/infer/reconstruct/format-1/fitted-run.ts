// What one run of the ensemble says: the initial stars that fit, and what becomes of each.

import type { ColumnTable } from "arquero";
import { UnphysicalError } from "../../../base/errors.js";
import { sum } from "../../../base/numerics/grids.js";
import type { PhasePoint } from "../../../base/particles.js";
import { boundTotals } from "../../../measure/bound-part.js";
import type { SphericalModel } from "../../../physics/models/spheres/spherical-model.js";
import type { Portion } from "../../../physics/portions/portion.js";
import { followOrbit } from "../../../physics/potentials/orbit.js";
import { type ArrivalOffset, offsetBetween } from "../../../physics/sky/rewind.js";
import type { Component } from "../../../simulate/satellite/component.js";
import type { Satellite } from "../../../simulate/satellite/satellite.js";
import { peakSpeed } from "../../../simulate/trials/halos.js";
import type { GoodnessOfFit } from "./goodness-of-fit.js";
import { bestFitting, type Candidate, candidatesIn, excessScatter, indicesFor } from "./initial-stars.js";
import type { Settings } from "./record.js";

/** Candidates with less of a run's posterior are left out. */
const LEAST_SHARE = 1e-3;
/** A remnant of fewer effective particles counts as dissolved. */
const FEWEST_IN_REMNANT = 20;

export interface InitialStars extends Pick<Candidate, "size" | "index"> {
  /** Its share of the run's posterior. */
  readonly share: number;
  /** M☉ at the start: what leaves today's stellar mass bound. */
  readonly mass: number;
  /** The bound share, at each snapshot. */
  readonly kept: readonly number[];
}

export interface Fit extends GoodnessOfFit {
  readonly stars: readonly InitialStars[];
  /** The likeliest stars. */
  readonly best: InitialStars;
  readonly portion: Portion;
  /** One draw from the posterior. */
  readonly drawn: Portion;
  /** −2 ln of the likelihood's mean over the prior of the stars. */
  readonly cost: number;
  /** What is wrong, if the run's own errors have swollen those stars. */
  readonly unresolved?: string;
}

export interface FittedRun {
  readonly times: readonly number[];
  /** M☉ and kpc, at the start. */
  readonly haloMass: number;
  readonly scaleRadius: number;
  readonly maxCircularSpeed: number;
  /** The bound share of the total mass, at each snapshot. */
  readonly totalKept: readonly number[];
  /** From the host's centre, in kpc, at each snapshot and between them. */
  readonly orbit: { readonly time: readonly number[]; readonly distance: readonly number[] };
  readonly pericentre: number;
  readonly miss: ArrivalOffset;
  /** Missing if no stars fit: nothing is bound, or they would outweigh the halo. */
  readonly fit?: Fit;
}

const ORBIT_SAMPLES = 12;

function keptBy(component: Component): number[] {
  const { run } = component;
  return run.times.map((time) => {
    const measurement = boundTotals(run, time);
    return measurement.finish(component.sums(measurement, time)).fraction;
  });
}

/** A point mass fills in the path between one snapshot and the next. */
function followCentre(
  satellite: Satellite,
  { host, time: length }: Settings,
): Pick<FittedRun, "orbit" | "pericentre"> {
  const { times } = satellite;
  const pieces = times.slice(1).map((end, k) =>
    followOrbit({
      host,
      ...satellite.history.foundCentre(times[k]),
      lookbackTime: length - times[k],
      until: end - times[k],
      samples: ORBIT_SAMPLES + 1,
      precision: 1e-8,
    }),
  );
  const joined = (name: string, shift: (k: number) => number): number[] =>
    pieces.flatMap(({ path }: { path: ColumnTable }, k) =>
      Array.from(path.array(name) as ArrayLike<number>, (value) => value + shift(k)).slice(k > 0 ? 1 : 0),
    );
  const distance = joined("radius", () => 0);
  return {
    orbit: { time: joined("time", (k) => times[k] - length), distance },
    pericentre: Math.min(
      ...distance,
      ...pieces.flatMap(({ pericentres }) => pericentres.map(({ radius }) => radius)),
    ),
  };
}

/** Nothing if so many stars would outweigh the halo on some orbits. */
function weighed({ stars }: Candidate, mass: number): Portion | undefined {
  try {
    const portion = stars.portion.with({ mass });
    portion.family.check?.(portion.values);
    return portion;
  } catch (error) {
    if (error instanceof UnphysicalError) return undefined;
    throw error;
  }
}

async function fitStars(
  satellite: Satellite,
  settings: Settings,
  chance: number,
  signal: AbortSignal,
): Promise<Fit | undefined> {
  const today = satellite.times[satellite.times.length - 1];
  const totals = boundTotals(satellite.history, today);
  const allowed = (await candidatesIn(satellite, settings, indicesFor(settings), signal)).flatMap(
    (candidate) => {
      if (candidate.effectiveParticles < FEWEST_IN_REMNANT) return [];
      const mass = settings.dwarf.stellarMass / totals.finish(candidate.stars.sums(totals, today)).fraction,
        portion = weighed(candidate, mass);
      return portion ? [{ ...candidate, mass, portion }] : [];
    },
  );
  const closest = bestFitting(allowed);
  if (!closest) return undefined;
  const scatter = excessScatter(closest);
  const likelihoods = allowed.map(({ chiSquared }) =>
    Math.exp((closest.chiSquared - chiSquared) / 2 / scatter),
  );
  const evidence = sum(allowed.map(({ prior }, k) => prior * likelihoods[k]));
  const likely = allowed
    .map((candidate, k) => ({
      candidate,
      share: (candidate.prior * likelihoods[k]) / evidence,
      height: candidate.density * likelihoods[k],
    }))
    .filter(({ share }) => share >= LEAST_SHARE)
    .sort((a, b) => b.height - a.height);
  let left = chance * sum(likely.map(({ share }) => share));
  const { candidate: drawn } = likely.find(({ share }) => (left -= share) <= 0) ?? likely[0];
  const stars = likely.map(({ candidate: { size, index, mass, stars: component }, share }) => ({
    ...{ size, index, mass, share },
    kept: keptBy(component),
  }));
  const { stars: component, ...likeliest } = likely[0].candidate;
  return {
    ...likeliest,
    stars,
    chiSquared: closest.chiSquared,
    points: closest.points,
    best: stars[0],
    drawn: drawn.portion,
    cost: closest.chiSquared - 2 * scatter * Math.log(evidence),
    unresolved: component.trust.finding(today)?.cause,
  };
}

/** `chance`, from 0 to 1, picks the draw from the posterior. */
export async function fitRun(
  satellite: Satellite,
  today: PhasePoint,
  settings: Settings,
  chance: number,
  signal: AbortSignal,
): Promise<FittedRun> {
  const { times, model, history } = satellite;
  return {
    times,
    haloMass: model.mass,
    scaleRadius: model.scaleRadius,
    maxCircularSpeed: peakSpeed(model as SphericalModel),
    totalKept: keptBy(satellite.total),
    ...followCentre(satellite, settings),
    miss: offsetBetween(history.foundCentre(times[times.length - 1]), today),
    fit: await fitStars(satellite, settings, chance, signal),
  };
}

/** What a run with no host does to the same stars. */
export interface NumericalDrift {
  /** The share of the stars that drifts out of the sphere which at first held as many as the tides leave. */
  readonly loss: number;
}

/** Beyond this share of the stars there are too few particles to count. */
const MOST_KEPT = 0.999;

export function driftInControl(control: Satellite, { portion, best }: Fit): NumericalDrift {
  const stars = control.component(portion),
    share = Math.max(0.001, Math.min(MOST_KEPT, best.kept[best.kept.length - 1]));
  const radius = stars.massRadius({ share, time: "first" });
  const inside = stars.massHistory({ radius }).array("mass") as Float64Array;
  return {
    loss: Math.max(0, (inside[0] - inside[inside.length - 1]) / stars.mass),
  };
}
