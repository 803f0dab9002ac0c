// A component's density and pressure in an isotropic sphere, with G = M = a = 1:
//   ρ = 4π ∫ P f √(2u) dE    and    ρσ² = (4π/3) ∫ P f (2u)^(3/2) dE,    u = Ψ − E.
// P f is taken as constant on thin slices of energy, over which the powers of u integrate exactly.

import type { SphericalModel } from "../models/spherical-model.js";
import { linearGrid } from "../numerics/grids.js";
import { Spline } from "../numerics/spline.js";
import { sharesOf } from "../portions/limits.js";
import type { Portion } from "../portions/portion.js";
import { column } from "./statistics.js";

const INNERMOST = Math.log(1e-6);
const KNOT_SPACING = 0.025;
const SLICES_PER_KNOT = 6;
/** P is averaged over a slice, so that a step in it is placed well. */
const SHARES_PER_SLICE = 4;

/** Functions of s = ln r. */
export interface VelocityMoments {
  readonly knots: Float64Array;
  density(s: number): number;
  /** ρ σ_r² */
  radialPressure(s: number): number;
  /** ρ σ_t², of one tangential component. */
  tangentialPressure(s: number): number;
}

export function isotropicMoments(
  { profile, logDistribution }: SphericalModel,
  portion: Portion,
): VelocityMoments {
  const outermost = logDistribution.x[logDistribution.x.length - 1];
  const knots = linearGrid(INNERMOST, outermost, Math.ceil((outermost - INNERMOST) / KNOT_SPACING));
  // The slices run on past the last knot, to the energies that its particles have.
  const slices = SLICES_PER_KNOT * (knots.length + Math.ceil(3 / KNOT_SPACING));
  const reach = (slice: number): number => INNERMOST + (slice * (knots[1] - knots[0])) / SLICES_PER_KNOT;
  const energy = column(slices * SHARES_PER_SLICE, (i) =>
    profile.potential(reach((i + 0.5) / SHARES_PER_SLICE)),
  );
  const shares = sharesOf(portion, { energy }, energy.length);
  const thickness = column(slices, (slice) => profile.potentialDrop(reach(slice), reach(slice + 1)));
  const distribution = column(slices, (slice) => {
    const share = shares
      .subarray(slice * SHARES_PER_SLICE, (slice + 1) * SHARES_PER_SLICE)
      .reduce((a, b) => a + b);
    return (share / SHARES_PER_SLICE) * Math.exp(logDistribution.at(reach(slice + 0.5)));
  });

  // Both are kept as ratios to the total density, which vary slowly enough for a spline.
  const density = new Float64Array(knots.length),
    pressure = new Float64Array(knots.length);
  for (let knot = 0; knot < knots.length; knot++) {
    let twiceU = 0,
      cubed = 0,
      fifth = 0,
      densitySum = 0,
      pressureSum = 0;
    for (let slice = knot * SLICES_PER_KNOT; slice < slices; slice++) {
      twiceU += 2 * thickness[slice];
      const nextCubed = twiceU * Math.sqrt(twiceU),
        nextFifth = nextCubed * twiceU;
      densitySum += distribution[slice] * (nextCubed - cubed);
      pressureSum += distribution[slice] * (nextFifth - fifth);
      cubed = nextCubed;
      fifth = nextFifth;
    }
    density[knot] = (4 * Math.PI * densitySum) / 3 / profile.density(knots[knot]);
    pressure[knot] = (4 * Math.PI * pressureSum) / 15 / profile.density(knots[knot]);
  }
  const interpolated = (ratios: Float64Array): ((s: number) => number) => {
    const spline = new Spline(knots, ratios);
    return (s) => {
      const inside = Math.min(outermost, Math.max(INNERMOST, s));
      // Where no orbit of the component reaches, the spline only rings.
      const reached = ratios[Math.floor((inside - INNERMOST) / (knots[1] - knots[0]) + 1e-9)] !== 0;
      return reached ? Math.max(0, spline.at(inside)) * profile.density(s) : 0;
    };
  };
  const isotropicPressure = interpolated(pressure);
  return {
    knots,
    density: interpolated(density),
    radialPressure: isotropicPressure,
    tangentialPressure: isotropicPressure,
  };
}
