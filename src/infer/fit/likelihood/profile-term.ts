// A binned profile with Gaussian errors, as a term of the likelihood.

import type { ColumnTable } from "arquero";
import { extent, logGrid } from "../../../base/numerics/grids.js";
import { observationChoices, type ObservationChoices } from "../../../files/observations/choices.js";
import type { Unknown, Values } from "../../search/unknowns.js";
import type { Prediction, Profiles } from "../predictions/profiles.js";
import type { Score, Term } from "./likelihood.js";
import { ringNodes, type RingNodes } from "./ring-average.js";

const CURVE_POINTS = 80;

/** What turns a prediction into the observed quantity. */
export type Scaling = readonly [factor: number, offset: number];

export abstract class ProfileTerm implements Term {
  abstract readonly name: string;
  abstract readonly hasSpeeds: boolean;
  readonly points: number;
  readonly radius: Float64Array;
  readonly value: Float64Array;
  readonly error: Float64Array;
  /** The edges of the ring that each row averages over, in kpc, if the table gives them. The inner may be 0. */
  readonly innerRadius: Float64Array | undefined;
  readonly outerRadius: Float64Array | undefined;
  readonly nodes: RingNodes;
  /** Of the smooth curve through the observed radii, in kpc. */
  readonly curveRadius: Float64Array;
  readonly choices: ObservationChoices | undefined;

  /** The table's first columns are the radius, the value and its error. */
  constructor(table: ColumnTable) {
    const column = (name: string): Float64Array => table.column(name) as Float64Array;
    [this.radius, this.value, this.error] = table.columnNames().map(column);
    [this.innerRadius, this.outerRadius] = ["innerRadius", "outerRadius"].map(column);
    this.points = this.radius.length;
    this.nodes = ringNodes(this.radius, this.innerRadius, this.outerRadius);
    this.curveRadius = logGrid(...extent(this.radius), CURVE_POINTS);
    this.choices = observationChoices(table);
  }

  abstract unknowns(caller: string): Unknown[];
  /** One value for each row, before its scaling. */
  abstract predict(profiles: Profiles, nodes: RingNodes): Prediction;
  abstract scaling(values: Values, profiles: Profiles): Scaling;
  protected abstract suited(predicted: Prediction, values: Values, profiles: Profiles): Values;

  match(profiles: Profiles, values: Values): ReturnType<Term["match"]> {
    const predicted = this.predict(profiles, this.nodes);
    return {
      suited: this.suited(predicted, values, profiles),
      score: () => this.score(predicted, this.scaling(values, profiles)),
    };
  }

  /** The model and its shot noise, as they would be observed. */
  observe(
    profiles: Profiles,
    values: Values,
    nodes: RingNodes = this.nodes,
  ): Record<"model" | "noise", Float64Array> {
    const [factor, offset] = this.scaling(values, profiles),
      predicted = this.predict(profiles, nodes);
    return {
      model: predicted.values.map((value) => factor * value + offset),
      noise: predicted.values.map((_, i) => factor * (predicted.noise?.sizes[i] ?? 0)),
    };
  }

  curve(profiles: Profiles, values: Values): Float64Array {
    return this.observe(profiles, values, ringNodes(this.curveRadius)).model;
  }

  /** The factor that brings a prediction closest to the data less `offset`. */
  protected bestFactor({ values }: Prediction, offset: number): number {
    const { value, error } = this;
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
   * χ² is rᵀ C⁻¹ r and the rest is ln det C, in units of the errors; the last residual is the root of that rest.
   * Each ring's shot noise adds t tᵀ to C, and (1 + t tᵀ)^−½ = 1 − t tᵀ (1 − (1 + t²)^−½) / t².
   */
  private score({ values, noise }: Prediction, [factor, offset]: Scaling): Score {
    const { value, error, points } = this,
      residuals = new Float64Array(points + 1);
    for (let i = 0; i < points; i++) residuals[i] = (value[i] - offset - factor * values[i]) / error[i];
    if (noise) {
      const { sizes, rings, ringCount } = noise;
      const [lengths, overlaps] = [new Float64Array(ringCount), new Float64Array(ringCount)];
      for (let i = 0; i < points; i++) {
        const t = (factor * sizes[i]) / error[i];
        lengths[rings[i]] += t * t;
        overlaps[rings[i]] += t * residuals[i];
      }
      let logDeterminant = 0;
      for (let ring = 0; ring < ringCount; ring++) {
        const root = Math.sqrt(1 + lengths[ring]);
        overlaps[ring] /= root * (1 + root);
        logDeterminant += 2 * Math.log(root);
      }
      for (let i = 0; i < points; i++) residuals[i] -= (overlaps[rings[i]] * factor * sizes[i]) / error[i];
      residuals[points] = Math.sqrt(logDeterminant);
    }
    let chiSquared = 0;
    for (let i = 0; i < points; i++) chiSquared += residuals[i] * residuals[i];
    return { chiSquared, rest: residuals[points] ** 2, residuals };
  }
}
