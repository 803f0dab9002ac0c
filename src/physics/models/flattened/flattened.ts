// The flattened models that are ready to use: one of the energy and L_z, and one of the actions.

import { doubtBody } from "../../../base/likely-units.js";
import { between, checkOptions, positive } from "../../../base/options.js";
import { type AxisymmetricModel, restorer } from "./axisymmetric-model.js";
import type { DistributionFunction } from "./distribution.js";
import { iterate, ITERATION, type IterationOptions } from "./iterate.js";

/** The options that the ready flattened models share. */
export interface FlattenedOptions extends IterationOptions {
  /** M☉ */
  mass: number;
  /** Height over width within about the half-mass radius, from 0.5 to 1. Default 0.7. */
  axisRatio?: number;
  /** From −1 to 1: with 1 nearly all orbits turn anticlockwise about z. It leaves the shape as it is. Default 0. */
  rotation?: number;
}

export interface FlattenedKingOptions extends FlattenedOptions {
  /** Of the sphere that holds half of the mass, in kpc. The integrals' a is this over 1 + √2. */
  halfMassRadius: number;
  /** King's W₀, the depth of the potential over σ², from 1 to 8: the larger, the smaller the core. Default 5. */
  centralDepth?: number;
}

export interface FlattenedHernquistOptions extends FlattenedOptions {
  /** a, in kpc. The half-mass radius is about 2.4 a, as in a Hernquist sphere. */
  scaleRadius: number;
}

const COMMON = {
  mass: positive("M☉"),
  axisRatio: between(0.5, 1).default(0.7),
  rotation: between(-1, 1).default(0),
};

/** Its mean over both senses is 1. `circularity` runs from −1 to 1. */
const spinning = (rotation: number, circularity: number): number => 1 + rotation * Math.tanh(5 * circularity);

interface KingShape {
  readonly centralDepth: number;
  readonly edgeEnergy: number;
  readonly flattening: number;
  readonly rotation: number;
}

/** f = [exp(W₀ ε) − 1] exp[k (1 − ε) η²], where ε runs from 0 at the edge to 1 in the centre, and η = L_z / L_circular(E). */
function kingDistribution(shape: KingShape): DistributionFunction {
  const { centralDepth, edgeEnergy, flattening, rotation } = shape;
  return ({ energy, angularMomentumZ }, { deepestEnergy, circularAngularMomentum }) => {
    if (energy <= edgeEnergy) return 0;
    const depth = Math.min(1, (energy - edgeEnergy) / (deepestEnergy - edgeEnergy));
    const circularity = angularMomentumZ / circularAngularMomentum(energy) || 0;
    // Without the factor 1 − ε, the core would become a disc.
    const flat = Math.exp(flattening * (1 - depth) * Math.min(1, circularity * circularity));
    return Math.expm1(centralDepth * depth) * flat * spinning(rotation, circularity);
  };
}

/**
 * A King model, with a core and an edge, flattened by favouring orbits of high |L_z|. Its f depends on E and L_z.
 * @remarks
 * f = [exp(W₀ε) − 1] exp[k (1 − ε) (L_z/L_c)²], where ε is the energy, scaled from 0 at the edge to 1 in the centre.
 * The iteration tunes k to meet `axisRatio` within the half-mass radius; the ratio varies at other radii.
 * @example
 * const king = await flattenedKing({ mass: 4.5e7, halfMassRadius: 1.7, axisRatio: 0.8, rotation: 0.5 });
 */
export async function flattenedKing(options: FlattenedKingOptions): Promise<AxisymmetricModel> {
  const caller = "flattenedKing";
  const rules = { ...COMMON, halfMassRadius: positive("kpc"), centralDepth: between(1, 8).default(5) };
  const checked = checkOptions(caller, { ...rules, ...ITERATION }, options);
  const { mass, halfMassRadius, axisRatio, centralDepth, rotation } = checked;
  doubtBody(caller, { mass }, { halfMassRadius });
  const scaleRadius = halfMassRadius / (1 + Math.SQRT2);
  const trial = { centralDepth, rotation, edgeEnergy: 0.15 };
  const { grid, flattening } = await iterate({
    ...checked,
    caller,
    scaleRadius,
    target: { axisRatio, gain: 6 },
    distributionFor: (flattening) => kingDistribution({ ...trial, flattening }),
  });
  // The edge alone sets the size, so the model can be stretched to any.
  const stretch = (1 + Math.SQRT2) / grid.halfMassRadius;
  const density = { ...grid.table, first: grid.table.first + Math.log(stretch) };
  const shape = { ...trial, flattening, edgeEnergy: trial.edgeEnergy / stretch };
  return restoreKing({ kind: caller, mass, scaleRadius, axisRatio, ...shape, density });
}

export const restoreKing = restorer("flattenedKing", kingDistribution);

type CuspShape = Pick<KingShape, "flattening" | "rotation">;

/**
 * f = (1 + h^−1.5)^(Γ/1.5) / (1 + g^1.5)^(B/1.5), where Γ = 5/3 gives ρ ∝ 1/r inside and B = 5 gives 1/r⁴ outside.
 * h and g are sums of the actions, whose weights are fitted to the isotropic Hernquist sphere (5% in f).
 * A higher cost of J_z, and a lower one of L_z, flatten it.
 */
function cuspDistribution({ flattening, rotation }: CuspShape): DistributionFunction {
  const [vertical, azimuthal] = [Math.exp(0.6 * flattening), Math.exp(-0.4 * flattening)];
  return ({ radialAction, verticalAction, angularMomentumZ }) => {
    const turning = vertical * verticalAction + azimuthal * Math.abs(angularMomentumZ);
    const h = 0.79 * radialAction + 0.44 * turning,
      g = 0.7 * radialAction + 0.64 * turning;
    const logValue = Math.log1p(1 / (h * Math.sqrt(h))) / 0.9 - Math.log1p(g * Math.sqrt(g)) / 0.3;
    const circularity = angularMomentumZ / (radialAction + verticalAction + Math.abs(angularMomentumZ));
    return Math.exp(logValue) * spinning(rotation, circularity);
  };
}

/**
 * A flattened galaxy with the cusp and the outskirts of a Hernquist sphere. Its f depends on the three actions.
 * @example
 * const oblate = await flattenedHernquist({ mass: 4.5e7, scaleRadius: 0.9, axisRatio: 0.8 });
 */
export async function flattenedHernquist(options: FlattenedHernquistOptions): Promise<AxisymmetricModel> {
  const caller = "flattenedHernquist";
  const checked = checkOptions(caller, { ...COMMON, scaleRadius: positive("kpc"), ...ITERATION }, options);
  const { mass, scaleRadius, axisRatio, rotation } = checked;
  doubtBody(caller, { mass }, { scaleRadius });
  const { grid, flattening } = await iterate({
    ...checked,
    caller,
    target: { axisRatio, gain: 2 },
    distributionFor: (flattening) => cuspDistribution({ flattening, rotation }),
  });
  const density = grid.table;
  return restoreCusp({ kind: caller, mass, scaleRadius, axisRatio, rotation, flattening, density });
}

export const restoreCusp = restorer("flattenedHernquist", cuspDistribution);
