// The older forms of calls, which docs/conventions.md lists. Each function puts one into today's form, with its old meaning.

import type { SnapshotTime } from "./snapshot-time.js";

const isOptions = (given: unknown): given is Record<string, unknown> =>
  typeof given === "object" && given !== null && !Array.isArray(given);

/** `snapshot(2)` and `centre(2)`. */
export const fromBareTime = (given: unknown): unknown => (isOptions(given) ? given : { time: given });

/** `halfMassRadius(2)`, and `halfMassRadius()` for the start. */
export const fromBareTimeOrStart = (given: unknown = "first"): unknown => fromBareTime(given);

/** `massRadius(0.9, 2)`, and `massRadius(0.9)` for the start. */
export const fromBareShare = (given: unknown, time: unknown = "first"): unknown =>
  isOptions(given) ? given : { share: given, time };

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
  if (!isOptions(given)) return { options: given };
  const { radii, ...options } = given;
  return { radii, options };
}
