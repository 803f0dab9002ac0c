// What a static field offers, and the parameters of those that have a formula.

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

export interface MiyamotoNagaiOptions {
  /** M☉ */
  mass: number;
  /** a, in kpc. With 0 the disc is a Plummer sphere. */
  scaleLength: number;
  /** b, in kpc. */
  scaleHeight: number;
}

export interface HernquistPotentialOptions {
  /** M☉ */
  mass: number;
  /** a, in kpc. With 0 the sphere is a point mass. */
  scaleRadius: number;
}

export interface LogarithmicOptions {
  /** v, the circular speed far outside the core, in km/s. */
  circularSpeed: number;
  /** d, in kpc. */
  coreRadius: number;
}

export interface NfwPotentialOptions {
  /** 4π ρ_s r_s³ of the spherical halo, in M☉. A halo of concentration c has ln(1 + c) − c/(1 + c) times this as its virial mass. */
  characteristicMass: number;
  /** r_s, in kpc. */
  scaleRadius: number;
  /** q, the vertical axis of the density over its axis in the plane: from 0.1 (oblate) to 5 (prolate). Default 1. */
  axisRatio?: number;
}

export interface CutoffPowerLawOptions {
  /** The whole mass, in M☉. */
  mass: number;
  /** α, from 0 to 1.99: a steeper cusp has no finite central potential. */
  slope: number;
  /** r_c, in kpc. */
  cutoffRadius: number;
}
