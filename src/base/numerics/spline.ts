/** A natural cubic spline, continued as a straight line past either end. */
export class Spline {
  private readonly curvature: Float64Array;
  /** The knots' spacing if it is even, which spares the search; otherwise 0. */
  private readonly spacing: number;

  /** `x` must rise strictly. */
  constructor(
    readonly x: Float64Array,
    readonly y: Float64Array,
  ) {
    const last = x.length - 1;
    const curvature = new Float64Array(x.length);
    const upper = new Float64Array(x.length);
    for (let i = 1; i < last; i++) {
      const left = x[i] - x[i - 1],
        right = x[i + 1] - x[i];
      const pivot = 2 * (left + right) - left * upper[i - 1];
      upper[i] = right / pivot;
      curvature[i] =
        (6 * ((y[i + 1] - y[i]) / right - (y[i] - y[i - 1]) / left) - left * curvature[i - 1]) / pivot;
    }
    for (let i = last - 1; i > 0; i--) curvature[i] -= upper[i] * curvature[i + 1];
    this.curvature = curvature;
    const spacing = (x[last] - x[0]) / last;
    this.spacing = x.every((knot, i) => Math.abs(knot - x[0] - i * spacing) < 1e-9 * spacing) ? spacing : 0;
  }

  /** Through the values that a function has at the knots. */
  static through(knots: Float64Array, valueAt: (knot: number, index: number) => number): Spline {
    return new Spline(knots, knots.map(valueAt));
  }

  at(point: number): number {
    const { x, y, curvature, spacing } = this;
    const last = x.length - 1;
    const i = spacing
      ? Math.max(0, Math.min(last - 1, Math.floor((point - x[0]) / spacing)))
      : intervalOf(x, point);
    const width = x[i + 1] - x[i];
    const t = (point - x[i]) / width,
      s = 1 - t;
    // Past an end the curvature is zero there, and only the part linear in the distance remains.
    const bend =
      t < 0
        ? -t * curvature[i + 1]
        : s < 0
          ? -s * curvature[i]
          : (s * s - 1) * s * curvature[i] + (t * t - 1) * t * curvature[i + 1];
    return s * y[i] + t * y[i + 1] + (bend * width * width) / 6;
  }
}

/** The i with knots[i] ≤ point < knots[i + 1], or the first or last interval if there is none. */
export function intervalOf(knots: ArrayLike<number>, point: number): number {
  let low = 0;
  let high = knots.length - 1;
  while (high - low > 1) {
    const middle = (low + high) >> 1;
    if (point < knots[middle]) high = middle;
    else low = middle;
  }
  return low;
}
