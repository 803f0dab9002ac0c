// FOR RELEASED PROGRAMS ONLY. Some write `position: start.position, velocity: start.velocity`, which drops the start's time.
// So `rewind`'s starts are remembered, and known again by the values of their position, velocity and host.

import { LRUCache } from "lru-cache";
import { isSame } from "../../base/numerics/same.js";
import { carriedLookback, type TimedPoint } from "./points.js";
import type { Potential } from "./potential.js";
import type { HostTerm } from "./terms.js";

const starts = new LRUCache<string, { start: TimedPoint; terms: readonly HostTerm[] }>({ max: 50_000 });

export function rememberStart(start: TimedPoint, { terms }: Potential): void {
  const place = String(start.position);
  // A point that has not moved could not be told from today's.
  if (place !== String(start.today?.position)) starts.set(place, { start: structuredClone(start), terms });
}

/** Whether a point without a time is at one of `rewind`'s positions. */
export const hasLostItsTime = (point: TimedPoint): boolean =>
  carriedLookback(point) === undefined && starts.has(String(point.position));

/** The point, with whatever it lost in being picked from a start in this host. */
export function completeStart(point: TimedPoint, host: Potential | undefined): TimedPoint {
  const { start, terms } = starts.get(String(point.position)) ?? {};
  if (!start || !isSame(start.velocity, point.velocity) || !isSame(terms, host?.terms)) return point;
  const { lookbackTime = start.lookbackTime, today = start.today, sun = start.sun } = point;
  return { ...point, lookbackTime, today, sun };
}
