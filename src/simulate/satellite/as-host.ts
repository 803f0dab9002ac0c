// A run as a host for other runs: one multipole for each of its galaxies at each snapshot.

import { splineOf } from "../../base/numerics/curve.js";
import { dotProduct, sum } from "../../base/numerics/grids.js";
import {
  coordinates,
  distance,
  minus,
  norm,
  plus,
  pointFrom,
  times as scaled,
} from "../../base/numerics/vectors.js";
import { brief, checkOptions, checkValue, text, valueWhere, wholeNumber } from "../../base/options.js";
import { AT_REST, PHASE_SPACE_COLUMNS, type PhasePoint } from "../../base/particles.js";
import { GYR_PER_KPC_PER_KMS } from "../../base/units.js";
import { warn } from "../../base/warnings.js";
import { pointOn } from "../../physics/potentials/companion-paths.js";
import { multipoleOfParticles } from "../../physics/potentials/harmonics/from-particles.js";
import type { MultipoleTerm } from "../../physics/potentials/harmonics/term.js";
import { subdivide } from "../../physics/potentials/poisson/density-table.js";
import { LOOKBACK_TIME } from "../../physics/potentials/points.js";
import { Potential } from "../../physics/potentials/potential.js";
import type {
  CompanionTerm,
  EvolvingTerm,
  HostTerm,
  ReflexTerm,
  Track,
} from "../../physics/potentials/terms.js";
import type { History } from "../runs/history.js";
import { Merger } from "./merger.js";
import { Satellite } from "./satellite.js";

export interface PotentialFromRunOptions {
  /** The highest l of each galaxy's multipole, from 0 to 12. Default 4. */
  order?: number;
  /**
   * How long before today the run began, in Gyr. Default: the run's own, if its host changes or it was aimed at today.
   * Otherwise its last snapshot is today.
   */
  lookbackTime?: number;
  /** What pictures and messages call a satellite that becomes a companion. A merger's members have their own. Default "satellite". */
  name?: string;
}

/** With fewer particles, the noise in a galaxy's force at its half-mass radius is over 3%. */
const FEWEST_PARTICLES = 5000;
/** The host is stored with every run that uses it. */
const MOST_FRAMES = 500;
/** Of a companion's distance. If its velocities miss its next position by more, cubics do not follow its orbit. */
const ROUGHEST_TRACK = 0.1;
/** Of the central galaxy's particles: those that carry the frame. */
const INNER_SHARE = 0.25;

export const companionOn = (track: Track, name: string, shape: EvolvingTerm): CompanionTerm => ({
  kind: "companion",
  name,
  terms: [shape],
  track,
  ...pointOn(track, 0),
});

/**
 * The centre of mass of the particles that stay nearest to a galaxy's centre. Unlike the density peak it does not jump
 * about, and its velocity is the rate at which it moves, so it can carry a frame.
 */
function steadyCentres(history: History): PhasePoint[] {
  const { mass } = history.particles,
    furthest = new Float64Array(mass.length);
  for (const time of history.times) {
    const { x, y, z } = history.phaseSpace(time),
      [a, b, c] = history.centre(time).position;
    for (let i = 0; i < mass.length; i++)
      furthest[i] = Math.max(furthest[i], (x[i] - a) ** 2 + (y[i] - b) ** 2 + (z[i] - c) ** 2);
  }
  const limit = furthest.slice().sort()[Math.floor(INNER_SHARE * mass.length)],
    weights = mass.map((own, i) => (furthest[i] <= limit ? own : 0));
  return history.times.map((time) => {
    const phaseSpace = history.phaseSpace(time);
    return pointFrom(PHASE_SPACE_COLUMNS.map((name) => dotProduct(weights, phaseSpace[name]) / sum(weights)));
  });
}

/** The acceleration of a frame that has these velocities. */
function reflexOf(times: readonly number[], centres: readonly PhasePoint[]): ReflexTerm {
  const knots = Array.from(subdivide(times, () => 4)),
    step = 1e-6 * (times[times.length - 1] - times[0]);
  const acceleration = [0, 1, 2].map((axis) => {
    const speed = splineOf({ knots: times, values: centres.map(({ velocity }) => velocity[axis]) });
    const rateAt = (time: number): number => (speed.at(time + step) - speed.at(time - step)) / (2 * step);
    return { knots, values: knots.map((time) => GYR_PER_KPC_PER_KMS * rateAt(time)) };
  });
  return { kind: "reflex", acceleration };
}

function warnOfRoughTrack(name: string, points: readonly PhasePoint[], times: readonly number[]): void {
  const isRough = points.slice(1).some((to, k) => {
    const from = points[k],
      drift = scaled((times[k + 1] - times[k]) / GYR_PER_KPC_PER_KMS / 2, plus(from.velocity, to.velocity));
    return (
      distance(plus(from.position, drift), to.position) >
      ROUGHEST_TRACK * Math.max(norm(from.position), norm(to.position))
    );
  });
  if (isRough)
    warn(
      "approximatePotential",
      `potentialFromRun: the snapshots are too far apart to trace the orbit of ${name}. Run it with a smaller snapshotEvery.`,
    );
}

function framesOf(
  name: string,
  history: History,
  centres: readonly PhasePoint[],
  order: number,
): MultipoleTerm[] {
  const { mass } = history.particles;
  if (mass.length < FEWEST_PARTICLES)
    warn(
      "approximatePotential",
      `potentialFromRun: ${name} has ${mass.length} particles, so the noise in its force is about ${brief(240 / Math.sqrt(mass.length), 1)}% at its half-mass radius, and more within. Use ${FEWEST_PARTICLES} or more.`,
    );
  return history.times.map((time, k) =>
    multipoleOfParticles(history.phaseSpace(time), mass, centres[k].position, order),
  );
}

/**
 * A run as a host, which changes as the run did. Each galaxy is a multipole about its own centre, at each snapshot.
 * @remarks
 * If the run had a host, the result is that host with the run's galaxies as companions on their orbits. If it had none,
 * the heaviest galaxy's inner quarter is the centre, the others are its companions, and everything feels its reflex. The potential is
 * linear in time between snapshots. A multipole follows a galaxy's shape and its wake, but smears out thin tails. A run
 * with only its first snapshot and no host gives a static potential.
 * @example
 * const halo = new Satellite({ model: hernquist({ mass: 1e12, scaleRadius: 30 }), particles: 5000 });
 * await halo.evolve({ until: 0.1, snapshotEvery: 0.05, gravity: "expansion" });
 * console.log(potentialFromRun(halo).circularSpeed(50, { time: -0.1 }));
 */
export function potentialFromRun(run: Satellite, options?: PotentialFromRunOptions): Potential {
  checkValue(
    "potentialFromRun: the first argument",
    valueWhere((value) => value instanceof Satellite, "a Satellite or a Merger"),
    run,
  );
  const rules = {
    order: wholeNumber(0, 12).default(4),
    lookbackTime: LOOKBACK_TIME.optional(),
    name: text().default("satellite"),
  };
  const { order, name, lookbackTime: given } = checkOptions("potentialFromRun", rules, options);
  const { host, history } = run,
    [first, last] = [history.times[0], history.times[history.times.length - 1]];
  const own = host?.field.isStatic === false ? history.lookbackTime : undefined,
    lookbackTime = given ?? own ?? history.today?.time ?? last;
  const refusal = (problem: string): RangeError => new RangeError(`potentialFromRun: ${problem}`);
  if (own !== undefined && lookbackTime !== own)
    throw refusal(`the run's host changes, and the run began ${own} Gyr ago. Leave lookbackTime out.`);
  if (lookbackTime < first || lookbackTime > last + 1e-9)
    throw refusal(
      `today is at ${lookbackTime} Gyr of the run, but its snapshots are from ${first} to ${last} Gyr. Evolve it up to today.`,
    );
  if (history.times.length > MOST_FRAMES)
    throw refusal(`the run has over ${MOST_FRAMES} snapshots. Run it with a larger snapshotEvery.`);

  const members: [string, Satellite][] =
    run instanceof Merger ? Object.entries(run.members) : [[history.memberName ?? name, run]];
  members.sort(([, a], [, b]) => sum(b.history.particles.mass) - sum(a.history.particles.mass));
  const times = history.times.map((time) => time - lookbackTime);
  if (times.length < 2 && (host || members.length > 1))
    throw refusal("a galaxy that moves needs two snapshots or more. Evolve the run first.");
  const centresOf = (member: History): PhasePoint[] => member.times.map((time) => member.centre(time));
  if (times.length < 2) return new Potential(framesOf(name, history, centresOf(history), order));

  const origins = host ? times.map(() => AT_REST) : steadyCentres(members[0][1].history);
  const terms = members.map(([own, { history: member }], rank): HostTerm => {
    const isCentral = !host && rank === 0,
      centres = isCentral ? origins : centresOf(member);
    const shape: EvolvingTerm = { kind: "evolving", times, frames: framesOf(own, member, centres, order) };
    if (isCentral) return shape;
    const points = centres.map(({ position, velocity }, k) => ({
      position: minus(position, origins[k].position),
      velocity: minus(velocity, origins[k].velocity),
    }));
    warnOfRoughTrack(own, points, times);
    return companionOn({ times, points: points.map(coordinates) }, own, shape);
  });
  return new Potential(host ? [...host.terms, ...terms] : [...terms, reflexOf(times, origins)]);
}
