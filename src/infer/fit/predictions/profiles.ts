// What a likelihood needs of a component, whether it is in equilibrium or in a snapshot.

import { inBatch } from "../../../base/batches.js";
import type { PortionFunction } from "../../../physics/portions/portion.js";
import type { Values } from "../../search/unknowns.js";

export interface Prediction {
  readonly values: Float64Array;
  /** The run's shot noise at each radius. Radii in one ring share the same draw of it. */
  readonly noise?: { readonly sizes: Float64Array; readonly rings: Int32Array; readonly ringCount: number };
}

/** Of a velocity: along the line of sight, or on the sky, away from the centre or around it. */
export type Direction = "lineOfSight" | "radial" | "tangential";

/** Radii are given as ln(R / kpc). */
export interface Profiles {
  /** Of the component, in M☉, if the model keeps the mass that it was given. */
  readonly mass: number;
  /** The mass that the model was given, in M☉, if the fit's parameter "mass" may replace it. */
  readonly modelMass?: number;
  /** Its square is added to −2 ln L, where the prior falls off towards stars that cannot exist. */
  readonly penalty?: number;
  /** Per kpc², as a share of the component's mass. */
  density(logRadii: Float64Array): Prediction;
  /** km/s, if the model keeps the mass that it was given. */
  dispersion(logRadii: Float64Array): Prediction;
  /** σ² in (km/s)², and ⟨v⁴⟩/σ⁴. Only the Jeans equations give these. */
  moments?(direction: Direction, logRadii: Float64Array): Record<"variance" | "kurtosis", Float64Array>;
}

/** By which the speeds change if the model has the "mass" among `values`. */
export const speedFactor = ({ modelMass }: Profiles, { mass }: Values): number =>
  modelMass ? Math.sqrt(mass / modelMass) : 1;

/** What a fit is made against. `scaleRadius` is in kpc. */
export interface Target {
  /** Nothing if the portion gives no mass, or any value that is not from 0 to `largestShare`. */
  profilesOf(share: PortionFunction, scaleRadius: number, largestShare: number): Profiles | undefined;
  /** In three dimensions, in kpc. */
  halfMassRadius(share: PortionFunction, scaleRadius: number): number;
}

/** P at `values` of the one integral that it reads. */
export function sharesAlong(share: PortionFunction, integral: string, values: Float64Array): Float64Array {
  const integrals = { energy: NaN, angularMomentum: NaN, angularMomentumZ: NaN, [integral]: 0 };
  const shares = new Float64Array(values.length);
  inBatch("integrals", () => {
    for (let i = 0; i < values.length; i++) {
      integrals[integral] = values[i];
      shares[i] = share(integrals);
    }
  });
  return shares;
}

/** Divides the shares by the largest, which it returns, so that their squares stay in range. NaN if any is unfit. */
export function normalise(shares: Float64Array, largestShare: number): number {
  let peak = 0;
  for (let i = 0; i < shares.length; i++) {
    if (!(shares[i] >= -1e-12 && shares[i] <= largestShare + 1e-12)) return NaN;
    if (shares[i] > peak) peak = shares[i];
  }
  for (let i = 0; i < shares.length; i++) shares[i] = shares[i] > 1e-100 * peak ? shares[i] / peak : 0;
  return peak > 1e-280 && peak < Infinity ? peak : NaN;
}
