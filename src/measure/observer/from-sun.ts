// A snapshot as it is seen from the Sun.

import { LRUCache } from "lru-cache";
import { remembered } from "../../base/cache.js";
import { column } from "../../base/numerics/grids.js";
import { compassAt, solarFrame, type SunOptions } from "../../physics/sky/frame.js";
import { type Frame, keyOf, type Measurement } from "../binning.js";
import { solarProjection } from "../projection.js";
import { perParticleSet } from "../summation.js";
import { frameAt, type Timeline } from "../timeline.js";
import { SkyStars } from "./sky-stars.js";

/** The most particles that a run keeps sorted, over all its snapshots. Each takes 61 bytes. */
const CACHED_PARTICLES = 1.5e6;

export interface SkyView {
  /** Offsets are angles times `distance`, and depths are differences of distance, in kpc. Velocities are heliocentric. */
  readonly stars: SkyStars;
  /** Of the centre, in kpc. */
  readonly distance: number;
}

export function viewFromSun({ phaseSpace, centre }: Frame, sun?: SunOptions): SkyView {
  const frame = solarFrame(sun),
    projection = solarProjection(frame),
    { distance } = compassAt(frame, centre.position);
  const origin = { position: centre.position, velocity: frame.sun.velocity };
  const { horizontal: west, vertical: north, velocity } = projection.project(phaseSpace, origin);
  const { x, y, z } = phaseSpace,
    [x0, y0, z0] = frame.sun.position;
  const depth = column(
    x.length,
    (i) => Math.sqrt((x[i] - x0) ** 2 + (y[i] - y0) ** 2 + (z[i] - z0) ** 2) - distance,
  );
  const [westwards, northwards] = projection.heading(centre);
  const east = west.map((offset) => -offset);
  return { stars: new SkyStars({ east, north, depth, velocity }, [-westwards, northwards]), distance };
}

const views = new WeakMap<Timeline, () => LRUCache<number, SkyView>>();

/** From the run's own Sun. All of a run's components share it. */
export function viewAt(run: Timeline, time: number): SkyView {
  const known = remembered(views, run, () =>
    perParticleSet(run, ({ mass }) => new LRUCache({ max: Math.ceil(CACHED_PARTICLES / mass.length) })),
  );
  return remembered(known(), time, () => viewFromSun(frameAt(run, time), run.sun));
}

/**
 * P m of each particle, as a bin of its own. The aperture and the clip depend on the weights, so no coarser bins could
 * be chosen beforehand. A response then needs one matrix for all times and apertures, and evaluates P only at its nodes.
 */
export const PARTICLE_WEIGHTS: Measurement<Float64Array> = {
  key: keyOf("particleWeights"),
  classify: ({ phaseSpace: { x } }) => ({ binCount: x.length, bins: Int32Array.from(x.keys()), values: [] }),
  finish: ({ mass }) => mass,
};
