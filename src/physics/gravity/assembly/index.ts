// The solver's face to JavaScript; ../kernel.ts declares the same functions and calls them in order.

import { layOutLists } from "./lists";
import { bodies, field, layOutShared, particleCount, reservedBytes, shared } from "./memory";
import { layOutPairs } from "./pairs";
import { layOutSources } from "./sources";
import { layOutSurroundings } from "./surroundings";
import { layOutWalk } from "./walk";

export { prepareLists } from "./lists";
export { buildQueued, finishTree, makeKeys, queuedCells, startTree } from "./tree";
export { solveGroup } from "./walk";

/** Finds this thread's addresses without touching memory. Returns the bytes used by it and all before it. */
export function layOut(count: i32, threads: i32, thread: i32): f64 {
  layOutShared(count, threads);
  for (let earlier = 0; earlier <= thread; earlier++) {
    layOutLists();
    layOutSources();
    layOutWalk();
    layOutPairs();
    layOutSurroundings();
  }
  return reservedBytes();
}

export function configure(totalMass: f64, softening: f32, accuracy: f32): void {
  shared.inverseTotalMass = 1 / totalMass;
  shared.softening = softening;
  // Measured on cuspy spheres: the median error goes as the root of one interaction's tolerance. It falls with the
  // particle count as more errors cancel, but in tidal debris only up to about 10⁵.
  const count = <f32>min(particleCount, 100000);
  shared.tolerance = 62 * sqrt(sqrt(count)) * accuracy * accuracy;
}

export function bodiesAddress(): f64 {
  return <f64>bodies;
}

export function fieldAddress(): f64 {
  return <f64>field;
}
