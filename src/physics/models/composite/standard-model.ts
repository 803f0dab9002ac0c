// The standard method: each component of a galaxy gets particles of its own, drawn from P_k f.

import { sum } from "../../../base/numerics/grids.js";
import { seededRandom, seedStream } from "../../../base/numerics/random.js";
import { type IntegralColumns, type PhaseSpace, phaseSpaceOf } from "../../../base/particles.js";
import { mapValues } from "../../../base/records.js";
import { sharesOf } from "../../portions/limits.js";
import { asPortion, type Portion } from "../../portions/portion.js";
import { type Described, Model, type Sample } from "../model.js";
import { apportion, joinSamples } from "./joining.js";

const LARGEST_BATCH = 200_000;
/** More candidates than this would take many minutes. */
const MOST_CANDIDATES = 5e8;

export interface SeparateComponent {
  readonly name: string;
  /** Of the model's mass. */
  readonly share: number;
  /** Missing if all particles weigh the same. */
  readonly particles?: number;
  /** P on a few orbits, by which a run folder tells one portion from another. */
  readonly samples: readonly number[];
}

export interface Recipe {
  readonly portion: Portion;
  /** No share is above it. */
  readonly ceiling: number;
}

export function sharesOfSample(
  model: Model,
  portion: Portion,
  { integrals, phaseSpace, mass }: Sample,
): Float64Array {
  const columns = model.completeIntegrals(integrals, () => phaseSpace);
  return sharesOf(portion, columns, mass.length);
}

/** A model whose particles each belong wholly to one component. Make one with `standardModel`. */
export class StandardModel<Name extends string = string> extends Model {
  /** For `satellite.component`: each is 1 on that component's own particles, and 0 on all others. */
  readonly portions: Readonly<Record<Name | "darkMatter", Portion>>;
  /** @internal */
  override readonly particleCount: number | undefined;
  /** @internal */
  readonly description: Described;

  /**
   * Without the recipes it does everything but draw particles.
   * @internal
   */
  constructor(
    private readonly base: Model,
    private readonly components: readonly SeparateComponent[],
    private readonly recipes?: readonly Recipe[],
  ) {
    super(base);
    this.particleCount = sum(components.map(({ particles }) => particles ?? 0)) || undefined;
    this.description = { kind: "standardModel", model: base.description, components };
    const portions = components.map(({ name }, k) => [
      name,
      asPortion(({ population }) => Number(population === k), name),
    ]);
    this.portions = Object.fromEntries(portions) as StandardModel<Name>["portions"];
  }

  /** @internal */
  override get equilibrium(): Model {
    return this.base;
  }

  /** @internal */
  largestAcceleration(softening: number): number {
    return this.base.largestAcceleration(softening);
  }

  /** @internal */
  override completeIntegrals(stored: IntegralColumns, start: () => PhaseSpace): IntegralColumns {
    return this.base.completeIntegrals(stored, start);
  }

  /** @internal */
  sample(count: number, seed: number): Sample {
    const { components, recipes } = this;
    if (!recipes) {
      throw new Error(
        "This model comes from a run folder, which does not hold its portions, so it cannot draw particles. Make it again with standardModel.",
      );
    }
    if (count < components.length)
      throw new RangeError(
        `This model has ${components.length} components, so it needs as many particles or more.`,
      );
    const byMass = apportion(
      count,
      components.map(({ share }) => share),
    );
    const nextSeed = seedStream(seed);
    const batches = components.flatMap((component, k) =>
      this.drawComponent(k, component.particles ?? byMass[k], recipes[k], nextSeed),
    );
    return joinSamples(batches);
  }

  /** Keeps each particle of the whole model with a chance in proportion to P, which draws from P f. */
  private drawComponent(
    index: number,
    count: number,
    { portion, ceiling }: Recipe,
    nextSeed: () => number,
  ): Sample[] {
    const { name, share } = this.components[index];
    if ((count * ceiling) / share > MOST_CANDIDATES) {
      throw new RangeError(
        `standardModel: "${name}" fills so little of the model that ${count} particles would take too long to find. Ask for fewer.`,
      );
    }
    const random = seededRandom(nextSeed());
    const batches: Sample[] = [];
    for (let missing = count; missing > 0;) {
      const size = Math.min(LARGEST_BATCH, Math.ceil((1.05 * missing * ceiling) / share) + 100);
      const drawn = this.base.sample(size, nextSeed());
      const shares = sharesOfSample(this.base, portion, drawn);
      const rows = shares
        .map((_, i) => i)
        .filter((i) => random() * ceiling < shares[i])
        .subarray(0, missing);
      const kept = (column: Float64Array): Float64Array => rows.map((i) => column[i]);
      batches.push({
        phaseSpace: phaseSpaceOf((key) => kept(drawn.phaseSpace[key])),
        mass: rows.map(() => (share * this.mass) / count),
        integrals: { ...mapValues(drawn.integrals, kept), population: rows.map(() => index) },
      });
      missing -= rows.length;
    }
    return batches;
  }
}
