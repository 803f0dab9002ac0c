// A few draws from the posterior, repeated as ordinary landed runs. They draw the tails, and they check the trials.

import { UnphysicalError } from "../../base/errors.js";
import { seededRandom } from "../../base/numerics/random.js";
import { roundTo } from "../../base/options.js";
import { pick } from "../../base/records.js";
import { RADIANS_PER_DEGREE } from "../../base/units.js";
import { portionFromDensity } from "../../physics/models/stars/from-density.js";
import { AmplitudeError } from "../../physics/portions/limits.js";
import type { Portion } from "../../physics/portions/portion.js";
import { frictionMatters } from "../../physics/potentials/friction.js";
import { toSky } from "../../physics/sky/coordinates.js";
import { type ArrivalOffset, offsetBetween } from "../../physics/sky/rewind.js";
import { particlesToResolve } from "../../simulate/runs/resolve.js";
import { observe } from "../../simulate/satellite/observe.js";
import type { Satellite } from "../../simulate/satellite/satellite.js";
import { Survey } from "../../simulate/surveys/survey.js";
import { haloModel } from "../../simulate/trials/halos.js";
import { variedHost } from "../../simulate/trials/hosts.js";
import type { Trial, TrialSettings } from "../../simulate/trials/summary.js";
import type { StreamMap } from "../streams/map.js";
import { DEPROJECTION } from "./design.js";
import type { Settings } from "./options.js";
import type { PooledPosterior } from "./posterior.js";
import { predicted, type Progenitor, starsKept } from "./progenitors.js";
import { tailsMap } from "./tails.js";

/** A full run has this many times fewer particles than `resolve` chooses. */
const FEWER = 3;
const SNAPSHOTS = 20;
const GOLDEN_RATIO = (1 + Math.sqrt(5)) / 2;

/** What both a trial and a full run tell: sizes in kpc and dispersions in km/s, each with its shot noise. */
export interface Outcome {
  readonly halfLightRadius: readonly [number, number];
  readonly dispersion: readonly [number, number];
  readonly stellarLoss: number;
  readonly totalLoss: number;
}

/** A draw from the posterior, as reconstruction.json keeps it. */
export interface Member
  extends
    Pick<Trial, "today" | "lookbackTime" | "hostMass" | "lmcMass" | "core" | "seed">,
    Pick<
      Progenitor,
      "haloMass" | "scaleRadius" | "maxCircularSpeed" | "halfLightRadius" | "index" | "stellarMass"
    > {
  readonly pericentre: number;
  readonly chiSquared: number;
  readonly expected: Outcome;
}

/** The progenitors at these shares of the way from the greatest loss of stars to the least. */
export function byStellarLoss({ samples, pool }: PooledPosterior, shares: readonly number[]): Progenitor[] {
  const sorted = samples.toSorted((a, b) => starsKept(a, pool.grid) - starsKept(b, pool.grid));
  return shares.map((share) => sorted[Math.floor(share * sorted.length)]);
}

/** The k-th draw does not depend on how many there are, and the first few are spread evenly. */
export function drawMember(posterior: PooledPosterior, k: number): Member {
  const { grid, settings } = posterior.pool,
    [drawn] = byStellarLoss(posterior, [(seededRandom(settings.seed)() + k * GOLDEN_RATIO) % 1]);
  return { ...memberOf(drawn, grid), seed: drawn.trial.seed + k };
}

export function memberOf(drawn: Progenitor, grid: TrialSettings): Member {
  const { trial } = drawn;
  return {
    ...pick(trial, "today", "lookbackTime", "hostMass", "lmcMass", "core", "seed"),
    ...pick(drawn, "haloMass", "scaleRadius", "maxCircularSpeed", "halfLightRadius", "index", "stellarMass"),
    pericentre: trial.summary.pericentre,
    chiSquared: drawn.residuals.reduce((total, each) => total + each ** 2, 0),
    expected: {
      halfLightRadius: predicted(drawn, grid, "halfLightRadius"),
      dispersion: predicted(drawn, grid, "dispersion"),
      stellarLoss: 1 - starsKept(drawn, grid),
      totalLoss: 1 - trial.summary.totalKept[grid.times.length - 1],
    },
  };
}

/** In kpc: the stars' half-mass radius at the start or today, whichever is less. */
export const radiusToResolve = ({ halfLightRadius, expected }: Member): number =>
  roundTo(DEPROJECTION * Math.min(halfLightRadius, expected.halfLightRadius[0]), 3);

export function surveyOfMembers(members: readonly Member[], settings: Settings): Survey {
  const { folder, dwarf, tolerance } = settings;
  const runs = members.map((member, k) => {
    const { today, lookbackTime, hostMass, lmcMass, seed } = member;
    const model = haloModel(member.core, member.haloMass, member.scaleRadius),
      host = variedHost(settings.host.terms, { hostMass, lmcMass }, dwarf.sun);
    const resolve = radiusToResolve(member);
    return {
      ...{
        name: `run ${k + 1}`,
        model: model.description,
        host: { stored: host.terms },
        resolve,
        seed,
        tolerance,
        maxRuns: 3,
      },
      today: { ...today, ...(dwarf.sun && { sun: dwarf.sun }) },
      friction:
        settings.friction && frictionMatters({ host, body: model, ...today, from: 0, to: -lookbackTime }),
      particles: settings.particles ?? roundTo(particlesToResolve(model, resolve) / FEWER, 2),
      until: lookbackTime,
      snapshotEvery: lookbackTime / SNAPSHOTS,
    };
  });
  return new Survey({ folder, until: runs[0].until, case: runs });
}

export interface FullRun {
  readonly member: Member;
  /** Missing if those stars have no equilibrium in the halo. */
  readonly portion?: Portion;
  /** NaN where nothing is left to observe. */
  readonly found: Outcome;
  readonly miss: ArrivalOffset;
  readonly map?: StreamMap;
}

/** A trial's limits on the stars are interpolated, so a draw may lie just past one. */
function starsOf(
  { stellarMass, halfLightRadius: size, index }: Member,
  { model }: Satellite,
): Portion | undefined {
  const weighing = (mass: number): Portion =>
    portionFromDensity({ model, profile: "sersic", mass, size, index });
  try {
    return weighing(stellarMass);
  } catch (error) {
    if (error instanceof AmplitudeError) return weighing(0.99 * error.largestAmplitude);
    if (error instanceof UnphysicalError) return undefined;
    throw error;
  }
}

export function measureRun(satellite: Satellite, member: Member, settings: Settings): FullRun {
  const time = satellite.times[satellite.times.length - 1],
    portion = starsOf(member, satellite),
    stars = portion && satellite.component(portion);
  const end = satellite.history.foundCentre(time),
    size = member.expected.halfLightRadius[0] / toSky(end, settings.dwarf.sun).distance / RADIANS_PER_DEGREE;
  const seen = stars && observe(stars, { time, aperture: settings.data.aperture * size });
  const lost = (part = stars): number =>
    1 - ((part?.boundHistory().array("fraction") as Float64Array | undefined)?.at(-1) ?? NaN);
  return {
    member,
    portion,
    found: {
      halfLightRadius: [seen?.halfLightRadius ?? NaN, seen?.halfLightRadiusError ?? NaN],
      dispersion: [seen?.dispersion ?? NaN, seen?.dispersionError ?? NaN],
      stellarLoss: lost(),
      totalLoss: lost(satellite.total),
    },
    miss: offsetBetween(end, member.today),
    map: stars && tailsMap(stars, settings),
  };
}
