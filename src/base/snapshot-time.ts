// The option `time`, which means the same in every call that reads one snapshot.

import type * as z from "zod";
import { brief, checkValue, valueWhere } from "./options.js";

/** One of `satellite.times` in Gyr, or the first or the last of them. */
export type SnapshotTime = number | "first" | "last";

export interface TimeOptions {
  /** A snapshot's time in Gyr, or "first" or "last". It may be left out if there is only one snapshot. */
  time?: SnapshotTime;
}

export const TIME: z.ZodType<SnapshotTime | undefined> = valueWhere<SnapshotTime>(
  (value) => value === "first" || value === "last" || Number.isFinite(value),
  'a finite number, in Gyr, or "first" or "last"',
).optional();

/** The time in Gyr that the option stands for. A number is not looked up among `times`. */
export function timeInGyr(caller: string, times: readonly number[], asked: unknown): number {
  const time = checkValue(`${caller}: time`, TIME, asked);
  const [first, last] = [times[0], times[times.length - 1]];
  if (time === undefined && times.length > 1) {
    throw new RangeError(
      `${caller}: time is missing, and there are ${times.length} snapshots, from ${brief(first)} to ${brief(last)} Gyr. ` +
        'Give the option time: "first", time: "last", or one of satellite.times.',
    );
  }
  return typeof time === "number" ? time : time === "last" ? last : first;
}
