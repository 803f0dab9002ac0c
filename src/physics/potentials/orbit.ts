// The orbit of a point mass in a host.

import type { ColumnTable } from "arquero";
import { tableWithUnits } from "../../base/column-units.js";
import { linearGrid } from "../../base/numerics/grids.js";
import { findRoot } from "../../base/numerics/roots.js";
import { coordinates, dot, norm, plus, pointFrom } from "../../base/numerics/vectors.js";
import {
  between,
  brief,
  checkedLater,
  checkOptions,
  measuredIn,
  vector,
  wholeNumber,
} from "../../base/options.js";
import { AT_REST, type PhasePoint, phaseSpaceOf, type Vector } from "../../base/particles.js";
import { G } from "../../base/units.js";
import { warn } from "../../base/warnings.js";
import { pullOf } from "./bodies.js";
import { crossCusp, hasCusp, hasPointMass } from "./cusp-crossing.js";
import { dragOf } from "./drag.js";
import { warnOfEarlierPassage } from "./earlier-passage.js";
import { type BodyFrictionOptions, checkBodyFriction } from "./friction.js";
import { completeStart, hasLostItsTime } from "./picked-starts.js";
import { CARRIED_RULES, timedPoint, type TimedPoint } from "./points.js";
import { POTENTIAL, type Potential } from "./potential.js";
import { type Motion, rungeKutta, type State } from "./runge-kutta.js";
import type { BodyFriction } from "./terms.js";

export interface OrbitOptions {
  /** The potential in which the point moves. */
  host: Potential;
  /** At time 0, in kpc. */
  position: readonly number[];
  /** At time 0, in km/s. */
  velocity: readonly number[];
  /** Gyr, within ±1000; a negative time follows the orbit into the past. */
  until: number;
  /** Rows of `path`, evenly spaced in time. They do not set the precision. Default 1001. */
  samples?: number;
  /**
   * How long before today the orbit's time 0 is, in Gyr. It matters in a host that changes, and
   * a point that tidelab gave brings its own. Default 0.
   */
  lookbackTime?: number;
  /** The host's drag on the body. Default: none. */
  friction?: BodyFrictionOptions;
}

/** A turning point of the distance from the host's centre. */
export interface Apsis {
  /** Gyr */
  readonly time: number;
  /** kpc */
  readonly radius: number;
}

/** The result of `orbit`. */
export interface Orbit {
  /** The table `time x y z vx vy vz radius`. */
  readonly path: ColumnTable;
  readonly pericentres: readonly Apsis[];
  readonly apocentres: readonly Apsis[];
  /** Where the orbit is at `until`. Spread it into `orbit` or `Satellite` to go on from there. */
  readonly end: TimedPoint;
}

const PRECISION = 1e-12;
const MAX_STEPS = 2e6;
/** After this many steps, an orbit that would need ten times too many is given up. */
const TRIAL_STEPS = 5e4;
/** The host's mass within an orbit that has sunk, over the body's. Chandrasekhar's formula fails well before that. */
const SUNK = 0.1;

const radiusOf = (state: State): number => Math.hypot(state[0], state[1], state[2]);
const outwardMotion = (state: State): number =>
  state[0] * state[3] + state[1] * state[4] + state[2] * state[5];

/** One step against two half steps gives the error, and a fifth-order result (Richardson). */
function checkedStep(
  motion: Motion,
  state: State,
  time: number,
  gyr: number,
): { next: State; error: number } {
  const coarse = rungeKutta(motion, state, time, gyr);
  const fine = rungeKutta(motion, rungeKutta(motion, state, time, gyr / 2), time + gyr / 2, gyr / 2);
  const change = fine.map((value, i) => (value - coarse[i]) / 15);
  const relative = (from: number): number =>
    radiusOf(change.slice(from)) / (radiusOf(fine.slice(from)) + 1e-6);
  return { next: fine.map((value, i) => value + change[i]), error: Math.max(relative(0), relative(3)) };
}

/**
 * Follows a point mass through a host, and finds its pericentres and apocentres. A radial orbit passes through a cusp.
 * @remarks
 * An orbit counts as radial if it would miss the centre by under 10⁻¹² of its size, and its pericentre is then 0. A
 * steep cusp bends every other orbit, however close. A radial fall into a point mass is an error.
 *
 * With friction, a body has sunk once the host's mass within its orbit is under a tenth of its own. It then rests in the
 * centre, and there is a warning.
 * @example
 * const start = { position: [0, 0, 40], velocity: [120, 0, 0] };
 * const { path, pericentres, apocentres } = orbit({ host: johnston95(), ...start, until: 2 });
 */
export function orbit(options: OrbitOptions): Orbit {
  const rules = {
    host: POTENTIAL,
    position: vector("kpc"),
    velocity: vector("km/s"),
    until: measuredIn("Gyr", between(-1000, 1000)),
    samples: wholeNumber(2, 1e6).default(1001),
    ...CARRIED_RULES,
    friction: checkedLater().optional(),
  };
  const { host, until, samples, friction, ...point } = checkOptions("orbit", rules, options);
  host.doubtDistance("orbit: position", point.position);
  const start = completeStart(point, host, options.position),
    lookbackTime = start.lookbackTime ?? 0;
  if (!host.field.isStatic && hasLostItsTime(start))
    warn(
      "assumed",
      "orbit: the host changes with time, and this orbit starts today, since rewind gave its position for another host or velocity. " +
        "To say when it starts, give lookbackTime, with 0 for today.",
    );
  host.field.checkSpan("orbit", [-lookbackTime, until - lookbackTime], "Keep until within host.span.");
  warnOfEarlierPassage("orbit", host, Math.max(lookbackTime, lookbackTime - until));
  const drag = checkBodyFriction("orbit", friction);
  const { sunkAt, ...followed } = followOrbit({
    ...start,
    host,
    until,
    samples,
    lookbackTime,
    friction: drag,
  });
  if (sunkAt !== undefined)
    warn(
      "assumed",
      `orbit: friction has brought the body to the host's centre by ${brief(sunkAt, 2)} Gyr, and the path stays there from then on. ` +
        "A real satellite would lose mass on the way, and sink more slowly. To follow that, evolve a Satellite with friction: true.",
    );
  return { ...followed, end: timedPoint(followed.end, host.field, lookbackTime - until, start.sun) };
}

export interface OrbitSetup extends PhasePoint {
  readonly host: Potential;
  readonly until: number;
  readonly samples?: number;
  readonly lookbackTime?: number;
  readonly friction?: BodyFriction;
  /** The relative error of a step. */
  readonly precision?: number;
}

function motionIn({ host: { field }, lookbackTime = 0, friction }: OrbitSetup): Motion {
  const drag = friction && dragOf(friction, field.central);
  return ([x, y, z, vx, vy, vz], time) => {
    const point: PhasePoint = { position: [x, y, z], velocity: [vx, vy, vz] };
    const gravity = field.acceleration(point.position, time - lookbackTime);
    const pull = drag ? plus(gravity, drag(point, time - lookbackTime, friction)) : gravity;
    return [vx, vy, vz, pull[0], pull[1], pull[2]];
  };
}

/** Whether a body is held within a part of the host that weighs so much less than itself that nothing is left to drag on it. */
function hasSunk({ host, friction, until }: OrbitSetup, state: State, hostTime: number): boolean {
  if (!friction || until < 0) return false;
  const { position, velocity } = pointFrom(state),
    circularSquared = -dot(pullOf(host.field.central, position, hostTime), position);
  return (
    dot(velocity, velocity) < circularSquared && norm(position) * circularSquared < SUNK * G * friction.mass
  );
}

/** As `orbit`, with no checks. `sunkAt` is the time from which friction has left the body at rest in the centre. */
export function followOrbit(setup: OrbitSetup): Orbit & { sunkAt?: number } {
  const { until, samples = 2, lookbackTime = 0, precision = PRECISION } = setup;
  const { field } = setup.host,
    motion = motionIn(setup);
  const times = linearGrid(0, until, samples);
  const states: State[] = [];
  const pericentres: Apsis[] = [],
    apocentres: Apsis[] = [];
  let state: State = coordinates(setup);
  let time = 0,
    stride = 1e-6,
    steps = 0,
    furthest = 0,
    sunkAt: number | undefined;
  const isCusped = hasCusp(field);
  // Closer to a point mass than such a step allows, rounding would swamp the orbit's energy.
  const shortestStride = hasPointMass(field) ? 1e-18 : 1e-30;
  const potentialNow = (point: Vector): number => field.potential(point, time - lookbackTime);
  const stuck = (cause: string): RangeError =>
    new RangeError(
      `orbit: stuck at ${brief(time)} Gyr, ${brief(radiusOf(state))} kpc from the centre. ${cause}`,
    );

  for (const sampleTime of times) {
    while (time !== sampleTime && sunkAt === undefined) {
      if (++steps > MAX_STEPS || (steps > TRIAL_STEPS && steps * Math.abs(until / time) > 10 * MAX_STEPS))
        throw stuck("It goes round too often to be followed. Shorten until, or start further out.");
      if (!(stride > shortestStride))
        throw stuck(
          "It falls into a point mass. Give that a scaleRadius, or the orbit some angular momentum.",
        );
      furthest = Math.max(furthest, radiusOf(state));
      const crossing = isCusped && crossCusp(potentialNow, state, sampleTime - time, furthest);
      if (crossing) {
        if (crossing.next.some(Number.isNaN))
          throw stuck(
            "It is too slow to leave the host's cusp. Start further out, or at rest in the centre.",
          );
        if (crossing.toCentre !== undefined) pericentres.push({ time: time + crossing.toCentre, radius: 0 });
        state = crossing.next;
        time = crossing.step === sampleTime - time ? sampleTime : time + crossing.step;
        continue;
      }
      const arrives = stride >= Math.abs(sampleTime - time);
      const step = arrives ? sampleTime - time : Math.sign(until) * stride;
      const { next, error } = checkedStep(motion, state, time, step);
      if (!arrives || !(error <= precision))
        stride = Math.abs(step) * Math.min(2, Math.max(0.1, 0.8 * (precision / error) ** 0.2));
      if (!(error <= precision)) continue;
      if (outwardMotion(state) * outwardMotion(next) < 0) {
        const after = (part: number): State => checkedStep(motion, state, time, part).next;
        const toTurn = findRoot((part) => outwardMotion(after(part)), 0, step);
        const apsis = { time: time + toTurn, radius: radiusOf(after(toTurn)) };
        (outwardMotion(next) * step > 0 ? pericentres : apocentres).push(apsis);
      }
      state = next;
      time = arrives ? sampleTime : time + step;
      if (hasSunk(setup, state, time - lookbackTime)) [state, sunkAt] = [coordinates(AT_REST), time];
    }
    states.push(state);
  }

  const columns = phaseSpaceOf((_, index) => Float64Array.from(states, (row) => row[index]));
  return {
    path: tableWithUnits({ time: times, ...columns, radius: Float64Array.from(states, radiusOf) }),
    pericentres,
    apocentres,
    end: pointFrom(state),
    sunkAt,
  };
}
