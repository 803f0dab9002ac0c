// From the particles' sums to the potential Φ = Σ f(r) Y(n), where each f is a sum of cubic B-splines b.
// It solves Poisson's equation in its weak form, whose last term on the left joins f to r^−(l+1) at the grid's edge R:
//
//   ∫ [r² f′ b′ + l (l + 1) f b] dr + (l + 1) R f(R) b(R) = −G Σ m b(r) Y / ⟨Y²⟩

import { gaussLegendre } from "../../../base/numerics/quadrature.js";
import { G } from "../../../base/units.js";
import { cellEdge, splinePolynomials, splineRadius } from "./radial-grid.js";
import type { ExpansionSettings } from "./settings.js";
import { type Harmonic, harmonicsUpTo, recordLength } from "./tables.js";

/** Exact for these integrands, of degree six. */
const RULE = gaussLegendre(4);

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

export class PoissonSolver {
  /** Of a potential: the weights of all splines for one harmonic, then for the next. */
  readonly length: number;
  private readonly harmonics: readonly Harmonic[];
  private readonly radials: readonly Radial[];
  private readonly record: number;
  /** The share of each spline's source that counts, for each l. */
  private readonly tapers: readonly Float64Array[];

  constructor(private readonly settings: ExpansionSettings) {
    const { order, cells } = settings;
    this.harmonics = harmonicsUpTo(order);
    this.radials = Array.from({ length: order + 1 }, (_, l) => factorise(l, cells));
    this.tapers = this.radials.map(() => new Float64Array(cells + 3).fill(1));
    this.record = recordLength(order);
    this.length = this.harmonics.length * (cells + 3);
  }

  /** Fades out the sources of one l inside `radius`, in units of the softening, as r⁴ / (r⁴ + radius⁴). */
  taper(l: number, radius: number): void {
    const taper = this.tapers[l];
    for (let spline = 1; spline < taper.length; spline++) {
      const ratio = radius / splineRadius(spline, this.settings.cells);
      taper[spline] = 1 / (1 + ratio * ratio * ratio * ratio);
    }
  }

  /** Fills `potential`, in (km/s)², from a table of sources whose masses are shares of the whole. */
  solve(sources: Float64Array, potential: Float64Array): void {
    const { record, harmonics } = this;
    const { cells, totalMass, softening } = this.settings;
    for (let index = 0; index < harmonics.length; index++) {
      const { l, meanSquare, start, stride } = harmonics[index];
      const { polynomials: b, factors } = this.radials[l];
      const taper = this.tapers[l],
        first = index * (cells + 3),
        scale = (-G * totalMass) / (softening * meanSquare);
      // Sources of this spline and the next three, and the three results before it.
      let now = 0,
        next = 0,
        third = 0,
        back1 = 0,
        back2 = 0,
        back3 = 0;
      for (let row = 0; row < cells + 3; row++) {
        let fourth = 0;
        if (row < cells) {
          const at = row * record + start,
            k = 16 * row;
          const s0 = sources[at],
            s1 = sources[at + stride],
            s2 = sources[at + 2 * stride],
            s3 = sources[at + 3 * stride];
          now += b[k] * s0 + b[k + 1] * s1 + b[k + 2] * s2 + b[k + 3] * s3;
          next += b[k + 4] * s0 + b[k + 5] * s1 + b[k + 6] * s2 + b[k + 7] * s3;
          third += b[k + 8] * s0 + b[k + 9] * s1 + b[k + 10] * s2 + b[k + 11] * s3;
          fourth = b[k + 15] * s3 + b[k + 14] * s2 + b[k + 13] * s1 + b[k + 12] * s0;
        }
        const value =
          scale * taper[row] * now -
          factors[4 * row + 3] * back3 -
          factors[4 * row + 2] * back2 -
          factors[4 * row + 1] * back1;
        potential[first + row] = value * factors[4 * row];
        back3 = back2;
        back2 = back1;
        back1 = value;
        now = next;
        next = third;
        third = fourth;
      }
      for (let row = cells + 2; row > 0; row--) {
        const value = potential[first + row];
        for (let gap = Math.min(3, row); gap > 0; gap--)
          potential[first + row - gap] -= factors[4 * row + gap] * value;
      }
    }
  }

  /** Writes a potential as the kernel reads it: a cubic for each harmonic in each cell. */
  tabulate(potential: Float64Array, table: Float32Array): void {
    const { record, harmonics } = this;
    const { cells } = this.settings;
    for (let index = 0; index < harmonics.length; index++) {
      const { l, start, stride } = harmonics[index];
      const b = this.radials[l].polynomials;
      for (let cell = 0, from = index * (cells + 3); cell < cells; cell++, from++) {
        const w0 = potential[from],
          w1 = potential[from + 1],
          w2 = potential[from + 2],
          w3 = potential[from + 3];
        for (let k = 16 * cell, to = cell * record + start; k < 16 * cell + 4; k++, to += stride)
          table[to] = w0 * b[k] + w1 * b[k + 4] + w2 * b[k + 8] + w3 * b[k + 12];
      }
    }
  }

  /** −∂Φ/∂x at the centre, where only the dipole has a slope; `axis` is 0, 1 or 2 for x, y or z. */
  centralPull(potential: Float64Array, axis: number): number {
    const { order, cells, softening } = this.settings;
    if (order === 0) return 0;
    const harmonic = [2, 3, 1][axis];
    return (-potential[harmonic * (cells + 3) + 1] * this.radials[1].polynomials[5]) / softening;
  }
}
