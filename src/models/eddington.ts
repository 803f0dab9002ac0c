// Eddington's inversion, with G = M = a = 1:  f(E) = 1/(√8 π²) ∫₀ᴱ (d²ρ/dΨ²) dΨ / √(E − Ψ).
// An energy is labelled by its reach, the s = ln r at which Ψ = E.

import { brief } from "../basics/options.js";
import { integrate } from "../numerics/quadrature.js";
import { Spline } from "../numerics/spline.js";
import { LOG_SPACING } from "./density-table.js";
import type { MassProfile } from "./mass-profile.js";

/** f is tabulated over all but this share of the mass at either end, where round-off would rule it. */
const NEGLECTED_MASS = 1e-9;

/** (d²ρ/dΨ²)(dΨ/ds)² / ρ = λ″ + λ′² + λ′ (1 − d ln M/ds), with λ = ln ρ differenced to sixth order. */
function scaledCurvature(profile: MassProfile): Spline {
  const { y } = profile.logDensity;
  const knots = profile.knots.subarray(3, -3);
  const values = knots.map((s, inner) => {
    const i = inner + 3;
    const odd = (k: number): number => y[i + k] - y[i - k];
    const even = (k: number): number => y[i + k] - y[i] + (y[i - k] - y[i]);
    const slope = (45 * odd(1) - 9 * odd(2) + odd(3)) / (60 * LOG_SPACING);
    const bend = (270 * even(1) - 27 * even(2) + 2 * even(3)) / (180 * LOG_SPACING ** 2);
    const massSlope = (4 * Math.PI * Math.exp(y[i] + 3 * s)) / profile.enclosedMass(s);
    return bend + slope * (slope + 1 - massSlope);
  });
  return new Spline(knots, values);
}

/** ln f against the reach. Throws if f is negative anywhere; `scaleRadius` (kpc) serves that message. */
export function eddingtonInversion(profile: MassProfile, scaleRadius: number): Spline {
  const curvature = scaledCurvature(profile);
  const end = profile.knots[profile.knots.length - 1];
  const first = Math.max(profile.holding(NEGLECTED_MASS), curvature.x[0]);
  const last = Math.min(profile.holding(1 - NEGLECTED_MASS), end - 10 * LOG_SPACING);
  const knots = profile.knots.filter((s) => s >= first && s <= last);

  const logValues = knots.map((reach) => {
    // s = reach + t² removes the root's singularity.
    const integrand = (t: number): number => {
      const s = reach + t * t;
      const drop = profile.potentialDrop(reach, s);
      return (
        (2 * t * profile.density(s) * curvature.at(s)) / (profile.circularSpeedSquared(s) * Math.sqrt(drop))
      );
    };
    const value = integrate(integrand, 0, Math.sqrt(end - reach), 24) / (Math.sqrt(8) * Math.PI ** 2);
    if (!(value > 0)) {
      throw new RangeError(
        `This density has no isotropic equilibrium: its distribution function is negative for orbits that reach ` +
          `${brief(scaleRadius * Math.exp(reach), 3)} kpc. Make the density fall more smoothly there.`,
      );
    }
    return Math.log(value);
  });
  return new Spline(knots, logValues);
}
