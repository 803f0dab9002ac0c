// The angular half of the expansion. With Q = dᵐP_l/dzᵐ, the harmonics of a unit vector n are Q(z) Re (x + iy)ᵐ and
// Q(z) Im (x + iy)ᵐ, ordered by l and then by m. The eight with l = 1 and 2 are written out; the rest come by recurrence.
//
//   ∇(f Y) = n f′ Y + f [∇ₙY − n (n · ∇ₙY)] / r

import { add, dot, mul, splat, sub } from "../../assembly/lanes";
import {
  BLOCK,
  HARMONIC,
  HARMONICS,
  INVERSE_RADIUS,
  KICK_X,
  KICK_Y,
  KICK_Z,
  NX,
  NY,
  NZ,
  order,
  RATE,
  scratch,
} from "./memory";
import { monopole } from "./radial";

/** Takes the gradient from the kick, given Σ Y df/dt and Σ f ∇ₙY. */
function subtractGradient(at: usize, slope: v128, gx: v128, gy: v128, gz: v128): void {
  const x = v128.load(at, NX),
    y = v128.load(at, NY),
    z = v128.load(at, NZ),
    inverse = v128.load(at, INVERSE_RADIUS);
  const radial = sub(mul(slope, v128.load(at, RATE)), mul(inverse, dot(x, y, z, gx, gy, gz)));
  v128.store(at, sub(v128.load(at, KICK_X), add(mul(x, radial), mul(gx, inverse))), KICK_X);
  v128.store(at, sub(v128.load(at, KICK_Y), add(mul(y, radial), mul(gy, inverse))), KICK_Y);
  v128.store(at, sub(v128.load(at, KICK_Z), add(mul(z, radial), mul(gz, inverse))), KICK_Z);
}

/** Takes the gradient of the potential in `table` from the block's kicks, once `interpolate` has read it. */
export function addSelfGravity(table: usize, bytes: usize): void {
  const end = scratch + bytes;
  const three = splat(3),
    half = splat(0.5);
  for (let at = scratch; at < end; at += 16) {
    const x = v128.load(at, NX),
      y = v128.load(at, NY),
      z = v128.load(at, NZ);
    const f = at + HARMONICS,
      df = f + BLOCK;
    const x3 = mul(x, three),
      y3 = mul(y, three),
      z3 = mul(z, three);
    const x6 = add(x3, x3),
      y6 = add(y3, y3);
    let slope = add(
      inline.always(monopole(table, at, true)),
      dot(z, x, y, v128.load(df), v128.load(df, HARMONIC), v128.load(df, 2 * HARMONIC)),
    );
    slope = add(slope, mul(sub(mul(mul(z3, z), half), half), v128.load(df, 3 * HARMONIC)));
    slope = add(
      slope,
      mul(z3, add(mul(x, v128.load(df, 4 * HARMONIC)), mul(y, v128.load(df, 5 * HARMONIC)))),
    );
    slope = add(slope, mul(sub(mul(x3, x), mul(y3, y)), v128.load(df, 6 * HARMONIC)));
    slope = add(slope, mul(mul(x6, y), v128.load(df, 7 * HARMONIC)));
    const xz = v128.load(f, 4 * HARMONIC),
      yz = v128.load(f, 5 * HARMONIC),
      xx = v128.load(f, 6 * HARMONIC),
      xy = v128.load(f, 7 * HARMONIC);
    subtractGradient(
      at,
      slope,
      add(v128.load(f, HARMONIC), dot(z3, x6, y6, xz, xx, xy)),
      add(v128.load(f, 2 * HARMONIC), sub(add(mul(z3, yz), mul(x6, xy)), mul(y6, xx))),
      add(v128.load(f), dot(z3, x3, y3, v128.load(f, 3 * HARMONIC), xz, yz)),
    );
  }
  if (order > 2) for (let at = scratch; at < end; at += 16) higherOrders(at, splat(0), true);
}

/** Fills the block's m Y, for the masses that start at `masses`. */
export function weighHarmonics(masses: usize, bytes: usize): void {
  const end = scratch + bytes;
  const three = splat(3),
    half = splat(0.5);
  for (let at = scratch, from = masses; at < end; at += 16, from += 16) {
    const mass = v128.load(from),
      out = at + HARMONICS;
    const x = v128.load(at, NX),
      y = v128.load(at, NY),
      z = v128.load(at, NZ);
    const mx = mul(mass, x),
      my = mul(mass, y),
      mz = mul(mass, z);
    const x3 = mul(x, three),
      z3 = mul(z, three),
      y3 = mul(y, three);
    v128.store(out, mz);
    v128.store(out, mx, HARMONIC);
    v128.store(out, my, 2 * HARMONIC);
    v128.store(out, mul(sub(mul(z3, mz), mass), half), 3 * HARMONIC);
    v128.store(out, mul(z3, mx), 4 * HARMONIC);
    v128.store(out, mul(z3, my), 5 * HARMONIC);
    v128.store(out, sub(mul(x3, mx), mul(y3, my)), 6 * HARMONIC);
    v128.store(out, mul(add(x3, x3), my), 7 * HARMONIC);
  }
  if (order > 2)
    for (let at = scratch, from = masses; at < end; at += 16, from += 16)
      higherOrders(at, v128.load(from), false);
}

/** For l > 2 and four particles: takes the gradient from their kicks, or else writes their m Y. */
function higherOrders(at: usize, mass: v128, isGradient: bool): void {
  const x = v128.load(at, NX),
    y = v128.load(at, NY),
    z = v128.load(at, NZ);
  const zero = splat(0);
  let slope = zero,
    gx = zero,
    gy = zero,
    gz = zero;
  // (x + iy)ᵐ, and its derivative by x.
  let real = splat(1),
    imaginary = zero,
    realRate = zero,
    imaginaryRate = zero;
  let diagonal: f32 = 1;
  for (let m = 0; m <= order; m++) {
    let q = splat(diagonal),
      qRate = zero,
      previous = zero,
      previousRate = zero;
    for (let l = m; l <= order; l++) {
      if (l > 2) {
        const cosine = at + HARMONICS + HARMONIC * <usize>(l * l - 1 + max(0, 2 * m - 1)),
          sine = m > 0 ? cosine + HARMONIC : cosine;
        if (isGradient) {
          // At m = 0 the imaginary parts are zero, so whatever is read for the sine drops out.
          const a = v128.load(cosine),
            b = v128.load(sine);
          slope = add(
            slope,
            mul(q, add(mul(real, v128.load(cosine, BLOCK)), mul(imaginary, v128.load(sine, BLOCK)))),
          );
          gx = add(gx, mul(q, add(mul(a, realRate), mul(b, imaginaryRate))));
          gy = add(gy, mul(q, sub(mul(b, realRate), mul(a, imaginaryRate))));
          gz = add(gz, mul(qRate, add(mul(a, real), mul(b, imaginary))));
        } else {
          v128.store(sine, mul(mul(mass, q), imaginary));
          v128.store(cosine, mul(mul(mass, q), real));
        }
      }
      // (l − m + 1) Q_(l+1) = (2l + 1) z Q_l − (l + m) Q_(l−1)
      const rise = splat(f32(l + l + 1) / f32(l - m + 1)),
        fall = splat(f32(l + m) / f32(l - m + 1));
      const next = sub(mul(rise, mul(z, q)), mul(fall, previous));
      const nextRate = sub(mul(rise, add(q, mul(z, qRate))), mul(fall, previousRate));
      previous = q;
      previousRate = qRate;
      q = next;
      qRate = nextRate;
    }
    const power = splat(f32(m + 1));
    realRate = mul(power, real);
    imaginaryRate = mul(power, imaginary);
    const turned = sub(mul(x, real), mul(y, imaginary));
    imaginary = add(mul(x, imaginary), mul(y, real));
    real = turned;
    diagonal *= f32(m + m + 1);
  }
  if (isGradient) subtractGradient(at, slope, gx, gy, gz);
}
