// The shapes of stellar density that have a name, against the radius over their size.

import { LRUCache } from "lru-cache";
import { linearGrid } from "../../../base/numerics/grids.js";
import { integrate } from "../../../base/numerics/quadrature.js";
import { findRoot } from "../../../base/numerics/roots.js";
import { Spline } from "../../../base/numerics/spline.js";

export type Shape = (x: number) => number;

const INDEX_SPACING = 0.05;

export const exponentialShape: Shape = (x) => Math.exp(-x);

export const plummerShape: Shape = (x) => (1 + x * x) ** -2.5;

/** The b for which Σ ∝ exp(−b R^(1/n)) holds half of its mass within R = 1. */
function sersicConstant(n: number): number {
  // With u = b R^(1/n) = t², the mass goes as t^(4n−1) exp(−t²) dt.
  const within = (b: number): number =>
    integrate((t) => t ** (4 * n - 1) * Math.exp(-t * t), 0, Math.sqrt(b), 24);
  const half = within(4 * n + 60) / 2;
  return findRoot((b) => within(b) - half, 0, 2 * n);
}

/**
 * ln ρ of the exact deprojection of a Sérsic profile, ρ = −(1/π) ∫ Σ′(R) dR / √(R² − r²). With R = r cosh u and
 * m = 1/n it is r^(m−1) exp(−b r^m) ∫ cosh^(m−1) u exp[−b r^m (cosh^m u − 1)] du, whose last factor varies slowly.
 */
function deprojectSersic(n: number): Shape {
  const b = sersicConstant(n),
    m = 1 / n;
  const knots = linearGrid(-30, n * Math.log(200 / b), 1500);
  const logFactor = Spline.through(knots, (s) => {
    const depth = b * Math.exp(m * s);
    const end = Math.acosh((1 + 40 / depth) ** n);
    const integrand = (u: number): number => {
      const logCosh = Math.log1p(2 * Math.sinh(u / 2) ** 2);
      return Math.exp((m - 1) * logCosh - depth * Math.expm1(m * logCosh));
    };
    return Math.log(integrate(integrand, 0, end, 40));
  });
  return (x) => (m - 1) * Math.log(x) - b * x ** m + logFactor.at(Math.log(x));
}

const SERSIC = new LRUCache<number, Shape>({ max: 80, memoMethod: deprojectSersic });

/** The density whose projection is a Sérsic profile of this index, with an effective radius of 1. */
export function sersicShape(index: number): Shape {
  const logDensity = SERSIC.memo(index);
  return (x) => Math.exp(logDensity(x));
}

/** For a fit, which tries many indices: a cubic in ln n through the four nearest of a few that are deprojected. */
export function interpolatedSersicShape(index: number): Shape {
  const place = Math.log(index) / INDEX_SPACING,
    t = place - Math.floor(place);
  const [a, b, c, d] = [-1, 0, 1, 2].map((k) =>
    SERSIC.memo(Math.exp((Math.floor(place) + k) * INDEX_SPACING)),
  );
  return (x) =>
    Math.exp(
      (t * (t - 1) * ((t + 1) * d(x) - (t - 2) * a(x))) / 6 +
        ((t + 1) * (t - 2) * ((t - 1) * b(x) - t * c(x))) / 2,
    );
}

/** ρ ∝ r^−γ [1 + (r/a)^α]^((γ − δ)/α), with a such that the slope is −3 at x = 1, near the half-mass radius. */
export function doublePowerLawShape(innerSlope: number, outerSlope: number, sharpness: number): Shape {
  const bend = (3 - innerSlope) / (outerSlope - 3),
    power = (innerSlope - outerSlope) / sharpness;
  return (x) => {
    const s = Math.log(x);
    return Math.exp(power * Math.log(1 + bend * Math.exp(sharpness * s)) - innerSlope * s);
  };
}
