// The profiles of stars of a given density and anisotropy, in a sphere of any size.

import { G } from "../../../base/units.js";
import { type Anisotropy, OrbitMix } from "../../../physics/models/spheres/anisotropy.js";
import type { SphericalModel } from "../../../physics/models/spheres/spherical-model.js";
import type { Shape } from "../../../physics/models/stars/stellar-profiles.js";
import { JeansGrid } from "./jeans-grid.js";
import { negativeShare } from "./jeans.js";
import type { Profiles } from "./profiles.js";

/** Of the nodes, in ln r. */
export const SPACING: number = 0.05;
/** A density is smoother than a portion's stars can be, so it needs a row only at every so many nodes. */
const NODES_PER_ROW = 4;
/** The distribution function is judged on nodes this far apart. */
const INVERSION_SPACING = 0.1;

export interface TracerState {
  readonly shape: Shape;
  /** The shape's unit of length, in kpc. */
  readonly size: number;
  readonly anisotropy: Anisotropy | undefined;
  /** Of the sphere, in kpc. */
  readonly scaleRadius: number;
}

export interface TracerProfiles extends Profiles {
  /** The share of the stars' mass whose distribution function is negative. */
  readonly negativeShare: number;
}

/** The grid is in units of the stars' size, so that it follows them however small they are beside the sphere. */
export class TracerTarget {
  private readonly grid: JeansGrid;

  /** `middle` is roughly the half-mass radius over the size. */
  constructor(
    private readonly model: SphericalModel,
    readonly middle: number,
    private readonly spacing: number = SPACING,
  ) {
    this.grid = new JeansGrid(middle, spacing, NODES_PER_ROW * spacing);
  }

  /** Their `mass` is 1 M☉. Nothing if the shape is no density. */
  profilesOf({ shape, size, anisotropy, scaleRadius }: TracerState): TracerProfiles | undefined {
    const { grid, model } = this,
      { radii, logRadii } = grid,
      { profile } = model;
    const stars = grid.densityOf(shape);
    if (!stars) return undefined;

    const { density, masses } = stars,
      mix = new OrbitMix(anisotropy, size),
      shift = Math.log(size / scaleRadius);
    const [beta, betaSlope, factor, reduced, squaredSpeeds] = [0, 1, 2, 3, 4].map(
      () => new Float64Array(radii.length),
    );
    for (let i = 0; i < radii.length; i++) {
      const stretch = mix.stretch(radii[i]);
      beta[i] = 1 - (1 - mix.beta) / stretch;
      betaSlope[i] = (2 * (1 - beta[i]) * (stretch - 1)) / stretch;
      factor[i] = mix.beta === 0 ? stretch : Math.exp(2 * mix.beta * logRadii[i]);
      reduced[i] = density[i] * factor[i];
      squaredSpeeds[i] = (G * model.mass * profile.enclosedMass(logRadii[i] + shift)) / (size * radii[i]);
    }
    const depthAt = profile.dropsFrom(logRadii[0] + shift);
    return {
      mass: 1,
      modelMass: model.mass,
      negativeShare: negativeShare(
        { reduced, masses, beta: mix.beta, depthAt: (node) => depthAt(logRadii[node] + shift) },
        Math.round(INVERSION_SPACING / this.spacing),
      ),
      ...grid.solve({ density, beta, betaSlope, factor }, squaredSpeeds, size),
    };
  }

  /** Over the size. */
  halfMassRadius(shape: Shape): number {
    return this.grid.halfMassRadius(this.grid.densityOf(shape)?.masses ?? new Float64Array(2));
  }
}
