// Solves the banded equations of ../poisson.ts, for two harmonics at once, in float64. A small run spends most of its
// time here. The first pair is the monopole and a blank, and the others follow the order of a table's record.

import { cellBytes, cellCount, GROUP, GROUPS } from "./memory";

// A pair's equations are a row for each spline, then three blank rows. These are the offsets of a row's vectors.
/** The 16 coefficients of the splines in the cell of the same number. */
const SPLINES: usize = 0;
/** 1/D, and the three entries of L left of the diagonal. */
const FACTORS: usize = 256;
/** Where the spline stands, in softenings. */
const RADIUS: usize = 320;
const ROW: usize = 336;

function plus(a: v128, b: v128): v128 {
  return f64x2.add(a, b);
}

function times(a: v128, b: v128): v128 {
  return f64x2.mul(a, b);
}

/** The value, less the vector at `factor` times `weight`. */
function less(value: v128, factor: usize, weight: v128): v128 {
  return f64x2.sub(value, times(v128.load(factor), weight));
}

/** a b + c d + e f + g h, where b, d, f and h lie `stride` bytes apart from `at` on. */
function weighted(a: v128, c: v128, e: v128, g: v128, at: usize, stride: isize): v128 {
  const two = plus(times(a, v128.load(at)), times(c, v128.load(at + stride)));
  return plus(plus(two, times(e, v128.load(at + 2 * stride))), times(g, v128.load(at + 3 * stride)));
}

/** Of a pair's first number in a float32 record, in bytes. */
function placeInRecord(pair: i32): usize {
  return pair == 0 ? 0 : GROUPS + GROUP * ((pair - 1) >> 1) + 8 * ((pair - 1) & 1);
}

/**
 * Fills `weights`, a vector for each spline of each pair, from float64 `sources`. For each pair, `strengths` has a
 * vector of factors on the sources, and one of the radii inside which they fade.
 */
export function solve(equations: usize, strengths: usize, pairs: i32, sources: usize, weights: usize): void {
  const zero = f64x2.splat(0),
    one = f64x2.splat(1),
    rows = cellCount + 3;
  for (let pair = 0; pair < pairs; pair++) {
    const scale = v128.load(strengths + 32 * pair),
      taperRadius = v128.load(strengths + 32 * pair, 16),
      stride: usize = pair == 0 ? 8 : 32;
    let row = equations + ROW * (rows + 3) * pair,
      weight = weights + 16 * rows * pair,
      source = sources + 2 * placeInRecord(pair);
    // Sources of this spline and the next three, and the three results before it.
    let now = zero,
      next = zero,
      third = zero,
      back1 = zero,
      back2 = zero,
      back3 = zero;
    for (let spline = 0; spline < rows; spline++, row += ROW, weight += 16, source += 2 * cellBytes) {
      let fourth = zero;
      if (spline < cellCount) {
        const s0 = v128.load(source),
          s1 = v128.load(source + stride),
          s2 = v128.load(source + 2 * stride),
          s3 = v128.load(source + 3 * stride);
        now = plus(now, weighted(s0, s1, s2, s3, row + SPLINES, 16));
        next = plus(next, weighted(s0, s1, s2, s3, row + SPLINES + 64, 16));
        third = plus(third, weighted(s0, s1, s2, s3, row + SPLINES + 128, 16));
        fourth = weighted(s3, s2, s1, s0, row + SPLINES + 240, -16);
      }
      const ratio = f64x2.div(taperRadius, v128.load(row, RADIUS));
      const taper = f64x2.div(one, plus(one, times(times(times(ratio, ratio), ratio), ratio)));
      let value = less(times(times(scale, taper), now), row + FACTORS + 48, back3);
      value = less(less(value, row + FACTORS + 32, back2), row + FACTORS + 16, back1);
      v128.store(weight, times(value, v128.load(row, FACTORS)));
      back3 = back2;
      back2 = back1;
      back1 = value;
      now = next;
      next = third;
      third = fourth;
    }
    back1 = back2 = back3 = zero;
    for (let spline = rows; spline > 0; spline--, row -= ROW) {
      let value = less(v128.load((weight -= 16)), row + 2 * ROW + FACTORS + 48, back3);
      value = less(less(value, row + ROW + FACTORS + 32, back2), row + FACTORS + 16, back1);
      v128.store(weight, value);
      back3 = back2;
      back2 = back1;
      back1 = value;
    }
  }
}

/** Writes a potential as the particles read it: a cubic for each harmonic in each cell of a float32 `table`. */
export function tabulate(equations: usize, pairs: i32, weights: usize, table: usize): void {
  for (let pair = 0; pair < pairs; pair++) {
    const stride: usize = pair == 0 ? 4 : 16;
    let row = equations + ROW * (cellCount + 6) * pair,
      weight = weights + 16 * (cellCount + 3) * pair,
      record = table + placeInRecord(pair);
    for (let cell = 0; cell < cellCount; cell++, row += ROW, weight += 16, record += cellBytes) {
      const w0 = v128.load(weight),
        w1 = v128.load(weight, 16),
        w2 = v128.load(weight, 32),
        w3 = v128.load(weight, 48);
      for (let power: usize = 0; power < 4; power++) {
        const term = weighted(w0, w1, w2, w3, row + SPLINES + 16 * power, 64);
        v128.store64_lane(record + stride * power, f32x4.demote_f64x2_zero(term), 0);
      }
    }
  }
}

/** `total` = `base` + `factor` × `other`, over `bytes` of float64s. */
export function addScaled(total: usize, base: usize, factor: f64, other: usize, bytes: usize): void {
  const both = f64x2.splat(factor);
  for (let at: usize = 0; at < bytes; at += 16)
    v128.store(total + at, plus(v128.load(base + at), times(both, v128.load(other + at))));
}
