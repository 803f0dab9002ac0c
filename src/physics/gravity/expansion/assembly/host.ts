// The pull of each of the host's bodies: a table for all of its spherical terms together, a formula for each disc, a
// table for the flattening of its solved terms, and one for its multipoles. ../host.ts fills them in.

import { add, addTo, dot, mul, splat, square, sub } from "../../assembly/lanes";
import {
  addKicks,
  AXES,
  BODY,
  DISC_COUNT,
  DISCS,
  FLATTENING,
  FLATTENING_BITS,
  IS_TURNED,
  MULTIPOLES,
  PLACE,
  SCALE,
  SPHERES,
  STRENGTH,
} from "./body";
import { bicubics, cellOffsets, placeInCell, shifted } from "./flattening";
import { BLOCK, column, HARMONICS, KICK_X, KICK_Y, scratch } from "./memory";
import { addMultipoles } from "./multipoles";
import { cubics } from "./radial";

/** The bits of a float32 that are left once its exponent and five leading digits have named the cell. */
const PLACE_BITS: i32 = 18;

/** Six columns of the scratch, which self-gravity needs only later. */
const OWN_POSITIONS: usize = HARMONICS;
const OWN_KICKS: usize = HARMONICS + 3 * BLOCK;

let bodies: usize = 0;
let bodyCount: usize = 0;
let nearest: f32 = 0;
let furthest: f32 = 0;

/** `low` and `high` are the tables' range of r². */
export function setHost(address: usize, count: usize, low: f32, high: f32): void {
  bodies = address;
  bodyCount = count;
  nearest = low;
  furthest = high;
}

/** Sets the block's kicks to the host's pull for a `duration`. */
export function setHostKicks(first: usize, bytes: usize, duration: v128): void {
  memory.fill(scratch + KICK_X, 0, 3 * (KICK_Y - KICK_X));
  for (let body = bodies; body < bodies + BODY * bodyCount; body += BODY) {
    const inwards = f32x4.neg(mul(duration, v128.load32_splat(body, STRENGTH)));
    if (!load<u32>(body, IS_TURNED)) {
      addShapes(body, first, column, scratch, bytes, inwards);
      continue;
    }
    // The particles are turned to the body's own axes, and their kicks turned back.
    memory.fill(scratch + OWN_POSITIONS, 0, 6 * BLOCK);
    addProducts(body + AXES, 12, 4, first, column, scratch + OWN_POSITIONS, bytes);
    addShapes(body, scratch + OWN_POSITIONS, BLOCK, scratch + OWN_KICKS - KICK_X, bytes, inwards);
    addProducts(body + AXES, 4, 12, scratch + OWN_KICKS, BLOCK, scratch + KICK_X, bytes);
  }
}

/** The particles' columns are `stride` apart, and the kicks are added to those of a scratch at `out`. */
function addShapes(body: usize, first: usize, stride: usize, out: usize, bytes: usize, inwards: v128): void {
  addSpheres(body, first, stride, out, bytes, inwards);
  const discs = load<u32>(body, DISCS) as usize;
  for (let disc = discs; disc < discs + 16 * load<u32>(body, DISC_COUNT); disc += 16)
    addDisc(body, disc, first, stride, out, bytes, inwards);
  if (load<u32>(body, FLATTENING)) addFlattening(body, first, stride, out, bytes, inwards);
  if (load<u32>(body, MULTIPOLES)) addMultipoles(body, first, stride, out, bytes, inwards);
}

/** Adds a matrix times the vectors at `from` to the three columns at `to`. Its rows and entries are so many bytes apart. */
function addProducts(
  matrix: usize,
  row: usize,
  entry: usize,
  from: usize,
  stride: usize,
  to: usize,
  bytes: usize,
): void {
  for (let axis: usize = 0; axis < 3; axis++, matrix += row, to += BLOCK) {
    const a = v128.load32_splat(matrix),
      b = v128.load32_splat(matrix + entry),
      c = v128.load32_splat(matrix + 2 * entry);
    for (let at: usize = 0; at < bytes; at += 16)
      addTo(
        to + at,
        dot(a, b, c, v128.load(from + at), v128.load(from + stride + at), v128.load(from + 2 * stride + at)),
      );
  }
}

/** Fills a table with two others, of which the second has this `share`. */
export function blend(table: usize, first: usize, second: usize, share: f32, bytes: usize): void {
  const keep = splat(1 - share),
    take = splat(share);
  for (let at: usize = 0; at < bytes; at += 16)
    v128.store(table + at, add(mul(keep, v128.load(first + at)), mul(take, v128.load(second + at))));
}

function addSpheres(body: usize, first: usize, stride: usize, out: usize, bytes: usize, inwards: v128): void {
  const cells = load<u32>(body, SPHERES) as usize;
  const x0 = v128.load32_splat(body, PLACE),
    y0 = v128.load32_splat(body, PLACE + 4),
    z0 = v128.load32_splat(body, PLACE + 8),
    scale = v128.load32_splat(body, SCALE);
  const low = splat(nearest),
    high = splat(furthest),
    one = splat(1),
    placeMask = i32x4.splat((1 << PLACE_BITS) - 1);
  for (let at: usize = 0; at < bytes; at += 16) {
    const x = add(x0, mul(scale, v128.load(first + at))),
      y = add(y0, mul(scale, v128.load(first + stride + at))),
      z = add(z0, mul(scale, v128.load(first + 2 * stride + at)));
    // Compared as integers, so that not even NaN can point outside the table.
    const squared = i32x4.min_u(i32x4.max_u(dot(x, y, z, x, y, z), low), high);
    const cell = i32x4.shl(i32x4.shr_u(i32x4.sub(squared, low), PLACE_BITS), 4);
    const t = sub(v128.or(i32x4.shl(v128.and(squared, placeMask), 23 - PLACE_BITS), one), one);
    const pull = mul(
      inwards,
      cubics(
        cells + i32x4.extract_lane(cell, 0),
        cells + i32x4.extract_lane(cell, 1),
        cells + i32x4.extract_lane(cell, 2),
        cells + i32x4.extract_lane(cell, 3),
        t,
        false,
      ),
    );
    addKicks(out + at, mul(pull, x), mul(pull, y), mul(pull, z));
  }
}

function addDisc(
  body: usize,
  disc: usize,
  first: usize,
  stride: usize,
  out: usize,
  bytes: usize,
  inwards: v128,
): void {
  const x0 = v128.load32_splat(body, PLACE),
    y0 = v128.load32_splat(body, PLACE + 4),
    z0 = v128.load32_splat(body, PLACE + 8),
    scale = v128.load32_splat(body, SCALE);
  const strength = mul(inwards, v128.load32_splat(disc)),
    length = v128.load32_splat(disc, 4),
    heightSquared = v128.load32_splat(disc, 8);
  for (let at: usize = 0; at < bytes; at += 16) {
    const x = add(x0, mul(scale, v128.load(first + at))),
      y = add(y0, mul(scale, v128.load(first + stride + at))),
      z = add(z0, mul(scale, v128.load(first + 2 * stride + at)));
    const height = f32x4.sqrt(add(square(z), heightSquared)),
      lifted = add(length, height);
    const squared = dot(x, y, lifted, x, y, lifted);
    const perHeight = f32x4.div(strength, mul(mul(squared, height), f32x4.sqrt(squared)));
    const pull = mul(perHeight, height);
    addKicks(out + at, mul(pull, x), mul(pull, y), mul(mul(perHeight, lifted), z));
  }
}

function addFlattening(
  body: usize,
  first: usize,
  stride: usize,
  out: usize,
  bytes: usize,
  inwards: v128,
): void {
  const table = load<u32>(body, FLATTENING) as usize,
    bits = load<i32>(body, FLATTENING_BITS);
  const x0 = v128.load32_splat(body, PLACE),
    y0 = v128.load32_splat(body, PLACE + 4),
    z0 = v128.load32_splat(body, PLACE + 8),
    scale = v128.load32_splat(body, SCALE);
  for (let at: usize = 0; at < bytes; at += 16) {
    const x = add(x0, mul(scale, v128.load(first + at))),
      y = add(y0, mul(scale, v128.load(first + stride + at))),
      z = add(z0, mul(scale, v128.load(first + 2 * stride + at)));
    const across = shifted(f32x4.sqrt(add(square(x), square(y)))),
      up = shifted(f32x4.abs(z));
    const cells = cellOffsets(across, up, bits),
      t = placeInCell(across, bits),
      u = placeInCell(up, bits);
    const pull = mul(inwards, inline.always(bicubics(table, cells, t, u))),
      vertical = mul(inwards, inline.always(bicubics(table + 64, cells, t, u)));
    addKicks(out + at, mul(pull, x), mul(pull, y), mul(vertical, z));
  }
}
