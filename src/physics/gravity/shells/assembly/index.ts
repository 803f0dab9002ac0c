// The step of a trial run; ../kernel.ts declares the same functions. `first` and `end` count particles, and are
// multiples of four. Everything is tabulated against u = r² + ε², whose leading bits name a particle's shell, so a
// step needs no root, quotient or logarithm.

import {
  add,
  addTo,
  dot,
  highHalves,
  lowHalves,
  mul,
  splat,
  sub,
  zipHigh,
  zipLow,
} from "../../assembly/lanes";

/** The bits of a float32 that are left once its exponent and three leading digits have named the shell. */
const PLACE_BITS: i32 = 20;
/**
 * A shell's record of the field, at the start of the memory. It has eight pairs of a value at the inner edge and a
 * slope by u: Ω², its latest change, and xx, yy, zz, xy, xz, yz of K, where the kick is ∇(½ x·K·x).
 */
const RECORD_BITS: i32 = 6;
/** As many records of the sources follow: Σ m times 1, u less the inner edge's, xx, yy, zz, xy, xz and yz. */
const SOURCES: usize = 0x8000;
/** Then the particles, four at a time: a vector for each of these. */
const PARTICLES: usize = 0x10000;
const X: usize = 0,
  Y: usize = 16,
  Z: usize = 32,
  VX: usize = 48,
  VY: usize = 64,
  VZ: usize = 80,
  MASS: usize = 96,
  /** The address of the shell's record. */
  SHELL: usize = 112,
  /** u less the inner edge's. */
  PLACE: usize = 128,
  GROUP: usize = 144;
/** The particles that take their substeps together, in the first-level cache. */
const BLOCK: usize = 128;

let softeningSquared: f32 = 0;
let lastShell: i32 = 0;

/** ε² is a power of two. The last shell holds all that lies beyond the others. */
export function setShells(innermost: f32, count: i32): void {
  softeningSquared = innermost;
  lastShell = count - 1;
}

function groupAt(particle: usize): usize {
  return PARTICLES + GROUP * (particle >> 2);
}

/** Moves the particles, and finds their shells. */
function drift(first: usize, end: usize, duration: f32): void {
  const time = splat(duration),
    innermost = splat(softeningSquared),
    last = i32x4.splat(lastShell),
    edgeMask = i32x4.splat(-1 << PLACE_BITS);
  for (let at = groupAt(first), stop = groupAt(end); at < stop; at += GROUP) {
    const x = add(v128.load(at, X), mul(time, v128.load(at, VX))),
      y = add(v128.load(at, Y), mul(time, v128.load(at, VY))),
      z = add(v128.load(at, Z), mul(time, v128.load(at, VZ)));
    const u = add(dot(x, y, z, x, y, z), innermost);
    const shell = i32x4.min_u(i32x4.shr_u(i32x4.sub(u, innermost), PLACE_BITS), last);
    v128.store(at, x, X);
    v128.store(at, y, Y);
    v128.store(at, z, Z);
    v128.store(at, i32x4.shl(shell, RECORD_BITS), SHELL);
    v128.store(at, sub(u, v128.and(u, edgeMask)), PLACE);
  }
}

/** Kicks with the monopole alone. */
function pull(first: usize, end: usize, duration: f32): void {
  const time = splat(duration);
  for (let at = groupAt(first), stop = groupAt(end); at < stop; at += GROUP) {
    const ab = zipLow(v128.load(load<usize>(at, SHELL)), v128.load(load<usize>(at, SHELL + 4))),
      cd = zipLow(v128.load(load<usize>(at, SHELL + 8)), v128.load(load<usize>(at, SHELL + 12)));
    const rate = mul(time, add(lowHalves(ab, cd), mul(v128.load(at, PLACE), highHalves(ab, cd))));
    v128.store(at, sub(v128.load(at, VX), mul(rate, v128.load(at, X))), VX);
    v128.store(at, sub(v128.load(at, VY), mul(rate, v128.load(at, Y))), VY);
    v128.store(at, sub(v128.load(at, VZ), mul(rate, v128.load(at, Z))), VZ);
  }
}

/** Drifts `count` times, with kicks by the monopole in between. */
export function orbit(first: usize, end: usize, substep: f32, count: i32): void {
  for (let from = first; from < end; from += BLOCK) {
    const to = min(from + BLOCK, end);
    drift(from, to, substep);
    for (let done = 1; done < count; done++) {
      pull(from, to, substep);
      drift(from, to, substep);
    }
  }
}

/** Kicks with K, with the monopole for `duration`, and with the monopole's latest change for `lag`. */
export function kick(first: usize, end: usize, duration: f32, lag: f32): void {
  for (let at = groupAt(first), stop = groupAt(end); at < stop; at += GROUP) {
    const a = load<usize>(at, SHELL),
      b = load<usize>(at, SHELL + 4),
      c = load<usize>(at, SHELL + 8),
      d = load<usize>(at, SHELL + 12);
    const x = v128.load(at, X),
      y = v128.load(at, Y),
      z = v128.load(at, Z),
      place = v128.load(at, PLACE);

    // Each pair gives K's entry, and its slope's part in x·K′·x, which acts along x as the monopole does.
    let ab = zipLow(v128.load(a), v128.load(b)),
      cd = zipLow(v128.load(c), v128.load(d));
    let radial = mul(splat(-duration), add(lowHalves(ab, cd), mul(place, highHalves(ab, cd))));
    ab = zipHigh(v128.load(a), v128.load(b));
    cd = zipHigh(v128.load(c), v128.load(d));
    radial = sub(radial, mul(splat(lag), add(lowHalves(ab, cd), mul(place, highHalves(ab, cd)))));

    ab = zipLow(v128.load(a, 16), v128.load(b, 16));
    cd = zipLow(v128.load(c, 16), v128.load(d, 16));
    let kx = mul(x, add(lowHalves(ab, cd), mul(place, highHalves(ab, cd))));
    radial = add(radial, mul(mul(x, x), highHalves(ab, cd)));
    ab = zipHigh(v128.load(a, 16), v128.load(b, 16));
    cd = zipHigh(v128.load(c, 16), v128.load(d, 16));
    let ky = mul(y, add(lowHalves(ab, cd), mul(place, highHalves(ab, cd))));
    radial = add(radial, mul(mul(y, y), highHalves(ab, cd)));
    ab = zipLow(v128.load(a, 32), v128.load(b, 32));
    cd = zipLow(v128.load(c, 32), v128.load(d, 32));
    let kz = mul(z, add(lowHalves(ab, cd), mul(place, highHalves(ab, cd))));
    radial = add(radial, mul(mul(z, z), highHalves(ab, cd)));

    ab = zipHigh(v128.load(a, 32), v128.load(b, 32));
    cd = zipHigh(v128.load(c, 32), v128.load(d, 32));
    let entry = add(lowHalves(ab, cd), mul(place, highHalves(ab, cd))),
      mixed = mul(mul(x, y), highHalves(ab, cd));
    kx = add(kx, mul(entry, y));
    ky = add(ky, mul(entry, x));
    ab = zipLow(v128.load(a, 48), v128.load(b, 48));
    cd = zipLow(v128.load(c, 48), v128.load(d, 48));
    entry = add(lowHalves(ab, cd), mul(place, highHalves(ab, cd)));
    mixed = add(mixed, mul(mul(x, z), highHalves(ab, cd)));
    kx = add(kx, mul(entry, z));
    kz = add(kz, mul(entry, x));
    ab = zipHigh(v128.load(a, 48), v128.load(b, 48));
    cd = zipHigh(v128.load(c, 48), v128.load(d, 48));
    entry = add(lowHalves(ab, cd), mul(place, highHalves(ab, cd)));
    mixed = add(mixed, mul(mul(y, z), highHalves(ab, cd)));
    ky = add(ky, mul(entry, z));
    kz = add(kz, mul(entry, y));

    radial = add(radial, add(mixed, mixed));
    v128.store(at, add(v128.load(at, VX), add(kx, mul(radial, x))), VX);
    v128.store(at, add(v128.load(at, VY), add(ky, mul(radial, y))), VY);
    v128.store(at, add(v128.load(at, VZ), add(kz, mul(radial, z))), VZ);
  }
}

/** Adds four quantities of the four particles at `at` to their shells' records, from `table` on. */
function scatter(table: usize, at: usize, a: v128, b: v128, c: v128, d: v128): void {
  const lowAB = zipLow(a, b),
    lowCD = zipLow(c, d),
    highAB = zipHigh(a, b),
    highCD = zipHigh(c, d);
  addTo(table + load<usize>(at, SHELL), lowHalves(lowAB, lowCD));
  addTo(table + load<usize>(at, SHELL + 4), highHalves(lowAB, lowCD));
  addTo(table + load<usize>(at, SHELL + 8), lowHalves(highAB, highCD));
  addTo(table + load<usize>(at, SHELL + 12), highHalves(highAB, highCD));
}

/** Fills the table of sources. */
export function deposit(end: usize): void {
  memory.fill(SOURCES, 0, (lastShell + 1) << RECORD_BITS);
  for (let at = PARTICLES, stop = groupAt(end); at < stop; at += GROUP) {
    const x = v128.load(at, X),
      y = v128.load(at, Y),
      z = v128.load(at, Z),
      mass = v128.load(at, MASS);
    const mx = mul(mass, x),
      my = mul(mass, y);
    scatter(SOURCES, at, mass, mul(mass, v128.load(at, PLACE)), mul(mx, x), mul(my, y));
    scatter(SOURCES + 16, at, mul(mul(mass, z), z), mul(mx, y), mul(mx, z), mul(my, z));
  }
}
