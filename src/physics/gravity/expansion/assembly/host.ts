// The pull of each of the host's bodies: a table for all of its spherical terms together, a formula for each disc, and
// a table for the flattening of its other terms. ../host.ts fills them in.

import { add, dot, mul, splat, square, sub } from "../../assembly/lanes";
import { bicubics, cellOffsets, placeInCell, shifted } from "./flattening";
import { column, KICK_X, KICK_Y, KICK_Z, scratch } from "./memory";
import { cubics } from "./radial";

/** The bits of a float32 that are left once its exponent and five leading digits have named the cell. */
const PLACE_BITS: i32 = 18;

// A body's record. Its shapes feel a particle at the place + its offset from the expansion's centre × the scale.
const PLACE: usize = 0;
const SCALE: usize = 12;
const STRENGTH: usize = 16;
/** For each cell of r², the cubic of the pull over the distance. */
const SPHERES: usize = 20;
/** GM, a and b² of each Miyamoto–Nagai disc, 16 bytes apart. */
const DISCS: usize = 24;
const DISC_COUNT: usize = 28;
/** The flattening's table or 0, and its number of bits for the cells of an octave. */
const FLATTENING: usize = 32;
const FLATTENING_BITS: usize = 36;
const BODY: usize = 48;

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
    addSpheres(body, first, bytes, inwards);
    const discs = load<u32>(body, DISCS) as usize;
    for (let disc = discs; disc < discs + 16 * load<u32>(body, DISC_COUNT); disc += 16)
      addDisc(body, disc, first, bytes, inwards);
    if (load<u32>(body, FLATTENING)) addFlattening(body, first, bytes, inwards);
  }
}

function addKicks(to: usize, x: v128, y: v128, z: v128): void {
  v128.store(to, add(v128.load(to, KICK_X), x), KICK_X);
  v128.store(to, add(v128.load(to, KICK_Y), y), KICK_Y);
  v128.store(to, add(v128.load(to, KICK_Z), z), KICK_Z);
}

function addSpheres(body: usize, first: usize, bytes: usize, inwards: v128): void {
  const out = scratch,
    stride = column,
    cells = load<u32>(body, SPHERES) as usize;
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

function addDisc(body: usize, disc: usize, first: usize, bytes: usize, inwards: v128): void {
  const out = scratch,
    stride = column;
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

function addFlattening(body: usize, first: usize, bytes: usize, inwards: v128): void {
  const out = scratch,
    stride = column,
    table = load<u32>(body, FLATTENING) as usize,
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
