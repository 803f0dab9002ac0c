// The observed line-of-sight dispersion, which grows as the root of the model's mass.

import type { Unknown, Values } from "../../search/unknowns.js";
import { type Prediction, type Profiles, speedFactor } from "../predictions/profiles.js";
import { ProfileTerm, type Scaling } from "./profile-term.js";
import { meanInRings, noiseInRings, type RingNodes } from "./ring-average.js";

export class DispersionTerm extends ProfileTerm {
  readonly name = "dispersion";
  readonly hasSpeeds = true;

  unknowns(): Unknown[] {
    return [];
  }

  /** A ring's mean is that of σ², by light. */
  predict(profiles: Profiles, { logRadii, rings }: RingNodes): Prediction {
    const local = profiles.dispersion(logRadii);
    if (!rings) return local;
    const surface = profiles.density(logRadii).values,
      pressure = local.values.map((sigma, node) => surface[node] * sigma * sigma);
    const light = meanInRings(rings, surface),
      values = meanInRings(rings, pressure).map((total, row) => Math.sqrt(total / light[row]) || 0);
    const slope = (node: number, row: number): number =>
      (surface[node] * local.values[node]) / (light[row] * values[row]) || 0;
    return { values, noise: noiseInRings(rings, local, slope) };
  }

  scaling(values: Values, profiles: Profiles): Scaling {
    return [speedFactor(profiles, values), 0];
  }

  protected suited(predicted: Prediction, _: Values, { modelMass }: Profiles): Values {
    return modelMass ? { mass: modelMass * this.bestFactor(predicted, 0) ** 2 } : {};
  }
}
