// Walks down one group's cells. Each takes the sources its parent could not use, and expands those
// that are accurate enough, opens those larger than itself, and hands the rest to its children.
// Only the group's own particles are written to, so the threads never meet.

import {
  addCells,
  clearExpansion,
  evaluateExpansion,
  Expansion,
  EXPANSION_BYTES,
  shiftExpansion,
} from "./expansion";
import { add, dot, highHalves, lowHalves, mul, splat, square, sub, zipHigh, zipLow } from "./lanes";
import { append, BATCH, layOutLists, NOTHING } from "./lists";
import {
  addressOf,
  Cell,
  CELL_BYTES,
  cellAt,
  DEEPEST,
  field,
  groups,
  reserve,
  shared,
  sortedIndex,
} from "./memory";
import { finishPairs, gatherLeaf, gatherPoint, startPairs, totals } from "./pairs";
import { setSibling, typicalForce } from "./surroundings";

/** A source is opened if it is this many times larger than the target; otherwise the target is. */
const OPENING_RATIO: f32 = 1.3;
const DEFERRED_BYTES: usize = 1 << 21;

let expansions: usize = 0;
// Lists of cell addresses, by what is to be done with them.
let toExpand: usize = 0,
  toExpandEnd: usize = 0;
let asPoints: usize = 0;
let asParticles: usize = 0;
let toOpen: usize = 0;
let deferred: usize = 0,
  deferredEnd: usize = 0;

export function layOutWalk(): void {
  layOutLists();
  expansions = reserve(EXPANSION_BYTES * (DEEPEST + 1));
  toExpand = reserve(2 * BATCH + 32);
  asPoints = reserve(BATCH + 16);
  asParticles = reserve(BATCH + 16);
  toOpen = reserve((2 * BATCH + 16) * (DEEPEST + 1));
  deferred = reserve(DEFERRED_BYTES + BATCH + 32);
}

function expandListed(target: Cell, series: Expansion): void {
  v128.store(toExpandEnd, i32x4.splat(<i32>NOTHING));
  addCells(series, target, toExpand, toExpandEnd);
  toExpandEnd = toExpand;
}

/** Sorts at most a batch of sources, and returns the end of the list of their opened children. */
function sortBatch(target: Cell, strictness: f32, list: usize, end: usize, opened: usize): usize {
  const x = splat(target.x),
    y = splat(target.y),
    z = splat(target.z);
  const radius = splat(target.radius);
  const softeningSquared = splat(shared.softening * shared.softening);
  const largestDeferred = splat(OPENING_RATIO * target.radius);
  const isLeaf = target.child == 0;
  const boxCentre = mul(splat(0.5), add(target.low, target.high));
  const boxHalf = mul(splat(0.5), sub(target.high, target.low));
  let expandEnd = toExpandEnd,
    deferEnd = deferredEnd,
    pointsEnd = asPoints,
    particlesEnd = asParticles;

  for (; list < end; list += 16) {
    const valid = (1 << min(4, <i32>((end - list) >> 2))) - 1;
    const sources = v128.load(list);
    const a = load<usize>(list),
      b = load<usize>(list, 4),
      c = load<usize>(list, 8),
      d = load<usize>(list, 12);
    const xyOfAB = zipLow(v128.load(a), v128.load(b)),
      xyOfCD = zipLow(v128.load(c), v128.load(d));
    const zmOfAB = zipHigh(v128.load(a), v128.load(b)),
      zmOfCD = zipHigh(v128.load(c), v128.load(d));
    const sizesOfAB = zipLow(v128.load(a, 40), v128.load(b, 40)),
      sizesOfCD = zipLow(v128.load(c, 40), v128.load(d, 40));
    const children = lowHalves(
      zipHigh(v128.load(a, 40), v128.load(b, 40)),
      zipHigh(v128.load(c, 40), v128.load(d, 40)),
    );
    const sourceX = lowHalves(xyOfAB, xyOfCD),
      sourceY = highHalves(xyOfAB, xyOfCD),
      sourceZ = lowHalves(zmOfAB, zmOfCD);
    const weight = mul(highHalves(zmOfAB, zmOfCD), splat(strictness));
    const sourceRadius = lowHalves(sizesOfAB, sizesOfCD);
    const spread = highHalves(sizesOfAB, sizesOfCD);

    const dx = sub(sourceX, x),
      dy = sub(sourceY, y),
      dz = sub(sourceZ, z);
    const squared = add(dot(dx, dy, dz, dx, dy, dz), softeningSquared);
    const inverse = f32x4.div(splat(1), squared);
    const angleSquared = mul(square(add(radius, spread)), inverse);
    const errorSquared = mul(square(mul(mul(weight, inverse), angleSquared)), angleSquared);
    const converges = f32x4.lt(square(add(radius, sourceRadius)), squared);
    const accepted = i32x4.bitmask(v128.and(converges, f32x4.lt(errorSquared, splat(1)))) & valid;
    const sourceIsLeaf = i32x4.bitmask(i32x4.eq(children, i32x4.splat(0)));
    expandEnd = append(expandEnd, sources, accepted);
    let rest = valid & ~accepted;

    if (isLeaf) {
      const gapX = gap(sourceX, f32x4.extract_lane(boxCentre, 0), f32x4.extract_lane(boxHalf, 0));
      const gapY = gap(sourceY, f32x4.extract_lane(boxCentre, 1), f32x4.extract_lane(boxHalf, 1));
      const gapZ = gap(sourceZ, f32x4.extract_lane(boxCentre, 2), f32x4.extract_lane(boxHalf, 2));
      const gapSquared = add(dot(gapX, gapY, gapZ, gapX, gapY, gapZ), softeningSquared);
      const outside = f32x4.lt(square(sourceRadius), gapSquared);
      const accurate = f32x4.lt(mul(weight, square(spread)), square(gapSquared));
      const pointLike = rest & i32x4.bitmask(v128.and(outside, accurate));
      pointsEnd = append(pointsEnd, sources, pointLike);
      rest &= ~pointLike;
      particlesEnd = append(particlesEnd, sources, rest & sourceIsLeaf);
      rest &= ~sourceIsLeaf;
    } else {
      const later = rest & (sourceIsLeaf | i32x4.bitmask(f32x4.le(sourceRadius, largestDeferred)));
      deferEnd = append(deferEnd, sources, later);
      rest &= ~later;
    }
    opened = append(opened, children, rest);
    opened = append(opened, i32x4.add(children, i32x4.splat(<i32>CELL_BYTES)), rest);
  }

  toExpandEnd = expandEnd;
  deferredEnd = deferEnd;
  if (deferEnd - deferred > DEFERRED_BYTES) unreachable();
  for (let at = asPoints; at < pointsEnd; at += 4) gatherPoint(target, cellAt(load<usize>(at)));
  for (let at = asParticles; at < particlesEnd; at += 4) {
    gatherLeaf(target, cellAt(load<usize>(at)));
  }
  return opened;
}

function gap(position: v128, centre: f32, half: f32): v128 {
  return f32x4.pmax(splat(0), sub(f32x4.abs(sub(position, splat(centre))), splat(half)));
}

function sortSources(
  target: Cell,
  series: Expansion,
  strictness: f32,
  list: usize,
  end: usize,
  opened: usize,
): void {
  for (; list < end; list += BATCH) {
    const openedEnd = sortBatch(target, strictness, list, min(end, list + BATCH), opened);
    if (toExpandEnd - toExpand >= BATCH) expandListed(target, series);
    if (openedEnd == opened) continue;
    v128.store(openedEnd, i32x4.splat(<i32>NOTHING));
    sortSources(target, series, strictness, opened, openedEnd, openedEnd + 16);
  }
}

function finishLeaf(leaf: Cell, series: Expansion): void {
  finishPairs(leaf);
  evaluateExpansion(series, leaf, totals);
  for (let i = 0; i < leaf.count; i++) {
    const index = load<usize>(sortedIndex + ((leaf.first + i) << 2));
    v128.store(field + (index << 4), v128.load(totals + (i << 4)));
  }
}

/** Visits a cell whose sources are listed from `list` to `end`, the top of the deferred lists. */
function visit(cell: Cell, series: Expansion, level: i32, list: usize, end: usize): void {
  const strictness = sqrt(<f32>cell.count) / (shared.tolerance * typicalForce(cell, level));
  v128.store(end, i32x4.splat(<i32>NOTHING));
  const handedOn = end + 16;
  deferredEnd = handedOn;
  toExpandEnd = toExpand;
  if (cell.child == 0) startPairs();
  sortSources(cell, series, strictness, list, end, toOpen);
  expandListed(cell, series);
  if (cell.child == 0) {
    finishLeaf(cell, series);
    return;
  }
  const siblingSlot = deferredEnd;
  const childSeries = changetype<Expansion>(changetype<usize>(series) + EXPANSION_BYTES);
  for (let side: usize = 0; side < 2; side++) {
    const child = cellAt(cell.child + side * CELL_BYTES);
    const sibling = cell.child + (1 - side) * CELL_BYTES;
    store<usize>(siblingSlot, sibling);
    setSibling(level, cellAt(sibling));
    shiftExpansion(series, cell, childSeries, child);
    visit(child, childSeries, level + 1, handedOn, siblingSlot + 4);
  }
}

/** Finds the field at every particle of one group. */
export function solveGroup(slot: i32): void {
  const group = cellAt(load<usize>(groups + (slot << 2)));
  let level = 0;
  for (let cell = group; cell.parent != 0; cell = cellAt(cell.parent), level++) {
    const firstChild = cellAt(cell.parent).child;
    const sibling = addressOf(cell) == firstChild ? firstChild + CELL_BYTES : firstChild;
    store<usize>(deferred + (level << 2), sibling);
    setSibling(level, cellAt(sibling));
  }
  const series = changetype<Expansion>(expansions);
  clearExpansion(series);
  visit(group, series, level, deferred, deferred + (level << 2));
}
