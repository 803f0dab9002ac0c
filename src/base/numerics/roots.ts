/** The point in [low, high] where `f` changes sign, by bisection to the last bit. */
export function findRoot(f: (x: number) => number, low: number, high: number): number {
  const lowIsNegative = f(low) < 0;
  for (let step = 0; step < 60; step++) {
    const middle = (low + high) / 2;
    if (f(middle) < 0 === lowIsNegative) low = middle;
    else high = middle;
  }
  return (low + high) / 2;
}
