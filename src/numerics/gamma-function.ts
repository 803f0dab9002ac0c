/** Γ(x) for x > 0, to 13 digits: Stirling's series, after Γ(x) = Γ(x + 1) / x has raised the argument. */
export function gamma(x: number): number {
  if (x < 20) return gamma(x + 1) / x;
  const series = (1 / 12 - (1 / 360 - (1 / 1260 - 1 / (1680 * x * x)) / (x * x)) / (x * x)) / x;
  return Math.sqrt((2 * Math.PI) / x) * Math.exp(x * (Math.log(x) - 1) + series);
}
