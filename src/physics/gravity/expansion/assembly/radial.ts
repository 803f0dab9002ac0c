// The radial half of the expansion: which cell a particle is in, and reading and writing the cells' cubics.

import { add, addTo, dot, highHalves, lowHalves, mul, splat, zipHigh, zipLow } from "../../assembly/lanes";
import {
  CELL,
  cellBytes,
  cellCount,
  column,
  GROUP,
  GROUPS,
  HARMONIC,
  HARMONICS,
  BLOCK,
  INVERSE_RADIUS,
  inverseSoftening,
  NX,
  NY,
  NZ,
  PLACE,
  RATE,
  scratch,
  SQUARED_MASS,
} from "./memory";

/** The bits of 4 as a float32. */
const FOUR: i32 = 0x40800000;
/** The bits of a float32 that are left once its exponent and two leading digits have named the cell. */
const PLACE_BITS: i32 = 21;

/**
 * Fills the block's geometry. There are four cells for each doubling of u = 4 + r/ε, so the bits of u give the cell,
 * the place in it and its width without a logarithm.
 */
export function locate(first: usize, bytes: usize): void {
  const out = scratch,
    stride = column;
  const scale = splat(inverseSoftening),
    outside = i32x4.splat(cellCount),
    record = i32x4.splat(<i32>cellBytes);
  const tiny = splat(1e-30),
    one = splat(1),
    four = i32x4.splat(FOUR),
    placeMask = i32x4.splat((1 << PLACE_BITS) - 1),
    exponentMask = i32x4.splat(0x7f800000),
    fourOverOne = i32x4.splat(FOUR + 0x3f800000);
  for (let at: usize = 0; at < bytes; at += 16) {
    const x = v128.load(first + at),
      y = v128.load(first + stride + at),
      z = v128.load(first + 2 * stride + at);
    const radius = f32x4.sqrt(add(dot(x, y, z, x, y, z), tiny));
    const inverse = f32x4.div(one, radius);
    const u = add(mul(radius, scale), four);
    const to = out + at;
    v128.store(
      to,
      i32x4.mul(i32x4.min_u(i32x4.shr_u(i32x4.sub(u, four), PLACE_BITS), outside), record),
      CELL,
    );
    v128.store(to, f32x4.sub(v128.or(i32x4.shl(v128.and(u, placeMask), 23 - PLACE_BITS), one), one), PLACE);
    v128.store(to, mul(i32x4.sub(fourOverOne, v128.and(u, exponentMask)), scale), RATE);
    v128.store(to, inverse, INVERSE_RADIUS);
    v128.store(to, mul(x, inverse), NX);
    v128.store(to, mul(y, inverse), NY);
    v128.store(to, mul(z, inverse), NZ);
  }
}

/** Of four particles' cubics, whose coefficients start at these addresses: the values, or the slopes by t. */
export function cubics(a: usize, b: usize, c: usize, d: usize, t: v128, isSlope: bool): v128 {
  const ra = v128.load(a),
    rb = v128.load(b),
    rc = v128.load(c),
    rd = v128.load(d);
  const lowAB = zipLow(ra, rb),
    lowCD = zipLow(rc, rd),
    highAB = zipHigh(ra, rb),
    highCD = zipHigh(rc, rd);
  const linear = highHalves(lowAB, lowCD),
    top = mul(t, highHalves(highAB, highCD));
  const rest = add(lowHalves(highAB, highCD), top);
  if (isSlope) return add(linear, mul(t, add(add(rest, rest), top)));
  return add(lowHalves(lowAB, lowCD), mul(t, add(linear, mul(t, rest))));
}

/** The monopole's f, or df/dt, for the four particles at `at` in the scratch. */
export function monopole(table: usize, at: usize, isSlope: bool): v128 {
  return cubics(
    table + load<usize>(at, CELL),
    table + load<usize>(at, CELL + 4),
    table + load<usize>(at, CELL + 8),
    table + load<usize>(at, CELL + 12),
    v128.load(at, PLACE),
    isSlope,
  );
}

/** Writes four particles' vectors of four harmonics as four harmonics' vectors of four particles. */
function storeTransposed(to: usize, a: v128, b: v128, c: v128, d: v128): void {
  const lowAB = zipLow(a, b),
    lowCD = zipLow(c, d),
    highAB = zipHigh(a, b),
    highCD = zipHigh(c, d);
  v128.store(to, lowHalves(lowAB, lowCD));
  v128.store(to, highHalves(lowAB, lowCD), HARMONIC);
  v128.store(to, lowHalves(highAB, highCD), 2 * HARMONIC);
  v128.store(to, highHalves(highAB, highCD), 3 * HARMONIC);
}

/** Fills the block's f and df/dt of each harmonic with l > 0. */
export function interpolate(table: usize, bytes: usize): void {
  const start = scratch,
    end = start + bytes,
    last = table + cellBytes;
  for (let group = table + GROUPS, out = HARMONICS; group < last; group += GROUP, out += 4 * HARMONIC) {
    for (let at = start; at < end; at += 16) {
      // Horner's rule for a cubic and its slope together, once for each particle.
      let cell = group + load<usize>(at, CELL),
        t = v128.load32_splat(at, PLACE);
      let top = mul(t, v128.load(cell, 48)),
        square = add(v128.load(cell, 32), top),
        linear = add(v128.load(cell, 16), mul(t, square));
      const valueA = add(v128.load(cell), mul(t, linear)),
        slopeA = add(linear, mul(t, add(square, top)));

      cell = group + load<usize>(at, CELL + 4);
      t = v128.load32_splat(at, PLACE + 4);
      top = mul(t, v128.load(cell, 48));
      square = add(v128.load(cell, 32), top);
      linear = add(v128.load(cell, 16), mul(t, square));
      const valueB = add(v128.load(cell), mul(t, linear)),
        slopeB = add(linear, mul(t, add(square, top)));

      cell = group + load<usize>(at, CELL + 8);
      t = v128.load32_splat(at, PLACE + 8);
      top = mul(t, v128.load(cell, 48));
      square = add(v128.load(cell, 32), top);
      linear = add(v128.load(cell, 16), mul(t, square));
      const valueC = add(v128.load(cell), mul(t, linear)),
        slopeC = add(linear, mul(t, add(square, top)));

      cell = group + load<usize>(at, CELL + 12);
      t = v128.load32_splat(at, PLACE + 12);
      top = mul(t, v128.load(cell, 48));
      square = add(v128.load(cell, 32), top);
      linear = add(v128.load(cell, 16), mul(t, square));
      storeTransposed(at + out, valueA, valueB, valueC, add(v128.load(cell), mul(t, linear)));
      storeTransposed(at + out + BLOCK, slopeA, slopeB, slopeC, add(linear, mul(t, add(square, top))));
    }
  }
}

function addPowers(group: usize, at: usize, source: v128): void {
  const cell = group + load<usize>(at, CELL),
    t = v128.load32_splat(at, PLACE);
  const linear = mul(source, t),
    square = mul(linear, t);
  v128.store(cell, add(v128.load(cell), source));
  v128.store(cell, add(v128.load(cell, 16), linear), 16);
  v128.store(cell, add(v128.load(cell, 32), square), 32);
  v128.store(cell, add(v128.load(cell, 48), mul(square, t)), 48);
}

function addMonopole(table: usize, at: usize, powers: v128): void {
  const cell = table + load<usize>(at, CELL);
  addTo(cell, powers);
  v128.store(cell, add(v128.load(cell, SQUARED_MASS), mul(powers, powers)), SQUARED_MASS);
}

/** Adds the block's masses, which start at `masses`, and its m Y to a table of sources. */
export function accumulate(table: usize, masses: usize, bytes: usize): void {
  const start = scratch,
    end = start + bytes,
    last = table + cellBytes;
  for (let at = start, from = masses; at < end; at += 16, from += 16) {
    const mass = v128.load(from),
      t = v128.load(at, PLACE);
    const linear = mul(mass, t),
      square = mul(linear, t),
      cube = mul(square, t);
    const lowAB = zipLow(mass, linear),
      lowCD = zipLow(square, cube),
      highAB = zipHigh(mass, linear),
      highCD = zipHigh(square, cube);
    addMonopole(table, at, lowHalves(lowAB, lowCD));
    addMonopole(table, at + 4, highHalves(lowAB, lowCD));
    addMonopole(table, at + 8, lowHalves(highAB, highCD));
    addMonopole(table, at + 12, highHalves(highAB, highCD));
  }
  for (let group = table + GROUPS, from = HARMONICS; group < last; group += GROUP, from += 4 * HARMONIC) {
    for (let at = start; at < end; at += 16) {
      const a = v128.load(at + from),
        b = v128.load(at + from, HARMONIC),
        c = v128.load(at + from, 2 * HARMONIC),
        d = v128.load(at + from, 3 * HARMONIC);
      const lowAB = zipLow(a, b),
        lowCD = zipLow(c, d),
        highAB = zipHigh(a, b),
        highCD = zipHigh(c, d);
      addPowers(group, at, lowHalves(lowAB, lowCD));
      addPowers(group, at + 4, highHalves(lowAB, lowCD));
      addPowers(group, at + 8, lowHalves(highAB, highCD));
      addPowers(group, at + 12, highHalves(highAB, highCD));
    }
  }
}
