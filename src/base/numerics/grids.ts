/** `count` evenly spaced values, both ends included. */
export function linearGrid(first: number, last: number, count: number): Float64Array {
  const grid = new Float64Array(count);
  for (let i = 0; i < count; i++)
    grid[i] = i === count - 1 ? last : first + ((last - first) * i) / (count - 1);
  return grid;
}

/** `count` values in a constant ratio, both ends included. */
export function logGrid(first: number, last: number, count: number): Float64Array {
  return linearGrid(0, 1, count).map((t) => (t === 1 ? last : first * Math.exp(t * Math.log(last / first))));
}

export function column(rows: number, valueAt: (row: number) => number): Float64Array {
  const values = new Float64Array(rows);
  for (let row = 0; row < rows; row++) values[row] = valueAt(row);
  return values;
}

export function sum(values: ArrayLike<number>): number {
  let total = 0;
  for (let i = 0; i < values.length; i++) total += values[i];
  return total;
}

/** The sum of each value and all before it. */
export function cumulative(values: Float64Array): Float64Array {
  let total = 0;
  return column(values.length, (i) => (total += values[i]));
}

/** The smallest and largest value, ignoring NaN. */
export function extent(values: ArrayLike<number>): [number, number] {
  let low = Infinity,
    high = -Infinity;
  for (let i = 0; i < values.length; i++) {
    if (values[i] < low) low = values[i];
    if (values[i] > high) high = values[i];
  }
  return [low, high];
}

/** Cuts to `digits` significant digits, so that a limit quoted this way still holds. */
export function roundDown(value: number, digits: number): number {
  const unit = 10 ** (Math.floor(Math.log10(value)) + 1 - digits);
  return Number((Math.floor(value / unit + 1e-9) * unit).toPrecision(digits));
}

export function nearestIndex(steps: readonly number[], value: number): number {
  return steps.reduce(
    (best, step, i) => (Math.abs(step - value) < Math.abs(steps[best] - value) ? i : best),
    0,
  );
}

/** Σ a b, added to `total`. */
export function dotProduct(a: ArrayLike<number>, b: ArrayLike<number>, total: number = 0): number {
  for (let i = 0; i < a.length; i++) total += a[i] * b[i];
  return total;
}
