// What users may say to a Satellite.

import { LARGEST_SEED } from "../../base/numerics/random.js";
import { norm } from "../../base/numerics/vectors.js";
import {
  between,
  checkedLater,
  checkOptions,
  nonNegative,
  ofAnySize,
  oneOf,
  positive,
  text,
  type Unchecked,
  valueWhere,
  vector,
  wholeNumber,
} from "../../base/options.js";
import { JOB_RULES, type JobOptions } from "../../base/progress.js";
import { warn } from "../../base/warnings.js";
import { MAX_ORDER } from "../../physics/gravity/expansion/settings.js";
import {
  COARSEST_ACCURACY,
  FINEST_ACCURACY,
  FURTHEST,
  MAX_PARTICLES,
  MAX_THREADS,
} from "../../physics/gravity/settings.js";
import { A_MODEL, DEFAULT_PARTICLES, Model } from "../../physics/models/model.js";
import type { PortionFunction } from "../../physics/portions/portion.js";
import { warnOfEarlierPassage } from "../../physics/potentials/earlier-passage.js";
import { checkFrictionLaw, type FrictionOptions } from "../../physics/potentials/friction.js";
import { completeStart } from "../../physics/potentials/picked-starts.js";
import { CARRIED_RULES, type Today } from "../../physics/potentials/points.js";
import { POTENTIAL, type Potential } from "../../physics/potentials/potential.js";
import type { FrictionLaw } from "../../physics/potentials/terms.js";
import { checkSun, type SunOptions } from "../../physics/sky/frame.js";
import type { System } from "../stepping/defaults.js";
import type { RunSettings } from "../stepping/solver.js";
import { particlesToResolve, type Resolution, resolutionOf, RESOLVE } from "./resolve.js";

export interface SatelliteOptions {
  /** The total mass: dark matter and stars together. */
  model: Model;
  /** Default: none, for an isolated system. */
  host?: Potential;
  /** Of the centre at time 0, in kpc. Needed with a host; otherwise the default is the origin. */
  position?: readonly number[];
  /** Of the centre at time 0, in km/s. Needed with a host; otherwise the default is at rest. */
  velocity?: readonly number[];
  /**
   * How long before today the run starts, in Gyr. A host that changes needs it, and a point from `rewind`, `orbit` or
   * `centre` brings it. It is negative in the future. The run's own times still count from 0.
   */
  lookbackTime?: number;
  /** Where the Sun is for everything that looks at this run from there. A dwarf's points bring its own. Default: as in astropy. */
  sun?: SunOptions;
  /**
   * The host's dynamical friction on the bound remnant, whose mass and size are measured as the run goes. The tails feel
   * none. `true` takes the defaults. Default: none, with a warning if it would shrink the orbit by over 5%. `false` draws no such warning.
   */
  friction?: boolean | FrictionOptions;
  /**
   * The stars that the run must resolve: their portion, or their half-mass radius in kpc. Particles are then light where
   * the stars are and heavy outside. The model must be a sphere. Default: none, and all particles weigh the same.
   */
  resolve?: PortionFunction | number;
  /** Up to 12 million. Default 10,000, or with `resolve`, as many as keep those stars from swelling for 10 Gyr. */
  particles?: number;
  /** A whole number from 0 to 2³² − 1; the same seed gives the same run. Default 1. */
  seed?: number;
}

/** As for `evolve`. By default `until` is the run's last time, and the control is kept in memory. */
export type ControlRunOptions = Partial<
  Pick<EvolveOptions, "until" | "folder" | "threads" | "signal" | "onProgress">
>;

/** `onProgress` also hears the `time` that the run has reached, in Gyr. */
export interface EvolveOptions
  extends
    Partial<RunSettings>,
    JobOptions<{
      /** Gyr */
      time: number;
    }> {
  /** Gyr. The last snapshot is at exactly this time. */
  until: number;
  /** Where the run is stored and resumed from. Default: the folder that the satellite has already, or else memory. */
  folder?: string;
  /** The most worker threads to use. They never change the result. Default: one for each core. */
  threads?: number;
}

export interface Setup extends System {
  readonly particles: number;
  readonly seed: number;
  readonly resolve?: Resolution;
  /** 0 in a static host. */
  readonly lookbackTime: number;
  readonly friction?: FrictionLaw;
  /** The user neither asked for friction nor declined it. */
  readonly isFrictionUnsaid?: boolean;
  readonly today?: Today;
  readonly sun?: SunOptions;
}

export const SEED = wholeNumber(0, LARGEST_SEED).default(1);

function startOnClock(caller: string, host: Potential | undefined, lookbackTime: number | undefined): number {
  if (!host || host.field.isStatic) return 0;
  if (lookbackTime === undefined)
    warn(
      "assumed",
      `${caller}: the host changes with time, and this run starts today and goes into the future. To say when it starts, ` +
        "give lookbackTime, with 0 for today. A start from rewind({ … }) brings its own, and ends today.",
    );
  host.field.checkSpan(caller, [-(lookbackTime ?? 0)], "Start later, with a smaller lookbackTime.");
  warnOfEarlierPassage(caller, host, lookbackTime ?? 0);
  return lookbackTime ?? 0;
}

export function checkSatelliteOptions(
  options: Unchecked<SatelliteOptions>,
  caller: string = "Satellite",
): Setup {
  const startRule = (unit: string): ReturnType<typeof vector> =>
    options?.host ? vector(unit) : vector(unit).default([0, 0, 0]);
  const count = options?.model instanceof Model ? options.model.particleCount : undefined;
  const rules = {
    model: valueWhere<Model>((value) => value instanceof Model, A_MODEL),
    host: POTENTIAL.optional(),
    position: startRule("kpc"),
    velocity: startRule("km/s"),
    ...CARRIED_RULES,
    friction: checkedLater().optional(),
    resolve: RESOLVE.optional(),
    particles:
      count === undefined
        ? wholeNumber(1, MAX_PARTICLES).optional()
        : wholeNumber(count, count).default(count),
    seed: SEED,
  };
  const checked = checkOptions(caller, rules, options),
    { model, host, resolve: asked, friction, particles, seed } = checked;
  host?.doubtDistance(`${caller}: position`, checked.position);
  const start = completeStart(checked, host, options.position),
    { position, velocity, today, sun } = start;
  const setup = {
    ...{ model, host, position, velocity, seed, today },
    sun: sun && checkSun(sun),
    lookbackTime: startOnClock(caller, host, start.lookbackTime),
    friction: checkFrictionLaw(caller, friction),
    isFrictionUnsaid: friction === undefined,
  };
  if (setup.friction && !host)
    throw new RangeError(
      `${caller}: friction is the drag of a host, but there is none. Give a host, or leave friction out.`,
    );
  if (norm(position) > FURTHEST) {
    throw new RangeError(
      `${caller}: position must be within ${FURTHEST} kpc of the origin, but got [${position.join(", ")}].`,
    );
  }
  if (asked === undefined) return { ...setup, particles: particles ?? DEFAULT_PARTICLES };
  const resolve = resolutionOf(model, asked);
  return { ...setup, resolve, particles: particles ?? particlesToResolve(model, resolve.radius) };
}

/** Where and how runs are done. These change no result, and are no part of a run's description. */
export const CIRCUMSTANCE_RULES = {
  folder: text("the path of a folder").optional(),
  threads: wholeNumber(1, MAX_THREADS).optional(),
  ...JOB_RULES,
};

export const EVOLVE_RULES = {
  // A run that is meant to be interrupted may be of any length.
  until: ofAnySize(nonNegative("Gyr")),
  snapshotEvery: ofAnySize(positive("Gyr")).optional(),
  timeStep: positive("Gyr").optional(),
  softening: positive("kpc").optional(),
  accuracy: between(FINEST_ACCURACY, COARSEST_ACCURACY).optional(),
  gravity: oneOf("tree", "expansion").optional(),
  order: wholeNumber(0, MAX_ORDER).optional(),
  shortestStep: positive("Gyr").optional(),
  ...CIRCUMSTANCE_RULES,
};
