// The field of a density's average over spheres:  Φ = −G [M(r)/r + ∫_r^∞ dM/r′].
// M and the integral are kept apart, so that the force stays exact in a core, where Φ hardly changes.

import { gaussLegendre } from "../../../base/numerics/quadrature.js";
import { intervalOf } from "../../../base/numerics/spline.js";
import { G } from "../../../base/units.js";

const ORDER = 6;
/** In each cell of s = ln r, the density is taken at these points. */
const CELL_RULE = gaussLegendre(ORDER);

/** For each point of the rule, the integral from 0 to t of its Lagrange polynomial, as the coefficients of t, t², … */
const INTEGRALS = Array.from(CELL_RULE.points, (own) => {
  let product = [1];
  for (const other of CELL_RULE.points.filter((point) => point !== own))
    product = [...product, 0].map(
      (value, power) => ((product[power - 1] ?? 0) - other * value) / (own - other),
    );
  return product.map((value, power) => value / (power + 1));
});

/** A tail that falls no faster than r^−2 has no potential that vanishes at infinity. The margin is for its measured slope. */
const SHALLOWEST_BOUNDED = 2.01;
/** Nor has one that falls no faster than r^−3 a total mass. */
const SHALLOWEST_FINITE = 3.01;

/** (e^(px) − 1) / p, which is x at p = 0. */
export const growth = (p: number, x: number): number => (p === 0 ? x : Math.expm1(p * x) / p);

/** For each cell, the integral up to its start, and then the coefficients of t, t², … */
function runningPolynomials(knots: Float64Array, values: Float64Array, start: number): Float64Array {
  const packed = new Float64Array((ORDER + 1) * (knots.length - 1) + 1);
  packed[0] = start;
  for (let cell = 0, at = 0; cell < knots.length - 1; cell++, at += ORDER + 1) {
    const width = knots[cell + 1] - knots[cell];
    packed[at + ORDER + 1] = packed[at];
    for (let point = 0; point < ORDER; point++) {
      const part = width * values[ORDER * cell + point];
      packed[at + ORDER + 1] += part * CELL_RULE.weights[point];
      for (let power = 0; power < ORDER; power++) packed[at + 1 + power] += part * INTEGRALS[point][power];
    }
  }
  return packed;
}

function polynomialAt(packed: Float64Array, cell: number, t: number): number {
  let total = 0;
  for (let at = (ORDER + 1) * cell + ORDER; at >= (ORDER + 1) * cell; at--) total = total * t + packed[at];
  return total;
}

/** The points of `CELL_RULE` in every cell. */
export function cellPoints(knots: ArrayLike<number>): Float64Array {
  return Float64Array.from({ length: ORDER * (knots.length - 1) }, (_, i) => {
    const cell = Math.floor(i / ORDER);
    return knots[cell] + CELL_RULE.points[i % ORDER] * (knots[cell + 1] - knots[cell]);
  });
}

/** The weights of `cellPoints`. */
export function cellWeights(knots: ArrayLike<number>): Float64Array {
  return Float64Array.from({ length: ORDER * (knots.length - 1) }, (_, i) => {
    const cell = Math.floor(i / ORDER);
    return CELL_RULE.weights[i % ORDER] * (knots[cell + 1] - knots[cell]);
  });
}

/** Past an end of the knots, ρ ∝ r^−slope. */
export interface PowerLaw {
  readonly slope: number;
  /** dM/ds at the end. */
  readonly shell: number;
}

/** The power law through the density at an end, and a little way in from it. */
function powerLawAt(end: number, inwards: number, meanDensity: (radius: number) => number): PowerLaw {
  const here = meanDensity(Math.exp(end)),
    near = meanDensity(Math.exp(end + inwards));
  if (here === 0 || near === 0) return { slope: inwards > 0 ? 0 : 5, shell: 0 };
  // Rounded, so that r^−2 is known for what it is.
  return {
    slope: Math.round((1e6 * Math.log(here / near)) / inwards) / 1e6,
    shell: 4 * Math.PI * Math.exp(3 * end) * here,
  };
}

export class Monopole {
  /** M☉; infinite unless the tail is steeper than r^−3. */
  readonly mass: number;
  readonly centre: PowerLaw;
  readonly tail: PowerLaw;
  private readonly masses: Float64Array;
  /** ∫ dM/r, in cells that are counted from the outside. */
  private readonly depths: Float64Array;
  private readonly first: number;
  private readonly last: number;

  /** `knots` are in ln r. `means` has `meanDensity` at `cellPoints(knots)`. */
  constructor(
    private readonly knots: Float64Array,
    means: readonly number[],
    meanDensity: (radius: number) => number,
  ) {
    this.first = knots[0];
    this.last = knots[knots.length - 1];
    const centre = (this.centre = powerLawAt(this.first, 0.5, meanDensity));
    const tail = (this.tail = powerLawAt(this.last, -0.5, meanDensity));
    const radii = cellPoints(knots).map(Math.exp);
    const shells = radii.map((r, i) => 4 * Math.PI * r * r * r * means[i]);
    this.masses = runningPolynomials(knots, shells, centre.shell / (3 - centre.slope));
    this.depths = runningPolynomials(
      knots.map((knot) => -knot).reverse(),
      shells.map((shell, i) => shell / radii[i]).reverse(),
      tail.slope > SHALLOWEST_BOUNDED ? (tail.shell * Math.exp(-this.last)) / (tail.slope - 2) : 0,
    );
    const beyond = tail.slope > SHALLOWEST_FINITE ? tail.shell / (tail.slope - 3) : Infinity;
    this.mass = this.masses[this.masses.length - 1] + beyond;
  }

  /** Within the radius e^s. */
  enclosedMass(s: number): number {
    const { knots, masses, first, last, centre, tail } = this;
    if (s < first) return masses[0] * Math.exp((3 - centre.slope) * (s - first));
    if (s > last) return masses[masses.length - 1] + tail.shell * growth(3 - tail.slope, s - last);
    const cell = intervalOf(knots, s);
    return polynomialAt(masses, cell, (s - knots[cell]) / (knots[cell + 1] - knots[cell]));
  }

  private depth(s: number): number {
    const { knots, depths, first, last, centre, tail } = this;
    if (s < first)
      return (
        depths[depths.length - 1] - centre.shell * Math.exp(-first) * growth(2 - centre.slope, s - first)
      );
    if (s > last) return depths[0] - tail.shell * Math.exp(-last) * growth(2 - tail.slope, s - last);
    const cell = intervalOf(knots, s);
    return polynomialAt(
      depths,
      knots.length - 2 - cell,
      (knots[cell + 1] - s) / (knots[cell + 1] - knots[cell]),
    );
  }

  potential(x: number, y: number, z: number): number {
    const r = Math.hypot(x, y, z),
      s = Math.log(r);
    return -G * ((r > 0 ? this.enclosedMass(s) / r : 0) + this.depth(s));
  }

  addAccelerations(points: Float64Array, totals: Float64Array): void {
    for (let at = 0; at < points.length; at += 4) {
      const x = points[at],
        y = points[at + 1],
        z = points[at + 2];
      const r = Math.sqrt(x * x + y * y + z * z);
      if (r === 0) continue;
      const pull = (G * this.enclosedMass(Math.log(r))) / (r * r * r);
      totals[at] -= pull * x;
      totals[at + 1] -= pull * y;
      totals[at + 2] -= pull * z;
    }
  }
}
