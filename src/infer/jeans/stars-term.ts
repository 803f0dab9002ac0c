// Single stars as a term of the likelihood: each is of one of the galaxy's populations, or of the foreground.

import { column } from "../../base/numerics/grids.js";
import type { Measurements } from "../../files/observations/stars/catalogue.js";
import type { Term } from "../fit/likelihood/likelihood.js";
import type { Unknown, Values } from "../search/unknowns.js";
import { type GalaxyProfiles, POPULATION_NAMES } from "./galaxy.js";
import type { Motion } from "./motions.js";
import { applyDistribution } from "./velocity-distribution.js";

/** Stars share the model of their ring, which is this wide in ln R. */
const RING_WIDTH = 0.1;
/** In half-light radii. The innermost ring is a disc of about this radius. */
const CENTRAL_DISC = 0.03;

export interface StarData {
  /** Rising, in kpc. */
  readonly radius: Float64Array;
  readonly motions: readonly Motion[];
  readonly metallicity?: Measurements;
  /** The density of each star's measurements if it is of the foreground, with velocities in km/s. */
  readonly foreground: Float64Array;
  /** About the half-light radius, in kpc. */
  readonly size: number;
  /**
   * Whether the positions trace the light. If not, the likelihood is that of the measurements given the positions, from
   * which any selection by position cancels (Martinez et al. 2011).
   */
  readonly isComplete: boolean;
  /** The foreground's surface density over its mean, against the radius in kpc. Default: 1. */
  readonly unevenness?: (radius: number) => number;
}

export class StarsTerm implements Term<GalaxyProfiles> {
  readonly name = "stars";
  readonly hasSpeeds = true;
  readonly points: number;
  readonly radius: Float64Array;
  /** For each population, and then for the foreground: each star's density, as `weigh` last left it. */
  readonly densities: Float64Array[] = [];
  /** Of the rings. */
  readonly logRadii: Float64Array;
  readonly areas: Float64Array;
  /** Ring k has the stars from `starts[k]` up to `starts[k + 1]`. */
  readonly starts: Int32Array;
  private readonly unevenness: Float64Array;
  private readonly offsets: Float64Array[];
  private readonly noise: Float64Array[];
  private readonly metalNoise: Float64Array | undefined;

  constructor(
    readonly data: StarData,
    private readonly own: readonly Unknown[],
  ) {
    const { radius, motions, metallicity, size } = data;
    this.points = radius.length;
    this.radius = radius;
    const outermost = Math.max(radius[radius.length - 1], size / 10),
      rings = Math.ceil(Math.log(outermost / (CENTRAL_DISC * size)) / RING_WIDTH);
    const edges = column(rings + 1, (k) => (k === 0 ? 0 : outermost * Math.exp((k - rings) * RING_WIDTH)));
    this.logRadii = column(rings, (k) =>
      Math.log(k === 0 ? (2 / 3) * edges[1] : Math.sqrt(edges[k] * edges[k + 1])),
    );
    this.areas = column(rings, (k) => Math.PI * (edges[k + 1] ** 2 - edges[k] ** 2));
    this.unevenness = this.logRadii.map((s) => data.unevenness?.(Math.exp(s)) ?? 1);
    this.starts = Int32Array.from(edges, (edge, k) =>
      k === rings ? radius.length : radius.findLastIndex((each) => each < edge) + 1,
    );
    this.offsets = [...motions, metallicity].map(() => new Float64Array(radius.length));
    this.noise = motions.map(({ errors }) => errors.map((error) => error * error));
    this.metalNoise = metallicity?.errors.map((error) => error * error);
  }

  unknowns(): Unknown[] {
    return [...this.own];
  }

  match(profiles: GalaxyProfiles, values: Values): ReturnType<Term["match"]> {
    return { score: () => ({ chiSquared: 0, rest: -2 * this.weigh(profiles, values) }) };
  }

  /** Each star's offset from the galaxy's mean motion at its place, in km/s. The array is reused. */
  offsetsOf(k: number, values: Values): Float64Array {
    const { values: measured, slopes } = this.data.motions[k],
      offsets = this.offsets[k];
    offsets.set(measured);
    for (const name in slopes) {
      const [slope, amount] = [slopes[name], values[name]];
      for (let i = 0; i < offsets.length; i++) offsets[i] -= amount * slope[i];
    }
    return offsets;
  }

  /** Fills `densities`, and gives ln L. */
  weigh({ populations }: GalaxyProfiles, values: Values): number {
    const { logRadii, starts, areas, densities, noise, points } = this,
      { motions, foreground, size, isComplete } = this.data;
    while (densities.length <= populations.length) densities.push(new Float64Array(points));
    for (const [k, { errors }] of motions.entries()) {
      this.offsetsOf(k, values);
      const factor = values.pmErrorFactor;
      if (k > 0) for (let i = 0; i < points; i++) noise[k][i] = factor * factor * errors[i] * errors[i];
    }
    const level = values.foreground / (2 * Math.PI * size * size),
      surfaces = this.unevenness.map((factor) => level * factor),
      others = densities[populations.length];
    for (let ring = 0; ring < surfaces.length; ring++)
      for (let i = starts[ring]; i < starts[ring + 1]; i++) others[i] = surfaces[ring] * foreground[i];
    for (const [p, stars] of populations.entries()) {
      const light = stars.density(logRadii).values;
      for (let ring = 0; ring < light.length; ring++) {
        const surface = light[ring];
        for (let i = starts[ring]; i < starts[ring + 1]; i++) densities[p][i] = surface;
        surfaces[ring] += surface;
      }
      for (const [k, { direction }] of motions.entries()) {
        const { variance, kurtosis } = stars.moments(direction, logRadii);
        for (let ring = 0; ring < light.length; ring++)
          if (starts[ring] < starts[ring + 1])
            applyDistribution(
              densities[p],
              starts[ring],
              starts[ring + 1],
              this.offsets[k],
              noise[k],
              variance[ring],
              kurtosis[ring],
            );
      }
      this.applyMetallicities(p, values);
    }

    let expected = 0;
    for (let ring = 0; ring < areas.length; ring++) expected += areas[ring] * surfaces[ring];
    // A logarithm costs far more than a product, so one is taken only when the product is about to leave a double's range.
    const [first, second] = densities,
      third = densities.at(2);
    let [logarithm, product] = [0, 1];
    for (let ring = 0; ring < areas.length; ring++) {
      const scale = 1 / (isComplete ? expected : surfaces[ring]);
      for (let i = starts[ring]; i < starts[ring + 1]; i++) {
        product *= scale * (first[i] + second[i] + (third ? third[i] : 0));
        if (product > 1e-150 && product < 1e150) continue;
        logarithm += Math.log(product);
        product = 1;
      }
    }
    return logarithm + Math.log(product);
  }

  private applyMetallicities(p: number, values: Values): void {
    const { metalNoise: noise, points } = this,
      measured = this.data.metallicity?.values;
    if (!noise || !measured) return;
    const mean = meanMetallicity(values, p),
      variance = values[`${POPULATION_NAMES[p]}.metallicitySpread`] ** 2,
      densities = this.densities[p];
    for (let i = 0; i < points; i++) {
      if (!(noise[i] >= 0)) continue;
      const precision = 1 / (variance + noise[i]),
        offset = measured[i] - mean;
      densities[i] *= Math.sqrt(precision / (2 * Math.PI)) * Math.exp(-0.5 * offset * offset * precision);
    }
  }
}

/** The gap is never negative, so the populations cannot change places. */
export const meanMetallicity = (values: Values, p: number): number =>
  values.metallicity + values.metallicityGap * (p === 0 ? 1 - values.richShare : -values.richShare);
