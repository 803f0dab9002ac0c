// The paths of a host's companions, as tracks like the centre's.

import { hostField } from "../../physics/potentials/host-field.js";
import { isCompanion } from "../../physics/potentials/terms.js";
import type { Surroundings, ViewContents } from "./contents.js";

/** The track of each companion, one after another, at the times of the centre's `track`. */
export function companionTracks(
  { host, lookbackTime }: Pick<Surroundings, "host" | "lookbackTime">,
  track: Float32Array,
): Float32Array {
  const tracks = new Float32Array(host.filter(isCompanion).length * track.length);
  const field = hostField(host);
  for (let at = 0; at < track.length && tracks.length > 0; at += 4) {
    const { companions } = field.at(track[at] - lookbackTime);
    for (const [k, { position }] of companions.entries())
      tracks.set([track[at], ...position], k * track.length + at);
  }
  return tracks;
}

export function companionsOf({
  surroundings,
  track: { length },
  companions,
}: ViewContents): { name: string; track: Float32Array }[] {
  return surroundings.host
    .filter(isCompanion)
    .map(({ name }, k) => ({ name, track: companions.subarray(k * length, (k + 1) * length) }));
}
