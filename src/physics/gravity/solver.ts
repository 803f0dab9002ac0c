// One force evaluation, as rounds of tasks for a team of threads.

import type { TaskQueue } from "../../base/threads/task-queue.js";
import type { Kernel, Workspace } from "./kernel.js";
import type { SolverSettings } from "./settings.js";
import { instantiate } from "./shared-module.js";

/** Few enough that a slice stays in the first-level cache. */
export const PARTICLES_PER_TASK: number = 512;
const ORIGIN_SAMPLE = 63;

/** Seconds that one evaluation spent in each part. */
export interface SolverTimes {
  readonly tree: number;
  readonly forces: number;
}

/** Returns the leader's function that runs `task` over all particles, a slice at a time. */
export function defineSweep(
  queue: TaskQueue,
  count: number,
  task: (first: number, end: number) => void,
): () => void {
  const run = queue.define((slice) =>
    task(slice * PARTICLES_PER_TASK, Math.min(count, (slice + 1) * PARTICLES_PER_TASK)),
  );
  return () => run(0, Math.ceil(count / PARTICLES_PER_TASK));
}

/** The median of a few particles on one axis, which no outlier can drag away. */
function typicalCoordinate({ bodies, count }: Workspace, axis: number): number {
  const sample = new Float64Array(ORIGIN_SAMPLE);
  for (let i = 0; i < ORIGIN_SAMPLE; i++)
    sample[i] = bodies[4 * Math.floor((i * count) / ORIGIN_SAMPLE) + axis];
  return sample.sort()[ORIGIN_SAMPLE >> 1];
}

/** Returns the leader's function that fills `workspace.field` from `workspace.bodies`. */
export function defineSolver(
  workspace: Workspace,
  queue: TaskQueue,
  rank: number,
): (settings: SolverSettings) => SolverTimes {
  const kernel = instantiate<Kernel>(workspace);
  kernel.layOut(workspace.count, workspace.threads, rank);
  kernel.prepareLists();
  const makeKeys = defineSweep(queue, workspace.count, (first, end) => kernel.makeKeys(first, end));
  const buildQueued = queue.define((slot) => kernel.buildQueued(slot));
  const solveGroups = queue.define((slot) => kernel.solveGroup(slot));

  return ({ totalMass, softening, accuracy }) => {
    const start = performance.now();
    kernel.configure(totalMass, softening, accuracy);
    kernel.startTree(
      typicalCoordinate(workspace, 0),
      typicalCoordinate(workspace, 1),
      typicalCoordinate(workspace, 2),
    );
    makeKeys();
    for (let built = 0, queued; (queued = kernel.queuedCells()) > built; built = queued)
      buildQueued(built, queued);
    const groups = kernel.finishTree();
    const treeDone = performance.now();
    solveGroups(0, groups);
    return { tree: (treeDone - start) / 1000, forces: (performance.now() - treeDone) / 1000 };
  };
}
