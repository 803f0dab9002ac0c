// Schmidt's real spherical harmonics of a unit vector n, for which Σ_m Y_lm(n) Y_lm(n′) = P_l(n · n′):
//   Y_lm = Q_lm(z) Re (x + iy)^m  for m ≥ 0,   Y_l,−m = Q_lm(z) Im (x + iy)^m,
// where Q_lm is a polynomial. They have no Condon–Shortley sign. Y_lm has the index l² + l + m.

export const indexOf = (l: number, m: number): number => l * l + l + m;
export const orderOf = (index: number): number => Math.floor(Math.sqrt(index));
export const azimuthalOrderOf = (index: number): number => index - orderOf(index) * (orderOf(index) + 1);

/** Q_lm = rise × z Q_l−1,m − fall × Q_l−2,m, from Q_mm = rise × Q_m−1,m−1. */
export function recurrence(l: number, m: number): [rise: number, fall: number] {
  if (l === m) return [l <= 1 ? 1 : Math.sqrt(1 - 1 / (2 * l)), 0];
  return [(2 * l - 1) / Math.sqrt(l * l - m * m), Math.sqrt(((l - 1) ** 2 - m * m) / (l * l - m * m))];
}

/** The factors of the harmonics in one direction, up to l = `order` and |m| = `azimuthalOrder`. */
export class Harmonics {
  /** Q_lm and dQ_lm/dz, at the index of m ≥ 0. */
  readonly polar: Float64Array;
  readonly polarSlopes: Float64Array;
  /** The parts of (x + iy)^m. */
  readonly cosines: Float64Array;
  readonly sines: Float64Array;
  private readonly rise: Float64Array;
  private readonly fall: Float64Array;
  private readonly values: Float64Array;

  constructor(
    readonly order: number,
    readonly azimuthalOrder: number = order,
  ) {
    const arrays = Array.from({ length: 5 }, () => new Float64Array((order + 1) ** 2));
    [this.polar, this.polarSlopes, this.rise, this.fall, this.values] = arrays;
    [this.cosines, this.sines] = [0, 1].map(() => new Float64Array(order + 1));
    for (let l = 0; l <= order; l++)
      for (let m = 0; m <= l; m++) [this.rise[indexOf(l, m)], this.fall[indexOf(l, m)]] = recurrence(l, m);
  }

  point(x: number, y: number, z: number, order: number = this.order): void {
    const azimuthalOrder = Math.min(order, this.azimuthalOrder);
    const { polar, polarSlopes, cosines, sines, rise, fall } = this;
    for (let m = 0, first = 1; m <= azimuthalOrder; m++) {
      cosines[m] = m === 0 ? 1 : cosines[m - 1] * x - sines[m - 1] * y;
      sines[m] = m === 0 ? 0 : sines[m - 1] * x + cosines[m - 1] * y;
      polar[m * m + 2 * m] = first *= rise[m * m + 2 * m];
      for (let l = m + 1, last = 0, now = first, lastSlope = 0, slope = 0; l <= order; l++) {
        const at = l * l + l + m;
        const next = rise[at] * z * now - fall[at] * last,
          nextSlope = rise[at] * (now + z * slope) - fall[at] * lastSlope;
        last = now;
        lastSlope = slope;
        polar[at] = now = next;
        polarSlopes[at] = slope = nextSlope;
      }
    }
  }

  /** Every Y_lm. Each call fills the same array. */
  at(x: number, y: number, z: number): Float64Array {
    const { order, polar, cosines, sines, values } = this;
    this.point(x, y, z);
    for (let l = 0; l <= order; l++) {
      for (let m = 0, middle = l * l + l; m <= l; m++) {
        values[middle - m] = polar[middle + m] * sines[m];
        values[middle + m] = polar[middle + m] * cosines[m];
      }
    }
    return values;
  }
}
