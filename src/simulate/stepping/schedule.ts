// When snapshots fall, and the steps between them. Regular snapshots are the run's backbone. One at any
// other time branches off the regular one before it, so asking for it changes nothing that follows.

import { roundTo } from "../../base/options.js";
import type { Stretch } from "./leapfrog.js";
import type { Settings } from "./solver.js";

const MAX_SNAPSHOTS: number = 10_000;
export const MAX_STEPS: number = 1e9;

const ROUND_OFF = 1e-9;

export interface Leg extends Stretch {
  readonly from: number;
  readonly to: number;
  readonly isRegular: boolean;
}

/** Rounded, so that the third snapshot at a spacing of 0.1 is at 0.3. */
const regularTime = (index: number, every: number): number => roundTo(index * every, 15);

const regularIndex = (time: number, every: number): number => Math.floor((time / every) * (1 + ROUND_OFF));

export function checkLength(until: number, settings: Settings): void {
  const { snapshotEvery, shortestStep: timeStep = settings.timeStep } = settings;
  if (until / snapshotEvery > MAX_SNAPSHOTS) {
    throw new RangeError(
      `evolve: ${until} Gyr at a snapshotEvery of ${snapshotEvery} is more than ${MAX_SNAPSHOTS} snapshots. Raise snapshotEvery.`,
    );
  }
  if (until / timeStep > MAX_STEPS) {
    throw new RangeError(
      `evolve: ${until} Gyr at a timeStep of ${timeStep} is more than ${MAX_STEPS} steps. Check that both are in Gyr.`,
    );
  }
}

/** The regular times up to `until`, and `until` itself. */
export function snapshotTimes(until: number, every: number): number[] {
  const times = Array.from({ length: regularIndex(until, every) + 1 }, (_, index) =>
    regularTime(index, every),
  );
  return until - times[times.length - 1] > ROUND_OFF * until ? [...times, until] : times;
}

/** The legs that lead from the regular time `start` through all of `wanted`, which rise. */
export function planLegs(
  start: number,
  wanted: readonly number[],
  { snapshotEvery, timeStep }: Settings,
): Leg[] {
  const leg = (from: number, to: number, isRegular: boolean): Leg => {
    const span = isRegular ? snapshotEvery : to - from;
    const steps = Math.ceil((span / timeStep) * (1 - ROUND_OFF));
    return { from, to, isRegular, steps, timeStep: span / steps };
  };
  const legs: Leg[] = [];
  let index = regularIndex(start, snapshotEvery);
  for (const time of wanted) {
    for (; index < regularIndex(time, snapshotEvery); index++) {
      legs.push(leg(regularTime(index, snapshotEvery), regularTime(index + 1, snapshotEvery), true));
    }
    if (time > regularTime(index, snapshotEvery))
      legs.push(leg(regularTime(index, snapshotEvery), time, false));
  }
  return legs;
}
