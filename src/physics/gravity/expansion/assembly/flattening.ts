// Looks up the pull of a body's flattened terms, less their averages over spheres. ../flattening-table.ts makes the table.

import { add, highHalves, lowHalves, mul, splat, sub, zipHigh, zipLow } from "../../assembly/lanes";

/** Cells are even in the bits of a length plus this. */
const OFFSET: f32 = 1.0 / 128;
const OCTAVES: i32 = 20;
/** Just inside the last cell. Further out, the pull over the distance stays as it is there, and is negligible. */
const FURTHEST_LENGTH: f32 = 8191.99;

/** How far a length of 0 or more is into the table, with the octave in the bits of the exponent. */
export function shifted(length: v128): v128 {
  // Compared as integers, so that not even NaN can point outside the table.
  return i32x4.sub(add(i32x4.min_u(length, splat(FURTHEST_LENGTH)), splat(OFFSET)), splat(OFFSET));
}

/** From 0 to 1 across the cell. */
export function placeInCell(shift: v128, bits: i32): v128 {
  return sub(v128.or(i32x4.shr_u(i32x4.shl(shift, 9 + bits), 9), splat(1)), splat(1));
}

/** In bytes from the table's start. */
export function cellOffsets(across: v128, up: v128, bits: i32): v128 {
  const rows = i32x4.mul(i32x4.shr_u(up, 23 - bits), i32x4.splat(OCTAVES << bits));
  return i32x4.shl(i32x4.add(rows, i32x4.shr_u(across, 23 - bits)), 7);
}

/** One particle's cubic in R, at its place `u` in z. */
function cubicAtHeight(cell: usize, u: v128): v128 {
  const top = add(v128.load(cell, 32), mul(u, v128.load(cell, 48)));
  return add(v128.load(cell), mul(u, add(v128.load(cell, 16), mul(u, top))));
}

/** Four particles' values at their places `t` in R and `u` in z. */
export function bicubics(table: usize, cells: v128, t: v128, u: v128): v128 {
  const a = inline.always(
      cubicAtHeight(table + i32x4.extract_lane(cells, 0), v128.shuffle<f32>(u, u, 0, 0, 0, 0)),
    ),
    b = inline.always(
      cubicAtHeight(table + i32x4.extract_lane(cells, 1), v128.shuffle<f32>(u, u, 1, 1, 1, 1)),
    ),
    c = inline.always(
      cubicAtHeight(table + i32x4.extract_lane(cells, 2), v128.shuffle<f32>(u, u, 2, 2, 2, 2)),
    ),
    d = inline.always(
      cubicAtHeight(table + i32x4.extract_lane(cells, 3), v128.shuffle<f32>(u, u, 3, 3, 3, 3)),
    );
  const lowAB = zipLow(a, b),
    lowCD = zipLow(c, d),
    highAB = zipHigh(a, b),
    highCD = zipHigh(c, d);
  const rest = add(lowHalves(highAB, highCD), mul(t, highHalves(highAB, highCD)));
  return add(lowHalves(lowAB, lowCD), mul(t, add(highHalves(lowAB, lowCD), mul(t, rest))));
}
