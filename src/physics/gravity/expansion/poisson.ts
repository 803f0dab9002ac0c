// From the particles' sums to the potential Φ = Σ f(r) Y(n), where each f is a sum of cubic B-splines b.
// It solves Poisson's equation in its weak form, whose last term on the left joins f to r^−(l+1) at the grid's edge R:
//
//   ∫ [r² f′ b′ + l (l + 1) f b] dr + (l + 1) R f(R) b(R) = −G Σ m b(r) Y / ⟨Y²⟩

import { cachedByContent } from "../../../base/cache.js";
import { gaussLegendre } from "../../../base/numerics/quadrature.js";
import { G } from "../../../base/units.js";
import type { Kernel, Workspace } from "./kernel.js";
import { cellEdge, splinePolynomials, splineRadius } from "./radial-grid.js";
import { EQUATION_LENGTH, harmonicPairs, harmonicsUpTo } from "./tables.js";

/** Exact for these integrands, of degree six. */
const RULE = gaussLegendre(4);

/** Places in a row of the equations, which assembly/poisson.ts describes and solves. */
const [FACTORS, RADIUS] = [32, 40];

/** The splines of one l, and its matrix as L D Lᵀ: for each row, 1/D and then the three entries of L left of the diagonal. */
interface Radial {
  readonly polynomials: Float64Array;
  readonly factors: Float64Array;
}

/** So that Φ is smooth at the centre: f′(0) = 0 for l = 0, f(0) = 0 for l = 1, and both for the rest. */
function regularSplines(l: number, cells: number): Float64Array {
  const polynomials = splinePolynomials(cells);
  if (l === 0) for (let p = 0; p < 4; p++) polynomials[4 + p] += polynomials[p];
  polynomials.fill(0, 0, l < 2 ? 4 : 8);
  if (l >= 2) polynomials.fill(0, 16, 20);
  return polynomials;
}

function factorise(l: number, cells: number): Radial {
  const polynomials = regularSplines(l, cells);
  const band = new Float64Array(4 * (cells + 3));
  for (let cell = 0; cell < cells; cell++) {
    const width = cellEdge(cell + 1) - cellEdge(cell);
    for (const [point, t] of RULE.points.entries()) {
      const radius = cellEdge(cell) + t * width;
      const splines = [0, 1, 2, 3].map((k) => {
        const [a, b, c, d] = polynomials.subarray(16 * cell + 4 * k);
        return { value: a + t * (b + t * (c + t * d)), slope: (b + t * (2 * c + 3 * t * d)) / width };
      });
      for (const [k, one] of splines.entries())
        for (const [j, other] of splines.slice(0, k + 1).entries())
          band[4 * (cell + k) + k - j] +=
            RULE.weights[point] *
            width *
            (radius ** 2 * one.slope * other.slope + l * (l + 1) * one.value * other.value);
    }
  }
  band[4 * (cells + 2)] += (l + 1) * cellEdge(cells);

  const factors = new Float64Array(band.length),
    pivots = new Float64Array(cells + 3);
  for (let row = 0; row < cells + 3; row++) {
    for (let gap = Math.min(3, row); gap >= 0; gap--) {
      let rest = band[4 * row + gap];
      for (let far = gap + 1; far <= Math.min(3, row); far++)
        rest -= factors[4 * row + far] * factors[4 * (row - gap) + far - gap] * pivots[row - far];
      if (gap > 0) factors[4 * row + gap] = rest * factors[4 * (row - gap)];
      // A spline that was left out has an empty row, and gets no weight.
      else [pivots[row], factors[4 * row]] = [rest, rest > 0 ? 1 / rest : 0];
    }
  }
  return { polynomials, factors };
}

const radialEquations = cachedByContent(32, factorise);

/** Where a harmonic is among the pairs. The monopole has the first to itself. */
const laneOf = (harmonic: number): { pair: number; side: number } => ({
  pair: (harmonic + 1) >> 1,
  side: harmonic > 0 ? (harmonic + 1) & 1 : 0,
});

/** Fills in the workspace's `equations`, and the factors on the sources among its `strengths`. */
export function writeEquations({ equations, strengths, settings }: Workspace): void {
  const { order, cells, totalMass, softening } = settings;
  // No taper reaches the first spline, or a blank lane.
  for (let at = RADIUS; at < equations.length; at += EQUATION_LENGTH) equations.fill(Infinity, at, at + 2);
  for (const [index, { l, meanSquare }] of harmonicsUpTo(order).entries()) {
    const { pair, side } = laneOf(index),
      { polynomials, factors } = radialEquations(l, cells);
    strengths[4 * pair + side] = (-G * totalMass) / (softening * meanSquare);
    for (let spline = 0; spline < cells + 3; spline++) {
      const row = EQUATION_LENGTH * (pair * (cells + 6) + spline) + side;
      for (let k = 0; k < 16 && spline < cells; k++) equations[row + 2 * k] = polynomials[16 * spline + k];
      for (let k = 0; k < 4; k++) equations[row + FACTORS + 2 * k] = factors[4 * spline + k];
      if (spline > 0) equations[row + RADIUS] = splineRadius(spline, cells);
    }
  }
}

/** A potential is a weight, in (km/s)², for each spline and harmonic. All arrays must lie in the workspace's memory. */
export class PoissonSolver {
  private readonly pairs: number;
  private readonly dipoleSlope: number;

  constructor(
    private readonly workspace: Workspace,
    private readonly kernel: Kernel,
  ) {
    this.pairs = harmonicPairs(workspace.settings.order);
    this.dipoleSlope = radialEquations(1, workspace.settings.cells).polynomials[5];
  }

  /** Fades out the sources of one l inside `radius`, in units of the softening, as r⁴ / (r⁴ + radius⁴). */
  taper(l: number, radius: number): void {
    for (let index = l * l; index < (l + 1) * (l + 1); index++) {
      const { pair, side } = laneOf(index);
      this.workspace.strengths[4 * pair + 2 + side] = radius;
    }
  }

  /** Fills `potential` from a table of sources whose masses are shares of the whole. */
  solve(sources: Float64Array, potential: Float64Array): void {
    const { equations, strengths } = this.workspace;
    this.kernel.solve(
      equations.byteOffset,
      strengths.byteOffset,
      this.pairs,
      sources.byteOffset,
      potential.byteOffset,
    );
  }

  /** `total` = `base` + `factor` × `other`, all of them potentials. */
  addScaled(total: Float64Array, base: Float64Array, factor: number, other: Float64Array): void {
    this.kernel.addScaled(total.byteOffset, base.byteOffset, factor, other.byteOffset, total.byteLength);
  }

  /** Writes a potential as the particles read it. */
  tabulate(potential: Float64Array, table: Float32Array): void {
    this.kernel.tabulate(
      this.workspace.equations.byteOffset,
      this.pairs,
      potential.byteOffset,
      table.byteOffset,
    );
  }

  /** −∂Φ/∂x at the centre, where only the dipole has a slope; `axis` is 0, 1 or 2 for x, y or z. */
  centralPull(potential: Float64Array, axis: number): number {
    const { order, cells, softening } = this.workspace.settings;
    if (order === 0) return 0;
    const { pair, side } = laneOf([2, 3, 1][axis]);
    return (-potential[2 * (pair * (cells + 3) + 1) + side] * this.dipoleSlope) / softening;
  }
}
