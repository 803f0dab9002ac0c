// Finds, with cheap runs, the initial halo that has the dwarf's dispersion after the tides have worked on it.

import { sum } from "../../base/numerics/grids.js";
import { norm } from "../../base/numerics/vectors.js";
import { roundTo } from "../../base/options.js";
import { pick } from "../../base/records.js";
import { cosmologicalScaleRadius, haloAndStars } from "../../physics/dwarfs/halo.js";
import type { SphericalModel } from "../../physics/models/spheres/spherical-model.js";
import type { TimedPoint } from "../../physics/potentials/points.js";
import { offsetBetween } from "../../physics/sky/rewind.js";
import type { Executor } from "../../simulate/executor/executor.js";
import { Shooting } from "../../simulate/landing/shooting.js";
import { defineRun } from "../../simulate/runs/definition.js";
import type { RunDescription } from "../../simulate/runs/description.js";
import { checkSatelliteOptions } from "../../simulate/runs/options.js";
import { particlesToResolve } from "../../simulate/runs/resolve.js";
import { Satellite } from "../../simulate/satellite/satellite.js";
import type { Draw } from "./draws.js";
import { bestFitting, candidatesIn, TRIAL_MASS, USUAL_INDEX } from "./initial-stars.js";
import type { Settings } from "./options.js";

const MOST_PILOTS = 7;
/** A pilot has this many times fewer particles than the run, and the run this many times fewer than `resolve` chooses. */
const [PILOT_FEWER, RUN_FEWER] = [5, 3];
const FEWEST_PARTICLES = 5000;
/** A remnant of fewer effective particles counts as dissolved. */
export const FEWEST_IN_REMNANT: number = 20;
/** A pilot that ends within this share of the dwarf's distance has felt the same tides. */
const NEAR = 0.15;
/** In ln σ: the misfit at which to stop, and the largest step. */
const [CLOSE, LARGEST_STEP] = [0.05, 0.5];
/** The stars' three-dimensional half-mass radius over their half-light radius on the sky. */
const DEPROJECTION = 4 / 3;
const SNAPSHOTS = 20;

/** The part of a run's description that tuning finds. reconstruction.json keeps it in this shape. */
export interface TunedRun extends Pick<RunDescription, "model" | "resolve" | "particles" | "seed"> {
  readonly today: TimedPoint;
  /** Fixed here, so that a control has the same. */
  readonly steps: Pick<RunDescription, "snapshotEvery" | "timeStep" | "shortestStep" | "softening">;
}

/** In km/s, before the tides: the observed one. */
function firstDispersion({ dwarf, dispersion }: Settings): number {
  if (!dispersion) return dwarf.measuredDispersion("reconstruct");
  return sum(dispersion.array("dispersion") as ArrayLike<number>) / dispersion.numRows();
}

/** The halo in which stars of today's size would have `dispersion`. */
function haloFor(
  { dwarf, scaleRadius: range, coreRadius: cores }: Settings,
  draw: Draw,
  dispersion: number,
): SphericalModel {
  const figures = { dispersion, halfLightRadius: dwarf.halfLightRadius, stellarMass: TRIAL_MASS };
  const [least, most] =
    range ?? [0.5, 2].map((factor) => factor * cosmologicalScaleRadius(figures).scaleRadius);
  const scaleRadius = roundTo(least * (most / least) ** draw.scaleRadius, 4),
    coreRadius = roundTo(cores[0] + (cores[1] - cores[0]) * draw.coreRadius, 4);
  return haloAndStars({ ...figures, scaleRadius, coreRadius }).model;
}

export async function tune(settings: Settings, draw: Draw, executor: Executor): Promise<TunedRun> {
  const { dwarf, host, time, tolerance } = settings,
    { threads, signal } = executor;
  const today = dwarf.todayAt(draw.orbit),
    shooting = new Shooting(host, { ...today, time, tolerance });
  const resolve = roundTo(DEPROJECTION * dwarf.halfLightRadius, 3),
    common = { host, lookbackTime: time, resolve, seed: draw.seed };
  let logDispersion = Math.log(firstDispersion(settings));
  const halo = (): SphericalModel => haloFor(settings, draw, Math.exp(logDispersion));
  const particles = settings.particles ?? roundTo(particlesToResolve(halo(), resolve) / RUN_FEWER, 2);
  const fewer = Math.min(particles, Math.max(FEWEST_PARTICLES, Math.round(particles / PILOT_FEWER)));

  let before: { logDispersion: number; misfit: number } | undefined;
  for (let pilot = 0; pilot < MOST_PILOTS; pilot++) {
    const satellite = new Satellite({ ...common, model: halo(), ...shooting.start(), particles: fewer });
    await satellite.evolve({ until: time, snapshotEvery: time, threads, signal });
    executor.onProgress({ fraction: (pilot + 1) / MOST_PILOTS, detail: "" });
    const end = satellite.history.foundCentre(satellite.times[1]);
    const best = bestFitting(await candidatesIn(satellite, settings, [USUAL_INDEX], signal));
    if (!best || best.effectiveParticles < FEWEST_IN_REMNANT) {
      logDispersion += LARGEST_STEP / 2;
      continue;
    }
    const misfit = best.logDispersionRatio + draw.dispersion * best.dispersionError;
    // The more a dwarf is stripped, the faster its dispersion today rises with the initial one.
    const secant = before && (before.misfit - misfit) / (logDispersion - before.logDispersion);
    const slope =
      before && Math.abs(logDispersion - before.logDispersion) > CLOSE
        ? Math.min(4, Math.max(1, secant as number))
        : 1.2;
    before = { logDispersion, misfit };
    logDispersion += Math.max(-LARGEST_STEP, Math.min(LARGEST_STEP, misfit / slope));
    const isNear = offsetBetween(end, today).distance < NEAR * norm(today.position);
    if (Math.abs(misfit) < CLOSE && isNear) break;
    shooting.correct(end);
    // The halo changes too, so the next miss says nothing of the response to the aim.
    shooting.keepBest();
  }

  const model = halo(),
    setup = checkSatelliteOptions({ ...common, model, ...shooting.start(), particles });
  const definition = defineRun(setup, { until: time, snapshotEvery: time / SNAPSHOTS }),
    steps = pick(definition, "snapshotEvery", "timeStep", "shortestStep", "softening");
  return { today, model: model.description, resolve, particles, seed: draw.seed, steps };
}
