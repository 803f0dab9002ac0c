// A potential with symmetry about the z axis and the plane z = 0, with G = 1:  Ψ = Σ Ψ_l(r) P_l(cos θ), l even,
//   Ψ_l(r) = ∫ r_<^l / r_>^(l+1) dM_l,    dM_l = P_l(cos θ) dM.

import { gaussLegendre } from "../../base/numerics/quadrature.js";

/** Of the knots, in s = ln r. */
export const MULTIPOLE_SPACING: number = 0.1;
const STEP_RULE = gaussLegendre(3);

/** Plain data. For each even l, the parts of Ψ_l that come from inside and from outside each knot. */
export interface MultipoleTable {
  /** ln r of the first knot. */
  readonly first: number;
  readonly inside: readonly (readonly number[])[];
  readonly outside: readonly (readonly number[])[];
}

/** All that actions need to know of a potential. */
export interface AxisymmetricPotential {
  /** Ψ = −Φ, zero at infinity, at a distance from the axis and a height. */
  relative(fromAxis: number, height: number): number;
}

/** Fills `values` with P₀, P₂, P₄, … */
export function evenLegendre(cosine: number, values: Float64Array): Float64Array {
  let even = 1,
    odd = cosine;
  values[0] = 1;
  for (let term = 1, l = 2; term < values.length; term++, l += 2) {
    values[term] = even = ((2 * l - 1) * cosine * odd - (l - 1) * even) / l;
    odd = ((2 * l + 1) * cosine * even - l * odd) / (l + 1);
  }
  return values;
}

export interface MultipoleGrid {
  readonly first: number;
  readonly knots: number;
  /** How many even orders: 5 goes up to l = 8. */
  readonly terms: number;
}

/** Solves Poisson's equation. `shell(s)` gives dM_l/ds for each even l; `central` is the mass inside the first knot. */
export function solveMultipole(
  { first, knots, terms }: MultipoleGrid,
  shell: (s: number) => ArrayLike<number>,
  central: number,
): MultipoleTable {
  const columns = (): number[][] => Array.from({ length: terms }, () => new Array<number>(knots).fill(0));
  const inside = columns(),
    outside = columns();
  const h = MULTIPOLE_SPACING;
  inside[0][0] = central * Math.exp(-first);
  for (let knot = 0; knot < knots - 1; knot++) {
    for (const [k, t] of STEP_RULE.points.entries()) {
      const s = first + (knot + t) * h;
      const moments = shell(s);
      for (let term = 0; term < terms; term++) {
        const pull = h * STEP_RULE.weights[k] * moments[term] * Math.exp(-s);
        inside[term][knot + 1] += pull * Math.exp(-(2 * term + 1) * (1 - t) * h);
        outside[term][knot] += pull * Math.exp(-2 * term * t * h);
      }
    }
  }
  for (let term = 0; term < terms; term++) {
    for (let knot = 1; knot < knots; knot++) {
      inside[term][knot] += inside[term][knot - 1] * Math.exp(-(2 * term + 1) * h);
      outside[term][knots - 1 - knot] += outside[term][knots - knot] * Math.exp(-2 * term * h);
    }
  }
  return { first, inside, outside };
}

export class Multipole implements AxisymmetricPotential {
  readonly mass: number;
  /** Ψ(0) */
  readonly deepest: number;
  /** ln r of the last knot, past which there is no mass. */
  readonly last: number;
  private readonly terms: number;
  /** Ψ_l and its change over one spacing, knot by knot, for cubic Hermite interpolation. */
  private readonly packed: Float64Array;
  private readonly legendre: Float64Array;
  /** Inside the first knot, Ψ(0) − Ψ goes as this power of r. */
  private readonly innerPower: number;

  constructor(readonly table: MultipoleTable) {
    const { first, inside, outside } = table;
    const knots = inside[0].length;
    this.terms = inside.length;
    this.last = first + (knots - 1) * MULTIPOLE_SPACING;
    this.mass = inside[0][knots - 1] * Math.exp(this.last);
    this.legendre = new Float64Array(this.terms);
    this.packed = new Float64Array(2 * knots * this.terms);
    for (let knot = 0, at = 0; knot < knots; knot++) {
      for (let term = 0; term < this.terms; term++) {
        const within = inside[term][knot],
          beyond = outside[term][knot];
        this.packed[at++] = within + beyond;
        this.packed[at++] = MULTIPOLE_SPACING * (2 * term * beyond - (2 * term + 1) * within);
      }
    }
    const power = Math.log(inside[0][1] / inside[0][0]) / MULTIPOLE_SPACING;
    this.innerPower = power > 0.1 ? Math.min(2, power) : power <= 0.1 ? 0.1 : 2;
    this.deepest = this.packed[0] + inside[0][0] / this.innerPower;
  }

  relative(fromAxis: number, height: number): number {
    const { packed, terms, legendre } = this;
    const squared = fromAxis * fromAxis + height * height;
    if (squared === 0) return this.deepest;
    const s = 0.5 * Math.log(squared);
    evenLegendre(height / Math.sqrt(squared), legendre);
    const place = (s - this.table.first) / MULTIPOLE_SPACING;
    let total = 0;
    if (place < 0) {
      for (let term = 0; term < terms; term++) total += packed[2 * term] * legendre[term];
      return this.deepest + (total - this.deepest) * Math.exp(this.innerPower * (s - this.table.first));
    }
    const knot = Math.floor(place);
    let at = 2 * terms * knot;
    if (at >= packed.length - 2 * terms) {
      at = packed.length - 2 * terms;
      const ratio = Math.exp(this.last - s);
      for (let term = 0, fall = ratio; term < terms; term++, fall *= ratio * ratio)
        total += packed[at + 2 * term] * legendre[term] * fall;
      return total;
    }
    const t = place - knot,
      u = 1 - t;
    const rise = t * t * (3 - 2 * t);
    for (let term = 0, next = at + 2 * terms; term < terms; term++, at += 2, next += 2) {
      const chord = packed[at] + rise * (packed[next] - packed[at]);
      total += legendre[term] * (chord + t * u * (u * packed[at + 1] - t * packed[next + 1]));
    }
    return total;
  }

  /** Within a sphere. */
  enclosedMass(radius: number): number {
    const { first, inside } = this.table;
    const place = (Math.log(radius) - first) / MULTIPOLE_SPACING;
    if (place < 0) return radius * inside[0][0] * Math.exp(this.innerPower * place * MULTIPOLE_SPACING);
    const knot = Math.floor(place);
    if (knot >= inside[0].length - 1) return this.mass;
    // The parabola through three knots of M/r.
    const middle = Math.max(1, Math.min(inside[0].length - 2, Math.round(place)));
    const [before, here, after] = inside[0].slice(middle - 1, middle + 2);
    const t = place - middle;
    return radius * Math.max(0, here + (t * (after - before + t * (after - 2 * here + before))) / 2);
  }
}
