// What the flags of a fit to single stars are judged on.

import type { Values } from "../search/unknowns.js";
import type { Members } from "./binned.js";
import type { Drawn } from "./draws.js";
import type { GalaxyProfiles } from "./galaxy.js";
import type { Intervals } from "./intervals.js";
import type { Problem } from "./problem.js";

/** χ² of two degrees of freedom exceeds this once in 300 times. */
export const SIGNIFICANT: number = 11.4;

export interface Findings {
  readonly problem: Problem;
  readonly drawn: Drawn;
  readonly intervals: Intervals;
  /** The posterior's medians. */
  readonly typical: Values;
  readonly members: Members;
  /** Of the best sample. */
  readonly profiles: GalaxyProfiles;
}
