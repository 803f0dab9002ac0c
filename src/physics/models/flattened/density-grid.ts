// An axisymmetric density on a grid of radii and latitudes, and the potential that it makes, with G = M = 1.
// All else about a flattened model's mass follows from the grid, so a stored one gives the same model.

import { linearGrid } from "../../../base/numerics/grids.js";
import { gaussLegendre, type QuadratureRule } from "../../../base/numerics/quadrature.js";
import { findRoot } from "../../../base/numerics/roots.js";
import { Spline } from "../../../base/numerics/spline.js";
import { evenLegendre, Multipole, MULTIPOLE_SPACING, solveMultipole } from "../../potentials/multipole.js";

/** The potential is solved for so much further in than the grid goes, in ln r. */
const INWARDS = 7;
const SHAPE_RULE = gaussLegendre(12);

export interface DensityTable {
  /** ln r of the first row. */
  readonly first: number;
  readonly spacing: number;
  /** For each radius, the density at each of `latitudes`, with any normalisation. */
  readonly rows: readonly (readonly number[])[];
}

/** The northern half of a Gauss rule in cos θ. */
export function latitudes(count: number): QuadratureRule {
  const { points, weights } = gaussLegendre(2 * count);
  return {
    points: points.slice(count).map((t) => 2 * t - 1),
    weights: weights.slice(count).map((weight) => 2 * weight),
  };
}

export class DensityGrid {
  readonly potential: Multipole;
  readonly halfMassRadius: number;
  /** Of (ρr³)^¼ at each latitude. The root tames a power law, and unlike a logarithm it can reach 0. */
  private readonly roots: Spline[];
  /** d ln ρr³ / d ln r inside the grid. */
  private readonly innerPower: number;
  /** w_k P_l(cos θ_k), by latitude. */
  private readonly projectors: Float64Array[];
  private readonly tableMass: number;

  constructor(readonly table: DensityTable) {
    const { first, spacing, rows } = table;
    const terms = rows[0].length;
    const knots = linearGrid(first, first + spacing * (rows.length - 1), rows.length);
    const { points, weights } = latitudes(terms);
    this.projectors = Array.from(points, (cosine, k) =>
      evenLegendre(cosine, new Float64Array(terms)).map((value) => value * weights[k]),
    );
    this.roots = rows[0].map((_, k) =>
      Spline.through(knots, (s, i) => (rows[i][k] * Math.exp(3 * s)) ** 0.25),
    );
    const mean = (row: number): number =>
      rows[row].reduce((total, value, k) => total + weights[k] * value, 0);
    this.innerPower = 3 + Math.min(0, Math.log(mean(2) / mean(1)) / spacing || 0);

    const grid = {
      first: first - INWARDS,
      knots: Math.ceil((knots[knots.length - 1] - first + INWARDS) / MULTIPOLE_SPACING) + 1,
      terms,
    };
    const solve = (mass: number): Multipole => {
      const shell = (s: number): Float64Array =>
        this.moments(this.rootsAt(s).map((root) => (4 * Math.PI * root ** 4) / mass));
      return new Multipole(solveMultipole(grid, shell, shell(grid.first)[0] / this.innerPower));
    };
    this.tableMass = solve(1).mass;
    this.potential = solve(this.tableMass);
    this.halfMassRadius = this.holding(0.5);
  }

  /** The radius of the sphere that holds a share of the mass. */
  holding(share: number): number {
    const { potential } = this;
    const excess = (s: number): number => potential.enclosedMass(Math.exp(s)) - share;
    const { first } = potential.table;
    return Math.exp(excess(first) >= 0 ? first : findRoot(excess, first, potential.last));
  }

  density(fromAxis: number, height: number): number {
    const radius = Math.hypot(fromAxis, height);
    const moments = this.moments(this.rootsAt(Math.log(radius)));
    const legendre = evenLegendre(height / radius, new Float64Array(moments.length));
    const root = moments.reduce((total, moment, term) => total + (4 * term + 1) * moment * legendre[term], 0);
    return Math.max(0, root) ** 4 / radius ** 3 / this.tableMass;
  }

  /** √(2⟨z²⟩/⟨R²⟩) inside the spheroid that has this same ratio, and the volume of the half-mass sphere. */
  axisRatio(): number {
    const { points, weights } = SHAPE_RULE;
    let ratio = 1;
    for (let round = 0, change = 1; round < 50 && change > 1e-5; round++) {
      const major = this.halfMassRadius / Math.cbrt(ratio);
      let across = 0,
        along = 0;
      for (const [i, m] of points.entries()) {
        for (const [k, cosine] of points.entries()) {
          const R = major * m * Math.sqrt(1 - cosine * cosine),
            z = major * m * ratio * cosine;
          const mass = weights[i] * weights[k] * m * m * this.density(R, z);
          across += mass * R * R;
          along += mass * z * z;
        }
      }
      const next = Math.sqrt((2 * along) / across);
      [ratio, change] = [next, Math.abs(next - ratio)];
    }
    return ratio;
  }

  private rootsAt(s: number): number[] {
    const { first, spacing, rows } = this.table;
    if (s > first + spacing * (rows.length - 1)) return this.roots.map(() => 0);
    // The first interval is left to the power law too, since a natural spline ends straight.
    const inside = Math.min(0, s - first - spacing);
    return this.roots.map(
      (root) => Math.max(0, root.at(s - inside)) * Math.exp((this.innerPower * inside) / 4),
    );
  }

  /** The mean of `values` × P_l over the sphere. */
  private moments(values: readonly number[]): Float64Array {
    const moments = new Float64Array(values.length);
    for (const [k, value] of values.entries())
      for (let term = 0; term < moments.length; term++) moments[term] += value * this.projectors[k][term];
    return moments;
  }
}
