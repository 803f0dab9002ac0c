// Moves particles by the expansion's forces, in the frame of its centre.
//
// The centre is a massless particle, which feels the host and the dipole. So the satellite's own tails pull it, while
// the cusp, whose dipole is tapered away, feels no jitter.
//
// Two levels pull on each other only at the steps of the slower, for the length of that step (the splitting of
// Tuckerman, Berne & Martyna 1992). So no force is ever interpolated in time.

import type { TaskQueue } from "../../../base/threads/task-queue.js";
import { placeBodies } from "../../../physics/gravity/expansion/host.js";
import { kernelFor, type Workspace } from "../../../physics/gravity/expansion/kernel.js";
import { PoissonSolver } from "../../../physics/gravity/expansion/poisson.js";
import { taperShotNoise } from "../../../physics/gravity/expansion/shot-noise.js";
import { recordLength } from "../../../physics/gravity/expansion/tables.js";
import { hostField } from "../../../physics/potentials/host-field.js";
import type { HostTerm } from "../../../physics/potentials/terms.js";
import type { Stepper } from "../leapfrog.js";
import { levelBoundaries, listTasks, sortByLevel } from "./step-levels.js";

/** Sorting the particles by level costs about as much as three steps. */
const STEPS_BETWEEN_SORTS = 64;

export interface ExpansionSetup {
  readonly workspace: Workspace;
  readonly host: readonly HostTerm[];
  /** A particle's step may be this share of √(r/g) at its pericentre. */
  readonly stepShare: number;
  /** kpc/(km/s). No step is halved once it is as short as this. */
  readonly shortestStep: number;
  /** Shared: x, y, z, vx, vy, vz of the centre in the host's frame. */
  readonly centre: Float64Array;
  /** Shared: the radius and the potential at the boundary of a level, while the particles are judged by it. */
  readonly boundary: Float64Array;
}

export function defineStepper(setup: ExpansionSetup, queue: TaskQueue, rank: number): Stepper {
  const { workspace, centre, boundary } = setup;
  const { settings, tasks, levels, particleLevels } = workspace;
  const kernel = kernelFor(workspace, rank);
  const sourcesOf = (task: number): number =>
    workspace.taskSources.byteOffset + task * levels[0].potential.byteLength;
  const deposit = queue.define((task) =>
    kernel.deposit(tasks[3 * task], tasks[3 * task + 1], sourcesOf(task)),
  );
  const move = queue.define((task) => {
    const { potential, step } = levels[tasks[3 * task + 2]];
    kernel.kickAndDrift(
      tasks[3 * task],
      tasks[3 * task + 1],
      potential.byteOffset,
      step.byteOffset,
      sourcesOf(task),
    );
  });
  const countCrossings = queue.define((task) =>
    kernel.countCrossings(
      tasks[3 * task],
      tasks[3 * task + 1],
      levels[0].potential.byteOffset,
      boundary[0],
      boundary[1],
      particleLevels.byteOffset,
    ),
  );

  const host = hostField(setup.host);
  const hostPull = new Float64Array(3);
  const solver = new PoissonSolver(workspace, kernel);
  const [faster, slower, combined] = workspace.sums;
  /** The tasks of level k and above are the first `taskEnds[k]`. */
  let taskEnds = [0, 0];
  let longestStep = 0;

  function findPotentials(lowest: number): void {
    const highest = taskEnds.length - 2;
    for (let k = lowest; k <= highest; k++)
      kernel.sumSources(
        sourcesOf(taskEnds[k + 1]),
        taskEnds[k] - taskEnds[k + 1],
        levels[k].sources.byteOffset,
      );
    if (lowest === 0)
      taperShotNoise(
        solver,
        levels.slice(0, highest + 1).map(({ sources }) => sources),
        settings,
      );
    for (let k = lowest; k <= highest; k++) solver.solve(levels[k].sources, levels[k].ownPotential);
  }

  function arrange(counts: readonly number[]): void {
    taskEnds = listTasks(workspace, counts);
    deposit(0, taskEnds[0]);
  }

  function begin(step: number): number {
    longestStep = step;
    arrange([particleLevels.length]);
    const halvings = Math.min(levels.length - 1, Math.ceil(Math.log2(step / setup.shortestStep) - 1e-6));
    if (halvings <= 0) return 0;
    findPotentials(0);
    solver.tabulate(levels[0].ownPotential, levels[0].potential);
    particleLevels.fill(0);
    const boundaries = levelBoundaries(levels[0].sources, settings, step / setup.stepShare, halvings);
    for (const { radius, cell, place } of boundaries) {
      const [a, b, c, d] = levels[0].potential.subarray(cell * recordLength(settings.order));
      boundary.set([radius, a + place * (b + place * (c + place * d))]);
      countCrossings(0, taskEnds[0]);
    }
    arrange(sortByLevel(workspace));
    return taskEnds.length - 2;
  }

  function kickAndDrift(lowest: number, kick: number, drift: number, time: number): void {
    const highest = taskEnds.length - 2;
    findPotentials(lowest);
    hostPull.fill(0);
    host.addAccelerations(centre.subarray(0, 3), hostPull, time);
    placeBodies(workspace.host, host, centre, time, kernel.blend);
    const { reflex } = host.at(time);
    slower.fill(0);
    faster.fill(0);
    for (let k = lowest; k <= highest; k++) solver.addScaled(faster, faster, 1, levels[k].ownPotential);

    for (let k = lowest; k <= highest; k++) {
      const { ownPotential, potential, step } = levels[k];
      const length = longestStep / 2 ** k,
        duration = kick * length;
      solver.addScaled(combined, slower, duration, faster);
      solver.addScaled(slower, slower, duration, ownPotential);
      solver.addScaled(faster, faster, -1, ownPotential);
      solver.tabulate(combined, potential);
      step[0] = duration;
      step[1] = drift * length;
      for (let axis = 0; axis < 3; axis++) {
        const centreKick = duration * hostPull[axis] + solver.centralPull(combined, axis);
        // The kernel leaves out the reflex, which moves the particles and the centre alike.
        step[2 + axis] = centreKick + duration * reflex[axis];
        if (k === highest) centre[axis] += drift * length * (centre[3 + axis] += centreKick);
      }
    }
    move(0, taskEnds[lowest]);
  }

  return { mostSteps: levels.length > 1 ? STEPS_BETWEEN_SORTS : Infinity, begin, kickAndDrift };
}
