// The mass and potential of a tabulated sphere, with G = M = a = 1, as functions of s = ln r.

import { linearGrid } from "../../../base/numerics/grids.js";
import { runningIntegrals } from "../../../base/numerics/quadrature.js";
import { findRoot } from "../../../base/numerics/roots.js";
import { Spline } from "../../../base/numerics/spline.js";
import { endSlopes, INNERMOST, LOG_SPACING } from "./density-table.js";

export class MassProfile {
  readonly knots: Float64Array;
  /** The mass that the table had before it was scaled to 1. */
  readonly tableMass: number;
  readonly logDensity: Spline;
  /** Ψ(0) */
  readonly deepest: number;
  private readonly logMass: Spline;
  /** ln[(Ψ(0) − Ψ) / Ψ], which is nearly straight in s and keeps its digits at both ends; and its inverse. */
  private readonly logOdds: Spline;
  private readonly logRadiusByOdds: Spline;

  constructor(table: readonly number[]) {
    const last = table.length - 1;
    const knots = linearGrid(INNERMOST, INNERMOST + last * LOG_SPACING, table.length);
    const unscaled = new Spline(knots, Float64Array.from(table));
    const shell = (power: number, s: number): number => 4 * Math.PI * Math.exp(unscaled.at(s) + power * s);
    // Past the table's ends the density is a power law.
    const { inner, outer } = endSlopes(table);
    const mass = runningIntegrals((s) => shell(3, s), knots, {
      below: shell(3, knots[0]) / (3 + inner),
    }).below;
    const outside = runningIntegrals((s) => shell(2, s), knots, {
      above: -shell(2, knots[last]) / (2 + outer),
    }).above;
    const total = mass[last] - shell(3, knots[last]) / (3 + outer);

    this.knots = knots;
    this.tableMass = total;
    this.logDensity = Spline.through(knots, (_, i) => table[i] - Math.log(total));
    this.logMass = Spline.through(knots, (_, i) => Math.log(mass[i] / total));
    const potential = knots.map((s, i) => (mass[i] / Math.exp(s) + outside[i]) / total);
    // A cusp of r^-2 or steeper has no deepest point; it is given one just inside the table.
    const innermostDepth = this.circularSpeedSquared(knots[0]) / Math.max(2 + inner, 0.1);
    const depth = runningIntegrals((s) => this.circularSpeedSquared(s), knots, {
      below: innermostDepth,
    }).below;
    this.deepest = potential[0] + innermostDepth;
    this.logOdds = Spline.through(knots, (_, i) => Math.log(depth[i] / potential[i]));
    this.logRadiusByOdds = new Spline(this.logOdds.y, knots);
  }

  density(s: number): number {
    return Math.exp(this.logDensity.at(s));
  }

  enclosedMass(s: number): number {
    return Math.min(1, Math.exp(this.logMass.at(s)));
  }

  /** M(r) / r, which is also −dΨ/ds. */
  circularSpeedSquared(s: number): number {
    return this.enclosedMass(s) * Math.exp(-s);
  }

  /** Ψ */
  potential(s: number): number {
    return this.deepest / (1 + Math.exp(this.logOdds.at(s)));
  }

  /** Ψ(inner) − Ψ(outer), without the cancellation. */
  potentialDrop(inner: number, outer: number): number {
    return this.dropsFrom(inner)(outer);
  }

  /** The drop from one `inner` to any `outer`, at half the cost. */
  dropsFrom(inner: number): (outer: number) => number {
    const a = Math.exp(this.logOdds.at(inner));
    const atInner = this.deepest / (1 + a);
    return (outer) => {
      const b = Math.exp(this.logOdds.at(outer));
      return (atInner * (b - a)) / (1 + b);
    };
  }

  /** The s at which Ψ equals `energy`: as far out as a particle of that energy can get. */
  reach(energy: number): number {
    return this.logRadiusByOdds.at(Math.log((this.deepest - energy) / energy));
  }

  /** The s inside which lies the given share of the mass. */
  holding(share: number): number {
    if (this.enclosedMass(this.knots[0]) >= share) return this.knots[0];
    return findRoot((s) => this.enclosedMass(s) - share, this.knots[0], this.knots[this.knots.length - 1]);
  }
}
