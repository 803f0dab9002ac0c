// Eddington's inversion and its extension to f = L^(−2β) g(Q), with G = M = a = 1. The density, without its
// radial factor, is a fractional integral of g of order ν = 3/2 − β. So for a whole n above ν, and μ = n − ν,
//   g(Q) = ∫₀^Q (dⁿρ̃/dΨⁿ) (Q − Ψ)^(μ−1) dΨ / [(2π)^(3/2) 2^(−β) Γ(1 − β) Γ(μ)].
// A value of Q is labelled by its reach, the s = ln r at which Ψ = Q.

import { UnphysicalError } from "../../../base/errors.js";
import { gamma } from "../../../base/numerics/gamma.js";
import { sum } from "../../../base/numerics/grids.js";
import { integrate } from "../../../base/numerics/quadrature.js";
import { Spline } from "../../../base/numerics/spline.js";
import { brief } from "../../../base/options.js";
import type { OrbitMix } from "./anisotropy.js";
import { LOG_SPACING } from "./density-table.js";
import type { MassProfile } from "./mass-profile.js";
import { OrbitShell } from "./orbit-shells.js";

/** g is tabulated over all but this share of the mass at either end, where round-off would rule it. */
const NEGLECTED_MASS = 1e-9;
/** A difference of sixth order needs so many knots on either side. */
const STENCIL = 3;
/** Panels of the quadrature, and the error in the mass that they may leave. */
const ATTEMPTS = [
  [24, 1e-4],
  [240, 2e-3],
];

/** d/ds, at all knots but those too near the ends. */
function slopes(y: Float64Array): Float64Array {
  return y.subarray(STENCIL, -STENCIL).map((_, inner) => {
    const odd = (k: number): number => y[inner + STENCIL + k] - y[inner + STENCIL - k];
    return (45 * odd(1) - 9 * odd(2) + odd(3)) / (60 * LOG_SPACING);
  });
}

/**
 * u_k = (d^kρ̃/dΨ^k) v^(2k) / ρ̃ for k = 1 … `order`, where v² = −dΨ/ds. Unlike the derivatives, these vary slowly.
 * With λ = ln ρ̃:  u₁ = −λ′  and  u_(k+1) = −u_k′ − u_k (λ′ − k d ln v²/ds).
 */
function scaledDerivatives(total: MassProfile, logReduced: Spline, order: number): Spline[] {
  const logSlope = slopes(logReduced.y);
  const scaled = [Spline.through(logReduced.x.subarray(STENCIL, -STENCIL), (_, i) => -logSlope[i])];
  for (let k = 1; k < order; k++) {
    const { x, y } = scaled[k - 1];
    const knots = x.subarray(STENCIL, -STENCIL);
    const values = slopes(y).map((slope, i) => {
      const s = knots[i];
      const speedSlope = (4 * Math.PI * Math.exp(total.logDensity.at(s) + 3 * s)) / total.enclosedMass(s) - 1;
      return -slope - y[i + STENCIL] * (logSlope[i + k * STENCIL] - k * speedSlope);
    });
    scaled.push(new Spline(knots, values));
  }
  return scaled;
}

/** g against the reach. It may be negative. */
export interface Inversion {
  readonly knots: Float64Array;
  readonly values: Float64Array;
  /** The share of the mass that belongs to each knot. */
  readonly masses: Float64Array;
}

/** The g that gives the density of `tracer`, of unit mass, in the potential of `total`. The two may be the same. */
export function eddingtonInversion(total: MassProfile, tracer: MassProfile, mix: OrbitMix): Inversion {
  const order = Math.ceil(2 - mix.beta),
    power = order - 2.5 + mix.beta;
  const logReduced = Spline.through(tracer.knots, (s, i) => tracer.logDensity.y[i] - mix.logRadialFactor(s));
  const [lower, scaled] = scaledDerivatives(total, logReduced, order).slice(-2);
  const logFactor = (s: number): number =>
    logReduced.at(s) - (order - 1) * Math.log(total.circularSpeedSquared(s));
  const factor = Spline.through(scaled.x, logFactor);

  const end = scaled.x[scaled.x.length - 1];
  const first = Math.max(tracer.holding(NEGLECTED_MASS), scaled.x[0]);
  const last = Math.min(tracer.holding(1 - NEGLECTED_MASS), end - 4 * LOG_SPACING);
  const knots = tracer.knots.filter((s) => s >= first && s <= last);
  const constant = (2 * Math.PI) ** 1.5 * 2 ** -mix.beta * gamma(1 - mix.beta) * gamma(power + 1);
  // s = reach + t² or t⁴ removes the singularity.
  const isRoot = power === -0.5;

  const valueAt = (reach: number, panels: number): number => {
    const dropTo = total.dropsFrom(reach);
    const integrand = (t: number): number => {
      const s = reach + (isRoot ? t * t : t * t * t * t);
      const drop = dropTo(s);
      const kernel = isRoot ? (2 * t) / Math.sqrt(drop) : 4 * t * t * t * drop ** power;
      return drop > 0 ? kernel * Math.exp(factor.at(s)) * scaled.at(s) : 0;
    };
    const within = integrate(integrand, 0, (end - reach) ** (isRoot ? 0.5 : 0.25), panels);
    const beyond = Math.exp(factor.at(end)) * lower.at(end) * dropTo(end) ** power;
    return (within + beyond) / constant;
  };

  // The mass that g gives back tells whether the quadrature has resolved the density, and then whether the table has.
  const volumes = knots.map((reach) => LOG_SPACING * Math.exp(new OrbitShell(total, mix, reach).logVolume()));
  let found = NaN;
  for (const [panels, tolerance] of ATTEMPTS) {
    const values = knots.map((reach) => valueAt(reach, isRoot ? panels : 1.5 * panels));
    const masses = values.map((value, i) => value * volumes[i]);
    found = sum(masses);
    if (Math.abs(found - 1) <= tolerance) return { knots, values, masses };
  }
  throw new UnphysicalError(
    `This density cannot be inverted accurately: its distribution function gives back ${brief(found, 3)} of the mass. ` +
      "Make any edge or bend smoother, keep the slopes at both ends further from r^-3, or bring the anisotropy nearer to 0.",
  );
}
