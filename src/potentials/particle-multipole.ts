// The smooth axisymmetric potential of a set of particles, with G = 1.

import type { PhaseSpace } from "../basics/particles.js";
import { evenLegendre, Multipole, MULTIPOLE_SPACING, solveMultipole } from "./multipole.js";

/** So many of the innermost particles are spread into an even ball, since they tell nothing of its shape. */
const CENTRAL_PARTICLES = 20;

/** About the origin and the z axis. `terms` counts the even orders: 1 gives a sphere, and 5 goes up to l = 8. */
export function multipoleOfParticles(
  { x, y, z }: Pick<PhaseSpace, "x" | "y" | "z">,
  mass: ArrayLike<number>,
  terms: number = 5,
): Multipole {
  const radii = new Float64Array(x.length);
  for (let i = 0; i < radii.length; i++) radii[i] = Math.sqrt(x[i] * x[i] + y[i] * y[i] + z[i] * z[i]);
  const sorted = radii.filter((radius) => radius > 0).sort();
  if (sorted.length === 0) throw new RangeError("A potential needs particles away from the centre.");
  const first = Math.log(sorted[Math.min(CENTRAL_PARTICLES, sorted.length >> 2)]);
  const knots = Math.ceil((Math.log(sorted[sorted.length - 1]) - first) / MULTIPOLE_SPACING) + 3;

  // Each particle is shared between the knots on either side, and each knot's mass between its two intervals.
  const moments = new Float64Array(knots * terms),
    legendre = new Float64Array(terms);
  let central = 0;
  for (let i = 0; i < radii.length; i++) {
    const place = (Math.log(radii[i]) - first) / MULTIPOLE_SPACING;
    if (place <= 0) {
      central += mass[i];
      continue;
    }
    const knot = Math.floor(place);
    evenLegendre(z[i] / radii[i], legendre);
    for (let term = 0; term < terms; term++) {
      moments[knot * terms + term] += (knot + 1 - place) * mass[i] * legendre[term];
      moments[(knot + 1) * terms + term] += (place - knot) * mass[i] * legendre[term];
    }
  }
  for (let term = 0; term < terms; term++) moments[term] *= 2;

  const shell = (s: number): Float64Array => {
    const place = (s - first) / MULTIPOLE_SPACING,
      knot = Math.floor(place);
    const between = (term: number): number =>
      (knot + 1 - place) * moments[knot * terms + term] + (place - knot) * moments[(knot + 1) * terms + term];
    return legendre.map((_, term) => between(term) / MULTIPOLE_SPACING);
  };
  return new Multipole(solveMultipole({ first, knots, terms }, shell, central));
}
