// Follows a point back in time as a trial's remnant moved, rather than as a point mass would.
//
// Between two points of the trial's track, friction and the tails took the remnant a little off a point mass's orbit.
// A point on a nearby orbit is given the same small offsets. Most arise at the pericentres, so they must come at the
// same phase of the orbit and not at the same time. The phase is ∫ dt / r (Sundman's time), in which all orbits of one
// shape have the same period if the rotation curve is flat.

import { coordinates, norm, pointFrom } from "../../base/numerics/vectors.js";
import type { PhasePoint } from "../../base/particles.js";
import type { HostField } from "../../physics/potentials/host-field.js";
import { type Motion, rungeKutta } from "../../physics/potentials/runge-kutta.js";

/** Of the run, from one point of a track to the next. The point mass takes as many. */
export const STEPS_PER_PIECE = 8;
/** An orbit that differs from the trial's by more than this factor in radius has no phase in common with it. */
const MOST_STRETCH = 2;

/**
 * `track` holds the remnant at equal times, from `lookbackTime` ago to today. The result gives the start that leads to a
 * point today. That point has the phase which the trial had, or would have had, `delay` Gyr after its end.
 */
export function retracing(
  host: HostField,
  track: readonly PhasePoint[],
  lookbackTime: number,
): (end: PhasePoint, delay: number) => PhasePoint {
  const last = track.length - 1,
    piece = lookbackTime / last;
  const motion: Motion = ([x, y, z, ...velocity], time) => [
    ...velocity,
    ...host.acceleration([x, y, z], time),
  ];
  function back(from: readonly number[], time: number, gyr: number): readonly number[] {
    const step = gyr / STEPS_PER_PIECE;
    let state = from;
    for (let k = 0; k < STEPS_PER_PIECE; k++) state = rungeKutta(motion, state, time - k * step, -step);
    return state;
  }
  const radii = track.map(({ position }) => norm(position));
  const offsets = track.slice(1).map((point, k) => {
    const free = back(coordinates(point), (k + 1 - last) * piece, piece);
    return coordinates(track[k]).map((part, i) => part - free[i]);
  });

  return (end, delay) => {
    let state: readonly number[] = coordinates(end);
    // `place` counts pieces along the track. Beyond either end of the track, the point moves freely.
    for (let place = last + delay / piece, time = 0; time > 1e-12 - lookbackTime;) {
      const k = Math.ceil(place) - 1,
        offset: readonly number[] | undefined = offsets[k];
      const ratio = offset
        ? Math.hypot(...state.slice(0, 3)) / (radii[k] + (place - k) * (radii[k + 1] - radii[k]))
        : 1;
      const length = piece * Math.min(MOST_STRETCH, Math.max(1 / MOST_STRETCH, ratio || 1)),
        share = Math.min(place - k, (time + lookbackTime) / length);
      state = back(state, time, share * length).map((part, i) => part + share * (offset?.[i] ?? 0));
      time -= share * length;
      place = k;
    }
    return pointFrom(state);
  };
}
