// Stars whose velocities lie far from the rest: foreground stars, binaries and failed measurements.

import { extent, sum } from "../../../base/numerics/grids.js";

/** Of a Gaussian: the standard deviation over the median absolute deviation. */
const SIGMA_PER_MAD = 1.4826;
const CUT = 5;
/** In km/s. A few stars can agree by chance far better than their galaxy's dispersion. */
const LEAST_SPREAD = 2;
/** A bin may be so many times hotter than the whole galaxy, as tidal debris is, without its stars being outliers. */
const HOTTEST_BIN = 3;
/** From a peak, each round lets in more of the foreground. */
const MOST_ROUNDS = { all: 20, peak: 3 };
/** A peak holds at least so many stars, so many times more densely than one Gaussian would, at this log-likelihood ratio. */
const PEAK = { stars: 8, contrast: 3, significance: 10 };

export interface Outliers {
  /** 1 for each outlier. */
  readonly isOutlier: Uint8Array;
  readonly count: number;
  /** The median and the spread of the other stars, in km/s. */
  readonly centre: number;
  readonly spread: number;
  /** In spreads, with the star's own error added in quadrature. */
  readonly cut: number;
}

function median(values: Float64Array): number {
  const sorted = values.toSorted();
  return (sorted[(sorted.length - 1) >> 1] + sorted[sorted.length >> 1]) / 2;
}

const spreadAbout = (centre: number, values: Float64Array): number =>
  SIGMA_PER_MAD * median(values.map((value) => Math.abs(value - centre)));

/** Where foreground stars are the majority, the median is theirs, and the galaxy is a narrow peak among them. */
function narrowPeak(velocities: Float64Array): Float64Array | undefined {
  const sorted = velocities.toSorted(),
    spread = spreadAbout(median(sorted), sorted);
  for (
    let stars = sorted.length >> 1;
    stars >= Math.max(PEAK.stars, sorted.length / 20);
    stars = Math.floor(stars / 1.3)
  ) {
    const widths = sorted.subarray(stars - 1).map((last, first) => last - sorted[first]);
    const first = widths.indexOf(extent(widths)[0]);
    const width = Math.max(widths[first], 2 * LEAST_SPREAD);
    const expected = (sorted.length * width) / (spread * Math.sqrt(2 * Math.PI));
    const significance = stars * Math.log(stars / expected) - stars + expected;
    if (stars > PEAK.contrast * expected && significance > PEAK.significance)
      return sorted.subarray(first, first + stars);
  }
  return undefined;
}

/** Clips about the median until no more stars go. The cut is wider for few stars, whose spread is less sure. */
export function findOutliers(velocities: Float64Array, errors: Float64Array): Outliers {
  const isOutlier = new Uint8Array(velocities.length);
  const cut = CUT * (1 + 2 / velocities.length);
  const peak = narrowPeak(velocities);
  for (let round = 1, kept = peak ?? velocities; ; round++) {
    const centre = median(kept);
    let spread = Math.max(spreadAbout(centre, kept), LEAST_SPREAD);
    // With the far stars gone, the plain deviation is the steadier measure of a few.
    if (round > 1 && !peak)
      spread = Math.max(
        spread,
        Math.min(
          2 * spread,
          Math.sqrt(sum(kept.map((v) => (v - centre) ** 2)) / Math.max(1, kept.length - 1)),
        ),
      );
    for (let i = 0; i < velocities.length; i++)
      isOutlier[i] = Number(Math.abs(velocities[i] - centre) > cut * Math.hypot(spread, errors[i]));
    const next = velocities.filter((_, i) => !isOutlier[i]);
    if (next.length === kept.length || round === MOST_ROUNDS[peak ? "peak" : "all"])
      return { isOutlier, count: velocities.length - next.length, centre, spread, cut };
    kept = next;
  }
}

/** Whether, in the stars of one bin, outliers would give more of the variance than all the others do. */
export function dominate(
  { centre, spread, cut }: Outliers,
  velocities: Float64Array,
  errors: Float64Array,
): boolean {
  const own = spreadAbout(centre, velocities);
  // A bin that is hotter still is mostly outliers itself.
  const scale = own < HOTTEST_BIN * spread ? Math.max(spread, own) : spread;
  let balance = 0;
  for (let i = 0; i < velocities.length; i++) {
    const offset = Math.abs(velocities[i] - centre);
    balance +=
      offset > cut * Math.hypot(scale, errors[i]) ? offset ** 2 : -(Math.min(offset, cut * scale) ** 2);
  }
  return balance > 0;
}
