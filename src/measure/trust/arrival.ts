// Whether a run that was aimed at a real galaxy is where that galaxy is.

import { brief } from "../../base/options.js";
import { warnOnce } from "../../base/warnings.js";
import { offsetBetween } from "../../physics/sky/rewind.js";
import { isSameTime, type RunSummary } from "../timeline.js";

/** `land`, a survey and `reconstruct` all have these options. */
const COME_CLOSER =
  "make it again with more particles or over a shorter time, or accept the miss with a wider tolerance";
const CURES = {
  rewind:
    "Its own tails have pulled it off a point mass's orbit, unless it was rewound in another host. Make the run with land({ … }), which corrects the start for that.",
  land: `Its start was corrected, but came no closer. To do better, ${COME_CLOSER}.`,
  unknown: `If its start came from rewind, landing the run corrects for the pull of its tails. If it was landed already, ${COME_CLOSER}.`,
};

/** For whatever holds a snapshot against the real sky. It warns once for each run. */
export function checkArrival(caller: string, run: RunSummary, time: number): void {
  const { today } = run;
  if (!today) return;
  const { distance, speed, angle } = offsetBetween(run.centre(time), today, run.sun);
  if (distance <= today.tolerance.distance && speed <= today.tolerance.speed) return;
  const isToday = isSameTime(time, today.time);
  const message = (): string =>
    `${caller}: at ${brief(time)} Gyr the run is not where the galaxy is today, but ${brief(distance, 2)} kpc and ${brief(speed, 2)} km/s ` +
    `from there, and ${brief(angle, 2)}° away on the sky. ` +
    (isToday
      ? CURES[today.aimedBy ?? "unknown"]
      : `Today is at ${brief(today.time)} Gyr in this run: use that snapshot.`);
  warnOnce(run, isToday ? "notLanded" : "notToday", message, { topic: "arrival" });
}

/** For what may show any time as seen from the Sun. */
export function checkViewFromSun(caller: string, run: RunSummary, time: number): void {
  if (run.today && isSameTime(time, run.today.time)) checkArrival(caller, run, time);
}
