// The near field of one leaf: point masses gathered into columns, then summed directly.

import { add, addTo, dot, mul, splat, sub, sums } from "./lanes";
import { Cell, LEAF_SIZE, reserve, shared, sortedMass, sortedX, sortedY, sortedZ } from "./memory";

/** Bytes gathered per column before they are summed: few enough to stay in the first-level cache. */
const CAPACITY: usize = 4096;
const Y: usize = CAPACITY + 8 * LEAF_SIZE + 64;
const Z: usize = 2 * Y;
const MASS: usize = 3 * Y;
/** Where massless fillers go, so that they are at no distance zero from anything. */
const FAR_AWAY: f32 = 1e11;

let columns: usize = 0;
let columnEnd: usize = 0;
/** [∇ψ, ψ] for each particle of the present leaf. */
export let totals: usize = 0;

export function layOutPairs(): void {
  columns = reserve(4 * Y);
  totals = reserve(16 * LEAF_SIZE);
}

export function startPairs(): void {
  columnEnd = columns;
  for (let i = 0; i < LEAF_SIZE; i++) v128.store(totals + (i << 4), splat(0));
}

/** Gathers the particles of `source`. Always copying a full leaf is cheaper than a loop's branch. */
export function gatherLeaf(target: Cell, source: Cell): void {
  if (columnEnd - columns >= CAPACITY) sumGathered(target, 0);
  const x = splat(source.x - target.x),
    y = splat(source.y - target.y),
    z = splat(source.z - target.z);
  const first = (<usize>source.first) << 2;
  for (let at: usize = 0; at < <usize>(4 * LEAF_SIZE); at += 16) {
    v128.store(columnEnd + at, add(x, v128.load(sortedX + first + at)));
    v128.store(columnEnd + at, add(y, v128.load(sortedY + first + at)), Y);
    v128.store(columnEnd + at, add(z, v128.load(sortedZ + first + at)), Z);
    v128.store(columnEnd + at, v128.load(sortedMass + first + at), MASS);
  }
  columnEnd += source.count << 2;
}

/** Gathers the whole of `source` as one point. */
export function gatherPoint(target: Cell, source: Cell): void {
  if (columnEnd - columns >= CAPACITY) sumGathered(target, 0);
  store<f32>(columnEnd, source.x - target.x);
  store<f32>(columnEnd, source.y - target.y, Y);
  store<f32>(columnEnd, source.z - target.z, Z);
  store<f32>(columnEnd, source.mass, MASS);
  columnEnd += 4;
}

/** Adds the leaf's own particles, and sums all that is left. */
export function finishPairs(leaf: Cell): void {
  gatherLeaf(leaf, leaf);
  sumGathered(leaf, columnEnd - (leaf.count << 2));
}

/** `own` is where the leaf's own particles start in the columns, or 0. */
function sumGathered(leaf: Cell, own: usize): void {
  v128.store(columnEnd, splat(FAR_AWAY));
  v128.store(columnEnd, splat(0), Y);
  v128.store(columnEnd, splat(0), Z);
  v128.store(columnEnd, splat(0), MASS);
  for (let i: usize = 0; i < <usize>leaf.count; i++) {
    const at = (<usize>leaf.first + i) << 2;
    const x = load<f32>(sortedX + at);
    const self = own + (i << 2);
    if (own) {
      store<f32>(self, FAR_AWAY);
      store<f32>(self, 0, MASS);
    }
    addTo(
      totals + (i << 4),
      sumAt(splat(x), v128.load32_splat(sortedY + at), v128.load32_splat(sortedZ + at)),
    );
    if (own) {
      store<f32>(self, x);
      store<f32>(self, load<f32>(sortedMass + at), MASS);
    }
  }
  columnEnd = columns;
}

/** ∇ψ = Σ m d / D³ and ψ = Σ m / D, with D² = d² + ε². */
function sumAt(x: v128, y: v128, z: v128): v128 {
  const softeningSquared = splat(shared.softening * shared.softening);
  let forceX = splat(0),
    forceY = splat(0),
    forceZ = splat(0),
    psi = splat(0);
  const end = columnEnd;
  let at = columns;
  do {
    const dx = sub(v128.load(at), x),
      dy = sub(v128.load(at, Y), y),
      dz = sub(v128.load(at, Z), z);
    const squared = add(dot(dx, dy, dz, dx, dy, dz), softeningSquared);
    const strength = f32x4.div(v128.load(at, MASS), mul(squared, f32x4.sqrt(squared)));
    forceX = add(forceX, mul(strength, dx));
    forceY = add(forceY, mul(strength, dy));
    forceZ = add(forceZ, mul(strength, dz));
    psi = add(psi, mul(strength, squared));
    at += 16;
  } while (at < end);
  return sums(forceX, forceY, forceZ, psi);
}
