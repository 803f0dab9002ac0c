import { distance as distanceBetween } from "../../base/numerics/vectors.js";
import {
  checkedLater,
  checkOptions,
  positive,
  show,
  type Unchecked,
  valueWhere,
  wholeNumber,
} from "../../base/options.js";
import type { JobOptions } from "../../base/progress.js";
import { without } from "../../base/records.js";
import { fromTimeAsLookback } from "../../base/released-forms.js";
import { RADIANS_PER_DEGREE } from "../../base/units.js";
import { dwarf } from "../../physics/dwarfs/dwarf.js";
import { SphericalModel } from "../../physics/models/spheres/spherical-model.js";
import {
  type SunOptions,
  type TimedPoint,
  type Tolerance,
  warnUnlessToday,
} from "../../physics/potentials/points.js";
import { POTENTIAL, type Potential } from "../../physics/potentials/potential.js";
import { checkPoint, fromSky, type SkyCoordinates } from "../../physics/sky/coordinates.js";
import { solarFrame } from "../../physics/sky/frame.js";
import { USUAL_TOLERANCE } from "../../physics/sky/rewind.js";
import {
  checkSatelliteOptions,
  EVOLVE_RULES,
  type EvolveOptions,
  type SatelliteOptions,
} from "../runs/options.js";
import { Satellite } from "../satellite/satellite.js";
import { QUIET_SOLVER } from "../stepping/solvers.js";
import { type Landing, landRun } from "./landing.js";

export interface LandOptions
  extends
    Omit<SatelliteOptions, "position" | "velocity" | "lookbackTime" | "sun">,
    Omit<EvolveOptions, "until" | keyof JobOptions>,
    JobOptions {
  host: Potential;
  /** Where the galaxy is today: a `dwarf` or its name, its `{ position, velocity }` in kpc and km/s, or its coordinates on the sky. */
  today:
    string | { readonly position: readonly number[]; readonly velocity: readonly number[] } | SkyCoordinates;
  /** How long ago the run starts, in Gyr. The last snapshot is at this time, and is today. */
  lookbackTime?: number;
  /**
   * The older name of `lookbackTime`.
   * @deprecated Write `lookbackTime`.
   */
  time?: number;
  /** Where the Sun is. It places a name or coordinates on the sky, and the run keeps it. Default: the dwarf's own, or else as in astropy. */
  sun?: SunOptions;
  /** Default "expansion" for a spherical model, since its end depends on chance far less than the tree's. Otherwise "tree". */
  gravity?: "tree" | "expansion";
  /** How close the centre must come, in kpc and km/s. Default: 3 km/s, and 1 kpc or 0.5° as seen from the Sun, whichever is less, but at least 0.13 kpc. */
  tolerance?: Partial<Tolerance>;
  /** The most runs with all the particles, up to 50. Default: 3 with the tree. With the expansion it is 50 for 10,000 particles, and falls to 10 for 50,000 or more. */
  maxRuns?: number;
}

/** The usual tolerance on the sky. A galaxy that is nearer than `NEAREST` kpc counts as that far, or no run would meet it. */
const USUAL_ANGLE = 0.5 * RADIANS_PER_DEGREE;
const NEAREST = 15;

const MOST_RUNS = 50;
/** A run of fewer particles ends further off by chance, but is cheaper to repeat. */
const quietRuns = (particles: number): number =>
  Math.max(10, Math.min(MOST_RUNS, Math.floor(5e5 / particles)));

const ANY = checkedLater<never>().optional();
const TODAY = valueWhere<object | string>(
  (value) =>
    typeof value === "string" ||
    (typeof value === "object" && value !== null && ("position" in value || "ra" in value)),
  'where the galaxy is now, such as dwarf("Sculptor") or { position, velocity }',
);
const RULES = {
  host: POTENTIAL,
  today: TODAY,
  lookbackTime: positive("Gyr"),
  ...{ model: ANY, friction: ANY, resolve: ANY, particles: ANY, seed: ANY, sun: ANY, tolerance: ANY },
  maxRuns: wholeNumber(1, MOST_RUNS).optional(),
  ...without(EVOLVE_RULES, "until"),
};

export function checkTolerance(caller: string, given: unknown, usual = USUAL_TOLERANCE): Tolerance {
  const rules = {
    distance: positive("kpc").default(usual.distance),
    speed: positive("km/s").default(usual.speed),
  };
  return checkOptions(`${caller}: tolerance`, rules, given);
}

export function checkLandOptions(options: Unchecked<LandOptions>, caller: string = "land"): Landing {
  const misplaced = ["position", "velocity", "until"].find((name) => name in Object(options));
  if (misplaced)
    throw new TypeError(
      `${caller}: it finds the start itself, so it takes no ${misplaced}, but got ${show(options[misplaced as never])}. Give today, where the run must end, and lookbackTime, its length in Gyr.`,
    );
  const checked = checkOptions(caller, RULES, fromTimeAsLookback(caller, RULES.lookbackTime, options));
  const { host, today, lookbackTime: time, sun, tolerance, maxRuns, ...others } = checked;
  const { model, friction, resolve, particles, seed, ...evolve } = others;
  const given = typeof today === "string" ? dwarf(today, sun && { sun }) : today;
  const aim = ("position" in given ? given : fromSky(given as SkyCoordinates, sun)) as TimedPoint;
  const end = checkPoint(`${caller}: today's `, aim);
  host.doubtDistance(`${caller}: today's position`, end.position);
  warnUnlessToday(caller, aim, "Follow it to today with orbit, and give that orbit's end.");
  host.field.checkSpan(caller, [-time], "Keep lookbackTime within host.span.");
  const satellite = { model, host, ...end, lookbackTime: time, friction, resolve, particles, seed };
  const setup = checkSatelliteOptions({ ...satellite, sun: sun ?? aim.sun }, caller);
  const replacesTree =
    setup.model instanceof SphericalModel && !setup.resolve && !evolve.gravity && !evolve.accuracy;
  const fromSun = distanceBetween(end.position, solarFrame(setup.sun).sun.position),
    distance = Math.min(USUAL_TOLERANCE.distance, Math.max(fromSun, NEAREST) * Math.sin(USUAL_ANGLE));
  const closeEnough = checkTolerance(caller, tolerance, { ...USUAL_TOLERANCE, distance });
  const isQuiet = replacesTree || (evolve.gravity ?? (setup.resolve && QUIET_SOLVER)) === QUIET_SOLVER;
  return {
    setup: { ...setup, host, today: { ...end, time, tolerance: closeEnough, aimedBy: "land" } },
    evolve: { ...evolve, ...(replacesTree && { gravity: QUIET_SOLVER }), until: time },
    maxRuns: maxRuns ?? (isQuiet ? quietRuns(setup.particles) : 3),
  };
}

/**
 * Evolves a satellite so that it ends where a real galaxy is today. Its own tails pull it off a point mass's orbit, so
 * the start is corrected: first with cheap runs, and then with a few full ones. If none comes close enough, it
 * warns and gives the closest. It takes the options of `Satellite` and of `evolve`.
 * @remarks
 * The cheap runs keep all the heavy particles, and use the expansion. Which particles escape depends on the start by
 * chance, so each correction moves the start as little as it can. With a `folder`, a second call goes on from the last
 * finished trial, or opens the result. See docs/dwarfs.md.
 *
 * A cheap run has an eighth of the particles, or all of them in a small run. It shows how friction and the tails moved
 * the remnant, and the next start is rewound with the same pushes. If the snapshots would not fit in memory, the
 * trials keep none, and the best trial is repeated to fill the folder.
 *
 * The run remembers its aim and its Sun. Fits, mock catalogues, streams and views from the Sun warn if it has missed.
 * @example
 * const today = { position: [0, 0, 40], velocity: [120, 0, 0] };
 * const landed = await land({ model, host: johnston95(), today, lookbackTime: 0.2, particles: 500 });
 * console.log(arrivalOffset(landed, today, { time: "last" }));
 */
export async function land(options: LandOptions): Promise<Satellite> {
  return new Satellite(await landRun(checkLandOptions(options)));
}
