// King's (1966) lowered isothermal sphere, f ∝ exp(W − v²/2σ²) − 1, where W is the depth of the potential below its edge over σ².

import { doubtBody } from "../../../base/likely-units.js";
import { lowerGamma } from "../../../base/numerics/gamma.js";
import { Spline } from "../../../base/numerics/spline.js";
import { between, checkOptions, positive } from "../../../base/options.js";
import { tabulateDensity } from "./density-table.js";
import { MassProfile } from "./mass-profile.js";
import { SphericalModel } from "./spherical-model.js";

export interface KingOptions {
  /** M☉ */
  mass: number;
  /** King's radius r₀ = √(9σ² / 4πGρ₀), in kpc, which is also the a of the integrals' units. Give this or `halfMassRadius`. */
  scaleRadius?: number;
  /** Of the sphere that holds half of the mass, in kpc. */
  halfMassRadius?: number;
  /** King's W₀, the depth of the potential over σ², from 1 to 12: the larger, the smaller the core. Default 5. */
  centralDepth?: number;
}

const RULES = {
  mass: positive("M☉"),
  scaleRadius: positive("kpc").optional(),
  halfMassRadius: positive("kpc").optional(),
  centralDepth: between(1, 12).default(5),
};

/** In s = ln(r/r₀). Inside the first radius, W = W₀ − 3r²/2r₀² to the last bit. */
const [FIRST, STEP] = [-9, 0.002];

/** ρ/ρ₀ against r/r₀. It is e^W γ(5/2, W) but for a factor, and Poisson's equation is W″ + W′ = −9 e^2s ρ/ρ₀. */
function kingShape(centralDepth: number): (x: number) => number {
  const gamma = lowerGamma(2.5),
    central = gamma(centralDepth);
  const density = (depth: number): number =>
    depth > 0 ? (Math.exp(depth - centralDepth) * gamma(depth)) / central : 0;
  const inCore = (s: number): number => centralDepth - 1.5 * Math.exp(2 * s);
  // Verlet's rule for u = (W₀ − W) e^(s/2), whose equation has no first derivative.
  const depths = [inCore(FIRST), inCore(FIRST + STEP)];
  let [before, now] = [FIRST, FIRST + STEP].map((s) => 1.5 * Math.exp(2.5 * s));
  for (let k = 1; depths[k - 1] > 0; k++) {
    const s = FIRST + k * STEP;
    [before, now] = [
      now,
      2 * now - before + STEP ** 2 * (now / 4 + 9 * Math.exp(2.5 * s) * density(depths[k])),
    ];
    depths.push(centralDepth - now * Math.exp(-(s + STEP) / 2));
  }
  const depth = new Spline(
    Float64Array.from(depths, (_, k) => FIRST + k * STEP),
    Float64Array.from(depths),
  );
  return (x) => density((Math.log(x) < FIRST ? inCore : depth.at.bind(depth))(Math.log(x)));
}

/**
 * A King (1966) sphere, with a core and an edge: the usual model of a globular cluster.
 * @remarks
 * As in `sphere`, the edge is blurred by 3% in radius.
 * @example
 * const cluster = king({ mass: 2e4, halfMassRadius: 0.02, centralDepth: 4 });
 */
export function king(options: KingOptions): SphericalModel {
  const { mass, centralDepth, ...sizes } = checkOptions("king", RULES, options);
  if ((sizes.scaleRadius === undefined) === (sizes.halfMassRadius === undefined))
    throw new RangeError("king: give either scaleRadius, which is King's r₀, or halfMassRadius, in kpc.");
  const profile = new MassProfile(tabulateDensity(kingShape(centralDepth), 1));
  const scaleRadius = sizes.scaleRadius ?? (sizes.halfMassRadius as number) / Math.exp(profile.holding(0.5));
  doubtBody(
    "king",
    { mass },
    sizes.halfMassRadius ? { halfMassRadius: sizes.halfMassRadius } : { scaleRadius },
  );
  const description = { kind: "king", mass, scaleRadius, centralDepth };
  return new SphericalModel(description, profile);
}
