// Whether a run that was aimed at a real galaxy is where that galaxy is.

import { brief } from "../../base/options.js";
import { Scoped } from "../../base/scoped.js";
import { warn } from "../../base/warnings.js";
import { offsetBetween } from "../../physics/sky/rewind.js";
import { isSameTime, type RunSummary } from "../timeline.js";

const warned = new WeakSet<RunSummary>();
const isBrowsing = new Scoped(false);

/** For whatever holds a snapshot against the real sky. It warns once for each run. */
export function checkArrival(caller: string, run: RunSummary, time: number): void {
  const { today } = run;
  if (!today || warned.has(run) || (isBrowsing.value && !isSameTime(time, today.time))) return;
  const { distance, speed, angle } = offsetBetween(run.centre(time), today);
  if (distance <= today.tolerance.distance && speed <= today.tolerance.speed) return;
  warned.add(run);
  warn(
    `${caller}: at ${brief(time)} Gyr the run is not where the galaxy is today, but ${brief(distance, 2)} kpc and ${brief(speed, 2)} km/s ` +
      `from there, and ${brief(angle, 2)}° away on the sky. ` +
      (isSameTime(time, today.time)
        ? "Its own tails have pulled it off a point mass's orbit. Make the run with land({ … }), which corrects the start for that."
        : `Today is at ${brief(today.time)} Gyr in this run: use that snapshot.`),
  );
}

/** For what shows other times than today on purpose, as a slider does: within `work`, only today is checked. */
export const atAnyTime = <T>(work: () => T): T => isBrowsing.within(true, work);

export const checkViewFromSun = (caller: string, run: RunSummary, time: number): void =>
  atAnyTime(() => checkArrival(caller, run, time));
