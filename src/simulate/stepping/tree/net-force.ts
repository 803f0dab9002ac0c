// The tree's errors are not equal and opposite, so a satellite would push itself, and over many orbits stray by a kiloparsec.
// The net force Σ m a is therefore taken back, most of it from the particles whose errors are largest.

import type { TaskQueue } from "../../../base/threads/task-queue.js";
import type { Workspace } from "../../../physics/gravity/kernel.js";
import { defineSweep, PARTICLES_PER_TASK } from "../../../physics/gravity/solver.js";

/** The size of a particle's error, up to a factor: the tree keeps it a fixed share of the acceleration. */
export function errorScale(field: Float32Array, at: number): number {
  return Math.sqrt(field[at] * field[at] + field[at + 1] * field[at + 1] + field[at + 2] * field[at + 2]);
}

/** Four numbers for the result, and four for each slice of particles. */
export function netForceLength(count: number): number {
  return 4 + 4 * Math.ceil(count / PARTICLES_PER_TASK);
}

/** Returns the leader's function that writes Σ m a / Σ m `errorScale` at the start of the shared `sums`. */
export function defineNetForce(
  { bodies, field, count }: Workspace,
  sums: Float64Array,
  queue: TaskQueue,
): () => void {
  const sweep = defineSweep(queue, count, (first, end) => {
    let x = 0,
      y = 0,
      z = 0,
      weight = 0;
    for (let at = 4 * first; at < 4 * end; at += 4) {
      const mass = bodies[at + 3];
      x += mass * field[at];
      y += mass * field[at + 1];
      z += mass * field[at + 2];
      weight += mass * errorScale(field, at);
    }
    sums.set([x, y, z, weight], 4 + (4 * first) / PARTICLES_PER_TASK);
  });
  return () => {
    sweep();
    sums.fill(0, 0, 4);
    for (let at = 4; at < sums.length; at++) sums[at & 3] += sums[at];
    for (let axis = 0; axis < 3; axis++) sums[axis] = sums[3] > 0 ? sums[axis] / sums[3] : 0;
  };
}
