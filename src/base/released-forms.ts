// The older forms of calls, which docs/conventions.md lists. Each function puts one into today's form, with its old meaning.

import type * as z from "zod";
import { UnphysicalError } from "./errors.js";
import { checkValue, show } from "./options.js";
import { isMapping } from "./records.js";
import type { SnapshotTime } from "./snapshot-time.js";

/** `snapshot(2)` and `centre(2)`. */
export const fromBareTime = (given: unknown): unknown => (isMapping(given) ? given : { time: given });

/** `halfMassRadius(2)`, and `halfMassRadius()` for the start. */
export const fromBareTimeOrStart = (given: unknown = "first"): unknown => fromBareTime(given);

/** `massRadius(0.9, 2)`, and `massRadius(0.9)` for the start. */
export const fromBareShare = (given: unknown, time: unknown = "first"): unknown =>
  isMapping(given) ? given : { share: given, time };

/** No time in `fit`, `compareWithObservations`, `mockCatalogue`, `arrivalOffset` and `survey.table`. */
export const lastIfOmitted = (time: SnapshotTime = "last"): SnapshotTime => time;

/** `writeSnapshot(path, source, options)`, in which no time means the start. */
export function fromPathFirst<Source>(
  first: Source | string,
  second: Source | string,
): { source: Source; path: string; timeIfOmitted?: SnapshotTime } {
  return typeof first === "string"
    ? { source: second as Source, path: first, timeIfOmitted: "first" }
    : { source: first, path: second as string };
}

/** `{ radii }` in the profiles of a component in equilibrium, which asks for values at points rather than in bins. */
export function takeRadii(given: unknown): { radii?: unknown; options: unknown } {
  if (!isMapping(given)) return { options: given };
  const { radii, ...options } = given;
  return { radii, options };
}

/** `time` in `rewind`, `land` and `reconstruct`, which is now `lookbackTime`. It is checked under the name that the user wrote. */
export function fromTimeAsLookback(caller: string, rule: z.ZodType<number>, given: unknown): unknown {
  if (!isMapping(given)) return given;
  const { time, ...options } = given;
  if (time === undefined) return options;
  if ((options.lookbackTime ?? time) !== time)
    throw new RangeError(
      `${caller}: time is the older name of lookbackTime, but they are ${show(time)} and ${show(options.lookbackTime)}. Give only lookbackTime.`,
    );
  return { ...options, lookbackTime: checkValue(`${caller}: time`, rule, time) };
}

/** A `RangeError` from a user's own portion, with which it could rule out values in a fit before there was a class for that. */
export const fromPortionsRefusal = (cause: unknown): unknown =>
  cause instanceof RangeError && cause.constructor === RangeError
    ? new UnphysicalError(cause.message, { cause })
    : cause;
