// Warns of a radius so far outside a galaxy that it must be in pc.

import { doubtUnit, IN_PC } from "../base/likely-units.js";
import { norm } from "../base/numerics/vectors.js";
import { brief } from "../base/options.js";
import type { Measurement, Sums } from "./binning.js";
import { massRadius, massWithin } from "./mass.js";
import { narrowEdges } from "./shells.js";
import type { RunSummary } from "./timeline.js";

/** A radius, or the edges of bins. */
type Radii = number | readonly number[] | undefined;

const outermost = (radii: Radii): number => Math.max(0, ...[radii ?? 0].flat());

/** `whole` is the model's half-mass radius, and `own` gives the component's, which costs a measurement. */
export function doubtRadii(name: string, radii: Radii, whole: number, own: () => number): void {
  const radius = outermost(radii);
  if (radius <= Math.max(1, 30 * whole)) return;
  const size = own();
  // Bins that start inside the galaxy may end anywhere.
  if ([radii].flat().some((edge = 0) => edge > 0 && edge < size) || !(radius > 100 * size)) return;
  const why = `${typeof radii === "number" ? "is" : "reaches"} ${brief(radius / size, 2)} times the half-mass radius of ${brief(size, 2)} kpc`;
  // A larger one stands for infinity.
  if (radius / 1e3 < 100 * whole) doubtUnit({ name, value: radii ?? 0, unit: "kpc", why, likely: IN_PC });
}

interface Summed {
  readonly run: RunSummary;
  readonly mass: number;
  sums(measurement: Measurement<unknown>, time: number): Sums;
}

/** Tails reach round the orbit. Only a measurement that `seeksTails` may go so far where there are none. */
export function doubtRadiiInRun(name: string, radii: Radii, component: Summed, seeksTails = false): void {
  const { run } = component,
    radius = outermost(radii);
  const measured = <Result>(measurement: Measurement<Result>, time: number): Result =>
    measurement.finish(component.sums(measurement, time));
  doubtRadii(name, radii, (seeksTails ? 3 : 1) * run.halfMassRadius, () => {
    const last = run.times[run.times.length - 1];
    const isOnOrbit =
      run.feelsTides && run.times.some((time) => radius < 7 * norm(run.centre(time).position));
    const isInTails =
      isOnOrbit && (seeksTails || measured(massWithin(radius / 10), last).mass < 0.999 * component.mass);
    return isInTails ? Infinity : measured(massRadius(0.5, narrowEdges(run)), run.times[0]).radius;
  });
}
