// Decides what a target cell does with each of its source cells, four sources at a time.
//
// A source of mass m and spread s at distance D misses by about m (r + s)³ / D⁵ in the series of a target of
// radius r, and by m s² / D⁴ as a point. Either is allowed while `strictness` times it stays below 1.

import { addCells, Expansion } from "./expansion";
import { add, dot, highHalves, lowHalves, mul, splat, square, sub, zipHigh, zipLow } from "./lanes";
import { append, BATCH, lanesBefore, pad } from "./lists";
import { Cell, CELL_BYTES, cellAt, DEEPEST, reserve, shared } from "./memory";
import { gatherLeaf, gatherPoint } from "./pairs";

/** A source is opened if it is this many times larger than the target; otherwise the target is. */
const OPENING_RATIO: f32 = 1.3;
const DEFERRED_BYTES: usize = 1 << 21;

// Lists of cell addresses, by what is to be done with them.
let toExpand: usize = 0;
let toExpandEnd: usize = 0;
let rejected: usize = 0;
let asPoints: usize = 0;
let asParticles: usize = 0;
let toOpen: usize = 0;
/** A stack of the sources that each cell on the way down has left to its children. */
export let deferred: usize = 0;
let deferredEnd: usize = 0;

export function layOutSources(): void {
  toExpand = reserve(2 * BATCH + 32);
  rejected = reserve(BATCH + 16);
  asPoints = reserve(BATCH + 16);
  asParticles = reserve(BATCH + 16);
  toOpen = reserve((2 * BATCH + 16) * (DEEPEST + 1));
  deferred = reserve(DEFERRED_BYTES + BATCH + 32);
}

// Each of these reads one field of the four cells listed at `list`. Neighbouring fields share their loads.

function lowOfTwo(list: usize, offset: usize): v128 {
  return zipLow(v128.load(load<usize>(list) + offset), v128.load(load<usize>(list, 4) + offset));
}

function highOfTwo(list: usize, offset: usize): v128 {
  return zipHigh(v128.load(load<usize>(list) + offset), v128.load(load<usize>(list, 4) + offset));
}

function xOf(list: usize): v128 {
  return lowHalves(lowOfTwo(list, 0), lowOfTwo(list + 8, 0));
}

function yOf(list: usize): v128 {
  return highHalves(lowOfTwo(list, 0), lowOfTwo(list + 8, 0));
}

function zOf(list: usize): v128 {
  return lowHalves(highOfTwo(list, 0), highOfTwo(list + 8, 0));
}

function massOf(list: usize): v128 {
  return highHalves(highOfTwo(list, 0), highOfTwo(list + 8, 0));
}

const SIZES: usize = offsetof<Cell>("radius");

function radiusOf(list: usize): v128 {
  return lowHalves(lowOfTwo(list, SIZES), lowOfTwo(list + 8, SIZES));
}

function spreadOf(list: usize): v128 {
  return highHalves(lowOfTwo(list, SIZES), lowOfTwo(list + 8, SIZES));
}

function childOf(list: usize): v128 {
  return lowHalves(highOfTwo(list, SIZES), highOfTwo(list + 8, SIZES));
}

function leavesAmong(children: v128): i32 {
  return i32x4.bitmask(i32x4.eq(children, i32x4.splat(0)));
}

function appendChildren(end: usize, children: v128, mask: i32): usize {
  return append(append(end, children, mask), i32x4.add(children, i32x4.splat(<i32>CELL_BYTES)), mask);
}

/** Lists the sources that the target's series can hold, and returns the end of the `rejected` list. */
function takeAccurate(target: Cell, strictness: v128, list: usize, end: usize): usize {
  const x = splat(target.x),
    y = splat(target.y),
    z = splat(target.z);
  const radius = splat(target.radius),
    one = splat(1);
  const softeningSquared = splat(shared.softening * shared.softening);
  let expandEnd = toExpandEnd,
    rejectedEnd = rejected;
  for (; list < end; list += 16) {
    const dx = sub(xOf(list), x),
      dy = sub(yOf(list), y),
      dz = sub(zOf(list), z);
    const squared = add(dot(dx, dy, dz, dx, dy, dz), softeningSquared);
    const inverse = f32x4.div(one, squared);
    const angleSquared = mul(square(add(radius, spreadOf(list))), inverse);
    const errorSquared = mul(
      square(mul(mul(mul(massOf(list), strictness), inverse), angleSquared)),
      angleSquared,
    );
    const converges = f32x4.lt(square(add(radius, radiusOf(list))), squared);
    const accurate = i32x4.bitmask(v128.and(converges, f32x4.lt(errorSquared, one)));
    const sources = v128.load(list),
      valid = lanesBefore(list, end);
    expandEnd = append(expandEnd, sources, valid & accurate);
    rejectedEnd = append(rejectedEnd, sources, valid & ~accurate);
  }
  toExpandEnd = expandEnd;
  return rejectedEnd;
}

function gap(position: v128, low: f32, high: f32): v128 {
  return f32x4.pmax(splat(0), f32x4.pmax(sub(splat(low), position), sub(position, splat(high))));
}

/** A leaf takes a rejected source as a point, or as its particles, or opens it. Returns the new end of `opened`. */
function sortForLeaf(leaf: Cell, strictness: v128, end: usize, opened: usize): usize {
  const softeningSquared = splat(shared.softening * shared.softening);
  const low = leaf.low,
    high = leaf.high;
  let pointsEnd = asPoints,
    particlesEnd = asParticles;
  for (let list = rejected; list < end; list += 16) {
    const gapX = gap(xOf(list), f32x4.extract_lane(low, 0), f32x4.extract_lane(high, 0));
    const gapY = gap(yOf(list), f32x4.extract_lane(low, 1), f32x4.extract_lane(high, 1));
    const gapZ = gap(zOf(list), f32x4.extract_lane(low, 2), f32x4.extract_lane(high, 2));
    const gapSquared = add(dot(gapX, gapY, gapZ, gapX, gapY, gapZ), softeningSquared);
    const outside = f32x4.lt(square(radiusOf(list)), gapSquared);
    const accurate = f32x4.lt(mul(mul(massOf(list), strictness), square(spreadOf(list))), square(gapSquared));
    const pointLike = i32x4.bitmask(v128.and(outside, accurate));
    const sources = v128.load(list),
      children = childOf(list),
      valid = lanesBefore(list, end);
    pointsEnd = append(pointsEnd, sources, valid & pointLike);
    particlesEnd = append(particlesEnd, sources, valid & ~pointLike & leavesAmong(children));
    opened = appendChildren(opened, children, valid & ~pointLike & ~leavesAmong(children));
  }
  for (let at = asPoints; at < pointsEnd; at += 4) gatherPoint(leaf, cellAt(load<usize>(at)));
  for (let at = asParticles; at < particlesEnd; at += 4) gatherLeaf(leaf, cellAt(load<usize>(at)));
  return opened;
}

/** A parent opens the rejected sources that are larger than itself, and defers the rest. Returns the new end of `opened`. */
function sortForParent(parent: Cell, end: usize, opened: usize): usize {
  const largestDeferred = splat(OPENING_RATIO * parent.radius);
  let deferEnd = deferredEnd;
  for (let list = rejected; list < end; list += 16) {
    const children = childOf(list),
      valid = lanesBefore(list, end);
    const later = leavesAmong(children) | i32x4.bitmask(f32x4.le(radiusOf(list), largestDeferred));
    deferEnd = append(deferEnd, v128.load(list), valid & later);
    opened = appendChildren(opened, children, valid & ~later);
  }
  if (deferEnd - deferred > DEFERRED_BYTES) unreachable();
  deferredEnd = deferEnd;
  return opened;
}

function expandListed(target: Cell, series: Expansion): void {
  pad(toExpandEnd);
  addCells(series, target, toExpand, toExpandEnd);
  toExpandEnd = toExpand;
}

function sortBatches(
  target: Cell,
  series: Expansion,
  strictness: v128,
  list: usize,
  end: usize,
  opened: usize,
): void {
  pad(end);
  for (; list < end; list += BATCH) {
    const rejectedEnd = takeAccurate(target, strictness, list, min(end, list + BATCH));
    pad(rejectedEnd);
    const openedEnd =
      target.child == 0
        ? sortForLeaf(target, strictness, rejectedEnd, opened)
        : sortForParent(target, rejectedEnd, opened);
    if (toExpandEnd - toExpand >= BATCH) expandListed(target, series);
    if (openedEnd > opened) sortBatches(target, series, strictness, opened, openedEnd, openedEnd + 16);
  }
}

/**
 * Takes in the sources from `list` to `end`, the top of the deferred stack. Those left for the
 * target's children follow from `end` + 16 to the address returned.
 */
export function takeSources(
  target: Cell,
  series: Expansion,
  strictness: f32,
  list: usize,
  end: usize,
): usize {
  deferredEnd = end + 16;
  toExpandEnd = toExpand;
  sortBatches(target, series, splat(strictness), list, end, toOpen);
  expandListed(target, series);
  return deferredEnd;
}
