// Particles on the sky, sorted once by radius, so that any number of weightings can be observed quickly.

import type { WithErrors } from "../statistics.js";
import { fitGradients, type Heading, type Kinematics, type SkyColumns } from "./gradients.js";
import { fitSersic, RING_RATIO, RINGS, sectorAt, SECTORS, semiMajorAxis, type Structure } from "./sersic.js";

export type Side = "both" | "leading" | "trailing";

/** `weight` is that of all the annulus's stars, clipped or not, and `share` is that over all the stars within its edge. */
export type Annulus = Kinematics & WithErrors<"weight" | "share">;

/** The aperture that `body` seeks, in half-light radii. */
const APERTURE = 3;
const TOLERANCE = 0.005;
const MOST_APERTURES = 30;

/** Lists the particles from the centre outwards, without those whose radius is NaN. */
function byRadius(radii: Float64Array): Int32Array {
  // With its radius in the upper half and its number in the lower, a particle is an integer, which sorts ten times faster.
  const keys = new BigUint64Array(radii.length),
    numbers = new Int32Array(keys.buffer),
    sizes = new Float32Array(keys.buffer);
  let count = 0;
  for (let i = 0; i < radii.length; i++) {
    if (!(radii[i] < Infinity)) continue;
    numbers[2 * count] = i;
    sizes[2 * count++ + 1] = radii[i];
  }
  keys.subarray(0, count).sort();
  return new Int32Array(count).map((_, i) => numbers[2 * i]);
}

export class SkyStars {
  private readonly order: Int32Array;
  private readonly radii: Float64Array;
  private readonly columns: SkyColumns;
  private readonly sectors: Uint8Array;
  // Room that every call reuses.
  private readonly weights: Float64Array;
  private readonly kept: Float64Array;
  private readonly bins = {
    mass: new Float64Array(RINGS * SECTORS),
    squared: new Float64Array(RINGS * SECTORS),
  };

  /** `heading` is the dwarf's motion, which tells the leading tail from the trailing one. Default: eastwards. */
  constructor(
    { east, north, depth, velocity }: SkyColumns,
    private readonly heading: Heading = [1, 0],
  ) {
    // A lost particle has a NaN in some column, which the last term passes on.
    const radii = east.map((x, i) => Math.sqrt(x * x + north[i] * north[i]) + 0 * (depth[i] + velocity[i]));
    const order = (this.order = byRadius(radii));
    const sorted = (values: Float64Array): Float64Array => {
      const result = new Float64Array(order.length);
      for (let i = 0; i < order.length; i++) result[i] = values[order[i]];
      return result;
    };
    this.radii = sorted(radii);
    this.columns = {
      east: sorted(east),
      north: sorted(north),
      depth: sorted(depth),
      velocity: sorted(velocity),
    };
    this.sectors = new Uint8Array(order.length).map((_, i) => sectorAt(east[order[i]], north[order[i]]));
    this.weights = new Float64Array(order.length);
    this.kept = new Float64Array(order.length);
  }

  /** How many particles lie inside a radius. */
  private countWithin(radius: number): number {
    let low = 0;
    for (let high = this.radii.length; low < high;) {
      const middle = (low + high) >> 1;
      if (this.radii[middle] < radius) low = middle + 1;
      else high = middle;
    }
    return low;
  }

  private fillBins(weights: Float64Array, aperture: number): void {
    const { order, sectors } = this,
      mass = this.bins.mass.fill(0),
      squared = this.bins.squared.fill(0);
    for (let ring = RINGS - 1, i = 0; ring >= 0; ring--) {
      for (const end = this.countWithin(aperture / RING_RATIO ** ring); i < end; i++) {
        const weight = weights[order[i]],
          bin = ring * SECTORS + sectors[i];
        mass[bin] += weight;
        squared[bin] += weight * weight;
      }
    }
  }

  /** The Sérsic profile of the stars inside `aperture`. An earlier fit, as a `guess`, saves time. */
  structure(weights: Float64Array, aperture: number, guess?: Structure): Structure | undefined {
    this.fillBins(weights, aperture);
    return fitSersic(this.bins, aperture, guess);
  }

  /**
   * The structure inside so many of its own half-light `radii`, sought from the aperture `start`. If tails make that grow
   * without end, or beyond `widest`, it is the structure inside `start`, and is not `isSettled`.
   */
  body(
    weights: Float64Array,
    start: number,
    widest: number = Infinity,
    radii: number = APERTURE,
  ): { aperture: number; structure: Structure | undefined; isSettled: boolean } {
    const first = this.structure(weights, start);
    let [aperture, structure, tooSmall, tooLarge] = [start, first, 0, Infinity];
    for (let count = 0; structure && count < MOST_APERTURES; count++) {
      const wanted = radii * structure.halfLightRadius;
      if (wanted > aperture) tooSmall = aperture;
      else tooLarge = aperture;
      if (Math.min(Math.abs(wanted - aperture), tooLarge - tooSmall) <= TOLERANCE * aperture) {
        // A bare stream is thin enough to have a small circularised radius.
        if (semiMajorAxis(structure) > aperture) break;
        return { aperture, structure, isSettled: true };
      }
      // Single particles that cross the edge would keep the aperture swinging, so it is bisected once it has turned.
      aperture =
        tooSmall > 0 && tooLarge < Infinity ? (tooSmall + tooLarge) / 2 : Math.min(wanted, 2 * aperture);
      if (aperture > widest) break;
      structure = this.structure(weights, aperture, structure);
    }
    return { aperture: start, structure: first, isSettled: false };
  }

  /** Takes the weights of one side's stars from `first` to before `end`. `totals` gains their Σ w and Σ w², then those of the others inside. */
  private choose(given: Float64Array, first: number, end: number, side: Side, totals: Float64Array): void {
    const { order, weights, heading } = this,
      { east, north } = this.columns;
    const sign = { both: 0, leading: 1, trailing: -1 }[side],
      eastwards = sign * heading[0],
      northwards = sign * heading[1];
    for (let i = 0; i < end; i++) {
      const weight = given[order[i]],
        isChosen = i >= first && (sign === 0 || eastwards * east[i] + northwards * north[i] > 0);
      weights[i] = isChosen ? weight : 0;
      totals[isChosen ? 0 : 2] += weight;
      totals[isChosen ? 1 : 3] += weight * weight;
    }
  }

  /** Of the body if `from` is 0, and else of the tails. `clip` is in σ, and may be Infinity. */
  kinematics(
    given: Float64Array,
    from: number,
    to: number,
    clip: number,
    side: Side = "both",
  ): Annulus | undefined {
    const { columns, weights, kept, heading } = this;
    const first = this.countWithin(from),
      end = this.countWithin(to),
      totals = new Float64Array(4);
    this.choose(given, first, end, side, totals);
    kept.fill(0, first, end);
    const found = fitGradients({ columns, weights, kept, first, end }, clip, from > 0 ? heading : undefined);
    const [weight, squared, rest, restSquared] = totals,
      all = weight + rest;
    return (
      found &&
      Object.assign(found, {
        weight,
        weightError: Math.sqrt(squared),
        share: weight / all,
        shareError: Math.sqrt(rest ** 2 * squared + weight ** 2 * restSquared) / all ** 2,
      })
    );
  }
}
