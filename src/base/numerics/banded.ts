/**
 * Solves A x = b in place, for a symmetric, positive definite A of which `band[width * i + k]` is the entry (i, i + k).
 * `band` is overwritten by its factors.
 */
export function solveBanded(band: Float64Array, width: number, b: Float64Array): void {
  const size = b.length;
  for (let row = 0; row < size; row++) {
    for (let k = 1; k < width && row + k < size; k++) {
      const factor = band[width * row + k] / band[width * row];
      for (let j = k; j < width; j++) band[width * (row + k) + j - k] -= factor * band[width * row + j];
      b[row + k] -= factor * b[row];
    }
  }
  for (let row = size - 1; row >= 0; row--) {
    for (let k = 1; k < width && row + k < size; k++) b[row] -= band[width * row + k] * b[row + k];
    b[row] /= band[width * row];
  }
}
