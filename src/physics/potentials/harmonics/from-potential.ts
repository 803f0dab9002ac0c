// A multipole term for a potential that is known, by a formula or by its coefficients.

import { linearGrid } from "../../../base/numerics/grids.js";
import { brief } from "../../../base/options.js";
import { warn } from "../../../base/warnings.js";
import { azimuthalOrderOf, orderOf } from "./harmonics.js";
import { CONVERGED, type OfPosition, ORDERS, project, tailOf, truncationError } from "./project.js";
import {
  HIGHEST_ORDER,
  multipoleTerm,
  type MultipoleTerm,
  type Shell,
  strengthOf,
  TOLERATED,
  USABLE,
} from "./term.js";

/** In ln r, for the derivative. */
const DIFFERENCE = 2e-3;
/** ln(r / scale) */
const KNOTS = linearGrid(-7, 7, 113);

function shellAt(potential: OfPosition, logRadius: number, order: number): Shell {
  const [below, above] = [-1, 1].map((side) =>
    project(potential, Math.exp(logRadius + side * DIFFERENCE), order),
  );
  const slopes = above.map((value, i) => (value - below[i]) / (2 * DIFFERENCE));
  if (!slopes.every(Number.isFinite)) throw new RangeError("its parameters give no finite potential.");
  return { logRadius, values: above.map((value, i) => (value + below[i]) / 2), slopes };
}

/** Warns, or refuses, if the orders that cannot be kept matter. */
export function checkedMultipole(shells: readonly Shell[], whole: readonly Shell[] = shells): MultipoleTerm {
  const { share, radius } = truncationError(shells, whole);
  const message = `a part of the potential is too thin for harmonics up to l = ${HIGHEST_ORDER}, so its own force may be off by ${brief(100 * share, 2)}% near ${brief(radius, 2)} kpc.`;
  if (share > USABLE) throw new RangeError(message);
  if (share > TOLERATED) warn("approximatePotential", `readPotential: ${message}`);
  return multipoleTerm(shells, 1, whole);
}

export interface ProjectionOptions {
  /** No higher orders are kept. */
  readonly highest?: { readonly l: number; readonly m: number };
  /** A part that another term stands for, and that is left out of this one. */
  readonly less?: OfPosition;
}

/** For a formula that is smooth, and a power law beyond 1000 times its `scale` in kpc either way. */
export function multipoleOfPotential(
  potential: OfPosition,
  scale: number,
  { highest, less }: ProjectionOptions = {},
): MultipoleTerm {
  if (!(scale > 0)) throw new RangeError(`its scale must be above 0, but is ${scale} kpc.`);
  const rest: OfPosition = less ? (x, y, z) => potential(x, y, z) - less(x, y, z) : potential;
  const kept = (part: number, i: number): number =>
    highest && (orderOf(i) > highest.l || Math.abs(azimuthalOrderOf(i)) > highest.m) ? 0 : part;
  const whole = Array.from(KNOTS, (knot) => shellAt(potential, Math.log(scale) + knot, ORDERS[0]));
  const shells = whole.map((rough) => {
    let shell = rough;
    for (const order of ORDERS) {
      if (less || order > ORDERS[0]) shell = shellAt(rest, rough.logRadius, order);
      const tail = tailOf(shell.values.length, 0.75 * order + 1, (index) => strengthOf(shell, index));
      if (tail <= CONVERGED * Math.abs(rough.slopes[0])) break;
    }
    return { ...shell, values: shell.values.map(kept), slopes: shell.slopes.map(kept) };
  });
  return checkedMultipole(shells, whole);
}
