// Warnings that a run will not show what its author expects, however finely it is resolved.

import { norm } from "../../base/numerics/vectors.js";
import { brief } from "../../base/options.js";
import { G } from "../../base/units.js";
import { warnOnce } from "../../base/warnings.js";
import { MOST_RADIAL_EXCESS, radialExcess } from "../../physics/models/spheres/radial-instability.js";
import { SphericalModel } from "../../physics/models/spheres/spherical-model.js";
import { frictionMatters, orbitalDecay } from "../../physics/potentials/friction.js";
import type { Settings } from "../stepping/solver.js";
import type { Setup } from "./options.js";

/** A landing or a slider runs one model many times. */
const aside = "This is said only once for this model.";

/** A host is a potential, which neither drags on a satellite nor gives way to it. */
export function warnOfHeavySatellite(setup: Setup, until: number): void {
  const { model, host, position, velocity, lookbackTime, isFrictionUnsaid } = setup;
  // A galaxy in the host's centre is no satellite, and the members of a merger have no one orbit.
  if (!host || model.parts || norm(position) === 0) return;
  const radius = Math.max(norm(position), model.halfMassRadius),
    held = (radius * host.speedOfCircle(radius, -lookbackTime) ** 2) / G;
  // Within a ring the pull may be outwards, and `held` is then NaN.
  if (model.mass / 2 > held) {
    const message = (): string =>
      `evolve: this satellite of ${brief(model.mass, 2)} M☉ outweighs its host, which has ${brief(held, 2)} M☉ within ${brief(radius, 2)} kpc. ` +
      "The host is a fixed potential, so the orbit will be wrong, with friction or without. Check the mass, or make both galaxies members of a Merger.";
    return warnOnce(model, "approximatePotential", message, { aside });
  }
  const journey = { host, body: model, position, velocity, from: -lookbackTime, to: until - lookbackTime };
  if (!isFrictionUnsaid || !frictionMatters(journey)) return;
  const message = (): string =>
    `evolve: this run has no dynamical friction, which would shrink the orbit of a satellite of ${brief(model.mass, 2)} M☉ ` +
    `by roughly ${brief(100 * orbitalDecay(journey), 1)}% in ${brief(until)} Gyr. Give the satellite friction: true, or friction: false if you mean to leave it out.`;
  warnOnce(model, "assumed", message, { aside });
}

export function warnOfBar({ model }: Setup, { order }: Settings): void {
  // Below the quadrupole, an expansion cannot make a bar.
  if (order !== undefined && order < 2) return;
  for (const { equilibrium: sphere } of model.parts?.map((part) => part.model) ?? [model]) {
    if (!(sphere instanceof SphericalModel) || sphere.mix.isIsotropic) continue;
    const excess = radialExcess(sphere);
    if (excess <= MOST_RADIAL_EXCESS) continue;
    const message = (): string =>
      `evolve: this model's orbits are so radial that it is likely to become a bar, even without tides. Within its half-mass radius 2 T_r / T_t is ${brief(excess)}, ` +
      `and spheres above about ${MOST_RADIAL_EXCESS} are unstable. Make its anisotropy milder, or keep it round with gravity: "expansion" and order: 0.`;
    warnOnce(sphere, "notInEquilibrium", message, { aside });
  }
}
