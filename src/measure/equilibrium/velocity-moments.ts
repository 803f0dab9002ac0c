// A component's density and pressure in a sphere, with G = M = a = 1. For f = L^(−2β) g(Q) and w² = 2 (Ψ − Q),
//   ρ ∝ (radial factor) ∫ P g w^(2−2β) dw,    and ρσ_r² is the same with w² cos² η in the integral.
// If P depends on Q alone, P g is taken as constant on thin slices, over which the powers of w integrate exactly.

import { column, linearGrid, sum } from "../../base/numerics/grids.js";
import { apply } from "../../base/numerics/rows.js";
import { intervalOf, Spline } from "../../base/numerics/spline.js";
import { solidAngle } from "../../physics/models/spheres/orbit-shells.js";
import type { SphericalModel } from "../../physics/models/spheres/spherical-model.js";
import { evaluateAlong } from "../../physics/portions/evaluate.js";
import { sharesOf } from "../../physics/portions/limits.js";
import type { Portion } from "../../physics/portions/portion.js";
import { type MomentSums, sumOverOrbits } from "./orbit-moments.js";

const INNERMOST = Math.log(1e-6);
const KNOT_SPACING = 0.025;
const SLICES_PER_KNOT = 6;
/** P is averaged over a slice, so that a step in it is placed well. */
const SHARES_PER_SLICE = 4;

/** Functions of s = ln r. */
export interface VelocityMoments {
  readonly knots: Float64Array;
  /** False if the component is flattened or rotates; the moments are then means over a shell. */
  readonly isRound: boolean;
  density(s: number): number;
  /** ρ σ_r² */
  radialPressure(s: number): number;
  /** ρ σ_t², of one tangential component. */
  tangentialPressure(s: number): number;
}

/**
 * For the slices of Q from `first` on, where w = 0, writes ∫ w^(2−2β) dw to `mass`, and the same with w² cos² η to
 * `pressure`. `thickness` is the drop of Q across each slice.
 */
export function weighSlices(
  beta: number,
  thickness: Float64Array,
  first: number,
  mass: Float64Array,
  pressure: Float64Array,
): void {
  const [ofMass, ofPressure] = [1 / (3 - 2 * beta), 1 / ((5 - 2 * beta) * (3 - 2 * beta))];
  for (let slice = first, squared = 0, lower = 0, higher = 0; slice < thickness.length; slice++) {
    squared += 2 * thickness[slice];
    const nextLower = beta === 0 ? squared * Math.sqrt(squared) : Math.exp((1.5 - beta) * Math.log(squared)),
      nextHigher = nextLower * squared;
    mass[slice] = ofMass * (nextLower - lower);
    pressure[slice] = ofPressure * (nextHigher - higher);
    lower = nextLower;
    higher = nextHigher;
  }
}

/** What turns a sum over velocities at s into a ratio to the model's density. */
export function momentScale({ profile, mix }: SphericalModel, s: number): number {
  return solidAngle(mix) * Math.exp(mix.logRadialFactor(s) - profile.logDensity.at(s));
}

/** Nothing if the portion reads any integral but Q. */
function sumOverSlices(
  { profile, logDistribution, mix }: SphericalModel,
  portion: Portion,
  outermost: number,
): MomentSums | undefined {
  const knots = linearGrid(INNERMOST, outermost, Math.ceil((outermost - INNERMOST) / KNOT_SPACING));
  // The slices run on past the last knot, to the energies that its particles have.
  const slices =
    SLICES_PER_KNOT * (knots.length + Math.ceil((mix.inverseSquare > 0 ? 12 : 3) / KNOT_SPACING));
  const reach = (slice: number): number => INNERMOST + (slice * (knots[1] - knots[0])) / SLICES_PER_KNOT;
  const argument = column(slices * SHARES_PER_SLICE, (i) =>
    profile.potential(reach((i + 0.5) / SHARES_PER_SLICE)),
  );
  const sparse = argument.filter((_, i) => i % SHARES_PER_SLICE === 0);
  if (!evaluateAlong(portion, mix.integral, sparse)) return undefined;
  const shares = sharesOf(portion, { [mix.integral]: argument }, argument.length);
  const thickness = column(slices, (slice) => profile.potentialDrop(reach(slice), reach(slice + 1)));
  const distribution = column(slices, (slice) => {
    const share = sum(shares.subarray(slice * SHARES_PER_SLICE, (slice + 1) * SHARES_PER_SLICE));
    return (share / SHARES_PER_SLICE) * Math.exp(logDistribution.at(reach(slice + 0.5)));
  });

  const [density, radial] = [0, 1].map(() => new Float64Array(knots.length));
  const [mass, pressure] = [0, 1].map(() => new Float64Array(slices));
  for (let knot = 0; knot < knots.length; knot++) {
    const first = knot * SLICES_PER_KNOT;
    weighSlices(mix.beta, thickness, first, mass, pressure);
    density[knot] = apply({ first, weights: mass }, distribution);
    radial[knot] = apply({ first, weights: pressure }, distribution);
  }
  return { knots, density, radial, tangential: radial.map((value) => value * (1 - mix.beta)), isRound: true };
}

export function velocityMoments(model: SphericalModel, portion: Portion): VelocityMoments {
  const { profile, logDistribution, mix } = model;
  const outermost = logDistribution.x[logDistribution.x.length - 1];
  const sums =
    sumOverSlices(model, portion, outermost) ?? sumOverOrbits(model, portion, INNERMOST, outermost);
  const { knots, isRound } = sums;
  const scale = knots.map((s) => momentScale(model, s));

  // Each is kept as a ratio to the total density, which varies slowly enough for a spline.
  const interpolated = (values: Float64Array): ((s: number) => number) => {
    const ratios = values.map((value, knot) => value * scale[knot]);
    const spline = new Spline(knots, ratios);
    return (s) => {
      const inside = Math.min(outermost, Math.max(INNERMOST, s));
      // Where no orbit of the component reaches, the spline only rings.
      const reached = ratios[intervalOf(knots, inside + 1e-9)] !== 0;
      return reached ? Math.max(0, spline.at(inside)) * profile.density(s) : 0;
    };
  };
  const stretched = interpolated(sums.tangential);
  return {
    knots,
    isRound,
    density: interpolated(sums.density),
    radialPressure: interpolated(sums.radial),
    tangentialPressure: (s) => stretched(s) / mix.stretch(Math.exp(s)),
  };
}
