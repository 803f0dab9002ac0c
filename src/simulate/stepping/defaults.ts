// The softening and snapshot spacing that suit a model, and the time of its quickest passage, which limits any step.

import { movedBy, norm } from "../../base/numerics/vectors.js";
import { roundTo } from "../../base/options.js";
import type { PhasePoint } from "../../base/particles.js";
import { G, GYR_PER_KPC_PER_KMS } from "../../base/units.js";
import type { Model, Part } from "../../physics/models/model.js";
import { SphericalModel } from "../../physics/models/spheres/spherical-model.js";
import { followOrbit } from "../../physics/potentials/orbit.js";
import type { Potential } from "../../physics/potentials/potential.js";
import type { Subject } from "./solver.js";

const MOST_DEFAULT_SNAPSHOTS = 200;

/** A model on an orbit. */
export interface System extends PhasePoint {
  readonly model: Model;
  readonly host?: Potential;
  /** How long before today the run's time 0 is, in Gyr. Default 0. */
  readonly lookbackTime?: number;
}

/** 1.2 r_h N^−0.4, which gives the 0.02 kpc of Nipoti et al. 2021 for their model and 10⁵ particles. */
export function defaultSoftening(model: Model, particles: number, resolvedRadius?: number): number {
  if (resolvedRadius !== undefined)
    return Math.min(defaultSoftening(model, particles), roundTo(resolvedRadius / 12, 2));
  if (model.parts)
    return Math.min(...model.parts.map((part) => defaultSoftening(part.model, part.particles)));
  return roundTo(1.2 * model.halfMassRadius * particles ** -0.4, 2);
}

/** r/v for two systems that meet head-on, at their closest, in Gyr. */
function encounterTime(a: Part, b: Part): number {
  const size = a.model.halfMassRadius + b.model.halfMassRadius;
  const approach = Math.hypot(...a.velocity.map((part, k) => part - b.velocity[k]));
  return (
    (GYR_PER_KPC_PER_KMS * size) / Math.sqrt(approach ** 2 + (2 * G * (a.model.mass + b.model.mass)) / size)
  );
}

/** r/v at the closest pericentre, in Gyr, or at the model's own size if it passes closer than that. */
function passageTime(system: System, precision?: number): number {
  const { model, host, position, velocity, lookbackTime = 0 } = system,
    { parts } = model;
  if (parts) {
    const passages = parts.map((part) =>
      passageTime({ ...system, ...movedBy(part, system), model: part.model }, precision),
    );
    const encounters = parts.map((a, k) => Math.min(...parts.slice(0, k).map((b) => encounterTime(a, b))));
    return Math.min(...passages, ...encounters);
  }
  if (!host) return Infinity;
  const start = Math.max(norm(position), model.halfMassRadius);
  const then = { time: -lookbackTime };
  // Inside a ring the pull is outwards, and there is no circular speed.
  const twoTurns = Math.min(
    100,
    (4 * Math.PI * GYR_PER_KPC_PER_KMS * start) / (host.speedOfCircle(start, then.time) || 0),
  );
  // A host that changes may bring a later pericentre closer than the first.
  const until = host.field.isStatic
    ? twoTurns
    : lookbackTime + host.field.limit(lookbackTime > 0 ? 0 : twoTurns).time;
  let closest = 0;
  try {
    const { pericentres } = followOrbit({ host, position, velocity, lookbackTime, until, precision });
    closest = Math.min(norm(position), ...pericentres.map(({ radius }) => radius));
  } catch {
    // Only an orbit into a point mass, or one deep in a cusp, cannot be followed.
  }
  const radius = Math.max(closest, model.halfMassRadius);
  const gained = 2 * Math.max(0, host.potential(position, then) - host.potential([radius, 0, 0], then));
  return (
    (GYR_PER_KPC_PER_KMS * radius) /
    Math.max(Math.sqrt(norm(velocity) ** 2 + gained), host.speedOfCircle(radius) || 0)
  );
}

/** `precision` is of the orbit that finds the pericentre, as for `followOrbit`. */
export function subjectFor(system: System, precision?: number): Subject {
  const { model } = system;
  return {
    model,
    isRound: model.equilibrium instanceof SphericalModel,
    passageTime: () => passageTime(system, precision),
  };
}

/** The round number next above half a dynamical time, or above 1/200 of the run if that is longer. */
export function defaultSnapshotEvery(model: Model, until: number): number {
  const least = Math.max(model.dynamicalTime / 2, until / MOST_DEFAULT_SNAPSHOTS);
  const power = Math.floor(Math.log10(least));
  return [1, 2.5, 5, 10, 25]
    .map((digits) => Number(`${digits}e${power}`))
    .find((round) => round >= least) as number;
}
