// −2 ln L of the observations, as a sum of squares, at a point of the space that searches and chains move in.

import { byData, type Data, type DataName, type DataSet } from "./data-sets.js";
import type { Prediction, Profiles } from "../predictions/profiles.js";
import { predict } from "./ring-average.js";
import { clamp, fractionOf, type Unknown, valueAt } from "./unknowns.js";

export type Values = Record<string, number>;

export interface Evaluation {
  /** As asked for, but brought within the bounds. */
  readonly point: Float64Array;
  readonly wasOutside: boolean;
  readonly values: Values;
  readonly profiles: Profiles;
  /** Their squares add up to `cost`. */
  readonly residuals: Float64Array;
  readonly chiSquared: Record<DataName, number>;
  /** −2 ln L, but for a constant. */
  readonly cost: number;
}

/** The factor that brings a prediction closest to the data less `offset`. */
function bestFactor({ value, error }: DataSet, { values }: Prediction, offset: number): number {
  let product = 0,
    square = 0;
  for (let i = 0; i < values.length; i++) {
    const weighted = values[i] / (error[i] * error[i]);
    product += weighted * (value[i] - offset);
    square += weighted * values[i];
  }
  return product / square > 0 ? product / square : 0;
}

/**
 * Writes residuals whose squares add up to rᵀ C⁻¹ r, which it returns, and one more whose square is ln det C, in
 * units of the errors. Each ring adds t tᵀ to C, and (1 + t tᵀ)^−½ = 1 − t tᵀ (1 − (1 + t²)^−½) / t².
 */
function whiten(
  { value, error }: DataSet,
  { values, noise }: Prediction,
  factor: number,
  offset: number,
  out: Float64Array,
): number {
  const count = values.length;
  for (let i = 0; i < count; i++) out[i] = (value[i] - offset - factor * values[i]) / error[i];
  if (noise) {
    const { sizes, rings, ringCount } = noise;
    const [lengths, overlaps] = [new Float64Array(ringCount), new Float64Array(ringCount)];
    for (let i = 0; i < count; i++) {
      const t = (factor * sizes[i]) / error[i];
      lengths[rings[i]] += t * t;
      overlaps[rings[i]] += t * out[i];
    }
    let logDeterminant = 0;
    for (let ring = 0; ring < ringCount; ring++) {
      const root = Math.sqrt(1 + lengths[ring]);
      overlaps[ring] /= root * (1 + root);
      logDeterminant += 2 * Math.log(root);
    }
    for (let i = 0; i < count; i++) out[i] -= (overlaps[rings[i]] * factor * sizes[i]) / error[i];
    out[count] = Math.sqrt(logDeterminant);
  }
  let total = 0;
  for (let i = 0; i < count; i++) total += out[i] * out[i];
  return total;
}

/**
 * A coordinate is the fraction of the way through its parameter's range. The normalisation and the mass only scale
 * a profile, so theirs is the logarithm of the ratio to the value that suits the other parameters best. That
 * straightens the long valleys in which they trade against the rest, and leaves their flat priors flat.
 */
export class Likelihood {
  readonly free: readonly Unknown[];
  /** How many times it has been evaluated. */
  evaluations: number = 0;
  private readonly held: Values;

  /** `profilesFor` predicts dispersions for `modelMass`; without it, "mass" is a parameter like any other. */
  constructor(
    readonly data: Data,
    readonly unknowns: readonly Unknown[],
    private readonly profilesFor: (values: Values) => Profiles | undefined,
    private readonly modelMass?: number,
  ) {
    this.free = unknowns.filter(({ isFree }) => isFree);
    this.held = Object.fromEntries(unknowns.map(({ name, value }) => [name, value]));
  }

  isRelative({ name }: Unknown): boolean {
    return name === "normalisation" || (name === "mass" && this.modelMass !== undefined);
  }

  get start(): Float64Array {
    return Float64Array.from(this.free, (unknown) =>
      this.isRelative(unknown) ? 0 : fractionOf(unknown, clamp(unknown.value, unknown.min, unknown.max)),
    );
  }

  /** What turns each prediction into the observed quantity: a factor and an offset. */
  scalings(values: Values): Record<DataName, [number, number]> {
    const speed = this.modelMass === undefined ? 1 : Math.sqrt(values.mass / this.modelMass);
    return { density: [values.normalisation ?? 1, values.background ?? 0], dispersion: [speed, 0] };
  }

  /** Nothing where the portion is not one. */
  evaluate(asked: Float64Array): Evaluation | undefined {
    this.evaluations++;
    const { data, free } = this;
    const point = asked.slice(),
      values = { ...this.held };
    let wasOutside = false;
    for (const [i, unknown] of free.entries()) {
      if (this.isRelative(unknown)) continue;
      point[i] = clamp(asked[i], 0, 1);
      wasOutside ||= point[i] !== asked[i];
      values[unknown.name] = valueAt(unknown, point[i]);
    }
    const profiles = this.profilesFor(values);
    if (!profiles) return undefined;
    const predicted = byData((name) => predict(profiles, name, data[name].nodes));
    for (const [i, unknown] of free.entries()) {
      if (!this.isRelative(unknown)) continue;
      const { name, min, max } = unknown;
      const best =
        name === "mass"
          ? (this.modelMass as number) * bestFactor(data.dispersion, predicted.dispersion, 0) ** 2
          : bestFactor(data.density, predicted.density, values.background);
      const anchor = clamp(best, min, max),
        wanted = anchor * Math.exp(asked[i]);
      values[name] = clamp(wanted, min, max);
      if (values[name] === wanted) continue;
      wasOutside = true;
      point[i] = Math.log(values[name] / anchor);
    }

    const split = data.density.value.length + 1,
      end = split + data.dispersion.value.length + 1;
    const residuals = new Float64Array(end + 1);
    residuals[end] = profiles.penalty ?? 0;
    const parts = { density: residuals.subarray(0, split), dispersion: residuals.subarray(split, end) };
    const scalings = this.scalings(values);
    const chiSquared = byData((name) => whiten(data[name], predicted[name], ...scalings[name], parts[name]));
    const cost =
      chiSquared.density +
      chiSquared.dispersion +
      residuals[split - 1] ** 2 +
      residuals[end - 1] ** 2 +
      residuals[end] ** 2;
    return Number.isFinite(cost)
      ? { point, wasOutside, values, profiles, residuals, chiSquared, cost }
      : undefined;
  }
}
