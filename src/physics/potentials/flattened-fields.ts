// The flattened densities that are stored by their parameters, and the knots that resolve them.

import { linearGrid } from "../../base/numerics/grids.js";
import type { NfwPotentialOptions } from "./field.js";
import { inPolar } from "./poisson/density-table.js";
import { solve, type SolvedField } from "./poisson/solve.js";

/** Σ = Σ₀ exp(−R_hole/R − R/R_d), spread in height as exp(−|z|/h), or as sech²(z/2h) if isothermal. */
export interface Disc {
  /** Σ₀, in M☉/kpc². */
  readonly surfaceDensity: number;
  readonly scaleLength: number;
  readonly scaleHeight: number;
  readonly holeRadius: number;
  readonly vertical: "exponential" | "isothermal";
}

/** ρ = ρ₀ (1 + m/r₀)^−α exp[−(m/r_cut)²], with m² = R² + z²/q². */
interface Bulge {
  /** ρ₀, in M☉/kpc³. */
  readonly density: number;
  readonly coreRadius: number;
  readonly slope: number;
  readonly cutoffRadius: number;
  readonly axisRatio: number;
}

export interface DiscsAndBulge {
  readonly discs: readonly Disc[];
  readonly bulge: Bulge;
}

/** Knots from 0 to 1 that begin `finest` apart, and widen by a quarter each up to a sixteenth. */
function crowdedLatitudes(finest: number): Float64Array {
  const knots = [0];
  for (let last = 0; last < 1; knots.push(last)) last += Math.min(1 / 16, finest + last / 4);
  return Float64Array.from(knots, (knot) => knot / knots[knots.length - 1]);
}

/** A stored term may have been damaged, and the knots must not be made from what is left. */
function checkSizes(...sizes: unknown[]): void {
  if (!sizes.every((size) => typeof size === "number" && size > 0 && size < Infinity))
    throw new RangeError("a term of the host lacks a number");
}

export function flattenedNfw(halo: Required<NfwPotentialOptions>): SolvedField {
  const { characteristicMass, scaleRadius: a, axisRatio: q } = halo;
  checkSizes(characteristicMass, a, q);
  const density = inPolar((R, z) => {
    const m = Math.sqrt(R * R + (z * z) / (q * q));
    return characteristicMass / (4 * Math.PI * q * m * (m + a) * (m + a));
  });
  // An oblate halo changes fastest near the plane, and a prolate one near the axis.
  const latitudes =
    q < 1
      ? crowdedLatitudes(q / 12)
      : crowdedLatitudes(1 / (12 * q))
          .map((knot) => 1 - knot)
          .reverse();
  return solve(density, linearGrid(Math.log(a) - 18, Math.log(a) + 18, 145), latitudes);
}

function discDensity(disc: Disc, R: number, z: number): number {
  const { surfaceDensity, scaleLength, scaleHeight, holeRadius, vertical } = disc;
  const surface = surfaceDensity * Math.exp(-R / scaleLength - (holeRadius === 0 ? 0 : holeRadius / R));
  const fall = Math.exp(-z / scaleHeight);
  return (surface * fall) / (scaleHeight * (vertical === "isothermal" ? (1 + fall) * (1 + fall) : 2));
}

export function discsAndBulge({ discs, bulge }: DiscsAndBulge): SolvedField {
  checkSizes(bulge?.coreRadius, discs?.length);
  const { coreRadius, slope, cutoffRadius, axisRatio } = bulge;
  checkSizes(...discs.flatMap((disc) => [disc.scaleLength, disc.scaleHeight]));
  const density = inPolar((R, z) => {
    const m = Math.sqrt(R * R + (z / axisRatio) ** 2);
    let total = bulge.density * Math.exp(-slope * Math.log1p(m / coreRadius) - (m / cutoffRadius) ** 2);
    for (const disc of discs) total += discDensity(disc, R, z);
    return total;
  });
  const thinnest = Math.min(...discs.map((disc) => disc.scaleHeight / disc.scaleLength));
  const longest = Math.max(...discs.map((disc) => disc.scaleLength));
  const logRadii = linearGrid(Math.log(coreRadius) - 9, Math.log(longest) + 7, 121);
  return solve(density, logRadii, crowdedLatitudes(thinnest / 20));
}
