// FOR RELEASED PROGRAMS ONLY. Some write `position: start.position, velocity: start.velocity`, which drops the start's time.
// So `rewind`'s starts are remembered, and known again by the values of their position, velocity and host.

import { LRUCache } from "lru-cache";
import { isSame } from "../../base/numerics/same.js";
import { warn } from "../../base/warnings.js";
import { describeMoment, standingAim, type TimedPoint } from "./points.js";
import type { Potential } from "./potential.js";
import type { HostTerm } from "./terms.js";

const starts = new LRUCache<string, { start: TimedPoint; terms: readonly HostTerm[] }>({ max: 50_000 });
/** The arrays that `rewind` gave. They decide only whether to warn. */
const originals = new WeakSet<object>();

export function rememberStart(start: TimedPoint, { terms }: Potential): void {
  const place = String(start.position);
  originals.add(start.position);
  // A point that has not moved could not be told from today's.
  if (place !== String(start.today?.position)) starts.set(place, { start: structuredClone(start), terms });
}

/** Whether a point without a time came from `rewind`. */
export const hasLostItsTime = ({ position, lookbackTime }: TimedPoint): boolean =>
  lookbackTime === undefined && starts.has(String(position));

/** The point, with whatever it lost in being picked from a start in this host, and with an aim only if that still holds. `written` is the position as the program wrote it. */
export function completeStart(
  point: TimedPoint,
  host: Potential | undefined,
  written: unknown = point.position,
): TimedPoint {
  const { start, terms } = starts.get(String(point.position)) ?? {};
  const known = start && isSame(start.velocity, point.velocity) && isSame(terms, host?.terms) ? start : point;
  const { lookbackTime = known.lookbackTime, today = known.today, sun = known.sun } = point;
  if (lookbackTime !== point.lookbackTime && !originals.has(written as object))
    warn(
      "assumed",
      `This position and velocity are those of a start that rewind gave, so they are taken as ${describeMoment(lookbackTime ?? 0)}. ` +
        "Without that call they would be taken as today's. Give lookbackTime to say which is meant.",
    );
  return { ...point, lookbackTime, sun, today: standingAim({ ...point, lookbackTime, today }, host?.field) };
}
