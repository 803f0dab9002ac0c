// Builds a binary tree by halving each cell's tight box across its longest side.
// Addresses of cells depend on the threads' timing; the tree's shape, and so every result, does not.

import { sub } from "./lanes";
import {
  addressOf,
  bodies,
  Cell,
  CELL_BYTES,
  cellAt,
  cells,
  CELLS_PER_CLAIM,
  groups,
  keys,
  LARGEST_GROUP,
  LEAF_SIZE,
  particleCount,
  queue,
  Shared,
  shared,
  spareKeys,
} from "./memory";
import { measureLeaf, measureParent } from "./moments";

let claimedIn: i32 = -1;
let nextCell: usize = 0;
let endOfClaim: usize = 0;

/** Cells up to this size are built whole by one task; larger ones take a round for each level. */
function subtreeSize(): i32 {
  return max(particleCount >> 4, 512);
}

/** The forces on a cell up to this size are one task. */
function groupSize(): i32 {
  return min(max(particleCount >> 5, 4 * LEAF_SIZE), LARGEST_GROUP);
}

function takeTwoCells(): usize {
  if (claimedIn != shared.generation || nextCell == endOfClaim) {
    const bytes = CELLS_PER_CLAIM * CELL_BYTES;
    nextCell = atomic.add<usize>(changetype<usize>(shared), bytes, offsetof<Shared>("freeCell"));
    endOfClaim = nextCell + bytes;
    claimedIn = shared.generation;
  }
  nextCell += 2 * CELL_BYTES;
  return nextCell - 2 * CELL_BYTES;
}

function startCell(cell: Cell, parent: usize, first: i32, count: i32): void {
  cell.child = 0;
  cell.parent = parent;
  cell.first = first;
  cell.count = count;
  if (count <= groupSize() && (parent == 0 || cellAt(parent).count > groupSize())) {
    const slot = atomic.add<i32>(changetype<usize>(shared), 1, offsetof<Shared>("groups"));
    store<usize>(groups + (slot << 2), addressOf(cell));
  }
}

function enqueue(cell: usize, keyArray: usize): void {
  const slot = atomic.add<i32>(changetype<usize>(shared), 1, offsetof<Shared>("queued"));
  store<usize>(queue + (slot << 3), cell);
  store<usize>(queue + (slot << 3), keyArray, 4);
}

function otherKeys(keyArray: usize): usize {
  return keyArray == keys ? spareKeys : keys;
}

function findBox(cell: Cell, keyArray: usize): void {
  // From both ends at once: two independent chains of comparisons.
  let front = keyArray + ((<usize>cell.first) << 4);
  let back = front + ((<usize>(cell.count - 1)) << 4);
  let low = v128.load(front),
    high = low;
  let backLow = v128.load(back),
    backHigh = backLow;
  for (; front <= back; front += 16, back -= 16) {
    low = f32x4.pmin(low, v128.load(front));
    high = f32x4.pmax(high, v128.load(front));
    backLow = f32x4.pmin(backLow, v128.load(back));
    backHigh = f32x4.pmax(backHigh, v128.load(back));
  }
  cell.low = i32x4.replace_lane(f32x4.pmin(low, backLow), 3, 0);
  cell.high = i32x4.replace_lane(f32x4.pmax(high, backHigh), 3, 0);
}

/** Moves the cell's keys to the other array, lower half first, and returns that half's size. */
function partition(cell: Cell, keyArray: usize): i32 {
  const side = sub(cell.high, cell.low);
  const x = f32x4.extract_lane(side, 0),
    y = f32x4.extract_lane(side, 1),
    z = f32x4.extract_lane(side, 2);
  const axis: usize = select<usize>(0, select<usize>(4, 8, y >= z), x >= max(y, z));
  const corner = addressOf(cell) + axis;
  const middle =
    <f32>0.5 * (load<f32>(corner, offsetof<Cell>("low")) + load<f32>(corner, offsetof<Cell>("high")));

  const start = (<usize>cell.first) << 4;
  const bytes = (<usize>cell.count) << 4;
  const lowerStart = otherKeys(keyArray) + start;
  let lower = lowerStart;
  let upper = lowerStart + bytes - 16;
  const end = keyArray + start + bytes;
  // Writing to both ends and advancing one of them needs no branch.
  for (let from = keyArray + start; from < end; from += 16) {
    const key = v128.load(from);
    const step = (<usize>(load<f32>(from + axis) < middle)) << 4;
    v128.store(lower, key);
    v128.store(upper, key);
    lower += step;
    upper += step - 16;
  }
  const below = <i32>((lower - lowerStart) >> 4);
  // Particles that float32 cannot tell apart are split by count.
  return below == 0 || below == cell.count ? cell.count >> 1 : below;
}

function split(cell: Cell, keyArray: usize): void {
  const below = partition(cell, keyArray);
  cell.child = takeTwoCells();
  startCell(cellAt(cell.child), addressOf(cell), cell.first, below);
  startCell(cellAt(cell.child + CELL_BYTES), addressOf(cell), cell.first + below, cell.count - below);
}

function buildSubtree(cell: Cell, keyArray: usize): void {
  findBox(cell, keyArray);
  if (cell.count <= LEAF_SIZE) {
    measureLeaf(cell, keyArray);
    return;
  }
  split(cell, keyArray);
  buildSubtree(cellAt(cell.child), otherKeys(keyArray));
  buildSubtree(cellAt(cell.child + CELL_BYTES), otherKeys(keyArray));
  measureParent(cell);
}

/** One thread calls this first. The origin should lie among the particles. */
export function startTree(originX: f64, originY: f64, originZ: f64): void {
  shared.originX = originX;
  shared.originY = originY;
  shared.originZ = originZ;
  shared.generation++;
  shared.queued = 0;
  shared.groups = 0;
  shared.freeCell = cells + 2 * CELL_BYTES;
  startCell(cellAt(cells), 0, 0, particleCount);
  enqueue(cells, keys);
}

export function makeKeys(first: i32, end: i32): void {
  const originXY = v128.load(changetype<usize>(shared));
  const originZ = v128.load64_zero(changetype<usize>(shared), offsetof<Shared>("originZ"));
  for (let i = <usize>first; i < <usize>end; i++) {
    const xy = f32x4.demote_f64x2_zero(f64x2.sub(v128.load(bodies + (i << 5)), originXY));
    const z = f32x4.demote_f64x2_zero(f64x2.sub(v128.load(bodies + (i << 5), 16), originZ));
    v128.store(keys + (i << 4), i32x4.replace_lane(v128.shuffle<f64>(xy, z, 0, 2), 3, <i32>i));
  }
}

export function queuedCells(): i32 {
  return shared.queued;
}

/** Builds a queued cell whole if it is small, or else splits it once and queues its children. */
export function buildQueued(slot: i32): void {
  const cell = cellAt(load<usize>(queue + (slot << 3)));
  const keyArray = load<usize>(queue + (slot << 3), 4);
  if (cell.count <= subtreeSize()) {
    buildSubtree(cell, keyArray);
    return;
  }
  findBox(cell, keyArray);
  split(cell, keyArray);
  enqueue(cell.child, otherKeys(keyArray));
  enqueue(cell.child + CELL_BYTES, otherKeys(keyArray));
}

/** Measures the large cells, children first, and returns the number of groups. */
export function finishTree(): i32 {
  for (let slot = shared.queued - 1; slot >= 0; slot--) {
    const cell = cellAt(load<usize>(queue + (slot << 3)));
    if (cell.count > subtreeSize()) measureParent(cell);
  }
  return shared.groups;
}
