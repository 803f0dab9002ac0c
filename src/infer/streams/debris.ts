// A simulated component as seen from the Sun. Every function of this folder gets the remnant and the particles here.

import { minus } from "../../base/numerics/vectors.js";
import { checkedLater, checkOptions, show } from "../../base/options.js";
import type { PhasePoint } from "../../base/particles.js";
import { TIME, type TimeOptions } from "../../base/snapshot-time.js";
import { warn } from "../../base/warnings.js";
import { boundAt } from "../../measure/bound-part.js";
import { matchTime } from "../../measure/timeline.js";
import { checkViewFromSun } from "../../measure/trust/arrival.js";
import { KMS_PER_MAS_KPC } from "../../physics/sky/coordinates.js";
import { solarFrame, type SolarFrame, type SunOptions } from "../../physics/sky/frame.js";
import { Component } from "../../simulate/satellite/component.js";
import {
  type Axes,
  checkFrame,
  frameAlong,
  type FrameChoice,
  galacticAxesOf,
  sight,
  sightAtRest,
  type Sighting,
  type StreamFrame,
} from "./frame.js";
import type { StreamName } from "./published-frames.js";

export interface StreamOptions extends TimeOptions {
  /**
   * A well-known stream's name, `{ pole, origin }`, or a Galactocentric `{ position, velocity }` for the great circle along its motion.
   * Default: the remnant's position and velocity at `time`. A table of stars has no default.
   */
  frame?: FrameChoice | StreamName;
  /** Default: the run's own, or else astropy's. */
  sun?: SunOptions;
}

const ANY = checkedLater<object>().optional();
export const STREAM_RULES = { time: TIME, frame: ANY, sun: ANY };
type Settings = ReturnType<typeof checkOptions<typeof STREAM_RULES>>;

export const COORDINATES = ["phi1", "phi2", "distance", "pmPhi1", "pmPhi2", "radialVelocity"] as const;
export type Coordinates = Record<(typeof COORDINATES)[number], Float64Array>;
export const COORDINATE_UNITS = { phi1: "deg", phi2: "deg", pmPhi1: "mas/yr", pmPhi2: "mas/yr" };

export interface View {
  readonly component: Component;
  readonly time: number;
  readonly solar: SolarFrame;
  readonly frame: StreamFrame;
  /** In Galactocentric components. */
  readonly axes: Axes;
  /** With its motion free of the Sun's reflex. */
  readonly remnant: Sighting;
}

export interface Debris extends View, Coordinates {
  /** M☉. It is 0 for a particle that another code's snapshot has lost. */
  readonly mass: Float64Array;
  /** 1 or 0. */
  readonly bound: Uint8Array;
  /** Whether anything is bound, of this component or any other. */
  readonly survives: boolean;
}

export function viewOf(caller: string, component: Component, settings: Settings): View {
  if (!(component instanceof Component)) {
    throw new TypeError(
      `${caller} takes a component, such as satellite.component(portion) or satellite.total, but got ${show(component)}.`,
    );
  }
  const { run } = component,
    solar = solarFrame(settings.sun ?? run.sun);
  const time = matchTime(caller, run.times, settings.time);
  checkViewFromSun(caller, run, time);
  const centre: PhasePoint = run.centre(time);
  const frame =
    settings.frame === undefined ? frameAlong(solar, centre) : checkFrame(caller, solar, settings.frame);
  if (settings.frame === undefined && !run.feelsTides) {
    warn(
      "doubtfulTails",
      `${caller}: this run has no host, so it has no tails, and the direction of φ1 means nothing. Give the satellite a host, or choose a frame.`,
    );
  }
  const axes = galacticAxesOf(solar, frame);
  return { component, time, solar, frame, axes, remnant: sightAtRest(solar, axes, centre) };
}

export function debrisOf(caller: string, component: Component, settings: Settings): Debris {
  const view = viewOf(caller, component, settings);
  const { time, axes, solar } = view,
    { run, weights } = component;
  component.trust.check(caller, time);
  const { x, y, z, vx, vy, vz } = run.phaseSpace(time),
    isBound = boundAt(run, time);
  const [phi1, phi2, distance, pmPhi1, pmPhi2, radialVelocity] = COORDINATES.map(
    () => new Float64Array(x.length),
  );
  for (let i = 0; i < x.length; i++) {
    const seen = sight(
      axes,
      minus([x[i], y[i], z[i]], solar.sun.position),
      minus([vx[i], vy[i], vz[i]], solar.sun.velocity),
    );
    phi1[i] = seen.phi1;
    phi2[i] = seen.phi2;
    distance[i] = seen.distance;
    pmPhi1[i] = seen.motion[0] / (KMS_PER_MAS_KPC * seen.distance);
    pmPhi2[i] = seen.motion[1] / (KMS_PER_MAS_KPC * seen.distance);
    radialVelocity[i] = seen.motion[2];
  }
  const particleMass = run.particles.mass;
  const mass = weights.map((share, i) => (distance[i] > 0 ? share * particleMass[i] : 0));
  if (!mass.some((each) => each > 0))
    throw new RangeError(`${caller}: this component has no mass. Check its portion.`);
  const bound = new Uint8Array(x.length).map((_, i) => Number(isBound(i))),
    survives = bound.includes(1);
  if (!survives && settings.frame === undefined) {
    warn(
      "disrupted",
      `${caller}: nothing is bound at ${time} Gyr, so φ1 = 0 is only where the run last placed its centre, among the debris. Choose a frame to fix it elsewhere.`,
    );
  }
  return { ...view, phi1, phi2, distance, pmPhi1, pmPhi2, radialVelocity, mass, bound, survives };
}
