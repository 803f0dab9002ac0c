import { extent, logGrid } from "../../../base/numerics/grids.js";
import type { Random } from "../../../base/numerics/random.js";
import { checkValue, nonNegative, vector } from "../../../base/options.js";
import type { IntegralColumns, PhaseSpace } from "../../../base/particles.js";
import { G } from "../../../base/units.js";
import type { Work } from "../../../base/work.js";
import { actionColumns, classicalIntegrals, withActions } from "../../potentials/integrals.js";
import type { Described } from "../model.js";
import { inModelUnits, SmoothModel } from "../smooth-model.js";
import type { UnitSample } from "../spheres/sphere-sampler.js";
import { axisymmetricSampler } from "./axisymmetric-sampler.js";
import { DensityGrid, type DensityTable } from "./density-grid.js";
import type { DistributionFunction } from "./distribution.js";

const POSITION = vector("kpc");

export interface AxisymmetricDescription extends Described {
  readonly mass: number;
  readonly scaleRadius: number;
  /** Where the iteration ended. */
  readonly density: DensityTable;
}

/** A model in equilibrium that is symmetric about the z axis, and may be flattened and rotate. */
export class AxisymmetricModel extends SmoothModel {
  /** Height over width, of the mass within about the half-mass radius: what `component.shape` measures. */
  readonly axisRatio: number;
  /** @internal */
  readonly description: Described;
  private readonly grid: DensityGrid;
  private readonly distribution: DistributionFunction | undefined;
  private sampler: ReturnType<typeof axisymmetricSampler> | undefined;

  /**
   * Without its distribution function it does everything but draw particles.
   * @internal
   */
  constructor(description: AxisymmetricDescription, distribution: DistributionFunction | undefined) {
    const grid = new DensityGrid(description.density);
    super(description, grid.halfMassRadius, grid.potential.deepest);
    this.description = description;
    this.grid = grid;
    this.distribution = distribution;
    this.axisRatio = grid.axisRatio();
  }

  /** At a position [x, y, z] in kpc, in M☉/kpc³. */
  density(position: readonly number[]): number {
    const [fromAxis, height] = this.cylindrical("density", position);
    return (this.mass / this.scaleRadius ** 3) * this.grid.density(Math.max(fromAxis, 1e-30), height);
  }

  /** Φ at a position [x, y, z] in kpc, in (km/s)²; zero at infinity. */
  potential(position: readonly number[]): number {
    const relative = this.grid.potential.relative(...this.cylindrical("potential", position));
    return ((-G * this.mass) / this.scaleRadius) * relative;
  }

  /** Within a sphere of a radius in kpc, in M☉. */
  enclosedMass(radius: number): number {
    checkValue("enclosedMass: the radius", nonNegative("kpc"), radius);
    return this.mass * this.grid.potential.enclosedMass(radius / this.scaleRadius);
  }

  /** @internal */
  largestAcceleration(softening: number): number {
    const { potential, halfMassRadius } = this.grid;
    const radii = logGrid(
      Math.min(softening / 100 / this.scaleRadius, halfMassRadius / 10),
      3 * halfMassRadius,
      100,
    );
    const pull = (r: number, [R, z]: number[]): number =>
      (potential.relative(0.99 * r * R, 0.99 * r * z) - potential.relative(1.01 * r * R, 1.01 * r * z)) /
      (0.02 * r);
    const [, largest] = extent(radii.map((r) => Math.max(pull(r, [1, 0]), pull(r, [0, 1]))));
    return (largest * G * this.mass) / this.scaleRadius ** 2;
  }

  /** @internal */
  override completeIntegrals(stored: IntegralColumns, start: () => PhaseSpace): IntegralColumns {
    const { potential, halfMassRadius } = this.grid;
    return withActions(stored, () => actionColumns(potential, halfMassRadius, inModelUnits(this, start())));
  }

  /** @internal */
  protected *draw(count: number, random: Random): Work<UnitSample> {
    if (!this.distribution) {
      throw new Error(
        "This model comes from a run folder, which does not hold its distribution function, so it cannot draw particles. " +
          "Make it again with selfConsistentModel.",
      );
    }
    this.sampler ??= axisymmetricSampler(this.distribution, this.grid);
    const phaseSpace = yield* this.sampler(count, random);
    return { phaseSpace, integrals: this.integralsOf(phaseSpace) };
  }

  /** @internal */
  protected integralsOf(phaseSpace: PhaseSpace): IntegralColumns {
    return classicalIntegrals(this.grid.potential, phaseSpace);
  }

  private cylindrical(caller: string, position: readonly number[]): [number, number] {
    const [x, y, z] = checkValue(`${caller}: the position`, POSITION, position);
    return [Math.hypot(x, y) / this.scaleRadius, z / this.scaleRadius];
  }
}

/**
 * Makes the builder of a stored model of this kind. It refuses a description that a user has typed,
 * since only an iteration can give its density.
 */
export const restorer =
  <Shape>(kind: string, distributionFor?: (shape: Shape) => DistributionFunction) =>
  (stored: AxisymmetricDescription & Shape): AxisymmetricModel => {
    if (!Array.isArray(stored.density?.rows))
      throw new RangeError(`The model "${kind}" has to be iterated: make it with await ${kind}({ … }).`);
    return new AxisymmetricModel({ ...stored, kind }, distributionFor?.(stored));
  };
