// A rough size of the force on a cell, against which the errors of its interactions are judged.
// The siblings of a cell and of all its ancestors hold every other particle once, so Σ m / d² over
// them is good to a factor of a few, and needs no earlier step.

import { add, dot, firstLanes, splat, sub, sums } from "./lanes";
import { Cell, DEEPEST, reserve, shared } from "./memory";

const Y: usize = 4 * (2 * DEEPEST + 16);
const Z: usize = 2 * Y;
const MASS: usize = 3 * Y;
const SPREAD_SQUARED: usize = 4 * Y;

let columns: usize = 0;

export function layOutSurroundings(): void {
  columns = reserve(5 * Y);
}

export function setSibling(level: i32, sibling: Cell): void {
  const at = columns + (level << 2);
  store<f32>(at, sibling.x);
  store<f32>(at, sibling.y, Y);
  store<f32>(at, sibling.z, Z);
  store<f32>(at, sibling.mass, MASS);
  store<f32>(at, sibling.spread * sibling.spread, SPREAD_SQUARED);
}

export function typicalForce(cell: Cell, levels: i32): f32 {
  const x = splat(cell.x),
    y = splat(cell.y),
    z = splat(cell.z);
  // The full radius, or a straggler would be judged by the force on the dense core that shares its cell.
  const blur = splat(cell.radius * cell.radius + shared.softening * shared.softening);
  let total = splat(0);
  for (let level = 0; level < levels; level += 4) {
    const at = columns + (level << 2);
    const dx = sub(v128.load(at), x),
      dy = sub(v128.load(at, Y), y),
      dz = sub(v128.load(at, Z), z);
    const squared = add(add(dot(dx, dy, dz, dx, dy, dz), blur), v128.load(at, SPREAD_SQUARED));
    total = add(total, v128.and(firstLanes(levels - level), f32x4.div(v128.load(at, MASS), squared)));
  }
  return f32x4.extract_lane(sums(total, total, total, total), 0);
}
