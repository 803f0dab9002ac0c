// Kick–drift–kick steps, as the workers take them with any solver.
//
// Particles of level k take 2ᵏ steps for each of level 0. A tick is one step of the highest level, and moves all the
// levels whose steps begin there. A solver may have only level 0.

import type { OrderHandler } from "../../base/threads/member.js";
import { GYR_PER_KPC_PER_KMS } from "../../base/units.js";

const REPORT_MILLISECONDS = 100;

export interface Stretch {
  /** On the host's clock, in Gyr. Default 0, which is today. */
  readonly start?: number;
  readonly steps: number;
  /** Of level 0, in Gyr. */
  readonly timeStep: number;
}

/** Seconds that a stretch took in all, and in the parts that its solver names. */
export type StretchTimes = { total: number } & Record<string, number>;

/** What the loop asks of a solver. */
export interface Stepper {
  /** The most steps for which particles may keep their levels. */
  readonly mostSteps: number;
  /** Makes ready to kick from where the particles are. `step` is in kpc/(km/s). Returns the highest level in use. */
  begin(step: number): number;
  /** Moves the particles from level `lowest` up, for these shares of their own steps. The kick is at `time` on the host's clock. */
  kickAndDrift(lowest: number, kick: number, drift: number, time: number): void;
  /** The seconds in each part of the work since the last call. */
  takeTimes?(): Record<string, number>;
}

const trailingZeros = (value: number): number => 31 - Math.clz32(value & -value);

/**
 * A stretch starts and ends with positions and velocities at the same time, and depends on nothing else. So a run that
 * restarts between two stretches goes on with the same bits.
 */
export function leapfrog(stepper: Stepper): OrderHandler<Stretch, StretchTimes> {
  return ({ start = 0, steps, timeStep }, report) => {
    const began = performance.now();
    const parts = Math.max(1, Math.ceil(steps / stepper.mostSteps));
    for (let part = 1, done = 0, reported = began; part <= parts; part++) {
      const highest = stepper.begin(timeStep / GYR_PER_KPC_PER_KMS);
      // One step's closing half kick and the next one's opening half kick are taken together.
      for (let kick = 0.5; done < Math.round((steps * part) / parts); kick = 1) {
        stepper.kickAndDrift(0, kick, 1, start + done * timeStep);
        for (let tick = 1; tick < 2 ** highest; tick++) {
          const time = start + (done + tick / 2 ** highest) * timeStep;
          stepper.kickAndDrift(highest - trailingZeros(tick), 1, 1, time);
        }
        if (++done < steps && performance.now() - reported > REPORT_MILLISECONDS) {
          reported = performance.now();
          report(done);
        }
      }
      stepper.kickAndDrift(0, 0.5, 0, start + done * timeStep);
    }
    return { ...stepper.takeTimes?.(), total: (performance.now() - began) / 1000 };
  };
}
