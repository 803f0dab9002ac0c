// In equilibrium every profile is linear in P. With P known at nodes, each is a matrix, made once for a model's
// shape in units where G = M = a = 1. A node is a radius, s = ln r, and also the value Ψ(s) of the integral that P
// reads: the energy or, in an Osipkov–Merritt model, perhaps Q. The quadratures are those of `inEquilibrium`; this
// file only keeps their weights.

import { column } from "../../../base/numerics/grids.js";
import { gaussLegendre } from "../../../base/numerics/quadrature.js";
import { apply, type Row, rowOf } from "../../../base/numerics/rows.js";
import { orbitsThrough } from "../../../measure/equilibrium/orbit-moments.js";
import { momentScale, weighSlices } from "../../../measure/equilibrium/velocity-moments.js";
import type { SphericalModel } from "../../../physics/models/spheres/spherical-model.js";
import { RadialGrid, spread } from "./radial-grid.js";

/** Nodes lie this far apart in s about the scale radius, where a portion's knee is sharpest. */
const FINEST = 0.02;
/** Of the projected profiles, in ln R. */
export const ROW_SPACING: number = 0.08;

const SLICES_PER_NODE = 6;
const SHELL = gaussLegendre(2);
/** Twice as many as one component takes, so that χ² stays smooth as a knee moves past them. */
const SPEEDS = gaussLegendre(160);

/** Adds Σ factors[k] rows[k] to `weights`. */
function combine(
  rows: readonly Row[],
  factors: Float64Array,
  weights: Float64Array = new Float64Array(rows.length),
): Row {
  for (const [k, row] of rows.entries()) {
    if (factors[k] === 0) continue;
    for (let node = row.first; node < weights.length; node++) weights[node] += factors[k] * row.weights[node];
  }
  return rowOf(weights);
}

/** The weights of P at the nodes in one node's sums over velocities. */
type Sums = readonly [density: Float64Array, radial: Float64Array, tangential: Float64Array];

export class Operator {
  readonly energies: Float64Array;
  /** The component's share of the model's mass. */
  readonly mass: Row;
  private readonly grid: RadialGrid;
  /** ρ★/ρ, ρ★σ_r²/ρ and ρ★σ_t²/ρ at each node; as ratios they vary slowly. */
  private readonly density: Row[] = [];
  private readonly radial: Row[] = [];
  private readonly tangential: Row[] = [];
  private readonly projections = new Map<number, { surface: Row; pressure: Row }>();
  /** The model's mass between each node and the next. */
  private readonly shells: Float64Array;

  constructor(
    private readonly model: SphericalModel,
    integral: string,
  ) {
    const { profile, logDistribution, mix } = model;
    const grid = (this.grid = new RadialGrid(
      Math.log(model.halfMassRadius / model.scaleRadius / (1 + Math.SQRT2)),
      FINEST,
      (logDistribution.x.at(-1) as number) + (mix.inverseSquare > 0 ? 6 : 1),
    ));
    this.energies = grid.logRadii.map((s) => profile.potential(s));
    const addSums = integral === mix.integral ? this.sumsOverSlices() : this.sumsOverOrbits();
    for (const [node, s] of grid.logRadii.entries()) {
      const [density, radial, tangential] = [0, 1, 2].map(() => new Float64Array(grid.logRadii.length));
      addSums(node, [density, radial, tangential]);
      const scale = Math.min(1e200, momentScale(model, s));
      this.density.push(rowOf(density.map((weight) => weight * scale)));
      this.radial.push(rowOf(radial.map((weight) => weight * scale)));
      const across = scale / mix.stretch(Math.exp(s));
      this.tangential.push(rowOf(tangential.map((weight) => weight * across)));
    }

    const enclosed = grid.logRadii.map((s) => profile.enclosedMass(s));
    this.shells = enclosed.subarray(1).map((mass, node) => mass - enclosed[node]);
    const factors = new Float64Array(enclosed.length);
    factors[0] = enclosed[0];
    for (let node = 0; node < this.shells.length; node++) {
      for (const [i, point] of SHELL.points.entries()) {
        const s = grid.logRadiusAt(node + point);
        spread(
          factors,
          node + point,
          SHELL.weights[i] * grid.spacingAt(s) * 4 * Math.PI * Math.exp(3 * s) * profile.density(s),
        );
      }
    }
    this.mass = combine(this.density, factors);
  }

  /** Σ and Σσ² at ln R = row × ROW_SPACING. */
  projection(row: number): { surface: Row; pressure: Row } {
    let rows = this.projections.get(row);
    if (rows) return rows;
    const { radial, tangential } = this.grid.lineOfSight(row * ROW_SPACING, (s) =>
      this.model.profile.density(s),
    );
    const both = radial.map((weight, node) => weight + tangential[node]);
    rows = {
      surface: combine(this.density, both),
      pressure: combine(this.tangential, tangential, combine(this.radial, radial).weights),
    };
    this.projections.set(row, rows);
    return rows;
  }

  halfMassRadius(shares: Float64Array): number {
    const half = apply(this.mass, shares) / 2;
    let inner = apply(this.density[0], shares),
      mass = inner * this.model.profile.enclosedMass(this.grid.logRadii[0]);
    for (const [node, shell] of this.shells.entries()) {
      const outer = apply(this.density[node + 1], shares),
        added = (shell * (inner + outer)) / 2;
      if (mass + added >= half) return Math.exp(this.grid.logRadiusAt(node + (half - mass) / added));
      mass += added;
      inner = outer;
    }
    return NaN;
  }

  /** For a P of the model's own Q. */
  private sumsOverSlices(): (node: number, sums: Sums) => void {
    const { grid } = this,
      { profile, logDistribution, mix } = this.model;
    const reach = (slice: number): number => grid.logRadiusAt(slice / SLICES_PER_NODE);
    const slices = SLICES_PER_NODE * (grid.logRadii.length - 1);
    const thickness = column(slices, (slice) => profile.potentialDrop(reach(slice), reach(slice + 1)));
    const distribution = column(slices, (slice) => Math.exp(logDistribution.at(reach(slice + 0.5))));
    const [mass, pressure] = [0, 1].map(() => new Float64Array(slices));
    return (node, [density, radial, tangential]) => {
      weighSlices(mix.beta, thickness, node * SLICES_PER_NODE, mass, pressure);
      for (let slice = node * SLICES_PER_NODE; slice < slices; slice++) {
        spread(density, (slice + 0.5) / SLICES_PER_NODE, distribution[slice] * mass[slice]);
        spread(radial, (slice + 0.5) / SLICES_PER_NODE, distribution[slice] * pressure[slice]);
      }
      tangential.set(radial.map((weight) => weight * (1 - mix.beta)));
    };
  }

  /** For a P of the energy, where that is not Q. */
  private sumsOverOrbits(): (node: number, sums: Sums) => void {
    const { grid, model } = this;
    return (node, [density, radial, tangential]) => {
      const orbits = orbitsThrough(model, grid.logRadii[node], SPEEDS);
      for (let row = 0; row < orbits.energy.length; row++) {
        const found = grid.placeOf(model.profile.reach(orbits.energy[row]));
        const place = found > node ? Math.min(found, density.length - 1) : node;
        spread(density, place, orbits.density[row]);
        spread(radial, place, orbits.radial[row]);
        spread(tangential, place, orbits.tangential[row]);
      }
    };
  }
}
