// Finds the bound core of a snapshot: where its density peaks, and how it moves.

import { distance } from "../../base/numerics/vectors.js";
import type { PhasePoint, PhaseSpace } from "../../base/particles.js";
import { boundParticles } from "./bound.js";
import { type Guess, guessCentres, mostBound } from "./centre-guesses.js";
import { centreOfCluster } from "./cold-cluster.js";
import { isBarelyBound, looseClump } from "./loose.js";
import {
  depthOf,
  holding,
  meanVelocity,
  shrinkSpheres,
  type Sphere,
  spheresAbout,
  thinAbout,
  type Thinned,
  within,
} from "./thinned.js";

/** So few particles lie inside even the smallest remnant, and give the velocity from which unbinding starts. */
const INNERMOST = 24;
/** A peak that is so many times narrower than the loose clump about it is a cusp, and marks the centre better. */
const SHARP_PEAK = 4;

export interface Centre extends PhasePoint {
  /** True if no remnant lies here, not even a loosely bound one: this is then only the densest spot of the debris. */
  readonly disrupted: boolean;
}

interface Core extends Centre, Sphere {
  /** Σ m/r of the bound particles, softened over the radius. */
  readonly depth: number;
  /** The bound particles in the body. */
  readonly count: number;
}

/** The core of the particles that are bound to `centre`, if any are. */
function boundCore(thinned: Thinned, centre: PhasePoint): Core | undefined {
  const bound = boundParticles(thinned.phaseSpace, thinned.mass, centre);
  if (bound.length === 0) return undefined;
  const spheres = spheresAbout(thinned, bound, centre.position);
  // The body ends a few times beyond the peak of N(< r)/r. Further out, slow debris may outnumber it.
  const peak = spheres.reduce((best, next) =>
    best.held < INNERMOST || next.held / next.radius > best.held / best.radius ? next : best,
  );
  const count = (spheres.findLast(({ radius }) => radius <= 5 * peak.radius) ?? peak).held;
  const fewest = Math.min(1000, Math.max(100, count / 25), count / 2);
  const core = shrinkSpheres(thinned, bound, holding(spheres, Math.max(count / 2, 1.5 * fewest)), fewest);
  // The velocity comes from a wider sphere than the position: it varies little there, and is noisier.
  const moving = within(thinned, bound, holding(spheres, Math.min(6 * fewest, 0.8 * count)));
  return {
    ...core,
    velocity: meanVelocity(thinned, moving),
    depth: depthOf(thinned, bound, core),
    count,
    disrupted: false,
  };
}

/** The densest spot near a guess, bound or not. */
function densestSpot(thinned: Thinned, { position, radius }: Guess): Core {
  const all = new Int32Array(thinned.mass.length);
  for (let k = 0; k < all.length; k++) all[k] = k;
  const fewest = Math.min(INNERMOST, all.length / 2);
  const start = {
    position,
    radius: Math.max(2 * radius, holding(spheresAbout(thinned, all, position), fewest).radius),
  };
  const near = within(thinned, all, start);
  const spot = holding(
    spheresAbout(thinned, near, shrinkSpheres(thinned, near, start, fewest).position),
    fewest,
  );
  return {
    ...spot,
    velocity: meanVelocity(thinned, within(thinned, near, spot)),
    depth: 0,
    count: 0,
    disrupted: true,
  };
}

/** What is bound depends on the centre, and the centre on what is bound, so the two are found in turn. */
function coreNear(phaseSpace: PhaseSpace, mass: Float64Array, guess: Guess): Core {
  let about: Sphere = guess,
    thinned = thinAbout(phaseSpace, mass, guess.position),
    core = densestSpot(thinned, guess);
  for (let round = 0; round < 6; round++) {
    const next = boundCore(thinned, core);
    if (!next) return { ...core, depth: 0, disrupted: true };
    core = next;
    if (distance(core.position, about.position) > core.radius / 2) {
      about = core;
      thinned = thinAbout(phaseSpace, mass, core.position);
    } else if (round > 0) break;
  }
  return core;
}

/**
 * The centre of the deepest self-bound clump, or else of a loosely bound one. `energy` is each particle's initial relative energy; with it a
 * remnant is found even if it holds only a few dozen particles. The result depends on the arguments alone.
 */
export function findCentre(phaseSpace: PhaseSpace, mass: Float64Array, energy?: Float64Array): Centre {
  const [first, ...others] = guessCentres(phaseSpace, mass, energy);
  let best = coreNear(phaseSpace, mass, first);
  for (const guess of others) {
    const isNear = distance(guess.position, best.position) < 2 * Math.max(guess.radius, best.radius);
    if (!best.disrupted && isNear) continue;
    const core = coreNear(phaseSpace, mass, guess);
    if (core.depth > best.depth) best = core;
  }
  if (best.disrupted || isBarelyBound(thinAbout(phaseSpace, mass, best.position), best)) {
    const loose = looseClump(phaseSpace, mass, energy, best);
    if (loose && (best.disrupted || loose.spread < SHARP_PEAK * best.radius))
      return { position: loose.position, velocity: loose.velocity, disrupted: false };
  }
  const { position, velocity } =
    energy && !best.disrupted ? centreOfCluster(phaseSpace, mostBound(energy), best, best.count) : best;
  return { position, velocity, disrupted: best.disrupted };
}

/** A centre from elsewhere stands, unless it misses part of the remnant or is wrong on whether there is one. */
export function checkCentre(
  given: Centre,
  phaseSpace: PhaseSpace,
  mass: Float64Array,
  energy?: Float64Array,
): Centre {
  const found = findCentre(phaseSpace, mass, energy);
  if (found.disrupted !== given.disrupted) return found;
  const [before, now] = [given, found].map((centre) => boundParticles(phaseSpace, mass, centre).length);
  return now > 1.02 * before + 5 ? found : given;
}
