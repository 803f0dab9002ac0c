// A user's function of one number as plain data, which can go to a worker or into a run folder.

import { linearGrid } from "./grids.js";
import { intervalOf, Spline } from "./spline.js";

/** The knots of a cubic spline. */
export interface Curve {
  readonly knots: readonly number[];
  readonly values: readonly number[];
  /** For a user's own rows, which may be coarse or uneven: the cubics stay between the values on either side. */
  readonly isMonotonic?: boolean;
}

const FIRST_KNOTS = 65;
const MOST_KNOTS = 4000;
const TOLERANCE = 1e-6;
/** Of the whole range. A jump is smoothed over about this much. */
const NARROWEST = 2e-5;

/** Hermite cubics with the slopes of Steffen (1990), and constant past either end. */
function monotonicSpline({ knots, values }: Curve): Pick<Spline, "at"> {
  const widths = knots.slice(1).map((knot, i) => knot - knots[i]),
    chords = widths.map((width, i) => (values[i + 1] - values[i]) / width);
  const slopes = knots.map((_, i) => {
    if (i === 0 || i === chords.length) return chords[Math.max(0, i - 1)];
    const [left, right] = [chords[i - 1], chords[i]],
      parabola = (left * widths[i] + right * widths[i - 1]) / (widths[i - 1] + widths[i]);
    const least = Math.min(Math.abs(left), Math.abs(right), Math.abs(parabola) / 2);
    return (Math.sign(left) + Math.sign(right)) * least;
  });
  return {
    at(point) {
      const i = intervalOf(knots, point),
        t = Math.min(1, Math.max(0, (point - knots[i]) / widths[i]));
      const square = 3 * chords[i] - 2 * slopes[i] - slopes[i + 1],
        cube = slopes[i] + slopes[i + 1] - 2 * chords[i];
      return values[i] + widths[i] * t * (slopes[i] + t * (square + t * cube));
    },
  };
}

export const splineOf = (curve: Curve): Pick<Spline, "at"> =>
  curve.isMonotonic
    ? monotonicSpline(curve)
    : new Spline(Float64Array.from(curve.knots), Float64Array.from(curve.values));

/** Adds knots until the spline follows `f` to a millionth. Gives nothing if that takes too many. */
export function tabulate(f: (x: number) => number, first: number, last: number): Curve | undefined {
  for (let knots = [...linearGrid(first, last, FIRST_KNOTS)]; knots.length <= MOST_KNOTS;) {
    const curve = { knots, values: knots.map((knot) => f(knot)) },
      spline = splineOf(curve);
    const floor = 1e-2 * Math.abs(f(Math.min(last, Math.max(first, 0)))) || 1e-2;
    const refined = knots.flatMap((knot, i) => {
      if (!(knots[i + 1] - knot > NARROWEST * (last - first))) return [knot];
      // Off the middle, where a function that is odd about it would pass.
      const probe = knot + 0.4 * (knots[i + 1] - knot),
        value = f(probe);
      const isClose = Math.abs(spline.at(probe) - value) <= TOLERANCE * (Math.abs(value) + floor);
      return isClose ? [knot] : [knot, (knot + knots[i + 1]) / 2];
    });
    if (refined.length === knots.length) return curve;
    knots = refined;
  }
  return undefined;
}
