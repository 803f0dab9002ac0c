// Moves particles by the tree's forces.

import type { TaskQueue } from "../../../base/threads/task-queue.js";
import { G } from "../../../base/units.js";
import type { Workspace } from "../../../physics/gravity/kernel.js";
import type { SolverSettings } from "../../../physics/gravity/settings.js";
import { defineSolver, defineSweep, PARTICLES_PER_TASK } from "../../../physics/gravity/solver.js";
import { hostField, type HostField } from "../../../physics/potentials/host-field.js";
import type { HostTerm } from "../../../physics/potentials/terms.js";
import type { Stepper } from "../leapfrog.js";
import { defineNetForce, errorScale } from "./net-force.js";

export interface TreeSetup {
  readonly workspace: Workspace;
  readonly settings: SolverSettings;
  readonly host: readonly HostTerm[];
  /** Shared: vx, vy, vz of each particle. */
  readonly velocities: Float64Array;
  /** Shared: how long the next sweep kicks and drifts, in kpc/(km/s), and the time of its kick on the host's clock. */
  readonly timing: Float64Array;
  /** Shared: as `defineNetForce` leaves them. */
  readonly netForce: Float64Array;
  /** Shared: 1 while the workspace's field is that of the present positions. */
  readonly hasForces: Float64Array;
}

const accelerations = new Float64Array(4 * PARTICLES_PER_TASK);

function kickAndDrift(setup: TreeSetup, host: HostField, first: number, end: number): void {
  const bodies = setup.workspace.bodies.subarray(4 * first, 4 * end);
  const field = setup.workspace.field.subarray(4 * first, 4 * end);
  const velocities = setup.velocities.subarray(3 * first, 3 * end);
  const [kick, drift, time] = setup.timing;
  const scale = G * setup.settings.totalMass;
  const [netX, netY, netZ] = setup.netForce;
  for (let at = 0; at < field.length; at += 4) {
    const share = errorScale(field, at);
    accelerations[at] = scale * (field[at] - share * netX);
    accelerations[at + 1] = scale * (field[at + 1] - share * netY);
    accelerations[at + 2] = scale * (field[at + 2] - share * netZ);
  }
  host.addAccelerations(bodies, accelerations, time);
  for (let at = 0, v = 0; at < bodies.length; at += 4, v += 3) {
    bodies[at] += drift * (velocities[v] += kick * accelerations[at]);
    bodies[at + 1] += drift * (velocities[v + 1] += kick * accelerations[at + 1]);
    bodies[at + 2] += drift * (velocities[v + 2] += kick * accelerations[at + 2]);
  }
}

export function defineStepper(setup: TreeSetup, queue: TaskQueue, rank: number): Stepper {
  const solve = defineSolver(setup.workspace, queue, rank);
  const findNetForce = defineNetForce(setup.workspace, setup.netForce, queue);
  const host = hostField(setup.host);
  const sweep = defineSweep(queue, setup.workspace.count, (first, end) =>
    kickAndDrift(setup, host, first, end),
  );
  let duration = 0,
    times = { tree: 0, forces: 0 };
  const findForces = (): void => {
    const { tree, forces } = solve(setup.settings);
    findNetForce();
    times.tree += tree;
    times.forces += forces;
    setup.hasForces[0] = 1;
  };

  return {
    mostSteps: Infinity,
    begin(step) {
      duration = step;
      if (!setup.hasForces[0]) findForces();
      return 0;
    },
    kickAndDrift(_, kick, drift, time) {
      setup.timing.set([kick * duration, drift * duration, time]);
      sweep();
      if (drift > 0) findForces();
    },
    takeTimes() {
      const taken = times;
      times = { tree: 0, forces: 0 };
      return taken;
    },
  };
}
