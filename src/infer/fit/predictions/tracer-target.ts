// The profiles of stars of a given density and anisotropy, in a sphere of any size.

import { remembered } from "../../../base/cache.js";
import { sum } from "../../../base/numerics/grids.js";
import { apply, type Row, rowOf } from "../../../base/numerics/rows.js";
import { G } from "../../../base/units.js";
import { type Anisotropy, OrbitMix } from "../../../physics/models/spheres/anisotropy.js";
import type { SphericalModel } from "../../../physics/models/spheres/spherical-model.js";
import type { Shape } from "../../../physics/models/stars/stellar-profiles.js";
import { betweenRows } from "./between-rows.js";
import { cellIntegrals, negativeShare, radialPressure } from "./jeans.js";
import type { Profiles } from "./profiles.js";
import { RadialGrid } from "./radial-grid.js";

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
  private readonly grid: RadialGrid;
  private readonly radii: Float64Array;
  /** d ln r / d node */
  private readonly spacings: Float64Array;
  private readonly sights = new Map<number, { whole: Row; tangential: Row }>();

  /** `middle` is roughly the half-mass radius over the size. */
  constructor(
    private readonly model: SphericalModel,
    readonly middle: number,
    private readonly spacing: number = SPACING,
  ) {
    this.grid = new RadialGrid(Math.log(middle), spacing);
    this.radii = this.grid.logRadii.map(Math.exp);
    this.spacings = this.grid.logRadii.map((s) => this.grid.spacingAt(s));
  }

  /** Their `mass` is 1 M☉. Nothing if the shape is no density. */
  profilesOf({ shape, size, anisotropy, scaleRadius }: TracerState): TracerProfiles | undefined {
    const { radii, spacings, model } = this,
      { logRadii } = this.grid,
      { profile } = model;
    const { density, masses } = this.densityOf(shape),
      total = sum(masses);
    if (!(total > 0 && total < Infinity)) return undefined;

    const mix = new OrbitMix(anisotropy, size),
      shift = Math.log(size / scaleRadius);
    const count = radii.length;
    const [factor, reduced, weight] = [0, 1, 2].map(() => new Float64Array(count));
    for (let i = 0; i < count; i++) {
      masses[i] /= total;
      factor[i] = mix.beta === 0 ? mix.stretch(radii[i]) : Math.exp(2 * mix.beta * logRadii[i]);
      reduced[i] = (density[i] /= total) * factor[i];
      weight[i] = (reduced[i] * profile.enclosedMass(logRadii[i] + shift) * spacings[i]) / radii[i];
    }
    const radial = radialPressure(weight, factor);
    // ρσ_r² − ρσ_t²
    const excess = new Float64Array(count);
    for (let i = 0; i < count; i++) excess[i] = radial[i] * (1 - (1 - mix.beta) / mix.stretch(radii[i]));

    const depthAt = profile.dropsFrom(logRadii[0] + shift);
    return {
      mass: 1,
      modelMass: model.mass,
      negativeShare: negativeShare(
        { reduced, masses, beta: mix.beta, depthAt: (node) => depthAt(logRadii[node] + shift) },
        Math.round(INVERSION_SPACING / this.spacing),
      ),
      ...betweenRows({
        length: size,
        spacing: NODES_PER_ROW * this.spacing,
        surface: (row) => apply(this.sight(row).whole, density),
        variance: (row, surface) => {
          const { whole, tangential } = this.sight(row);
          return (G * model.mass * (apply(whole, radial) - apply(tangential, excess))) / (size * surface);
        },
      }),
    };
  }

  /** Over the size. */
  halfMassRadius(shape: Shape): number {
    const cells = cellIntegrals(this.densityOf(shape).masses);
    let left = sum(cells) / 2;
    const node = cells.findIndex((cell) => (left -= cell) <= 0);
    return Math.exp(this.grid.logRadiusAt(node + 1 + left / cells[node]));
  }

  private densityOf(shape: Shape): { density: Float64Array; masses: Float64Array } {
    const { radii, spacings } = this;
    const [density, masses] = [new Float64Array(radii.length), new Float64Array(radii.length)];
    for (let i = 0; i < radii.length; i++) {
      const r = radii[i],
        value = shape(r);
      // Numbers near the smallest double are slow, and nothing beside the rest.
      density[i] = value >= 0 ? (value < 1e-200 ? 0 : value) : NaN;
      masses[i] = 4 * Math.PI * r * r * r * density[i] * spacings[i];
    }
    return { density, masses };
  }

  private sight(row: number): { whole: Row; tangential: Row } {
    return remembered(this.sights, row, () => {
      const { radial, tangential } = this.grid.lineOfSight(row * NODES_PER_ROW * this.spacing);
      return {
        whole: rowOf(radial.map((weight, i) => weight + tangential[i])),
        tangential: rowOf(tangential),
      };
    });
  }
}
