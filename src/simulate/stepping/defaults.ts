// The softening, step and snapshot spacing that suit a model, and the step that is too long for it.

import { cachedByContent } from "../../base/cache.js";
import { brief } from "../../base/options.js";
import type { PhasePoint } from "../../base/particles.js";
import { warn } from "../../base/warnings.js";
import { DEFAULT_STEP_SHARE } from "../../measure/trust/heating.js";
import type { Model, Part } from "../../physics/models/model.js";
import { roundDown } from "../../base/numerics/grids.js";
import { norm, plus } from "../../base/numerics/vectors.js";
import { followOrbit } from "../../physics/potentials/orbit.js";
import { Potential } from "../../physics/potentials/potential.js";
import { G, GYR_PER_KPC_PER_KMS } from "../../base/units.js";
import { type HostTerm } from "../../physics/potentials/terms.js";

const MOST_DEFAULT_SNAPSHOTS = 200;

/** Of the expansion's step, from the longest to the shortest. */
export const MAX_HALVINGS: number = 10;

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
    return Math.min(defaultSoftening(model, particles), Number((resolvedRadius / 12).toPrecision(2)));
  if (model.parts)
    return Math.min(...model.parts.map((part) => defaultSoftening(part.model, part.particles)));
  return Number((1.2 * model.halfMassRadius * particles ** -0.4).toPrecision(2));
}

/** √(ε/g), in Gyr: the time to fall through a softening length. */
function softeningTime(model: Model, softening: number): number {
  return GYR_PER_KPC_PER_KMS * Math.sqrt(softening / model.largestAcceleration(softening));
}

/** √(r/g) at four softenings, where the grid's even cells end, in Gyr. */
const centralTime = (model: Model, softening: number): number => 2 * softeningTime(model, softening);

/** r/v for two systems that meet head-on, at their closest, in Gyr. */
function encounterTime(a: Part, b: Part): number {
  const size = a.model.halfMassRadius + b.model.halfMassRadius;
  const approach = Math.hypot(...a.velocity.map((part, k) => part - b.velocity[k]));
  return (
    (GYR_PER_KPC_PER_KMS * size) / Math.sqrt(approach ** 2 + (2 * G * (a.model.mass + b.model.mass)) / size)
  );
}

/** In kpc. A run asks twice: for its default step, and to check its step. */
const closestApproach = cachedByContent(
  8,
  (terms: readonly HostTerm[], path: PhasePoint & { lookbackTime: number; until: number }): number => {
    try {
      const { pericentres } = followOrbit({ host: new Potential(terms), ...path });
      return Math.min(norm(path.position), ...pericentres.map(({ radius }) => radius));
    } catch {
      // Only an orbit into a point mass, or one deep in a cusp, cannot be followed.
      return 0;
    }
  },
);

/** r/v at the closest pericentre, in Gyr, or at the model's own size if it passes closer than that. */
function passageTime({ model, host, position, velocity, lookbackTime = 0 }: System): number {
  const { parts } = model;
  if (parts) {
    const passages = parts.map((part) =>
      passageTime({
        model: part.model,
        host,
        lookbackTime,
        position: plus(position, part.position),
        velocity: plus(velocity, part.velocity),
      }),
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
    (4 * Math.PI * GYR_PER_KPC_PER_KMS * start) / (host.circularSpeed(start, then) || 0),
  );
  // A host that changes may bring a later pericentre closer than the first.
  const until = host.field.isStatic
    ? twoTurns
    : lookbackTime + host.field.limit(lookbackTime > 0 ? 0 : twoTurns).time;
  const closest = closestApproach(host.terms, { position, velocity, lookbackTime, until });
  const radius = Math.max(closest, model.halfMassRadius);
  const gained = 2 * Math.max(0, host.potential(position, then) - host.potential([radius, 0, 0], then));
  return (
    (GYR_PER_KPC_PER_KMS * radius) /
    Math.max(Math.sqrt(norm(velocity) ** 2 + gained), host.circularSpeed(radius) || 0)
  );
}

export function defaultTimeStep(system: System, softening: number): number {
  const { model } = system;
  return roundDown(
    Math.min(
      0.01 * model.dynamicalTime,
      DEFAULT_STEP_SHARE * centralTime(model, softening),
      0.05 * passageTime(system),
    ),
    2,
  );
}

export function defaultShortestStep(model: Model, softening: number): number {
  return roundDown(DEFAULT_STEP_SHARE * centralTime(model, softening), 2);
}

/** The expansion's. Particles that take it stay outside the centre, so the model's size and the orbit alone limit it. */
export function defaultLongestStep(system: System, shortestStep: number): number {
  const limit = 0.05 * Math.min(system.model.dynamicalTime, passageTime(system));
  const doublings = Math.min(MAX_HALVINGS, Math.floor(Math.log2(limit / shortestStep)));
  return doublings < 0 ? roundDown(limit, 2) : shortestStep * 2 ** doublings;
}

export function stepShareOf(model: Model, softening: number, shortestStep: number): number {
  return shortestStep / centralTime(model, softening);
}

/** `shortestStep` is the expansion's, and the tree has none. */
export function warnOfLongStep(system: System, softening: number, step: number, shortestStep?: number): void {
  const { model } = system;
  const usual = defaultShortestStep(model, softening);
  const longest = {
    name: "timeStep",
    step,
    usual: () => (shortestStep ? defaultLongestStep(system, usual) : defaultTimeStep(system, softening)),
  };
  const shortest = shortestStep
    ? { name: "shortestStep", step: Math.min(step, shortestStep), usual: () => usual }
    : longest;
  const limits = [
    {
      ...shortest,
      limit: softeningTime(model, softening),
      reason: "this model at this softening, so its centre will heat up",
    },
    {
      ...longest,
      limit: 0.25 * passageTime(system),
      reason: "the passage of pericentre, so the orbit will be wrong",
    },
  ];
  const passed = limits.find(({ step: taken, limit }) => taken > limit);
  if (!passed) return;
  warn(
    "longStep",
    `A ${passed.name} of ${brief(passed.step)} Gyr is too long for ${passed.reason}. The limit is ${brief(passed.limit, 2)} Gyr; ` +
      `leave ${passed.name} out to get ${passed.usual()}.`,
  );
}

/** The round number next above half a dynamical time, or above 1/200 of the run if that is longer. */
export function defaultSnapshotEvery(model: Model, until: number): number {
  const least = Math.max(model.dynamicalTime / 2, until / MOST_DEFAULT_SNAPSHOTS);
  const power = Math.floor(Math.log10(least));
  return [1, 2.5, 5, 10, 25]
    .map((digits) => Number(`${digits}e${power}`))
    .find((round) => round >= least) as number;
}
