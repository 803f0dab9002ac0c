// The table of solvers, by the names that the option `gravity` and run folders give them.

import type { SharedData } from "../../base/threads/shared-memory.js";
import { expansion } from "./expansion/solver.js";
import type { Settings, Solver, SolverOptions, State } from "./solver.js";
import { tree } from "./tree/solver.js";

export type Gravity = Settings["gravity"];

export const SOLVERS: Readonly<Record<Gravity, Solver>> = { tree, expansion };

/** It follows any shape, and so is the default. */
export const GENERAL_SOLVER: Gravity = "tree";

/** The quickest, and the one in which chance matters least: for resolved stars, and for a landing's trials. */
export const QUIET_SOLVER: Gravity = "expansion";

/** The solver's own memory, with the name by which a worker finds that solver. */
export function shareParticles(
  options: SolverOptions & { readonly mass: Float64Array },
): SharedData<{ gravity: Gravity; own: unknown }, State, State> {
  const { gravity, mass } = options,
    data = SOLVERS[gravity].share(mass, options);
  return { ...data, setup: { gravity, own: data.setup } };
}
