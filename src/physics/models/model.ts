import type { IntegralColumns, ParticleSet, PhasePoint, PhaseSpace } from "../../base/particles.js";
import type { Work } from "../../base/work.js";

/** A kind and its options, such as `{ kind: "plummer", mass: 1e6, scaleRadius: 1 }`, from which physics/kinds.ts builds a model, a host or a portion. */
export interface Described {
  readonly kind: string;
  readonly [option: string]: unknown;
}

/** Particles about the model's own centre, at rest. */
export interface Sample {
  readonly phaseSpace: PhaseSpace<Float64Array>;
  readonly mass: Float64Array;
  readonly integrals: IntegralColumns;
  /** Rising. Default: 0, 1, 2, … */
  readonly id?: ParticleSet["id"];
  /** The density peak, if it is not at rest at the origin. */
  readonly centre?: PhasePoint;
}

/** One of the systems that a model is made of, and where its centre starts. */
export interface Part extends PhasePoint {
  readonly model: Model;
  readonly particles: number;
}

type Scales = Pick<Model, "mass" | "scaleRadius" | "halfMassRadius" | "dynamicalTime" | "deepestEnergy">;

/** A galaxy's total mass, before any of it is called stars or dark matter. */
export abstract class Model {
  /** M☉ */
  readonly mass: number;
  /** The a of the integrals' units GM/a and √(GMa), in kpc. */
  readonly scaleRadius: number;
  /** kpc */
  readonly halfMassRadius: number;
  /** (Gρ̄)^−½ with ρ̄ the mean density inside the half-mass radius, in Gyr. */
  readonly dynamicalTime: number;
  /** Ψ(0), the relative energy of a particle at rest in the centre, in GM/a. */
  readonly deepestEnergy: number;

  /**
   * The one number of particles that it can give, if it is made of particles already.
   * @internal
   */
  readonly particleCount: number | undefined = undefined;

  /**
   * The systems that it is made of, if there are several.
   * @internal
   */
  readonly parts: readonly Part[] | undefined = undefined;

  /** @internal */
  abstract readonly description: Described;

  /** @internal */
  constructor(scales: Scales) {
    this.mass = scales.mass;
    this.scaleRadius = scales.scaleRadius;
    this.halfMassRadius = scales.halfMassRadius;
    this.dynamicalTime = scales.dynamicalTime;
    this.deepestEnergy = scales.deepestEnergy;
  }

  /**
   * The model whose integrals the particles have. It is another if this one only says how they are drawn.
   * @internal
   */
  get equilibrium(): Model {
    return this;
  }

  /**
   * In (km/s)²/kpc. A steep cusp has no largest, so radii far inside the softening do not count.
   * @internal
   */
  abstract largestAcceleration(softening: number): number;

  /** @internal */
  abstract sample(count: number, seed: number): Sample;

  /**
   * As `sample`. A model whose particles are slow to draw yields among them.
   * @internal
   */
  *sampling(count: number, seed: number): Work<Sample> {
    yield;
    return this.sample(count, seed);
  }

  /**
   * Adds to a sample's integrals those that are computed when first read, and that run folders therefore lack.
   * `start` gives the sample's phase space again.
   * @internal
   */
  // eslint-disable-next-line @typescript-eslint/no-unused-vars
  completeIntegrals(stored: IntegralColumns, start: () => PhaseSpace): IntegralColumns {
    return stored;
  }
}

export const A_MODEL = "a model, such as hernquist({ mass: 4.5e7, scaleRadius: 0.9 })";

export const DEFAULT_PARTICLES: number = 10_000;
