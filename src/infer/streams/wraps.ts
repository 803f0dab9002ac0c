// How far round the host each particle has run ahead of the remnant, followed from snapshot to snapshot.

import { sum } from "../../base/numerics/grids.js";
import { cross, norm, unit } from "../../base/numerics/vectors.js";
import { RADIANS_PER_DEGREE } from "../../base/units.js";
import type { Timeline } from "../../measure/timeline.js";
import type { Debris } from "./debris.js";

/** Degrees. A step of over 180° is mistaken for one the other way. A stream is continuous, so it then has steps near 180° too. */
const LONGEST_STEP = 150;
/** The share of the unbound mass that may take longer steps. */
const MOST_DOUBTFUL = 0.02;

const wrapped = (degrees: number): number => degrees - 360 * Math.round(degrees / 360);

/** Degrees ahead of the centre, in the plane of its orbit. A radial orbit has no plane, and gives zeros. */
function anglesAt(run: Timeline, time: number): Float64Array {
  const { position, velocity } = run.centre(time),
    { x, y, z } = run.phaseSpace(time);
  const forwards = cross(cross(position, velocity), position);
  const angles = new Float64Array(x.length);
  if (!(norm(forwards) > 0)) return angles;
  const [a, b] = [unit(position), unit(forwards)];
  return angles.map(
    (_, i) =>
      Math.atan2(b[0] * x[i] + b[1] * y[i] + b[2] * z[i], a[0] * x[i] + a[1] * y[i] + a[2] * z[i]) /
        RADIANS_PER_DEGREE || 0,
  );
}

/** The weighted circular mean, in degrees. */
function meanAngle(angles: Float64Array, weights: Float64Array): number {
  let sin = 0,
    cos = 0;
  for (let i = 0; i < angles.length; i++) {
    sin += weights[i] * Math.sin(angles[i] * RADIANS_PER_DEGREE);
    cos += weights[i] * Math.cos(angles[i] * RADIANS_PER_DEGREE);
  }
  return Math.atan2(sin, cos) / RADIANS_PER_DEGREE;
}

/** In degrees, through any number of turns; or nothing, if the snapshots are too far apart to count them. */
function orbitalPhases({
  component: { run },
  time,
  mass,
  bound,
  survives,
}: Debris): Float64Array | undefined {
  if (!run.feelsTides) return new Float64Array(mass.length);
  const phases = anglesAt(run, run.times[0]);
  const loose = mass.map((each, i) => (bound[i] ? 0 : each)),
    doubtful = new Float64Array(mass.length);
  for (const next of run.times.slice(1).filter((each) => each <= time)) {
    const steps = anglesAt(run, next).map((angle, i) => angle - phases[i]);
    // The centre of a dissolved remnant may jump along the stream, which moves all angles alike.
    const shared = survives ? 0 : meanAngle(steps, mass);
    for (let i = 0; i < steps.length; i++) {
      const step = wrapped(steps[i] - shared);
      if (Math.abs(step) > LONGEST_STEP) doubtful[i] = loose[i];
      phases[i] += shared + step;
    }
  }
  if (sum(doubtful) > MOST_DOUBTFUL * sum(loose)) return undefined;
  const turns = survives ? 0 : Math.round(sum(phases.map((phase, i) => phase * mass[i])) / sum(mass) / 360);
  return phases.map((phase) => phase - 360 * turns);
}

export interface Unwrapped {
  /** φ1 plus the whole turns that bring it nearest to the particle's phase about the host. */
  readonly phi1: Float64Array;
  /** That phase less φ1, in degrees. It is alike for neighbours on the stream, and unlike for two parts that only cross on the sky. */
  readonly parallax: Float64Array;
}

export function unwrap(debris: Debris): Unwrapped | undefined {
  const { remnant } = debris,
    sense = remnant.motion[0] < 0 ? -1 : 1;
  const expected = orbitalPhases(debris)?.map((phase) => remnant.phi1 + sense * phase);
  if (!expected) return undefined;
  const parallax = expected.map((angle, i) => wrapped(angle - debris.phi1[i]));
  const phi1 = debris.phi1.map((angle, i) => angle + 360 * Math.round((expected[i] - angle) / 360));
  return { phi1, parallax };
}
