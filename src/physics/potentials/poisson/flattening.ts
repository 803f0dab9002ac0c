// The potential of what is left of a density once its average over spheres is taken away. In s = ln r and μ = |z|/r,
//   ∂_s(r ∂_s Φ) + r ∂_μ((1 − μ²) ∂_μ Φ) = 4πG r³ ρ.
// Galerkin's method solves this in B-splines of s and μ. It is a multipole expansion in which the knots, not the order,
// set the resolution: some forty splines that crowd towards the plane resolve a disc that needs l in the thousands.

import { BSplines, OVERLAP } from "../../../base/numerics/b-splines.js";
import { solveBanded } from "../../../base/numerics/banded.js";
import { dotProduct } from "../../../base/numerics/grids.js";
import { G } from "../../../base/units.js";
import { areaWeights, RIGHT_ANGLE } from "./density-table.js";
import { cellPoints, cellWeights } from "./monopole.js";

/** ∫ weight × f_i f_j for the splines' values or slopes, as a band. */
function overlaps(
  splines: BSplines,
  points: Float64Array,
  weights: Float64Array,
  of: "values" | "slopes",
): Float64Array {
  const band = new Float64Array(OVERLAP * splines.count),
    f = splines[of];
  for (const [point, x] of points.entries()) {
    const cell = splines.evaluate(x);
    for (let i = 0; i < OVERLAP; i++)
      for (let j = i; j < OVERLAP; j++) band[OVERLAP * (cell + i) + j - i] += weights[point] * f[i] * f[j];
  }
  return band;
}

/** A band times a vector. */
function times(band: Float64Array, vector: Float64Array): Float64Array {
  return vector.map((_, i) => {
    let total = 0;
    for (let j = Math.max(0, i + 1 - OVERLAP); j < Math.min(vector.length, i + OVERLAP); j++)
      total += band[OVERLAP * Math.min(i, j) + Math.abs(i - j)] * vector[j];
    return total;
  });
}

/** Stands for a Legendre polynomial, with `eigenvalue` for l(l + 1). */
interface Mode {
  readonly eigenvalue: number;
  readonly coefficients: Float64Array;
}

/**
 * The eigenfunctions of the angular operator, but for the constant one. Their eigenvalues span ten powers of ten or more.
 * Jacobi's rotations find the small ones as exactly as the large, which the QR method of matrix libraries does not.
 */
function angularModes(splines: BSplines, sines: Float64Array, areas: Float64Array): Mode[] {
  const mass = overlaps(splines, sines, areas, "values");
  const stiffness = overlaps(
    splines,
    sines,
    areas.map((area, i) => area * (1 - sines[i] ** 2)),
    "slopes",
  );
  const basis: Float64Array[] = [];
  for (let i = 1; i < splines.count; i++) {
    // The first two splines go together, so that there is no vertical force in the plane.
    const vector = new Float64Array(splines.count).fill(1, i === 1 ? 0 : i, i + 1);
    const weighted = times(mass, vector);
    for (const earlier of basis) {
      const shared = dotProduct(earlier, weighted);
      for (let k = 0; k < i; k++) vector[k] -= shared * earlier[k];
    }
    const length = Math.sqrt(dotProduct(vector, times(mass, vector)));
    basis.push(vector.map((part) => part / length));
  }
  const images = basis.map((vector) => times(stiffness, vector));
  const eigenvalues = basis.map((vector, i) => dotProduct(vector, images[i]));
  for (let sweep = 0, isDiagonal = false; sweep < 20 && !isDiagonal; sweep++) {
    isDiagonal = true;
    for (let i = 0; i < basis.length; i++) {
      for (let j = 0; j < i; j++) {
        const coupling = dotProduct(basis[i], images[j]);
        if (coupling ** 2 < 1e-20 * (1 + eigenvalues[i]) * (1 + eigenvalues[j])) continue;
        isDiagonal = false;
        const angle = Math.atan((2 * coupling) / (eigenvalues[i] - eigenvalues[j])) / 2;
        for (const vectors of [basis, images])
          rotate(vectors[i], vectors[j], Math.cos(angle), Math.sin(angle));
        for (const k of [i, j]) eigenvalues[k] = dotProduct(basis[k], images[k]);
      }
    }
  }
  return basis
    .map((coefficients, i) => ({ eigenvalue: eigenvalues[i], coefficients }))
    .filter(({ eigenvalue }) => eigenvalue > 1);
}

function rotate(a: Float64Array, b: Float64Array, cosine: number, sine: number): void {
  for (let k = 0; k < a.length; k++) {
    const old = a[k];
    a[k] = cosine * old + sine * b[k];
    b[k] = cosine * b[k] - sine * old;
  }
}

export class Flattening {
  private readonly radial: BSplines;
  private readonly angular: BSplines;
  /** Of each product of a radial and an angular spline. */
  private readonly coefficients: Float64Array;
  /** What `evaluate` found: Φ, ∂Φ/∂s and ∂Φ/∂μ. */
  private readonly found = new Float64Array(3);

  /**
   * `rings` has, for each of `cellPoints(logRadii)`, the density less its mean at `cellPoints(latitudes)`.
   * Inside the first knot and outside the last, Φ goes as r to the two `powers`.
   */
  constructor(
    logRadii: Float64Array,
    latitudes: Float64Array,
    rings: readonly Float64Array[],
    private readonly powers: readonly [number, number],
  ) {
    const sine = (latitude: number): number => Math.sin(RIGHT_ANGLE * latitude);
    const radial = (this.radial = new BSplines(logRadii)),
      angular = (this.angular = new BSplines(latitudes.map(sine)));
    const sines = cellPoints(latitudes).map(sine),
      areas = areaWeights(latitudes);
    const points = cellPoints(logRadii),
      lengths = cellWeights(logRadii).map((width, i) => width * Math.exp(points[i]));

    const sources = Array.from({ length: radial.count }, () => new Float64Array(angular.count));
    const projected = rings.map(() => new Float64Array(angular.count));
    for (const [j, mu] of sines.entries()) {
      const cell = angular.evaluate(mu);
      for (let i = 0; i < rings.length; i++)
        for (let k = 0; k < OVERLAP; k++)
          projected[i][cell + k] += areas[j] * rings[i][j] * angular.values[k];
    }
    for (const [i, s] of points.entries()) {
      const cell = radial.evaluate(s),
        weight = -4 * Math.PI * G * lengths[i] * Math.exp(2 * s);
      for (let k = 0; k < OVERLAP; k++)
        for (let j = 0; j < angular.count; j++)
          sources[cell + k][j] += weight * radial.values[k] * projected[i][j];
    }

    const mass = overlaps(radial, points, lengths, "values"),
      stiffness = overlaps(radial, points, lengths, "slopes");
    stiffness[0] += powers[0] * Math.exp(logRadii[0]);
    stiffness[OVERLAP * (radial.count - 1)] -= powers[1] * Math.exp(logRadii[logRadii.length - 1]);
    this.coefficients = new Float64Array(radial.count * angular.count);
    for (const { eigenvalue, coefficients } of angularModes(angular, sines, areas)) {
      const amplitudes = Float64Array.from(sources, (source) => dotProduct(source, coefficients));
      solveBanded(
        stiffness.map((entry, i) => entry + eigenvalue * mass[i]),
        OVERLAP,
        amplitudes,
      );
      for (let i = 0, at = 0; i < radial.count; i++)
        for (let j = 0; j < angular.count; j++) this.coefficients[at++] += amplitudes[i] * coefficients[j];
    }
  }

  private evaluate(s: number, mu: number): Float64Array {
    const { radial, angular, coefficients: c, found } = this;
    const { knots } = radial,
      { values: v, slopes: d, count } = angular;
    const within = Math.max(knots[0], Math.min(knots[knots.length - 1], s));
    let value = 0,
      outwards = 0,
      upwards = 0;
    for (let i = 0, at = count * radial.evaluate(within) + angular.evaluate(mu); i < 6; i++, at += count) {
      const row =
        c[at] * v[0] +
        c[at + 1] * v[1] +
        c[at + 2] * v[2] +
        c[at + 3] * v[3] +
        c[at + 4] * v[4] +
        c[at + 5] * v[5];
      // Differences from the first coefficient, so that the slope in the plane is exactly 0.
      const base = c[at];
      const slope =
        (c[at + 1] - base) * d[1] +
        (c[at + 2] - base) * d[2] +
        (c[at + 3] - base) * d[3] +
        (c[at + 4] - base) * d[4] +
        (c[at + 5] - base) * d[5];
      value += radial.values[i] * row;
      outwards += radial.slopes[i] * row;
      upwards += radial.values[i] * slope;
    }
    if (s !== within) {
      const power = this.powers[s < within ? 0 : 1],
        factor = Math.exp(power * (s - within));
      value *= factor;
      outwards = power * value;
      upwards *= factor;
    }
    found[0] = value;
    found[1] = outwards;
    found[2] = upwards;
    return found;
  }

  potential(x: number, y: number, z: number): number {
    const r = Math.hypot(x, y, z);
    return r > 0 ? this.evaluate(Math.log(r), Math.abs(z) / r)[0] : 0;
  }

  addAccelerations(points: Float64Array, totals: Float64Array): void {
    for (let at = 0; at < points.length; at += 4) {
      const x = points[at],
        y = points[at + 1],
        z = points[at + 2];
      const squared = x * x + y * y + z * z;
      if (squared === 0) continue;
      const r = Math.sqrt(squared),
        mu = Math.abs(z) / r;
      const found = this.evaluate(Math.log(r), mu);
      const pull = (found[1] - mu * found[2]) / squared;
      totals[at] -= pull * x;
      totals[at + 1] -= pull * y;
      totals[at + 2] -= pull * z + (Math.sign(z) * found[2]) / r;
    }
  }
}
