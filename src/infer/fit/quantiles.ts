/** The median, and the range that holds 68%, as ±1σ of a Gaussian does. All NaN without values. */
export function interval(values: ArrayLike<number>): { median: number; low: number; high: number } {
  const sorted = Float64Array.from(values).sort();
  const [median, low, high] = [0.5, 0.158655, 0.841345].map((share) => {
    const place = share * (sorted.length - 1),
      below = Math.floor(place);
    return sorted[below] + (place - below) * (sorted[Math.ceil(place)] - sorted[below]);
  });
  return { median, low, high };
}
