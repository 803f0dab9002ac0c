// What a reconstruction of format 1 holds: a few tuned halos, each with a full run, and no trials.

import type { ColumnTable } from "arquero";
import type { Dwarf } from "../../../physics/dwarfs/dwarf.js";
import type { TimedPoint, Tolerance } from "../../../physics/potentials/points.js";
import type { Potential } from "../../../physics/potentials/potential.js";
import type { RunDescription } from "../../../simulate/runs/description.js";

export interface TunedRun extends Pick<RunDescription, "model" | "resolve" | "particles" | "seed"> {
  readonly today: TimedPoint;
  readonly steps: Pick<RunDescription, "snapshotEvery" | "timeStep" | "shortestStep" | "softening">;
}

export interface Settings {
  readonly dwarf: Dwarf;
  readonly host: Potential;
  readonly density?: ColumnTable;
  readonly dispersion?: ColumnTable;
  /** The length of each run, in Gyr. */
  readonly time: number;
  readonly tolerance: Tolerance;
}
