// Kick–drift–kick steps, as the workers take them.

import type { Workspace } from "../gravity/kernel.js";
import type { SolverSettings } from "../gravity/settings.js";
import { defineSolver, defineSweep, PARTICLES_PER_TASK } from "../gravity/solver.js";
import { type Field, fieldOf, type PotentialTerm } from "../potentials/fields.js";
import type { OrderHandler } from "../threads/member.js";
import type { TaskBoard } from "../threads/task-board.js";
import { G, GYR_PER_KPC_PER_KMS } from "../units.js";

const REPORT_MILLISECONDS = 100;

export interface LeapfrogSetup {
  readonly workspace: Workspace;
  readonly settings: SolverSettings;
  readonly host: readonly PotentialTerm[];
  /** Shared: vx, vy, vz of each particle. */
  readonly velocities: Float64Array;
  /** Shared: how long the next sweep kicks and drifts, in kpc/(km/s). */
  readonly durations: Float64Array;
}

export interface Stretch {
  readonly steps: number;
  /** Gyr */
  readonly timeStep: number;
}

/** Seconds that a stretch took in all, and in its parts. */
export interface StretchTimes {
  total: number;
  tree: number;
  forces: number;
}

const accelerations = new Float64Array(4 * PARTICLES_PER_TASK);

function kickAndDrift(setup: LeapfrogSetup, host: readonly Field[], first: number, end: number): void {
  const bodies = setup.workspace.bodies.subarray(4 * first, 4 * end);
  const field = setup.workspace.field.subarray(4 * first, 4 * end);
  const velocities = setup.velocities.subarray(3 * first, 3 * end);
  const [kick, drift] = setup.durations;
  const scale = G * setup.settings.totalMass;
  for (let at = 0; at < field.length; at += 4) {
    accelerations[at] = scale * field[at];
    accelerations[at + 1] = scale * field[at + 1];
    accelerations[at + 2] = scale * field[at + 2];
  }
  for (const term of host) term.addAccelerations(bodies, accelerations);
  for (let at = 0, v = 0; at < bodies.length; at += 4, v += 3) {
    bodies[at] += drift * (velocities[v] += kick * accelerations[at]);
    bodies[at + 1] += drift * (velocities[v + 1] += kick * accelerations[at + 1]);
    bodies[at + 2] += drift * (velocities[v + 2] += kick * accelerations[at + 2]);
  }
}

/**
 * A stretch starts and ends with positions and velocities at the same time. The forces depend on the
 * positions alone, so a run that restarts between two stretches goes on with the same bits.
 */
export function defineLeapfrog(
  setup: LeapfrogSetup,
  board: TaskBoard,
  rank: number,
): OrderHandler<Stretch, StretchTimes> {
  const solve = defineSolver(setup.workspace, board, rank);
  const host = setup.host.map(fieldOf);
  const sweep = defineSweep(board, setup.workspace.count, (first, end) =>
    kickAndDrift(setup, host, first, end),
  );
  let hasForces = false;

  return ({ steps, timeStep }, report) => {
    if (!hasForces) solve(setup.settings);
    hasForces = true;
    const start = performance.now();
    const times = { total: 0, tree: 0, forces: 0 };
    const step = timeStep / GYR_PER_KPC_PER_KMS;
    for (let done = 0, reported = start; done < steps;) {
      // One step's closing half kick and the next one's opening half kick are taken together.
      setup.durations.set([done === 0 ? step / 2 : step, step]);
      sweep();
      const { tree, forces } = solve(setup.settings);
      times.tree += tree;
      times.forces += forces;
      if (++done < steps && performance.now() - reported > REPORT_MILLISECONDS) {
        reported = performance.now();
        report(done);
      }
    }
    setup.durations.set([step / 2, 0]);
    sweep();
    times.total = (performance.now() - start) / 1000;
    return times;
  };
}
