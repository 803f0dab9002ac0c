// What every action comes to: the turning points of a momentum, and its integral between them.

import { gaussLegendre, type QuadratureRule } from "../../base/numerics/quadrature.js";

/** A momentum squared, against its coordinate. */
export type MomentumSquared = (coordinate: number) => number;

/** A turning point that is off by this share of its bracket changes the action by its 1.5th power. */
const TOLERANCE = 1e-3;

/** The root between a coordinate that the orbit reaches and one that it does not (the Illinois method). */
export function turningPoint(
  squared: MomentumSquared,
  allowed: number,
  atAllowed: number,
  forbidden: number,
  atForbidden: number,
): number {
  const close = TOLERANCE * Math.abs(forbidden - allowed);
  let lean = 1;
  while (Math.abs(forbidden - allowed) > close) {
    // Kept off the ends, since the start may itself be the orbit's other turning point.
    const part = Math.min(0.98, Math.max(0.02, atAllowed / (atAllowed - lean * atForbidden) || 0));
    const middle = allowed + part * (forbidden - allowed);
    const value = squared(middle);
    if (value >= 0) {
      lean = lean <= 1 ? lean / 2 : 1 - 1e-9;
      allowed = middle;
      atAllowed = value;
    } else {
      lean = lean >= 1 ? lean * 2 : 1 + 1e-9;
      forbidden = middle;
      atForbidden = value;
    }
  }
  return allowed + (atAllowed / (atAllowed - atForbidden) || 0) * (forbidden - allowed);
}

/** The turning point that is met by multiplying `start` by `factor` again and again; 0 or ∞ if there is none. */
function turningPointFrom(squared: MomentumSquared, start: number, atStart: number, factor: number): number {
  for (let step = 0; step < 24; step++) {
    const next = start * factor,
      atNext = squared(next);
    if (!(atNext >= 0)) return turningPoint(squared, start, atStart, next, atNext);
    start = next;
    atStart = atNext;
    if (step >= 3) factor *= factor > 1 ? 1.5 : 1 / 1.5;
  }
  return factor > 1 ? Infinity : 0;
}

/** A rule on [0, 1] for an integrand that ends as a square root: at both ends, or only at 1. */
export function rootRule(order: number, ends: "both" | "upper"): QuadratureRule {
  const { points, weights } = gaussLegendre(order);
  return ends === "both"
    ? {
        points: points.map((t) => (1 - Math.cos(Math.PI * t)) / 2),
        weights: points.map((t, i) => (weights[i] * Math.PI * Math.sin(Math.PI * t)) / 2),
      }
    : {
        points: points.map((t) => Math.sin((Math.PI * t) / 2)),
        weights: points.map((t, i) => (weights[i] * Math.PI * Math.cos((Math.PI * t) / 2)) / 2),
      };
}

/**
 * (1/π) ∫ p dw / √(w² + Δ²) between the turning points on either side of `start`. In a sphere, w = r, Δ = 0
 * and p = r v_r. It is taken over √w, which resolves the pericentre of an eccentric orbit.
 */
export function radialIntegral(
  squared: MomentumSquared,
  start: number,
  atStart: number,
  focusSquared: number,
  { points, weights }: QuadratureRule,
): number {
  const low = Math.sqrt(turningPointFrom(squared, start, atStart, 0.5));
  const span = Math.sqrt(turningPointFrom(squared, start, atStart, 1.6)) - low;
  if (span === Infinity) return Infinity;
  let total = 0;
  for (let i = 0; i < points.length; i++) {
    const root = low + span * points[i],
      w = root * root;
    total += weights[i] * root * Math.sqrt(Math.max(0, squared(w)) / (w * w + focusSquared));
  }
  return (2 * span * total) / Math.PI;
}
