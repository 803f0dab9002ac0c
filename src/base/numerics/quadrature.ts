export interface QuadratureRule {
  readonly points: Float64Array;
  readonly weights: Float64Array;
}

/** The Gauss–Legendre rule on [0, 1], by Newton's method on the Legendre polynomial. */
export function gaussLegendre(order: number): QuadratureRule {
  const points = new Float64Array(order);
  const weights = new Float64Array(order);
  for (let i = 0; i < order; i++) {
    let x = Math.cos((Math.PI * (i + 0.75)) / (order + 0.5));
    let slope = 1;
    for (let iteration = 0; iteration < 8; iteration++) {
      let value = 1,
        previous = 0;
      for (let n = 1; n <= order; n++)
        [value, previous] = [((2 * n - 1) * x * value - (n - 1) * previous) / n, value];
      slope = (order * (x * value - previous)) / (x * x - 1);
      x -= value / slope;
    }
    points[i] = (1 - x) / 2;
    weights[i] = 1 / ((1 - x * x) * slope * slope);
  }
  return { points, weights };
}

export const PANEL: QuadratureRule = gaussLegendre(6);

/** ∫ f over [low, high], with six Gauss points on each of `panels` equal parts. The ends are never evaluated. */
export function integrate(f: (x: number) => number, low: number, high: number, panels = 1): number {
  const width = (high - low) / panels;
  let total = 0;
  for (let panel = 0; panel < panels; panel++) {
    for (let i = 0; i < PANEL.points.length; i++)
      total += PANEL.weights[i] * f(low + (panel + PANEL.points[i]) * width);
  }
  return total * width;
}

/** ∫ f from the first knot to each knot, and from each knot to the last, each on top of what lies beyond that end. */
export function runningIntegrals(
  f: (x: number) => number,
  knots: Float64Array,
  beyond: { below?: number; above?: number } = {},
): { below: Float64Array; above: Float64Array } {
  const last = knots.length - 1;
  const parts = knots.subarray(1).map((knot, i) => integrate(f, knots[i], knot));
  const below = new Float64Array(knots.length).fill(beyond.below ?? 0);
  const above = new Float64Array(knots.length).fill(beyond.above ?? 0);
  for (let i = 0; i < last; i++) {
    below[i + 1] = below[i] + parts[i];
    above[last - i - 1] = above[last - i] + parts[last - i - 1];
  }
  return { below, above };
}
