// Which particles need which step. It goes by the pericentre, which a particle keeps all round its orbit: a step that
// changed along the orbit would make its energy drift.

import { G } from "../../../base/units.js";
import type { Workspace } from "../../../physics/gravity/expansion/kernel.js";
import { cellEdge } from "../../../physics/gravity/expansion/radial-grid.js";
import type { ExpansionSettings } from "../../../physics/gravity/expansion/settings.js";
import { recordLength } from "../../../physics/gravity/expansion/tables.js";

export interface Boundary {
  /** kpc */
  readonly radius: number;
  /** The same radius on the grid. */
  readonly cell: number;
  readonly place: number;
}

/**
 * The radii, falling, inside which √(r/g) drops below `time`, then below half of it, and so on. There are up to
 * `count`, and fewer in a core.
 */
export function levelBoundaries(
  sources: Float64Array,
  settings: ExpansionSettings,
  time: number,
  count: number,
): Boundary[] {
  const { order, cells, softening, totalMass } = settings;
  let inside = 0;
  const timesAtOuterEdges = Array.from({ length: cells }, (_, cell) => {
    inside += totalMass * sources[cell * recordLength(order)];
    const radius = softening * cellEdge(cell + 1);
    return Math.sqrt((radius * radius * radius) / (G * inside));
  });
  const boundaries: Boundary[] = [];
  for (let limit = time; boundaries.length < count; limit /= 2) {
    const cell = 1 + timesAtOuterEdges.slice(0, -1).findLastIndex((edgeTime) => edgeTime < limit);
    if (cell === 0) break;
    const [inner, outer] = timesAtOuterEdges.slice(cell - 1);
    const place = Math.min(1, (limit - inner) / (outer - inner));
    boundaries.push({
      cell,
      place,
      radius: softening * (cellEdge(cell) * (1 - place) + cellEdge(cell + 1) * place),
    });
  }
  return boundaries;
}

/** Sorts the particles in place, highest level first. Returns how many there are of each level up to the highest in use. */
export function sortByLevel({ memory, columns, particleLevels, levels }: Workspace): number[] {
  const counts = levels.map(() => 0);
  for (let i = 0; i < particleLevels.length; i++) counts[particleLevels[i]]++;
  while (counts.length > 1 && counts.at(-1) === 0) counts.pop();
  const ends = counts.map((_, level) => counts.slice(level).reduce((a, b) => a + b));
  const next = ends.map((end, level) => end - counts[level]);
  const [{ byteOffset }] = columns;
  const stride = (columns[1].byteOffset - byteOffset) / 4;
  const words = new Int32Array(memory.buffer, byteOffset, stride * columns.length);
  for (let level = counts.length - 1; level > 0; level--) {
    for (let i = next[level]; i < ends[level];) {
      const own = particleLevels[i];
      if (own === level) {
        i++;
        continue;
      }
      let other = next[own];
      while (particleLevels[other] === own) other++;
      next[own] = other + 1;
      particleLevels[i] = particleLevels[other];
      particleLevels[other] = own;
      for (let at = 0; at < words.length; at += stride) {
        const word = words[at + i];
        words[at + i] = words[at + other];
        words[at + other] = word;
      }
    }
  }
  return counts;
}

/**
 * Cuts sorted particles into tasks of one level each. A level takes up to three particles of the one below, to fill
 * its last vector. Returns the number of tasks from each level up, and then 0.
 */
export function listTasks({ tasks, taskSize }: Workspace, counts: readonly number[]): number[] {
  const taskEnds = [0];
  let task = 0;
  for (let level = counts.length - 1, first = 0, passed = 0; level >= 0; level--) {
    const end = 4 * Math.ceil((passed += counts[level]) / 4);
    // An even number of equal tasks shares out well, and they are multiples of four.
    const size = 4 * Math.ceil((end - first) / (2 * Math.ceil((end - first) / (2 * taskSize))) / 4);
    for (; first < end; first = Math.min(end, first + size))
      tasks.set([first, Math.min(end, first + size), level], 3 * task++);
    taskEnds.unshift(task);
  }
  return taskEnds;
}
