// The calling thread's handle on particles that worker threads move.

import { type OrderOptions, Team } from "../../base/threads/team.js";
import { FURTHEST } from "../../physics/gravity/settings.js";
import type { Stretch, StretchTimes } from "./leapfrog.js";
import type { SolverOptions, State } from "./solver.js";
import { shareParticles } from "./solvers.js";

type Options = SolverOptions & { mass: Float64Array };

export class Integrator {
  private readonly team: Team<Options, State, State, Stretch, StretchTimes>;

  constructor(start: State, mass: Float64Array, options: SolverOptions) {
    this.team = new Team("simulate/stepping/worker.js", shareParticles, { ...options, mass });
    this.restart(start);
  }

  /** Goes on from `state`, exactly as a new integrator would. */
  restart(state: State): void {
    this.team.write(state);
  }

  /** `onProgress` hears the number of steps taken. After a rejection the integrator is closed. */
  advance(stretch: Stretch, options?: OrderOptions): Promise<StretchTimes> {
    return this.team.order(stretch, options);
  }

  /** A copy of the present positions and velocities. */
  async state(): Promise<State> {
    const state = await this.team.read();
    for (const [name, column] of Object.entries(state.phaseSpace)) {
      for (let i = 0; i < column.length; i++) {
        if (Math.abs(column[i]) < 100 * FURTHEST) continue;
        throw new RangeError(
          `The run blew up: ${name} of particle ${i} is ${column[i]}. Use a shorter timeStep or a larger softening.`,
        );
      }
    }
    return state;
  }

  close(): Promise<void> {
    return this.team.close();
  }
}
