/** WebAssembly memory ends at 4 GiB, and the solver reserves 312 bytes of it for each particle. */
export const MAX_PARTICLES: number = 12_000_000;

/** About the median relative error of the accelerations. */
export const DEFAULT_ACCURACY: number = 0.003;

/** Below this, float32 round-off is as large as the error asked for. */
export const FINEST_ACCURACY: number = 1e-6;

export const COARSEST_ACCURACY: number = 0.02;

export const MAX_THREADS: number = 1024;

/** Positions must stay within this many kpc of zero, for the range of float32. */
export const FURTHEST: number = 1e7;

export interface SolverSettings {
  /** M☉; the solver works in shares of it. */
  readonly totalMass: number;
  readonly softening: number;
  readonly accuracy: number;
}
