// Where everything lives in the one memory that all threads share. Each thread has its own instance,
// so the variables here are private to a thread, while what they point at is common.

export const LEAF_SIZE: i32 = 16;
export const LARGEST_GROUP: i32 = 1024;
/** Halving a float32 box on three axes ends within this many levels. */
export const DEEPEST: i32 = 1024;
export const CELL_BYTES: usize = 96;
export const CELLS_PER_CLAIM: usize = 64;
const QUEUE_LENGTH: usize = 64 * <usize>DEEPEST;

/** A cell of the binary tree. Positions are relative to `Shared.origin`, masses to the total. */
@unmanaged
export class Cell {
  x: f32;
  y: f32;
  z: f32;
  mass: f32;
  // Second moments Σ m y_i y_j about the centre.
  xx: f32;
  xy: f32;
  xz: f32;
  yy: f32;
  yz: f32;
  zz: f32;
  /** No particle is further from the centre. */
  radius: f32;
  /** Root-mean-square distance of the mass from the centre. */
  spread: f32;
  /** Address of the first child, which the second follows; 0 in a leaf. */
  child: usize;
  parent: usize;
  first: i32;
  count: i32;
  low: v128;
  high: v128;
}

/** What the threads tell each other about one force evaluation. */
@unmanaged
export class Shared {
  originX: f64;
  originY: f64;
  originZ: f64;
  inverseTotalMass: f64;
  softening: f32;
  tolerance: f32;
  generation: i32;
  queued: i32;
  groups: i32;
  freeCell: usize;
}

export let particleCount: i32 = 0;
export let shared: Shared = changetype<Shared>(0);
/** Input: float64 x, y, z, mass per particle, in the caller's order. */
export let bodies: usize = 0;
/** Output: float32 ∇ψ and ψ = Σ m / distance per particle, in the caller's order. */
export let field: usize = 0;
/** Two arrays of float32 x, y, z and index, between which the tree's levels alternate. */
export let keys: usize = 0;
export let spareKeys: usize = 0;
// Particles in tree order: offsets from their leaf's centre, which keeps float32 precise anywhere.
export let sortedX: usize = 0;
export let sortedY: usize = 0;
export let sortedZ: usize = 0;
export let sortedMass: usize = 0;
export let sortedIndex: usize = 0;
/** Cells waiting to be built, and the cells whose forces are one task each. */
export let queue: usize = 0;
export let groups: usize = 0;
export let cells: usize = 0;

let end: u64 = 0;

export function reserve(bytes: u64): usize {
  const start = end;
  // The odd number of cache lines keeps arrays that are read together out of the same cache sets.
  end = ((start + bytes + 4095) & ~4095) + (start & 4095) + 320;
  return <usize>start;
}

export function reservedBytes(): f64 {
  return <f64>end;
}

export function layOutShared(count: i32, threads: i32): void {
  const n = <u64>count;
  particleCount = count;
  end = 4096;
  shared = changetype<Shared>(reserve(offsetof<Shared>()));
  bodies = reserve(32 * n);
  field = reserve(16 * n);
  keys = reserve(16 * n);
  spareKeys = reserve(16 * n);
  const column = 4 * (n + LEAF_SIZE);
  sortedX = reserve(column);
  sortedY = reserve(column);
  sortedZ = reserve(column);
  sortedMass = reserve(column);
  sortedIndex = reserve(column);
  queue = reserve(8 * QUEUE_LENGTH);
  groups = reserve(4 * n);
  // Room for the worst tree, one particle a leaf. Pages that are never touched cost no memory.
  cells = reserve(CELL_BYTES * (2 * n + CELLS_PER_CLAIM * (threads + 1)));
}

export function cellAt(address: usize): Cell {
  return changetype<Cell>(address);
}

export function addressOf(cell: Cell): usize {
  return changetype<usize>(cell);
}

export function centreOf(cell: Cell): v128 {
  return v128.load(addressOf(cell));
}
