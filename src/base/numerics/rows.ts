// Rows of a triangular matrix.

/** The weights of a sum over nodes; those before `first` are zero. */
export interface Row {
  readonly first: number;
  readonly weights: Float64Array;
}

export function rowOf(weights: Float64Array): Row {
  const first = weights.findIndex((weight) => weight !== 0);
  return { first: first < 0 ? weights.length : first, weights };
}

export function apply({ first, weights }: Row, values: Float64Array): number {
  let even = 0,
    odd = 0,
    node = first;
  for (; node + 1 < weights.length; node += 2) {
    even += weights[node] * values[node];
    odd += weights[node + 1] * values[node + 1];
  }
  return even + odd + (node < weights.length ? weights[node] * values[node] : 0);
}
