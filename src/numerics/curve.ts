// A user's function of one number as plain data, which can go to a worker or into a run folder.

import { linearGrid } from "./grids.js";
import { Spline } from "./spline.js";

/** The knots of a cubic spline. */
export interface Curve {
  readonly knots: readonly number[];
  readonly values: readonly number[];
}

const FIRST_KNOTS = 65;
const MOST_KNOTS = 4000;
const TOLERANCE = 1e-6;
/** Of the whole range. A jump is smoothed over about this much. */
const NARROWEST = 2e-5;

export const splineOf = ({ knots, values }: Curve): Spline =>
  new Spline(Float64Array.from(knots), Float64Array.from(values));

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
