// The distribution of one component of the velocity, from its variance and kurtosis. It is a sum of Gaussians, so that a
// star's error merely widens each: two of unequal width for a peaked distribution, and three side by side for a flat one.

/** Beyond these, the sum would have several peaks, or a spike. */
const KURTOSIS = { least: 2.2, most: 8 };
/** The share of the stars in the wider of two Gaussians. With a half or a fifth, the mass of a radial model is 2 to 3% off. */
const WIDE = 1 / 3;
const NORMAL = 1 / Math.sqrt(2 * Math.PI);

/**
 * Multiplies the `densities` of the stars from `first` up to `end` by that of their `offsets` from the mean.
 * `noise` has their squared errors, and NaN for a star that was not measured.
 */
export function applyDistribution(
  densities: Float64Array,
  first: number,
  end: number,
  offsets: Float64Array,
  noise: Float64Array,
  variance: number,
  kurtosis: number,
): void {
  if (kurtosis >= 3) {
    // κ/3 − 1 is the variance of the Gaussians' variances, over σ⁴.
    const scatter = Math.sqrt(Math.min(kurtosis, KURTOSIS.most) / 3 - 1),
      narrow = variance * (1 - scatter * Math.sqrt(WIDE / (1 - WIDE))),
      wide = variance * (1 + scatter * Math.sqrt((1 - WIDE) / WIDE));
    for (let i = first; i < end; i++) {
      if (!(noise[i] >= 0)) continue;
      const half = -0.5 * offsets[i] * offsets[i],
        a = 1 / (narrow + noise[i]),
        b = 1 / (wide + noise[i]);
      densities[i] *=
        NORMAL * ((1 - WIDE) * Math.sqrt(a) * Math.exp(half * a) + WIDE * Math.sqrt(b) * Math.exp(half * b));
    }
    return;
  }
  // If the Gaussians' offsets hold a share q of the variance, κ = 3 − 3q²/2.
  const share = Math.sqrt((3 - Math.max(kurtosis, KURTOSIS.least)) / 1.5),
    own = variance * (1 - share),
    shift = Math.sqrt(1.5 * share * variance);
  for (let i = first; i < end; i++) {
    if (!(noise[i] >= 0)) continue;
    const a = 1 / (own + noise[i]),
      offset = Math.abs(offsets[i]),
      near = offset - shift;
    // The three Gaussians' exponents differ by multiples of these two.
    const step = Math.exp(-offset * shift * a),
      middle = step * Math.exp(0.5 * shift * shift * a);
    densities[i] *=
      (NORMAL / 3) * Math.sqrt(a) * Math.exp(-0.5 * near * near * a) * (1 + middle + step * step);
  }
}
