// Radii at which a sphere's profiles are known, and the weights that project them. A node is s = ln r.

import { column } from "../../../base/numerics/grids.js";
import { alongLineOfSight } from "../../../measure/equilibrium/line-of-sight.js";

/** Nodes are closest about the centre of the grid, and move apart beyond this distance from it in s. */
const STRETCH = 2.5;
const DECADES_IN = 5;
const DECADES_OUT = 5.5;

/** Adds `weight` times a value at `place` to a sum over nodes, by the cubic through the four nearest. */
export function spread(weights: Float64Array, place: number, weight: number): void {
  const node = Math.max(1, Math.min(weights.length - 3, Math.floor(place))),
    t = place - node;
  weights[node - 1] -= (weight * t * (t - 1) * (t - 2)) / 6;
  weights[node] += (weight * (t + 1) * (t - 1) * (t - 2)) / 2;
  weights[node + 1] -= (weight * (t + 1) * t * (t - 2)) / 2;
  weights[node + 2] += (weight * (t + 1) * t * (t - 1)) / 6;
}

/** Σ = (radial + tangential) · ρ, and Σσ² = radial · ρσ_r² + tangential · ρσ_t². */
export interface LineOfSightWeights {
  readonly radial: Float64Array;
  readonly tangential: Float64Array;
}

export class RadialGrid {
  /** s at each node. */
  readonly logRadii: Float64Array;
  private readonly start = Math.asinh((-DECADES_IN * Math.LN10) / STRETCH);

  /** Nodes lie `finest` apart about s = `centre`, and none is beyond s = `outermost`. */
  constructor(
    private readonly centre: number,
    private readonly finest: number,
    outermost: number = Infinity,
  ) {
    const end = Math.min(centre + DECADES_OUT * Math.LN10, outermost);
    this.logRadii = column(Math.ceil(this.placeOf(end)), (node) => this.logRadiusAt(node));
  }

  /** A place counts nodes: 2.25 is a quarter of the way from node 2 to node 3. */
  logRadiusAt(place: number): number {
    return this.centre + STRETCH * Math.sinh(this.start + (place * this.finest) / STRETCH);
  }

  /** ds / d place */
  spacingAt(s: number): number {
    return this.finest * Math.hypot(1, (s - this.centre) / STRETCH);
  }

  /** At ln R = `logRadius`. The nodes hold each profile over `unit`, a function of s. */
  lineOfSight(logRadius: number, unit: (s: number) => number = () => 1): LineOfSightWeights {
    const count = this.logRadii.length;
    const [radial, tangential] = [new Float64Array(count), new Float64Array(count)];
    alongLineOfSight(logRadius, this.logRadii[count - 1], (s, weight, across) => {
      const place = Math.max(0, this.placeOf(s)),
        part = weight * unit(s);
      spread(radial, place, part * (1 - across));
      spread(tangential, place, part * across);
    });
    return { radial, tangential };
  }

  /** The weights that project a profile times `factor`, a function of s and of (R/r)². */
  projection(logRadius: number, factor: (s: number, across: number) => number): Float64Array {
    const weights = new Float64Array(this.logRadii.length);
    alongLineOfSight(logRadius, this.logRadii[weights.length - 1], (s, weight, across) =>
      spread(weights, Math.max(0, this.placeOf(s)), weight * factor(s, across)),
    );
    return weights;
  }

  placeOf(s: number): number {
    return ((Math.asinh((s - this.centre) / STRETCH) - this.start) * STRETCH) / this.finest;
  }
}
