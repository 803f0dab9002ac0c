// The calling thread's handle on particles that worker threads move.

import { builtFile } from "../basics/built.js";
import { type PhaseSpace, phaseSpaceOf } from "../basics/particles.js";
import { createWorkspace } from "../gravity/kernel.js";
import { FURTHEST } from "../gravity/settings.js";
import { sum } from "../numerics/grids.js";
import type { PotentialTerm } from "../potentials/fields.js";
import { type OrderOptions, Team } from "../threads/team.js";
import type { LeapfrogSetup, Stretch, StretchTimes } from "./leapfrog.js";

export interface IntegratorOptions {
  readonly host: readonly PotentialTerm[];
  readonly softening: number;
  readonly accuracy: number;
  /** Taken as it is, even if there are fewer cores. */
  readonly threads: number;
}

const sharedFloats = (length: number): Float64Array => new Float64Array(new SharedArrayBuffer(8 * length));

export class Integrator {
  private readonly setup: LeapfrogSetup;
  private readonly team: Team<LeapfrogSetup, Stretch, StretchTimes>;

  constructor(
    start: PhaseSpace,
    mass: Float64Array,
    { host, softening, accuracy, threads }: IntegratorOptions,
  ) {
    const workspace = createWorkspace(mass.length, threads);
    const { bodies } = workspace;
    const velocities = sharedFloats(3 * mass.length);
    for (let i = 0; i < mass.length; i++) {
      bodies[4 * i] = start.x[i];
      bodies[4 * i + 1] = start.y[i];
      bodies[4 * i + 2] = start.z[i];
      bodies[4 * i + 3] = mass[i];
      velocities[3 * i] = start.vx[i];
      velocities[3 * i + 1] = start.vy[i];
      velocities[3 * i + 2] = start.vz[i];
    }
    const settings = { totalMass: sum(mass) || 1, softening, accuracy };
    this.setup = { workspace, settings, host, velocities, durations: sharedFloats(2) };
    this.team = new Team(builtFile("simulation/worker.js"), threads, this.setup);
  }

  /** `onProgress` hears the number of steps taken. After a rejection the integrator is closed. */
  advance(stretch: Stretch, options?: OrderOptions): Promise<StretchTimes> {
    return this.team.order(stretch, options);
  }

  /** A copy of the present positions and velocities. */
  state(): PhaseSpace<Float64Array> {
    const { workspace, velocities } = this.setup;
    return phaseSpaceOf((name, index) => {
      const [source, stride] = index < 3 ? [workspace.bodies, 4] : [velocities, 3];
      const column = new Float64Array(workspace.count);
      for (let i = 0; i < column.length; i++) {
        column[i] = source[stride * i + (index % 3)];
        if (!(Math.abs(column[i]) < 100 * FURTHEST)) {
          throw new RangeError(
            `The run blew up: ${name} of particle ${i} is ${column[i]}. Use a shorter timeStep or a larger softening.`,
          );
        }
      }
      return column;
    });
  }

  close(): Promise<void> {
    return this.team.close();
  }
}
