// A trial that keeps its debris: a run of the expansion in the host's true force, held to an orbit that ends at today's place.
//
// Friction and its own tails pull a remnant off a point mass's orbit. A trial measures that pull, and the next trial's
// orbit allows for it. After two or three, holding the remnant takes no force, and the trial is a landed run.

import { coordinates, dot, minus, norm, plus, times } from "../../base/numerics/vectors.js";
import {
  AT_REST,
  type PhasePoint,
  type PhaseSpace,
  phaseSpaceOf,
  type Vector,
} from "../../base/particles.js";
import { createQueueMemory, TaskQueue } from "../../base/threads/task-queue.js";
import { GYR_PER_KPC_PER_KMS, RADIANS_PER_DEGREE } from "../../base/units.js";
import { boundParticles } from "../../measure/centre/bound.js";
import type { FrictionLaw, HostTerm } from "../../physics/potentials/terms.js";
import type { SunOptions } from "../../physics/sky/frame.js";
import { expansion } from "../stepping/expansion/solver.js";
import { frictionHook } from "../stepping/friction.js";
import { leapfrog } from "../stepping/leapfrog.js";
import type { SolverOptions, State } from "../stepping/solver.js";
import { type HostMasses, variedHost } from "./hosts.js";
import { axesAt, type Course, type OrbitOrder, streamOrbit } from "./stream-orbit.js";

/** The most time between two corrections, as a share of r/v and in Gyr. */
const [SHARE_OF_PASSAGE, LONGEST_LEG] = [0.3, 0.04];
/** Steps of the orbit in each of the particles' longest. */
const SUBSTEPS = 2;

export interface StreamTrial extends OrbitOrder {
  /** About the origin, and at rest. */
  readonly phaseSpace: PhaseSpace;
  readonly mass: Float64Array;
  readonly energy: Float64Array;
  readonly solver: Omit<SolverOptions, "host" | "firstCentre">;
  readonly host: readonly HostTerm[];
  readonly masses: HostMasses;
  readonly sun?: SunOptions;
  readonly friction?: FrictionLaw;
}

export interface StreamDebris {
  /** Today, relative to the remnant. */
  readonly phaseSpace: PhaseSpace;
  /** The rows of the particles that are bound today. */
  readonly bound: Int32Array;
  /** How far round the host each particle has run ahead of the remnant, in degrees, through any number of turns. */
  readonly phases: Float64Array;
  readonly course: Course;
}

/** Moves the centre and the `bound` particles to `target`, and leaves the others where they are. */
function moveRemnant({ phaseSpace, origin }: Required<State>, bound: Int32Array, target: PhasePoint): void {
  const [from, to] = [origin, target].map(coordinates);
  for (const [axis, values] of Object.values(phaseSpace).entries())
    for (let i = 0, next = 0; i < values.length; i++) {
      if (bound[next] === i) next++;
      else values[i] -= to[axis] - from[axis];
    }
}

function countTurns(phases: Float64Array, { x, y, z }: PhaseSpace, centre: PhasePoint): void {
  const [a, b] = axesAt(centre),
    radius = norm(centre.position);
  for (let i = 0; i < phases.length; i++) {
    const along = b[0] * x[i] + b[1] * y[i] + b[2] * z[i],
      angle = Math.atan2(along, radius + a[0] * x[i] + a[1] * y[i] + a[2] * z[i]) / RADIANS_PER_DEGREE;
    phases[i] = angle + 360 * Math.round((phases[i] - angle) / 360);
  }
}

export function runStream(trial: StreamTrial): StreamDebris {
  const { mass, friction } = trial,
    { field, terms } = variedHost(trial.host, trial.masses, trial.sun);
  const orbit = streamOrbit(field, trial, trial.solver.timeStep, SUBSTEPS),
    { timeStep } = trial.solver,
    steps = (orbit.points.length - 1) / SUBSTEPS,
    lookbackTime = steps * timeStep;
  const shared = expansion.share(mass, { ...trial.solver, host: terms, firstCentre: orbit.points[0] }),
    advance = leapfrog(expansion.defineStepper(shared.setup, new TaskQueue(createQueueMemory(false)), 0));
  const hook = friction && frictionHook(friction, field, mass, trial.energy);

  const phases = new Float64Array(mass.length),
    extra = { angles: [orbit.angles[0]], pulls: [] as Vector[] };
  let state: State = {
      phaseSpace: phaseSpaceOf((name) => trial.phaseSpace[name].slice()),
      origin: orbit.points[0],
    },
    drag = hook?.(state, -lookbackTime),
    bound: Int32Array = new Int32Array(0);
  for (let done = 0; done < steps;) {
    const { position, velocity } = orbit.points[SUBSTEPS * done],
      wait = Math.min(
        LONGEST_LEG,
        (SHARE_OF_PASSAGE * GYR_PER_KPC_PER_KMS * norm(position)) / norm(velocity),
      );
    const count = Math.min(steps - done, Math.ceil(wait / timeStep)),
      gyr = count * timeStep;
    shared.write(drag?.act(state, gyr / 2, 0) ?? state);
    advance({ start: done * timeStep - lookbackTime, steps: count, timeStep }, () => {});
    const [first, last] = [SUBSTEPS * done, SUBSTEPS * (done += count)],
      target = orbit.points[last];
    state = shared.read();
    drag = hook?.(state, done * timeStep - lookbackTime);
    state = drag?.act(state, gyr / 2, gyr / 2) ?? state;

    bound = boundParticles(state.phaseSpace, mass, AT_REST);
    const lacking = times(
        GYR_PER_KPC_PER_KMS / gyr,
        minus((state.origin as PhasePoint).velocity, target.velocity),
      ),
      [out, along, across] = axesAt(orbit.points[(first + last) >> 1]).map((axis) => dot(axis, lacking));
    const allowed = times(1 / (last - first), orbit.pulls.slice(first, last).reduce(plus));
    // Once nothing is bound, the centre is only a marker.
    extra.pulls.push(bound.length > 0 ? plus(allowed, [out, along, across]) : [0, 0, 0]);
    extra.angles.push(orbit.angles[last]);
    moveRemnant(state as Required<State>, bound, target);
    state = { phaseSpace: state.phaseSpace, origin: target };
    countTurns(phases, state.phaseSpace, target);
  }
  for (const values of Object.values(extra)) values.reverse();
  return {
    phaseSpace: state.phaseSpace,
    bound,
    phases,
    course: { ...extra, apocentres: orbit.apocentres, start: orbit.start },
  };
}
