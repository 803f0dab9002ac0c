// What the estimate of heating needs to know about a solver. validation/heating.js measures the constants on isolated runs.

/** The `stepShare` of a default step. Twice that draws a warning of its own. */
export const DEFAULT_STEP_SHARE = 0.25;

/** Plain data. Another code's are not known. */
export interface SolverSettings {
  readonly softening: number;
  /** The longest and the shortest step, and the option that sets the shortest. */
  readonly timeStep: number;
  readonly shortestStep: number;
  readonly shortestStepOption: string;
  /** The shortest step over √(r/g) at four softenings. An orbit with a step of its own takes this share of its √(r/g). */
  readonly stepShare: number;
}

/** The growth of stars whose half-mass radius is `r`, as docs/trust.md gives it. */
export interface SolverErrors {
  /** For each radian of an orbit, times the effective particles inside. Those outside are `heavierOutside` times as heavy. */
  noise(r: number, heavierOutside: number): number;
  /** Once. `lostPull` finds the share of the pull that Plummer softening takes away there. */
  softening(r: number, lostPull: () => number): number;
}

/** The `noise` of any code whose particles pull on each other in pairs, at a radius in softenings. */
export const pairNoise = (softenings: number): number => 0.25 * Math.log(1 + softenings);
