// Draws particles from f = L^(−2β) g(Q), with G = M = a = 1: first Q, from its differential distribution, then
// the radius at that Q, by rejection, and last the direction. No grid of speeds can bias the result.

import { extent, linearGrid } from "../../../base/numerics/grids.js";
import { runningIntegrals } from "../../../base/numerics/quadrature.js";
import { type Random, randomDirection } from "../../../base/numerics/random.js";
import { Spline } from "../../../base/numerics/spline.js";
import { cross, dot, norm, unit } from "../../../base/numerics/vectors.js";
import { type PhaseSpace, phaseSpaceOf, type Vector } from "../../../base/particles.js";
import type { Work } from "../../../base/work.js";
import type { OrbitMix } from "./anisotropy.js";
import type { MassProfile } from "./mass-profile.js";
import { OrbitShell } from "./orbit-shells.js";

/** The places in an `OrbitShell` at which a peak is looked for. */
export const SCAN: Float64Array = linearGrid(0.02, 0.98, 49);
/** Covers what the scan and the spline can miss of a smooth peak. */
const CEILING_MARGIN = 1.05;

export interface UnitSample {
  readonly phaseSpace: PhaseSpace<Float64Array>;
  readonly integrals: Record<string, Float64Array>;
  /** Of the model's mass. Default: equal shares. */
  readonly shares?: Float64Array;
}

/** Says whether to keep a particle of this angular momentum, whose Q has this reach. */
export type Thinning = (angularMomentum: number, reach: number) => boolean;

export interface SphereSampler {
  /** ∫ f over all of phase space. */
  readonly mass: number;
  draw(count: number, random: Random, keeps?: Thinning): Work<UnitSample>;
}

/** The direction of the velocity, over its pseudo-speed: cos η has the density (1 − cos² η)^(−β). */
function anisotropicHeading(random: Random, mix: OrbitMix, outwards: Vector, radius: number): Vector {
  const any = randomDirection(random);
  let gap = 1 - Math.abs(dot(any, outwards));
  if (mix.beta !== 0) {
    do gap = random() ** (1 / (1 - mix.beta));
    while (random() > ((2 - gap) / (mix.beta > 0 ? 1 : 2)) ** -mix.beta);
  }
  const radial = dot(any, outwards) < 0 ? gap - 1 : 1 - gap;
  const tangential = Math.sqrt((gap * (2 - gap)) / mix.stretch(radius));
  const across = unit(cross(outwards, any));
  const part = (k: number): number => radial * outwards[k] + tangential * across[k];
  return [part(0), part(1), part(2)];
}

export function sphereSampler(profile: MassProfile, mix: OrbitMix, logDistribution: Spline): SphereSampler {
  const knots = logDistribution.x;
  const shells = Array.from(knots, (reach) => new OrbitShell(profile, mix, reach));
  const logMassPerReach = Spline.through(knots, (_, i) => logDistribution.y[i] + shells[i].logVolume());
  const { below, above } = runningIntegrals((s) => Math.exp(logMassPerReach.at(s)), knots);
  const odds = knots.map((_, i) => Math.log(below[i] / above[i]));
  // Where f was clipped the odds stand still, and a spline needs them to rise.
  const rises = (_: number, i: number): boolean =>
    Number.isFinite(odds[i]) && odds[i] > odds[i - 1] + 1e-4 && Math.abs(odds[i]) < 40;
  const reachByOdds = new Spline(odds.filter(rises), knots.filter(rises));
  const logCeiling = Spline.through(knots, (_, i) =>
    Math.log(CEILING_MARGIN * extent(SCAN.map((place) => shells[i].chance(place)))[1]),
  );

  function* draw(count: number, random: Random, keeps?: Thinning): Work<UnitSample> {
    const column = (): Float64Array => new Float64Array(count);
    const phaseSpace = phaseSpaceOf(column);
    const { x, y, z, vx, vy, vz } = phaseSpace;
    const [energy, angularMomentum, angularMomentumZ] = [column(), column(), column()];
    const argument = mix.integral === "energy" ? energy : column();
    const drawOne = (i: number): boolean => {
      const share = random();
      const reach = Math.max(knots[0], reachByOdds.at(Math.log(share / (1 - share))) || knots[0]);
      const shell = new OrbitShell(profile, mix, reach),
        ceiling = Math.exp(logCeiling.at(reach));
      let place: number, fraction: number, speed: number;
      do {
        place = 1 - random();
        fraction = shell.fraction(place);
        speed = shell.speed(fraction);
      } while (!(random() * ceiling < shell.chance(place, fraction, speed)));

      const radius = fraction * shell.furthest;
      const outwards = randomDirection(random);
      const heading = mix.isIsotropic
        ? randomDirection(random)
        : anisotropicHeading(random, mix, outwards, radius);
      x[i] = radius * outwards[0];
      y[i] = radius * outwards[1];
      z[i] = radius * outwards[2];
      vx[i] = speed * heading[0];
      vy[i] = speed * heading[1];
      vz[i] = speed * heading[2];
      const spin = cross(outwards, heading);
      angularMomentum[i] = radius * speed * norm(spin);
      angularMomentumZ[i] = radius * speed * spin[2];
      argument[i] = profile.potential(reach);
      energy[i] = argument[i] - mix.argument(0, angularMomentum[i]);
      return !keeps || keeps(angularMomentum[i], reach);
    };
    for (let i = 0; i < count; i++) {
      while (!drawOne(i));
      if (i % 256 === 0) yield;
    }
    return { phaseSpace, integrals: { energy, angularMomentum, angularMomentumZ, [mix.integral]: argument } };
  }
  return { mass: above[0], draw };
}
