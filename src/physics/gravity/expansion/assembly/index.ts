// The expansion's face to JavaScript; ../kernel.ts declares the same functions. `first` and `end` count particles,
// and are multiples of four.

import { add, dot, mul, splat, sub } from "../../assembly/lanes";
import { addSelfGravity, weighHarmonics } from "./harmonics";
import { setHostKicks } from "./host";
import { BLOCK, cellBytes, cellCount, column, INVERSE_RADIUS, KICK_X, particles, scratch } from "./memory";
import { accumulate, interpolate, locate, monopole } from "./radial";

export { blend, setHost } from "./host";
export { placeParticles, setGrid } from "./memory";
export { addScaled, solve, tabulate } from "./poisson";

function clearTable(table: usize): void {
  memory.fill(table, 0, cellBytes * (cellCount + 1));
}

function depositBlock(sources: usize, block: usize, bytes: usize): void {
  locate(block, bytes);
  weighHarmonics(block + 6 * column, bytes);
  accumulate(sources, block + 6 * column, bytes);
}

/** Fills a table of `sources` from these particles. */
export function deposit(first: usize, end: usize, sources: usize): void {
  clearTable(sources);
  const last = particles + 4 * end;
  for (let block = particles + 4 * first; block < last; block += BLOCK)
    depositBlock(sources, block, min(BLOCK, last - block));
}

function moveAlongAxis(block: usize, bytes: usize, axis: usize, centreKick: f32, drift: v128): void {
  const positions = block + axis * column,
    velocities = positions + 3 * column,
    kicks = scratch + KICK_X + axis * BLOCK;
  const common = splat(centreKick);
  for (let at: usize = 0; at < bytes; at += 16) {
    const velocity = add(v128.load(velocities + at), sub(v128.load(kicks + at), common));
    v128.store(velocities + at, velocity);
    v128.store(positions + at, add(v128.load(positions + at), mul(drift, velocity)));
  }
}

/**
 * Kicks these particles, drifts them, and fills a table of `sources` from where they end. The `potential` has been
 * multiplied by the kick's duration. `step` points at float32s: the durations of the host's kick and of the drift,
 * and the kick that the centre gets.
 */
export function kickAndDrift(first: usize, end: usize, potential: usize, step: usize, sources: usize): void {
  clearTable(sources);
  const last = particles + 4 * end;
  for (let block = particles + 4 * first; block < last; block += BLOCK) {
    const bytes = min(BLOCK, last - block);
    setHostKicks(block, bytes, v128.load32_splat(step));
    locate(block, bytes);
    interpolate(potential, bytes);
    addSelfGravity(potential, bytes);
    for (let axis: usize = 0; axis < 3; axis++)
      moveAlongAxis(block, bytes, axis, load<f32>(step + 4 * axis, 8), v128.load32_splat(step, 4));
    depositBlock(sources, block, bytes);
  }
}

/** Adds up `count` tables that follow each other, in their order, into float64s at `total`. */
export function sumSources(sources: usize, count: i32, total: usize): void {
  const bytes = cellBytes * (cellCount + 1);
  memory.fill(total, 0, 2 * bytes);
  for (let table = sources; table < sources + bytes * count; table += bytes) {
    for (let at: usize = 0; at < bytes; at += 16) {
      const to = total + 2 * at;
      v128.store(to, f64x2.add(v128.load(to), f64x2.promote_low_f32x4(v128.load64_zero(table + at))));
      v128.store(
        to,
        f64x2.add(v128.load(to, 16), f64x2.promote_low_f32x4(v128.load64_zero(table + at, 8))),
        16,
      );
    }
  }
}

/**
 * Adds 1 to the byte at `counts` of each particle whose orbit in the monopole of `potential` comes within `radius`,
 * where that is `depth`: it is inside already, or L² < R² (v² + 2 Φ(r) − 2 Φ(R)).
 */
export function countCrossings(
  first: usize,
  end: usize,
  potential: usize,
  radius: f32,
  depth: f32,
  counts: usize,
): void {
  const last = particles + 4 * end;
  let count = counts + first;
  for (let block = particles + 4 * first; block < last; block += BLOCK) {
    const bytes = min(BLOCK, last - block);
    locate(block, bytes);
    for (let at: usize = 0; at < bytes; at += 16, count += 4) {
      const from = block + at;
      const x = v128.load(from),
        y = v128.load(from + column),
        z = v128.load(from + 2 * column);
      const vx = v128.load(from + 3 * column),
        vy = v128.load(from + 4 * column),
        vz = v128.load(from + 5 * column);
      const lx = sub(mul(y, vz), mul(z, vy)),
        ly = sub(mul(z, vx), mul(x, vz)),
        lz = sub(mul(x, vy), mul(y, vx));
      const fall = sub(monopole(potential, scratch + at, false), splat(depth));
      const speedSquared = add(dot(vx, vy, vz, vx, vy, vz), add(fall, fall));
      const crosses = v128.or(
        f32x4.gt(v128.load(scratch + at, INVERSE_RADIUS), splat(1 / radius)),
        f32x4.lt(dot(lx, ly, lz, lx, ly, lz), mul(splat(radius * radius), speedSquared)),
      );
      // Spreads the four lanes' bits over four bytes.
      store<u32>(count, load<u32>(count) + ((i32x4.bitmask(crosses) * 0x204081) & 0x1010101));
    }
  }
}
