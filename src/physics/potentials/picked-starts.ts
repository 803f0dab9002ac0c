// FOR RELEASED PROGRAMS ONLY. Some write `position: start.position, velocity: start.velocity`, which drops the start's time.
// So `rewind`'s starts are remembered, and known again by the values of their position, velocity and host.

import { LRUCache } from "lru-cache";
import { isSame } from "../../base/numerics/same.js";
import { standingAim, type TimedPoint } from "./points.js";
import type { Potential } from "./potential.js";
import type { HostTerm } from "./terms.js";

const starts = new LRUCache<string, { start: TimedPoint; terms: readonly HostTerm[] }>({ max: 50_000 });

export function rememberStart(start: TimedPoint, { terms }: Potential): void {
  const place = String(start.position);
  // A point that has not moved could not be told from today's.
  if (place !== String(start.today?.position)) starts.set(place, { start: structuredClone(start), terms });
}

/** Whether a point without a time came from `rewind`. */
export const hasLostItsTime = ({ position, lookbackTime }: TimedPoint): boolean =>
  lookbackTime === undefined && starts.has(String(position));

/** The point, with whatever it lost in being picked from a start in this host, and with an aim only if that still holds. */
export function completeStart(point: TimedPoint, host: Potential | undefined): TimedPoint {
  const { start, terms } = starts.get(String(point.position)) ?? {};
  const known = start && isSame(start.velocity, point.velocity) && isSame(terms, host?.terms) ? start : point;
  const { lookbackTime = known.lookbackTime, today = known.today, sun = known.sun } = point;
  return { ...point, lookbackTime, sun, today: standingAim({ ...point, lookbackTime, today }, host?.field) };
}
