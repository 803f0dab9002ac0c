// Within one turn round the host, a stream may still fold back on the sky, since the Sun is not at the host's centre.

import { sum } from "../../base/numerics/grids.js";
import { weightedQuantiles } from "../../base/numerics/quantiles.js";
import type { Debris } from "./debris.js";
import { sightAtRest } from "./frame.js";
import type { Unwrapped } from "./wraps.js";

/** A bin is reported as overlapping if more than this share of it was left out. */
export const MOST_OVERLAP = 0.1;
/** Degrees round the host, from the bin's median. Further away, a particle belongs to another part of the stream. */
const FAR = 45;
/** The same, for a particle that crosses the sky in the opposite direction. */
const FAR_IF_OPPOSED = 5;

export interface Branch {
  /** The particles of a bin that belong with its median. */
  readonly members: number[];
  /** The share of the bin's mass that does not. */
  readonly overlap: number;
}

export function branchesOf(debris: Debris, { parallax }: Unwrapped, bins: readonly number[][]): Branch[] {
  const { component, time, solar, axes, mass } = debris;
  const { x, y, z, vx, vy, vz } = component.run.phaseSpace(time);
  const senseOf = (i: number): number =>
    Math.sign(
      sightAtRest(solar, axes, { position: [x[i], y[i], z[i]], velocity: [vx[i], vy[i], vz[i]] }).motion[0],
    );
  const massOf = (members: number[]): number => sum(members.map((i) => mass[i]));
  return bins.map((all) => {
    const [median] = weightedQuantiles(all, parallax, mass, [0.5]);
    const gap = (i: number): number => Math.abs(parallax[i] - median);
    const sense = Math.sign(sum(all.map((i) => (gap(i) <= FAR_IF_OPPOSED ? mass[i] * senseOf(i) : 0))));
    const members = all.filter((i) => gap(i) <= FAR_IF_OPPOSED || (gap(i) <= FAR && senseOf(i) === sense));
    return { members, overlap: all.length > 0 ? 1 - massOf(members) / massOf(all) : 0 };
  });
}
