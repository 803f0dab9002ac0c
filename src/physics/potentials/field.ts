/** A static gravitational field, in kpc, km/s and M☉. */
export interface Field {
  potential(x: number, y: number, z: number): number;
  density(x: number, y: number, z: number): number;
  /**
   * Adds −∇Φ at each of `points` to the same place in `totals`. A point's x, y and z start at every fourth number, as
   * the solver keeps them. A call for each particle would cost several times as much as the formula.
   */
  addAccelerations(points: Float64Array, totals: Float64Array): void;
}
