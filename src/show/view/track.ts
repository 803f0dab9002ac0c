// The path of the centre between its snapshots, and those of the host's companions.

import type { PhasePoint, Vector } from "../../base/particles.js";
import { GYR_PER_KPC_PER_KMS } from "../../base/units.js";
import { hostField, type HostField } from "../../physics/potentials/host-field.js";
import { isCompanion } from "../../physics/potentials/terms.js";
import type { Surroundings } from "./contents.js";

const SUBSTEPS = 8;
const GYR_PER_POINT = 0.005;
const MOST_POINTS = 400;

type TimedHost = Pick<Surroundings, "host" | "lookbackTime">;

interface Waypoint extends PhasePoint {
  readonly time: number;
}

/** A point mass follows the host from `start`. A cubic then takes up its miss at `end`, which the tails' pull causes. */
function leg(host: HostField, lookbackTime: number, start: Waypoint, end: Waypoint): number[] {
  const span = end.time - start.time,
    duration = span / GYR_PER_KPC_PER_KMS;
  const count = Math.min(MOST_POINTS, Math.max(8, Math.ceil(span / GYR_PER_POINT)));
  const step = duration / count / SUBSTEPS;
  const position = Float64Array.from(start.position),
    velocity = [...start.velocity],
    pull = new Float64Array(3);
  const points = Array.from({ length: count }, (_, point) => {
    for (let substep = 0; substep < SUBSTEPS; substep++) {
      for (let k = 0; k < 3; k++) position[k] += (step / 2) * velocity[k];
      pull.fill(0);
      const time = start.time + (span * (point + (substep + 0.5) / SUBSTEPS)) / count;
      host.addAccelerations(position, pull, time - lookbackTime);
      for (let k = 0; k < 3; k++) position[k] += (step / 2) * (velocity[k] += step * pull[k]);
    }
    return [...position];
  });
  return points.flatMap((point, i) => {
    const s = (i + 1) / count;
    const miss = (k: number): number =>
      s *
      s *
      ((3 - 2 * s) * (end.position[k] - position[k]) + (s - 1) * duration * (end.velocity[k] - velocity[k]));
    return [start.time + s * span, ...point.map((value, k) => value + miss(k))];
  });
}

/** Rows of t, x, y, z that pass through each of `centres`. */
export function trackThrough({ host, lookbackTime }: TimedHost, centres: readonly Waypoint[]): Float32Array {
  const field = hostField(host);
  const legs = centres.slice(1).flatMap((end, i) => leg(field, lookbackTime, centres[i], end));
  return Float32Array.from([centres[0].time, ...centres[0].position, ...legs]);
}

/** The track of each companion, one after another, at the times of the centre's `track`. */
export function companionTracks({ host, lookbackTime }: TimedHost, track: Float32Array): Float32Array {
  const tracks = new Float32Array(host.filter(isCompanion).length * track.length);
  const field = hostField(host);
  for (let at = 0; at < track.length && tracks.length > 0; at += 4) {
    const { companions } = field.at(track[at] - lookbackTime);
    for (const [k, { position }] of companions.entries())
      tracks.set([track[at], ...position], k * track.length + at);
  }
  return tracks;
}

export const pointOf = (track: Float32Array, row: number): Vector => [
  track[4 * row + 1],
  track[4 * row + 2],
  track[4 * row + 3],
];

/** The last row that is not later than `time`. */
export function rowAt(track: Float32Array, time: number): number {
  let [low, high] = [0, track.length / 4 - 1];
  while (low < high) {
    const middle = (low + high + 1) >> 1;
    if (track[4 * middle] <= Math.fround(time)) low = middle;
    else high = middle - 1;
  }
  return low;
}

/** In kpc and km/s. The track must have two rows. */
export function centreAt(track: Float32Array, time: number): PhasePoint {
  const row = Math.min(rowAt(track, time), track.length / 4 - 2);
  const [from, to] = [pointOf(track, row), pointOf(track, row + 1)];
  const span = track[4 * row + 4] - track[4 * row],
    share = (time - track[4 * row]) / span;
  const each = (part: (change: number, k: number) => number): Vector =>
    from.map((value, k) => part(to[k] - value, k)) as unknown as Vector;
  return {
    position: each((change, k) => from[k] + share * change),
    velocity: each((change) => (change / span) * GYR_PER_KPC_PER_KMS),
  };
}

/** The times, in Gyr, at which the centre is nearest to the host's. A circular orbit's wobbles do not count. */
export function pericentreTimes(track: Float32Array): number[] {
  const times: number[] = [];
  let [highest, lowest, lowestTime] = [0, Infinity, 0];
  for (let row = 0; 4 * row < track.length; row++) {
    const radius = Math.hypot(...pointOf(track, row));
    if (radius > 1.02 * lowest) {
      if (highest > 1.02 * lowest) times.push(lowestTime);
      [highest, lowest] = [radius, Infinity];
    }
    if (radius > highest) [highest, lowest] = [radius, Infinity];
    else if (radius < lowest) [lowest, lowestTime] = [radius, track[4 * row]];
  }
  return times;
}
